//! Numbers and quoted text as SWI-Prolog has them. Each function gives the length of its token, after an error too.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::characters::{CONTROL_ESCAPES, count_digits, is_alphanumeric, is_layout};
use crate::{error::Problem, tree::Number};

/// Reads on from an opening quote. Any character may stand inside, so only the end of the file leaves it open.
pub fn quoted(text: &str, quote: char) -> (usize, Result<String, Problem>) {
    let (mut rest, mut value, mut fault) = (text, String::new(), None);
    while let Some(stop) = rest.find([quote, '\\']) {
        value += &rest[..stop];
        let is_escape = rest[stop..].starts_with('\\');
        rest = &rest[stop + 1..];
        if is_escape {
            match escape(&mut rest) {
                Ok(character) => value.extend(character),
                Err(problem) => fault = fault.or(Some(problem)),
            }
        } else if skip(&mut rest, quote.encode_utf8(&mut [0; 4])) {
            value.push(quote);
        } else {
            return (text.len() - rest.len(), fault.map_or(Ok(value), Err));
        }
    }
    (text.len(), Err(Problem::EndOfFileInQuotes))
}

fn skip(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn take(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

/// Takes what follows a backslash. Some sequences stand for no character.
fn escape(rest: &mut &str) -> Result<Option<char>, Problem> {
    let whole = *rest;
    let (radix, width) = match take(rest).ok_or(Problem::EndOfFile)? {
        c @ ('\\' | '\'' | '"' | '`') => return Ok(Some(c)),
        'e' => return Ok(Some('\x1b')),
        's' => return Ok(Some(' ')),
        'c' => {
            *rest = rest.trim_start_matches(is_layout);
            return Ok(None);
        }
        c @ ('\n' | '\r') => {
            _ = c == '\r' && skip(rest, "\n");
            *rest = rest.trim_start_matches(|c| c != '\n' && is_layout(c));
            return Ok(None);
        }
        'u' => (16, Some(4)),
        'U' => (16, Some(8)),
        'x' => (16, None),
        '0'..='7' => {
            *rest = whole;
            (8, None)
        }
        letter => {
            let escape = CONTROL_ESCAPES.iter().find(|escape| escape.0 == letter);
            return escape.map(|escape| Some(escape.1)).ok_or(Problem::UnknownEscape);
        }
    };
    let count = count_digits(rest, radix);
    let digits = rest[..count].get(..width.unwrap_or(count)).ok_or(Problem::UnknownEscape)?;
    *rest = &rest[digits.len()..];
    _ = width.is_none() && skip(rest, "\\");
    u32::from_str_radix(digits, radix).ok().and_then(char::from_u32).map(Some).ok_or(Problem::UnknownEscape)
}

/// Reads the number at the front of a text that starts with a digit.
pub fn number(text: &str) -> (usize, Result<Number, Problem>) {
    let mut rest = text;
    let number = take_number(&mut rest);
    (text.len() - rest.len(), number)
}

fn take_number(rest: &mut &str) -> Result<Number, Problem> {
    let text = *rest;
    if skip(rest, "0'") {
        return character_code(rest).map(|character| Number::Integer(character as i64));
    }
    if let Some((_, radix)) = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find(|(mark, _)| skip(rest, mark)) {
        return grouped(rest, radix).ok_or(Problem::IllegalNumber);
    }
    let whole = grouped(rest, 10).ok_or(Problem::IllegalNumber)?;
    let is_plain = text.len() - rest.len() == count_digits(text, 10);
    match whole {
        Number::Integer(radix @ 2..=36) if digits_follow(rest, "'", radix as u32) => {
            return grouped(rest, radix as u32).ok_or(Problem::IllegalNumber);
        }
        _ if digits_follow(rest, "r", 10) => {
            return grouped(rest, 10).and_then(|it| ratio(whole, it)).ok_or(Problem::IllegalNumber);
        }
        _ if !is_plain => return Ok(whole),
        _ => {}
    }
    let mut decimals = |marks: &[&str]| {
        let is_there = marks.iter().any(|mark| digits_follow(rest, mark, 10));
        *rest = &rest[if is_there { count_digits(rest, 10) } else { 0 }..];
        is_there
    };
    let (has_fraction, has_exponent) = (decimals(&["."]), decimals(&["e", "E", "e+", "e-", "E+", "E-"]));
    if !has_fraction && !has_exponent {
        return Ok(whole);
    }
    let value: f64 = text[..text.len() - rest.len()].parse().map_err(|_| Problem::IllegalNumber)?;
    let word = rest.split(|c| !is_alphanumeric(c)).next().unwrap_or_default();
    match word {
        "Inf" if skip(rest, word) => Ok(Number::Float(f64::INFINITY)),
        "NaN" if value > 1.0 && value < 2.0 && skip(rest, word) => Ok(Number::Float(f64::NAN)),
        _ if value.is_finite() => Ok(Number::Float(value)),
        _ => Err(Problem::IllegalNumber),
    }
}

fn character_code(rest: &mut &str) -> Result<char, Problem> {
    match take(rest).ok_or(Problem::EndOfFile)? {
        '\\' => escape(rest)?.ok_or(Problem::UnknownEscape),
        character => {
            _ = character == '\'' && skip(rest, "'");
            Ok(character)
        }
    }
}

/// Takes `mark` if a digit follows it.
fn digits_follow(rest: &mut &str, mark: &str, radix: u32) -> bool {
    rest.strip_prefix(mark).is_some_and(|after| after.starts_with(|c: char| c.is_digit(radix))) && skip(rest, mark)
}

/// An integer whose digits may stand in groups, as in `1_000` and `1 000`.
fn grouped(rest: &mut &str, radix: u32) -> Option<Number> {
    let text = *rest;
    let first = count_digits(text, radix);
    *rest = &text[first..];
    loop {
        let next = match rest.strip_prefix('_') {
            Some(after) => after.trim_start_matches(is_layout),
            None => rest.strip_prefix(' ').filter(|_| radix <= 10).unwrap_or_default(),
        };
        match count_digits(next, radix) {
            _ if first == 0 => return None,
            0 => break,
            count => *rest = &next[count..],
        }
    }
    let token = &text[..text.len() - rest.len()];
    Some(match token.len() == first {
        true => Number::from_digits(token, radix),
        false => Number::from_digits(&token.replace(|c: char| !c.is_digit(radix), ""), radix),
    })
}

fn ratio(numerator: Number, denominator: Number) -> Option<Number> {
    let [numerator, denominator] = [numerator, denominator].map(|number| match number {
        Number::Integer(value) => BigInt::from(value),
        Number::Big(value) => value,
        _ => unreachable!("digits make an integer"),
    });
    let common = (denominator != BigInt::ZERO).then(|| numerator.gcd(&denominator))?;
    let [numerator, denominator] = [numerator / &common, denominator / &common];
    Some(if denominator.bits() == 1 {
        Number::from_big(numerator)
    } else {
        Number::Rational([numerator, denominator].into())
    })
}
