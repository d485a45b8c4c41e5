//! Diagnostics as text with carets.

use std::ops::Range;

use codespan_reporting::{
    diagnostic::{self, Label},
    files::{Error, Files},
    term::{self, Chars, Config, termcolor::Buffer},
};
use serde::{Deserialize, Serialize};

use super::{Diagnostic, Severity};
use crate::source::{Location, Sources, Span};

/// A long line is cut to this many bytes on either side of the problem's start.
const CONTEXT_BYTES: usize = 120;

/// A span with all that is needed to show it, so that it can outlive its [`Sources`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub location: Location,
    /// The line in which the span starts, cut short if it is long.
    pub excerpt: String,
    /// The bytes of `excerpt` that get carets.
    pub marked: Range<usize>,
}

impl Place {
    pub fn new(sources: &Sources, span: Span) -> Place {
        let (line, start) = sources.line_at(span);
        let from = line.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES));
        let to = line.floor_char_boundary(start + CONTEXT_BYTES);
        let end = line.floor_char_boundary(start + span.range().len()).min(to);
        let mut excerpt = String::from(if from > 0 { "..." } else { "" });
        let mut append = |part: &str| {
            excerpt.extend(part.chars().map(printable));
            excerpt.len()
        };
        let marked = append(&line[from..start])..append(&line[start..end]);
        append(&line[end..to]);
        append(if to < line.len() { "..." } else { "" });
        Place { file: sources.name(span.file).to_owned(), location: sources.location(span), excerpt, marked }
    }
}

/// A [`Diagnostic`] that no longer needs its [`Sources`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    pub severity: Severity,
    pub text: String,
    pub place: Option<Place>,
    pub related: Vec<(Place, String)>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn resolve(self, sources: &Sources) -> Message {
        Message {
            severity: self.severity,
            text: self.message,
            place: self.span.map(|span| Place::new(sources, span)),
            related: self.related.into_iter().map(|(span, text)| (Place::new(sources, span), text)).collect(),
            hints: self.hints,
        }
    }
}

impl From<Diagnostic> for Message {
    /// Leaves out the places: this is for [`Diagnostic::general`].
    fn from(Diagnostic { severity, message, hints, .. }: Diagnostic) -> Message {
        Message { severity, text: message, place: None, related: Vec::new(), hints }
    }
}

impl Message {
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The text for a terminal, ending in an empty line.
    pub fn render(&self, color: bool) -> String {
        let places = Places(self.place.iter().chain(self.related.iter().map(|(place, _)| place)).collect());
        let mut labels = Vec::from_iter(self.place.iter().map(|place| Label::primary(0, place.marked.clone())));
        for (place, text) in &self.related {
            labels.push(Label::secondary(labels.len(), place.marked.clone()).with_message(text));
        }
        let severity = match self.severity {
            Severity::Warning => diagnostic::Severity::Warning,
            Severity::Error => diagnostic::Severity::Error,
        };
        let clean = |text: &str| text.chars().map(printable).collect::<String>();
        let shown = diagnostic::Diagnostic::new(severity)
            .with_message(clean(&self.text))
            .with_labels(labels)
            .with_notes(self.hints.iter().map(|hint| format!("hint: {}", clean(hint))).collect());
        let config = Config { chars: Chars::ascii(), tab_width: 8, ..Config::default() };
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        term::emit_to_write_style(&mut buffer, &config, &places, &shown).expect("every label has its place");
        String::from_utf8_lossy(buffer.as_slice()).into_owned()
    }
}

/// Keeps a source's control characters from reaching the terminal.
fn printable(c: char) -> char {
    if c.is_control() && c != '\t' && c != '\n' { char::REPLACEMENT_CHARACTER } else { c }
}

/// Presents each place to the renderer as a file of one line.
struct Places<'a>(Vec<&'a Place>);

impl<'a> Files<'a> for Places<'_> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].file)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].excerpt)
    }

    fn line_index(&'a self, _: usize, _: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_number(&'a self, id: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].location.line as usize)
    }

    fn column_number(&'a self, id: usize, _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].location.column as usize)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        if line == 0 { Ok(0..self.0[id].excerpt.len()) } else { Err(Error::LineTooLarge { given: line, max: 0 }) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carets_stand_under_the_span() {
        let mut sources = Sources::default();
        let file = sources.add("a.tutor", "unit one\njump qiuz\n");
        let problem = Diagnostic::error(Span::new(file, 14, 18), "no such unit").suggest("qiuz", ["quiz"]);
        let expected = [
            "error: no such unit",
            "  --> a.tutor:2:6",
            "  |",
            "2 | jump qiuz",
            "  |      ^^^^",
            "  |",
            "  = hint: did you mean `quiz`?",
            "",
        ];
        assert_eq!(problem.resolve(&sources).render(false).lines().collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_long_line_is_cut_and_keeps_its_column() {
        let mut sources = Sources::default();
        let file = sources.add("a.pl", &"å".repeat(100_000));
        let text = Diagnostic::error(Span::new(file, 100_000, 200_000), "too long").resolve(&sources).render(false);
        assert!(text.contains("a.pl:1:50001") && text.len() < 600, "{text}");
    }
}
