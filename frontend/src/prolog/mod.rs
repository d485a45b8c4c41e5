//! The Prolog front end.
//!
//! ```text
//! .pl ── parse ─▶ ast ─ check ─┬─ assemble ─▶ program ─ lower ─▶ IR
//! .plg ─ nilsson ─▶ ast ───────┘      └─────▶ an image alone, for the clause interpreter
//! ```
//!
//! The lexer and the grammar of standard Prolog are in `tercet_reader`, since `read_term/2` needs them too.

mod assemble;
mod ast;
mod check;
mod constraints;
mod lacking;
mod lower;
mod namespace;
pub mod nilsson;
mod parse;
mod program;
pub mod term;
mod tuning;
mod usage;

pub use assemble::interpreted as image;
pub use ast::Source;
pub use check::check;
pub use lower::{Notation, Options, lower, modes};
pub use parse::{Evaluator, Native, Request, Runtime, parse};
pub use program::Builtin;
