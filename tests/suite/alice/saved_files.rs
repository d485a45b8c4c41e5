//! Programs, their input and sessions, saved in the ways that people save text.

use crate::support::Folder;

const MAIN: &str = "10 INPUTTEXT Å\n20 UDFØR BLÅ BÆR\n30 PRINTTEXT Å\n40 END\n";
const CALLEE: &str = "10 INPUTTAL Æ\n20 PRINT=SØ=,\n30 PRINTTAL Æ\n40 END\n";
const INPUT: &str = "ÅØ\n 42\n";

fn forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        format!("\u{feff}{text}").into(),
        utf16(format!("\u{feff}{text}").replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(format!("\u{feff}{text}"), u16::to_be_bytes),
        text.chars().map(|character| character as u8).collect(),
        text.replace('Å', "A\u{30a}").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("{text}\x1a").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{a0}").into(),
        text.to_lowercase().into(),
    ]
}

#[test]
fn programs_and_input() {
    for ((main, callee), input) in forms(MAIN).into_iter().zip(forms(CALLEE)).zip(forms(INPUT)) {
        let folder = Folder::new();
        folder.write("a.ALICE", main);
        folder.write("Bla\u{30a}_bær.Alice", callee);
        folder
            .feed("alicec a.ALICE --word-length 12 --interpret", input)
            .succeeds()
            .reports_nothing()
            .prints("SØ42\nÅØ\n");
    }
}

#[test]
fn input_to_an_executable() {
    let folder = Folder::with(&[("a.alice", &format!("#!/usr/bin/env alicec\n{MAIN}")), ("blå bær.alice", CALLEE)]);
    folder.run("alicec a.alice --word-length 12").succeeds();
    for input in forms(INPUT) {
        folder.feed("./a", input).succeeds().reports_nothing().prints("SØ42\nÅØ\n");
    }
}

#[test]
fn sessions() {
    for session in forms(&format!("{CALLEE}SAVE BLÅ BÆR\n{MAIN}RUN\n{INPUT}")) {
        Folder::new().feed("alicec --word-length 12", session).succeeds().reports_nothing().prints("SØ42\nÅØ\n");
    }
}
