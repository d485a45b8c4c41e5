//! The machine's insides as text: `TESTA`, `TESTD` and `TESTE`. A trie prints itself.

use tercet_abi::alice::{characters, image::Program, memory::variable_name, settings::Settings};

use super::store::{CHARACTERS_IN_WORD, END_OF_LINE, FILLER, Word};

/// Each variable that is not zero: its name, its address, its bits and its value.
pub fn variables(memory: &[u64], settings: &Settings) -> String {
    let row = |(address, &word): (u32, &u64)| {
        let name = variable_name(address).unwrap_or_else(|| "-".into());
        let digit = |place| if word >> place & 1 == 1 { settings.bit_true } else { settings.bit_false };
        format!("{name:>9} {address:4} {} {word}\n", (0..settings.word_length).rev().map(digit).collect::<String>())
    };
    (0..).zip(memory).filter(|&(_, &word)| word != 0).map(row).collect()
}

/// As in the report, a number is shown as characters too, and `_` ends a text.
pub fn store(words: &[Word]) -> String {
    let row = |(address, word): (usize, &Word)| match *word {
        Word::Number(number) => {
            let shown = |code| characters::character(code).filter(|&shown| shown != '\n').unwrap_or('_');
            let text: String = characters::codes(number as u64, CHARACTERS_IN_WORD as u32).map(shown).collect();
            format!("{address:5} {text} {number:9}\n")
        }
        Word::Text(text) => {
            let shown = |character| match character {
                END_OF_LINE => '_',
                FILLER => '0',
                other => other,
            };
            format!("{address:5} {}\n", String::from_iter(text.map(shown)))
        }
    };
    (1..).zip(words).map(row).collect()
}

/// The 40 bits of each order, which `INPUTBIT` and `FINDORDER` take as they stand.
pub fn order_words(program: &Program) -> String {
    (1..).zip(&program.orders).map(|(number, order)| format!("{number:5} {:040b}\n", order.0)).collect()
}
