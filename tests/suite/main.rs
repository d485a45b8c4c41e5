//! The tests that are written in Rust. They are one binary, since each further one would cost a link.

#[path = "../support/mod.rs"]
mod support;
mod toolchain;
