//! Tercet's front ends: ALICE, TUTOR and Prolog source to IR.

#[cfg(feature = "alice")]
pub mod alice;
#[cfg(feature = "prolog")]
pub mod prolog;
#[cfg(feature = "tutor")]
pub mod tutor;
