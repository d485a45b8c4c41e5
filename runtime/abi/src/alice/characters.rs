//! The 6-bit character code.

/// The bits of one character.
pub const BITS: u32 = 6;
/// Ends a text; what follows in the same word is not printed.
pub const END_OF_TEXT: u8 = 62;
pub const NEW_LINE: u8 = 63;
pub const BLANK: u8 = 39;
pub const LETTER_A: u8 = 10;

/// The characters with codes 0 to 61. The report fixes the digits and A to Z.
const TABLE: [char; 62] = [
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M',
    'N', 'O', 'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', 'Æ', 'Ø', 'Å', ' ', '.', ',', ':', ';', '!', '?',
    '(', ')', '+', '-', '*', '/', '=', '\'', '"', '<', '>', '[', ']', '_', '#', '%',
];

/// The code of a character. Lower case is read as upper case.
#[inline]
pub fn code(character: char) -> Option<u8> {
    if let Some(digit) = character.to_digit(36) {
        return Some(digit as u8);
    }
    let upper = match character {
        'æ' => 'Æ',
        'ø' => 'Ø',
        'å' => 'Å',
        other if is_blank(other) => ' ',
        other => other,
    };
    TABLE[36..].iter().position(|&known| known == upper).map(|place| 36 + place as u8)
}

/// The code of a letter or a digit: what names and keywords are made of.
pub fn name_code(character: char) -> Option<u8> {
    code(character).filter(|&code| code < BLANK)
}

/// The character of a code. [`END_OF_TEXT`] has none.
#[inline]
pub fn character(code: u8) -> Option<char> {
    if code == NEW_LINE { Some('\n') } else { TABLE.get(usize::from(code)).copied() }
}

/// Whether a character is one of the blanks that mean nothing in a program.
#[inline]
pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t') || !character.is_ascii() && matches!(character, '\u{a0}' | '\u{2007}' | '\u{202f}')
}

/// How many characters a word of `word_length` bits is printed as.
pub fn in_word(word_length: u32) -> u32 {
    word_length.div_ceil(BITS)
}

/// The lowest `count` codes of a word, highest first.
pub fn codes(word: u64, count: u32) -> impl Iterator<Item = u8> {
    (0..count).rev().map(move |place| (word >> (place * BITS)) as u8 % (1 << BITS))
}

/// The text in the lowest `count` characters of a word, highest first, up to an [`END_OF_TEXT`].
pub fn unpack(word: u64, count: u32) -> impl Iterator<Item = char> {
    codes(word, count).map_while(character)
}

/// A character as a message names it, so that an invisible one can be found too.
pub fn describe(character: char) -> String {
    match character {
        _ if character.is_ascii_graphic() => format!("`{character}`"),
        _ if character.is_alphanumeric() => format!("`{character}` (U+{:04X})", character as u32),
        _ => format!("U+{:04X}", character as u32),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_has_its_own_code() {
        for expected in 0..END_OF_TEXT {
            assert_eq!(code(character(expected).unwrap()), Some(expected));
        }
        assert_eq!([code('w'), code('å'), code('\t'), code('é')], [Some(32), Some(38), Some(BLANK), None]);
    }

    #[test]
    fn the_reports_text_words_unpack() {
        assert_eq!(unpack(0b001111_001011_000110_001110_000011, 5).collect::<String>(), "FB6E3");
        assert_eq!(unpack(8188 << 17, 5).collect::<String>(), "\n");
    }
}
