//! Text in, tokens out.
//!
//! Blanks mean nothing, so what a run of letters is depends on where it stands: `NORB` is `N OR B` where an operand may
//! begin, and `NOR B` after one. Logos finds numbers, letters and signs. At a letter, the trie of keywords is asked for
//! the longest one that may stand there; keywords can be renamed, so they cannot be fixed in Logos's tables.

mod dialect;
mod keywords;
pub mod name;
mod trie;

use logos::Logos;
use tercet_abi::alice::characters::is_blank;
use tercet_abi::alice::memory::{NO_LINE, row_of};

pub use self::dialect::Dialect;
pub use self::keywords::{Command, Keyword, Keywords};
pub use self::trie::Trie;
use super::ast::{Fault, Number};
use crate::source::{FileId, Span};

pub const MAX_LINE_NUMBER: u32 = 999_999_999;
/// The most bytes in a line.
pub const MAX_LINE_LENGTH: usize = 100_000;
/// How deep parentheses may nest.
pub const MAX_NESTING: usize = 1000;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t]+")]
enum Raw {
    #[regex(r"[0-9]([ \t]*[0-9])*")]
    Digits,
    #[regex("[A-Za-zÆØÅæøå]")]
    Letter,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token("..")]
    Prompt,
    #[token("\n")]
    LineEnd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    LineNumber(u32),
    Keyword(Keyword),
    /// A variable's letter, as its row in memory.
    Letter(u32),
    Number(Number),
    /// What `EXEQ` names, or what stands between `PRINT`'s `=` signs.
    Text(&'a str),
    Open,
    Close,
    Equals,
    Comma,
    LineEnd,
    /// No rule takes this, so the parser recovers at the end of the line.
    Bad(Fault),
}

/// What may come next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    LineStart,
    Order,
    Operand,
    AfterOperand,
    AfterPrint,
    PrintText,
    Name,
    /// A remark, or what follows a fault.
    Ignored,
}

pub struct Lexer<'a> {
    raw: logos::Lexer<'a, Raw>,
    file: FileId,
    keywords: &'a Keywords,
    position: Position,
    depth: usize,
    /// Whether lines have no numbers, as an order that is typed to run at once has none.
    unnumbered: bool,
}

