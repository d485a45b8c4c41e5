//! TUTOR source, through to bytecode and verified IR. The input's length chooses the options.

#![cfg_attr(fuzzing, no_main)]

mod compiling;
mod entry;

#[cfg(not(fuzzing))]
use entry::main;
use tercet_abi::tutor::word::Words;
use tercet_frontend::{
    source::Spelling,
    tutor::{self, Options, bytecode},
};

fn check(input: &[u8]) {
    let Some((mut sources, file)) = compiling::load(input, &["a.tutor", "b.tutor"], Spelling::Plain) else { return };
    let options = Options {
        words: if input.len().is_multiple_of(5) { Words::Jones } else { Words::Plato },
        // With this most inputs get as far as lowering.
        keep_going: !input.len().is_multiple_of(4),
        used_lesson: Some("b".into()),
    };
    let mut diagnostics = Vec::new();
    let tree = tutor::parse(&mut sources, file, &options, &mut diagnostics);
    let lesson = tutor::check(&sources, &tree, &options, &mut diagnostics);
    if compiling::accepts(diagnostics, &sources) {
        bytecode::compile(&lesson);
        compiling::verify(tutor::lower(&sources, &lesson));
    }
}
