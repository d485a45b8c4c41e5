//! Arithmetic on integers of any size, and on spans of them. A span that is given out holds every possible result.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};
use tercet_solver::Operation;

use super::sets::{
    Bound::{self, At, Inf, Sup},
    Span,
};
use crate::error::{Result, out_of_memory};

pub const ALL: Span = (Inf, Sup);
const ZERO: Bound = At(BigInt::ZERO);

/// The most bits in a power or a shift whose operands are known.
const LARGEST_VALUE: u64 = 1 << 30;
/// The most bits in a mere bound. Bounds that chase each other upwards can double in length at each step.
pub const LARGEST_BOUND: u64 = 1 << 14;

/// An operation's value, if it has one.
pub fn apply(operation: Operation, x: &BigInt, y: &BigInt) -> Result<Option<BigInt>> {
    let count = |bits: u64| u64::try_from(y.abs()).ok().filter(|count| count.saturating_mul(bits) <= LARGEST_VALUE);
    Ok(Some(match operation {
        Operation::Quotient | Operation::Floor | Operation::Exact | Operation::Mod | Operation::Rem if y.is_zero() => {
            return Ok(None);
        }
        Operation::Times => x * y,
        Operation::Exact if !x.is_multiple_of(y) => return Ok(None),
        Operation::Quotient | Operation::Exact => x / y,
        Operation::Floor => x.div_floor(y),
        Operation::Mod => x.mod_floor(y),
        Operation::Rem => x % y,
        Operation::Power if y.is_zero() => BigInt::one(),
        Operation::Power if x.bits() <= 1 => {
            if y.is_odd() {
                x.clone()
            } else {
                x.abs()
            }
        }
        Operation::Power if y.is_negative() => return Ok(None),
        Operation::Power => Pow::pow(x, count(x.bits()).ok_or_else(out_of_memory)?),
        Operation::Min => x.min(y).clone(),
        Operation::Max => x.max(y).clone(),
        Operation::And => x & y,
        Operation::Or => x | y,
        Operation::Xor => x ^ y,
        Operation::ShiftLeft | Operation::ShiftRight => match y.is_negative() == (operation == Operation::ShiftRight) {
            true if !x.is_zero() => x << count(1).ok_or_else(out_of_memory)?,
            _ => x >> u64::try_from(y.abs()).unwrap_or(u64::MAX).min(x.bits()),
        },
        Operation::Abs => x.abs(),
        Operation::Not => !x,
        Operation::Msb | Operation::Lsb if !x.is_positive() => return Ok(None),
        Operation::Msb => (x.bits() - 1).into(),
        Operation::Lsb => x.trailing_zeros().unwrap_or(0).into(),
        Operation::Popcount if x.is_negative() => return Ok(None),
        Operation::Popcount => x.magnitude().count_ones().into(),
    }))
}

pub fn only(value: BigInt) -> Span {
    (At(value.clone()), At(value))
}

pub fn value(span: &Span) -> Option<&BigInt> {
    if let (At(low), At(high)) = span { (low == high).then_some(low) } else { None }
}

pub fn meet(x: &Span, y: &Span) -> Span {
    ((&x.0).max(&y.0).clone(), (&x.1).min(&y.1).clone())
}

pub fn has_zero(span: &Span) -> bool {
    span.0 <= ZERO && ZERO <= span.1
}

fn opposite(bound: &Bound) -> Bound {
    match bound {
        Inf => Sup,
        At(value) => At(-value),
        Sup => Inf,
    }
}

pub fn negated(span: &Span) -> Span {
    (opposite(&span.1), opposite(&span.0))
}

pub fn sum(x: &Span, y: &Span) -> Span {
    let add = |x: &Bound, y: &Bound, infinite| if let (At(x), At(y)) = (x, y) { At(x + y) } else { infinite };
    (add(&x.0, &y.0, Inf), add(&x.1, &y.1, Sup))
}

pub fn magnitude(span: &Span) -> Span {
    let other = negated(span);
    (span.0.clone().max(other.0).max(ZERO), span.1.clone().max(other.1))
}

/// What is no further from zero than something in the span.
fn mirrored(span: &Span) -> Span {
    let most = magnitude(span).1;
    (opposite(&most), most)
}

fn infinity(x: &Bound, y: &Bound) -> Bound {
    if (*x < ZERO) == (*y < ZERO) { Sup } else { Inf }
}

fn corners(x: &Span, y: &Span, corner: impl Fn(&Bound, &Bound) -> Bound) -> Span {
    let mut all = [corner(&x.0, &y.0), corner(&x.0, &y.1), corner(&x.1, &y.0), corner(&x.1, &y.1)];
    all.sort();
    let [least, _, _, most] = all;
    (least, most)
}

fn product(x: &Span, y: &Span) -> Span {
    corners(x, y, |x, y| match (x, y) {
        (At(x), At(y)) => At(x * y),
        _ if *x == ZERO || *y == ZERO => ZERO,
        _ => infinity(x, y),
    })
}

