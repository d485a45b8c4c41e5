//! What the operating system does with files, and its course.

use std::{fs, os::unix::fs::symlink};

use crate::support::{Folder, files_under, installed, project};

#[test]
fn the_compiler_builds_what_was_saved() {
    let folder = Folder::new();
    let session = "10 PRINTTAL A\n20 END\nSAVE SHOW A\n10 A=5\n15 EXEQ SHOWA\nSAVE MAIN\nCOMPILE DIRECT\n";
    folder.feed("alicec --library shelf", session).succeeds().reports("wrote the executable `shelf/direct`");
    assert_eq!(folder.read("shelf/show-a.alice"), b"10 PRINTTAL A\n20 END\n");
    folder.run("./shelf/direct").succeeds().prints("5\n");
    folder.run("alicec shelf/main.alice --run").succeeds().prints("5\n");
}

#[test]
fn a_name_stays_inside_the_library() {
    let folder = Folder::with(&[("outside.alice", "10 END\n"), ("shelf/notes", "mine")]);
    for name in ["linked", "linked.situation"] {
        symlink("../outside.alice", folder.path("shelf").join(name)).unwrap();
    }
    symlink("../missing.alice", folder.path("shelf/dangling.alice")).unwrap();
    let mut session = String::from("10 PRINT=NEW=\n20 END\nSAVE A\nCOMPILE NOTES\nCOMPILE LINKED\nOUTSITUATE LINKED\n");
    for order in ["SAVE", "GET", "NONAME", "RUN", "RENAME A,", "COMPILE", "OUTSITUATE", "INSITUATE"] {
        session += &format!("{order} ../outside\n");
    }
    let outcome = folder.feed("alicec --library shelf", session + "SAVE DANGLING\nRUN OUTSIDE\nRUN\n").prints("NEW\n");
    assert_eq!(outcome.stderr.matches("a name is letters and digits, not `.`").count(), 8);
    assert_eq!([folder.read("outside.alice"), folder.read("shelf/notes")], [&b"10 END\n"[..], b"mine"]);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_save_that_fails_leaves_no_file_and_keeps_the_program() {
    let remark = "X".repeat(3000);
    let folder = Folder::with(&[("session", &format!("10 REM {remark}\n20 END\nSAVE A\nFILES\nLIST 20\n"))]);
    folder.shell("ulimit -f 1; alicec <session").succeeds().reports("cannot write `a.alice`").prints("   20 END\n");
    assert_eq!(files_under(&folder.path("")).len(), 1);
}

#[test]
fn a_situation_outlives_the_session() {
    let folder = Folder::new();
    let first =
        "PARAM wordlength=8,bittrue=X\nCHANGELIBRARY PRINTBIT,SHOW\nB(2)=129\n10 SHOW B(2)\n20 END\nOUTSITUATE\n";
    folder.feed("alicec", first).succeeds().reports_nothing();
    folder.feed("alicec", "INSITUATE\nRUN\n").reports_nothing().prints("X000000X\n");

    let good = String::from_utf8(folder.read("alice.situation")).unwrap();
    for (from, to, cause) in [
        ("version\": 1", "version\": 2", "format version 2"),
        ("129", "256", "256 does not fit"),
        ("{", "", "not a situation"),
        ("\"memory\"", "\"memo\": 1, \"memory\"", "unknown field `memo`"),
    ] {
        folder.write("alice.situation", good.replace(from, to));
        folder.feed("alicec", "10 PRINTBIT 1\n20 END\nINSITUATE\nRUN\n").reports(cause).prints("000001\n");
    }
}

#[test]
fn every_point_of_the_course_can_be_followed_and_solved() {
    let solutions = [
        "Q=A AND B",
        "A=28\nRUN\nQ=A",
        "INPUTTEXT Q\nA",
        "Q=8",
        "A=50\nB=32\nRUN\nQ=A",
        "Q=S",
        "Q=K(K(K(1)))",
        "Q=7",
        "Q=2 MULT 26 ADD 3",
        "Q=22",
        "FINDORDER 23 MULT 131072 ADD 52 MULT 131072 ADD 442",
        "X=59\nRUN\nQ=S",
        "Q=1 ADD 8 SUB 3 DIV 2",
    ];
    for (language, right, fault) in [("en", "Right.", "error"), ("da", "Rigtigt.", "BEKLAGER")] {
        let course = fs::read_to_string(project(format!("src/alice/prompt/text/course.{language}.txt"))).unwrap();
        let mut session = String::new();
        for (point, solution) in course.split("\n== ").skip(1).zip(solutions) {
            let typed: Vec<&str> = point.lines().filter_map(|line| line.strip_prefix("    ")).collect();
            session += &format!("TEACH\n{}\n{solution}\n", typed.join("\n"));
        }
        let outcome = Folder::new().feed(&format!("alicec --messages {language}"), session).succeeds();
        outcome
            .require(outcome.stdout.matches(right).count() == 13 && !outcome.stderr.contains(fault), "pass 13 tasks");
    }
}

#[test]
fn a_terminal_has_editing_history_and_a_guard_on_leaving() {
    if installed("script") {
        let (left, up) = ("\x1b[D", "\x1b[A");
        let keys = format!("A=A ADD 1{left}2\r{up}\rPRINTTAL A\r10 END\rQUIT\rQUIT\r");
        let outcome = Folder::new().feed("env TERM=xterm script -qec alicec /dev/null", keys);
        outcome.succeeds().shows("..").shows("42\r\n").shows("the program is not saved");
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn native_shows_each_line_with_its_own_instructions() {
    let outcome = Folder::new().feed("alicec", "10 A=B NONEQUI C\n20 PRINTBIT A\n30 END\nNATIVE\n").reports_nothing();
    let (first, rest) = outcome.stdout.split_once("20 PRINTBIT A\n").unwrap();
    let (second, third) = rest.split_once("30 END\n").unwrap();
    let holds = first.contains("2 19     52     78") && first.contains("xor") && !first.contains("call");
    outcome.require(holds && second.contains("call print_bits") && third.contains("ret"), "match lines and code");
}
