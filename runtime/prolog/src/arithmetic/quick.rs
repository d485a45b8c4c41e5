//! A first try at an expression, with every value in a machine word.
//!
//! It has no effects and raises no error: at anything unusual it gives up, and the general evaluator starts afresh.

use std::cmp::Ordering;

use super::{MOST_RECURSION, integers};
use crate::{
    cell::{Cell, STRUCT, Term, names},
    evaluable::{Binary, Flag, Function, Unary},
    machine::Machine,
};

/// A float is held as its bits, so that a value is returned in two registers.
#[derive(Clone, Copy)]
enum Word {
    Integer(i64),
    Float(u64),
}

impl Word {
    #[inline(always)]
    fn finite(value: f64) -> Option<Word> {
        value.is_finite().then(|| Word::Float(value.to_bits()))
    }

    #[inline(always)]
    fn float(self) -> f64 {
        match self {
            Word::Integer(value) => value as f64,
            Word::Float(bits) => f64::from_bits(bits),
        }
    }
}

impl Machine {
    /// Takes a dereferenced expression.
    #[inline(always)]
    pub(super) fn quick_value(&mut self, expression: Cell) -> Option<Cell> {
        if let Some(value) = small_value(expression, 0) {
            return Some(self.integer(value));
        }
        let value = self.quick(expression, 0)?;
        Some(if let Word::Integer(value) = value { self.integer(value) } else { self.float(value.float()) })
    }

    /// Takes dereferenced expressions.
    #[inline(always)]
    pub(super) fn quick_order(&mut self, left: Cell, right: Cell) -> Option<Ordering> {
        match (self.quick(left, 0)?, self.quick(right, 0)?) {
            (Word::Integer(left), Word::Integer(right)) => Some(left.cmp(&right)),
            (left, right) => left.float().partial_cmp(&right.float()),
        }
    }

    #[inline(always)]
    fn quick(&mut self, expression: Cell, depth: usize) -> Option<Word> {
        match expression.tag() {
            _ if expression.is_small() => Some(Word::Integer(expression.int_value())),
            _ if expression.is_float() => Some(Word::Float(expression.float_value().to_bits())),
            STRUCT if depth < MOST_RECURSION => self.quick_term(expression, depth + 1),
            _ => None,
        }
    }

    fn quick_term(&mut self, term: Cell, depth: usize) -> Option<Word> {
        let functor = term.principal();
        let function = self.functions.find(functor, || (self.atoms.text(functor.name()), self.syntax.dialect))?;
        let left = self.quick(term.arg(0), depth)?;
        match function {
            Function::Binary(function) => match (function, left, self.quick(term.arg(1), depth)?) {
                (Binary::Common(names::SLASH), Word::Integer(left), Word::Integer(right))
                    if self.syntax.dialect.keeps_integers() =>
                {
                    self.integer_quotient(left, right)
                }
                (_, _, right) => binary(function, left, right),
            },
            Function::Unary(function) => unary(function, left),
            Function::Constant(_) | Function::Extended(_) => None,
        }
    }

    fn integer_quotient(&self, left: i64, right: i64) -> Option<Word> {
        match left.checked_rem(right)? {
            _ if self.syntax.strict || self.flags.arithmetic.has(Flag::PrefersRationals) => None,
            0 => Some(Word::Integer(left / right)),
            _ => Word::finite(left as f64 / right as f64),
        }
    }
}

/// The value of an expression that has only small integers and the commonest functions of two.
#[inline(always)]
fn small_value(expression: Cell, depth: usize) -> Option<i64> {
    if expression.is_small() { Some(expression.int_value()) } else { small_term(expression, depth) }
}

fn small_term(term: Cell, depth: usize) -> Option<i64> {
    let (STRUCT, 2, ..MOST_RECURSION) = (term.tag(), term.argument_count(), depth) else { return None };
    let [left, right] = term.arguments().array();
    let (left, right) = (small_value(left.deref(), depth + 1)?, small_value(right.deref(), depth + 1)?);
    integers::small(term.principal().name(), left, right)
}

#[inline(always)]
fn unary(function: Unary, value: Word) -> Option<Word> {
    match (function, value) {
        (Unary::Real(real), _) => Word::finite(real(value.float())),
        (Unary::Rounding(round), Word::Float(_)) => Some(round(value.float()))
            .filter(|rounded| rounded.abs() < 1e18)
            .map(|rounded| Word::Integer(rounded as i64)),
        (Unary::Negate, Word::Integer(value)) => value.checked_neg().map(Word::Integer),
        (Unary::Abs, Word::Integer(value)) => value.checked_abs().map(Word::Integer),
        (Unary::Sign, Word::Integer(value)) => Some(Word::Integer(value.signum())),
        (Unary::Negate, _) => Word::finite(-value.float()),
        (Unary::Abs, _) => Word::finite(value.float().abs()),
        _ => None,
    }
}

#[inline(always)]
fn binary(function: Binary, left: Word, right: Word) -> Option<Word> {
    match (function, left, right) {
        (Binary::Common(names::SLASH), ..) => Word::finite(left.float() / right.float()),
        (Binary::Common(name), Word::Integer(left), Word::Integer(right)) => {
            integers::small(name, left, right).map(Word::Integer)
        }
        (Binary::Common(names::PLUS), ..) => Word::finite(left.float() + right.float()),
        (Binary::Common(names::MINUS), ..) => Word::finite(left.float() - right.float()),
        (Binary::Common(names::TIMES), ..) => Word::finite(left.float() * right.float()),
        (Binary::Common(names::CARET), Word::Float(_), _) if right.float() != 0.0 => {
            Word::finite(left.float().powf(right.float()))
        }
        (Binary::Power, ..) => Word::finite(left.float().powf(right.float())),
        (Binary::Gcd, Word::Integer(left), Word::Integer(right)) if left.min(right) != i64::MIN => {
            Some(Word::Integer(num_integer::gcd(left, right)))
        }
        _ => None,
    }
}
