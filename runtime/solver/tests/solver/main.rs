//! The solver, through its public interface.

mod examples;
mod meaning;
mod models;
mod random;
