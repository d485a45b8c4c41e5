//! Evaluates expressions. What is public here has raised any error that it gives, in the name of `is/2`.

pub mod functions;
mod integers;
mod quick;
mod random;

use std::cmp::Ordering;

use crate::{
    cell::{Atom, Cell, NIL, Term, names},
    error::{Error, Expect, Kind, Result},
    evaluable::{Function, Unary},
    machine::Machine,
    number::{Number, fits_cell, number_value},
    terms::inspect::is_cyclic,
};

/// How deep evaluation recurses before it goes on with a stack of its own.
const MOST_RECURSION: usize = 64;

impl Machine {
    #[inline(always)]
    pub fn value_of(&mut self, expression: Cell) -> Result<Cell> {
        let expression = expression.deref();
        if expression.is_number() { Ok(expression) } else { self.value_of_term(expression) }
    }

    #[inline(never)]
    fn value_of_term(&mut self, expression: Cell) -> Result<Cell> {
        if let Some(value) = self.quick_value(expression) {
            return Ok(value);
        }
        self.evaluate(expression, 0).and_then(|value| self.number(value)).map_err(|error| self.blame_is(error))
    }

    #[inline(always)]
    pub fn value_of_binary(&mut self, function: Atom, left: Cell, right: Cell) -> Result<Cell> {
        let (left, right) = (left.deref(), right.deref());
        if left.is_small()
            && right.is_small()
            && let Some(value) = integers::small(function, left.int_value(), right.int_value())
            && fits_cell(value)
        {
            return Ok(Cell::int(value));
        }
        if left.is_float() && right.is_float() {
            let (x, y) = (left.float_value(), right.float_value());
            let value = match function {
                names::PLUS => x + y,
                names::MINUS => x - y,
                names::TIMES => x * y,
                names::SLASH => x / y,
                _ => f64::NAN,
            };
            if value.is_finite() {
                return Ok(self.float(value));
            }
        }
        self.value_of_any_binary(function, left, right)
    }

    #[inline(never)]
    fn value_of_any_binary(&mut self, function: Atom, left: Cell, right: Cell) -> Result<Cell> {
        let value =
            self.evaluate_both(left, right, 0).and_then(|(left, right)| self.common_binary(function, left, right));
        value.and_then(|value| self.number(value)).map_err(|error| self.blame_is(error))
    }

    /// There is no order if either value is not a number, as `nan` is not.
    #[inline(always)]
    pub fn partial_order_of_values(&mut self, left: Cell, right: Cell) -> Result<Option<Ordering>> {
        self.order_of_values(left, right).map(Some)
    }

    #[inline(always)]
    pub fn order_of_values(&mut self, left: Cell, right: Cell) -> Result<Ordering> {
        let (left, right) = (left.deref(), right.deref());
        if left.is_small() && right.is_small() {
            return Ok(left.int_value().cmp(&right.int_value()));
        }
        self.order_of_any_values(left, right)
    }

    #[inline(never)]
    fn order_of_any_values(&mut self, left: Cell, right: Cell) -> Result<Ordering> {
        if let Some(order) = self.quick_order(left, right) {
            return Ok(order);
        }
        let values = self.evaluate_both(left, right, 0).map_err(|error| self.blame_is(error))?;
        Ok(functions::order(&values.0, &values.1))
    }

    fn blame_is(&mut self, error: Error) -> Error {
        self.raise(error, Some(("is", 2)))
    }

    #[inline(always)]
    fn evaluate_both(&mut self, left: Cell, right: Cell, depth: usize) -> Result<(Number, Number)> {
        Ok((self.evaluate(left, depth)?, self.evaluate(right, depth)?))
    }

    #[inline(always)]
    fn evaluate(&mut self, expression: Cell, depth: usize) -> Result<Number> {
        number_value(expression).map_or_else(|| self.evaluate_term(expression, depth), Ok)
    }

    fn evaluate_term(&mut self, term: Cell, depth: usize) -> Result<Number> {
        if depth == MOST_RECURSION {
            return self.evaluate_deep(term);
        }
        match self.function_of(term)? {
            Function::Constant(constant) => Ok(self.constant(constant)),
            Function::Unary(function) => {
                let value = self.evaluate(term.arg(0), depth + 1)?;
                self.unary(function, value)
            }
            Function::Binary(function) => {
                let (left, right) = self.evaluate_both(term.arg(0), term.arg(1), depth + 1)?;
                self.binary(function, left, right)
            }
        }
    }

    #[cold]
    fn evaluate_deep(&mut self, expression: Cell) -> Result<Number> {
        if is_cyclic(expression) {
            return Kind::Type("evaluable", expression).into();
        }
        // Each term has the number of its operands that are done.
        let (mut unfinished, mut values) = (vec![(expression, 0)], Vec::new());
        while let Some((term, done)) = unfinished.pop() {
            if let Some(value) = number_value(term) {
                values.push(value);
                continue;
            }
            let mut operand = || values.pop().expect("each operand has left a value");
            let value = match (self.function_of(term)?, done) {
                (Function::Constant(constant), _) => self.constant(constant),
                (Function::Unary(function), 1) => self.unary(function, operand())?,
                (Function::Binary(function), 2) => {
                    let right = operand();
                    self.binary(function, operand(), right)?
                }
                _ => {
                    unfinished.extend([(term, done + 1), (term.arg(done), 0)]);
                    continue;
                }
            };
            values.push(value);
        }
        Ok(values.swap_remove(0))
    }

    /// The function of a term that is not a number. A list of one item has that item's value.
    #[inline(always)]
    fn function_of(&mut self, term: Cell) -> Result<Function> {
        let functor = term.bound()?.principal();
        match self.functions.find(functor, || self.atoms.text(functor.name())) {
            Some(function) => Ok(function),
            None if term.is_cons() && term.arg(1) == NIL => Ok(Function::Unary(Unary::Same)),
            None => Kind::Type("evaluable", self.indicator(functor)).into(),
        }
    }
}
