//! Lowers the predicates that `assemble` chose as code to the IR, in three steps:
//!
//! 1. [`translate`] turns clauses into procedures with flat bodies, and copies a predicate for the closures and
//!    structures that its callers name.
//! 2. [`analysis`] finds what is ground after a call, what recurs, and how each output is best returned.
//! 3. [`generate`] runs each procedure symbolically, once for every mode it is called in, and emits what is left to do
//!    at run time.
//!
//! Start with `docs/prolog-compiler.md`, which follows two predicates through these steps and defines the words used
//! here. The machine that the code runs on is described in `tercet_abi::prolog::machine`.

mod abilities;
mod analysis;
mod constants;
mod generate;
mod modes;
mod procedure;
mod translate;

use tercet_ir::Module;

pub use self::modes::Notation;
use self::{abilities::Abilities, generate::trace::Trace, procedure::Unit};
use super::{assemble, ast::Source, program::Program, usage};
use crate::source::Sources;

#[derive(Clone, Copy)]
pub struct Options {
    /// Without it no predicate is specialised or inlined, and no mode is assumed.
    pub optimise: bool,
    /// Whether each function starts by testing what it was compiled to assume.
    pub checks_assumptions: bool,
}

/// Gives a module with a `main`.
pub fn lower(source: &Source, sources: &Sources, options: Options) -> Module {
    let (program, unit) = translated(source, sources, options);
    generate::generate(&unit, &program.image, sources, options, None)
}

/// Does all that [`lower`] does, and says what became of each predicate.
pub fn modes(source: &Source, sources: &Sources, options: Options, notation: Notation) -> String {
    let ((program, unit), mut trace) = (translated(source, sources, options), Trace::default());
    generate::generate(&unit, &program.image, sources, options, Some(&mut trace));
    modes::report(source, &program, &unit, &trace, sources, notation)
}

fn translated(source: &Source, sources: &Sources, options: Options) -> (Program, Unit) {
    let mut program = assemble::compiled(source, sources, false);
    let mut abilities = Abilities::for_input(&program);
    // What a program needs shows only once it is translated, and changes how it is. So that may be done again.
    let mut unit = loop {
        let (unit, reached) = translate::translate(&program, options.optimise, abilities);
        let mentioned = unit.opening.map(|_| Abilities::for_mentions(source)).unwrap_or_default();
        abilities = abilities.or(reached).or(mentioned);
        if abilities == unit.abilities {
            break unit;
        }
    };
    if program.dialect.keeps_integers() {
        unit.may_change_division = program.interactive || program.loads;
        usage::for_names(source, |name| unit.may_change_division |= matches!(&**name, "prefer_rationals" | "iso"));
    }
    // Only now is it known whether a goal can be made at run time, and so name any predicate of a library.
    if unit.opening.is_some() && program.has_spare {
        Program { image: program.image, parts: unit.parts, .. } = assemble::compiled(source, sources, true);
    }
    (program, unit)
}
