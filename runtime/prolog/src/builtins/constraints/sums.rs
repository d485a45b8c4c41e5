//! Turns an expression into a sum of multiples of variables, with an auxiliary one for each part that is not linear:
//!
//! ```text
//! 2 * (X - 3) + X * Y       2X + A - 6, where A = X * Y
//! ```

use num_bigint::BigInt;
use tercet_solver::{COEFFICIENT_LIMIT, Constraint, INF, LIMIT, Linear, Operation, Relation, SUP, Var};

use super::{
    change::{Attempt, Change, Setback},
    formula::{Comparison, Formula, Node, is_division, is_unary},
    spans,
};
use crate::cell::{Cell, Term};

/// A variable of Prolog's joins the solver only once a constraint is posted on it.
#[derive(Clone, Copy, PartialEq)]
pub enum Unknown {
    Prolog(Cell),
    Solver(Var),
}

#[derive(Clone, Default, PartialEq)]
pub struct Sum {
    pub terms: Vec<(i64, Unknown)>,
    pub constant: i64,
}

/// Empty vectors, kept for their memory.
#[derive(Default)]
pub struct Room {
    terms: Vec<(i64, Unknown)>,
    operands: Vec<(usize, i64)>,
    solver_terms: Vec<(i64, Var)>,
}

/// Where a division has no value: truth values, any of which makes the comparison around it false. With `None` the
/// comparison must hold, so a division may simply fail.
pub type Faults<'a> = Option<&'a mut Vec<Var>>;

fn fitting(value: Option<i64>) -> Attempt<i64> {
    value.filter(|value| value.unsigned_abs() <= LIMIT as u64).ok_or(Setback::Wide)
}

fn scale(terms: &mut [(i64, Unknown)], factor: i64) -> Attempt {
    terms
        .iter_mut()
        .try_for_each(|(coefficient, _)| fitting(coefficient.checked_mul(factor)).map(|it| *coefficient = it))
}

impl Sum {
    /// Its negation, if a comparison with 0 needs that to be one of the solver's relations.
    pub fn related(mut self, comparison: Comparison) -> (Sum, Relation) {
        if matches!(comparison, Comparison::Greater | Comparison::AtLeast) {
            self.terms.iter_mut().for_each(|(coefficient, _)| *coefficient = -*coefficient);
            self.constant = -self.constant;
        }
        self.constant += i64::from(matches!(comparison, Comparison::Less | Comparison::Greater));
        match comparison {
            Comparison::Equal => (self, Relation::Equal),
            Comparison::Unequal => (self, Relation::Unequal),
            _ => (self, Relation::AtMost),
        }
    }
}

