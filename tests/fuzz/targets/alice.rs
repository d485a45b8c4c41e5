//! ALICE source, through to verified IR. The input's length chooses the word length.

#![cfg_attr(fuzzing, no_main)]

mod compiling;
mod entry;

#[cfg(not(fuzzing))]
use entry::main;
use tercet_frontend::{
    alice::{self, Dialect, Library, Roots, name},
    source::{FileId, LoadError, Sources, Spelling},
};

struct Beside;

impl Library for Beside {
    fn find(&mut self, sources: &mut Sources, name: &str, from: FileId) -> Result<(FileId, Option<u32>), LoadError> {
        Ok((sources.find(&name::key(name).to_lowercase(), &["alice"], from)?, None))
    }
}

fn check(input: &[u8]) {
    let Some((mut sources, main)) = compiling::load(input, &["a.alice", "b.alice", "c.alice"], Spelling::Plain) else {
        return;
    };
    let (mut dialect, mut diagnostics) = (Dialect::default(), Vec::new());
    dialect.settings.word_length = input.len() as u32 % 64 + 1;
    let roots = Roots { main, unnumbered: false, others: &[] };
    let parsed = alice::parse(&mut sources, roots, &dialect, &mut Beside, &mut diagnostics);
    let linked = alice::check(&sources, parsed, &dialect, &mut diagnostics);
    assert_eq!(linked.is_some(), compiling::accepts(diagnostics, &sources));
    if let Some(linked) = linked {
        compiling::verify(alice::lower(&linked, &sources, true, false));
    }
}
