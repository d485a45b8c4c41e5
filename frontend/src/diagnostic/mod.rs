//! Errors and warnings as data. A front end pushes them on a `Vec<Diagnostic>` and carries on.

mod loading;
mod render;
mod syntax;

pub use render::{Message, Place};
use serde::{Deserialize, Serialize};
pub use syntax::syntax_error;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Warning,
    Error,
}

/// One problem. Messages start in lower case, have no full stop, and put source text in `backquotes`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// Where the carets go. `None` for a problem of no one place.
    pub span: Option<Span>,
    /// Other places that matter, each with a few words.
    pub related: Vec<(Span, String)>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { span: Some(span), ..Diagnostic::general(message) }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    /// An error that belongs to no place in a source.
    pub fn general(message: impl Into<String>) -> Self {
        let message = message.into();
        Diagnostic { severity: Severity::Error, message, span: None, related: Vec::new(), hints: Vec::new() }
    }

    /// Adds advice on what to do.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Points at a second place, such as "first defined here".
    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    /// Adds "did you mean …?" if one of `known` is near `name`.
    pub fn suggest<S: AsRef<str>>(self, name: &str, known: impl IntoIterator<Item = S>) -> Self {
        match nearest(name, known) {
            Some(near) => self.hint(format!("did you mean `{}`?", near.as_ref())),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The one of `known` that `name` is most likely a slip for. The order of `known` does not matter.
pub fn nearest<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    const LONGEST_NAME: usize = 100;
    let length = name.chars().count();
    if length > LONGEST_NAME {
        return None;
    }
    let most_slips = length.div_ceil(4).min(length.saturating_sub(1));
    let lower = name.to_lowercase();
    known
        .into_iter()
        .filter(|other| other.as_ref() != name && other.as_ref().chars().count().abs_diff(length) <= most_slips)
        .map(|other| (strsim::osa_distance(&lower, &other.as_ref().to_lowercase()), other))
        .filter(|(slips, _)| *slips <= most_slips)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, other)| other)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn only_near_names_are_suggested() {
        assert_eq!(nearest("qiuz", ["index", "quiz", "quit"]), Some("quiz"));
        assert_eq!(nearest("QUIZ", ["quit", "quiz"]), Some("quiz"));
        assert_eq!(nearest("help", ["index", "quiz"]), None);
        assert_eq!(nearest("x", ["y"]), None);
    }
}
