//! From a terminal's bytes to keys. The `vte` crate finds the escape sequences, and this gives them their meanings.

use vte::{Params, Parser, Perform};

use crate::key::Key;
use crate::screen::Point;
use crate::screen::panel::{COLUMNS, LINES, Place};

/// F1 to F12, plain and shifted.
const FUNCTION_KEYS: [(Key, Key); 12] = [
    (Key::Help, Key::Help1),
    (Key::Data, Key::Data1),
    (Key::Lab, Key::Lab1),
    (Key::Term, Key::Term),
    (Key::Edit, Key::Edit1),
    (Key::Micro, Key::Font),
    (Key::Copy, Key::Copy1),
    (Key::Ans, Key::Term),
    (Key::Back, Key::Back1),
    (Key::Stop, Key::Stop1),
    (Key::Square, Key::Access),
    (Key::Next1, Key::Next1),
];

/// The numbers in `CSI n ~` for F1 to F12.
const FUNCTION_NUMBERS: [u16; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];

/// Ctrl and a letter, as in Pterm where a terminal allows it.
#[rustfmt::skip]
const CONTROL_KEYS: [(u8, Key); 19] = [
    (b'A', Key::Ans),   (b'B', Key::Back),      (b'D', Key::Data),   (b'E', Key::Edit),      (b'F', Key::Font),
    (b'H', Key::Erase), (b'G', Key::Char('÷')), (b'I', Key::Tab),    (b'J', Key::Next),      (b'L', Key::Lab),
    (b'M', Key::Next),  (b'P', Key::Super),     (b'Q', Key::Square), (b'R', Key::Erase),     (b'S', Key::Stop),
    (b'T', Key::Term),  (b'W', Key::Erase1),    (b'Y', Key::Sub),    (b'X', Key::Char('×')),
];

const ESC: u8 = 0x1b;
const DELETE: u8 = 0x7f;
const CTRL_C: u8 = 0x03;

#[derive(Debug, PartialEq)]
pub(crate) enum Input {
    Press(Key),
    Interrupt,
}

#[derive(Default)]
pub(crate) struct Keyboard {
    parser: Parser,
    meanings: Meanings,
    previous: u8,
}

#[derive(Default)]
struct Meanings {
    inputs: Vec<Input>,
    /// The next character names one of the first function keys, counting from this one.
    first_function_key: Option<char>,
    /// The bytes so far of a mouse report in the oldest form, which are not part of its escape sequence.
    old_mouse: Option<Vec<u16>>,
}

impl Keyboard {
    pub fn read(&mut self, bytes: &[u8]) -> Vec<Input> {
        for &byte in bytes {
            match (std::mem::replace(&mut self.previous, byte), byte) {
                (_, CTRL_C) => self.abandon_sequence(Some(Input::Interrupt)),
                (ESC, b'\r') => self.abandon_sequence(Some(Input::Press(Key::Next1))),
                (ESC, DELETE) => self.abandon_sequence(Some(Input::Press(Key::Erase1))),
                (b'\r', b'\n') => {}
                _ if self.meanings.old_mouse.is_some() => self.meanings.take_mouse_byte(byte),
                (_, DELETE) => self.meanings.press(Some(Key::Erase)),
                _ => self.parser.advance(&mut self.meanings, &[byte]),
            }
        }
        std::mem::take(&mut self.meanings.inputs)
    }

    /// No more bytes have come for a while, so a last ESC was the Esc key, and any other sequence will never end.
    pub fn fall_silent(&mut self) -> Vec<Input> {
        let escape = std::mem::take(&mut self.previous) == ESC;
        self.abandon_sequence(escape.then_some(Input::Press(Key::Char('⇐'))));
        std::mem::take(&mut self.meanings.inputs)
    }

    fn abandon_sequence(&mut self, input: Option<Input>) {
        (self.parser, self.meanings.first_function_key, self.meanings.old_mouse) = (Parser::new(), None, None);
        self.meanings.inputs.extend(input);
    }
}

impl Meanings {
    fn press(&mut self, key: Option<Key>) {
        self.inputs.extend(key.map(Input::Press));
    }

    fn take_mouse_byte(&mut self, byte: u8) {
        self.old_mouse.get_or_insert_default().push(u16::from(byte).saturating_sub(32));
        if let Some(&[button, column, line]) = self.old_mouse.as_deref() {
            self.old_mouse = None;
            self.press(click(button, column, line));
        }
    }
}

