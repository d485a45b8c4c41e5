//! Numbers as the `show` commands write them.

use tercet_abi::tutor::characters::{LOCKING_SUBSCRIPT, LOCKING_SUPERSCRIPT};

const MOST_FIGURES: i64 = 15;
const WIDEST: i64 = 64;

/// `show` and `showz`. The whole part is never rounded. A number that would need more than four zeros beyond its
/// figures gets a power of ten.
pub fn general(value: f64, figures: i64, keeps_zeros: bool) -> String {
    let figures = figures.clamp(1, MOST_FIGURES);
    let Some((_, exponent)) = scientific(value, figures) else { return not_finite(value) };
    if !(-4..figures + 4).contains(&exponent) {
        return exponential(value, figures, keeps_zeros);
    }
    trim(fixed(value, figures - 1 - exponent), keeps_zeros)
}

/// `showe`.
pub fn exponential(value: f64, figures: i64, keeps_zeros: bool) -> String {
    let Some((mantissa, exponent)) = scientific(value, figures.clamp(1, MOST_FIGURES)) else {
        return not_finite(value);
    };
    format!("{}×10{LOCKING_SUPERSCRIPT}{exponent}{LOCKING_SUBSCRIPT}", trim(mantissa, keeps_zeros))
}

/// The numbers along an axis. All have as many decimals as the one that needs most, or are powers of ten.
pub fn labels(values: &[f64], are_powers: bool) -> Vec<String> {
    if are_powers {
        let power = |value: &f64| format!("10{LOCKING_SUPERSCRIPT}{}{LOCKING_SUBSCRIPT}", value.log10().round() + 0.0);
        return values.iter().map(power).collect();
    }
    let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
    let step = if let [first, second, ..] = values { (second - first).abs() } else { largest };
    // A mark is a sum, so one that should be 0 may be just off it.
    let values = values.iter().map(|&value| if value.abs() < step * 1e-9 { 0.0 } else { value });
    if largest != 0.0 && !(1e-4..1e8).contains(&largest) {
        return values.map(|value| general(value, 4, false)).collect();
    }
    // Thirds have no last decimal: the step is shown to a part in a thousand.
    let is_enough = |decimals: &i32| {
        let scale = 10f64.powi(*decimals);
        values.clone().all(|value| ((value * scale).round() / scale - value).abs() <= step * 1e-3)
    };
    let decimals = (0..MOST_FIGURES as i32).find(is_enough).map_or(MOST_FIGURES, i64::from);
    values.map(|value| fixed(value, decimals)).collect()
}

/// The places before and after the point that `showt` is asked for. With no `right`, they are written `left.right`.
pub fn places(left: f64, right: i64) -> (i64, i64) {
    let right = if right < 0 { (left.fract() * 10.0).round() as i64 } else { right };
    ((left as i64).clamp(1, WIDEST), right.clamp(0, MOST_FIGURES))
}

/// `showt`: `text` at the right of its field, or asterisks if it does not fit.
pub fn tabular(text: &str, (left, right): (i64, i64)) -> String {
    let width = (left + if right > 0 { right + 1 } else { 0 }) as usize;
    if text.len() > width { "*".repeat(width) } else { format!("{text:>width$}") }
}

/// With that many decimals. Halves round away from zero, and a zero has no sign.
pub fn fixed(value: f64, decimals: i64) -> String {
    if !value.is_finite() {
        return not_finite(value);
    }
    let text = format!("{:.*}", decimals.max(0) as usize, away_from_zero(value));
    if text.bytes().any(|digit| (b'1'..=b'9').contains(&digit)) { text } else { text.replace('-', "") }
}

fn scientific(value: f64, figures: i64) -> Option<(String, i64)> {
    let text = format!("{:.*e}", figures as usize - 1, away_from_zero(value + 0.0));
    let (mantissa, exponent) = text.split_once('e')?;
    Some((mantissa.into(), exponent.parse().ok()?))
}

/// Rust rounds halves to even, and 2.675 is stored as just under itself.
fn away_from_zero(value: f64) -> f64 {
    if value.fract() == 0.0 && value.abs() > 1e14 { value } else { value * (1.0 + f64::EPSILON) }
}

fn trim(text: String, keeps_zeros: bool) -> String {
    if keeps_zeros || !text.contains('.') { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

fn not_finite(value: f64) -> String {
    let text = if value.is_nan() { "0/0" } else { "1/0" };
    if value < 0.0 { format!("-{text}") } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn show_gives_four_figures_and_no_trailing_zeros() {
        let shown = [3.0, 3f64.sqrt(), 0.5, -0.0, 32768.0, 9.99996, 0.00012345].map(|value| general(value, 4, false));
        assert_eq!(shown, ["3", "1.732", "0.5", "0", "32768", "10", "0.0001235"]);
        assert_eq!(general(6.02e23, 4, false), "6.02×10\u{3}23\u{4}");
    }

    #[test]
    fn labels_have_the_same_decimals() {
        assert_eq!(labels(&[-0.25, 1e-17, 0.25, 0.5], false), ["-0.25", "0.00", "0.25", "0.50"]);
        assert_eq!(labels(&[1970.0, 1970.5, 1971.0], false), ["1970.0", "1970.5", "1971.0"]);
        assert_eq!(labels(&[0.0, 2.0], false), ["0", "2"]);
        assert_eq!(labels(&[0.1, 1.0], true), ["10\u{3}-1\u{4}", "10\u{3}0\u{4}"]);
    }

    #[test]
    fn showt_pads_or_overflows() {
        assert_eq!(tabular(&fixed(2.5, 0), (4, 0)), "   3");
        assert_eq!(tabular(&fixed(-1.25, 1), places(3.1, -1)), " -1.3");
        assert_eq!(tabular("12345", (4, 0)), "****");
    }
}
