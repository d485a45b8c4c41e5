//! The operating system of the report: the `..` prompt.
//!
//! A numbered line goes into the `store`. Any other is carried out at once, by `session`. An order that is refused
//! changes nothing, so no mistake loses the program being edited.

mod dumps;
mod library;
mod native;
mod parameters;
mod refusal;
mod session;
mod situation;
mod store;
mod teach;
mod terminal;
mod translator;

use std::path::PathBuf;

use tercet_alice::{Console, Machine, signals::Interrupts};

use self::{library::Library, parameters::Parameters, session::Session, translator::Translator};
use super::options;
use crate::language::Job;

/// Gives the exit status. `runtime` is what `COMPILE` links with.
pub fn run(job: &mut Job, runtime: &'static [u8]) -> i32 {
    let Some(dialect) = options::dialect(job) else { return 1 };
    let library =
        Library::new(job.value("library").map(PathBuf::from).unwrap_or_default(), job.settings.search.clone());
    let translator = Translator { library, settings: job.settings.clone(), runtime };
    let _interrupts = Interrupts::catch();
    let machine = Machine::new(Console::new(terminal::keyboard()));
    Session::new(Parameters { dialect, notice: 0 }, translator, machine).converse()
}
