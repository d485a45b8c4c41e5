//! What can be told of an integer from its expression alone. It spares tests and conversions.

use tercet_abi::tutor::expression::{Binary, Expr, Shape, Unary};
use tercet_abi::tutor::word::{Field, ones};

/// The largest magnitude that PLATO's word holds.
pub const LARGEST: i64 = (1 << 59) - 1;

/// The least and the greatest value, with PLATO's words. For bits, it is of their pattern as a signed number.
pub fn range(expr: &Expr) -> Option<(i64, i64)> {
    let magnitude = |(least, most): (i64, i64)| least.checked_abs().map(|least| least.max(most.abs()));
    match expr {
        Expr::Integer(value) | Expr::Bits(value) => Some((*value, *value)),
        Expr::Load(place) | Expr::Store(place, _) => match place.shape {
            Shape::Field(Field { width, signed, .. }) | Shape::Packed { width, signed } => {
                let most = ones(width.into()) as i64;
                Some((if signed { -most } else { 0 }, most))
            }
            _ => None,
        },
        Expr::Unary(Unary::IntegerOfBits, operand) => {
            range(operand).filter(is_within_naturals).or(Some((-LARGEST, LARGEST)))
        }
        Expr::Unary(Unary::BitsOfInteger, operand) => range(operand).filter(is_within_naturals),
        Expr::Unary(Unary::Round | Unary::Truncate, _) => Some((-LARGEST, LARGEST)),
        Expr::Unary(Unary::Sign | Unary::FloatSign | Unary::Not, _) => Some((-1, 1)),
        Expr::Unary(Unary::CountBits, _) => Some((0, 64)),
        Expr::Unary(Unary::Within(count), _) => Some((1, (*count).into())),
        Expr::Unary(Unary::Negate, operand) => {
            range(operand).and_then(|(least, most)| most.checked_neg().zip(least.checked_neg()))
        }
        Expr::Unary(Unary::Abs, operand) => Some((0, magnitude(range(operand)?)?)),
        Expr::Binary(
            Binary::Compare(_) | Binary::FloatCompare(_) | Binary::And | Binary::Or | Binary::IsMultiple,
            ..,
        ) => Some((-1, 0)),
        Expr::Binary(Binary::Mask, left, right) => [left, right]
            .iter()
            .find_map(|mask| if let Expr::Bits(most @ 0..) = ***mask { Some((0, most)) } else { None }),
        Expr::Binary(Binary::Quotient, left, _) | Expr::Binary(Binary::Remainder, _, left) => {
            magnitude(range(left)?).map(|most| (-most, most))
        }
        Expr::Binary(operator @ (Binary::Add | Binary::Subtract | Binary::Multiply), left, right) => {
            let ((a, b), (c, d)) = (range(left)?, range(right)?);
            let apply = match operator {
                Binary::Add => i64::checked_add,
                Binary::Subtract => i64::checked_sub,
                _ => i64::checked_mul,
            };
            let corners = [apply(a, c)?, apply(a, d)?, apply(b, c)?, apply(b, d)?];
            corners.into_iter().min().zip(corners.into_iter().max())
        }
        _ => None,
    }
}

/// Whether it is never negative and always fits a word, so that its bits and its integer are the same.
pub fn is_natural(expr: &Expr) -> bool {
    range(expr).as_ref().is_some_and(is_within_naturals)
}

fn is_within_naturals(&(least, most): &(i64, i64)) -> bool {
    least >= 0 && most <= LARGEST
}

/// A guess: counters and sums are seldom negative. A wrong one costs only time.
pub fn seems_natural(expr: &Expr) -> bool {
    match expr {
        Expr::Binary(Binary::Add | Binary::Multiply, left, right) => seems_natural(left) && seems_natural(right),
        Expr::Binary(Binary::Subtract, left, right) => seems_natural(left) && matches!(**right, Expr::Integer(_)),
        Expr::Unary(Unary::Negate, _) | Expr::Integer(..0) => false,
        _ => true,
    }
}
