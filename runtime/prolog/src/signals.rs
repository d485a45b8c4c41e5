//! How Ctrl-C reaches the machine.
//!
//! Ctrl-C asks for a collection, where the machine notices it. A loop that makes no terms never gets there, so a timer
//! is set as well; if it runs out, its handler writes what output is waiting and ends the process.
//!
//! Invariant: `HEAP_LIMIT` is null, or is never freed. A handler touches only atomics, and makes no reference to a machine.

use std::{
    ptr,
    sync::atomic::{
        AtomicBool, AtomicPtr,
        Ordering::{Relaxed, SeqCst},
    },
};

pub use tercet_signals::{INTERRUPTED_STATUS, with_usual_pipes};

use crate::{cell::Cell, io::write_all_waiting};

const PATIENCE_MICROSECONDS: libc::suseconds_t = 500_000;

static HEAP_LIMIT: AtomicPtr<AtomicPtr<Cell>> = AtomicPtr::new(ptr::null_mut());
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// Whether the interrupt is an alarm, and not Ctrl-C.
static IS_LATE: AtomicBool = AtomicBool::new(false);

/// Has Ctrl-C go to the machine whose heap has this limit.
pub fn watch(heap_limit: &'static AtomicPtr<Cell>) {
    HEAP_LIMIT.store(ptr::from_ref(heap_limit).cast_mut(), SeqCst);
    // SAFETY: the module's invariant.
    unsafe { tercet_signals::catch_interrupts(on_interrupt) };
}

/// Whether a Ctrl-C waits to be taken.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(SeqCst)
}

/// Whether Ctrl-C has been pressed since this was last asked.
pub fn take_interrupt() -> bool {
    let is_interrupted = IS_INTERRUPTED.swap(false, Relaxed);
    if is_interrupted {
        set_timer(0);
    }
    is_interrupted
}

extern "C" fn on_interrupt(_: i32) {
    if !IS_INTERRUPTED.swap(true, SeqCst) {
        // SAFETY: the handler only writes and exits.
        unsafe { tercet_signals::catch(libc::SIGALRM, on_timeout) };
        set_timer(PATIENCE_MICROSECONDS);
    }
    ask_for_collection();
}

/// Interrupts the machine after so many microseconds, or with 0 takes back an alarm, even one that has gone off.
pub fn set_alarm(microseconds: i64) {
    let timer = |time: i64| libc::itimerval {
        it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 },
        it_value: libc::timeval { tv_sec: time / 1_000_000, tv_usec: time % 1_000_000 },
    };
    // SAFETY: the argument is a valid timer.
    unsafe { libc::setitimer(libc::ITIMER_REAL, &timer(0), ptr::null_mut()) };
    if take_alarm() {
        IS_INTERRUPTED.store(false, SeqCst);
    }
    // SAFETY: the same, and the module's invariant.
    unsafe {
        tercet_signals::catch(libc::SIGALRM, on_alarm);
        libc::setitimer(libc::ITIMER_REAL, &timer(microseconds), ptr::null_mut());
    }
}

/// Whether an alarm has gone off since this was last asked.
pub fn take_alarm() -> bool {
    IS_LATE.swap(false, SeqCst)
}

extern "C" fn on_alarm(_: i32) {
    IS_LATE.store(true, SeqCst);
    IS_INTERRUPTED.store(true, SeqCst);
    ask_for_collection();
}

fn ask_for_collection() {
    // SAFETY: the module's invariant.
    if let Some(heap_limit) = unsafe { HEAP_LIMIT.load(SeqCst).as_ref() } {
        heap_limit.store(ptr::null_mut(), SeqCst);
    }
}

/// If writing blocks, the timer's next round only exits.
extern "C" fn on_timeout(_: i32) {
    write_all_waiting();
    tercet_signals::exit_interrupted()
}

fn set_timer(microseconds: libc::suseconds_t) {
    let time = libc::timeval { tv_sec: 0, tv_usec: microseconds };
    // SAFETY: the argument is a valid timer.
    unsafe {
        libc::setitimer(libc::ITIMER_REAL, &libc::itimerval { it_interval: time, it_value: time }, ptr::null_mut())
    };
}
