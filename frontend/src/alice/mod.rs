//! The ALICE front end.
//!
//! `lexer` and `grammar` make lines of one file, `check` puts them in order and resolves their jumps, and `link`
//! follows `EXEQ` from file to file. From there `translate` makes the report's order code, and `lower` makes IR.

mod ast;
mod check;
mod hint;
mod keywords;
mod lexer;
mod link;
mod lower;
pub mod name;
mod problem;
mod recovery;
mod translate;
mod trie;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    grammar,
    "/alice/grammar.rs"
);

pub use check::{Dialect, Program};
pub use keywords::{Command, Keyword, Keywords};
pub use lexer::{MAX_LINE_NUMBER, split_number, without_prompt};
pub use link::{Library, Linked, Roots, link};
pub use lower::lower;
pub use trie::Trie;

/// Of a source file.
pub const EXTENSION: &str = "alice";