type Spanned<'a> = (usize, Token<'a>, usize);

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: FileId, keywords: &'a Keywords, unnumbered: bool) -> Lexer<'a> {
        Lexer { raw: Raw::lexer(text), file, keywords, position: Position::LineStart, depth: 0, unnumbered }
    }

    fn line_start(&mut self) -> Option<Spanned<'a>> {
        if self.unnumbered {
            self.position = Position::Order;
            return (!self.raw.remainder().is_empty()).then(|| self.take(0, Token::LineNumber(NO_LINE)));
        }
        let first = self.raw.find(|raw| !matches!(raw, Ok(Raw::Prompt | Raw::LineEnd)))?;
        self.position = Position::Order;
        let token = match first {
            Ok(Raw::Digits) => match self.number().up_to(MAX_LINE_NUMBER) {
                Some(number) => Token::LineNumber(number),
                None => self.bad(Fault::LineNumberTooLarge),
            },
            _ => self.bad(Fault::NoLineNumber),
        };
        Some(self.spanned(token))
    }

    fn token(&mut self) -> Token<'a> {
        let (next, token) = match self.raw.next() {
            None | Some(Ok(Raw::LineEnd)) => {
                self.depth = 0;
                (Position::LineStart, Token::LineEnd)
            }
            Some(Ok(Raw::Letter)) => return self.word(),
            Some(Ok(Raw::Digits)) => (Position::AfterOperand, Token::Number(self.number())),
            Some(Ok(Raw::Open)) if self.depth == MAX_NESTING => return self.bad(Fault::NestedTooDeep),
            Some(Ok(Raw::Open)) => {
                self.depth += 1;
                (Position::Operand, Token::Open)
            }
            Some(Ok(Raw::Close)) => {
                self.depth = self.depth.saturating_sub(1);
                (Position::AfterOperand, Token::Close)
            }
            Some(Ok(Raw::Equals)) if self.position == Position::AfterPrint => (Position::PrintText, Token::Equals),
            Some(Ok(Raw::Equals)) => (Position::Operand, Token::Equals),
            Some(Ok(Raw::Comma)) => (Position::Operand, Token::Comma),
            Some(Ok(Raw::Prompt) | Err(())) => {
                return self.bad(Fault::StrayCharacter(self.here().chars().next().unwrap_or('.')));
            }
        };
        self.position = next;
        token
    }

    /// The keyword or the variable that begins with the letter just found.
    fn word(&mut self) -> Token<'a> {
        let fits = match self.position {
            Position::Order => Keyword::begins_order,
            Position::Operand => Keyword::begins_operand,
            _ => Keyword::follows_operand,
        };
        if let Some((keyword, length)) = self.keywords.longest(self.here(), fits) {
            self.raw.bump(length - self.raw.slice().len());
            self.position = match keyword {
                Keyword::Reg | Keyword::End | Keyword::EndWhile => Position::AfterOperand,
                Keyword::Print => Position::AfterPrint,
                Keyword::Exeq => Position::Name,
                Keyword::Rem => Position::Ignored,
                _ => Position::Operand,
            };
            return Token::Keyword(keyword);
        }
        let rest = self.raw.remainder();
        if self.position == Position::Order && rest.trim_start_matches(is_blank).starts_with(char::is_alphabetic) {
            self.raw.bump(rest.find(|character: char| !character.is_alphabetic()).unwrap_or(rest.len()));
            return self.bad(Fault::UnknownOrder);
        }
        self.position = Position::AfterOperand;
        Token::Letter(self.raw.slice().chars().find_map(row_of).expect("every letter has a row"))
    }

    fn number(&self) -> Number {
        let mut number = Number { low: 0, huge: false, span: self.span() };
        for digit in self.raw.slice().chars().filter_map(|character| character.to_digit(10)) {
            let whole = u128::from(number.low) * 10 + u128::from(digit);
            number.low = whole as u64;
            number.huge |= whole >> 64 != 0;
        }
        number
    }

    fn bad(&mut self, fault: Fault) -> Token<'a> {
        self.position = Position::Ignored;
        Token::Bad(fault)
    }

    /// Makes a token of the next `length` bytes.
    fn take(&mut self, length: usize, token: Token<'a>) -> Spanned<'a> {
        let start = self.raw.span().end;
        self.raw.bump(length);
        (start, token, start + length)
    }

    fn rest_of_line(&self) -> &'a str {
        let rest = self.raw.remainder();
        rest.find('\n').map_or(rest, |end| &rest[..end])
    }

    /// The text from the start of the token just found.
    fn here(&self) -> &'a str {
        &self.raw.source()[self.raw.span().start..]
    }

    fn span(&self) -> Span {
        Span::new(self.file, self.raw.span().start, self.raw.span().end)
    }

    fn spanned(&self, token: Token<'a>) -> Spanned<'a> {
        (self.raw.span().start, token, self.raw.span().end)
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Spanned<'a>;

    fn next(&mut self) -> Option<Spanned<'a>> {
        match self.position {
            Position::LineStart => return self.line_start(),
            Position::Order if self.rest_of_line().len() > MAX_LINE_LENGTH => {
                let token = self.bad(Fault::LineTooLong);
                return Some(self.take(0, token));
            }
            Position::PrintText => {
                let rest = self.rest_of_line();
                self.position = Position::AfterOperand;
                let length = rest.find('=');
                let token = length.map_or_else(|| self.bad(Fault::UnclosedText), |end| Token::Text(&rest[..end]));
                return Some(self.take(length.unwrap_or(rest.len()), token));
            }
            Position::Name => {
                let rest = self.rest_of_line();
                self.position = Position::AfterOperand;
                self.raw.bump(rest.len() - rest.trim_start_matches(is_blank).len());
                let name = rest.trim_matches(is_blank);
                return Some(self.take(name.len(), Token::Text(name)));
            }
            Position::Ignored => self.raw.bump(self.rest_of_line().len()),
            _ => {}
        }
        let token = self.token();
        Some(self.spanned(token))
    }
}

/// A typed line with no pasted prompt and no blanks around it.
pub fn without_prompt(mut line: &str) -> &str {
    loop {
        line = line.trim_matches(is_blank);
        match line.strip_prefix("..") {
            Some(rest) => line = rest,
            None => return line,
        }
    }
}

/// The number that a line begins with, and the order after it. The number is `None` if it is too large.
pub fn split_number(line: &str) -> Option<(Option<u32>, &str)> {
    let (digits, order) = line.split_at(line.find(|c: char| !c.is_ascii_digit() && !is_blank(c)).unwrap_or(line.len()));
    let digits = digits.replace(is_blank, "");
    (!digits.is_empty()).then(|| (digits.parse().ok().filter(|&number| number <= MAX_LINE_NUMBER), order))
}
