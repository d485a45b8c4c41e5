//! What to suggest for a line that does not parse.

use tercet_abi::alice::memory::NO_LINE;
use tercet_abi::alice::settings::Language;
use tercet_abi::alice_message as message;

use crate::alice::ast::{Broken, Dyadic, Fault, Form, Line, Wanted};
use crate::alice::lexer::{Command, Dialect, Keyword, Keywords, name};
use crate::diagnostic::nearest;
use crate::source::Sources;

pub fn hint(broken: &Broken, line: &Line, sources: &Sources, dialect: &Dialect) -> Option<String> {
    let (keywords, language) = (&dialect.keywords, dialect.settings.language);
    let text = name::key(sources.slice(line.span));
    let renamed = keywords.renamed().filter(|(standard, name)| text.contains(standard) && !text.contains(name));
    if let Some((standard, name)) = renamed.max_by_key(|(standard, _)| standard.len()) {
        return Some(message!(language, "`{standard}` has been renamed `{name}`", "{standard} HEDDER NU {name}"));
    }
    let operator = |operator| keywords.name(Keyword::Dyadic(operator));
    let meant = match broken.fault {
        Fault::UnknownOrder => {
            let typed = name::key(sources.slice(broken.span));
            let at_prompt = line.number == NO_LINE;
            let fits = |word: Keyword| word.begins_order() || (at_prompt && matches!(word, Keyword::Command(_)));
            let Some(near) = nearest(&typed, keywords.names(fits)) else {
                return other_order(&typed, at_prompt, keywords, language);
            };
            near
        }
        Fault::StrayCharacter('+') => operator(Dyadic::Add),
        Fault::StrayCharacter('-') => operator(Dyadic::Sub),
        Fault::StrayCharacter('*') => operator(Dyadic::Mult),
        Fault::StrayCharacter('/') => operator(Dyadic::Div),
        Fault::StrayCharacter('&') => operator(Dyadic::And),
        Fault::StrayCharacter('|') => operator(Dyadic::Or),
        _ => return advice(broken.fault, sources.slice(broken.span), &text, keywords, language),
    };
    Some(message!(language, "did you mean `{meant}`?", "MENTE DU {meant}?"))
}

/// For an order that is near no keyword, as those of BASIC are.
fn other_order(typed: &str, at_prompt: bool, keywords: &Keywords, language: Language) -> Option<String> {
    let [input, open, close, help, quit] = [
        Keyword::InputAs(Form::Number),
        Keyword::While,
        Keyword::EndWhile,
        Keyword::Command(Command::Help),
        Keyword::Command(Command::Quit),
    ]
    .map(|keyword| keywords.name(keyword));
    Some(match typed {
        "INPUT" | "READ" => message!(language, "read a number with `{input} A`", "LÆS ET TAL MED {input} A"),
        "LET" => message!(language, "an assignment is just `A=5`", "EN TILDELING ER BLOT A=5"),
        "FOR" | "NEXT" | "WEND" => {
            message!(language, "a loop runs from `{open}` to `{close}`", "EN LØKKE GÅR FRA {open} TIL {close}")
        }
        _ if at_prompt => {
            message!(
                language,
                "`{help}` lists the orders, and `{quit}` leaves",
                "{help} VISER ORDRERNE, OG {quit} AFSLUTTER"
            )
        }
        _ => return None,
    })
}

/// For the habits of other languages. `line` is in upper case, with no blanks.
fn advice(fault: Fault, found: &str, line: &str, keywords: &Keywords, language: Language) -> Option<String> {
    let order = line.trim_start_matches(|character: char| character.is_ascii_digit());
    let begins = |keyword| keywords.names(move |other| other == keyword).any(|name| order.starts_with(name));
    let [print, number] = [Keyword::Print, Keyword::PrintAs(Form::Number)].map(|keyword| keywords.name(keyword));
    match fault {
        _ if matches!(found, "=" | "<" | ">") && (begins(Keyword::If) || begins(Keyword::While)) => Some(message!(
            language,
            "ALICE has no comparisons; a test looks at the lowest bit of a word",
            "ALICE KAN IKKE SAMMENLIGNE; EN TEST SER PÅ ORDETS SIDSTE BIT"
        )),
        Fault::Expected(Wanted::Equals) | Fault::StrayCharacter('"' | '\'') if begins(Keyword::Print) => {
            Some(message!(
                language,
                "print a text with `{print}=text=`, and a number with `{number} A`",
                "SKRIV TEKST MED {print}=TEKST= OG TAL MED {number} A"
            ))
        }
        Fault::Expected(Wanted::LineNumber) if begins(Keyword::If) => {
            let then = keywords.name(Keyword::Then);
            Some(message!(
                language,
                "only a line number may follow, as in `{then} 10`",
                "KUN ET LINIENUMMER, F.EKS. {then} 10"
            ))
        }
        Fault::Expected(Wanted::Operator | Wanted::OperatorOrThen) if found.starts_with(char::is_alphabetic) => {
            Some(message!(
                language,
                "a variable is one letter, and may have an index, as in `A(2)`",
                "EN VARIABEL ER ET BOGSTAV, EVENTUELT MED INDEKS, F.EKS. A(2)"
            ))
        }
        _ => None,
    }
}
