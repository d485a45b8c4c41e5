//! The code that builds, unifies, compares, changes and looks into terms.

mod assign;
mod build;
pub mod compare;
mod dispatch;
mod inspect;
mod types;
mod unify;
