//! Walks over whole terms. None recurses on the machine stack beyond a fixed depth, and each ends on a cyclic term.

mod compare;
mod copy;
pub mod exchange;
pub mod inspect;
mod lockstep;
pub mod sort;
mod unify;

/// The compound terms that a walk over one term passes by plain recursion, which is fastest, before it starts afresh in
/// a way that suits any size.
const NEAR_STEPS: u32 = 500;
