//! The ALICE front end.
//!
//! ```text
//! source ─ parse ─▶ ast ─ check ─▶ program ─┬─ lower ──▶ IR
//!                                           └─ orders ─▶ the report's order code
//! ```
//!
//! Only the order code shows whether a program's numbers all get an address, so `check` has it made, and the checked
//! program carries it.

mod ast;
mod check;
mod lexer;
mod lower;
mod orders;
mod parse;
mod program;

pub use check::check;
pub use lexer::{Command, Dialect, Keyword, Keywords, MAX_LINE_NUMBER, Trie, name, split_number, without_prompt};
pub use lower::lower;
pub use parse::{Library, Roots, parse};
pub use program::{Linked, Program};

/// Of a source file.
pub const EXTENSION: &str = "alice";
