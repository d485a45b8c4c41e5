//! What the compiler and the runtime of tutor must both know.

pub mod calls;
