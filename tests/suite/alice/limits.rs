//! Large programs work, and those past a limit are refused by its name.

use crate::support::{Folder, Outcome};

fn run(text: &str, flags: &str) -> Outcome {
    Folder::with(&[("a.alice", text)]).run(&format!("alicec a.alice {flags}"))
}

fn nested(depth: usize) -> String {
    format!("10 PRINTTAL {}7{}\n20 END\n", "NOT(".repeat(depth), ")".repeat(depth))
}

#[test]
fn parentheses() {
    run(&nested(1000), "--run").succeeds().prints("7\n");
    run(&nested(1001), "--run").exits(1).reports("parentheses nest more than 1000 deep in line 10");
}

#[test]
fn the_length_of_a_line() {
    let line = |terms: usize| format!("10 PRINTTAL 0{}\n20 END\n", "ADD1".repeat(terms));
    run(&line(24_000), "--word-length 16 --interpret").succeeds().prints("24000\n");
    run(&line(25_000), "--check").exits(1).reports("more than 100000 bytes in line 10");
}

/// Many pieces, with a loop, a jump and a `FINDORDER` that lead from one to another.
#[test]
fn a_long_program() {
    let mut text = String::from("1 N=7\n2 WHILE N\n3 N=N DIV 2\n4 IF N THEN 2000\n");
    text.extend((10..3010).map(|line| format!("{line} A=A ADD {line}\n")));
    text += "4000 ENDWHILE\n4010 PRINTTAL A\n4020 IF B THEN 4050\n4030 B=1\n";
    let round = 2 * (2000..3010).sum::<u64>() + (10..3010).sum::<u64>();
    for back in ["GOTO 1".to_owned(), format!("FINDORDER {}", (11_u64 << 34) + 1)] {
        let text = format!("{text}4040 {back}\n4050 END\n");
        run(&text, "--word-length 40 --run").succeeds().prints(&format!("{round}\n{}\n", 2 * round));
    }
}

#[test]
fn calls_nest_to_the_same_depth_everywhere() {
    let main = "10 INPUTTAL N\n20 EXEQ DOWN\n30 PRINTTAL S\n40 END\n";
    let down = "10 EXEQ STEP\n20 IF SHIFTLEFT (N SUB 1) THEN 40\n30 EXEQ DOWN\n40 S=S ADD 1\n50 END\n";
    let folder = Folder::with(&[("a.alice", main), ("down.alice", down), ("step.alice", "10 N=N SUB 1\n20 END\n")]);
    for way in ["--run", "-O0 --run", "--interpret"] {
        let line = format!("alicec a.alice --word-length 32 {way}");
        folder.feed(&line, "249999").succeeds().prints("249999\n");
        folder.feed(&line, "250000").exits(1).reports("(the limit is 250000) in line 10 of DOWN");
    }
}

#[test]
fn the_number_of_programs() {
    let folder = Folder::new();
    for number in 0..10_000 {
        folder.write(format!("p{number}.alice"), format!("10 EXEQ P{}\n20 END\n", number + 1));
    }
    folder.write("p10000.alice", "10 PRINT=LAST=\n20 END\n");
    folder.run("alicec p1.alice --interpret").succeeds().prints("LAST\n");
    folder.run("alicec p0.alice --check").exits(1).reports("passes the limit of 10000 files");
}
