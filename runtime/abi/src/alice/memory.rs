//! Addresses, and the part of a running program's state that compiled code reads and writes.

use super::characters;

/// How many words one letter has, and so one more than the largest index.
pub const ROW: u32 = 26;
/// `REG` is row 0, A to Z are rows 1 to 26, and Æ Ø Å follow.
const ROWS: u32 = 30;
/// The operand that means the top of the stack. Every address below it is a word of memory.
pub const STACK_TOP: u32 = 999;
/// The address of a program's first number.
pub const FIRST_CONSTANT: u32 = 1000;
/// How deep `EXEQ`s may nest.
pub const MAX_CALL_DEPTH: u64 = 250_000;

/// The start of the state. The state pointer leads here.
#[repr(C)]
pub struct Shared {
    /// Compiled code makes no call once the machine's stack is below this.
    pub stack_limit: usize,
    /// No word has a bit set above the word length.
    pub words: [u64; STACK_TOP as usize],
}

/// A line of one of the programs of an image, as run-time errors name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Site(pub u64);

impl crate::Scalar for Site {
    const KIND: crate::Kind = crate::Kind::Word;
}

impl Site {
    pub fn new(program: usize, line: u32) -> Site {
        Site((program as u64) << 32 | u64::from(line))
    }

    pub fn program(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub fn line(self) -> u32 {
        self.0 as u32
    }
}

/// The line number of an order that was typed without one, to run at once.
pub const NO_LINE: u32 = u32::MAX;

/// The row of the variables that a letter names.
pub fn row_of(letter: char) -> Option<u32> {
    Some(u32::from(characters::name_code(letter)?.checked_sub(characters::LETTER_A)?) + 1)
}

/// `REG`, or a letter. The words past Å(25) have no name.
pub fn row_name(row: u32) -> Option<String> {
    match row {
        0 => Some("REG".into()),
        1..ROWS => characters::character(characters::LETTER_A + row as u8 - 1).map(String::from),
        _ => None,
    }
}

/// How a program would write the word at `address`: `REG(3)`, `A(0)`.
pub fn variable_name(address: u32) -> Option<String> {
    Some(format!("{}({})", row_name(address / ROW)?, address % ROW))
}
