//! Ctrl-C, closed pipes and limits on file size.
//!
//! A signal handler has no argument of ours, so these are the runtime's only globals. The order machine looks at a flag
//! now and then. Compiled code never looks, so there the handler itself writes what was printed and ends the process.

use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering};

use crate::message::Stop;
use crate::output::Pending;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static PENDING: AtomicPtr<Pending> = AtomicPtr::new(ptr::null_mut());
/// The thread that runs programs. It is alive for as long as a handler of ours is installed.
static RUNNER: AtomicUsize = AtomicUsize::new(0);

/// While this lives, Ctrl-C stops the order machine and breaks off a read on the thread that made it.
pub struct Interrupts(ThisThread);

/// Keeps its holder from being sent to another thread.
type ThisThread = std::marker::PhantomData<*const ()>;

impl Interrupts {
    pub fn catch() -> Interrupts {
        extern "C" fn note(_: libc::c_int) {
            if reached_runner() {
                INTERRUPTED.store(true, Ordering::Relaxed);
            }
        }
        install(note);
        Interrupts(ThisThread::default())
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        stop_catching();
    }
}

/// Whether Ctrl-C was pressed since the last time of asking.
pub fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, Ordering::Relaxed)
}

/// From now on Ctrl-C writes `pending` and ends the process.
///
/// # Safety
/// `pending` and the calling thread must live until the process ends, and only that thread may write to `pending`.
pub(crate) unsafe fn exit_on_interrupt(pending: *const Pending) {
    extern "C" fn leave(_: libc::c_int) {
        if reached_runner() {
            // If the write waits on a full pipe, a second Ctrl-C ends the process.
            stop_catching();
            // SAFETY: the pointer was set before this handler was, and its target is never freed.
            let _ = unsafe { &*PENDING.load(Ordering::Relaxed) }.write_out();
            // SAFETY: `_exit` may be called in a handler.
            unsafe { libc::_exit(Stop::Interrupted.status()) }
        }
    }
    PENDING.store(pending.cast_mut(), Ordering::Relaxed);
    install(leave);
}

/// The system gives a signal to any thread. If this is not the runner, the signal is passed on.
fn reached_runner() -> bool {
    let runner = RUNNER.load(Ordering::Relaxed) as libc::pthread_t;
    // SAFETY: both calls may be made in a handler, and the runner is alive.
    unsafe { libc::pthread_self() == runner || libc::pthread_kill(runner, libc::SIGINT) != 0 }
}

/// Makes this thread the runner. There is no `SA_RESTART`, so a read that waits gives up. A write that fails becomes an
/// error and not a signal. A job that was started in the background goes on ignoring Ctrl-C.
fn install(handler: extern "C" fn(libc::c_int)) {
    // SAFETY: zeros are a valid `sigaction` with an empty mask, and both handlers do only what a handler may.
    unsafe {
        RUNNER.store(libc::pthread_self() as usize, Ordering::Relaxed);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handler as usize;
        action.sa_flags = libc::SA_NODEFER;
        let mut before: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, ptr::null(), &mut before);
        if before.sa_sigaction != libc::SIG_IGN {
            libc::sigaction(libc::SIGINT, &action, ptr::null_mut());
        }
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

fn stop_catching() {
    // SAFETY: the default action runs no code of ours, and `signal` may be called in a handler.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
}
