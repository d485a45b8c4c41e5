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

use crate::characters::{after_comment, is_layout};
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
        if self.open.is_some_and(|(open, searched)| self.stays_open(open, searched, text, syntax)) {
            return false;
        }
        let start = self.scanned;
        let mut lexer = Token::lexer_with_extras(&text[start..], syntax);
        while let Some(token) = lexer.next() {
            let span = start + lexer.span().start..start + lexer.span().end;
            self.scanned = span.start;
            let open = match (token, text.as_bytes()[span.start]) {
                (Ok(Token::End), _) => return true,
                (Err(Problem::UnclosedComment), _) => Some((Open::BlockComment, text.len())),
                (Err(_), quote @ (b'\'' | b'"' | b'`')) => Some((Open::Quote(quote.into()), span.start + 1)),
                _ => None,
            };
            if open.is_some_and(|(open, from)| self.stays_open(open, from, text, syntax)) {
                return false;
            }
            self.scanned = span.end;
        }
        let is_in_comment = ends_in_line_comment(&text[self.scanned..], syntax);
        self.open = is_in_comment.then_some((Open::LineComment, text.len()));
        self.scanned = text.len();
        false
    }

    fn stays_open(&mut self, open: Open, from: usize, text: &str, syntax: &Syntax) -> bool {
        let searched = match open {
            Open::LineComment => {
                let end = text[from..].find('\n');
                self.scanned = end.map_or(text.len(), |end| from + end);
                end.is_none().then_some(text.len())
            }
            Open::BlockComment => (!text[from..].contains("*/")).then_some(text.len()),
            Open::Quote(quote) => unclosed_length(&text[from..], quote, syntax).map(|length| from + length),
        };
        self.open = searched.map(|searched| (open, searched));
        self.open.is_some()
    }
}

/// `layout` is blanks and comments, of which the block comments are closed.
fn ends_in_line_comment(mut layout: &str, syntax: &Syntax) -> bool {
    while let Some(start) = layout.find(['%', '/']) {
        let rest = match layout[start..].strip_prefix("/*") {
            Some(inside) => after_comment(inside, syntax.nests_comments()),
            None => layout[start..].split_once('\n').map(|(_, rest)| rest),
        };
        let Some(rest) = rest else { return true };
        layout = rest;
    }
    false
}
