//! When the compiler itself fails, it says that the fault is its own, and what to report.

use std::{
    backtrace::{Backtrace, BacktraceStatus},
    env, panic,
    sync::OnceLock,
};

use tercet_frontend::diagnostic::Diagnostic;

use super::console::Console;

/// The exit status after a fault of the compiler's own, as with `rustc`.
const INTERNAL_ERROR: i32 = 101;

/// What to say on an abort. A signal handler has no other way to reach it, and may not allocate.
static LAST_WORDS: OnceLock<String> = OnceLock::new();

/// Runs `work` and gives its exit status, or reports that it panicked or aborted.
pub fn owning_up(command: &'static str, console: Console, work: impl FnOnce() -> i32) -> i32 {
    panic::set_hook(Box::new(move |panic| {
        let what = panic.payload_as_str().unwrap_or("no reason given");
        let at = panic.location().map(|location| format!(" (at {location})")).unwrap_or_default();
        let fault = Diagnostic::general(format!("internal error in {command}: {what}{at}"));
        let mut fault = asking_for_a_report(fault.hint("this is a fault in Tercet, not in your program"));
        let backtrace = Backtrace::capture();
        if backtrace.status() == BacktraceStatus::Captured {
            fault = fault.hint(format!("backtrace:\n{backtrace}"));
        }
        console.show([fault.into()]);
    }));

    // Rust aborts when memory or the stack runs out, after a line that says which.
    let exhausted = Diagnostic::general(format!("{command} ran out of memory or of stack"))
        .hint("unless the machine is short of memory, this is a fault in Tercet, not in your program");
    LAST_WORDS.get_or_init(|| console.text(&asking_for_a_report(exhausted).into()));
    // SAFETY: the handler makes only calls that are safe in one.
    unsafe { libc::signal(libc::SIGABRT, on_abort as extern "C" fn(libc::c_int) as libc::sighandler_t) };

    panic::catch_unwind(panic::AssertUnwindSafe(work)).unwrap_or(INTERNAL_ERROR)
}

fn asking_for_a_report(fault: Diagnostic) -> Diagnostic {
    let line: Vec<_> = env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
    let version = env!("CARGO_PKG_VERSION");
    fault
        .hint(format!("please report it with this message, the version ({version}) and the source files"))
        .hint(format!("the command was: {}", line.join(" ")))
}

extern "C" fn on_abort(_: libc::c_int) {
    let words = LAST_WORDS.get().map_or("", String::as_str);
    // SAFETY: `words` lives to the end of the process.
    unsafe {
        libc::write(libc::STDERR_FILENO, words.as_ptr().cast(), words.len());
        libc::_exit(INTERNAL_ERROR);
    }
}
