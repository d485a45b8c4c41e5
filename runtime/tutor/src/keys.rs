//! The student's keys, and their values in the system variable `key`.

use tercet_abi::tutor::characters;
use tercet_abi::tutor::names::{FIRST_EXTERNAL, FIRST_TOUCH, FunctionKey};
use tercet_abi::tutor::screen::{SIDE, SQUARE};
use tercet_abi::tutor::word::Words;
use tercet_plato::{Key, Point};

/// The touch panel has so many squares along a side.
const SQUARES: i64 = SIDE / SQUARE;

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
                    Key::Touch(at) => Input::Other(touch_code(at)),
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

fn touch_code(at: Point) -> u16 {
    FIRST_TOUCH + (i64::from(at.x) / SQUARE * SQUARES + i64::from(at.y) / SQUARE) as u16
}

/// Whether `key` is a touch whose square overlaps the block with this lower left corner.
pub fn touches(key: u16, x: i64, y: i64, width: i64, height: i64) -> bool {
    let square = i64::from(key) - i64::from(FIRST_TOUCH);
    let overlaps = |low: i64, start: i64, length: i64| start < low + SQUARE && low < start.saturating_add(length);
    (FIRST_TOUCH..FIRST_EXTERNAL).contains(&key)
        && overlaps(square / SQUARES * SQUARE, x, width)
        && overlaps(square % SQUARES * SQUARE, y, height)
}

pub fn is_in(set: &[(u16, u16)], key: u16) -> bool {
    set.iter().any(|&(first, last)| (first..=last).contains(&key))
}
