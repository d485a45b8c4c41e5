//! Tercet's back end: verified IR in, object code out, through Cranelift. It knows no source language.

mod generate;
mod lower;
mod object;
mod switch;
mod target;

pub use generate::{MachineCode, Stage, listing, machine_code};
pub use object::compile;
pub use target::{Error, Options};
