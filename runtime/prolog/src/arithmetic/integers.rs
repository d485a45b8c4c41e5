//! Functions of two integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::{
    cell::{Atom, names},
    error::{Kind, Result, out_of_memory},
    machine::Machine,
    number::{Number, normalized},
};

/// Gives `None` for an overflow, an error, or a function that is not one of the commonest.
#[inline(always)]
pub fn small(function: Atom, left: i64, right: i64) -> Option<i64> {
    let is_inexact_and_negative = |rest: i64| rest != 0 && (rest < 0) != (right < 0);
    match function {
        names::PLUS => left.checked_add(right),
        names::MINUS => left.checked_sub(right),
        names::TIMES => left.checked_mul(right),
        names::QUOTIENT => left.checked_div(right),
        names::REM => left.checked_rem(right),
        names::MOD => {
            left.checked_rem(right).map(|rest| if is_inexact_and_negative(rest) { rest + right } else { rest })
        }
        names::DIV => Some(left.checked_div(right)? - i64::from(is_inexact_and_negative(left % right))),
        names::MIN => Some(left.min(right)),
        names::MAX => Some(left.max(right)),
        names::AND => Some(left & right),
        names::OR => Some(left | right),
        names::XOR => Some(left ^ right),
        names::SHIFT_RIGHT if right >= 0 => Some(left >> right.min(63)),
        names::SHIFT_LEFT if (0..64).contains(&right) => Some(left << right).filter(|shifted| shifted >> right == left),
        names::CARET => left.checked_pow(right.try_into().ok()?),
        _ => None,
    }
}

/// Lehmer's method: most steps of Euclid's are made on the leading bits alone, and then applied all at once.
pub fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    if let (Some(left), Some(right)) = (left.magnitude().to_u64(), right.magnitude().to_u64()) {
        return left.gcd(&right).into();
    }
    let (mut large, mut small) = (left.abs(), right.abs());
    if large < small {
        std::mem::swap(&mut large, &mut small);
    }
    while small.bits() > 64 {
        let leading = |value: &BigInt| (value >> (large.bits() - 61)).to_i64().unwrap_or_default();
        let (mut x, mut y, mut a, mut b, mut c, mut d) = (leading(&large), leading(&small), 1, 0, 0, 1);
        // The quotient is sure while both bounds of the true values give the same.
        while y + c != 0 && y + d != 0 && (x + a) / (y + c) == (x + b) / (y + d) {
            let quotient = (x + a) / (y + c);
            (x, y, a, b, c, d) = (y, x - quotient * y, c, d, a - quotient * c, b - quotient * d);
        }
        (large, small) = match b {
            0 => (small.clone(), large % small),
            _ => (&large * a + &small * b, large * c + small * d),
        };
    }
    match small.to_u64().unwrap_or_default() {
        0 => large,
        word => word.gcd(&(large % word).to_u64().unwrap_or_default()).into(),
    }
}

impl Machine {
    /// Any function of two integers that gives an integer.
    pub(super) fn integer_function(&mut self, function: Atom, left: BigInt, right: BigInt) -> Result<Number> {
        Ok(normalized(match function {
            names::PLUS => left + right,
            names::MINUS => left - right,
            names::TIMES => {
                self.ensure_bits(left.bits() + right.bits())?;
                left * right
            }
            names::QUOTIENT | names::REM | names::MOD | names::DIV if right.is_zero() => {
                return Kind::Evaluation("zero_divisor").into();
            }
            names::QUOTIENT => left / right,
            names::REM => left % right,
            names::MOD => left.mod_floor(&right),
            names::DIV => left.div_floor(&right),
            names::AND => left & right,
            names::OR => left | right,
            names::XOR => left ^ right,
            names::SHIFT_LEFT => self.shift(left, right)?,
            names::SHIFT_RIGHT => self.shift(left, -right)?,
            names::CARET => self.power(left, right)?,
            _ => unreachable!("no other common function takes only integers"),
        }))
    }

    /// The library that does the sums needs some times a result's size to work in.
    pub(super) fn ensure_bits(&self, bits: u64) -> Result<()> {
        self.ensure(usize::try_from(bits / 16).map_err(|_| out_of_memory())?)
    }

    fn shift(&self, value: BigInt, leftward: BigInt) -> Result<BigInt> {
        let distance = leftward.magnitude().to_u64().unwrap_or(u64::MAX);
        if leftward.is_negative() || value.is_zero() {
            let distance = distance.min(value.bits() + 1);
            return Ok(value >> distance);
        }
        self.ensure_bits(value.bits().saturating_add(distance))?;
        Ok(value << distance)
    }

    pub(super) fn power(&mut self, base: BigInt, exponent: BigInt) -> Result<BigInt> {
        if base.magnitude().is_one() {
            return Ok(if exponent.is_even() { BigInt::one() } else { base });
        }
        match (base.is_zero(), exponent.is_negative()) {
            (true, true) => Kind::Evaluation("zero_divisor").into(),
            (false, true) => Kind::Type("float", self.number(normalized(base))?).into(),
            (true, false) => Ok(u8::from(exponent.is_zero()).into()),
            (false, false) => {
                let exponent = exponent.to_u32().ok_or_else(out_of_memory)?;
                self.ensure_bits(base.bits().saturating_mul(exponent.into()))?;
                Ok(base.pow(exponent))
            }
        }
    }
}
