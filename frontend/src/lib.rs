//! Tercet's front ends: ALICE, TUTOR and Prolog source to IR.

#[cfg(feature = "alice")]
pub mod alice;
pub mod diagnostic;
pub mod emit;
#[cfg(feature = "prolog")]
pub mod prolog;
pub mod source;
#[cfg(feature = "tutor")]
pub mod tutor;
