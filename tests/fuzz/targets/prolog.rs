//! Standard Prolog source, through to an image and verified IR.

#![cfg_attr(fuzzing, no_main)]

mod compiling;
mod entry;

#[cfg(not(fuzzing))]
use entry::main;
use tercet_frontend::{prolog, source::Spelling};

fn check(input: &[u8]) {
    let Some((mut sources, file)) = compiling::load(input, &["a.pl", "b.pl"], Spelling::Exact) else { return };
    let (runtime, mut diagnostics) = (compiling::prolog_runtime(), Vec::new());
    let mut source = prolog::parse(
        &[file],
        prolog::Request::default(),
        &runtime,
        &mut compiling::NoEngine,
        &mut sources,
        &mut diagnostics,
    );
    prolog::check(&mut source, &sources, &mut diagnostics);
    if compiling::accepts(diagnostics, &sources) {
        prolog::image(&source, &sources);
        compiling::verify(prolog::lower(&source, &sources, compiling::PROLOG_OPTIONS));
    }
}
