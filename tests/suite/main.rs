//! The tests that are written in Rust. They are one binary, since each further one would cost a link.

#[cfg(feature = "alice")]
mod alice;
#[cfg(feature = "prolog")]
mod prolog_loading;
#[cfg(feature = "prolog")]
mod prolog_runtime;
#[path = "../support/mod.rs"]
mod support;
mod toolchain;
