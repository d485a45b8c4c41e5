//! `prologc`: standard Prolog and Nilsson's dialect.

mod evaluator;

use std::ffi::OsString;

use tercet_frontend::{
    prolog::{self, Native, Runtime, Source, assemble, compile, program::Builtin},
    source::{FileId, Spelling},
};
use tercet_ir::Module;

use crate::language::{Job, Language};

pub struct Prolog;

impl Language for Prolog {
    const COMMAND: &str = "prologc";
    const ABOUT: &str = "Compiles ISO Prolog (.pl, .pro) and Nilsson's Prolog (.plg) to a native executable";
    const EXAMPLES: &[(&str, &str)] = &[
        ("prologc queens.pl", "Build the executable `queens`"),
        ("prologc main.pl facts.pl -o app", "Build one program from two files"),
        ("prologc queens.pl --run -- 10", "Build, and run with an argument"),
        ("prologc family.plg --interpret", "Run on the interpreter of Nilsson's paper"),
    ];
    const EXTENSIONS: &[&str] = &["pl", "pro", "plg"];
    const SPELLING: Spelling = Spelling::Exact;
    const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/prolog.o"));

    type Program = Source;

    fn check(job: &mut Job, files: &[FileId]) -> Option<Source> {
        let evaluator = &mut evaluator::LazyEngine::default();
        Some(prolog::load(files, &runtime(), evaluator, &mut job.sources, &mut job.diagnostics))
    }

    fn lower(job: &mut Job, source: &Source) -> Module {
        compile::lower(&assemble::compiled(source, &job.sources), &job.sources, job.settings.optimize)
    }

    fn list(_: &mut Job, source: &Source, _: &str) -> String {
        source.to_string()
    }

    fn interpret(job: &mut Job, programs: Vec<Source>, arguments: &[OsString]) -> i32 {
        let name = job.sources.stem(FileId::default());
        let arguments = arguments.iter().map(|argument| argument.to_string_lossy().into_owned());
        let image = assemble::interpreted(&programs[0], &job.sources);
        drop(programs);
        tercet_prolog::interpret(image, [name].into_iter().chain(arguments).collect())
    }
}

fn runtime() -> Runtime {
    let native = |builtin: tercet_prolog::Builtin| Native {
        name: builtin.name,
        arity: builtin.arity,
        kind: builtin.number.map_or(Builtin::Control, Builtin::Deterministic),
        meta: builtin.meta,
    };
    Runtime { natives: tercet_prolog::builtins().map(native).collect(), library: tercet_prolog::LIBRARY }
}
