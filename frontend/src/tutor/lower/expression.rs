//! Expressions, for their values and as conditions.
//!
//! An index is not tested, and an integer is not converted to or from ones' complement, where [`super::ranges`] shows
//! that it would change nothing. Conditions are shortened in two ways:
//!
//! ```text
//! if      a>0 $and$ b>0        `b>0` is skipped if `a>0` is false
//! if      n(k)=0               compares the cell with 0 and with minus zero, and makes no integer of it
//! ```
//!
//! The first assumes that the right side cannot assign or fail, as [`has_effect`] tells. The second assumes that the
//! constant is not negative: bits and integers then differ only about minus zero.

use tercet_abi::tutor::calls;
use tercet_abi::tutor::expression::{Binary, Comparison, Expr, Place, Shape, Unary};
use tercet_abi::tutor::word::{Type, Words};
use tercet_ir::Opcode::*;
use tercet_ir::{Access, Block, Value};

use super::emitter::{Emitter, SPARE_SLOT, slot_offset};
use super::ranges::{LARGEST, fits_a_word, seems_natural};
use super::variables::{Located, Word};

/// How many operations of one expression may wait for their results to be needed.
const MOST_PUT_OFF: u32 = 64;

impl Emitter<'_, '_> {
    pub fn value(&mut self, expr: &Expr) -> Value {
        match expr {
            Expr::Integer(value) | Expr::Bits(value) => self.word(*value),
            Expr::Float(value) => self.builder.float(*value),
            Expr::Unit(_) | Expr::Parameter(_) => self.builder.float(1.0),
            Expr::Load(place) => self.read(place, expr.ty()),
            Expr::Store(place, value) => self.store(place, value).bits,
            Expr::Address(place) => {
                let located = self.place(place);
                self.address(&located)
            }
            Expr::Slot(slot, ty) => {
                self.field(if *ty == Type::Float { Access::Float } else { Access::Word }, slot_offset(*slot))
            }
            Expr::SetSlot(slot, value) => {
                let value = self.value(value);
                self.set_field(slot_offset(*slot), value);
                value
            }
            Expr::System(variable) => {
                let number = self.word(*variable as i64);
                let raw = self.call_for_value(calls::system, &[number]);
                if variable.ty() == Type::Float { self.unary(FloatFromBits, raw) } else { raw }
            }
            Expr::Depth => self.depth,
            Expr::Unary(operator, operand) => match (operator, &**operand) {
                (Unary::Within(count), _) if self.lies_within(operand, (*count).into()) => self.bounded_value(operand),
                (Unary::Sign, _) if self.lies_within(operand, LARGEST) && !operand.any(has_effect) => {
                    self.check_bounds(operand);
                    self.word(1)
                }
                (Unary::IntegerOfBits, Expr::Load(place)) => self.read(place, Type::Integer),
                (Unary::IntegerOfBits, Expr::Store(place, value)) => self.store(place, value).integer,
                (Unary::IntegerOfBits | Unary::BitsOfInteger, _)
                    if self.ranges.is_natural(operand) && self.words == Words::Plato =>
                {
                    self.bounded_value(operand)
                }
                _ => {
                    let operand = self.value(operand);
                    self.apply_unary(*operator, operand)
                }
            },
            Expr::Binary(operator, left, right) => {
                let (outside, operands) = (self.put_off, (self.value(left), self.value(right)));
                let result = self.apply_binary(*operator, operands.0, operands.1, right.raw());
                self.catch_up(result, outside)
            }
        }
    }

    /// Cranelift puts an operation off until its result is needed, which in a very long expression would keep all the
    /// operands alive at once. A store that nothing reads makes it catch up.
    /// `outside` of the operations put off are no part of `result`.
    fn catch_up(&mut self, result: Value, outside: u32) -> Value {
        self.put_off += 1;
        if self.put_off - outside > MOST_PUT_OFF {
            self.set_field(slot_offset(SPARE_SLOT), result);
            self.put_off = outside;
        }
        result
    }

    /// Whether the integer is sure to be from 1 to `count`.
    fn lies_within(&self, expr: &Expr, count: i64) -> bool {
        self.words == Words::Plato && self.ranges.of(expr).is_some_and(|(least, most)| least >= 1 && most <= count)
    }

    fn place(&mut self, place: &Place) -> Located {
        let index = place.index.as_ref().map(|(index, count)| {
            if self.lies_within(index, (*count).into()) {
                return self.bounded_value(index);
            }
            let index = self.value(index);
            self.check_index(index, *count)
        });
        self.locate(place, index)
    }

    fn read(&mut self, place: &Place, form: Type) -> Value {
        let located = self.place(place);
        self.load(&located, form)
    }

    /// For a float or a segment, both forms of the result are the same.
    fn store(&mut self, place: &Place, value: &Expr) -> Word {
        let located = self.place(place);
        let stored = if place.shape == Shape::Float {
            let float = self.value(value);
            self.store_float(&located, float)
        } else if let Some(field) = located.field {
            let pattern = self.word_of(value, false).bits;
            self.store_field(&located, field, pattern)
        } else {
            let is_hot = located.word.is_none()
                && self.registers.get(&located.reach.start).is_some_and(|register| register.form == Type::Integer);
            let word = self.word_of(value, is_hot);
            self.store_word(&located, word);
            return word;
        };
        Word { bits: stored, integer: stored }
    }

