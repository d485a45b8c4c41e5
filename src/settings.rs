//! What the user asked for, whether on the command line or through `Build`.

use std::{
    ffi::{OsStr, OsString},
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use tercet_backend::Options;

use crate::threads;

/// The checks of the compiler's own work cost about a third of its time, so only a debug build of it runs them.
pub const VERIFY: bool = cfg!(debug_assertions);

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// False under `-O0`.
    pub optimize: bool,
    /// True under `-g`: keep the code close to its source lines.
    pub debug: bool,
    /// A target triple; `None` is the machine that the compiler was built for.
    pub target: Option<String>,
    /// `None` is the target's baseline.
    pub cpu: Option<String>,
    pub link_statically: bool,
    /// A library to link with in place of the runtime that the compiler carries.
    pub runtime: Option<PathBuf>,
    /// Show the link command and what the cache saved.
    pub verbose: bool,
    /// The `-L` folders.
    pub search: Vec<PathBuf>,
    /// The lesson to open with. By the time a language sees it, it names a lesson that is there, and `None` means the
    /// index.
    pub start: Option<String>,
    /// Open on the index even when the first input is a file.
    pub index: bool,
    /// The folder that keeps lesson objects between builds.
    pub cache: Option<PathBuf>,
    /// How many threads compile; `None` is one for each processor.
    pub jobs: Option<NonZeroUsize>,
    /// The language's own flags that were given, with their values.
    pub flags: Vec<(&'static str, OsString)>,
}

impl Settings {
    /// The last value that was given for the language's flag of this name.
    pub fn flag(&self, name: &str) -> Option<&OsStr> {
        self.flags.iter().rev().find(|(flag, _)| *flag == name).map(|(_, value)| value.as_os_str())
    }

    pub fn threads(&self) -> usize {
        self.jobs.map_or_else(threads::available, NonZeroUsize::get)
    }

    /// The settings for one of `count` parts that are compiled side by side, and so keep the threads busy already.
    pub fn for_one_of(&self, count: usize) -> Settings {
        Settings { jobs: if count > 1 { Some(NonZeroUsize::MIN) } else { self.jobs }, ..self.clone() }
    }

    pub fn backend(&self) -> Options {
        Options {
            optimize: self.optimize,
            target: self.target.clone(),
            cpu: self.cpu.clone(),
            debug: self.debug,
            note: Vec::new(),
            verify: VERIFY,
            threads: self.threads(),
        }
    }

    /// The target in its usual spelling; empty if it is unknown.
    pub fn target_name(&self) -> String {
        Options { target: self.target.clone(), ..Options::default() }.target_name().unwrap_or_default()
    }
}

/// An option of one language: `--NAME` on the command line and in `Build::flag`.
pub struct Flag {
    pub name: &'static str,
    pub takes: Takes,
    pub help: &'static str,
}

/// What follows a [`Flag`].
#[allow(dead_code, reason = "each language uses the kinds that it needs")]
pub enum Takes {
    Nothing,
    OneOf(&'static [&'static str]),
    /// A whole number from the first to the second.
    Number(u64, u64),
    /// Read it with `job.sources.load`, so that depfiles list it.
    File,
    Folder,
    /// Any text. The string names it in `--help`.
    Text(&'static str),
}

impl Flag {
    /// Says what is wrong with `value`, if anything.
    pub fn check(&self, value: Option<&OsStr>) -> Result<(), String> {
        let text = value.and_then(OsStr::to_str).unwrap_or_default();
        let wanted = match self.takes {
            Takes::Nothing if value.is_some() => "no value".to_owned(),
            Takes::OneOf(choices) if !choices.contains(&text) => format!("one of {}", choices.join(", ")),
            Takes::Number(least, most) if !text.parse().is_ok_and(|number| (least..=most).contains(&number)) => {
                format!("a number from {least} to {most}")
            }
            Takes::File | Takes::Folder | Takes::Text(_) if value.is_none_or(OsStr::is_empty) => "a value".to_owned(),
            Takes::Folder if value.is_some_and(|path| Path::new(path).is_file()) => "a folder, not a file".to_owned(),
            _ => return Ok(()),
        };
        Err(format!("`--{}` takes {wanted}", self.name))
    }
}
