//! From a language's IR onward: verify, optimise, generate code.

use std::{env, path::Path};

use tercet_backend::{Options, Stage};
use tercet_frontend::diagnostic::Diagnostic;
use tercet_ir::Module;

use crate::settings::{Settings, VERIFY};

/// The IR as the back end gets it.
pub fn prepare(mut module: Module, settings: &Settings) -> Module {
    verify(&module, "lowering");
    if settings.optimize {
        tercet_ir::optimize(&mut module);
        verify(&module, "optimisation");
    }
    module
}

/// `note` travels in the object but not into an executable.
pub fn object(mut module: Module, settings: &Settings, note: Vec<u8>) -> Result<Vec<u8>, Diagnostic> {
    // Line tables must not depend on the folder that the build runs in.
    let here = env::current_dir().unwrap_or_default();
    for file in &mut module.files {
        *file = Path::new(file).strip_prefix(&here).unwrap_or(Path::new(file)).display().to_string();
    }
    tercet_backend::compile(&prepare(module, settings), &Options { note, ..settings.backend() }).map_err(refusal)
}

pub fn listing(module: Module, settings: &Settings, stage: Stage) -> Result<String, Diagnostic> {
    tercet_backend::listing(&prepare(module, settings), &settings.backend(), stage).map_err(refusal)
}

/// Refuses a target or a processor that the back end does not know.
pub fn check_settings(settings: &Settings) -> Result<(), Diagnostic> {
    settings.backend().fingerprint().map(drop).map_err(refusal)
}

fn verify(module: &Module, step: &str) {
    if VERIFY && let Err(error) = tercet_ir::verify(module) {
        panic!("the IR is invalid after {step}: {error}");
    }
}

fn refusal(error: tercet_backend::Error) -> Diagnostic {
    match error {
        tercet_backend::Error::Internal(fault) => panic!("code generation failed {fault}"),
        refused => Diagnostic::general(refused.to_string()),
    }
}
