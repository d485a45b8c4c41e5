//! What a lesson reads from a key script, a terminal, the PLATO port or a browser: only keys that exist come out. The
//! first byte chooses the device, and the size of the pieces in which the rest arrives.

#![cfg_attr(fuzzing, no_main)]

mod entry;

#[cfg(not(fuzzing))]
use entry::main;
use tercet_plato::Key;

/// A fuzzer would not find its way to an open WebSocket.
const HANDSHAKE: &[u8] = b"GET /socket HTTP/1.1\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\
    Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n\x81\x88\0\0\0\0hello 1 ";

fn check(input: &[u8]) {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let size = usize::from(choice / 5) + 1;
    let keys = match choice % 5 {
        0 => Key::all_in_script(bytes),
        1 => {
            let keys = Key::all_from_terminal(&[bytes, b"a"], size);
            assert_eq!(keys.last(), Some(&Key::Char('a')), "a silence ends any sequence");
            keys
        }
        2 => {
            // Not so if a piece begins as an HTTP request does, which closes the port.
            let keys = Key::all_from_port(bytes, size);
            assert!(bytes.windows(2).any(|pair| pair == b" /") || keys == Key::all_from_port(bytes, usize::MAX));
            keys
        }
        3 => Key::all_from_browser(bytes, size),
        _ => Key::all_from_browser(&[HANDSHAKE, bytes].concat(), size),
    };
    for key in keys {
        match key {
            Key::Char(character) => assert!(!character.is_control(), "{key:?}"),
            Key::Touch(at) => assert!((0..512).contains(&at.x) && (0..512).contains(&at.y), "{key:?}"),
            _ => {}
        }
    }
}
