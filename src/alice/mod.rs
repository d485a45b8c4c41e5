//! `alicec`: the ALICE compiler, its order machine, and with no file the operating system of the report.

mod folder;
mod listing;
mod options;
#[cfg(feature = "cli")]
mod prompt;

use std::{ffi::OsString, path::PathBuf};

use tercet_alice::{Console, Machine, StandardInput, signals::Interrupts};
use tercet_frontend::{
    alice::{self, EXTENSION, Library, Linked, Roots, name},
    source::{FileId, LoadError, Sources, Spelling},
};
use tercet_ir::Module;

use crate::language::{Flag, Job, Language};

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

    fn check(job: &mut Job, files: &[FileId]) -> Option<Linked> {
        let dialect = options::dialect(job)?;
        let library = job.value("library").map(PathBuf::from);
        let others: Vec<_> = files[1..].iter().map(|&file| (file, None)).collect();
        let roots = Roots { main: files[0], unnumbered: false, others: &others };
        let named = files.iter().map(|&file| (name::key(&job.sources.stem(file)), file)).collect();
        alice::link(&mut job.sources, roots, &dialect, &mut Folders { named, library }, &mut job.diagnostics)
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

/// Finds a program among the files on the command line, then beside its caller, then in the `-L` folders, and last
/// in the `--library` folder.
struct Folders {
    named: Vec<(String, FileId)>,
    library: Option<PathBuf>,
}

impl Library for Folders {
    fn find(&mut self, sources: &mut Sources, name: &str, from: FileId) -> Result<(FileId, Option<u32>), LoadError> {
        let key = name::key(name);
        if let Some(&(_, file)) = self.named.iter().find(|(other, _)| *other == key) {
            return Ok((file, None));
        }
        let found = sources.find_by_key(name, &[EXTENSION], from, name::key);
        if let (Err(LoadError::NotFound { .. }), Some(library)) = (&found, &self.library)
            && let Some(path) = folder::find(&folder::programs(library), name)?
        {
            return Ok((sources.load(&path)?, None));
        }
        Ok((found?, None))
    }
}
