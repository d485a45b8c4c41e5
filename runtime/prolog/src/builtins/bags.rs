//! The steps of a compiled `findall/3`, and of `aggregate_all/3`.

use std::cmp::Ordering;

use crate::{
    cell::{Cell, Term, names},
    error::{Kind, Outcome, Result},
    machine::Machine,
    number::fits_cell,
};

entries! {
    deterministic "$bag_open" / 1 => open;
    deterministic "$bag_add" / 2 => |machine, [bag, term]| machine.add_to_bag(innermost(machine, bag)?, term).map(|()| true);
    deterministic "$bag_close" / 3 => close;
    deterministic "$bag_drop" / 1 => drop_from;
    deterministic "$tally" / 2 => tally;
    deterministic "$tally_set" / 2 => |machine, [bag, term]| machine.set_tally(any_open(machine, bag)?, term).map(|()| true);
    deterministic "$tally_add" / 2 => add;
    deterministic "$tally_best" / 4 => best;
}

fn open(machine: &mut Machine, [bag]: [Cell; 1]) -> Outcome {
    let number = machine.open_bag()?;
    Ok(machine.unify_immediate(bag, number))
}

#[inline]
fn any_open(machine: &Machine, bag: Cell) -> Result<usize> {
    let number = bag.int_value() as usize;
    if bag.is_small() && number < machine.bags.open.len() { Ok(number) } else { Kind::Existence("bag", bag).into() }
}

/// Only the innermost bag can take solutions, or give them.
#[inline]
fn innermost(machine: &Machine, bag: Cell) -> Result<usize> {
    match machine.bags.open.len().checked_sub(1) {
        Some(number) if bag == Cell::int(number as i64) => Ok(number),
        _ => Kind::Existence("bag", bag).into(),
    }
}

fn close(machine: &mut Machine, [bag, list, tail]: [Cell; 3]) -> Outcome {
    let solutions = machine.close_bag(innermost(machine, bag)?, tail)?;
    Ok(machine.unify(list, solutions))
}

/// Drops a bag, and those that were opened after it.
fn drop_from(machine: &mut Machine, [bag]: [Cell; 1]) -> Outcome {
    machine.drop_bags(any_open(machine, bag)?);
    Ok(true)
}

fn tally(machine: &mut Machine, [bag, term]: [Cell; 2]) -> Outcome {
    Ok(machine.tally(any_open(machine, bag)?)?.is_some_and(|tally| machine.unify(term, tally)))
}

/// Adds the value of an expression to a tally, or to 0.
fn add(machine: &mut Machine, [bag, expression]: [Cell; 2]) -> Outcome {
    let bag = any_open(machine, bag)?;
    if let Some([tally]) = machine.bags.tallies.get_mut(bag).map(Vec::as_mut_slice)
        && tally.is_small()
        && expression.is_small()
        && let sum = tally.int_value() + expression.int_value()
        && fits_cell(sum)
    {
        *tally = Cell::int(sum);
        return Ok(true);
    }
    add_any(machine, bag, expression)
}

#[inline(never)]
fn add_any(machine: &mut Machine, bag: usize, expression: Cell) -> Outcome {
    let before = machine.tally(bag)?.unwrap_or(Cell::int(0));
    let sum = machine.value_of_binary(names::PLUS, before, expression)?;
    machine.set_tally(bag, sum).map(|()| true)
}

/// Makes a term the tally if it is the first, or lies further in the direction of `<` or `>`; otherwise fails. Two numbers
/// are compared by value. If `ties` is `float`, a float beats an equal integer, as in `max/2` and `min/2`.
fn best(machine: &mut Machine, [bag, sign, ties, term]: [Cell; 4]) -> Outcome {
    let bag = any_open(machine, bag)?;
    let wanted = if sign == Cell::atom(names::LESS) { Ordering::Less } else { Ordering::Greater };
    let beats = match machine.tally(bag)? {
        None => true,
        Some(best) if best.is_number() && term.is_number() => match machine.order_of_values(term, best)? {
            Ordering::Equal => term.is_float() && !best.is_float() && machine.atom_text(ties) == Some("float"),
            order => order == wanted,
        },
        Some(best) => machine.order(term, best) == wanted,
    };
    if beats {
        machine.set_tally(bag, term)?;
    }
    Ok(beats)
}
