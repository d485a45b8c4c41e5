//! Evaluates expressions. What is public here has raised any error that it gives, in the name of `is/2`.

mod extended;
pub mod functions;
mod integers;
mod quick;
mod random;
mod rationals;

use std::cmp::Ordering;

use crate::{
    cell::{Atom, Cell, NIL, Term, names},
    error::{Error, Expect, Kind, Result, mismatch},
    evaluable::{Constant, Function, Unary},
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
        let value = self.evaluate_both(left, right, 0).and_then(|(left, right)| {
            let value = self.common_binary(function, left, right);
            value.map_err(|error| self.blame_function(error, Cell::functor(function, 2)))
        });
        value.and_then(|value| self.number(value)).map_err(|error| self.blame_is(error))
    }

    /// There is no order if either value is not a number, as `nan` is not.
    #[inline(always)]
    pub fn partial_order_of_values(&mut self, left: Cell, right: Cell) -> Result<Option<Ordering>> {
        let (left, right) = (left.deref(), right.deref());
        if left.is_small() && right.is_small() {
            return Ok(Some(left.int_value().cmp(&right.int_value())));
        }
        self.order_of_any_values(left, right)
    }

    /// As `partial_order_of_values`, where `nan` may count as equal to anything.
    #[inline(always)]
    pub fn order_of_values(&mut self, left: Cell, right: Cell) -> Result<Ordering> {
        Ok(self.partial_order_of_values(left, right)?.unwrap_or(Ordering::Equal))
    }

    #[inline(never)]
    fn order_of_any_values(&mut self, left: Cell, right: Cell) -> Result<Option<Ordering>> {
        if let Some(order) = self.quick_order(left, right) {
            return Ok(Some(order));
        }
        let values = self.evaluate_both(left, right, 0).map_err(|error| self.blame_is(error))?;
        Ok(functions::partial_order(&values.0, &values.1))
    }

    fn blame_is(&mut self, error: Error) -> Error {
        self.raise(error, Some(("is", 2)))
    }

    /// SWI-Prolog names the function itself when an operand does not suit it.
    #[cold]
    fn blame_function(&mut self, error: Error, functor: Cell) -> Error {
        let is_of_operand = matches!(*error.0, Kind::Type(..) | Kind::Domain(..) | Kind::Evaluation("zero_divisor"));
        if self.syntax.dialect.has_standard_errors() || !is_of_operand {
            return error;
        }
        self.raise(error, Some((self.atoms.text(functor.name()), functor.arity() as usize)))
    }

    pub fn is_evaluable(&mut self, functor: Cell) -> bool {
        self.find_function(functor).is_some()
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
        let value = match self.function_of(term)? {
            Function::Constant(constant) => Ok(self.constant(constant)),
            Function::Unary(function) => {
                let value = self.evaluate(term.arg(0), depth + 1)?;
                self.unary(function, value)
            }
            Function::Binary(function) => {
                let (left, right) = self.evaluate_both(term.arg(0), term.arg(1), depth + 1)?;
                self.binary(function, left, right)
            }
            Function::Extended(function) => {
                let operands = (0..term.argument_count()).map(|at| self.evaluate(term.arg(at), depth + 1));
                let operands = operands.collect::<Result<Vec<_>>>()?;
                self.extended(function, &operands)
            }
        };
        value.map_err(|error| self.blame_function(error, term.principal()))
    }

    #[cold]
    fn evaluate_deep(&mut self, expression: Cell) -> Result<Number> {
        if is_cyclic(expression) {
            let expected = if self.syntax.dialect.has_standard_errors() { "evaluable" } else { "expression" };
            return Kind::Type(expected, expression).into();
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
                (Function::Extended(function), _) if done == term.argument_count() => {
                    let operands = values.split_off(values.len() - done);
                    self.extended(function, &operands)?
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

    /// The function of a term that is not a number.
    #[inline(always)]
    fn function_of(&mut self, term: Cell) -> Result<Function> {
        self.find_function(term.bound()?.principal()).map_or_else(|| self.function_of_text(term), Ok)
    }

    #[inline(always)]
    fn find_function(&mut self, functor: Cell) -> Option<Function> {
        self.functions.find(functor, || (self.atoms.text(functor.name()), self.syntax.dialect))
    }

    /// A list of one item has that item's value. Where there are strings, it is a text of one character, as they are.
    fn function_of_text(&mut self, term: Cell) -> Result<Function> {
        let is_single = term.is_cons() && term.arg(1) == NIL;
        if !self.syntax.dialect.has_marked_terms() && is_single {
            return Ok(Function::Unary(Unary::Same));
        }
        let character = match term {
            _ if !self.syntax.dialect.has_marked_terms() => None,
            NIL => return Kind::Type("evaluable", term).into(),
            _ if term.has_no_arguments() => return Kind::Type("evaluable", term).into(),
            _ if is_single => {
                let item = term.arg(0);
                let character =
                    if item.is_atom() { self.atoms.character(item.name()) } else { item.expect_code().ok() };
                Some(character.ok_or_else(|| mismatch("character", item))?)
            }
            _ if term.is_string() || term.is_cons() => {
                let character = term.is_string().then(|| self.atoms.character(term.name())).flatten();
                Some(character.ok_or_else(|| Kind::Type("[]", term).error())?)
            }
            _ => None,
        };
        match character {
            Some(character) => Ok(Function::Constant(Constant::Integer(character as i64))),
            None => Kind::Type("evaluable", self.indicator(term.principal())).into(),
        }
    }
}
