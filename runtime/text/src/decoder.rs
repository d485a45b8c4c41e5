//! The incremental decoder. It holds back only bytes whose meaning depends on the next ones, and never a line end.

use std::{mem, ops::Range};

/// What Windows-1252 has at 0x80 to 0x9F. Everywhere else it agrees with Unicode.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];
const HIGH_SURROGATES: Range<u16> = 0xD800..0xDC00;
const CTRL_Z: char = '\x1A';

#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    /// UTF-8, with every stray byte taken as Windows-1252.
    Bytes,
    Utf16 {
        unit: fn([u8; 2]) -> u16,
    },
}

#[derive(Default)]
pub(crate) struct Decoder {
    pub encoding: Option<Encoding>,
    /// Whether there was a UTF-8 character of several bytes.
    pub saw_utf8: bool,
    /// The first byte that did not fit the encoding, and the length of the output before it.
    pub first_stray: Option<(usize, u8)>,
    held: Vec<u8>,
    held_ctrl_z: usize,
    started: bool,
    after_cr: bool,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8], out: &mut String) {
        let mut held = mem::take(&mut self.held);
        let bytes = if held.is_empty() {
            bytes
        } else {
            held.extend_from_slice(bytes);
            &held
        };
        self.encoding = self.encoding.or_else(|| sniff(bytes));
        let rest = match self.encoding {
            None => bytes,
            Some(Encoding::Bytes) => self.feed_bytes(bytes, out),
            Some(Encoding::Utf16 { unit }) => self.feed_utf16(bytes, unit, out),
        };
        self.held = rest.to_vec();
    }

    pub fn finish(&mut self, out: &mut String) {
        for byte in mem::take(&mut self.held) {
            self.stray(byte, out);
        }
    }

    /// Gives back an unfinished last character.
    fn feed_bytes<'a>(&mut self, bytes: &'a [u8], out: &mut String) -> &'a [u8] {
        // This check is several times as fast as the search for stray bytes.
        if let Ok(text) = str::from_utf8(bytes) {
            self.push_all(text, out);
            return &[];
        }
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.push_all(chunk.valid(), out);
            let unfinished = str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none());
            if unfinished && chunks.peek().is_none() {
                return chunk.invalid();
            }
            chunk.invalid().iter().for_each(|&byte| self.stray(byte, out));
        }
        &[]
    }

    /// Gives back an unfinished last character.
    fn feed_utf16<'a>(&mut self, bytes: &'a [u8], unit: fn([u8; 2]) -> u16, out: &mut String) -> &'a [u8] {
        let mut pairs = bytes.as_chunks::<2>().0;
        if let [before @ .., last] = pairs
            && HIGH_SURROGATES.contains(&unit(*last))
        {
            pairs = before;
        }
        for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
            if decoded.is_err() {
                self.first_stray.get_or_insert((out.len(), 0));
            }
            self.push(decoded.unwrap_or(char::REPLACEMENT_CHARACTER), out);
        }
        &bytes[pairs.len() * 2..]
    }

    fn stray(&mut self, byte: u8, out: &mut String) {
        if char::from(byte) != CTRL_Z {
            self.first_stray.get_or_insert((out.len(), byte));
        }
        self.push(windows_1252(byte), out);
    }

    /// Only the first character of a text or of a line, and Ctrl-Z, can need a change. The rest is copied whole.
    fn push_all(&mut self, text: &str, out: &mut String) {
        self.saw_utf8 |= !text.is_ascii();
        if text.contains(CTRL_Z) {
            return text.chars().for_each(|c| self.push(c, out));
        }
        for run in text.split_inclusive('\r') {
            let mut characters = run.chars();
            characters.next().into_iter().for_each(|first| self.push(first, out));
            match characters.as_str().strip_suffix('\r') {
                Some(line) => {
                    out.push_str(line);
                    self.push('\r', out);
                }
                None => out.push_str(characters.as_str()),
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, c: char, out: &mut String) {
        let first = !mem::replace(&mut self.started, true);
        let after_cr = mem::replace(&mut self.after_cr, c == '\r');
        match c {
            '\u{FEFF}' if first => {}
            '\n' if after_cr => {}
            CTRL_Z => self.held_ctrl_z += 1,
            _ => {
                while self.held_ctrl_z > 0 {
                    self.held_ctrl_z -= 1;
                    out.push(CTRL_Z);
                }
                out.push(if c == '\r' { '\n' } else { c });
            }
        }
    }
}

/// Tells the encoding from the first bytes, or asks for more.
fn sniff(start: &[u8]) -> Option<Encoding> {
    match start {
        [] | [0xFF | 0xFE] => None,
        _ => Some(match utf16_order(start) {
            Some(ByteOrder::Little) => Encoding::Utf16 { unit: u16::from_le_bytes },
            Some(ByteOrder::Big) => Encoding::Utf16 { unit: u16::from_be_bytes },
            None => Encoding::Bytes,
        }),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

/// The order of bytes, if a text that starts with these is UTF-16.
pub fn utf16_order(start: &[u8]) -> Option<ByteOrder> {
    match start {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, 1..=0xFF, 0, ..] => Some(ByteOrder::Little),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, 0, 1..=0xFF, ..] => Some(ByteOrder::Big),
        _ => None,
    }
}

/// What a byte that is no part of a UTF-8 character is taken for.
pub fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.get(usize::from(index)).copied());
    special.unwrap_or(byte.into())
}
