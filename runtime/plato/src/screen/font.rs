//! The built-in 8 by 16 font, drawn for Tercet in `font.txt`.
//!
//! That file is a series of strips. A strip's first line names its characters, and the next 13 lines draw their rows
//! 13 down to 1, so that capitals stand on row 4 as they did on PLATO.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::cell::{Dots, dot_mask};

/// The arrowhead that prompts for a response.
pub(crate) const ARROWHEAD: char = '≻';

const CEDILLA: char = '\u{327}';

/// Each combining accent, the letters that take it, and what they become.
const ACCENTS: [(char, &str, &str); 8] = [
    ('\u{300}', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
    ('\u{301}', "aeiouyAEIOUY", "áéíóúýÁÉÍÓÚÝ"),
    ('\u{302}', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
    ('\u{303}', "anoANO", "ãñõÃÑÕ"),
    ('\u{308}', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
    ('\u{30a}', "aA", "åÅ"),
    ('\u{30c}', "cenrszCENRSZ", "čěňřšžČĚŇŘŠŽ"),
    (CEDILLA, "cC", "çÇ"),
];

/// Characters that are drawn like another.
const LOOKALIKES: [(char, char); 13] = [
    ('‘', '\''),
    ('’', '\''),
    ('“', '"'),
    ('”', '"'),
    ('–', '-'),
    ('—', '-'),
    ('−', '-'),
    ('µ', 'μ'),
    ('⇦', '⇐'),
    ('↕', '‡'),
    ('•', '·'),
    ('∆', 'Δ'),
    ('\u{a0}', ' '),
];

struct Font {
    ascii: [Dots; 128],
    all: BTreeMap<char, Dots>,
}

static FONT: LazyLock<Font> = LazyLock::new(|| {
    let mut all = drawn_shapes();
    all.insert(' ', 0);
    for (accent, letters, accented) in ACCENTS {
        for (letter, result) in letters.chars().zip(accented.chars()) {
            let body = all[&if letter == 'i' { 'ı' } else { letter }];
            let lift = if letter.is_uppercase() && accent != CEDILLA { 2 } else { 0 };
            all.insert(result, body | all[&accent] << (8 * lift));
        }
    }
    for (character, model) in LOOKALIKES {
        all.insert(character, all[&model]);
    }
    let ascii = std::array::from_fn(|code| all.get(&char::from(code as u8)).copied().unwrap_or(0));
    Font { ascii, all }
});

fn drawn_shapes() -> BTreeMap<char, Dots> {
    let mut shapes = BTreeMap::new();
    let mut lines = include_str!("font.txt").lines().filter(|line| !line.is_empty());
    while let Some(names) = lines.next() {
        let names: Vec<char> = names.split_ascii_whitespace().filter_map(|name| name.chars().last()).collect();
        let mut strip = vec![0; names.len()];
        for (y, line) in (1..=13).rev().zip(&mut lines) {
            for (dots, row) in strip.iter_mut().zip(line.split(' ')) {
                *dots |=
                    (0..).zip(row.bytes()).filter(|&(_, dot)| dot == b'#').map(|(x, _)| dot_mask(x, y)).sum::<Dots>();
            }
        }
        shapes.extend(names.into_iter().zip(strip));
    }
    shapes
}

/// The dots of a character, or a question mark in a box if the font lacks it.
pub(crate) fn shape(character: char) -> Dots {
    match FONT.ascii.get(character as usize) {
        Some(&dots) => dots,
        None => *FONT.all.get(&character).unwrap_or(&FONT.all[&char::REPLACEMENT_CHARACTER]),
    }
}

pub(crate) fn is_accent(character: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&character)
}

/// The single character for a letter under a combining accent, if there is one.
pub(crate) fn accented(letter: char, accent: char) -> Option<char> {
    let (_, letters, accented) = ACCENTS.iter().find(|entry| entry.0 == accent)?;
    accented.chars().nth(letters.find(letter)?)
}

/// The letter without its accent.
pub(crate) fn unaccented(character: char) -> char {
    let plain = |(_, letters, accented): &(char, &str, &str)| {
        letters.chars().zip(accented.chars()).find(|pair| pair.1 == character).map(|pair| pair.0)
    };
    if character.is_ascii() { character } else { ACCENTS.iter().find_map(plain).unwrap_or(character) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_drawn_character_has_a_shape_of_its_own() {
        let shapes = drawn_shapes();
        assert!(('!'..='~').all(|character| shapes.contains_key(&character)));
        let mut seen = BTreeMap::new();
        for (character, dots) in shapes {
            assert_ne!(dots, 0, "{character} is blank");
            assert_eq!(seen.insert(dots, character), None, "{character} has a twin");
        }
    }

    #[test]
    fn capitals_stand_on_row_four_and_are_nine_dots_tall() {
        for capital in 'A'..='Z' {
            let dots = shape(capital);
            assert_eq!((dots.trailing_zeros() / 8, 15 - dots.leading_zeros() / 8), (4, 12), "{capital}");
        }
    }
}