    /// Evaluates bits, and the integer that they stand for. If that `is_hot`, a test keeps the conversions off its path.
    fn word_of(&mut self, expr: &Expr, is_hot: bool) -> Word {
        let integer = match expr {
            Expr::Unary(Unary::BitsOfInteger, integer) if self.words == Words::Plato => integer,
            _ => {
                let bits = self.bounded_value(expr);
                return Word {
                    bits,
                    integer: if self.ranges.is_natural(expr) { bits } else { self.carry_sign(Sub, bits) },
                };
            }
        };
        let value = self.bounded_value(integer);
        let wrap = |this: &mut Self| {
            let bits = this.bits_of_integer(value);
            vec![bits, this.carry_sign(Sub, bits)]
        };
        let forms = match self.ranges.of(integer).filter(|&bounds| fits_a_word(bounds)) {
            Some((0.., _)) => vec![value, value],
            Some(_) => vec![self.carry_sign(Add, value), value],
            None if !is_hot => wrap(self),
            None if seems_natural(integer) => {
                let is_natural = self.chain(value, [(LeUnsigned, LARGEST)]);
                self.unless_rare(is_natural, &[value, value], wrap)
            }
            None => {
                let is_small = self.chain(value, [(Shr, LARGEST.ilog2().into()), (Add, 1), (LeUnsigned, 1)]);
                let integer = self.unless_rare(is_small, &[value], |this| wrap(this).split_off(1))[0];
                // A number that wraps to minus zero is stored so, as it would be without the test.
                vec![self.bits_of_integer(value), integer]
            }
        };
        Word { bits: forms[0], integer: forms[1] }
    }

    /// Goes to `then` if the integer is negative, and to `otherwise` if not. `otherwise` is laid out next if `is_next`.
    pub fn branch_on(&mut self, condition: &Expr, then: Block, otherwise: Block, is_next: bool) {
        match condition {
            Expr::Unary(Unary::Not, operand) => self.branch_on(operand, otherwise, then, !is_next),
            Expr::Binary(operator @ (Binary::And | Binary::Or), left, right) if !right.any(has_effect) => {
                let second = self.builder.block();
                match operator {
                    Binary::And => self.branch_on(left, second, otherwise, false),
                    _ => self.branch_on(left, then, second, true),
                }
                self.builder.switch_to(second);
                self.branch_on(right, then, otherwise, is_next);
            }
            _ => {
                let holds = self.holds(condition);
                if is_next {
                    let fails = self.unary(BoolNot, holds);
                    self.builder.branch(fails, otherwise, then);
                } else {
                    self.builder.branch(holds, then, otherwise);
                }
            }
        }
    }

    /// Compares an element with a constant without making an integer of it, where its bits can tell.
    fn compare_bits(&mut self, condition: &Expr) -> Option<Value> {
        let Expr::Binary(operator @ Binary::Compare(comparison), left, right) = condition else { return None };
        let (Expr::Unary(Unary::IntegerOfBits, bits), &Expr::Integer(constant @ 0..)) = (&**left, &**right) else {
            return None;
        };
        bits.place().filter(|place| place.index.is_some() && self.words == Words::Plato)?;
        let bits = self.value(bits);
        // Minus zero is -1 as bits.
        Some(match (comparison, constant) {
            (Comparison::Equal, 0) => self.chain(bits, [(Add, 1), (LeUnsigned, 1)]),
            (Comparison::NotEqual, 0) => self.chain(bits, [(Add, 1), (GtUnsigned, 1)]),
            _ => {
                let is_below_zero = constant == 0 && matches!(comparison, Comparison::Less | Comparison::AtLeast);
                let constant = self.word(constant - i64::from(is_below_zero));
                self.test(*operator, bits, constant, None)
            }
        })
    }

    fn holds(&mut self, condition: &Expr) -> Value {
        if let Some(holds) = self.compare_bits(condition) {
            return holds;
        }
        match condition {
            Expr::Binary(
                operator @ (Binary::Compare(_) | Binary::FloatCompare(_) | Binary::IsMultiple),
                left,
                right,
            ) => {
                let operands = (self.value(left), self.value(right));
                self.test(*operator, operands.0, operands.1, right.raw())
            }
            Expr::Binary(operator @ (Binary::And | Binary::Or), left, right) => {
                let sides = (self.holds(left), self.holds(right));
                self.binary(if *operator == Binary::And { BoolAnd } else { BoolOr }, sides.0, sides.1)
            }
            _ => {
                let value = self.value(condition);
                self.chain(value, [(Lt, 0)])
            }
        }
    }
}

/// Whether leaving it out could be noticed. Both sides of `$and$` and `$or$` count as evaluated.
pub fn has_effect(expr: &Expr) -> bool {
    expr.place().is_some_and(|place| place.index.is_some())
        || matches!(
            expr,
            Expr::Store(..)
                | Expr::System(_)
                | Expr::Unary(Unary::Within(_) | Unary::Round | Unary::Truncate, _)
                | Expr::Binary(Binary::Quotient | Binary::Remainder, ..)
        )
}
