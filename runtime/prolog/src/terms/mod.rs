//! Walks over whole terms. None recurses on the machine stack, and each ends on a cyclic term.

mod compare;
mod copy;
pub mod exchange;
pub mod inspect;
pub mod sort;
mod unify;
