//! Text to tokens, by clause 6.4 of the standard.

mod extended;

use logos::{FilterResult, Lexer, Logos};
use std::borrow::Cow;

use crate::characters::{
    CONTROL_ESCAPES, after_comment, count_digits, is_alphanumeric, is_layout, is_symbol, starts_name, starts_variable,
};
use crate::{error::Problem, syntax::Syntax, tree::Number};

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(error = Problem, extras = &'s Syntax)]
#[logos(skip r"[ \t\r\n\x0b\x0c]+")]
#[logos(skip("%", line_comment))]
pub enum Token<'s> {
    #[regex("[a-z][a-zA-Z0-9_]*", word)]
    #[regex("[!;]", |lexer| Cow::Borrowed(lexer.slice()))]
    #[token("'", |lexer| quoted(lexer, '\''))]
    Name(Cow<'s, str>),
    #[regex("[A-Z_][a-zA-Z0-9_]*", word)]
    Variable(Cow<'s, str>),
    #[regex("[0-9]+", number)]
    Number(Number),
    #[token("\"", |lexer| quoted(lexer, '"'))]
    #[token("`", back_quoted)]
    Text(Cow<'s, str>),
    #[token("(")]
    Open,
    /// A `(` that opens the arguments of the name just before it. The reader tells these from the others.
    OpenArguments,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
    /// The full stop. What follows a symbol character decides between this, a name and a comment.
    #[regex(r"[-#$&*+./:<=>?@^~\\]|[^\x00-\x7f]", symbol_or_foreign)]
    End,
}

type Scanner<'s> = Lexer<'s, Token<'s>>;

/// Takes the following characters for as long as they pass the test, and gives the token so far.
fn extend<'s>(lexer: &mut Scanner<'s>, test: impl Fn(char) -> bool) -> Cow<'s, str> {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !test(c)).unwrap_or(rest.len()));
    Cow::Borrowed(lexer.slice())
}

fn word<'s>(lexer: &mut Scanner<'s>) -> Cow<'s, str> {
    extend(lexer, is_alphanumeric)
}

fn line_comment(lexer: &mut Scanner) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
    skip_layout(lexer);
}

/// Takes all the blanks and closed comments that follow. Unless it is optimised, Logos recurses for each that it skips.
fn skip_layout(lexer: &mut Scanner) {
    let (mut rest, nests) = (lexer.remainder(), lexer.extras.nests_comments());
    loop {
        rest = rest.trim_start_matches(is_layout);
        if rest.starts_with('%') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
        } else if let Some(after) = rest.strip_prefix("/*").and_then(|inside| after_comment(inside, nests)) {
            rest = after;
        } else {
            return lexer.bump(lexer.remainder().len() - rest.len());
        }
    }
}

fn symbol_or_foreign<'s>(lexer: &mut Scanner<'s>) -> FilterResult<Token<'s>, Problem> {
    let rest = lexer.remainder();
    FilterResult::Emit(match lexer.slice().chars().next().unwrap_or_default() {
        '/' if rest.starts_with('*') => {
            let after = after_comment(&rest[1..], lexer.extras.nests_comments());
            lexer.bump(rest.len() - after.map_or(0, str::len));
            if after.is_none() {
                return FilterResult::Error(Problem::UnclosedComment);
            }
            skip_layout(lexer);
            return FilterResult::Skip;
        }
        '.' if rest.chars().next().is_none_or(|c| c == '%' || is_layout(c)) => Token::End,
        c if is_symbol(c) => Token::Name(extend(lexer, is_symbol)),
        c if starts_name(c) => Token::Name(word(lexer)),
        c if starts_variable(c) => Token::Variable(word(lexer)),
        c if is_layout(c) => {
            skip_layout(lexer);
            return FilterResult::Skip;
        }
        _ => return FilterResult::Error(Problem::IllegalCharacter),
    })
}

