//! Arithmetic in a dialect that has rationals and keeps results exact where it can.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

use super::{
    functions::{nearest_float, partial_order},
    rationals::{self, Ratio, inverse, number, product, ratio, sum},
};
use crate::{
    cell::{Atom, names},
    error::{Kind, Result},
    evaluable::{Extended, Flag, Unary},
    machine::Machine,
    number::{
        Number::{self, Float, Integer, Rational},
        normalized,
    },
};

impl Machine {
    /// A common function, where the result is not that of the standard's dialect.
    pub(super) fn extended_common(&mut self, function: Atom, left: &Number, right: &Number) -> Result<Option<Number>> {
        let has_fraction = matches!(left, Rational(_)) || matches!(right, Rational(_));
        Ok(Some(match function {
            names::SLASH => self.exact_quotient(left, right)?,
            names::CARET => self.exact_power(left, right)?,
            names::MIN => extreme(left, right, Ordering::Less).clone(),
            names::MAX => extreme(left, right, Ordering::Greater).clone(),
            names::PLUS | names::MINUS | names::TIMES if has_fraction => {
                let Some((left, [top, bottom])) = ratio(left).zip(ratio(right)) else { return Ok(None) };
                self.ensure_bits(left[0].bits() + left[1].bits() + top.bits() + bottom.bits())?;
                number(match function {
                    names::PLUS => sum(left, [top, bottom]),
                    names::MINUS => sum(left, [-top, bottom]),
                    _ => product(left, [top, bottom]),
                })
            }
            _ => return Ok(None),
        }))
    }

    fn exact_quotient(&mut self, left: &Number, right: &Number) -> Result<Number> {
        let flags = self.flags.arithmetic;
        let has_float = matches!(left, Float(_)) || matches!(right, Float(_));
        if matches!(right, Integer(0) | Float(0.0)) {
            let value = nearest_float(left) / nearest_float(right);
            let is_undefined = value.is_nan() && (has_float || flags.has(Flag::AllowsUndefined));
            return if is_undefined { self.not_finite(value, false) } else { self.pole(value) };
        }
        if has_float {
            return self.float_quotient(left, right);
        }
        if matches!(left, Rational(_)) || matches!(right, Rational(_)) || flags.has(Flag::PrefersRationals) {
            return self.rational_quotient(left, right);
        }
        let whole = match (left, right) {
            _ if self.syntax.strict => None,
            (&Integer(left), &Integer(right)) if right != -1 => (left % right == 0).then(|| Integer(left / right)),
            _ => {
                let (whole, rest) = self.as_integer(left.clone())?.div_rem(&self.as_integer(right.clone())?);
                rest.is_zero().then(|| normalized(whole))
            }
        };
        whole.map_or_else(|| self.float_quotient(left, right), Ok)
    }

    fn rational_quotient(&mut self, left: &Number, right: &Number) -> Result<Number> {
        let (left, right) = (self.as_ratio(left)?, self.as_ratio(right)?);
        if right[0].is_zero() {
            return Kind::Evaluation("zero_divisor").into();
        }
        Ok(number(product(left, inverse(right))))
    }

    /// The result of a division by zero.
    fn pole(&self, value: f64) -> Result<Number> {
        let is_allowed = value.is_infinite() && self.flags.arithmetic.has(Flag::AllowsZeroDivisor);
        if is_allowed { Ok(Float(value)) } else { Kind::Evaluation("zero_divisor").into() }
    }

    fn exact_power(&mut self, base: &Number, exponent: &Number) -> Result<Number> {
        let size = nearest_float(exponent);
        match (base, exponent) {
            (Integer(1), _) | (_, Integer(0) | Float(0.0)) => return Ok(Integer(1)),
            (Integer(0) | Float(0.0), _) if size < 0.0 => return self.pole(nearest_float(base).powf(size)),
            (Integer(0), _) if !size.is_nan() => return Ok(Integer(0)),
            _ => {}
        }
        let Some([times, degree]) = ratio(exponent) else { return self.on_floats(base, exponent, f64::powf) };
        let is_negative = nearest_float(base).is_sign_negative();
        if is_negative && degree.is_even() {
            return self.not_finite(f64::NAN, false);
        }
        let is_inexact =
            matches!((base, exponent), (Integer(..-1 | 2..) | Number::Big(_), Integer(_) | Number::Big(_)))
                && size < 0.0
                && !self.flags.arithmetic.has(Flag::PrefersRationals);
        // A root of a higher degree than the base has bits is not exact.
        let root = ratio(base).filter(|_| !is_inexact).and_then(|base| match degree.to_u32()? {
            1 => Some(base),
            degree if u64::from(degree) > base[0].bits().max(base[1].bits()) && base[0].magnitude().bits() > 1 => None,
            degree => rationals::root(&base, degree),
        });
        let Some([top, bottom]) = root else {
            let sign = if is_negative && times.is_odd() { -1.0 } else { 1.0 };
            return self.on_floats(base, exponent, |base, exponent| sign * base.abs().powf(exponent));
        };
        let power = [self.power(top, times.abs())?, self.power(bottom, times.abs())?];
        Ok(number(if times.is_negative() { inverse(power) } else { power }))
    }

