//! Finds where a clause ends in text that arrives piece by piece, so that a stream need not be read further.
//!
//! A stream stops at each point that could be a full stop, and asks. In
//!
//! ```text
//! p( /* a. b. */ 'c. d' ).
//! ```
//!
//! it asks four times. The comment and the quoted name are not cut into tokens again each time: while one is open, only
//! the new text is searched for its end.

use logos::Logos;

use crate::characters::is_layout;
use crate::lexer::{Token, unclosed_length};
use crate::{error::Problem, syntax::Syntax};

#[derive(Debug, Default)]
pub struct ClauseEnd {
    /// No full stop comes before this, and no token or block comment lies across it.
    scanned: usize,
    /// What is open at `scanned` and has not ended, with the place up to which that is known.
    open: Option<(Open, usize)>,
}

#[derive(Clone, Copy, Debug)]
enum Open {
    LineComment,
    BlockComment,
    Quote(char),
}

impl ClauseEnd {
    /// Whether a point is a full stop when this follows it, if it stands alone and outside comments and quotes.
    pub fn may_precede(next: char) -> bool {
        next == '%' || is_layout(next)
    }

    /// Whether `text` holds a full stop. It ends in a point and a character that [`ClauseEnd::may_precede`] takes, and
    /// starts with the text of the call before.
    pub fn is_in(&mut self, text: &str, syntax: &Syntax) -> bool {
        if self.open.is_some_and(|(open, searched)| self.stays_open(open, searched, text)) {
            return false;
        }
        let start = self.scanned;
        let mut lexer = Token::lexer_with_extras(&text[start..], syntax);
        while let Some(token) = lexer.next() {
            let span = start + lexer.span().start..start + lexer.span().end;
            self.scanned = span.start;
            let open = match (token, text.as_bytes()[span.start]) {
                (Ok(Token::End), _) => return true,
                (Err(Problem::UnclosedComment), _) => Some((Open::BlockComment, span.start + 2)),
                (Err(_), quote @ (b'\'' | b'"' | b'`')) => Some((Open::Quote(quote.into()), span.start + 1)),
                _ => None,
            };
            if open.is_some_and(|(open, from)| self.stays_open(open, from, text)) {
                return false;
            }
            self.scanned = span.end;
        }
        let is_in_comment = ends_in_line_comment(&text[self.scanned..]);
        self.open = is_in_comment.then_some((Open::LineComment, text.len()));
        self.scanned = text.len();
        false
    }

    fn stays_open(&mut self, open: Open, from: usize, text: &str) -> bool {
        let searched = match open {
            Open::LineComment => {
                let end = text[from..].find('\n');
                self.scanned = end.map_or(text.len(), |end| from + end);
                end.is_none().then_some(text.len())
            }
            Open::BlockComment => (!text[from..].contains("*/")).then_some(text.len()),
            Open::Quote(quote) => unclosed_length(&text[from..], quote).map(|length| from + length),
        };
        self.open = searched.map(|searched| (open, searched));
        self.open.is_some()
    }
}

/// `layout` is blanks and comments, of which the block comments are closed.
fn ends_in_line_comment(mut layout: &str) -> bool {
    while let Some(start) = layout.find(['%', '/']) {
        let (length, end) = if layout[start..].starts_with('%') { (1, "\n") } else { (2, "*/") };
        let Some((_, rest)) = layout[start + length..].split_once(end) else { return true };
        layout = rest;
    }
    false
}
