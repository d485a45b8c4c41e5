//! What the targets for the front ends share. They read no file and run none of the input.

#![allow(dead_code, reason = "each target uses a part")]

use std::{path::Path, sync::Arc};

use tercet_frontend::{
    diagnostic::{Diagnostic, has_errors},
    prolog::{Builtin, Evaluator, Native, Options, Runtime, term::Term},
    source::{FileId, MemoryFiles, Sources, Spelling},
};
use tercet_ir::Module;

pub const PROLOG_OPTIONS: Options = Options { optimise: true, checks_assumptions: true };

/// Loads the first of `names`. A form feed ends one file and begins the next, so that a program can have parts.
pub fn load(input: &[u8], names: &[&str], spelling: Spelling) -> Option<(Sources, FileId)> {
    let texts = str::from_utf8(input).ok()?.splitn(names.len(), '\x0c');
    let files: Vec<_> = names.iter().copied().zip(texts).collect();
    let mut sources = Sources::new(Arc::new(MemoryFiles::new(&files)), Vec::new(), spelling);
    let file = sources.load(Path::new(names[0])).ok()?;
    Some((sources, file))
}

/// Whether there is no error. Every message must be fit to show.
pub fn accepts(diagnostics: Vec<Diagnostic>, sources: &Sources) -> bool {
    let is_accepted = !has_errors(&diagnostics);
    for diagnostic in diagnostics {
        assert!(!diagnostic.resolve(sources).render(false).is_empty());
    }
    is_accepted
}

pub fn verify(mut module: Module) {
    assert_eq!(tercet_ir::verify(&module), Ok(()));
    tercet_ir::optimize(&mut module);
    assert_eq!(tercet_ir::verify(&module), Ok(()));
}

pub fn prolog_runtime() -> Runtime {
    let native = |builtin: tercet_prolog::Builtin| Native {
        name: builtin.name,
        arity: builtin.arity,
        kind: builtin.number.map_or(Builtin::Control, Builtin::Deterministic),
        meta: builtin.meta,
        part: builtin.part,
    };
    Runtime { natives: tercet_prolog::builtins().map(native).collect(), library: tercet_prolog::LIBRARY }
}

/// A goal that a fuzzer made could do anything to the machine, so here each succeeds without being run.
pub struct NoEngine;

impl Evaluator for NoEngine {
    fn once(&mut self, goal: &Term) -> Result<Option<Term>, String> {
        Ok(Some(goal.clone()))
    }
}
