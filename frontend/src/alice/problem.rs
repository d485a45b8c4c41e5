//! What can be wrong with a program, and how that is said in English and Danish.

use tercet_abi::alice::characters::describe;
use tercet_abi::alice::memory::NO_LINE;
use tercet_abi::alice::settings::Language;
use tercet_abi::alice_message as message;

use super::ast::{Fault, Wanted};
use super::keywords::{Keyword, Keywords};
use super::lexer::{MAX_LINE_LENGTH, MAX_LINE_NUMBER, MAX_NESTING};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub enum Problem<'a> {
    Syntax(Fault),
    IndexTooLarge,
    NoSuchLine(&'a str),
    NoSuchCharacter(char),
    UnclosedWhile,
    StrayEndWhile,
    NoSuchProgram(&'a str),
    TooManyNumbers(usize),
    TooManyPrograms(usize),
    TooManySymbols(usize),
    /// Already worded.
    Other(String),
    /// The only warning.
    NoEnd,
}

impl Problem<'_> {
    /// `line` is the ALICE line that `span` lies in.
    pub fn at(&self, span: Span, line: u32, language: Language, keywords: &Keywords) -> Diagnostic {
        let mut text = self.text(language, keywords);
        if line != NO_LINE {
            text += &message!(language, " in line {line}", " I LINIE {line}");
        }
        if matches!(self, Problem::NoEnd) { Diagnostic::warning(span, text) } else { Diagnostic::error(span, text) }
    }

    fn text(&self, language: Language, keywords: &Keywords) -> String {
        let [open, close, end] = [Keyword::While, Keyword::EndWhile, Keyword::End].map(|word| keywords.name(word));
        match *self {
            Problem::Syntax(fault) => fault_text(fault, language, keywords),
            Problem::IndexTooLarge => message!(language, "the index is above 25", "INDEKS ER OVER 25"),
            Problem::NoSuchLine(number) => {
                message!(language, "there is no line {number} to jump to", "INGEN LINIE {number} AT HOPPE TIL")
            }
            Problem::NoSuchCharacter(character) => {
                let character = describe(character);
                message!(language, "ALICE has no character {character}", "TEGNET {character} FINDES IKKE")
            }
            Problem::UnclosedWhile => message!(language, "`{open}` has no `{close}`", "{open} UDEN {close}"),
            Problem::StrayEndWhile => message!(language, "`{close}` has no `{open}`", "{close} UDEN {open}"),
            Problem::NoSuchProgram(name) => {
                message!(language, "there is no program named `{name}`", "NAVNET {name} FINDES IKKE")
            }
            Problem::TooManyNumbers(limit) => message!(
                language,
                "the program passes the limit of {limit} different numbers",
                "FLERE END {limit} FORSKELLIGE TAL"
            ),
            Problem::TooManyPrograms(limit) => {
                message!(language, "the program passes the limit of {limit} files", "FLERE END {limit} PROGRAMMER")
            }
            Problem::TooManySymbols(limit) => {
                message!(language, "the program passes the limit of {limit} symbols", "FLERE END {limit} SYMBOLER")
            }
            Problem::Other(ref text) => text.clone(),
            Problem::NoEnd => {
                message!(language, "the program is not ended by `{end}`", "ADVARSEL: PROGRAM IKKE AFSLUTTET AF {end}")
            }
        }
    }
}

pub fn fault_text(fault: Fault, language: Language, keywords: &Keywords) -> String {
    let then = keywords.name(Keyword::Then);
    match fault {
        Fault::NoLineNumber => message!(language, "a line must begin with its number", "LINIENUMMER MANGLER"),
        Fault::LineNumberTooLarge => {
            message!(language, "a line number is at most {MAX_LINE_NUMBER}", "LINIENUMMER OVER {MAX_LINE_NUMBER}")
        }
        Fault::LineTooLong => {
            message!(language, "there are more than {MAX_LINE_LENGTH} bytes", "FLERE END {MAX_LINE_LENGTH} TEGN")
        }
        Fault::NestedTooDeep => message!(
            language,
            "parentheses nest more than {MAX_NESTING} deep",
            "FLERE END {MAX_NESTING} PARENTESER INDEN I HINANDEN"
        ),
        Fault::UnknownOrder => message!(language, "unknown order", "UKENDT ORDRE"),
        Fault::StrayCharacter(character) => {
            let character = describe(character);
            message!(language, "unexpected character {character}", "FORKERT TEGN {character}")
        }
        Fault::UnclosedText => message!(language, "the text has no closing `=`", "TEKST IKKE AFSLUTTET AF ="),
        Fault::Parentheses => message!(language, "wrong number of `)`", "FORKERT ANTAL )"),
        Fault::Expected(wanted) => {
            let wanted = match wanted {
                Wanted::Order => message!(language, "an order", "ORDRE"),
                Wanted::Operand => message!(language, "a variable, a number or `(`", "VARIABEL, TAL ELLER ("),
                Wanted::Variable => message!(language, "a variable", "VARIABEL"),
                Wanted::Operator => message!(language, "an operator", "OPERATOR"),
                Wanted::OperatorOrThen => message!(language, "an operator or `{then}`", "OPERATOR ELLER {then}"),
                Wanted::Equals => message!(language, "`=`", "="),
                Wanted::LineNumber => message!(language, "a line number", "LINIENUMMER"),
                Wanted::EndOfLine => message!(language, "nothing more", "IKKE MERE"),
            };
            message!(language, "expected {wanted}", "{wanted} VENTET")
        }
    }
}
