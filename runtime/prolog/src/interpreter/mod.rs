//! The clause interpreter, for asserted rules, the library and `--interpret`. A rule is translated to instructions
//! (`database::code`) when it is first called.

mod execute;
mod translate;

pub use execute::Guard;
