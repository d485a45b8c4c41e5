//! Key scripts as people save them, the index under one, and output that cannot be written.

use super::{QUIZ, compiled};
use crate::support::Folder;

#[test]
fn a_script_means_the_same_however_it_was_saved() {
    let folder = compiled(QUIZ);
    let script = "@help\n@back\n@type café au\n@type  lait\n";
    let expected = folder.feed("./lesson", script).succeeds().shows("> café au lait").stdout;
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{script}").encode_utf16().flat_map(order).collect();
    let forms: [Vec<u8>; 12] = [
        format!("\u{feff}{script}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        script.chars().map(|character| character as u8).collect(),
        script.replace('é', "e\u{301}").into(),
        script.replace('\n', "\r\n").into(),
        script.replace('\n', "\r").into(),
        script.trim_end().into(),
        format!("{script}\x1a").into(),
        script.replace(' ', "\u{a0}").into(),
        script.replace("@help", "@HELP \t").replace("@type ", "@Type\t").into(),
        format!("#!/usr/bin/env lesson\n{script}").into(),
    ];
    for form in forms {
        folder.write("mine nøgler.TXT", &form);
        folder.shell("./lesson --keys 'mine nøgler.TXT'").succeeds().prints(&expected);
        folder.feed("./lesson", &form).succeeds().prints(&expected);
    }
}

#[test]
fn faults_in_a_script_or_its_output_are_named() {
    let folder = compiled(QUIZ);
    folder.feed("./lesson", "six\n@hlep\n").exits(2).reports("standard input:2: there is no `@hlep`");
    folder.feed("./lesson", "@touch 512,0").exits(2).reports("from 0 to 511");
    folder.run("./lesson --keys missing").exits(2).reports("cannot read the key script missing");
    folder.run("./lesson --keys lesson").exits(2).reports("not plain text");
    folder.feed("./lesson", "@png no/such/folder.png").exits(1).reports("cannot save no/such/folder.png");
    folder.shell("./lesson > /dev/full").exits(1).reports("cannot write the output");
    let closed = folder.shell("yes @screen | (./lesson; echo $? >&2) | head -n 1");
    assert_eq!(closed.stderr.lines().find(|line| !line.starts_with("yes:")), Some("141"));
}

#[test]
fn the_index_takes_a_name_a_number_or_a_touch_on_any_page() {
    let folder = Folder::new();
    for number in 1..=42 {
        folder.write(format!("course/l{number:02}.tutor"), format!("unit    one\nwrite   This is {number}.\n"));
    }
    folder.run("tutorc -O0 course -o all").succeeds();
    for (keys, shown) in [
        ("L07", "This is 7."),
        ("42", "This is 42."),
        ("43", "There is no lesson \"43\"."),
        ("@touch 0,431", "This is 1."),
        ("@touch 256,112", "This is 40."),
        ("@touch 0,432\n@touch 0,111", "Page 1 of 2."),
        ("@back\n@touch 255,400", "This is 42."),
        ("\n@touch 256,400", "Page 2 of 2."),
    ] {
        folder.feed("./all", keys).succeeds().shows(shown);
    }
}
