//! From a PLATO terminal's bytes to keys.
//!
//! XON and XOFF are never keys, since a serial line or a bridge may send them unasked; `pacing` does their work. They
//! are the usual bytes of STOP1 and SUPER, so the host turns on flow control, and once the terminal agrees nine keys
//! move.

use super::telnet::Telnet;
use crate::key::Key;
use crate::screen::Point;

const ESC: u8 = 0x1b;
const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

/// After ESC, begins the exact position of a touch.
const EXACT: u8 = 0x1f;

/// The ASCII characters that have no key: a terminal sends ACCESS and the first for the second.
const ACCESSED: [(char, char); 6] = [('$', '#'), ('+', '&'), ('5', '@'), ('[', '{'), (']', '}'), ('/', '\\')];

#[derive(Default)]
pub(super) struct Keyset {
    telnet: Telnet,
    has_flow_control: bool,
    /// Whether the terminal has been seen to set the top bit of a byte.
    has_parity: bool,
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
        for byte in self.telnet.data(bytes) {
            // The top bit is parity. With that FF is FONT; without, it is only telnet's escape.
            self.has_parity |= (0x80..0xff).contains(&byte);
            if matches!(byte & 0x7f, XON | XOFF) || byte == 0xff && !self.has_parity && self.sequence.is_empty() {
                continue;
            }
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
            return self.key(byte);
        }
        self.sequence.push(byte);
        let number = |low: u8, high: u8, bits: i32| i32::from(low) & ((1 << bits) - 1) | i32::from(high & 15) << bits;
        let key = match self.sequence[1..] {
            [EXACT, x_low, x_high, y_low, y_high] => {
                self.exact_touch = Some(Point::new(number(x_low, x_high, 5), number(y_low, y_high, 5)));
                None
            }
            [] | [EXACT, ..] | [0x40..=0x7f] => return None,
            [0x17] if self.has_flow_control => Some(Key::Super1),
            [0x04] if self.has_flow_control => Some(Key::Sub1),
            [0x1d] if self.has_flow_control => Some(Key::Access),
            // The reply 53 to the request for flow control.
            [0x53, 0x63] => {
                self.has_flow_control = true;
                None
            }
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
        key
    }

    fn key(&self, byte: u8) -> Option<Key> {
        let moved = if self.has_flow_control { &MOVED_KEYS[..] } else { &[] };
        moved
            .iter()
            .chain(&KEYS)
            .find(|entry| entry.0 == byte)
            .map(|entry| entry.1)
            .or_else(|| Key::typing(byte.into()))
    }
}

#[rustfmt::skip]
const KEYS: [(u8, Key); 38] = [
    (0x0d, Key::Next),      (0x1e, Key::Next1),     (0x02, Key::Back),      (0x0e, Key::Back1),
    (0x0b, Key::Help),      (0x09, Key::Help1),     (0x0c, Key::Lab),       (0x0f, Key::Lab1),
    (0x12, Key::Data),      (0x1d, Key::Data1),     (0x01, Key::Stop),      (0x08, Key::Erase),
    (0x19, Key::Erase1),    (0x1a, Key::Edit),      (0x18, Key::Edit1),     (0x03, Key::Copy),
    (0x16, Key::Copy1),     (0x07, Key::Ans),       (0x14, Key::Term),      (0x7b, Key::Micro),
    (0x7f, Key::Font),      (0x17, Key::Super1),    (0x04, Key::Sub),       (0x05, Key::Sub1),
    (0x7d, Key::Square),    (0x00, Key::Access),    (0x0a, Key::Tab),       (0x1c, Key::Return),
    (0x1f, Key::Backspace), (0x7c, Key::Char('\'')), (0x5e, Key::Char('⇐')), (0x5c, Key::Char('⇐')),
    (0x26, Key::Char('×')), (0x40, Key::Char('∪')), (0x60, Key::Char('÷')), (0x27, Key::Char('∩')),
    (0x23, Key::Char('Σ')), (0x7e, Key::Char('Δ')),
];

