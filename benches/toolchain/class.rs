//! A class on loopback: 1,000 sessions each press two keys a second while ten more loop for ever. The time is the 99th
//! percentile from sending a key to receiving its echo, with the students' threads on the same machine.

#[path = "../../tests/support/classroom.rs"]
mod classroom;

use std::{
    fs,
    process::Command,
    thread,
    time::{Duration, Instant},
};

use crate::{
    measure::measure,
    table::{Row, Table},
    tools::{compiler, scratch},
};
use classroom::{Server, Student};

const TYPISTS: usize = 1000;
const LOOPERS: usize = 10;
const KEYS: u32 = 40;
const INTERVAL: Duration = Duration::from_millis(500);

pub fn run(table: &mut Table) {
    // With a common, every key must wait for the turn that the loops are competing for.
    for (name, heading) in [("class/apart", ""), ("class/sharing-a-common", "common  10\n")] {
        table.run(name, |table| {
            let folder = scratch()?;
            let [source, lesson] = ["class.tutor", "class"].map(|name| folder.path().join(name));
            fs::write(&source, [heading, include_str!("class.tutor")].concat()).map_err(|error| error.to_string())?;
            measure(compiler("tutorc").arg(source).arg("-o").arg(&lesson), b"")?;
            let (delays, peak_bytes) = hold_class(&Server::start(&mut Command::new(lesson)))?;

            let percentile = |rank: usize| delays[(delays.len() - 1) * rank / 100].as_secs_f64();
            let [median, high, worst] = [50, 99, 100].map(|rank| 1e3 * percentile(rank));
            let each = peak_bytes as f64 / 1e6 / (TYPISTS + LOOPERS) as f64;
            let note = format!(
                "echo {median:.1} ms at the median, {high:.1} at 99%, {worst:.1} at worst; {each:.2} MB a session"
            );
            let (seconds, peak_bytes) = (Some(percentile(99)), Some(peak_bytes));
            table.add(Row { benchmark: name, system: "native", seconds, peak_bytes, note, ..Row::default() });
            Ok(())
        });
    }
}

/// Gives every echo's delay, in order of length, and the server's peak memory.
fn hold_class(server: &Server) -> Result<(Vec<Duration>, u64), String> {
    allow_open_files();
    let mut students: Vec<Student> = (0..TYPISTS + LOOPERS).map(|_| server.student()).collect();
    students.iter_mut().for_each(|student| _ = student.sees("Say something."));
    let (typists, loopers) = students.split_at_mut(TYPISTS);
    loopers.iter_mut().for_each(|looper| _ = looper.send("key data").sees("Spinning."));

    let (start, mut random) = (Instant::now() + Duration::from_secs(1), fastrand::Rng::with_seed(1));
    let mut delays: Vec<Duration> = thread::scope(|scope| {
        let threads = typists.iter_mut().map(|student| {
            let first_key = start + INTERVAL.mul_f64(random.f64());
            scope.spawn(move || type_from(student, first_key))
        });
        threads.collect::<Vec<_>>().into_iter().map(|thread| thread.join()).collect::<Result<Vec<_>, _>>()
    })
    .map_err(|_| "a student lost the connection")?
    .concat();
    delays.sort();

    let status = fs::read_to_string(format!("/proc/{}/status", server.process.0.id())).unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<u64>().ok());
    Ok((delays, 1024 * peak.ok_or("cannot read the server's memory use")?))
}

fn type_from(student: &mut Student, first_key: Instant) -> Vec<Duration> {
    let press = |key: u32| {
        thread::sleep((first_key + key * INTERVAL).saturating_duration_since(Instant::now()));
        let sent = Instant::now();
        student.send("type a");
        while !student.receive() {}
        sent.elapsed()
    };
    let delays = (0..KEYS).map(press).collect();
    assert!(student.screen().contains(&"a".repeat(KEYS as usize)), "each picture is the echo of one key");
    delays
}

/// The usual soft limit of 1,024 leaves no room to spare.
fn allow_open_files() {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both pointers are to a live local.
    unsafe {
        libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit);
        limit.rlim_cur = limit.rlim_max;
        libc::setrlimit(libc::RLIMIT_NOFILE, &limit);
    }
}
