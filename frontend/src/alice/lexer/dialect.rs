//! How source text is to be read, and in which language its problems are told.

use tercet_abi::alice::memory::NO_LINE;
use tercet_abi::alice::settings::Settings;
use tercet_abi::alice_message as message;

use super::keywords::Keywords;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Dialect {
    pub settings: Settings,
    pub keywords: Keywords,
}

impl Dialect {
    /// As in the report, the message ends with the number of the ALICE line that `span` lies in, if it has one.
    pub(crate) fn error(&self, span: Span, line: u32, mut text: String) -> Diagnostic {
        if line != NO_LINE {
            text += &message!(self.settings.language, " in line {line}", " I LINIE {line}");
        }
        Diagnostic::error(span, text)
    }

    pub(crate) fn warning(&self, span: Span, line: u32, text: String) -> Diagnostic {
        let text = self.settings.language.pick("", "ADVARSEL: ").to_owned() + &text;
        Diagnostic { severity: Severity::Warning, ..self.error(span, line, text) }
    }
}
