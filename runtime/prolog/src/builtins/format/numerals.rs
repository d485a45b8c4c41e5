//! Numbers in the forms of `~d`, `~D`, `~e`, `~f` and `~g`.

use num_bigint::{BigInt, BigUint, Sign};

/// No float has more digits than this that are not 0, and Rust's formatter refuses very many more.
const MOST_DIGITS: usize = 1100;

/// An integer's digits with a point before the last `decimals`, and perhaps a mark between groups of some size.
pub fn decimal(integer: &str, decimals: usize, groups: Option<(char, usize)>) -> String {
    let (sign, digits) = integer.split_at(usize::from(integer.starts_with('-')));
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(sign);
    for (index, digit) in whole.char_indices() {
        text.extend(groups.filter(|it| index > 0 && (whole.len() - index).is_multiple_of(it.1)).map(|it| it.0));
        text.push(digit);
    }
    if decimals > 0 { text + "." + fraction } else { text }
}

pub fn fixed(value: f64, decimals: usize) -> String {
    format!("{value:.*}", decimals.min(MOST_DIGITS)) + &"0".repeat(decimals.saturating_sub(MOST_DIGITS))
}

/// The digits of a fraction's magnitude times a power of ten, with a half rounded up.
fn scaled([numerator, denominator]: &[BigInt; 2], exponent: i64) -> String {
    let power = |exponent: i64| BigUint::from(10u8).pow(exponent.clamp(0, u32::MAX.into()) as u32);
    let (above, below) = (numerator.magnitude() * power(exponent), denominator.magnitude() * power(-exponent));
    ((&above + &above + &below) / (&below + &below)).to_string()
}

fn sign_of(fraction: &[BigInt; 2]) -> &'static str {
    if fraction[0].sign() == Sign::Minus { "-" } else { "" }
}

pub fn fixed_fraction(fraction: [BigInt; 2], decimals: usize) -> String {
    sign_of(&fraction).to_owned() + &decimal(&scaled(&fraction, decimals as i64), decimals, None)
}

pub fn scientific_fraction(fraction: [BigInt; 2], decimals: usize) -> String {
    let [above, below] = fraction.each_ref().map(|part| part.magnitude().to_string().len() as i64);
    // The lengths give the exponent, or one more than it. Rounding may add another.
    let mut exponent = if fraction[0].sign() == Sign::NoSign { 0 } else { above - below - 1 };
    loop {
        let digits = scaled(&fraction, decimals as i64 - exponent);
        if digits.len() <= decimals + 1 {
            return format!("{}{}e{exponent:+03}", sign_of(&fraction), decimal(&digits, decimals, None));
        }
        exponent += 1;
    }
}

fn mantissa_and_exponent(value: f64, decimals: usize) -> (String, i32) {
    let text = format!("{value:.*e}", decimals.min(MOST_DIGITS));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned() + &"0".repeat(decimals.saturating_sub(MOST_DIGITS)), exponent.parse().unwrap_or(0))
}

/// As C's `%e`.
pub fn scientific(value: f64, decimals: usize) -> String {
    let (mantissa, exponent) = mantissa_and_exponent(value, decimals);
    format!("{mantissa}e{exponent:+03}")
}

/// As C's `%g`.
pub fn general(value: f64, digits: usize) -> String {
    let trimmed = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').into(),
        false => text,
    };
    let digits = digits.clamp(1, MOST_DIGITS);
    match mantissa_and_exponent(value, digits - 1) {
        (_, exponent) if (-4..digits as i32).contains(&exponent) => {
            trimmed(fixed(value, (digits as i32 - 1 - exponent) as usize))
        }
        (mantissa, exponent) => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}
