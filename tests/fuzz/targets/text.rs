//! The text decoder gives the same text however its bytes arrive, and that has one kind of line end.

#![cfg_attr(fuzzing, no_main)]

mod entry;

use std::io::{BufReader, Read};

#[cfg(not(fuzzing))]
use entry::main;
use tercet_text::{Reader, decode, plain};

fn check(input: &[u8]) {
    // UTF-16 with no mark is told by its first four bytes, and a reader that must not wait needs them together.
    let (start, rest) = input.split_at(input.len().min(4));
    let [whole, bytes, threes] = [input.len() + 1, 1, 3].map(|size| {
        let mut text = String::new();
        Reader::new(start.chain(BufReader::with_capacity(size, rest))).read_to_string(&mut text).unwrap();
        text
    });
    assert_eq!([&bytes, &threes], [&whole; 2]);
    assert!(!whole.contains('\r'));
    if let Ok(text) = decode(input) {
        assert_eq!(text.strip_suffix('\n').unwrap_or(&text), whole.strip_suffix('\n').unwrap_or(&whole));
        assert_eq!(plain(&text).lines().count(), text.lines().count());
    }
}
