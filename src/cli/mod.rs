//! The command line of `alicec`, `tutorc` and `prologc`. It is not part of the library's API.

mod arguments;
mod console;
mod faults;
mod session;

use std::{io, process::ExitCode};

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
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut arguments::command::<L>(), L::COMMAND, &mut script);
        return io::Write::write_all(&mut io::stdout(), &script).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let console = Console::new(&arguments);
    let work = || threads::with_large_stack(|| Session::<L>::run(&arguments, &settings, console));
    ExitCode::from(faults::owning_up(L::COMMAND, console, work) as u8)
}
