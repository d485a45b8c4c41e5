//! Ctrl-C, a closed pipe and a full disk.

use std::{
    io::{BufRead, BufReader, Read, Write},
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

use crate::support::Folder;

const FOREVER: &str = "10 PRINTBIT A\n20 GOTO 10\n30 END\n";
/// The warning about its input tells that it has begun.
const SPINS: &str = "10 INPUTTAL A\n20 PRINT=KEPT=\n30 GOTO 30\n40 END\n";

fn start(folder: &Folder, line: &str, input: &str) -> Child {
    let mut command = folder.command(&format!("env --default-signal=INT {line}"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

/// Waits for the first line on standard error, and presses Ctrl-C.
fn interrupt_after_warning(child: &mut Child) {
    let mut warning = String::new();
    BufReader::with_capacity(1, child.stderr.as_mut().unwrap()).read_line(&mut warning).unwrap();
    assert!(warning.starts_with("warning"), "{warning}");
    // Nothing tells when the program has got from its input to its loop.
    thread::sleep(Duration::from_millis(300));
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
}

#[test]
fn ctrl_c_ends_a_run_and_keeps_what_was_printed() {
    let folder = Folder::with(&[("a.alice", SPINS)]);
    for way in ["--run", "--interpret"] {
        for (input, printed) in [("99\n", "KEPT\n"), ("X\n", "")] {
            let mut child = start(&folder, &format!("alicec a.alice {way}"), input);
            interrupt_after_warning(&mut child);
            let mut output = String::new();
            child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
            assert_eq!((child.wait().unwrap().code(), output.as_str()), (Some(130), printed), "{way}");
        }
    }
}

#[test]
fn a_background_job_goes_on_ignoring_ctrl_c() {
    let folder = Folder::with(&[("a.alice", "10 INPUTTAL A\n20 PRINTTAL A\n30 END\n")]);
    for way in ["--run", "--interpret"] {
        let mut child = start(&folder, &format!("env --ignore-signal=INT alicec a.alice {way}"), "X\n");
        interrupt_after_warning(&mut child);
        child.stdin.as_mut().unwrap().write_all(b"7\n").unwrap();
        assert_eq!(child.wait_with_output().unwrap().stdout, b"7\n", "{way}");
    }
}

#[test]
fn ctrl_c_returns_to_the_prompt_with_nothing_lost() {
    let folder = Folder::new();
    let mut child = start(&folder, "alicec", &format!("{SPINS}RUN\n99\nLIST 30\nPRINTTAL A\n"));
    interrupt_after_warning(&mut child);
    let output = child.wait_with_output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "KEPT\n   30 GOTO 30\n35\n");
    assert!(String::from_utf8_lossy(&output.stderr).contains("interrupted in line 30") && output.status.success());
}

#[test]
fn output_that_cannot_be_written() {
    let folder = Folder::with(&[("a.alice", FOREVER), ("session", "RUN A\n")]);
    folder.run("alicec a.alice").succeeds();
    for run in ["./a", "alicec a.alice --interpret", "alicec <session"] {
        folder
            .shell(&format!("({run}; echo $? >status) | head -n 1; cat status"))
            .prints("000000\n141\n")
            .reports_nothing();
        folder.shell(&format!("{run} >/dev/full")).exits(1).reports("cannot write the output: No space left");
        folder.shell(&format!("ulimit -f 1; {run} >out")).exits(1).reports("cannot write the output: File too large");
    }
}
