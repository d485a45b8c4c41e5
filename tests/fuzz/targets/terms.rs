//! Prolog's reader always gets on, and what it reads is written so that it reads back. The input's `op/3` terms take
//! effect, and its length chooses the dialect and whether the syntax is strict.

#![cfg_attr(fuzzing, no_main)]

#[path = "../../../runtime/reader/tests/reader/arena.rs"]
#[allow(dead_code, reason = "the reader's own tests use the rest")]
mod arena;
mod entry;

use arena::Arena;
#[cfg(not(fuzzing))]
use entry::main;
use tercet_reader::{ClauseEnd, Dialect, Shape, Specifier, Syntax, TermView, read, read_number};

fn check(input: &[u8]) {
    let Ok(mut rest) = str::from_utf8(input) else { return };
    let dialect = Dialect::ALL[input.len() / 2 % Dialect::ALL.len()];
    let mut syntax = Syntax { strict: input.len().is_multiple_of(2), ..Syntax::of(dialect) };
    read_number(rest, &syntax);
    ClauseEnd::default().is_in(rest, &syntax);
    while !rest.is_empty() {
        let (reading, mut arena) = (read(rest, &syntax), Arena::default());
        let length = reading.length;
        assert!(length > 0);
        match reading.result.map(|parsed| parsed.map(|parsed| parsed.build(&mut arena).0)) {
            Err(error) => assert!(rest.get(error.span).is_some()),
            Ok(None) => {}
            Ok(Some(term)) => {
                let (quoted, plain) = (arena.quoted(term, &syntax), arena.canonical_in(term, dialect));
                // SWI-Prolog leaves out some parentheses that are needed, as in `-a^^b` when `^^` is `yfx` at 200.
                for text in [&plain, &quoted].into_iter().take(if dialect.has_extended_writing() { 1 } else { 2 }) {
                    let again = arena.read(&format!("{text} ."), &syntax);
                    assert_eq!(
                        again.map(|again| arena.canonical_in(again.unwrap(), dialect)).as_ref(),
                        Ok(&plain),
                        "{text}"
                    );
                }
                define_operator(&arena, term, &mut syntax);
            }
        }
        rest = &rest[length..];
    }
}

fn define_operator(arena: &Arena, mut term: usize, syntax: &mut Syntax) {
    if arena.shape(term) == Shape::Compound(":-", 1) {
        term = arena.argument(term, 0);
    }
    if arena.shape(term) == Shape::Compound("op", 3)
        && let [Shape::Integer(priority @ 0..=1200), Shape::Atom(specifier), Shape::Atom(name)] =
            [0, 1, 2].map(|place| arena.shape(arena.argument(term, place)))
        && let Some(specifier) = Specifier::from_name(specifier)
    {
        _ = syntax.operators.define(priority as u16, specifier, name);
    }
}
