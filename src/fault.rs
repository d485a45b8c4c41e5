//! How the compiler words a fault of its own.

use std::any::Any;

use tercet_frontend::diagnostic::Diagnostic;

/// `payload` is a panic's.
pub fn internal_error(compiler: &str, payload: &(dyn Any + Send)) -> Diagnostic {
    let what = payload.downcast_ref::<&str>().copied().or_else(|| payload.downcast_ref().map(String::as_str));
    let fault = Diagnostic::general(format!("internal error in {compiler}: {}", what.unwrap_or("no reason given")));
    asking_for_a_report(fault.hint("this is a fault in Tercet, not in your program"))
}

pub fn asking_for_a_report(fault: Diagnostic) -> Diagnostic {
    let version = env!("CARGO_PKG_VERSION");
    fault.hint(format!("please report it with this message, the version ({version}) and the source files"))
}
