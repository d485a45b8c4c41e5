//! The text of a tag, with its escapes decoded, and where each character came from.

use std::ops::Range;

use logos::Logos;
use tercet_abi::tutor::characters::{self, BACKSPACE, SUBSCRIPT, SUPERSCRIPT};

use crate::source::{FileId, Span};

/// The ways in which files spell characters.
#[derive(Logos)]
enum Spelling {
    /// An octal code, after access and shift.
    #[regex(r"\{\^?'?[0-7][0-7]\}")]
    Escape,
    #[token("↑", |_| SUPERSCRIPT)]
    #[token("↓", |_| SUBSCRIPT)]
    #[token("⌫", |_| BACKSPACE)]
    #[token("⇦", |_| '⇐')]
    #[token("⊀", |_| '«')]
    #[token("⊁", |_| '»')]
    #[token("\t", |_| ' ')]
    Other(char),
    #[regex(r"[^\n]", priority = 0)]
    Itself,
}

/// Its lines are joined by line feeds.
#[derive(Clone, Debug, Default)]
pub struct Tag {
    file: FileId,
    text: String,
    /// The offset in the file of each byte, and of the end.
    origins: Vec<u32>,
}

/// A part of a [`Tag`].
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub file: FileId,
    pub text: &'a str,
    origins: &'a [u32],
}

impl Tag {
    pub fn new(file: FileId) -> Tag {
        Tag { file, ..Tag::default() }
    }

    /// Adds a line that starts at `offset` in the file.
    pub fn push_line(&mut self, line: &str, offset: usize) {
        if !self.origins.is_empty() {
            self.text.push('\n');
        }
        for (spelling, range) in Spelling::lexer(line).spanned() {
            let source = &line[range.clone()];
            match spelling {
                Ok(Spelling::Escape) => {
                    let code = source.bytes().filter(u8::is_ascii_digit).fold(0, |code, digit| 8 * code + digit - b'0');
                    self.text.push(characters::plato_character(source.contains('^'), source.contains('\''), code));
                }
                Ok(Spelling::Other(character)) => self.text.push(character),
                _ => self.text.push_str(source),
            }
            self.origins.resize(self.text.len(), (offset + range.start) as u32);
        }
        self.origins.push((offset + line.len()) as u32);
    }

    pub fn whole(&self) -> Piece<'_> {
        Piece { file: self.file, text: &self.text, origins: &self.origins }
    }
}

impl<'a> Piece<'a> {
    pub fn origin(self, at: usize) -> usize {
        self.origins[at] as usize
    }

    pub fn span(self) -> Span {
        Span::new(self.file, self.origin(0), self.origin(self.text.len()))
    }

    pub fn part(self, range: Range<usize>) -> Piece<'a> {
        Piece { file: self.file, text: &self.text[range.clone()], origins: &self.origins[range.start..=range.end] }
    }

    pub fn after(self, start: usize) -> Piece<'a> {
        self.part(start..self.text.len())
    }

    pub fn is_blank(self) -> bool {
        self.text.trim_start().is_empty()
    }

    pub fn trim(self) -> Piece<'a> {
        let start = self.text.len() - self.text.trim_start().len();
        self.part(start..start + self.text.trim().len())
    }

    pub fn lines(self) -> impl Iterator<Item = Piece<'a>> {
        self.text.split('\n').scan(0, move |start, line| {
            let piece = self.part(*start..*start + line.len());
            *start += line.len() + 1;
            Some(piece)
        })
    }

    /// Cuts at the first of `separators` outside brackets and quotes.
    pub fn cut(self, separators: &[char]) -> (Piece<'a>, Option<(char, Piece<'a>)>) {
        let (mut depth, mut quote) = (0, None);
        for (at, character) in self.text.char_indices() {
            match character {
                _ if quote.is_some() => _ = quote.take_if(|quote| *quote == character),
                '\'' | '"' => quote = Some(character),
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth -= 1,
                _ if depth <= 0 && separators.contains(&character) => {
                    return (self.part(0..at), Some((character, self.after(at + character.len_utf8()))));
                }
                _ => {}
            }
        }
        (self, None)
    }
}
