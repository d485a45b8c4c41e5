//! What the Prolog compiler and the Prolog runtime must both know.

pub mod atoms;
pub mod calls;
pub mod cell;
pub mod machine;
pub mod program;
