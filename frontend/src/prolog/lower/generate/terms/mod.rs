//! The code that builds, unifies, compares and looks into terms.

mod build;
pub mod compare;
mod dispatch;
mod inspect;
mod unify;
