//! `alicec`: the ALICE compiler, its order machine, and with no file the operating system of the report.

mod folder;
mod listing;
mod options;
#[cfg(feature = "cli")]
mod prompt;

use std::{ffi::OsString, path::PathBuf};

use tercet_alice::{Console, Machine, StandardInput, signals::Interrupts};
use tercet_frontend::{
    alice::{self, EXTENSION, Linked, Roots},
    diagnostic::Diagnostic,
    source::{FileId, Spelling},
};
use tercet_ir::Module;

use self::folder::Folders;
use crate::language::{Flag, Job, Language, Settings};

pub struct Alice;

impl Language for Alice {
    const COMMAND: &str = "alicec";
    const ABOUT: &str = "Compiles ALICE to a native executable; with no file, opens the ALICE operating system";
    const EXAMPLES: &[(&str, &str)] = &[
        ("alicec", "Open the `..` prompt; type TEACH there for a course"),
        ("alicec adder.alice", "Build the executable `adder`"),
        ("alicec primes.alice --word-length 32 --run", "Build with 32-bit words, and run"),
        ("alicec adder.alice --emit=orders", "Show the order code"),
    ];
    const EXTENSIONS: &[&str] = &[EXTENSION];
    const SPELLING: Spelling = Spelling::Plain;
    const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/alice.o"));
    const FLAGS: &[Flag] = options::FLAGS;
    const LISTINGS: &[&str] = &["ast", "orders"];
    #[cfg(feature = "cli")]
    const PROMPT: Option<fn(&mut Job) -> i32> = Some(|job| prompt::run(job, Self::RUNTIME));

    type Program = Linked;

    fn check_request(_: &[PathBuf], settings: &Settings) -> Result<(), Diagnostic> {
        options::settings(settings).map(drop)
    }

    fn check(job: &mut Job, files: &[FileId]) -> Option<Linked> {
        let dialect = options::dialect(job)?;
        let search = job.settings.search.iter().cloned().chain(job.value("library").map(PathBuf::from));
        let mut folders = Folders::new(&job.sources, files, search.collect());
        let others: Vec<_> = files[1..].iter().map(|&file| (file, None)).collect();
        let roots = Roots { main: files[0], unnumbered: false, others: &others };
        let parsed = alice::parse(&mut job.sources, roots, &dialect, &mut folders, &mut job.diagnostics);
        alice::check(&job.sources, parsed, &dialect, &mut job.diagnostics)
    }

    fn lower(job: &mut Job, linked: &Linked) -> Module {
        alice::lower(linked, &job.sources, job.settings.optimize, job.settings.debug)
    }

    fn list(_: &mut Job, linked: &Linked, listing: &str) -> String {
        if listing == "orders" { listing::all_orders(&linked.image) } else { listing::syntax_trees(linked) }
    }

    fn interpret(_: &mut Job, programs: Vec<Linked>, _: &[OsString]) -> i32 {
        let (image, _interrupts) = (&programs[0].image, Interrupts::catch());
        let Err(stopped) = Machine::new(Console::new(Box::<StandardInput>::default())).run(image, 0) else { return 0 };
        stopped.report(image);
        stopped.why.status()
    }
}
