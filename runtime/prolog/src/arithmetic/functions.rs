//! Applies the evaluable functors to numbers.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use std::{
    cmp::Ordering,
    ops::{Add, Div, Mul, Sub},
    time::SystemTime,
};

use super::integers;
use crate::{
    cell::{Atom, names},
    clocks::cpu_time,
    error::{Kind, Result},
    evaluable::{Binary, Constant, Unary, defined},
    machine::Machine,
    number::{
        Number::{self, Big, Float, Integer},
        normalized,
    },
};

#[inline(always)]
fn finite(value: f64) -> Result<Number> {
    if value.is_finite() {
        return Ok(Float(value));
    }
    Kind::Evaluation(if value.is_nan() { "undefined" } else { "float_overflow" }).into()
}

#[inline(always)]
fn nearest_float(value: &Number) -> f64 {
    match value {
        &Integer(value) => value as f64,
        Big(value) => value.to_f64().unwrap_or(f64::INFINITY),
        &Float(value) => value,
        Number::Rational(parts) => huge_quotient(&parts[0], &parts[1]),
    }
}

#[inline(always)]
pub fn to_float(value: &Number) -> Result<f64> {
    let float = nearest_float(value);
    if float.is_finite() || matches!(value, Float(_)) { Ok(float) } else { Kind::Evaluation("float_overflow").into() }
}

/// Infinity comes only from the constant `inf`, so a result may be infinite only if an operand is.
#[inline(always)]
fn on_floats(left: &Number, right: &Number, operation: impl Fn(f64, f64) -> f64) -> Result<Number> {
    let (left, right) = (to_float(left)?, to_float(right)?);
    let value = operation(left, right);
    if value.is_infinite() && (left.is_infinite() || right.is_infinite()) { Ok(Float(value)) } else { finite(value) }
}

#[inline]
pub fn order(left: &Number, right: &Number) -> Ordering {
    match (left, right) {
        (Integer(left), Integer(right)) => left.cmp(right),
        (Big(left), Big(right)) => left.cmp(right),
        (Big(left), Integer(_)) => left.cmp(&BigInt::ZERO),
        (Integer(_), Big(right)) => BigInt::ZERO.cmp(right),
        (Float(left), Big(_)) if left.is_infinite() => left.total_cmp(&0.0),
        (Big(_), Float(right)) if right.is_infinite() => 0f64.total_cmp(right),
        _ => nearest_float(left).partial_cmp(&nearest_float(right)).unwrap_or(Ordering::Equal),
    }
}

fn quotient(left: &Number, right: &Number) -> Result<Number> {
    if let (Big(left), Big(right)) = (left, right)
        && left.bits().max(right.bits()) >= f64::MAX_EXP as u64
    {
        return finite(huge_quotient(left, right));
    }
    if to_float(right)? == 0.0 { Kind::Evaluation("zero_divisor").into() } else { on_floats(left, right, f64::div) }
}