/// Reads on from an opening quote. Without a closing one, the token is the quote alone, so that the full stop on the
/// same line still ends the faulty clause.
fn quoted<'s>(lexer: &mut Scanner<'s>, quote: char) -> Result<Cow<'s, str>, Problem> {
    let text = lexer.remainder();
    let plain = text.find(|c: char| c == quote || c == '\\' || c.is_ascii_control()).unwrap_or(text.len());
    let mut rest = &text[plain..];
    if rest.strip_prefix(quote).is_some_and(|after| !after.starts_with(quote)) {
        lexer.bump(plain + 1);
        return Ok(Cow::Borrowed(&text[..plain]));
    }
    if lexer.extras.dialect.has_extended_tokens() {
        let (length, value) = extended::quoted(text, quote);
        lexer.bump(length);
        return value.map(Cow::Owned);
    }
    let mut value = text[..plain].to_owned();
    let mut fault = None;
    loop {
        match quoted_item(&mut rest, quote) {
            Ok(Quoted::Character(c)) => value.push(c),
            Ok(Quoted::Continuation) => {}
            Ok(Quoted::Close) => break,
            Err(Problem::EndOfFile) if text.ends_with('\n') => {
                // The last line is continued, so more text could still close the quote.
                lexer.bump(text.len());
                return Err(Problem::EndOfFile);
            }
            Err(Problem::EndOfFile | Problem::UnclosedQuote) => return Err(fault.unwrap_or(Problem::UnclosedQuote)),
            Err(problem) => fault = fault.or(Some(problem)),
        }
    }
    lexer.bump(text.len() - rest.len());
    fault.map_or(Ok(Cow::Owned(value)), Err)
}

fn back_quoted<'s>(lexer: &mut Scanner<'s>) -> Result<Cow<'s, str>, Problem> {
    quoted(lexer, '`').and_then(|text| lexer.extras.back_quotes.map(|_| text).ok_or(Problem::BackQuote))
}

/// How much of the text after an opening quote is whole items, or `None` if the quote or its line ends there.
pub fn unclosed_length(text: &str, quote: char, syntax: &Syntax) -> Option<usize> {
    if syntax.dialect.has_extended_tokens() {
        return (extended::quoted(text, quote).1 == Err(Problem::EndOfFileInQuotes)).then_some(text.len());
    }
    let mut rest = text;
    loop {
        let length = text.len() - rest.len();
        match quoted_item(&mut rest, quote) {
            Ok(Quoted::Close) | Err(Problem::UnclosedQuote) => return None,
            Err(Problem::EndOfFile) => return Some(length),
            _ => {}
        }
    }
}

enum Quoted {
    Character(char),
    /// A backslash at the end of a line.
    Continuation,
    Close,
}

/// Takes one character, doubled quote or escape sequence from the front of `rest`.
fn quoted_item(rest: &mut &str, quote: char) -> Result<Quoted, Problem> {
    match take(rest)? {
        c if c == quote && rest.starts_with(quote) => take(rest).map(Quoted::Character),
        c if c == quote => Ok(Quoted::Close),
        '\\' => escape(rest),
        '\n' | '\r' => Err(Problem::UnclosedQuote),
        c if c.is_ascii_control() => Err(Problem::ControlCharacterInQuotes),
        c => Ok(Quoted::Character(c)),
    }
}

fn escape(rest: &mut &str) -> Result<Quoted, Problem> {
    let whole = *rest;
    let (digits, radix) = match take(rest)? {
        c @ ('\\' | '\'' | '"' | '`') => return Ok(Quoted::Character(c)),
        '\n' => return Ok(Quoted::Continuation),
        '\r' => {
            *rest = rest.strip_prefix('\n').unwrap_or(rest);
            return Ok(Quoted::Continuation);
        }
        'x' => (*rest, 16),
        '0'..='7' => (whole, 8),
        letter => {
            let escape = CONTROL_ESCAPES.iter().find(|escape| escape.0 == letter);
            return escape.map(|escape| Quoted::Character(escape.1)).ok_or(Problem::UnknownEscape);
        }
    };
    let (digits, after) = digits.split_at(count_digits(digits, radix));
    *rest = after.strip_prefix('\\').ok_or(Problem::UnknownEscape)?;
    u32::from_str_radix(digits, radix)
        .ok()
        .and_then(char::from_u32)
        .map(Quoted::Character)
        .ok_or(Problem::UnknownEscape)
}

fn take(rest: &mut &str) -> Result<char, Problem> {
    let mut characters = rest.chars();
    let first = characters.next().ok_or(Problem::EndOfFile)?;
    *rest = characters.as_str();
    Ok(first)
}

