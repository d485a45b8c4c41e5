//! What to generate code for, and how.

use std::fmt;
use std::str::FromStr;

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::Triple;

#[derive(Clone, Debug)]
pub struct Options {
    pub optimize: bool,
    /// A target triple; the host's if there is none.
    pub target: Option<String>,
    /// Whether Cranelift checks its own input and passes, which costs a third more time.
    pub verify: bool,
    /// How many functions to compile at once. The output does not depend on it.
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { optimize: true, target: None, verify: false, threads: 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The target is not one that we generate code for.
    Target(String),
    /// A fault of the compiler's.
    Internal(String),
}

impl Error {
    pub(crate) fn internal(error: impl fmt::Debug) -> Error {
        Error::Internal(format!("{error:?}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Target(message) | Error::Internal(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) fn isa(options: &Options) -> Result<OwnedTargetIsa, Error> {
    let name = options.target.clone().unwrap_or_else(|| Triple::host().to_string());
    let unknown = |reason: &dyn fmt::Display| Error::Target(format!("cannot generate code for `{name}`: {reason}"));
    let triple = Triple::from_str(&name).map_err(|error| unknown(&error))?;
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if options.optimize { "speed" } else { "none" }),
        ("enable_verifier", if options.verify { "true" } else { "false" }),
        // The state pointer.
        ("enable_pinned_reg", "true"),
        // Tail calls on x86-64 need them, and profilers like them.
        ("preserve_frame_pointers", "true"),
        // Every symbol is in the same executable and is declared near, so all addresses are relative to the program
        // counter. That is position-independent already; `is_pic` would only add loads from a global offset table.
        ("is_pic", "false"),
        ("use_colocated_libcalls", "true"),
        // A large frame must not step over a thread's guard page.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("log2_min_function_alignment", "4"),
    ] {
        flags.set(name, value).map_err(Error::internal)?;
    }
    let builder = isa::lookup(triple).map_err(|error| unknown(&error))?;
    builder.finish(settings::Flags::new(flags)).map_err(Error::internal)
}
