//! The ALICE runtime: the order machine, input and output, and what compiled programs call.
//!
//! `machine` executes the report's order code. `RUN` and `--interpret` use it for whole programs, and `native` uses it
//! for the words that a compiled `FINDORDER` meets. Both print and read through one `console`.

mod console;
mod keyboard;
mod machine;
mod message;
mod native;
mod output;
pub mod signals;

pub use console::Console;
pub use keyboard::{Keyboard, StandardInput};
pub use machine::Machine;
pub use message::{Stop, Stopped, tell};
pub use output::Output;
