//! Arithmetic on bounds that may be infinite, and variables seen with either sign, so that one case serves for two.

use crate::model::{INF, Range, SUP, Var};
use crate::store::{Outcome, Store};

/// No upper bound; negated, no lower one. A result that saturates to it is still true as a lower bound.
pub(super) const ENDLESS: i64 = i64::MAX;

/// A variable, or its negation.
#[derive(Clone, Copy)]
pub(super) struct Signed {
    pub x: Var,
    pub negated: bool,
}

impl Signed {
    #[inline]
    pub fn bounds(self, store: &Store) -> Range {
        let (min, max) = bounds(store, self.x);
        if self.negated { (-max, -min) } else { (min, max) }
    }

    #[inline]
    pub fn set_bounds(self, store: &mut Store, min: i64, max: i64) -> Outcome {
        if self.negated { store.set_bounds(self.x, -max, -min) } else { store.set_bounds(self.x, min, max) }
    }
}

#[inline]
pub(super) fn bounds(store: &Store, x: Var) -> Range {
    open_ended(store.bounds(x))
}

#[inline]
pub(super) fn open_ended((min, max): Range) -> Range {
    (if min == INF { -ENDLESS } else { min }, if max == SUP { ENDLESS } else { max })
}

#[inline]
pub(super) fn times(a: i64, b: i64) -> i64 {
    a.saturating_mul(b).max(-ENDLESS)
}

#[inline]
pub(super) fn plus(a: i64, finite: i64) -> i64 {
    if a.abs() == ENDLESS { a } else { a.saturating_add(finite).max(-ENDLESS) }
}

/// Rounds down. The divisor is positive.
#[inline]
pub(super) fn floor(a: i64, divisor: i64) -> i64 {
    if a.abs() == ENDLESS { a } else { a.div_euclid(divisor) }
}

#[inline]
pub(super) fn ceiling(a: i64, divisor: i64) -> i64 {
    -floor(-a, divisor)
}

/// The exponent is not negative.
pub(super) fn power(base: i64, exponent: i64) -> i64 {
    // Past 64 only the parity matters.
    base.saturating_pow(exponent.min(64 + exponent % 2) as u32).max(-ENDLESS)
}

/// The greatest integer whose power is at most `a`. If `a` is negative the degree must be odd.
pub(super) fn floor_root(a: i64, degree: i64) -> i64 {
    if a.abs() == ENDLESS {
        return a;
    }
    if a < 0 {
        return -floor_root(-a - 1, degree) - 1;
    }
    if degree == 2 {
        // Below this a float is exact enough, and much faster.
        return if a < 1 << 50 { (a as f64).sqrt() as i64 } else { a.isqrt() };
    }
    (0..=62 / degree)
        .rev()
        .fold(0, |root, bit| if power(root | 1 << bit, degree) <= a { root | 1 << bit } else { root })
}
