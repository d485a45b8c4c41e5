//! The tests that are written in Rust. They are one binary, since each further one would cost a link.

#[cfg(feature = "alice")]
mod alice;
#[cfg(feature = "prolog")]
mod constraints;
#[cfg(feature = "tutor")]
mod drawing;
#[cfg(feature = "tutor")]
mod judging_model;
#[cfg(feature = "tutor")]
mod plato_files;
#[cfg(feature = "prolog")]
mod prolog_compiler;
#[cfg(feature = "prolog")]
mod prolog_loading;
#[cfg(feature = "prolog")]
mod prolog_random;
#[cfg(feature = "prolog")]
mod prolog_runtime;
#[cfg(feature = "tutor")]
mod serving;
#[path = "../support/mod.rs"]
mod support;
#[cfg(feature = "prolog")]
mod tabling;
mod toolchain;
#[cfg(feature = "tutor")]
mod tutor;
#[cfg(feature = "tutor")]
mod tutor_examples;
