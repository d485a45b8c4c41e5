//! Applies the evaluable functors to numbers.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use std::{
    cmp::Ordering,
    ops::{Add, Div, Mul, Sub},
    time::SystemTime,
};

use super::{
    integers::{self, gcd},
    rationals::{self, ratio},
};
use crate::{
    cell::{Atom, names},
    clocks::cpu_time,
    error::{Kind, Result},
    evaluable::{Binary, Constant, Flag, Unary, defined},
    machine::Machine,
    number::{
        Number::{self, Big, Float, Integer, Rational},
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
pub fn nearest_float(value: &Number) -> f64 {
    match value {
        &Integer(value) => value as f64,
        Big(value) => value.to_f64().unwrap_or(f64::INFINITY),
        Rational(parts) => rationals::nearest_float(&parts[0], &parts[1]),
        &Float(value) => value,
    }
}

#[inline(always)]
pub fn to_float(value: &Number) -> Result<f64> {
    let float = nearest_float(value);
    if float.is_finite() || matches!(value, Float(_)) { Ok(float) } else { Kind::Evaluation("float_overflow").into() }
}

/// Only `nan` has no order.
#[inline]
pub fn partial_order(left: &Number, right: &Number) -> Option<Ordering> {
    match (left, right) {
        (Integer(left), Integer(right)) => Some(left.cmp(right)),
        (Big(left), Big(right)) => Some(left.cmp(right)),
        (Big(left), Integer(_)) => Some(left.cmp(&BigInt::ZERO)),
        (Integer(_), Big(right)) => Some(BigInt::ZERO.cmp(right)),
        (Float(left), Big(_) | Rational(_)) if left.is_infinite() => left.partial_cmp(&0.0),
        (Big(_) | Rational(_), Float(right)) if right.is_infinite() => 0f64.partial_cmp(right),
        (Float(_), _) | (_, Float(_)) => nearest_float(left).partial_cmp(&nearest_float(right)),
        _ => ratio(left).zip(ratio(right)).map(|([a, b], [c, d])| (a * d).cmp(&(c * b))),
    }
}

fn float_power(base: &Number, exponent: &Number) -> Result<Number> {
    let (base, exponent) = (to_float(base)?, to_float(exponent)?);
    if base == 0.0 && exponent < 0.0 { Kind::Evaluation("zero_divisor").into() } else { finite(base.powf(exponent)) }
}

impl Machine {
    #[inline(always)]
    pub(super) fn on_floats(&self, left: &Number, right: &Number, apply: impl Fn(f64, f64) -> f64) -> Result<Number> {
        let (x, y) = (nearest_float(left), nearest_float(right));
        let is_infinite = x.is_infinite() || y.is_infinite();
        if is_infinite && !self.flags.arithmetic.has(Flag::AllowsOverflow) {
            to_float(left)?;
            to_float(right)?;
        }
        let value = apply(x, y);
        if value.is_finite() { Ok(Float(value)) } else { self.not_finite(value, is_infinite) }
    }

    /// Where no flag can allow it, infinity comes only from the constant `inf`.
    #[cold]
    pub(super) fn not_finite(&self, value: f64, has_infinite_operand: bool) -> Result<Number> {
        let flags = self.flags.arithmetic;
        match value.is_nan() {
            true if flags.has(Flag::AllowsUndefined) => Ok(Float(f64::NAN)),
            false if flags.has(Flag::AllowsOverflow) => Ok(Float(value)),
            false if has_infinite_operand && !self.syntax.dialect.has_float_flags() => Ok(Float(value)),
            _ => finite(value),
        }
    }

    pub(super) fn float_quotient(&self, left: &Number, right: &Number) -> Result<Number> {
        if let (Big(left), Big(right)) = (left, right)
            && left.bits().max(right.bits()) >= f64::MAX_EXP as u64
        {
            return finite(rationals::nearest_float(left, right));
        }
        if matches!(right, Integer(0) | Float(0.0)) {
            return Kind::Evaluation("zero_divisor").into();
        }
        self.on_floats(left, right, f64::div)
    }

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
            (Unary::Real(real), value) => return self.on_floats(&value, &Integer(0), |value, _| real(value)),
            (Unary::Rounding(round), Float(value)) => {
                let rounded = round(value);
                let integer = rounded.to_i64().map(Integer).or_else(|| BigInt::from_f64(rounded).map(Big));
                let unchanged = self.syntax.dialect.has_float_flags().then_some(Float(value));
                integer.or(unchanged).ok_or_else(|| Kind::Evaluation("undefined").error())?
            }
            (Unary::Same, value) | (Unary::Rounding(_), value @ (Integer(_) | Big(_))) => value,
            (Unary::Sign, Float(0.0)) if self.syntax.dialect.has_float_flags() => Float(0.0),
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
        let value = match (function, value) {
            (_, Rational(parts)) => return self.unary_of_fraction(function, *parts),
            (Unary::BitCount | Unary::HighestBit | Unary::LowestBit | Unary::Random, value)
                if !self.syntax.dialect.has_standard_errors() =>
            {
                self.at_least(u8::from(!matches!(function, Unary::BitCount)), &value)?
            }
            (_, value) => self.as_integer(value)?,
        };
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
        if self.syntax.dialect.keeps_integers()
            && let Some(value) = self.extended_common(function, &left, &right)?
        {
            return Ok(value);
        }
        let has_float = matches!(left, Float(_)) || matches!(right, Float(_));
        match function {
            names::PLUS if has_float => self.on_floats(&left, &right, f64::add),
            names::MINUS if has_float => self.on_floats(&left, &right, f64::sub),
            names::TIMES if has_float => self.on_floats(&left, &right, f64::mul),
            names::CARET if has_float => float_power(&left, &right),
            names::SLASH => self.float_quotient(&left, &right),
            names::MIN => Ok(if partial_order(&left, &right) != Some(Ordering::Greater) { left } else { right }),
            names::MAX => Ok(if partial_order(&left, &right) != Some(Ordering::Less) { left } else { right }),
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
            Binary::CopySign => self.on_floats(&left, &right, f64::copysign),
            Binary::Log => finite(defined(defined(to_float(&right)?.ln()) / defined(to_float(&left)?.ln()))),
            Binary::Lcm => Ok(normalized(self.as_integer(left)?.lcm(&self.as_integer(right)?))),
            Binary::Gcd => Ok(match (left, right) {
                (Integer(left), Integer(right)) if left.min(right) != i64::MIN => Integer(left.gcd(&right)),
                (left, right) => normalized(gcd(&self.as_integer(left)?, &self.as_integer(right)?)),
            }),
        }
    }

    pub(super) fn as_integer(&mut self, value: Number) -> Result<BigInt> {
        match value {
            Integer(value) => Ok(value.into()),
            Big(value) => Ok(value),
            other => Kind::Type("integer", self.number(other)?).into(),
        }
    }
}
