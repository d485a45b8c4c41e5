//! The evaluable functors. To add one, name it in `is_function` and compute it in `constant`, `unary` or `binary`.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use std::{cmp::Ordering, f64::consts, time::SystemTime};

use super::integers;
use crate::{
    cell::{Atom, Cell, MAX_INT, MIN_INT, names},
    error::{Kind, Result},
    machine::{Machine, cpu_time},
    number::{
        Number::{self, Big, Float, Integer},
        normalized,
    },
};

/// A function from floats to floats. Where it is not defined, its result is not finite.
#[inline(always)]
pub fn float_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "exp" => f64::exp,
        "log" => |x| defined(x.ln()),
        "log2" => |x| defined(x.log2()),
        "log10" => |x| defined(x.log10()),
        "cot" => |x| defined(x.tan().recip()),
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => |x| defined(x.atanh()),
        "float" => |x| x,
        "float_integer_part" => f64::trunc,
        "float_fractional_part" => f64::fract,
        _ => return None,
    })
}

/// Tells a pole, which is undefined, from an overflow.
fn defined(value: f64) -> f64 {
    if value.is_finite() { value } else { f64::NAN }
}

fn rounding(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "truncate" => f64::trunc,
        "round" | "integer" => f64::round,
        "ceiling" => f64::ceil,
        "floor" => f64::floor,
        _ => return None,
    })
}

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
    }
}

#[inline(always)]
pub fn to_float(value: &Number) -> Result<f64> {
    let float = nearest_float(value);
    if float.is_finite() { Ok(float) } else { Kind::Evaluation("float_overflow").into() }
}

#[inline]
pub fn order(left: &Number, right: &Number) -> Ordering {
    match (left, right) {
        (Integer(left), Integer(right)) => left.cmp(right),
        (Big(left), Big(right)) => left.cmp(right),
        (Big(left), Integer(_)) => left.cmp(&BigInt::ZERO),
        (Integer(_), Big(right)) => BigInt::ZERO.cmp(right),
        _ => nearest_float(left).partial_cmp(&nearest_float(right)).unwrap_or(Ordering::Equal),
    }
}

fn quotient(left: &Number, right: &Number) -> Result<Number> {
    if let (Big(left), Big(right)) = (left, right)
        && left.bits().max(right.bits()) >= f64::MAX_EXP as u64
    {
        return finite(huge_quotient(left, right));
    }
    let (left, right) = (to_float(left)?, to_float(right)?);
    if right == 0.0 { Kind::Evaluation("zero_divisor").into() } else { finite(left / right) }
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
    #[inline(always)]
    pub(super) fn is_function(&self, functor: Cell) -> bool {
        if functor.arity() == 2 && (names::PLUS..=names::CARET).contains(&functor.name()) {
            return functor.name() != names::ABS;
        }
        match (self.atoms.text(functor.name()), functor.arity()) {
            ("pi" | "e" | "epsilon" | "max_tagged_integer" | "min_tagged_integer" | "max_integer", 0) => true,
            ("min_integer" | "random" | "random_float" | "cputime" | "realtime", 0) => true,
            ("-" | "+" | "abs" | "sign" | "\\" | "msb" | "popcount" | "succ" | "random", 1) => true,
            (name, 1) => float_function(name).is_some() || rounding(name).is_some(),
            ("**" | "atan2" | "atan" | "copysign" | "log" | "gcd", 2) => true,
            _ => false,
        }
    }

    pub(super) fn constant(&mut self, name: Atom) -> Result<Number> {
        Ok(match self.atoms.text(name) {
            "pi" => Float(consts::PI),
            "e" => Float(consts::E),
            "epsilon" => Float(f64::EPSILON),
            "max_tagged_integer" => Integer(MAX_INT),
            "min_tagged_integer" => Integer(MIN_INT),
            "max_integer" => Integer(i64::MAX),
            "min_integer" => Integer(i64::MIN),
            "random" | "random_float" => Float(self.random_float()),
            "cputime" => Float(cpu_time().as_secs_f64()),
            _ => Integer(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64),
        })
    }

    pub(super) fn unary(&mut self, function: Atom, value: Number) -> Result<Number> {
        let name = self.atoms.text(function);
        if let Some(function) = float_function(name) {
            return finite(function(to_float(&value)?));
        }
        if let Some(round) = rounding(name) {
            let Float(value) = value else { return Ok(value) };
            let rounded = round(value);
            return Ok(match rounded.to_i64() {
                Some(small) => Integer(small),
                None => Big(BigInt::from_f64(rounded).unwrap_or_default()),
            });
        }
        Ok(match (name, value) {
            ("+" | ".", value) => value,
            ("-", Float(value)) => Float(-value),
            ("abs", Float(value)) => Float(value.abs()),
            ("sign", Float(value)) => Float(if value == 0.0 { value } else { value.signum() }),
            ("-", Integer(value)) if value != i64::MIN => Integer(-value),
            ("abs", Integer(value)) if value != i64::MIN => Integer(value.abs()),
            ("sign", Integer(value)) => Integer(value.signum()),
            ("\\", Integer(value)) => Integer(!value),
            (_, value) => {
                let value = self.as_integer(value)?;
                normalized(match name {
                    "-" => -value,
                    "abs" => value.abs(),
                    "sign" => value.signum(),
                    "\\" => !value,
                    "succ" => value + 1,
                    "popcount" if !value.is_negative() => value.magnitude().count_ones().into(),
                    _ if !value.is_positive() => return Kind::Evaluation("undefined").into(),
                    "msb" => (value.bits() - 1).into(),
                    _ => self.random_below(value),
                })
            }
        })
    }

    #[inline(always)]
    pub(super) fn binary(&mut self, function: Atom, left: Number, right: Number) -> Result<Number> {
        if let (&Integer(left), &Integer(right)) = (&left, &right)
            && let Some(value) = integers::small(function, left, right)
        {
            return Ok(Integer(value));
        }
        let has_float = matches!(left, Float(_)) || matches!(right, Float(_));
        match function {
            names::PLUS if has_float => finite(to_float(&left)? + to_float(&right)?),
            names::MINUS if has_float => finite(to_float(&left)? - to_float(&right)?),
            names::TIMES if has_float => finite(to_float(&left)? * to_float(&right)?),
            names::CARET if has_float => float_power(&left, &right),
            names::SLASH => quotient(&left, &right),
            names::MIN => Ok(if order(&left, &right).is_le() { left } else { right }),
            names::MAX => Ok(if order(&left, &right).is_ge() { left } else { right }),
            _ => self.rare_binary(function, left, right),
        }
    }

    fn rare_binary(&mut self, function: Atom, left: Number, right: Number) -> Result<Number> {
        match self.atoms.text(function) {
            "**" => float_power(&left, &right),
            "atan2" | "atan" => match (to_float(&left)?, to_float(&right)?) {
                (0.0, 0.0) if self.syntax.strict => Kind::Evaluation("undefined").into(),
                (y, x) => finite(y.atan2(x)),
            },
            "copysign" => finite(to_float(&left)?.copysign(to_float(&right)?)),
            "log" => finite(defined(defined(to_float(&right)?.ln()) / defined(to_float(&left)?.ln()))),
            _ => {
                let (left, right) = (self.as_integer(left)?, self.as_integer(right)?);
                self.integer_function(function, left, right)
            }
        }
    }

    fn as_integer(&mut self, value: Number) -> Result<BigInt> {
        match value {
            Integer(value) => Ok(value.into()),
            Big(value) => Ok(value),
            Float(value) => Kind::Type("integer", self.float(value)).into(),
        }
    }
}
