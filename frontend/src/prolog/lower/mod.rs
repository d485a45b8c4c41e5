//! Lowers the predicates that `assemble` chose as code to the IR, in three steps:
//!
//! 1. [`translate`] turns clauses into procedures with flat bodies, and copies a predicate for the closures and
//!    structures that its callers name.
//! 2. [`analysis`] finds what is ground after a call, what recurs, and how each output is best returned.
//! 3. [`generate`] runs each procedure symbolically, once for every mode it is called in, and emits what is left to do
//!    at run time.
//!
//! The machine that the code runs on is described in `tercet_abi::prolog::machine`.

mod analysis;
mod constants;
mod generate;
mod procedure;
mod translate;

use tercet_ir::Module;

use super::{assemble, ast::Source};
use crate::source::Sources;

/// Gives a module with a `main`. Without `optimise` nothing is specialised or inlined, and no mode is assumed.
pub fn lower(source: &Source, sources: &Sources, optimise: bool) -> Module {
    let program = assemble::compiled(source, sources);
    let unit = translate::translate(&program, optimise);
    generate::generate(&unit, &program.image, sources, optimise)
}
