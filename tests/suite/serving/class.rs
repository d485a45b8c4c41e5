//! Many students in one process, over the WebSocket and the PLATO protocol.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::os::unix::process::CommandExt;

use super::classroom::{Server, connect};
use super::{CLASS, QUIZ, compiled, sign_on};

#[track_caller]
fn read_until(stream: &mut TcpStream, wanted: &[u8]) {
    let mut received = Vec::new();
    while !received.ends_with(wanted) {
        let mut byte = [0];
        assert!(stream.read_exact(&mut byte).is_ok(), "no {} in {}", wanted.escape_ascii(), received.escape_ascii());
        received.extend(byte);
    }
}

#[test]
fn a_loop_or_an_error_affects_nobody_else() {
    let folder = compiled(CLASS);
    let server = Server::start(&mut folder.command("./lesson"));
    let [mut spinner, mut failer, mut other] = [(); 3].map(|()| server.student());
    spinner.send("type l").sees("Spinning.");
    assert!(failer.send("type e").farewell().contains("fail"));
    other.send("type a").sees("mine 1, total 1");
    assert_eq!(spinner.send("key stop1").farewell(), "The lesson has ended.");
    other.send("type a").sees("mine 2, total 2, copy 2, left 1.");
}

#[test]
fn statements_on_a_common_are_never_interrupted() {
    let folder = compiled(CLASS);
    let server = Server::start(&mut folder.command("./lesson"));
    let mut students = [(); 4].map(|()| server.student());
    students.iter_mut().for_each(|student| _ = student.send("type c"));
    students.iter_mut().for_each(|student| _ = student.sees("Counted."));
    server.student().sees("total 12000000,");
}

#[test]
fn a_reservation_lasts_until_it_is_released_or_its_holder_leaves() {
    let folder = compiled(CLASS);
    let server = Server::start(&mut folder.command("./lesson"));
    let [mut ada, mut bob] = [(); 2].map(|()| server.student());
    ada.send("type r").sees("Reserved.").answer("");
    bob.send("type r").sees("Taken.").answer("");
    ada.send("type u").send("type a").sees("mine 1");
    bob.send("type r").sees("Reserved.").send("key stop1").farewell();
    ada.send("type r").sees("Reserved.");
}

#[test]
fn a_ticket_resumes_its_session_and_no_other() {
    let folder = compiled(QUIZ);
    let server = Server::start(&mut folder.command("./lesson"));
    let ticket = server.student().send("type s").send("type i").sees("> si").welcome[..32].to_owned();
    let mut returned = server.resume(&ticket);
    assert_eq!(returned.sees("hexagon").answer("x").sees("six ok").welcome, format!("{ticket} 2"));
    assert!(!server.resume(&"0".repeat(32)).sees("hexagon").screen().contains("six"));
    server.resume(&ticket).sees("six ok");
    assert_eq!(returned.farewell(), "The lesson has moved to another window.");
}

#[test]
fn limits_and_origins_are_enforced() {
    let folder = compiled(QUIZ);
    let server = Server::start(&mut folder.command("./lesson --max-sessions 2 --origin https://school.example"));
    let [mut ada, mut bob] = [(); 2].map(|()| server.student());
    assert!(server.student().farewell().starts_with("The class is full."));
    assert!(ada.send(&"type a".repeat(50)).farewell().contains("too long"));
    bob.send("key stop1").farewell();
    server.student().sees("hexagon");

    let own = format!("http://{}", server.browsers);
    for (origin, status) in [(&*own, "101"), ("https://school.example", "101"), ("https://other.example", "403")] {
        let mut stream = connect(server.browsers);
        let request = format!(
            "GET /socket HTTP/1.1\r\nHost: {}\r\nOrigin: {origin}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\
             Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
            server.browsers
        );
        stream.write_all(request.as_bytes()).unwrap();
        read_until(&mut stream, format!("HTTP/1.1 {status}").as_bytes());
    }
    folder.run(&format!("./lesson --serve {}", server.browsers)).exits(1).reports("cannot listen on");
}

