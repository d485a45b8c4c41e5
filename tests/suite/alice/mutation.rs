//! No change to a valid program or session makes the compiler panic, and what it accepts becomes valid IR.

use std::{path::Path, sync::Arc};

use fastrand::Rng;
use tercet_frontend::{
    alice::{self, Dialect, Library, Roots, name},
    diagnostic::has_errors,
    source::{FileId, LoadError, MemoryFiles, Sources, Spelling},
};

use super::{generator, seeds};
use crate::support::Folder;

const SCRAPS: &[&str] = &[
    "(",
    ")",
    "=",
    ",",
    ".",
    "..",
    "\n",
    " ",
    "\t",
    "/",
    "-",
    "é",
    "Ø",
    "\u{30a}",
    "\u{a0}",
    "😀",
    "0",
    "26",
    "999999999",
    "18446744073709551616",
    "REG",
    "REM",
    "NOT",
    "END",
    "PRINT=",
    "INPUTTAL",
    "EXEQ P1",
    "DIV 0",
];
/// Only programs that are not run get these.
const JUMPS: &[&str] = &["WHILE", "ENDWHILE", "\n15 WHILE A\n", "\n16 ENDWHILE\n", "GOTO", "IF", "THEN", "FINDORDER"];

const SESSION: &str = "10 A=B ADD 3\n20 PRINTBIT A(A),B\n30 END\nLIST 10.20,30\nSAVE ONE\nRUN ONE\nTESTD\nTESTC\n\
    RENAME ONE,TWO\nFILES\nPARAM wordlength=40,bittrue=X,notice=5,messages=da\nPARAM\nkeepblanks=1\nTRANSLATE\nTESTE\n\
    CHANGELIBRARY ADD,PLUS\nTESTB\nOUTSITUATE S\nDELETE 20\nINSITUATE S\nA=7\nTESTA\nTEACH 3\nGET TWO\nNATIVE\n\
    NONAME TWO\nZERO\nHELP\nINPUTTEXT A\nAB\n";

struct Beside;

impl Library for Beside {
    fn find(&mut self, sources: &mut Sources, name: &str, from: FileId) -> Result<(FileId, Option<u32>), LoadError> {
        Ok((sources.find(&name::key(name).to_lowercase(), &["alice"], from)?, None))
    }
}

#[test]
fn mutated_programs() {
    let scraps = [SCRAPS, JUMPS].concat();
    let mut accepted = 0;
    for seed in seeds(250) {
        let mut rng = Rng::with_seed(seed);
        let mut dialect = Dialect::default();
        dialect.settings.word_length = rng.u32(1..=64);
        let mut files = generator::sample(2 * seed, dialect.settings.word_length).files;
        let victim = &mut files[rng.usize(..2)].1;
        *victim = mutate(victim, &scraps, &mut rng);
        let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
        let mut sources = Sources::new(Arc::new(MemoryFiles::new(&files)), Vec::new(), Spelling::Plain);
        let roots = Roots { main: sources.load(Path::new("p0.alice")).unwrap(), unnumbered: false, others: &[] };
        let mut diagnostics = Vec::new();
        let parsed = alice::parse(&mut sources, roots, &dialect, &mut Beside, &mut diagnostics);
        let linked = alice::check(&sources, parsed, &dialect, &mut diagnostics);
        assert_eq!(linked.is_none(), has_errors(&diagnostics), "seed {seed}");
        for diagnostic in diagnostics {
            assert!(diagnostic.resolve(&sources).render(false).contains(".alice:"), "seed {seed}");
        }
        if let Some(linked) = linked {
            let module = alice::lower(&linked, &sources, true, false);
            tercet_ir::verify(&module).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            accepted += 1;
        }
    }
    assert!(accepted > 10);
}

#[test]
fn mutated_sessions() {
    for seed in seeds(15) {
        let mut rng = Rng::with_seed(seed);
        let session = (0..4).fold(SESSION.to_owned(), |session, _| mutate(&session, SCRAPS, &mut rng));
        let outcome = Folder::new().feed("alicec", &session);
        outcome.require(outcome.status == Some(0), &format!("live through:\n{session}"));
    }
}

fn mutate(text: &str, scraps: &[&str], rng: &mut Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let mut stretch = |most: usize| {
            let start = rng.usize(..=characters.len());
            start..(start + rng.usize(..=most)).min(characters.len())
        };
        let (from, to) = (stretch(30), stretch(3));
        let new = match rng.u8(..4) {
            0 => Vec::new(),
            1 => characters[from].to_vec(),
            _ => scraps[rng.usize(..scraps.len())].chars().collect(),
        };
        characters.splice(to, new);
    }
    characters.into_iter().collect()
}
