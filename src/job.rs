//! The state of one compilation.

use std::{ffi::OsStr, mem, sync::Arc};

use tercet_frontend::{
    diagnostic::{Diagnostic, Message},
    source::{Sources, Spelling},
};

use crate::{disk::Disk, settings::Settings};

/// What was asked for, what has been read, and what is wrong so far.
pub struct Job {
    pub settings: Settings,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// The file system behind `sources`, which remembers what it was asked.
    pub disk: Arc<Disk>,
}

impl Job {
    pub fn new(settings: &Settings, spelling: Spelling) -> Job {
        let disk = Arc::new(Disk::default());
        let sources = Sources::new(disk.clone(), settings.search.clone(), spelling);
        Job { settings: settings.clone(), sources, diagnostics: Vec::new(), disk }
    }

    /// Whether the language's flag of this name was given.
    pub fn has(&self, name: &str) -> bool {
        self.value(name).is_some()
    }

    /// The value of the language's flag of this name. The driver has checked it against what the flag takes.
    pub fn value(&self, name: &str) -> Option<&OsStr> {
        self.settings.flag(name)
    }

    /// Hands over the diagnostics so far, in source order and each once.
    pub fn take_messages(&mut self) -> Vec<Message> {
        let mut diagnostics = mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics.dedup();
        diagnostics.into_iter().map(|diagnostic| diagnostic.resolve(&self.sources)).collect()
    }
}
