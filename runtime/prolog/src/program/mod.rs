//! The program as it runs: what a name means in a module, and how clauses come and go.

pub mod library;
mod lookup;
mod reflection;
pub mod update;
