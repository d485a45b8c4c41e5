//! Why an executable stops early, and with what status.

use std::io::{self, Write};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// An execution error, or a file or device that failed.
    Error(String),
    /// A wrong command line or key script.
    Misuse(String),
    /// A signal, or what stands for one, such as Ctrl-C or a closed pipe. It is no fault and needs no message.
    Signal(i32),
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Error(message)
    }
}

impl Failure {
    pub fn message(&self) -> Option<&str> {
        match self {
            Failure::Error(message) | Failure::Misuse(message) => Some(message),
            Failure::Signal(_) => None,
        }
    }

    pub fn status(&self) -> i32 {
        match self {
            Failure::Error(_) => 1,
            Failure::Misuse(_) => 2,
            Failure::Signal(number) => 128 + number,
        }
    }
}

/// Writes to standard output, or to what stands in for it.
pub(crate) fn print(output: &mut dyn Write, text: &str) -> Result<(), Failure> {
    output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Signal(libc::SIGPIPE),
        _ => Failure::Error(format!("cannot write the output: {error}")),
    })
}

/// Writes a line to standard error. If even that fails there is nobody left to tell.
pub(crate) fn notice(message: &str) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
