//! A closed pipe, a full disk and Ctrl-C end a program of any language cleanly, compiled or interpreted.

use std::{
    io::{self, Read, Write},
    os::unix::process::ExitStatusExt,
    process::Stdio,
    thread,
};

use super::SAMPLES;
use crate::support::Folder;

/// Calls `check` with a folder, and a command that prints without end there.
fn for_each_endless_run(check: impl Fn(&Folder, &str)) {
    for sample in SAMPLES {
        let folder = Folder::with(&[(sample.file, sample.endless)]);
        sample.compile(&folder, "").succeeds();
        check(&folder, "./sample");
        check(&folder, &format!("{} {} --interpret", sample.compiler, sample.file));
    }
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    for_each_endless_run(|folder, run| {
        let script = format!("yes @screen 2>/dev/null | ({run}; echo $? >status) | head -n 1 >/dev/null; cat status");
        folder.shell(&script).prints("141\n").reports_nothing();
    });
}

#[test]
fn a_full_disk_is_reported() {
    for_each_endless_run(|folder, run| {
        let outcome = folder.shell(&format!("yes @screen 2>/dev/null | {run} >/dev/full"));
        let is_named = outcome.stderr.to_lowercase().contains("no space left");
        outcome.require(is_named && matches!(outcome.status, Some(1..100)), "fail, and say why");
    });
}

#[test]
fn output_that_is_written_only_at_the_end_is_not_lost_in_silence() {
    for sample in SAMPLES {
        let outcome = sample.folder().shell(&format!("{} {} --run >/dev/full", sample.compiler, sample.file));
        let is_named = outcome.stderr.to_lowercase().contains("no space left");
        outcome.require(is_named && matches!(outcome.status, Some(1..100)), "fail, and say why");
    }
}

#[test]
fn ctrl_c_gives_the_status_that_a_shell_expects() {
    for_each_endless_run(|folder, run| {
        let mut command = folder.command(&format!("env --default-signal=INT {run}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        thread::spawn(move || while input.write_all(b"@screen\n").is_ok() {});
        output.read_exact(&mut [0]).unwrap();
        thread::spawn(move || io::copy(&mut output, &mut io::sink()));
        folder.shell(&format!("kill -INT {}", child.id())).succeeds();
        let ended = child.wait_with_output().unwrap();
        let in_a_shell = ended.status.code().or(ended.status.signal().map(|signal| 128 + signal));
        assert_eq!(in_a_shell, Some(130), "{run}: {}", String::from_utf8_lossy(&ended.stderr));
    });
}