/// The divisor has no zero.
fn quotient(x: &Span, y: &Span, divide: fn(&BigInt, &BigInt) -> BigInt) -> Span {
    corners(x, y, |x, y| match (x, y) {
        (At(x), At(y)) => At(divide(x, y)),
        (_, At(_)) => infinity(x, y),
        _ => ZERO,
    })
}

/// For a base above 0 and an exponent that is not below it. It is `None` if it is too large to be of use.
fn power(base: &Bound, exponent: &Bound) -> Option<Bound> {
    let (At(base), At(exponent)) = (base, exponent) else { return None };
    let exponent = u64::try_from(exponent).ok().filter(|it| it.saturating_mul(base.bits()) <= LARGEST_BOUND)?;
    Some(At(Pow::pow(base, exponent)))
}

/// The results of an operation.
pub fn image(operation: Operation, x: &Span, y: &Span) -> Span {
    match operation {
        Operation::Times => product(x, y),
        Operation::Quotient | Operation::Exact if !has_zero(y) => quotient(x, y, |x, y| x / y),
        Operation::Floor if value(y).is_some() && !has_zero(y) => quotient(x, y, Integer::div_floor),
        Operation::Quotient | Operation::Floor | Operation::Exact | Operation::Rem => mirrored(x),
        Operation::Mod => (y.0.shifted(1).min(ZERO), y.1.shifted(-1).max(ZERO)),
        Operation::Power if y.0 >= ZERO => {
            let most = power(&magnitude(x).1.max(Bound::of(1)), &y.1).unwrap_or(Sup);
            match x.0.cmp(&ZERO) {
                std::cmp::Ordering::Less => (opposite(&most), most),
                std::cmp::Ordering::Equal => (ZERO, most),
                std::cmp::Ordering::Greater => (power(&x.0, &y.0).unwrap_or(ZERO), most),
            }
        }
        Operation::Min => ((&x.0).min(&y.0).clone(), (&x.1).min(&y.1).clone()),
        Operation::Max => ((&x.0).max(&y.0).clone(), (&x.1).max(&y.1).clone()),
        Operation::Abs => magnitude(x),
        _ => ALL,
    }
}

/// The first operands that can give a result with some second one.
pub fn first_operands(operation: Operation, result: &Span, x: &Span, y: &Span) -> Span {
    match operation {
        Operation::Times if !has_zero(y) => {
            (quotient(result, y, Integer::div_ceil).0, quotient(result, y, Integer::div_floor).1)
        }
        Operation::Times if !has_zero(result) => mirrored(result),
        Operation::Quotient | Operation::Floor | Operation::Exact if value(y).is_some() && !has_zero(y) => {
            let slack = if operation == Operation::Exact { (ZERO, ZERO) } else { mirrored(y) };
            sum(&product(result, y), &slack)
        }
        Operation::Power => value(y).and_then(|it| u32::try_from(it).ok()).map_or(ALL, |it| roots(result, it, x)),
        Operation::Min => (result.0.clone(), if y.0 > result.1 { result.1.clone() } else { Sup }),
        Operation::Max => (if y.1 < result.0 { result.0.clone() } else { Inf }, result.1.clone()),
        Operation::Abs => roots_of_either_sign(result, x),
        _ => ALL,
    }
}

/// The second operands that can give a result with some first one.
pub fn second_operands(operation: Operation, result: &Span, x: &Span, y: &Span) -> Span {
    match (operation, value(x)) {
        (Operation::Times | Operation::Min | Operation::Max, _) => first_operands(operation, result, y, x),
        (Operation::Power, Some(base)) if *base > BigInt::one() => {
            // How many powers of the base, from the 0th on, are no greater than a limit.
            let within = |limit: &Bound| match limit {
                At(limit) => {
                    let powers = std::iter::successors(Some(BigInt::one()), |power| Some(power * base));
                    At(powers.take_while(|power| power <= limit).count().into())
                }
                _ => limit.clone(),
            };
            (within(&result.0.shifted(-1)), within(&result.1).shifted(-1))
        }
        _ => ALL,
    }
}

/// The members of `x` whose power is in `result`, or a few more.
pub fn roots(result: &Span, degree: u32, x: &Span) -> Span {
    let root = |bound: &Bound, rounding: i64| {
        let At(power) = bound else { return bound.clone() };
        let root = power.nth_root(degree);
        let is_short = Pow::pow(&root, degree) != *power && power.is_positive() == (rounding > 0);
        At(if is_short { root + rounding } else { root })
    };
    match degree {
        0 => ALL,
        _ if degree % 2 == 1 => (root(&result.0, 1), root(&result.1, -1)),
        _ if result.1 < ZERO => (Sup, Inf),
        _ => roots_of_either_sign(&(root(&result.0.clone().max(ZERO), 1), root(&result.1, -1)), x),
    }
}

fn roots_of_either_sign(positive: &Span, x: &Span) -> Span {
    let negative = negated(positive);
    let low = if x.0 > negative.1 { positive.0.clone() } else { negative.0 };
    (low, if x.1 < positive.0 { negative.1 } else { positive.1.clone() })
}