impl Perform for Meanings {
    fn print(&mut self, character: char) {
        let key = match self.first_function_key.take() {
            Some(_) if character == 'M' => Some(Key::Next),
            Some(first) => (first..).take(5).zip(FUNCTION_KEYS).find(|pair| pair.0 == character).map(|pair| pair.1.0),
            None => Key::typing(character).filter(|_| character != char::REPLACEMENT_CHARACTER),
        };
        self.press(key);
    }

    fn execute(&mut self, byte: u8) {
        self.press(CONTROL_KEYS.iter().find(|entry| entry.0 - b'@' == byte).map(|entry| entry.1));
    }

    fn esc_dispatch(&mut self, _intermediates: &[u8], _ignore: bool, byte: u8) {
        self.first_function_key = (byte == b'O').then_some('P');
    }

    fn csi_dispatch(&mut self, params: &Params, intermediates: &[u8], _ignore: bool, action: char) {
        let numbers: Vec<u16> = params.iter().filter_map(|param| param.first().copied()).collect();
        let pair = match (intermediates, &numbers[..], action) {
            (b"<", &[button, column, line], 'M') => return self.press(click(button, column, line)),
            ([], [0], 'M') => return self.old_mouse = Some(Vec::new()),
            // The Linux console's F1 to F5.
            ([], _, '[') => return self.first_function_key = Some('A'),
            ([], _, 'P'..='S') => Some(FUNCTION_KEYS[action as usize - 'P' as usize]),
            ([], [13, ..], 'u') | ([], [27, _, 13], '~') => Some((Key::Next, Key::Next1)),
            ([], [5, ..], '~') => Some((Key::Super, Key::Super1)),
            ([], [6, ..], '~') => Some((Key::Sub, Key::Sub1)),
            ([], [number, ..], '~') => FUNCTION_NUMBERS.iter().position(|n| n == number).map(|key| FUNCTION_KEYS[key]),
            _ => None,
        };
        // Any modifier shifts, since terminals and desktops each keep some combinations for themselves.
        let is_shifted = numbers.get(1).is_some_and(|&modifiers| modifiers > 1);
        self.press(pair.map(|(plain, shifted)| if is_shifted { shifted } else { plain }));
    }
}

/// A press of the left button touches the middle of its cell. Columns and lines count from 1.
fn click(button: u16, column: u16, line: u16) -> Option<Key> {
    let place = Place { line: usize::from(line).checked_sub(1)?, column: usize::from(column).checked_sub(1)? };
    (button == 0 && place.line < LINES && place.column < COLUMNS).then(|| {
        let Point { x, y } = place.corner();
        Key::Touch(Point::new(x + 4, y + 8))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequences_of_common_terminals_become_keys_however_they_are_cut() {
        let cases: [(&str, &[Key]); 9] = [
            ("é\r\n\x7f\x17", &[Key::Char('é'), Key::Next, Key::Erase, Key::Erase1]),
            ("\x1bOP\x1b[11~\x1b[[A\x1b[P", &[Key::Help; 4]),
            ("\x1b[1;2R\x1b[20;2~\x1b[21;5~", &[Key::Lab1, Key::Back1, Key::Stop1]),
            ("\x1b\r\x1b[13;2u\x1b[27;2;13~\x1b[24~", &[Key::Next1; 4]),
            ("\x1b[<0;1;32M\x1b[<0;1;32m\x1b[M !@", &[Key::Touch(Point::new(4, 8)); 2]),
            ("\x1b[<0;0;0M\x1b[<0;65;1M\x1b[<0;1;33M\x1b[<64;1;1M", &[]),
            ("\x1b[A\x1bOB\x1b[99~x", &[Key::Char('x')]),
            ("\x1b", &[Key::Char('⇐')]),
            ("\x1b]never ends", &[]),
        ];
        for (text, expected) in cases {
            for size in 1..=text.len() {
                let mut keyboard = Keyboard::default();
                let mut inputs: Vec<_> = text.as_bytes().chunks(size).flat_map(|piece| keyboard.read(piece)).collect();
                inputs.extend(keyboard.fall_silent());
                assert_eq!(inputs, expected.iter().copied().map(Input::Press).collect::<Vec<_>>(), "{text:?}");
                assert_eq!(keyboard.read(b"z"), [Input::Press(Key::Char('z'))]);
            }
        }
    }
}
