//! Lessons that the system keeps short of memory or of open files.

use std::fs::File;
use std::io::Read;

use super::classroom::{Server, Student, connect};
use super::{TALLY, compiled, sign_on};
use crate::support::Folder;

/// Takes all the memory that a session may, and then, at a key, commons or records of a dataset until it is stopped.
const GREEDY: &str = include_str!("greedy.tutor");

/// A server under a limit, which writes its standard error to `log`.
fn limited(folder: &Folder, limit: &str, line: &str) -> Server {
    let mut command = folder.command("sh -c");
    command.arg(format!("ulimit {limit}; exec {line} \"$@\"")).arg("sh");
    Server::start(command.stderr(File::create(folder.path("log")).unwrap()))
}

/// Seats students until one is turned away, which the server must have foretold and then reported.
fn fill(folder: &Folder, server: &Server) -> Vec<Student> {
    let mut class = Vec::new();
    loop {
        let mut student = server.student();
        if student.welcome.is_empty() {
            assert!(student.farewell().starts_with("The class is full."));
            break;
        }
        class.push(student);
    }
    let log = String::from_utf8(folder.read("log")).unwrap();
    assert!(log.contains(&format!("leaves room for only {} sessions", class.len())), "{log}");
    assert!(log.contains("turned a student away"), "{log}");
    class
}

#[test]
fn two_gigabytes_serve_a_class_of_the_largest_lessons() {
    let folder = compiled(GREEDY);
    let server = limited(&folder, "-v 2000000", "./lesson");
    let mut class = fill(&folder, &server);
    assert!(class.len() >= 30, "{}", class.len());
    class.iter_mut().for_each(|student| _ = student.sees("Ready."));
    for (student, key) in class.iter_mut().zip(["type d", "type c"]) {
        assert!(student.send(key).farewell().contains("no more room for commons and datasets"));
    }
    class[2].send("type a").sees("Still here.");
}

#[test]
fn limits_too_low_for_anything_are_named() {
    let folder = compiled(TALLY);
    for line in ["./lesson", "./lesson --serve 0"] {
        folder.shell(&format!("ulimit -v 40000; {line}")).exits(1).reports("the limit on memory");
    }
    folder.shell("ulimit -n 20; ./lesson --serve 0").exits(1).reports("a limit of 20 open files");
}

#[test]
fn connections_never_take_the_files_that_a_save_needs() {
    let folder = compiled(TALLY);
    folder.feed("./lesson --records r.db --add-student ada --password-stdin", "secret").succeeds();
    let server = limited(&folder, "-n 48", "./lesson --records r.db");
    let mut ada = sign_on(&server, "ada", "secret");
    ada.sees("0 0");
    let mut idlers: Vec<_> = (0..60).map(|_| connect(server.browsers)).collect();
    assert_eq!(idlers[59].read(&mut [0]).unwrap(), 0, "one too many is closed");
    ada.answer("").sees("1 1");
}
