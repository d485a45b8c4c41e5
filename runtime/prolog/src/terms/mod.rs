//! Walks over whole terms. None recurses on the machine stack beyond a fixed depth, and each ends on a cyclic term.

pub mod attributed;
mod compare;
mod copy;
mod differences;
pub mod exchange;
pub mod inspect;
mod lockstep;
pub mod sort;
mod unify;
