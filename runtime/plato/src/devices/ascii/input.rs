//! From a PLATO terminal's bytes to keys. Flow control is never turned on, so the keys keep their usual bytes.

use crate::key::Key;
use crate::screen::Point;

const ESC: u8 = 0x1b;

/// After ESC, begins the exact position of a touch.
const EXACT: u8 = 0x1f;

/// The ASCII characters that have no key: a terminal sends ACCESS and the first for the second.
const ACCESSED: [(char, char); 6] = [('$', '#'), ('+', '&'), ('5', '@'), ('[', '{'), (']', '}'), ('/', '\\')];

#[derive(Default)]
pub(super) struct Keyset {
    /// An unfinished sequence, from its ESC.
    sequence: Vec<u8>,
    /// Sent just before the square that was touched.
    exact_touch: Option<Point>,
    after_access: bool,
    /// How many echo requests have been answered.
    pub echoes: u32,
}

impl Keyset {
    pub fn keys(&mut self, bytes: &[u8]) -> Vec<Key> {
        let mut keys = Vec::new();
        for byte in bytes {
            // The top bit is parity.
            let Some(key) = self.take(byte & 0x7f) else { continue };
            let after_access = std::mem::replace(&mut self.after_access, key == Key::Access);
            match ACCESSED.iter().find(|pair| key == Key::Char(pair.0)) {
                Some(pair) if after_access => keys.push(Key::Char(pair.1)),
                _ if key == Key::Access => {}
                _ => keys.extend(after_access.then_some(Key::Access).into_iter().chain([key])),
            }
        }
        keys
    }

    fn take(&mut self, byte: u8) -> Option<Key> {
        if byte == ESC {
            self.sequence.clear();
        } else if self.sequence.is_empty() {
            return key(byte);
        }
        self.sequence.push(byte);
        let number = |low: u8, high: u8, bits: i32| i32::from(low) & ((1 << bits) - 1) | i32::from(high & 15) << bits;
        let touch = match self.sequence[1..] {
            [EXACT, x_low, x_high, y_low, y_high] => {
                self.exact_touch = Some(Point::new(number(x_low, x_high, 5), number(y_low, y_high, 5)));
                None
            }
            [] | [EXACT, ..] | [0x40..=0x7f] => return None,
            [_, 0x62 | 0x63] => {
                self.echoes += 1;
                None
            }
            // Other values are external input.
            [low, high] => Some(number(low, high, 6)).filter(|value| value >> 8 == 1).map(|square| {
                let centre = Point::new(32 * (square >> 4 & 15) + 16, 32 * (square & 15) + 16);
                Key::Touch(self.exact_touch.take().unwrap_or(centre))
            }),
            _ => None,
        };
        self.sequence.clear();
        touch
    }
}

#[rustfmt::skip]
const KEYS: [(u8, Key); 40] = [
    (0x0d, Key::Next),      (0x1e, Key::Next1),     (0x02, Key::Back),      (0x0e, Key::Back1),
    (0x0b, Key::Help),      (0x09, Key::Help1),     (0x0c, Key::Lab),       (0x0f, Key::Lab1),
    (0x12, Key::Data),      (0x1d, Key::Data1),     (0x01, Key::Stop),      (0x11, Key::Stop1),
    (0x08, Key::Erase),     (0x19, Key::Erase1),    (0x1a, Key::Edit),      (0x18, Key::Edit1),
    (0x03, Key::Copy),      (0x16, Key::Copy1),     (0x07, Key::Ans),       (0x14, Key::Term),
    (0x7b, Key::Micro),     (0x7f, Key::Font),      (0x13, Key::Super),     (0x17, Key::Super1),
    (0x04, Key::Sub),       (0x05, Key::Sub1),      (0x7d, Key::Square),    (0x00, Key::Access),
    (0x0a, Key::Tab),       (0x1c, Key::Return),    (0x1f, Key::Backspace), (0x7c, Key::Char('\'')),
    (0x5e, Key::Char('⇐')), (0x5c, Key::Char('⇐')), (0x26, Key::Char('×')), (0x40, Key::Char('∪')),
    (0x60, Key::Char('÷')), (0x27, Key::Char('∩')), (0x23, Key::Char('Σ')), (0x7e, Key::Char('Δ')),
];

fn key(byte: u8) -> Option<Key> {
    KEYS.iter().find(|entry| entry.0 == byte).map(|entry| entry.1).or_else(|| Key::typing(byte.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_become_keys_however_they_are_cut() {
        let cases: [(&[u8], &[Key]); 6] = [
            (
                b"a\xc2\r\x0b|&",
                &[Key::Char('a'), Key::Char('B'), Key::Next, Key::Help, Key::Char('\''), Key::Char('×')],
            ),
            (b"\0$\0p", &[Key::Char('#'), Key::Access, Key::Char('p')]),
            // What Pterm sends for a click at 195,341, with and without the exact position.
            (b"\x1b\x1f\x43\x46\x55\x4a\x1b\x6a\x65", &[Key::Touch(Point::new(195, 341))]),
            (b"\x1b\x6a\x65", &[Key::Touch(Point::new(208, 336))]),
            // An echo reply, and a sequence that is cut short.
            (b"\x1b\x69\x63x", &[Key::Char('x')]),
            (b"\x1b\x1f\x43\x1b\x40\x64", &[Key::Touch(Point::new(16, 16))]),
        ];
        for (bytes, expected) in cases {
            for size in 1..=bytes.len() {
                let mut keyset = Keyset::default();
                assert_eq!(bytes.chunks(size).flat_map(|piece| keyset.keys(piece)).collect::<Vec<_>>(), expected);
            }
        }
    }
}
