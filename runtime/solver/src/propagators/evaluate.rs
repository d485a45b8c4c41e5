//! The operations on known integers.

use super::signed::{ENDLESS, power, times};
use crate::model::Operation;

/// The value, if there is one. It saturates where it does not fit.
pub(super) fn evaluate(operation: Operation, x: i64, y: i64) -> Option<i64> {
    Some(match operation {
        Operation::Times => times(x, y),
        Operation::Quotient => x.checked_div(y)?,
        Operation::Floor => (x - evaluate(Operation::Mod, x, y)?) / y,
        Operation::Exact => (x.checked_rem(y)? == 0).then(|| x / y)?,
        Operation::Mod => match x.checked_rem(y)? {
            rest if rest != 0 && (rest < 0) != (y < 0) => rest + y,
            rest => rest,
        },
        Operation::Rem => x.checked_rem(y)?,
        // SWI-Prolog's library takes a negative power of 0 to be 0.
        Operation::Power => (y >= 0 || x.abs() <= 1).then(|| power(x, y.abs()))?,
        Operation::Min => x.min(y),
        Operation::Max => x.max(y),
        Operation::And => x & y,
        Operation::Or => x | y,
        Operation::Xor => x ^ y,
        Operation::ShiftLeft if y >= 0 => times(x, if y < 63 { 1 << y } else { ENDLESS }),
        Operation::ShiftLeft => x >> (-y).min(63),
        Operation::ShiftRight => evaluate(Operation::ShiftLeft, x, -y)?,
        Operation::Abs => x.abs(),
        Operation::Not => !x,
        Operation::Msb => x.checked_ilog2()?.into(),
        Operation::Lsb => (x > 0).then(|| x.trailing_zeros())?.into(),
        Operation::Popcount => (x >= 0).then(|| x.count_ones())?.into(),
    })
}