/// Integers too large for a float may still have a quotient that is not.
fn huge_quotient(left: &BigInt, right: &BigInt) -> f64 {
    let exponent = left.bits() as i64 - right.bits() as i64 - 100;
    let scaled = if exponent < 0 { (left << -exponent) / right } else { left / (right << exponent) };
    // In two steps, since the power of two alone may be out of range.
    let exponent = exponent.clamp(-4000, 4000) as i32;
    nearest_float(&Big(scaled)) * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

fn float_power(base: &Number, exponent: &Number) -> Result<Number> {
    let (base, exponent) = (to_float(base)?, to_float(exponent)?);
    if base == 0.0 && exponent < 0.0 { Kind::Evaluation("zero_divisor").into() } else { finite(base.powf(exponent)) }
}

impl Machine {
    pub(super) fn constant(&mut self, constant: Constant) -> Number {
        match constant {
            Constant::Integer(value) => Integer(value),
            Constant::Float(value) => Float(value),
            Constant::Random => Float(self.random_float()),
            Constant::CpuTime => Float(cpu_time().as_secs_f64()),
            Constant::RealTime => Integer(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64),
        }
    }

    #[inline(always)]
    pub(super) fn unary(&mut self, function: Unary, value: Number) -> Result<Number> {
        Ok(match (function, value) {
            (Unary::Real(real), value) => return on_floats(&value, &Integer(0), |value, _| real(value)),
            (Unary::Rounding(round), Float(value)) => {
                let rounded = round(value);
                let integer = rounded.to_i64().map(Integer).or_else(|| BigInt::from_f64(rounded).map(Big));
                integer.ok_or_else(|| Kind::Evaluation("undefined").error())?
            }
            (Unary::Same | Unary::Rounding(_), value) => value,
            (Unary::Negate, Float(value)) => Float(-value),
            (Unary::Abs, Float(value)) => Float(value.abs()),
            (Unary::Sign, Float(value)) => Float(if value == 0.0 { value } else { value.signum() }),
            (Unary::Negate, Integer(value)) if value != i64::MIN => Integer(-value),
            (Unary::Abs, Integer(value)) if value != i64::MIN => Integer(value.abs()),
            (Unary::Sign, Integer(value)) => Integer(value.signum()),
            (Unary::Not, Integer(value)) => Integer(!value),
            (Unary::HighestBit, Integer(value @ 1..)) => Integer(value.ilog2().into()),
            (Unary::BitCount, Integer(value @ 0..)) => Integer(value.count_ones().into()),
            (Unary::Random, Integer(bound @ 1..)) => Integer(self.random_small(bound)),
            (_, value) => return self.unary_of_big(function, value),
        })
    }

    fn unary_of_big(&mut self, function: Unary, value: Number) -> Result<Number> {
        let value = self.as_integer(value)?;
        Ok(normalized(match function {
            Unary::Negate => -value,
            Unary::Abs => value.abs(),
            Unary::Sign => value.signum(),
            Unary::Not => !value,
            Unary::Successor => value + 1,
            _ if !value.is_positive() => return Kind::Evaluation("undefined").into(),
            Unary::BitCount => value.magnitude().count_ones().into(),
            Unary::HighestBit => (value.bits() - 1).into(),
            Unary::LowestBit => value.trailing_zeros().unwrap_or_default().into(),
            _ => self.random_below(value),
        }))
    }

    #[inline(always)]
    pub(super) fn common_binary(&mut self, function: Atom, left: Number, right: Number) -> Result<Number> {
        if let (&Integer(left), &Integer(right)) = (&left, &right)
            && let Some(value) = integers::small(function, left, right)
        {
            return Ok(Integer(value));
        }
        let has_float = matches!(left, Float(_)) || matches!(right, Float(_));
        match function {
            names::PLUS if has_float => on_floats(&left, &right, f64::add),
            names::MINUS if has_float => on_floats(&left, &right, f64::sub),
            names::TIMES if has_float => on_floats(&left, &right, f64::mul),
            names::CARET if has_float => float_power(&left, &right),
            names::SLASH => quotient(&left, &right),
            names::MIN => Ok(if order(&left, &right).is_le() { left } else { right }),
            names::MAX => Ok(if order(&left, &right).is_ge() { left } else { right }),
            _ => {
                let (left, right) = (self.as_integer(left)?, self.as_integer(right)?);
                self.integer_function(function, left, right)
            }
        }
    }

    #[inline(always)]
    pub(super) fn binary(&mut self, function: Binary, left: Number, right: Number) -> Result<Number> {
        match function {
            Binary::Common(name) => self.common_binary(name, left, right),
            Binary::Power => float_power(&left, &right),
            Binary::Atan2 => match (to_float(&left)?, to_float(&right)?) {
                (0.0, 0.0) if self.syntax.strict => Kind::Evaluation("undefined").into(),
                (y, x) => finite(y.atan2(x)),
            },
            Binary::CopySign => on_floats(&left, &right, f64::copysign),
            Binary::Log => finite(defined(defined(to_float(&right)?.ln()) / defined(to_float(&left)?.ln()))),
            Binary::Lcm => Ok(normalized(self.as_integer(left)?.lcm(&self.as_integer(right)?))),
            Binary::Gcd => Ok(match (left, right) {
                (Integer(left), Integer(right)) if left.min(right) != i64::MIN => Integer(left.gcd(&right)),
                (left, right) => normalized(self.as_integer(left)?.gcd(&self.as_integer(right)?)),
            }),
        }
    }

    fn as_integer(&mut self, value: Number) -> Result<BigInt> {
        match value {
            Integer(value) => Ok(value.into()),
            Big(value) => Ok(value),
            other => Kind::Type("integer", self.number(other)?).into(),
        }
    }
}