/// Reads on from the leading digits. Whatever does not continue the number is left to be the next token.
fn number(lexer: &mut Scanner) -> Result<Number, Problem> {
    if lexer.extras.dialect.has_extended_tokens() {
        let (length, number) = extended::number(&lexer.source()[lexer.span().start..]);
        lexer.bump(length - lexer.slice().len());
        return number;
    }
    if lexer.slice() == "0"
        && let Some(number) = character_code(lexer).or_else(|| with_radix(lexer))
    {
        return Ok(number);
    }
    if edinburgh_radix(lexer) {
        return Err(Problem::EdinburghRadix);
    }
    let has_fraction = bump_digits_after(lexer, ".");
    if has_fraction && is_infinity(lexer) {
        return Ok(Number::Float(f64::INFINITY));
    }
    while !has_fraction && !lexer.extras.strict && bump_digits_after(lexer, "_") {}
    let has_exponent = lexer.remainder().starts_with(['e', 'E'])
        && (has_fraction || allows_bare_exponent(lexer))
        && ["e", "E", "e+", "e-", "E+", "E-"].iter().any(|mark| bump_digits_after(lexer, mark));
    let text = lexer.slice();
    if !has_fraction && !has_exponent {
        return Ok(Number::from_digits(text, 10));
    }
    let value = text.parse().or_else(|_| text.replace('_', "").parse::<f64>()).ok().filter(|value| value.is_finite());
    value.map(Number::Float).ok_or(Problem::IllegalNumber)
}

/// Takes the rest of `1.0Inf`. To the standard that is a number and then a variable, which is never a term.
fn is_infinity(lexer: &mut Scanner) -> bool {
    let after = lexer.remainder().strip_prefix("Inf").filter(|_| lexer.slice() == "1.0");
    let is_infinity = after.is_some_and(|after| !after.starts_with(is_alphanumeric)) && !lexer.extras.strict;
    if is_infinity {
        lexer.bump("Inf".len());
    }
    is_infinity
}

/// The standard reads `1e9` as `1` and the name `e9`. Unless that is an operator it can only be meant as a float.
fn allows_bare_exponent(lexer: &Scanner) -> bool {
    let rest = lexer.remainder();
    let name = || rest.split(|c| !is_alphanumeric(c)).next().unwrap_or(rest);
    rest.starts_with('e') && !lexer.extras.strict && !lexer.extras.operators.roles(name()).is_operator()
}

fn character_code(lexer: &mut Scanner) -> Option<Number> {
    let mut rest = lexer.remainder().strip_prefix('\'')?;
    let Ok(Quoted::Character(c)) = quoted_item(&mut rest, '\'') else { return None };
    lexer.bump(lexer.remainder().len() - rest.len());
    Some(Number::Integer(c as i64))
}

fn with_radix(lexer: &mut Scanner) -> Option<Number> {
    let rest = lexer.remainder();
    let radix = match rest.as_bytes().first()? {
        b'b' => 2,
        b'o' => 8,
        b'x' => 16,
        _ => return None,
    };
    let count = count_digits(&rest[1..], radix);
    (count > 0).then(|| {
        lexer.bump(1 + count);
        Number::from_digits(&rest[1..=count], radix)
    })
}

/// Takes the rest of a number such as `16'ff`, which the standard forbids, so that the error can say what it is.
fn edinburgh_radix(lexer: &mut Scanner) -> bool {
    let Some(rest) = lexer.remainder().strip_prefix('\'') else { return false };
    let count =
        lexer.slice().parse().ok().filter(|radix| (2..=36).contains(radix)).map_or(0, |it| count_digits(rest, it));
    // Otherwise the quote may start an operator's name.
    let is_number =
        count > 0 && rest[count..].starts_with(|c| is_layout(c) || ".,;)]}|".contains(c)) && !lexer.extras.strict;
    if is_number {
        lexer.bump(1 + count);
    }
    is_number
}

/// Takes `mark` and the decimal digits after it, if both are there.
fn bump_digits_after(lexer: &mut Scanner, mark: &str) -> bool {
    let count = lexer.remainder().strip_prefix(mark).map_or(0, |rest| count_digits(rest, 10));
    if count > 0 {
        lexer.bump(mark.len() + count);
    }
    count > 0
}
