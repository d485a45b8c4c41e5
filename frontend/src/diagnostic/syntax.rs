//! LALRPOP's errors, worded for a learner.

use lalrpop_util::ParseError;

use super::Diagnostic;
use crate::source::{FileId, Span};

/// With more alternatives than this, a list of them helps nobody.
const MOST_EXPECTED: usize = 6;
const MOST_QUOTED_CHARACTERS: usize = 40;

/// Converts an error of a parser whose locations are byte offsets in `text`, the whole text of `file`.
///
/// The grammar's terminals give the wording: `","` is shown as `` `,` ``, and a bare name such as `end_of_line` or
/// `Number` as "end of line" or "number". Lexers and actions give their own errors as a [`Diagnostic`].
pub fn syntax_error<T, E: Into<Diagnostic>>(file: FileId, text: &str, error: ParseError<usize, T, E>) -> Diagnostic {
    let (start, end, expected) = match error {
        ParseError::User { error } => return error.into(),
        ParseError::InvalidToken { location } => (location, text.ceil_char_boundary(location + 1), Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => (location, location, expected),
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => (start, end, expected),
        ParseError::ExtraToken { token: (start, _, end) } => (start, end, Vec::new()),
    };
    let found = found(text, start, end);
    let mut expected: Vec<String> = expected.iter().map(|terminal| describe(terminal)).collect();
    expected.dedup();
    let message = match &expected[..] {
        [only] => format!("expected {only}, found {found}"),
        [most @ .., last] if most.len() < MOST_EXPECTED => {
            format!("expected {} or {last}, found {found}", most.join(", "))
        }
        _ => format!("unexpected {found}"),
    };
    Diagnostic::error(Span::new(file, start, end), message)
}

fn found(text: &str, start: usize, end: usize) -> String {
    let token = text.get(start..end).unwrap_or_default();
    let rest = text.get(start..).unwrap_or_default();
    match token.trim().lines().next() {
        Some(token) => format!("`{}`", token.chars().take(MOST_QUOTED_CHARACTERS).collect::<String>()),
        None if !token.contains('\n') && rest.trim_start().is_empty() => "end of file".into(),
        None if rest.trim_start_matches([' ', '\t']).starts_with('\n') => "end of line".into(),
        None if token.is_empty() => "end of statement".into(),
        None => "blank".into(),
    }
}

fn describe(terminal: &str) -> String {
    match terminal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(literal) => format!("`{}`", literal.replace("\\\"", "\"").replace("\\\\", "\\")),
        None => terminal.to_lowercase().replace('_', " "),
    }
}
