//! Exact fractions, as a numerator and a positive denominator in lowest terms.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Float, One, Signed, ToPrimitive, Zero};

use super::integers::gcd;
use crate::number::{Number, normalized};

pub type Ratio = [BigInt; 2];

/// A float has none.
pub fn ratio(value: &Number) -> Option<Ratio> {
    match value {
        &Number::Integer(value) => Some([value.into(), BigInt::one()]),
        Number::Big(value) => Some([value.clone(), BigInt::one()]),
        Number::Rational(parts) => Some((**parts).clone()),
        Number::Float(_) => None,
    }
}

pub fn number([numerator, denominator]: Ratio) -> Number {
    if denominator.is_one() { normalized(numerator) } else { Number::Rational([numerator, denominator].into()) }
}

/// Only a factor that the denominators share can be shared by the sum's two parts.
pub fn sum([a, b]: Ratio, [c, d]: Ratio) -> Ratio {
    let common = gcd(&b, &d);
    let (b, rest) = (b / &common, &d / &common);
    let numerator = a * rest + c * &b;
    let factor = gcd(&numerator, &common);
    [numerator / &factor, b * (d / factor)]
}

pub fn product([a, b]: Ratio, [c, d]: Ratio) -> Ratio {
    let (first, second) = (gcd(&a, &d), gcd(&c, &b));
    [(a / &first) * (c / &second), (b / second) * (d / first)]
}

/// The ratio must not be zero.
pub fn inverse([numerator, denominator]: Ratio) -> Ratio {
    if numerator.is_negative() { [-denominator, -numerator] } else { [denominator, numerator] }
}

/// The exact root of a ratio, if it has one. An even root is not asked of a negative ratio.
pub fn root(parts: &Ratio, degree: u32) -> Option<Ratio> {
    let exact = |part: &BigInt| Some(part.nth_root(degree)).filter(|root| root.pow(degree) == *part);
    Some([exact(&parts[0])?, exact(&parts[1])?])
}

/// Rounds as a function of floats would, by applying it to a float that lies between integers as the ratio does.
pub fn rounded([numerator, denominator]: &Ratio, round: fn(f64) -> f64) -> BigInt {
    let (whole, rest) = numerator.div_rem(denominator);
    let fraction = 0.5 + 0.25 * f64::from((rest.abs() * 2u8).cmp(denominator) as i8);
    whole + round(if rest.is_negative() { -fraction } else { fraction }) as i64
}

/// The nearest float. The parts may be too large for floats, and need not be in lowest terms.
pub fn nearest_float(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let exponent = numerator.bits() as i64 - denominator.bits() as i64 - 100;
    let (scaled, rest) = if exponent < 0 {
        (numerator << -exponent).div_rem(denominator)
    } else {
        numerator.div_rem(&(denominator << exponent))
    };
    // One more bit tells a quotient that is just past a tie from the tie.
    let sticky = if rest.is_zero() { BigInt::ZERO } else { scaled.signum() };
    let scaled = (scaled * 2u8 + sticky).to_f64().unwrap_or(f64::NAN);
    // In two steps, since the power of two alone may be out of range.
    let exponent = (exponent - 1).clamp(-4000, 4000) as i32;
    scaled * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

/// The exact value of a finite float.
pub fn of_float(value: f64) -> Ratio {
    let (mantissa, exponent, sign) = value.integer_decode();
    let (numerator, one) = (BigInt::from(mantissa) * sign, BigInt::one());
    let power = if exponent < 0 { [one.clone(), &one << -exponent] } else { [&one << exponent, one.clone()] };
    product([numerator, one], power)
}

/// The first convergent of a finite float's continued fraction that rounds to it.
pub fn simplest(value: f64) -> Ratio {
    let [mut top, mut bottom] = of_float(value.abs());
    let (mut before, mut last) = ([BigInt::ZERO, BigInt::one()], [BigInt::one(), BigInt::ZERO]);
    loop {
        let (whole, rest) = top.div_rem(&bottom);
        let next = [&whole * &last[0] + &before[0], &whole * &last[1] + &before[1]];
        if rest.is_zero() || nearest_float(&next[0], &next[1]) == value.abs() {
            let [numerator, denominator] = next;
            return [if value < 0.0 { -numerator } else { numerator }, denominator];
        }
        (top, bottom, before, last) = (bottom, rest, last, next);
    }
}
