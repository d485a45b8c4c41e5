//! `cargo bench` prints one table for the toolchain; `cargo bench -- WORD...` keeps the benchmarks whose names hold one
//! of the words. The run fails if a program does, or if two systems disagree on an answer.

#[cfg(feature = "tutor")]
mod class;
#[cfg(feature = "prolog")]
mod classic;
#[cfg(feature = "prolog")]
mod constraints;
#[cfg(feature = "tutor")]
mod library;
mod measure;
mod programs;
#[cfg(feature = "prolog")]
mod prolog_memory;
mod scale;
mod table;
#[cfg(feature = "prolog")]
mod tabling;
mod tools;

use std::process::ExitCode;

use table::Table;

/// Each adds its rows through [`Table::run`].
const MODULES: &[fn(&mut Table)] = &[
    #[cfg(feature = "prolog")]
    classic::run,
    programs::run,
    #[cfg(feature = "prolog")]
    constraints::run,
    #[cfg(feature = "prolog")]
    tabling::run,
    #[cfg(feature = "tutor")]
    library::run,
    #[cfg(feature = "tutor")]
    class::run,
    #[cfg(feature = "prolog")]
    prolog_memory::run,
    scale::run,
];

fn main() -> ExitCode {
    let mut table = Table::start(std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect());
    MODULES.iter().for_each(|module| module(&mut table));
    if table.all_passed() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
