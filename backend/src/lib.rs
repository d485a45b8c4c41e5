//! Tercet's back end: verified IR in, object code out, through Cranelift. It knows no source language.

mod debug;
mod generate;
mod lower;
mod note;
mod object;
mod switch;
mod target;

pub use generate::{MachineCode, Stage, listing, machine_code};
pub use note::read_note;
pub use object::compile;
pub use target::{Error, Options};