/// Under flow control. SUPER1, SUB1 and ACCESS then begin with ESC.
#[rustfmt::skip]
const MOVED_KEYS: [(u8, Key); 6] = [
    (0x09, Key::Tab),       (0x0a, Key::Help1),     (0x05, Key::Stop1),     (0x17, Key::Super),
    (0x27, Key::Char('\'')), (0x7c, Key::Char('∩')),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: &[u8], expected: &[Key]) {
        for size in 1..=bytes.len() {
            let mut keyset = Keyset::default();
            assert_eq!(bytes.chunks(size).flat_map(|piece| keyset.keys(piece)).collect::<Vec<_>>(), expected);
        }
    }

    const AB: &[Key] = &[Key::Char('a'), Key::Char('b')];

    #[test]
    fn bytes_become_keys_however_they_are_cut() {
        check(
            b"a\xc2\r\x0b|&",
            &[Key::Char('a'), Key::Char('B'), Key::Next, Key::Help, Key::Char('\''), Key::Char('×')],
        );
        check(b"\0$\0p", &[Key::Char('#'), Key::Access, Key::Char('p')]);
        // What Pterm sends for a click at 195,341, with and without the exact position.
        check(b"\x1b\x1f\x43\x46\x55\x4a\x1b\x6a\x65", &[Key::Touch(Point::new(195, 341))]);
        check(b"\x1b\x6a\x65", &[Key::Touch(Point::new(208, 336))]);
        // An echo reply, and a sequence that is cut short.
        check(b"\x1b\x69\x63x", &[Key::Char('x')]);
        check(b"\x1b\x1f\x43\x1b\x40\x64", &[Key::Touch(Point::new(16, 16))]);
    }

    #[test]
    fn flow_control_is_no_key_and_moves_some() {
        check(b"\x11a\x13\x91\x93b", AB);
        check(b"\x1b\x13\x6a\x11\x65\0\x11$", &[Key::Touch(Point::new(208, 336)), Key::Char('#')]);
        check(b"\x09\x0a\x05\x17'", &[Key::Help1, Key::Tab, Key::Sub1, Key::Super1, Key::Char('∩')]);
        let agreed = |bytes: &[u8]| [b"\x1b\x53\x63", bytes].concat();
        check(&agreed(b"\x09\x0a\x11\x05\x13\x17"), &[Key::Tab, Key::Help1, Key::Stop1, Key::Super]);
        check(&agreed(b"\x1b\x17\x1b\x04\x1b\x1d$"), &[Key::Super1, Key::Sub1, Key::Char('#')]);
        check(&agreed(b"'|\x04"), &[Key::Char('\''), Key::Char('∩'), Key::Sub]);
    }

    #[test]
    fn telnet_commands_are_no_keys() {
        check(b"a\xff\xf1\xff\xf6\xff\xef\xff\xffb", AB);
        // The options' numbers are those of STOP, COPY, STOP1, ESC and IAC.
        check(b"\xff\xfd\x01\xff\xfb\x03a\xff\xfc\x11\xff\xfe\x1b\xff\xfb\xffb", AB);
        // A window that is 255 by 240, and a subnegotiation that never ends.
        check(b"a\xff\xfa\x1f\0\xff\xff\0\xf0\xff\xf0b", AB);
        check(b"\xff\xfa\x18\0VT100\xff\xfb\x01ab", AB);
        check(b"\x1b\xff\xf1\x6a\xff\xfb\x18\x65", &[Key::Touch(Point::new(208, 336))]);
        check(b"\xff\xfd\x03\r\0\r\n\r\ra", &[Key::Next, Key::Next, Key::Next, Key::Next, Key::Char('a')]);
        check(b"\r\n", &[Key::Next, Key::Tab]);
    }

    #[test]
    fn seven_ones_with_parity_are_data_whether_doubled_or_not() {
        check(b"\xe1\xff\xff\xe2", &[Key::Char('a'), Key::Font, Key::Char('b')]);
        check(b"\xe1\xff\xe2", &[Key::Char('a'), Key::Font, Key::Char('b')]);
        check(b"\x1b\xff\xff\x65\x1b\xff\x65", &[Key::Touch(Point::new(240, 496)); 2]);
    }
}
