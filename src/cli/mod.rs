//! The command line of `alicec`, `tutorc` and `prologc`. It is not part of the library's API.

mod arguments;
mod console;
mod crash;
mod session;

use std::process::ExitCode;

use console::Console;
use session::Session;

use crate::{language::Language, threads};

#[cfg(feature = "alice")]
pub fn alicec() -> ExitCode {
    main::<crate::alice::Alice>()
}

#[cfg(feature = "prolog")]
pub fn prologc() -> ExitCode {
    main::<crate::prolog::Prolog>()
}

#[cfg(feature = "tutor")]
pub fn tutorc() -> ExitCode {
    main::<crate::tutor::Tutor>()
}

fn main<L: Language>() -> ExitCode {
    let (arguments, settings) = arguments::parse::<L>();
    let console = Console::new(&arguments);
    let work = || threads::with_large_stack(|| Session::<L>::run(&arguments, &settings, console));
    ExitCode::from(crash::owning_up(L::COMMAND, console, work) as u8)
}
