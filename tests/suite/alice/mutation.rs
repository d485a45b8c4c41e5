//! No change to a session makes the prompt fail. `tests/fuzz` does the like for programs.

use fastrand::Rng;

use super::seeds;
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

const SESSION: &str = "10 A=B ADD 3\n20 PRINTBIT A(A),B\n30 END\nLIST 10.20,30\nSAVE ONE\nRUN ONE\nTESTD\nTESTC\n\
    RENAME ONE,TWO\nFILES\nPARAM wordlength=40,bittrue=X,notice=5,messages=da\nPARAM\nkeepblanks=1\nTRANSLATE\nTESTE\n\
    CHANGELIBRARY ADD,PLUS\nTESTB\nOUTSITUATE S\nDELETE 20\nINSITUATE S\nA=7\nTESTA\nTEACH 3\nGET TWO\nNATIVE\n\
    NONAME TWO\nZERO\nHELP\nINPUTTEXT A\nAB\n";

#[test]
fn mutated_sessions() {
    for seed in seeds(15) {
        let mut rng = Rng::with_seed(seed);
        let session = (0..4).fold(SESSION.to_owned(), |session, _| mutate(&session, &mut rng));
        let outcome = Folder::new().feed("alicec", &session);
        outcome.require(outcome.status == Some(0), &format!("live through:\n{session}"));
    }
}

fn mutate(text: &str, rng: &mut Rng) -> String {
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
            _ => SCRAPS[rng.usize(..SCRAPS.len())].chars().collect(),
        };
        characters.splice(to, new);
    }
    characters.into_iter().collect()
}
