//! The settings that decide how text is read.

use std::collections::BTreeMap;

use crate::{dialect::Dialect, operators::Operators};

#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub dialect: Dialect,
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
    /// The flag `iso`, which turns off the few extensions to the standard's syntax.
    pub strict: bool,
    /// The flag `char_conversion`.
    pub convert_characters: bool,
    /// The table of `char_conversion/2`.
    pub conversions: BTreeMap<char, char>,
}

/// What `"text"` stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    #[default]
    Codes,
    Chars,
    Atom,
}

impl Syntax {
    /// The settings that a program in this dialect starts with.
    pub fn of(dialect: Dialect) -> Syntax {
        Syntax { dialect, ..Syntax::default() }
    }
}

impl DoubleQuotes {
    pub fn from_name(name: &str) -> Option<DoubleQuotes> {
        [Self::Codes, Self::Chars, Self::Atom].into_iter().find(|value| value.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
        }
    }
}
