//! `prologc`: standard Prolog and Nilsson's dialect.

mod evaluator;

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use tercet_frontend::{
    diagnostic::Diagnostic,
    prolog::{self, Builtin, Native, Notation, Options, Request, Runtime, Source, nilsson as dialect},
    source::{FileId, Span, Spelling, has_extension},
};
use tercet_ir::Module;
use tercet_reader::Dialect;

use crate::{
    language::{Flag, Job, Language, Takes},
    settings::{Settings, VERIFY},
};
use evaluator::LazyEngine;

pub struct Prolog;

/// A program in either dialect.
pub enum Checked {
    Standard(Box<Source>),
    Nilsson(dialect::Script),
}

impl Language for Prolog {
    const COMMAND: &str = "prologc";
    const ABOUT: &str = "Compiles ISO Prolog (.pl, .pro) and Nilsson's Prolog (.plg) to a native executable";
    const EXAMPLES: &[(&str, &str)] = &[
        ("prologc queens.pl", "Build the executable `queens`"),
        ("prologc main.pl facts.pl -o app", "Build one program from two files"),
        ("prologc queens.pl --run -- 10", "Build, and run with an argument"),
        ("prologc --dialect swi app.pl", "Build a program that was written for SWI-Prolog"),
        ("prologc family.plg --interpret", "Run on the interpreter of Nilsson's paper"),
    ];
    const EXTENSIONS: &[&str] = &["pl", "pro", "prolog", "plt", "plg"];
    const SPELLING: Spelling = Spelling::Exact;
    const LISTINGS: &[&str] = &["ast", "modes"];
    const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/prolog.o"));
    const FLAGS: &[Flag] = &[
        Flag {
            name: "dialect",
            takes: Takes::OneOf(&["iso", "swi"]),
            help: "Behave as the standard says, or as SWI-Prolog 9 does [default: iso]",
        },
        Flag { name: "test", takes: Takes::Nothing, help: "Run the program's unit tests in place of the program" },
        Flag {
            name: "no-library",
            takes: Takes::Nothing,
            help: "Start a .plg program with no clause but that of `assert`, as the paper's INIT.PLG needs",
        },
    ];
    const RUNNING_FLAGS: &[&str] = &["test"];

    type Program = Checked;

    fn check_request(inputs: &[PathBuf], settings: &Settings) -> Result<(), Diagnostic> {
        let first = |in_dialect| inputs.iter().find(|path| is_nilsson(path) == in_dialect).map(|path| path.display());
        if let Some(other) = first(false).filter(|_| settings.flag("no-library").is_some()) {
            return Err(Diagnostic::general(format!(
                "`--no-library` is for Nilsson's dialect, and `{other}` is not in it"
            )));
        }
        let flag = ["dialect", "test"].into_iter().find(|flag| settings.flag(flag).is_some());
        if let Some((flag, file)) = flag.zip(first(true)) {
            return Err(Diagnostic::general(format!("`--{flag}` is not for Nilsson's dialect, and `{file}` is in it")));
        }
        let Some((one, other)) = first(true).zip(first(false)) else { return Ok(()) };
        Err(Diagnostic::general(format!(
            "`{one}` is in Nilsson's dialect and `{other}` is not, so they cannot be one program"
        )))
    }

    fn check(job: &mut Job, files: &[FileId]) -> Option<Checked> {
        let has_library = !job.has("no-library");
        let dialect = job.value("dialect").and_then(|name| Dialect::from_name(name.to_str()?));
        let request = Request { dialect, tests: job.has("test"), is_support: false };
        let Job { sources, diagnostics, .. } = job;
        if is_nilsson(Path::new(sources.name(files[0]))) {
            return Some(Checked::Nilsson(dialect::load(files, has_library, sources, diagnostics)));
        }
        let mut source = prolog::parse(files, request, &runtime(), &mut LazyEngine::default(), sources, diagnostics);
        prolog::check(&mut source, sources, diagnostics);
        Some(Checked::Standard(Box::new(source)))
    }

    fn lower(job: &mut Job, program: &Checked) -> Module {
        with_source(job, program, |source, job, _| prolog::lower(source, &job.sources, options(&job.settings)))
    }

    fn list(job: &mut Job, program: &Checked, listing: &str) -> String {
        match (listing, program) {
            ("modes", _) => with_source(job, program, |source, job, dialect| {
                prolog::modes(source, &job.sources, options(&job.settings), dialect)
            }),
            (_, Checked::Standard(source)) => source.to_string(),
            (_, Checked::Nilsson(script)) => script.to_string(),
        }
    }

    fn interpret(job: &mut Job, mut programs: Vec<Checked>, arguments: &[OsString]) -> i32 {
        let image = match programs.remove(0) {
            Checked::Standard(source) => prolog::image(&source, &job.sources),
            Checked::Nilsson(script) => {
                let place = |span: Span| format!("{}:{}", job.sources.file_name(span.file), job.sources.line(span));
                let forms = script.forms.iter().map(|form| (&form.goals[..], place(form.span)));
                return tercet_nilsson::interpret(&script.library, forms);
            }
        };
        let arguments = arguments.iter().map(|argument| argument.to_string_lossy().into_owned());
        tercet_prolog::interpret(image, [job.sources.stem(FileId::default())].into_iter().chain(arguments).collect())
    }
}

/// Hands over a program as standard Prolog.
fn with_source<T>(job: &mut Job, program: &Checked, then: impl FnOnce(&Source, &Job, Notation) -> T) -> T {
    match program {
        Checked::Standard(source) => then(source, job, Notation::Standard),
        Checked::Nilsson(script) => {
            let Job { sources, diagnostics, .. } = job;
            let source = dialect::translate(script, &runtime(), &mut LazyEngine::default(), sources, diagnostics);
            then(&source, job, Notation::Nilsson)
        }
    }
}

/// `TERCET_UNCHECKED` has a debug build emit just the code that a release build does.
fn options(settings: &Settings) -> Options {
    Options {
        optimise: settings.optimize,
        checks_assumptions: VERIFY && std::env::var_os("TERCET_UNCHECKED").is_none(),
    }
}

fn is_nilsson(path: &Path) -> bool {
    has_extension(path, &["plg"])
}

fn runtime() -> Runtime {
    let native = |builtin: tercet_prolog::Builtin| Native {
        name: builtin.name,
        arity: builtin.arity,
        kind: builtin.number.map_or(Builtin::Control, Builtin::Deterministic),
        meta: builtin.meta,
        part: builtin.part,
    };
    Runtime { natives: tercet_prolog::builtins().map(native).collect(), library: tercet_prolog::LIBRARY }
}
