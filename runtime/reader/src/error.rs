//! What can be wrong with Prolog text.

use std::{fmt, ops::Range};

use crate::dialect::Dialect;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub problem: Problem,
    /// Byte offsets in the text that was read.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Problem {
    #[default]
    IllegalCharacter,
    IllegalNumber,
    EdinburghRadix,
    UnclosedComment,
    UnclosedQuote,
    UnknownEscape,
    ControlCharacterInQuotes,
    BackQuote,
    EndOfFile,
    EndOfFileInQuotes,
    Dict,
    QuasiQuotation,
    TermExpected,
    OperatorExpected,
    OperandMissing,
    OperatorAsOperand,
    PriorityClash,
    /// With the bracket that would close it.
    UnclosedBracket(char),
    Unexpected(char),
    TooManyArguments,
}

impl Problem {
    pub(crate) fn at(self, span: Range<usize>) -> SyntaxError {
        SyntaxError { problem: self, span }
    }

    /// The atom for `syntax_error/1`.
    pub fn name(self) -> &'static str {
        match self {
            Self::IllegalCharacter => "illegal_character",
            Self::IllegalNumber | Self::EdinburghRadix => "illegal_number",
            Self::UnclosedComment => "end_of_file_in_block_comment",
            Self::UnclosedQuote => "unclosed_quote",
            Self::UnknownEscape => "undefined_char_escape",
            Self::ControlCharacterInQuotes => "control_character_in_quotes",
            Self::BackQuote => "back_quoted_text",
            Self::EndOfFile => "end_of_file",
            Self::EndOfFileInQuotes => "end_of_file_in_quoted",
            Self::Dict => "dicts_not_supported",
            Self::QuasiQuotation => "quasi_quotations_not_supported",
            Self::TermExpected | Self::OperandMissing => "term_expected",
            Self::OperatorExpected => "operator_expected",
            Self::OperatorAsOperand => "operator_as_operand",
            Self::PriorityClash => "operator_priority_clash",
            Self::UnclosedBracket(_) => "unclosed_bracket",
            Self::Unexpected(_) => "unexpected_punctuation",
            Self::TooManyArguments => "too_many_arguments",
        }
    }

    /// The same, in the words of a dialect.
    pub fn name_in(self, dialect: Dialect) -> &'static str {
        match self {
            _ if !dialect.reads_operators_eagerly() => self.name(),
            Self::TermExpected | Self::UnclosedBracket(_) | Self::Unexpected(_) => "cannot_start_term",
            Self::OperandMissing => "operator_balance",
            Self::PriorityClash => "operator_clash",
            _ => self.name(),
        }
    }

    pub fn hint(self) -> Option<&'static str> {
        Some(match self {
            Self::EdinburghRadix => "write `0b101` in binary, `0o17` in octal or `0xff` in hexadecimal",
            Self::UnclosedQuote => "write a line break as `\\n`, or end the line with `\\` to continue on the next",
            Self::UnknownEscape => "write a backslash as `\\\\`, and any character by its code as in `\\x1B\\`",
            Self::ControlCharacterInQuotes => "write it as an escape sequence, such as `\\t`",
            Self::BackQuote => "\"text\" is a list of codes",
            Self::Dict => "use `library(assoc)` or a compound term; if this is a full stop, put a blank after it",
            Self::OperatorExpected => "a comma or a full stop may be missing before this",
            Self::OperatorAsOperand => "to use an operator as an atom, put it in parentheses",
            Self::PriorityClash => "add parentheses to show what belongs together",
            _ => return None,
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::IllegalCharacter => "this character cannot stand here",
            Self::IllegalNumber => "this is not a number that can be represented",
            Self::EdinburghRadix => "a radix before a quote is not supported",
            Self::UnclosedComment => "this comment is never closed",
            Self::UnclosedQuote => "this quote is not closed on its line",
            Self::UnknownEscape => "unknown escape sequence",
            Self::ControlCharacterInQuotes => "a control character stands between quotes",
            Self::BackQuote => "back-quoted text is not supported",
            Self::EndOfFile => "the text ends before the full stop of this clause",
            Self::EndOfFileInQuotes => "this quote is never closed",
            Self::Dict => "dicts are not supported",
            Self::QuasiQuotation => "quasi-quotations are not supported",
            Self::TermExpected => "expected a term",
            Self::OperatorExpected => "expected an operator",
            Self::OperandMissing => "expected a term after this",
            Self::OperatorAsOperand => "this operator lacks an operand",
            Self::PriorityClash => "the priority of this operator does not fit here",
            Self::UnclosedBracket(bracket) => return write!(f, "expected `{bracket}`"),
            Self::Unexpected(punctuation) => return write!(f, "unexpected `{punctuation}`"),
            Self::TooManyArguments => "this term has too many arguments",
        })
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "syntax error: {}", self.problem)
    }
}

impl std::error::Error for SyntaxError {}
