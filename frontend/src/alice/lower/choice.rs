//! An `IF` whose two ways are a few assignments and then meet, without a jump: both ways are worked out, and the
//! condition picks the results. That costs less than a jump which the processor guesses wrong.
//!
//! Assumes that working out a way has no effect but on registers: it has no computed index, no divisor that may be 0,
//! and no variable in memory to assign to. Nothing else may jump into a way.

use std::ops::Range;

use tercet_ir::{Value, Variable};

use super::steps::{Action, Layout};
use super::words::Words;
use crate::alice::ast::{self, Dyadic, Expr, Part, Statement};

/// The most assignments and dyadic operators in the two ways together.
const MOST_OPERATIONS: usize = 8;
/// How many steps of one way are looked at.
const MOST_STEPS: usize = 16;

pub struct Choice<'a> {
    condition: &'a Expr,
    /// The assignments for a lowest bit of 0, and of 1: each a variable, its register and a value.
    ways: [Vec<(&'a ast::Variable, Variable, &'a Expr)>; 2],
    /// The step at which the ways meet.
    pub join: usize,
}

impl<'a> Choice<'a> {
    /// The choice that the branch at `place` begins, if it lies within `piece`.
    pub fn find(layout: &Layout<'a>, piece: &Range<usize>, place: usize, words: &Words) -> Option<Choice<'a>> {
        let Action::Branch { condition, when, target } = layout.steps[place].action else { return None };
        let mut operations = 0;
        let mut follow = |mut place: usize| {
            let mut assignments = Vec::new();
            for _ in 0..MOST_STEPS {
                if !piece.contains(&place) || layout.ways_in[place] > 1 {
                    return Some((assignments, place));
                }
                place = match layout.steps[place].action {
                    Action::Nothing => place + 1,
                    Action::Jump(target) => target,
                    Action::Plain(Statement::Assign(variable, value)) => {
                        assignments.push((variable, words.register(variable)?, value));
                        operations += 1 + cost(value, words)?;
                        place + 1
                    }
                    _ => return None,
                };
            }
            None
        };
        let ((taken, join), (passed, other_join)) = (follow(target)?, follow(place + 1)?);
        let ways = if when { [passed, taken] } else { [taken, passed] };
        (join == other_join && operations <= MOST_OPERATIONS).then_some(Choice { condition, ways, join })
    }

    pub fn lower(&self, words: &mut Words) {
        let is_one = words.lowest_bit_is(self.condition, true);
        let block = words.builder.current();
        let mut registers: Vec<Variable> = self.ways.iter().flatten().map(|&(_, register, _)| register).collect();
        registers.sort_unstable();
        registers.dedup();
        let read =
            |words: &mut Words| registers.iter().map(|&register| words.builder.get(register)).collect::<Vec<Value>>();
        let (before, known_before) = (read(words), words.known.clone());
        let [(if_zero, known_if_zero), (if_one, _)] = self.ways.each_ref().map(|assignments| {
            registers.iter().zip(&before).for_each(|(&register, &value)| words.builder.set(register, value));
            words.known = known_before.clone();
            assignments.iter().for_each(|(variable, _, value)| words.assign(variable, value));
            (read(words), words.known.clone())
        });
        debug_assert_eq!(words.builder.current(), block, "a way that is not taken must not fail");
        words.known.meet(&known_if_zero);
        for ((&register, if_one), if_zero) in registers.iter().zip(if_one).zip(if_zero) {
            let value = words.builder.select(is_one, if_one, if_zero);
            words.builder.set(register, value);
        }
    }
}

/// The number of operators, or `None` if working the expression out can fail.
fn cost(expr: &Expr, words: &Words) -> Option<usize> {
    let (mut operators, mut can_fail) = (0, false);
    expr.walk(&mut |part| match part {
        Part::Variable { variable, .. } => can_fail |= variable.address().is_none(),
        Part::Number(_) => {}
        Part::Operator(operator, right) => {
            operators += 1;
            can_fail |= operator == Dyadic::Div && words.nonzero_number(right).is_none();
        }
    });
    (!can_fail).then_some(operators)
}
