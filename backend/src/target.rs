//! What to generate code for, and how.

use std::fmt;
use std::str::FromStr;

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable, SettingKind};
use target_lexicon::{Aarch64Architecture, Architecture, OperatingSystem, Triple};

#[derive(Clone, Debug)]
pub struct Options {
    pub optimize: bool,
    /// A target triple; the host's if there is none.
    pub target: Option<String>,
    /// `native`, or one of Cranelift's names for a processor. With none, the code runs on every one of the target's.
    pub cpu: Option<String>,
    /// Whether to write DWARF line tables.
    pub debug: bool,
    /// Bytes that travel in the object but not into an executable; see [`read_note`](crate::read_note).
    pub note: Vec<u8>,
    /// Whether Cranelift checks its own input and passes, which costs a third more time.
    pub verify: bool,
    /// How many functions to compile at once. The output does not depend on it.
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { optimize: true, target: None, cpu: None, debug: false, note: Vec::new(), verify: false, threads: 1 }
    }
}

impl Options {
    /// The target's name in its usual spelling.
    pub fn target_name(&self) -> Result<String, Error> {
        Ok(triple(self)?.to_string())
    }

    /// A text that differs whenever the code would. Fails if the target or the processor is unknown.
    pub fn fingerprint(&self) -> Result<String, Error> {
        let isa = isa(self)?;
        let features: Vec<String> = isa.isa_flags().iter().map(ToString::to_string).collect();
        Ok(format!("{} optimize={} debug={} {}", isa.triple(), self.optimize, self.debug, features.join(" ")))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The target is not one that we generate code for.
    Target(String),
    /// The function of this name is more than Cranelift can hold.
    TooLarge(String),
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
            Error::TooLarge(name) => write!(f, "`{name}` is too large to compile; split it into smaller parts"),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) fn isa(options: &Options) -> Result<OwnedTargetIsa, Error> {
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
        // A large frame must not step over a thread's guard page.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        // For finding loops.
        ("machine_code_cfg_info", "true"),
    ] {
        flags.set(name, value).map_err(Error::internal)?;
    }
    processor(options)?.finish(settings::Flags::new(flags)).map_err(Error::internal)
}

fn triple(options: &Options) -> Result<Triple, Error> {
    let name = options.target.clone().unwrap_or_else(|| Triple::host().to_string());
    let known = |triple: &Triple| {
        matches!(triple.architecture, Architecture::X86_64 | Architecture::Aarch64(Aarch64Architecture::Aarch64))
            && triple.operating_system == OperatingSystem::Linux
            && triple.pointer_width().is_ok_and(|width| width.bits() == 64)
    };
    Triple::from_str(&name).ok().filter(known).ok_or_else(|| {
        let targets = "`x86_64-unknown-linux-gnu` and `aarch64-unknown-linux-gnu`";
        Error::Target(format!("cannot generate code for `{name}`; the targets are {targets}"))
    })
}

fn processor(options: &Options) -> Result<isa::Builder, Error> {
    let triple = triple(options)?;
    let architecture = triple.architecture;
    let mut builder = isa::lookup(triple).map_err(Error::internal)?;
    match options.cpu.as_deref() {
        None | Some("baseline") => {}
        Some("x86-64") if architecture == Architecture::X86_64 => {}
        Some("native") if architecture == Triple::host().architecture => {
            cranelift_native::infer_native_flags(&mut builder).map_err(Error::internal)?;
        }
        Some(name) if builder.iter().any(|setting| setting.name == name && setting.kind == SettingKind::Preset) => {
            builder.enable(name).map_err(Error::internal)?;
        }
        Some(name) => return Err(Error::Target(format!("`{name}` is not a processor known for {architecture}"))),
    }
    Ok(builder)
}
