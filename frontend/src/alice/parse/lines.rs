//! A file's lines as the prompt would have stored them.

use tercet_abi::alice::memory::NO_LINE;

use super::{faults, hint::hint};
use crate::alice::ast::{Fault, Line, Statement};
use crate::alice::lexer::Dialect;
use crate::diagnostic::Diagnostic;
use crate::source::Sources;

/// Sorts the lines, and reports those that are broken. Of the lines with one number the last stays, so a mistake that
/// was typed over is no error.
pub fn in_order(
    mut lines: Vec<Line>,
    sources: &Sources,
    dialect: &Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Line> {
    lines.retain(|line| match &line.statement {
        Statement::Broken(broken) if matches!(broken.fault, Fault::NoLineNumber | Fault::LineNumberTooLarge) => {
            diagnostics.push(dialect.error(broken.span, NO_LINE, faults::text(broken.fault, dialect)));
            false
        }
        _ => true,
    });
    lines.reverse();
    lines.sort_by_key(|line| line.number);
    lines.dedup_by_key(|line| line.number);
    for line in &lines {
        if let Statement::Broken(broken) = &line.statement {
            let mut diagnostic = dialect.error(broken.span, line.number, faults::text(broken.fault, dialect));
            diagnostic.hints.extend(hint(broken, line, sources, dialect));
            diagnostics.push(diagnostic);
        }
    }
    lines
}