#[test]
fn a_plato_terminal_takes_the_quiz() {
    let folder = compiled(QUIZ);
    let server = Server::start(&mut folder.command("./lesson"));
    let mut terminal = connect(server.terminals);
    let conversation: [(&[u8], &[u8]); 8] = [
        (b"", b"\x1b\x02\x1b\x0c"),
        (b"", b"How many sides has a hexagon?"),
        // XOFF, XON, and telnet's DO ECHO and window size.
        (b"f\x13i\x11v\xff\xfd\x01\xff\xfa\x1f\0\x50\0\x18\xff\xf0e\r", b"That is a pentagon."),
        (b"\x0b", b"Think of a honeycomb."),
        (b"\x026\r", b"Well counted."),
        (b"\r", b"\x1bQ\x60"),
        (b"\x1b\x66\x66", b"Column 10, row 6."),
        // Once the terminal agrees to flow control, this is STOP1.
        (b"\x1b\x53\x63\x05", b"The lesson has ended."),
    ];
    for (keys, wanted) in conversation {
        terminal.write_all(keys).unwrap();
        read_until(&mut terminal, wanted);
    }
}

#[test]
fn students_sign_on_and_guessing_is_slowed() {
    let folder = compiled(CLASS);
    let printed = folder.run("./lesson --records r.db --add-student Ada").succeeds().stdout;
    let password = printed.trim_end().strip_prefix("Ada\t").unwrap();
    folder.run("./lesson --records r.db --add-student ada").exits(1).reports("already a student");
    folder.feed("./lesson --records r.db --add-student bob --password-stdin", "bob's own\n").succeeds().prints("");
    assert!(!String::from_utf8_lossy(&folder.read("r.db")).contains(password));

    let server = Server::start(&mut folder.command("./lesson --records r.db"));
    let mut guessers = ["bob", "bob", "Bob", "bob", "bob", "nobody"].map(|name| sign_on(&server, name, password));
    guessers.iter_mut().for_each(|guesser| _ = guesser.sees("do not match"));
    let mut locked_out = sign_on(&server, "bob", "bob's own");

    let mut first = sign_on(&server, "ADA", password);
    first.sees("mine 0").send("type a").sees("mine 1");
    folder.feed("./lesson --records r.db --reset-password ada --password-stdin", "pässword\r\n").succeeds();
    let mut stale = sign_on(&server, "ada", password);
    sign_on(&server, "ada", "pässword").sees("mine 1");
    assert_eq!(first.farewell(), "You have signed on somewhere else.");
    locked_out.sees("Too many attempts.");
    stale.sees("do not match");
}

#[test]
fn a_server_that_is_stopped_or_killed_keeps_what_was_shown() {
    let folder = compiled(CLASS);
    folder.feed("./lesson --records r.db --add-student ada --password-stdin", "secret").succeeds();
    let mut server = Server::start(&mut folder.command("./lesson --records r.db"));
    let mut ada = sign_on(&server, "ada", "secret");
    ada.send("type a").send("type l").sees("Spinning.");
    server.process.signal(libc::SIGTERM);
    assert_eq!(ada.farewell(), "The server has been stopped.");
    assert!(server.process.status().success());

    let server = Server::start(&mut folder.command("./lesson --records r.db"));
    sign_on(&server, "ada", "secret").sees("mine 1, total 1, copy 1, left 1.").send("type a").sees("mine 2");
    drop(server);
    folder.run("./lesson --records r.db --student ada").succeeds().shows("mine 2, total 2, copy 2, left 1.");
}

#[test]
fn a_closed_window_stops_the_server_as_ctrl_c_does_but_not_under_nohup() {
    let folder = compiled(CLASS);
    let start = |on_hang_up: libc::sighandler_t| {
        let mut command = folder.command("./lesson");
        // SAFETY: between fork and exec this makes one system call, which installs no code.
        Server::start(unsafe {
            command.pre_exec(move || {
                libc::signal(libc::SIGHUP, on_hang_up);
                Ok(())
            })
        })
    };
    let immune = start(libc::SIG_IGN);
    immune.process.signal(libc::SIGHUP);
    immune.student().send("type a").sees("mine 1");

    let mut server = start(libc::SIG_DFL);
    let mut student = server.student();
    server.process.signal(libc::SIGHUP);
    assert_eq!(student.farewell(), "The server has been stopped.");
    assert!(server.process.status().success());
}
