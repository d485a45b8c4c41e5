//! The text decoder gives the same text however its bytes arrive, and that has one kind of line end.

#![cfg_attr(fuzzing, no_main)]

mod entry;

use std::io::{BufReader, Read};

#[cfg(not(fuzzing))]
use entry::main;
use tercet_text::{Reader, decode, plain};

fn check(input: &[u8]) {
    let [whole, bytes, threes] = [input.len() + 1, 1, 3].map(|size| {
        let mut text = String::new();
        Reader::new(BufReader::with_capacity(size, input)).read_to_string(&mut text).unwrap();
        text
    });
    assert_eq!([&bytes, &threes], [&whole; 2]);
    assert!(!whole.contains('\r'));
    if let Ok(text) = decode(input) {
        assert_eq!(text.strip_suffix('\n').unwrap_or(&text), whole.strip_suffix('\n').unwrap_or(&whole));
        assert_eq!(plain(&text).lines().count(), text.lines().count());
    }
}
