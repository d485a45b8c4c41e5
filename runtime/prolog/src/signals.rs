//! Ctrl-C, and closed pipes.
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

use crate::{cell::Cell, io::write_all_waiting};

/// What a shell reports for a program that Ctrl-C has ended.
pub const INTERRUPTED_STATUS: i32 = 130;
const PATIENCE_MICROSECONDS: libc::suseconds_t = 500_000;

static HEAP_LIMIT: AtomicPtr<AtomicPtr<Cell>> = AtomicPtr::new(ptr::null_mut());
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Has Ctrl-C go to the machine whose heap has this limit.
pub fn watch(heap_limit: &'static AtomicPtr<Cell>) {
    HEAP_LIMIT.store(ptr::from_ref(heap_limit).cast_mut(), SeqCst);
    handle(libc::SIGPIPE, libc::SIG_IGN);
    handle(libc::SIGXFSZ, libc::SIG_IGN);
    // A job that was started in the background must go on ignoring Ctrl-C.
    if handle(libc::SIGINT, on_interrupt as extern "C" fn(i32) as usize) == libc::SIG_IGN {
        handle(libc::SIGINT, libc::SIG_IGN);
    }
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

/// Runs something that starts another program, which would otherwise inherit this one's disregard of closed pipes.
pub fn with_usual_pipes<T>(work: impl FnOnce() -> T) -> T {
    let before = handle(libc::SIGPIPE, libc::SIG_DFL);
    let result = work();
    handle(libc::SIGPIPE, before);
    result
}

extern "C" fn on_interrupt(_: i32) {
    if !IS_INTERRUPTED.swap(true, SeqCst) {
        handle(libc::SIGALRM, on_timeout as extern "C" fn(i32) as usize);
        set_timer(PATIENCE_MICROSECONDS);
    }
    // SAFETY: the module's invariant.
    if let Some(heap_limit) = unsafe { HEAP_LIMIT.load(SeqCst).as_ref() } {
        heap_limit.store(ptr::null_mut(), SeqCst);
    }
}

/// If writing blocks, the timer's next round only exits.
extern "C" fn on_timeout(_: i32) {
    write_all_waiting();
    // SAFETY: a handler may call this.
    unsafe { libc::_exit(INTERRUPTED_STATUS) }
}

/// Gives the handler before. A system call that the signal breaks into is not restarted.
fn handle(signal: i32, handler: libc::sighandler_t) -> libc::sighandler_t {
    // SAFETY: all zeros is a valid action, and the handlers here do only what a handler may.
    unsafe {
        let [mut action, mut before]: [libc::sigaction; 2] = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler, libc::SA_NODEFER);
        libc::sigaction(signal, &action, &mut before);
        before.sa_sigaction
    }
}

fn set_timer(microseconds: libc::suseconds_t) {
    let time = libc::timeval { tv_sec: 0, tv_usec: microseconds };
    // SAFETY: the argument is a valid timer.
    unsafe {
        libc::setitimer(libc::ITIMER_REAL, &libc::itimerval { it_interval: time, it_value: time }, ptr::null_mut())
    };
}
