//! What the ALICE compiler and the ALICE runtime must both know.

pub mod calls;
pub mod characters;
pub mod image;
pub mod memory;
pub mod order;
pub mod settings;
