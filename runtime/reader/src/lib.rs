//! Prolog text, for both Tercet's compiler and its runtime: the reader, the writer and the operator table.
//!
//! [`read`] takes one clause from the front of a text in three steps. Logos cuts tokens (`lexer`), LALRPOP finds the
//! brackets (`grammar.lalrpop`), and what lies between brackets is resolved with the current operators (`precedence`).
//! [`write`] goes the other way, and [`image`] is a binary form. Terms are reached through [`TermBuilder`] and
//! [`TermView`], and nothing recurses with a term's depth.

mod characters;
mod clause_end;
mod dialect;
mod error;
// LALRPOP's output is committed, since the runtime is built by a nested Cargo that would otherwise have to build LALRPOP
// a second time. A test fails if it is out of date.
#[allow(clippy::all)]
#[rustfmt::skip]
mod grammar;
pub mod image;
mod lexer;
mod operators;
mod precedence;
mod reader;
mod standard;
mod syntax;
mod terms;
mod tree;
mod writer;

pub use characters::{is_symbol, is_variable_name};
pub use clause_end::ClauseEnd;
pub use dialect::Dialect;
pub use error::{Problem, SyntaxError};
pub use operators::{MAX_PRIORITY, Operator, OperatorError, Operators, Specifier};
pub use reader::{Reading, find_name, other_dialect, read, read_number, variable_names};
pub use standard::is_core;
pub use syntax::{DoubleQuotes, Syntax};
pub use terms::{Mark, Shape, TermBuilder, TermView};
pub use tree::{Number, Parsed, Variable};
pub use writer::{Escapes, WriteOptions, write, write_atom};
