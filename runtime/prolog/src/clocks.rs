//! Processor time and real time.

use std::time::{Duration, Instant};

pub struct Clocks {
    pub start: Instant,
    pub cpu: Laps,
    pub system: Laps,
    pub wall: Laps,
}

/// The milliseconds that a clock showed when it was last read.
#[derive(Default)]
pub struct Laps(i64);

impl Clocks {
    pub fn new() -> Clocks {
        Clocks { start: Instant::now(), cpu: Laps::default(), system: Laps::default(), wall: Laps::default() }
    }
}

impl Laps {
    /// The milliseconds in all, and since the last reading.
    pub fn read(&mut self, now: Duration) -> [i64; 2] {
        let now = now.as_millis() as i64;
        [now, now - std::mem::replace(&mut self.0, now)]
    }
}

/// The processor time that this process has used.
pub fn cpu_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place to write.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The part of [`cpu_time`] that was spent in the kernel.
pub fn system_time() -> Duration {
    // SAFETY: all zeros is a valid usage, and a valid place to write.
    let time = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage.ru_stime
    };
    Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
}
