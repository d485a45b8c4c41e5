//! The ways in which characters are stored as bytes.

use std::collections::TryReserveError;
use tercet_text::windows_1252;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Octet,
    Latin1,
    Ascii,
    Utf16Be,
    Utf16Le,
}

impl Encoding {
    /// The first name of each is the one that `stream_property/2` gives.
    pub const NAMED: [(&str, Encoding); 11] = [
        ("utf8", Encoding::Utf8),
        ("octet", Encoding::Octet),
        ("iso_latin_1", Encoding::Latin1),
        ("ascii", Encoding::Ascii),
        ("utf16be", Encoding::Utf16Be),
        ("utf16le", Encoding::Utf16Le),
        ("text", Encoding::Utf8),
        ("UTF-8", Encoding::Utf8),
        ("ISO-8859-1", Encoding::Latin1),
        ("unicode_be", Encoding::Utf16Be),
        ("unicode_le", Encoding::Utf16Le),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    pub fn is_wide(self) -> bool {
        matches!(self, Encoding::Utf16Be | Encoding::Utf16Le)
    }

    /// The last character that can be written.
    pub fn last_character(self) -> char {
        match self {
            Encoding::Ascii => '\x7F',
            Encoding::Octet | Encoding::Latin1 => '\u{FF}',
            _ => char::MAX,
        }
    }

    /// The byte-order mark, which is empty if there can be none.
    pub fn mark(self) -> &'static [u8] {
        match self {
            Encoding::Utf8 => b"\xEF\xBB\xBF",
            Encoding::Utf16Be => b"\xFE\xFF",
            Encoding::Utf16Le => b"\xFF\xFE",
            _ => b"",
        }
    }

    /// The bytes of a character, which is not past the last.
    pub fn encode(self, character: char, buffer: &mut [u8; 4]) -> &[u8] {
        if self == Encoding::Utf8 {
            return character.encode_utf8(buffer).as_bytes();
        } else if !self.is_wide() {
            buffer[0] = character as u8;
            return &buffer[..1];
        }
        let bytes = if self == Encoding::Utf16Be { u16::to_be_bytes } else { u16::to_le_bytes };
        for (place, &mut unit) in buffer.chunks_mut(2).zip(character.encode_utf16(&mut [0; 2])) {
            place.copy_from_slice(&bytes(unit));
        }
        &buffer[..2 * character.len_utf16()]
    }

    /// The first character of some bytes, with its length, or `None` if it has not all come. Once they are all there
    /// is, `None` is only for no bytes. A byte that is not UTF-8 is taken as Windows-1252.
    pub fn decode(self, bytes: &[u8], is_all: bool) -> Option<(char, usize)> {
        let (&first, bytes) = (bytes.first()?, &bytes[..bytes.len().min(4)]);
        if self.is_wide() {
            let unit = if self == Encoding::Utf16Be { u16::from_be_bytes } else { u16::from_le_bytes };
            return match char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)).next() {
                Some(Ok(character)) => Some((character, 2 * character.len_utf16())),
                _ => (is_all || bytes.len() == 4).then_some((char::REPLACEMENT_CHARACTER, bytes.len().min(2))),
            };
        } else if self != Encoding::Utf8 || first.is_ascii() {
            return Some((first.into(), 1));
        }
        match str::from_utf8(&bytes[..bytes.len().min(first.leading_ones() as usize)]) {
            Ok(text) => text.chars().next().map(|character| (character, text.len())),
            Err(error) => (is_all || error.error_len().is_some()).then(|| (windows_1252(first), 1)),
        }
    }

    /// A short way to what [`Encoding::decode`] gives, for most characters past ASCII and below U+10000.
    #[inline(always)]
    pub fn decode_common(self, bytes: &[u8]) -> Option<(char, usize)> {
        let bits = |byte: u8, count: u32| u32::from(byte) & ((1 << count) - 1);
        let (code, length) = match (self, bytes) {
            (Encoding::Utf8, &[a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..]) => (bits(a, 5) << 6 | bits(b, 6), 2),
            (Encoding::Utf8, &[a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..]) if a > 0xE0 || b >= 0xA0 => {
                (bits(a, 4) << 12 | bits(b, 6) << 6 | bits(c, 6), 3)
            }
            (Encoding::Utf16Be, &[high, low, ..]) | (Encoding::Utf16Le, &[low, high, ..]) => {
                (u16::from_be_bytes([high, low]).into(), 2)
            }
            (Encoding::Octet | Encoding::Latin1, &[byte, ..]) => (byte.into(), 1),
            _ => return None,
        };
        Some((char::from_u32(code)?, length))
    }

    /// Adds to `text` a run of whole characters from the start of `bytes`, and gives its length there. It has no
    /// character below the space, nor `last`, which is ASCII.
    pub fn decode_run(self, bytes: &[u8], last: u8, text: &mut String) -> Result<usize, TryReserveError> {
        if self.is_wide() {
            let mut length = 0;
            while let Some((character @ ' '.., 2)) = self.decode_common(&bytes[length..])
                && character != char::from(last)
            {
                text.try_reserve(character.len_utf8())?;
                text.push(character);
                length += 2;
            }
            return Ok(length);
        }
        let run = &bytes[..printable_before(bytes, last)];
        if (self == Encoding::Utf8 || run.is_ascii())
            && let Ok(whole) = str::from_utf8(run)
        {
            text.try_reserve(run.len() + 8)?;
            text.push_str(whole);
            return Ok(run.len());
        }
        // No byte stands for a character that takes more than three.
        text.try_reserve(3 * run.len())?;
        if self != Encoding::Utf8 {
            text.extend(run.iter().copied().map(char::from));
            return Ok(run.len());
        }
        // Bytes that do not fit are stray only if more follow. At the end they may be the start of a character.
        let mut unfit: &[u8] = &[];
        for chunk in run.utf8_chunks() {
            text.extend(unfit.iter().copied().map(windows_1252));
            text.push_str(chunk.valid());
            unfit = chunk.invalid();
        }
        Ok(run.len() - unfit.len())
    }
}

/// How many bytes come before the first that is below the space, or is `last`.
#[inline]
fn printable_before(bytes: &[u8], last: u8) -> usize {
    let ends = |&byte: &u8| byte < b' ' || byte == last;
    // With no early exit, each block is tested by a few vector instructions.
    let blocks =
        bytes.as_chunks::<16>().0.iter().take_while(|block| !block.iter().fold(false, |any, it| any | ends(it)));
    let known = 16 * blocks.count();
    bytes[known..].iter().position(ends).map_or(bytes.len(), |length| known + length)
}