impl Change<'_> {
    /// One expression less another, which comes right after it.
    pub fn difference(&mut self, formula: &Formula, [left, right]: [usize; 2], faults: Faults) -> Attempt<Sum> {
        self.sum_of(formula.nodes[formula.start_of(left)..=right].iter().chain(&[Node::Subtract(left, right)]), faults)
    }

    pub fn sum(&mut self, formula: &Formula, place: usize) -> Attempt<Sum> {
        self.sum_of(formula.nodes[formula.start_of(place)..=place].iter(), None)
    }

    /// Runs the nodes as a stack machine. The terms of all the operands that wait lie in one row, so adding is free.
    fn sum_of<'n>(&mut self, nodes: impl Iterator<Item = &'n Node>, mut faults: Faults) -> Attempt<Sum> {
        let room = &mut self.store.sums;
        let (mut terms, mut operands) = (std::mem::take(&mut room.terms), std::mem::take(&mut room.operands));
        for &node in nodes {
            let (end, mut take) = (terms.len(), || operands.pop().expect("operands come first"));
            let result = match node {
                Node::Small(value) => (end, value),
                Node::Variable(variable) => {
                    terms.push((1, Unknown::Prolog(variable)));
                    (end, 0)
                }
                Node::Add(..) | Node::Subtract(..) => {
                    let ((middle, y), (start, x)) = (take(), take());
                    let sign = if matches!(node, Node::Add(..)) { 1 } else { -1 };
                    if sign < 0 {
                        scale(&mut terms[middle..], sign)?;
                    }
                    (start, fitting(Some(x + sign * y))?)
                }
                Node::Negate(_) => {
                    let (start, x) = take();
                    scale(&mut terms[start..], -1)?;
                    (start, -x)
                }
                Node::Apply(operation, ..) => {
                    let (middle, y) = take();
                    let (start, x) = if is_unary(operation) { (middle, y) } else { take() };
                    if operation == Operation::Times && (start == middle || middle == end) {
                        scale(&mut terms[start..], if start == middle { x } else { y })?;
                        (start, fitting(x.checked_mul(y))?)
                    } else if start == end
                        && let Some(value) = spans::apply(operation, &BigInt::from(x), &BigInt::from(y))?
                    {
                        (start, fitting(value.try_into().ok())?)
                    } else {
                        let right = Sum { terms: terms.split_off(middle), constant: y };
                        let left = Sum { terms: terms.split_off(start), constant: x };
                        let left = if is_unary(operation) { right.clone() } else { left };
                        terms.push((1, Unknown::Solver(self.function(operation, left, right, faults.as_deref_mut())?)));
                        (start, 0)
                    }
                }
                _ => return Err(Setback::Wide),
            };
            operands.push(result);
        }
        let (_, constant) = operands.pop().expect("an expression has a value");
        self.store.sums.operands = operands;
        Ok(Sum { terms, constant })
    }

    fn function(&mut self, mut operation: Operation, left: Sum, right: Sum, faults: Faults) -> Attempt<Var> {
        let is_same = left == right;
        let x = self.value_of(left)?;
        let mut y = if is_same { x } else { self.value_of(right)? };
        if let Some(faults) = faults.filter(|_| is_division(operation)) {
            // To divide by 1 in place of 0 always gives a value, which the fault then makes irrelevant.
            if self.store.solver.contains(y, 0) {
                let is_zero = self.truth_of(Linear { terms: vec![(1, y)], relation: Relation::Equal, constant: 0 })?;
                let terms = vec![(1, Unknown::Solver(y)), (1, Unknown::Solver(is_zero))];
                y = self.value_of(Sum { terms, constant: 0 })?;
                faults.push(is_zero);
            }
            if operation == Operation::Exact {
                let terms = vec![(1, self.result(Operation::Rem, x, y)?)];
                faults.push(self.truth_of(Linear { terms, relation: Relation::Unequal, constant: 0 })?);
                operation = Operation::Quotient;
            }
        }
        self.result(operation, x, y)
    }

    fn result(&mut self, operation: Operation, x: Var, y: Var) -> Attempt<Var> {
        let result = self.auxiliary(INF, SUP);
        self.post(Constraint::Function { operation, x, y, result })?;
        Ok(result)
    }

    pub fn truth_of(&mut self, linear: Linear) -> Attempt<Var> {
        let truth = self.auxiliary(0, 1);
        self.post_linear(linear, Some(truth))?;
        Ok(truth)
    }

    pub fn post_linear(&mut self, mut linear: Linear, truth: Option<Var>) -> Attempt {
        self.begin();
        let outcome = self.store.solver.post_linear(&linear.terms, linear.relation, linear.constant, truth);
        linear.terms.clear();
        self.store.sums.solver_terms = linear.terms;
        Ok(outcome?)
    }

    pub fn solver_variable(&mut self, unknown: Unknown) -> Attempt<Var> {
        match unknown {
            Unknown::Prolog(variable) => self.variable(variable.deref()),
            Unknown::Solver(variable) => Ok(variable),
        }
    }

    /// A variable that equals a sum.
    pub fn value_of(&mut self, mut sum: Sum) -> Attempt<Var> {
        match (&sum.terms[..], sum.constant) {
            ([], value) => Ok(self.constant(value)),
            (&[(1, unknown)], 0) => self.solver_variable(unknown),
            _ => {
                let value = self.auxiliary(INF, SUP);
                sum.terms.push((-1, Unknown::Solver(value)));
                let linear = self.linear(sum, Comparison::Equal)?;
                self.post_linear(linear, None)?;
                Ok(value)
            }
        }
    }

    /// Compares a sum with 0.
    pub fn linear(&mut self, sum: Sum, comparison: Comparison) -> Attempt<Linear> {
        let (mut sum, relation) = sum.related(comparison);
        let mut terms = std::mem::take(&mut self.store.sums.solver_terms);
        for &(coefficient, unknown) in &sum.terms {
            let variable = self.solver_variable(unknown)?;
            terms.push(if coefficient.abs() <= COEFFICIENT_LIMIT {
                (coefficient, variable)
            } else {
                let factor = self.constant(coefficient);
                (1, self.result(Operation::Times, factor, variable)?)
            });
        }
        sum.terms.clear();
        self.store.sums.terms = sum.terms;
        Ok(Linear { terms, relation, constant: -sum.constant })
    }
}
