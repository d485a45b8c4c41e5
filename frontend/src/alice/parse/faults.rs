//! The faults of form that a line can have, in English and Danish.

use tercet_abi::alice::characters::describe;
use tercet_abi::alice_message as message;

use crate::alice::ast::{Fault, Wanted};
use crate::alice::lexer::{Dialect, Keyword, MAX_LINE_LENGTH, MAX_LINE_NUMBER, MAX_NESTING};

pub fn text(fault: Fault, dialect: &Dialect) -> String {
    let (language, then) = (dialect.settings.language, dialect.keywords.name(Keyword::Then));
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
