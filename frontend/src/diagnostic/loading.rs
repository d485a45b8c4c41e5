//! Diagnostics for files that could not be had.

use super::Diagnostic;
use crate::source::{LoadError, Span};

impl LoadError {
    /// The error to report at `span`, where the file was asked for.
    pub fn at(self, span: Span) -> Diagnostic {
        let diagnostic = Diagnostic::error(span, self.to_string());
        match &self {
            LoadError::NotFound { name, others } => {
                diagnostic.suggest(name, others).hint("put the file beside this one, or name its folder with `-L`")
            }
            _ => diagnostic,
        }
    }
}
