//! What Tercet's compilers and runtimes must both know: layouts, character codes and the table of runtime calls.
//!
//! Each language has a module, and in it a `calls` module made by one use of `runtime_calls!`.

#[macro_use]
mod table;

#[cfg(feature = "alice")]
pub mod alice;
#[cfg(feature = "prolog")]
pub mod prolog;
#[cfg(feature = "tutor")]
pub mod tutor;

pub use table::{Call, Kind, Scalar};
