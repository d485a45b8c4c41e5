//! What can be told of an integer from its expression and the loops around it. It spares tests and conversions.
//!
//! ```text
//! doto    1end,i⇐1,10          i is from 1 to 10
//! calc    n(2i+20)⇐bit(i)      the index is from 22 to 40, and the value is never negative
//! ```
//!
//! It assumes PLATO's words, whose arithmetic is not cut to 32 bits, and gives up where 64 bits could overflow. The
//! bounds of an index come from [`super::counters`].

use tercet_abi::tutor::expression::{Binary, Expr, Place, Shape, Unary};
use tercet_abi::tutor::word::{Field, Words, ones};

/// The largest magnitude that PLATO's word holds.
pub const LARGEST: i64 = (1 << 59) - 1;

#[derive(Default)]
pub struct Ranges {
    /// The indexes of the loops under way: an address, its bounds, and the last step at which they hold.
    known: Vec<(usize, (i64, i64), usize)>,
}

impl Ranges {
    pub fn address(place: &Place) -> usize {
        place.reach(Words::Plato).start
    }

    pub fn assume(&mut self, address: usize, bounds: (i64, i64), until: usize) {
        self.known.push((address, bounds, until));
    }

    pub fn retract(&mut self) {
        self.known.pop();
    }

    /// Forgets what no longer holds at this step.
    pub fn advance(&mut self, at: usize) {
        self.known.retain(|&(.., until)| at <= until);
    }

    /// Whether `place` may be, or lie in, the word at `address`.
    pub fn may_be(&self, place: &Place, address: usize) -> bool {
        let (reach, is_packed) = (place.reach(Words::Plato), matches!(place.shape, Shape::Packed { .. }));
        let indexes = place.index.as_ref().filter(|_| !is_packed).and_then(|(index, _)| self.of(index));
        reach.contains(&address)
            && indexes.is_none_or(|(least, most)| (least..=most).contains(&((address - reach.start) as i64 + 1)))
    }

    /// The least and the greatest value, with PLATO's words. For bits, it is of their pattern as a signed number.
    pub fn of(&self, expr: &Expr) -> Option<(i64, i64)> {
        let magnitude = |(least, most): (i64, i64)| least.checked_abs().map(|least| least.max(most.abs()));
        match expr {
            Expr::Integer(value) | Expr::Bits(value) => Some((*value, *value)),
            Expr::Load(place) | Expr::Store(place, _) => match place.shape {
                Shape::Field(Field { width, signed, .. }) | Shape::Packed { width, signed } => {
                    let most = ones(width.into()) as i64;
                    Some((if signed { -most } else { 0 }, most))
                }
                Shape::Word if place.index.is_none() && matches!(expr, Expr::Load(_)) => {
                    self.known.iter().find(|known| known.0 == Ranges::address(place)).map(|known| known.1)
                }
                _ => None,
            },
            Expr::Unary(Unary::IntegerOfBits, operand) => {
                self.of(operand).filter(is_within_naturals).or(Some((-LARGEST, LARGEST)))
            }
            Expr::Unary(Unary::BitsOfInteger, operand) => self.of(operand).filter(is_within_naturals),
            Expr::Unary(Unary::Round | Unary::Truncate, _) => Some((-LARGEST, LARGEST)),
            Expr::Unary(Unary::Sign | Unary::FloatSign | Unary::Not, _) => Some((-1, 1)),
            Expr::Unary(Unary::CountBits, _) => Some((0, 64)),
            Expr::Unary(Unary::Within(count), _) => Some((1, (*count).into())),
            Expr::Unary(Unary::Negate, operand) => {
                self.of(operand).and_then(|(least, most)| most.checked_neg().zip(least.checked_neg()))
            }
            Expr::Unary(Unary::Abs, operand) => Some((0, magnitude(self.of(operand)?)?)),
            Expr::Binary(
                Binary::Compare(_) | Binary::FloatCompare(_) | Binary::And | Binary::Or | Binary::IsMultiple,
                ..,
            ) => Some((-1, 0)),
            Expr::Binary(Binary::Mask, left, right) => [left, right]
                .iter()
                .find_map(|mask| if let Expr::Bits(most @ 0..) = ***mask { Some((0, most)) } else { None }),
            Expr::Binary(Binary::Quotient, left, _) | Expr::Binary(Binary::Remainder, _, left) => {
                magnitude(self.of(left)?).map(|most| (-most, most))
            }
            Expr::Binary(operator @ (Binary::Add | Binary::Subtract | Binary::Multiply), left, right) => {
                let ((a, b), (c, d)) = (self.of(left)?, self.of(right)?);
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
    pub fn is_natural(&self, expr: &Expr) -> bool {
        self.of(expr).as_ref().is_some_and(is_within_naturals)
    }
}

pub fn fits_a_word((least, most): (i64, i64)) -> bool {
    least >= -LARGEST && most <= LARGEST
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
