//! The program as it runs: what a name means in a module, and how clauses come and go.

mod journal;
pub mod library;
mod lookup;
mod references;
mod reflection;
pub mod update;
