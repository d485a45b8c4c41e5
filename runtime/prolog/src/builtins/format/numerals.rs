//! Numbers in the forms of `~d`, `~D`, `~e`, `~f` and `~g`.

/// No float has more digits than this that are not 0, and Rust's formatter refuses very many more.
const MOST_DIGITS: usize = 1100;

/// An integer's digits with a point before the last `decimals`, and perhaps commas between the thousands.
pub fn decimal(integer: &str, decimals: usize, is_grouped: bool) -> String {
    let (sign, digits) = integer.split_at(usize::from(integer.starts_with('-')));
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(sign);
    for (index, digit) in whole.char_indices() {
        text.extend((is_grouped && index > 0 && (whole.len() - index).is_multiple_of(3)).then_some(','));
        text.push(digit);
    }
    if decimals > 0 { text + "." + fraction } else { text }
}

pub fn fixed(value: f64, decimals: usize) -> String {
    format!("{value:.*}", decimals.min(MOST_DIGITS)) + &"0".repeat(decimals.saturating_sub(MOST_DIGITS))
}

fn mantissa_and_exponent(value: f64, decimals: usize) -> (String, i32) {
    let text = format!("{value:.*e}", decimals.min(MOST_DIGITS));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned() + &"0".repeat(decimals.saturating_sub(MOST_DIGITS)), exponent.parse().unwrap_or(0))
}

/// As C's `%e`.
pub fn scientific(value: f64, decimals: usize) -> String {
    if value.is_infinite() {
        return value.to_string();
    }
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
