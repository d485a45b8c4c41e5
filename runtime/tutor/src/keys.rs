//! The student's keys, and their values in the system variable `key`.

use tercet_abi::tutor::characters;
use tercet_abi::tutor::names::{FIRST_EXTERNAL, FIRST_TOUCH, FunctionKey};
use tercet_abi::tutor::word::Words;
use tercet_plato::Key;

/// The side of one square of the touch panel.
pub const SQUARE: i64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Character(char),
    Function(FunctionKey),
    /// A touch or an external input, by its code.
    Other(u16),
}

impl Input {
    pub fn of_key(key: Key) -> Input {
        macro_rules! alike {
            ($($name:ident)*) => {
                match key {
                    Key::Char(character) => Input::Character(character),
                    Key::Touch(at) => Input::Other(FIRST_TOUCH + (at.x / 32 * 16 + at.y / 32) as u16),
                    $(Key::$name => Input::Function(FunctionKey::$name),)*
                }
            };
        }
        alike!(Next Next1 Back Back1 Help Help1 Lab Lab1 Data Data1 Stop Stop1 Erase Erase1 Edit Edit1 Copy Copy1 Ans
            Term Micro Font Super Super1 Sub Sub1 Square Access Tab Return Backspace)
    }

    pub fn of_code(words: Words, code: u16) -> Input {
        match FunctionKey::from_code(code) {
            Some(key) => Input::Function(key),
            None if code < FIRST_TOUCH => Input::Character(characters::key_character(words, code as u8)),
            None => Input::Other(code),
        }
    }

    pub fn code(self, words: Words) -> u16 {
        match self {
            Input::Character(character) => characters::key_code(words, character).into(),
            Input::Function(key) => key.code(),
            Input::Other(code) => code,
        }
    }
}

/// Whether `key` is a touch whose square overlaps the block with this lower left corner.
pub fn touches(key: u16, x: i64, y: i64, width: i64, height: i64) -> bool {
    let square = i64::from(key) - i64::from(FIRST_TOUCH);
    let overlaps = |low: i64, start: i64, length: i64| start < low + SQUARE && low < start.saturating_add(length);
    (FIRST_TOUCH..FIRST_EXTERNAL).contains(&key)
        && overlaps(square / 16 * SQUARE, x, width)
        && overlaps(square % 16 * SQUARE, y, height)
}

pub fn is_in(set: &[(u16, u16)], key: u16) -> bool {
    set.iter().any(|&(first, last)| (first..=last).contains(&key))
}
