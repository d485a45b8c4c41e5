//! Random input for everything that reads from a device: nothing may panic, and only keys that exist may come out.
//!
//! Each test tries the same few thousand inputs. With `TERCET_FUZZ_SECONDS` set it goes on for that much CPU time.

use std::rc::Rc;
use std::time::Duration;

use fastrand::Rng;

use super::ascii::PlatoTerminal;
use super::browser::{Browser, Site};
use super::protocol::{Protocol, Request};
use super::script::Script;
use super::terminal::input::{Input, Keyboard};
use crate::key::Key;
use crate::screen::panel::Panel;
use crate::system;

/// Calls `check` with inputs made of `pieces` and stray bytes.
fn fuzz(pieces: &[&[u8]], mut check: impl FnMut(&[u8], &mut Rng)) {
    let seconds = std::env::var("TERCET_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let mut tried = 0;
    while tried < 2000 || system::thread_time() < Duration::from_secs(seconds) {
        let (mut random, mut input) = (Rng::with_seed(tried), Vec::new());
        for _ in 0..random.usize(..40) {
            match random.u8(..8) {
                0 => input.push(random.u8(..)),
                1 => input.extend(random.u64(..).unbounded_shr(random.u32(..64)).to_string().bytes()),
                2 if !input.is_empty() => _ = input.remove(random.usize(..input.len())),
                _ => input.extend(pieces[random.usize(..pieces.len())]),
            }
        }
        check(&input, &mut random);
        tried += 1;
    }
    println!("{tried} inputs");
}

fn assert_exists(key: Key) {
    match key {
        Key::Char(character) => assert!(!character.is_control(), "{key:?}"),
        Key::Touch(at) => assert!((0..512).contains(&at.x) && (0..512).contains(&at.y), "{key:?}"),
        _ => {}
    }
}

/// Feeds a protocol as the server does, in pieces of any size, and gives its requests.
fn converse(mut protocol: impl Protocol, input: &[u8], size: usize) -> Vec<Request> {
    let (mut requests, mut outbox) = (Vec::new(), Vec::new());
    for piece in [&[][..]].into_iter().chain(input.chunks(size)) {
        if requests.last() != Some(&Request::Close) {
            requests.extend(protocol.receive(piece, &mut outbox));
        }
    }
    for (index, request) in requests.iter().enumerate() {
        match request {
            Request::Session(_) => assert_eq!(index, 0),
            Request::Press(key) => assert_exists(*key),
            Request::Close => assert_eq!(index + 1, requests.len()),
        }
    }
    requests
}

#[test]
fn key_scripts() {
    let words = "@|@@|\n|\n@|\r|\n@type |\n@touch |\n@wait |\n@help|\n@stop1|\n@screen|,|.|e|-| |\t|é|e\u{301}|\u{feff}|nan|\x1a";
    let pieces: Vec<&[u8]> = words.split('|').map(str::as_bytes).chain([&b"\xff\xfe"[..], b"\0"]).collect();
    let panel = Panel::new();
    fuzz(&pieces, |input, random| {
        let text = tercet_text::Reader::new(std::io::Cursor::new(input.to_vec()));
        let mut script = Script::new("fuzz", text, std::io::sink());
        for _ in 0..1000 {
            match script.wait(random.bool().then(|| Duration::from_millis(random.u64(..5000))), &panel) {
                Ok(Ok(key)) => key.into_iter().for_each(assert_exists),
                Ok(Err(_)) => break,
                Err(failure) => assert!(failure.message().unwrap().starts_with("fuzz:"), "{failure:?}"),
            }
        }
    });
}

#[test]
fn terminal_input() {
    let words =
        "\x1b|\x1b[|\x1b[<|\x1b[<0;|\x1bO|\x1b[[|\x1b[M|\x1b]|\x1bP|;|:|~|M|P|u|1|0|\r|\n|\x7f|\x03|é|😀|\u{9b}";
    fuzz(&words.split('|').map(str::as_bytes).collect::<Vec<_>>(), |input, _| {
        let mut keyboard = Keyboard::default();
        for input in keyboard.read(input).into_iter().chain(keyboard.fall_silent()) {
            if let Input::Press(key) = input {
                assert_exists(key);
            }
        }
        assert_eq!(keyboard.read(b"a"), [Input::Press(Key::Char('a'))]);
    });
}

#[test]
fn plato_terminal_input() {
    fuzz(&[b"\x1b", b"\x1b\x1f", b"\x1b\x6a\x65", b"\x7f", b"\x43", b"\0", b"$", b"\xff"], |input, random| {
        let in_pieces = converse(PlatoTerminal::default(), input, random.usize(1..9));
        assert_eq!(in_pieces, converse(PlatoTerminal::default(), input, 4096));
    });
}

#[test]
fn browser_input() {
    const HANDSHAKE: &[u8] = b"GET /socket HTTP/1.1\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\
        Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n\x81\x88\0\0\0\0hello 1 ";
    let pieces: [&[u8]; 10] = [
        b"\x81\x86\0\0\0\0type a",
        b"\x81\x88\0\0\0\0key help",
        b"\x81\x8b\0\0\0\0touch 51,99",
        b"\x01\x85\0\0\0\0type \x80\x82\0\0\0\0\xc3\xa9",
        b"\x89\x80\0\0\0\0",
        b"\x88\x80\0\0\0\0",
        b"\x81\xff",
        b"GET / HTTP/1.1\r\n",
        b"Host: ",
        b"\r\n",
    ];
    let site = Rc::new(Site::new("fuzz", &[], [127, 0, 0, 1].into()));
    fuzz(&pieces, |input, random| {
        let length = if random.bool() { HANDSHAKE.len() } else { random.usize(..HANDSHAKE.len()) };
        let requests =
            converse(Browser::new(site.clone()), &[&HANDSHAKE[..length], input].concat(), random.usize(1..300));
        assert!(length < HANDSHAKE.len() || requests[0] == Request::Session(None));
    });
}
