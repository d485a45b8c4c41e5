//! `bump` and `put`. They work on codes, so a capital is a shift code and a small letter to them.

use tercet_abi::tutor::characters;
use tercet_abi::tutor::word::Words;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Code(u8),
    /// A character that has no codes.
    Foreign(char),
}

/// `text` without any of the codes of `doomed`.
pub fn bump(words: Words, text: &str, doomed: &str) -> String {
    let (mut pieces, doomed) = (take_apart(words, text), take_apart(words, doomed));
    pieces.retain(|piece| !doomed.contains(piece));
    put_together(words, &pieces)
}

/// `text` with `new` in place of each `old`. None if there is no `old` in it.
pub fn put(words: Words, text: &str, old: &str, new: &str) -> Option<String> {
    let [pieces, old, new] = [text, old, new].map(|text| take_apart(words, text));
    let (mut changed, mut rest, mut is_found) = (Vec::new(), &pieces[..], false);
    while let [first, others @ ..] = rest {
        match rest.strip_prefix(&old[..]).filter(|_| !old.is_empty()) {
            Some(after) => {
                changed.extend(&new);
                (rest, is_found) = (after, true);
            }
            None => {
                changed.push(*first);
                rest = others;
            }
        }
    }
    is_found.then(|| put_together(words, &changed))
}

fn take_apart(words: Words, text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for character in text.chars() {
        if characters::has_codes(words, character) {
            pieces.extend(characters::codes(words, [character]).into_iter().map(Piece::Code));
        } else {
            pieces.push(Piece::Foreign(character));
        }
    }
    pieces
}

fn put_together(words: Words, pieces: &[Piece]) -> String {
    let (mut text, mut codes) = (String::new(), Vec::new());
    for piece in pieces {
        match *piece {
            Piece::Code(code) => codes.push(code),
            Piece::Foreign(character) => {
                text += &characters::decode(words, codes.drain(..));
                text.push(character);
            }
        }
    }
    text + &characters::decode(words, codes)
}
