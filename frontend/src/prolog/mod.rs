//! The Prolog front end.
//!
//! [`load`] reads standard Prolog with the reader that `read_term/2` uses too, and [`check`] looks the result over.
//! [`nilsson`] translates Nilsson's dialect to the same [`Source`]. [`assemble`] then divides that into data and the
//! predicates that [`compile`] lowers to the IR.

pub mod assemble;
mod ast;
mod check;
pub mod compile;
mod lambda;
mod literals;
mod load;
mod namespace;
pub mod nilsson;
pub mod program;
pub mod term;

pub use ast::Source;
pub use load::{Evaluator, Native, Runtime};

use crate::{
    diagnostic::{Diagnostic, has_errors},
    source::{FileId, Sources},
};

/// Loads and checks `files` of standard Prolog, and the files that they ask for.
pub fn load(
    files: &[FileId],
    runtime: &Runtime,
    evaluator: &mut dyn Evaluator,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Source {
    let mut loader = load::Loader::new(runtime, evaluator, sources, diagnostics);
    files.iter().for_each(|&file| loader.consult(file));
    loader.choose_start();
    let load::Loader { mut source, unknown_is_error, .. } = loader;
    check::define_asserted(&mut source);
    check::import_hidden(&mut source);
    // A clause that could not be read may be the missing definition.
    if unknown_is_error && !has_errors(diagnostics) {
        check::undefined_predicates(&source, sources, diagnostics);
    }
    source
}
