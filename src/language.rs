//! What the driver needs from a language. `alice/`, `tutor/` and `prolog/` each implement [`Language`] once.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use tercet_frontend::{
    diagnostic::Diagnostic,
    source::{FileId, Span, Spelling},
};
use tercet_ir::Module;

#[allow(unused_imports, reason = "not every language has flags")]
pub use crate::{
    job::Job,
    settings::{Flag, Settings, Takes},
};

/// One of the source languages. The driver calls all of this on a thread with a large stack.
pub trait Language: 'static {
    /// The compiler's name, such as `prologc`.
    const COMMAND: &str;
    /// The first line of `--help`.
    const ABOUT: &str;
    /// The end of `--help`: each a command line and what it does.
    const EXAMPLES: &[(&str, &str)];
    /// In lower case, without the dot.
    const EXTENSIONS: &[&str];
    const SPELLING: Spelling;
    /// The pre-linked runtime, which the build script leaves in `OUT_DIR`.
    const RUNTIME: &[u8];
    /// The options that only this language has.
    const FLAGS: &[Flag] = &[];
    /// Those of them that imply `--run`, when no other action and no output is asked for.
    const RUNNING_FLAGS: &[&str] = &[];
    /// The values of `--emit` that [`Language::list`] serves.
    const LISTINGS: &[&str] = &["ast"];
    /// The values of `--emit` that show an input as it is, unchecked.
    const VIEWS: &[(&str, View)] = &[];
    /// What the compiler does when given no file. Gives the exit status.
    const PROMPT: Option<fn(job: &mut Job) -> i32> = None;
    /// Set by a language that compiles each file to an object of its own.
    const SEPARATE: Option<Separate<Self::Program>> = None;

    /// A program that was parsed and checked.
    type Program: 'static;

    /// Refuses, as misuse, options or inputs that do not go together. It reads no file.
    fn check_request(_inputs: &[PathBuf], _settings: &Settings) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Parses and checks `files`, and whatever they ask for, and puts every problem in `job.diagnostics`. The driver
    /// stops if there is an error among them, so `None` is needed only when no program can be made at all.
    fn check(job: &mut Job, files: &[FileId]) -> Option<Self::Program>;

    /// Makes a module with a `main`; see [`Separate`] for the exception. It may still report problems.
    fn lower(job: &mut Job, program: &Self::Program) -> Module;

    /// The text of one of [`Language::LISTINGS`].
    fn list(job: &mut Job, program: &Self::Program, listing: &str) -> String;

    /// Runs on the paper's interpreter, and gives the exit status. There is one program, or under [`Separate`] one for
    /// each lesson. `arguments` are those after `--`. The driver prints `job.diagnostics` before and after.
    fn interpret(job: &mut Job, programs: Vec<Self::Program>, arguments: &[OsString]) -> i32;
}

/// Shows the input at a path. Problems go in `job.diagnostics`.
pub type View = fn(job: &mut Job, input: &Path) -> String;

/// How lessons are compiled apart and linked.
///
/// `check` gets one file at a time and leaves `jumpout` alone; `lower` makes a module with no `main`, which exports one
/// symbol named after the lesson. The driver finds the lessons referred to, reports missing lessons and units, runs
/// lessons in parallel and caches their objects. So a lesson's module must depend only on the files that `check` read.
pub struct Separate<Program> {
    /// A file's stem as a lesson's name. Two spellings of one name must give the same.
    pub name: fn(stem: &str) -> String,
    /// Those of a folder's files that a `jumpout` may lead to. Of two forms of one lesson, the better comes first.
    pub lessons_among: fn(files: Vec<PathBuf>) -> Vec<PathBuf>,
    /// Those of a folder's files that make up the course, when the folder is an input.
    pub lessons_of_course: fn(files: Vec<PathBuf>) -> Vec<PathBuf>,
    /// Whether a file belongs with lessons, but is none.
    pub is_data: fn(file: &Path) -> bool,
    pub interface: fn(program: &Program) -> Interface,
    /// Makes the module with `main` and the table of `lessons`, which are sorted by name. It opens on `job.settings.start`.
    pub index: fn(job: &mut Job, lessons: &[&str]) -> Module,
}

/// What other lessons need to know of one, and what it needs of them.
pub struct Interface {
    /// The units that a `jumpout` may name.
    pub units: Vec<String>,
    pub references: Vec<Reference>,
}

/// A `jumpout` whose target is known when compiling.
pub struct Reference {
    pub lesson: String,
    pub unit: Option<String>,
    pub span: Span,
    /// If false, as under `--keep-going`, a missing target is only a warning.
    pub required: bool,
}
