//! Arithmetic predicates.

use std::cmp::Ordering;

use crate::{
    cell::{Cell, MAX_INT, Term, names},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step, stack::Choice},
    number::Number,
};

entries! {
    deterministic "is" / 2 => is;
    deterministic "=:=" / 2 => |machine, args| compare(machine, args, Ordering::is_eq);
    deterministic "=\\=" / 2 => |machine, args| Ok(!compare(machine, args, Ordering::is_eq)?);
    deterministic "<" / 2 => |machine, args| compare(machine, args, Ordering::is_lt);
    deterministic "=<" / 2 => |machine, args| compare(machine, args, Ordering::is_le);
    deterministic ">" / 2 => |machine, args| compare(machine, args, Ordering::is_gt);
    deterministic ">=" / 2 => |machine, args| compare(machine, args, Ordering::is_ge);
    deterministic "succ" / 2 => succ;
    deterministic "plus" / 3 => plus;
    control "between" / 3 => between;
    deterministic "$is_evaluable" / 1 => |machine, [head]| Ok(machine.is_evaluable(head.expect_callable()?.principal()));
    deterministic "random" / 1 => random;
    deterministic "set_random" / 1 => set_random;
}

const ZERO: Cell = Cell::int(0);
const ONE: Cell = Cell::int(1);

fn is(machine: &mut Machine, [result, expression]: [Cell; 2]) -> Outcome {
    let value = machine.value_of(expression)?;
    Ok(machine.unify(result, value))
}

#[inline(always)]
fn compare(machine: &mut Machine, [left, right]: [Cell; 2], holds: fn(Ordering) -> bool) -> Outcome {
    Ok(machine.partial_order_of_values(left, right)?.is_some_and(holds))
}

#[inline]
fn solve_for(machine: &mut Machine, unknown: Cell, function: u32, left: Cell, right: Cell) -> Outcome {
    let value = machine.value_of_binary(function, left, right)?;
    Ok(machine.unify(unknown, value))
}

fn succ(machine: &mut Machine, [before, after]: [Cell; 2]) -> Outcome {
    for number in [before, after] {
        if number.optional(Cell::expect_integer)?.is_some_and(|value| value < 0) {
            let kind = if machine.syntax.dialect.has_standard_errors() { Kind::Type } else { Kind::Domain };
            return kind("not_less_than_zero", number).into();
        }
    }
    if before.is_var() {
        Ok(after.bound()? != ZERO && solve_for(machine, before, names::MINUS, after, ONE)?)
    } else {
        solve_for(machine, after, names::PLUS, before, ONE)
    }
}

fn plus(machine: &mut Machine, [left, right, sum]: [Cell; 3]) -> Outcome {
    let suits = |term: Cell| term.is_integer() || term.is_float() && machine.syntax.dialect.has_standard_errors();
    if let Some(wrong) = [left, right, sum].into_iter().find(|&term| !term.is_var() && !suits(term)) {
        return Kind::Type("integer", wrong).into();
    }
    match (left.is_var(), right.is_var()) {
        (false, false) => solve_for(machine, sum, names::PLUS, left, right),
        (false, true) => solve_for(machine, right, names::MINUS, sum.bound()?, left),
        _ => solve_for(machine, left, names::MINUS, sum.bound()?, right.bound()?),
    }
}

fn between(machine: &mut Machine, [low, high, value]: [Cell; 3]) -> Result<Step> {
    low.expect_integer()?;
    let is_endless = matches!(machine.atom_text(high), Some("inf" | "infinite"));
    if !is_endless {
        high.expect_integer()?;
    }
    let to_high = |machine: &mut Machine, from| {
        if is_endless { Ordering::Less } else { machine.order(from, high) }
    };
    if value.optional(Cell::expect_integer)?.is_some() {
        return Ok((machine.order(low, value).is_le() && to_high(machine, value).is_le()).into());
    }
    match to_high(machine, low) {
        Ordering::Greater => return Ok(Step::Fail),
        Ordering::Equal => {}
        // From this far below, no program can count to the end of the small integers.
        _ if low.is_small() && (high.is_small() || low.int_value() < MAX_INT / 2) => {
            let last = if high.is_small() { high } else { Cell::int(MAX_INT) };
            machine.push_choice(Choice::Between, &[value, Cell::int(low.int_value() + 1), last]);
        }
        _ => {
            let next = machine.value_of_binary(names::PLUS, low, ONE)?;
            machine.push_redo(|machine| between(machine, machine.args()), &[next, high, value]);
        }
    }
    machine.bind(value, low);
    Ok(Step::Proceed)
}

fn random(machine: &mut Machine, [value]: [Cell; 1]) -> Outcome {
    let chosen = machine.random_float();
    machine.unify_number(value, Number::Float(chosen))
}

fn set_random(machine: &mut Machine, [option]: [Cell; 1]) -> Outcome {
    if machine.name_and_arity(option.bound()?) != Some(("seed", 1)) {
        return Kind::Domain("random_option", option).into();
    }
    let is_random = machine.atom_text(option.arg(0)) == Some("random");
    machine.random = if is_random { None } else { Some(option.arg(0).expect_integer()? as u64) };
    Ok(true)
}
