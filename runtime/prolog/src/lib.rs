//! The runtime of compiled Prolog programs.
//!
//! All state is one `Machine`. Its `control` loop enters compiled code and serves its exits; goals and clauses that
//! arrive at run time are run by the same loop and the `interpreter`, on the same stack. The compiler uses this crate
//! too: for the list of [`builtins`], the [`LIBRARY`], an [`Engine`] that runs directives, and [`interpret`].
//!
//! Within the crate a cell is a bare address, whose use the invariants of `cell` and `row` govern. None crosses its
//! edge: what is public here cannot be made to misbehave by safe code.

mod arithmetic;
mod atoms;
mod builtins;
mod cell;
mod clocks;
mod collector;
mod control;
mod cycles;
mod database;
mod engine;
mod error;
mod evaluable;
mod flags;
mod globals;
mod interpreter;
mod io;
mod machine;
mod memory;
mod native;
mod number;
mod program;
mod row;
mod signals;
mod startup;
mod tables;
mod terms;

pub use builtins::{Builtin, builtins};
pub use engine::{Answer, Engine, Handle, Name};
pub use program::library::LIBRARY;
pub use startup::interpret;