    pub(super) fn unary_of_fraction(&mut self, function: Unary, [top, bottom]: Ratio) -> Result<Number> {
        Ok(match function {
            Unary::Negate => number([-top, bottom]),
            Unary::Abs => number([top.abs(), bottom]),
            Unary::Sign => normalized(top.signum()),
            Unary::Rounding(round) => normalized(rationals::rounded(&[top, bottom], round)),
            _ => return Kind::Type("integer", self.number(number([top, bottom]))?).into(),
        })
    }

    /// There are as many operands as the function takes.
    pub(super) fn extended(&mut self, function: Extended, operands: &[Number]) -> Result<Number> {
        use Extended::*;
        Ok(match (function, operands) {
            (IntegerPart, &[Float(value)]) => return self.on_floats(&Float(value), &Integer(0), |x, _| x.trunc()),
            (FractionalPart, &[Float(value)]) if value.is_infinite() => Float(0f64.copysign(value)),
            (FractionalPart, &[Float(value)]) => Float(value.fract().copysign(value)),
            (IntegerPart, [value]) => self.as_ratio(value).map(|[top, bottom]| normalized(top / bottom))?,
            (FractionalPart, [value]) => self.as_ratio(value).map(|[top, bottom]| number([top % &bottom, bottom]))?,
            (Numerator, [value]) => self.as_ratio(value).map(|[top, _]| normalized(top))?,
            (Denominator, [value]) => self.as_ratio(value).map(|[_, bottom]| normalized(bottom))?,
            (Exact | Simplest, &[Float(value)]) if !value.is_finite() => {
                return Kind::Evaluation(if value.is_nan() { "undefined" } else { "rational_overflow" }).into();
            }
            (Exact, &[Float(value)]) => number(rationals::of_float(value)),
            (Simplest, &[Float(value)]) => number(rationals::simplest(value)),
            (Exact | Simplest, [value]) => value.clone(),
            (Divide, [left, right]) => return self.rational_quotient(left, right),
            (CopySign, [Float(value), sign]) => Float(value.copysign(nearest_float(sign))),
            (CopySign, [value, sign]) => {
                let [top, bottom] = self.as_ratio(value)?;
                number([if nearest_float(sign).is_sign_negative() { -top.abs() } else { top.abs() }, bottom])
            }
            (NextToward, [from, to]) => return self.on_floats(from, to, next_toward),
            (Bit, [value, place]) => {
                let (value, place) = (self.at_least(0, value)?, self.at_least(0, place)?);
                Integer(place.to_u64().is_some_and(|place| value.bit(place)).into())
            }
            (PowerModulo, [base, exponent, modulus]) => {
                let (base, exponent) = (self.at_least(0, base)?, self.at_least(0, exponent)?);
                normalized(base.modpow(&exponent, &self.at_least(1, modulus)?))
            }
            _ => unreachable!("a function is found by its arity too"),
        })
    }

    /// The least value is 0 or 1.
    pub(super) fn at_least(&mut self, least: u8, value: &Number) -> Result<BigInt> {
        let integer = self.as_integer(value.clone())?;
        if integer >= least.into() {
            return Ok(integer);
        }
        let domain = if least == 0 { "not_less_than_zero" } else { "not_less_than_one" };
        Kind::Domain(domain, self.number(value.clone())?).into()
    }

    fn as_ratio(&mut self, value: &Number) -> Result<Ratio> {
        ratio(value).ok_or_else(|| Kind::Type("rational", self.float(nearest_float(value))).error())
    }
}

/// Any number beats `nan`. Of two equal ones, `-0.0` is the less; failing that, a float wins.
fn extreme<'a>(left: &'a Number, right: &'a Number, wanted: Ordering) -> &'a Number {
    let (x, y) = (nearest_float(left), nearest_float(right));
    let takes_left = match partial_order(left, right).map(|order| order.then(x.total_cmp(&y))) {
        None => y.is_nan(),
        Some(Ordering::Equal) => matches!(left, Float(_)),
        Some(order) => order == wanted,
    };
    if takes_left { left } else { right }
}

fn next_toward(from: f64, to: f64) -> f64 {
    match from.partial_cmp(&to) {
        Some(Ordering::Less) => from.next_up(),
        Some(Ordering::Greater) => from.next_down(),
        Some(Ordering::Equal) => to,
        None => f64::NAN,
    }
}
