//! Classes of characters. Beyond ASCII, letters and digits make names, blanks are layout, and the rest are symbols.

#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    let is_accent = ('\u{300}'..='\u{36f}').contains(&c);
    c.is_alphanumeric() || is_accent
}

pub fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase()
}

#[inline]
pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() && !c.is_uppercase()
}

#[inline]
pub fn is_symbol(c: char) -> bool {
    match c {
        '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' | '<' | '=' | '>' | '?' | '@' | '^' | '~' | '\\' => true,
        _ => !c.is_ascii() && is_foreign_symbol(c),
    }
}

fn is_foreign_symbol(c: char) -> bool {
    !(is_alphanumeric(c) || is_layout(c) || c.is_control())
}

pub fn is_layout(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// The letters of the escape sequences such as `\n`, each with the character that it stands for.
pub const CONTROL_ESCAPES: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('v', '\x0b'), ('f', '\x0c'), ('r', '\r')];

pub fn count_digits(text: &str, radix: u32) -> usize {
    text.bytes().take_while(|&byte| char::from(byte).is_digit(radix)).count()
}

/// What follows a block comment, given what follows its `/*`.
pub fn after_comment(inside: &str, nests: bool) -> Option<&str> {
    if !nests {
        return inside.split_once("*/").map(|(_, after)| after);
    }
    let mut depth = 1;
    let end = inside.as_bytes().windows(2).position(|pair| {
        depth += i64::from(pair == b"/*") - i64::from(pair == b"*/");
        depth == 0
    });
    end.map(|end| &inside[end + 2..])
}

pub fn reads_unquoted(name: &str) -> bool {
    match name {
        _ if name.starts_with(starts_name) => name.chars().all(is_alphanumeric),
        "[]" | "{}" | "!" | ";" => true,
        "" | "." => false,
        _ => name.chars().all(is_symbol) && !name.starts_with("/*"),
    }
}

pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(starts_variable) && name.chars().all(is_alphanumeric)
}
