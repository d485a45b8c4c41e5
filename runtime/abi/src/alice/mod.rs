//! What the compiler and the runtime of alice must both know.

pub mod calls;
