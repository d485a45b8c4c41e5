//! The keys that each device makes of some bytes, with no lesson and no connection. `tests/fuzz` comes in here.

use std::io::{self, Cursor};
use std::rc::Rc;
use std::time::Duration;

use super::ascii::PlatoTerminal;
use super::browser::{Browser, Site};
use super::protocol::{Protocol, Request};
use super::script::Script;
use super::terminal::input::{Input, Keyboard};
use crate::key::Key;
use crate::screen::panel::Panel;

/// `size` is that of the pieces in which the bytes arrive.
#[doc(hidden)]
impl Key {
    /// Every other wait has a time limit. A faulty line is passed over.
    pub fn all_in_script(bytes: &[u8]) -> Vec<Key> {
        let mut script = Script::new("script", tercet_text::Reader::new(Cursor::new(bytes.to_vec())), io::sink());
        let (panel, mut keys) = (Panel::new(), Vec::new());
        for limit in [None, Some(Duration::from_secs(1))].into_iter().cycle().take(1000) {
            match script.wait(limit, &panel) {
                Ok(Ok(key)) => keys.extend(key),
                Ok(Err(_)) => break,
                Err(failure) => assert!(failure.message().is_some_and(|text| text.starts_with("script:"))),
            }
        }
        keys
    }

    /// The terminal falls silent after each burst.
    pub fn all_from_terminal(bursts: &[&[u8]], size: usize) -> Vec<Key> {
        let (mut keyboard, mut inputs) = (Keyboard::default(), Vec::new());
        for burst in bursts {
            burst.chunks(size).for_each(|piece| inputs.extend(keyboard.read(piece)));
            inputs.extend(keyboard.fall_silent());
        }
        inputs.into_iter().filter_map(|input| if let Input::Press(key) = input { Some(key) } else { None }).collect()
    }

    pub fn all_from_port(bytes: &[u8], size: usize) -> Vec<Key> {
        converse(PlatoTerminal::default(), bytes, size)
    }

    pub fn all_from_browser(bytes: &[u8], size: usize) -> Vec<Key> {
        converse(Browser::new(Rc::new(Site::new("lesson", &[], [127, 0, 0, 1].into()))), bytes, size)
    }
}

/// Feeds a protocol as the server does, and holds it to the order of its requests.
fn converse(mut protocol: impl Protocol, bytes: &[u8], size: usize) -> Vec<Key> {
    let (mut requests, mut outbox, mut keys) = (Vec::new(), Vec::new(), Vec::new());
    for piece in [&[][..]].into_iter().chain(bytes.chunks(size)) {
        if requests.last() != Some(&Request::Close) {
            requests.extend(protocol.receive(piece, &mut outbox));
        }
    }
    for (index, request) in requests.iter().enumerate() {
        match request {
            Request::Session(_) => assert_eq!(index, 0),
            Request::Press(key) => keys.push(*key),
            Request::Close => assert_eq!(index + 1, requests.len()),
        }
    }
    keys
}
