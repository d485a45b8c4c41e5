//! Changing the arguments of a term.

use tercet_abi::prolog::program::ASSIGNS;

use crate::{
    cell::{Cell, Term},
    error::{Expect, Kind, Outcome, Result},
    machine::Machine,
    row::{Cells, Row},
};

entries! {
    deterministic "setarg" / 3 => setarg;
    deterministic "nb_setarg" / 3 => |machine, args| set_lastingly(machine, args, Machine::duplicate);
    deterministic "nb_linkarg" / 3 => nb_linkarg;
    deterministic "duplicate_term" / 2 => duplicate_term;
    deterministic "$rename" / 3 => rename;
    deterministic "same_term" / 2 =>
        |machine, [left, right]| Ok(left == right || left.is_number() && machine.are_identical(left, right));
}

impl Machine {
    /// Checks that the compiled code can bear a change to a term.
    #[inline]
    pub(super) fn begin_assigning(&mut self, term: Cell) -> Result<()> {
        if !self.may_assign && self.native.lacks(ASSIGNS) {
            return self.refuse_unable(["modify", "term"], term, "changing terms", "setarg/3");
        }
        self.may_assign = true;
        Ok(())
    }
}

/// The arguments of a term from the one with this number on, if it has that.
#[inline]
fn place(machine: &mut Machine, number: Cell, term: Cell) -> Result<Option<Row>> {
    let index = number.expect_count()?.wrapping_sub(1);
    if index >= term.bound()?.argument_count() {
        return Ok(None);
    }
    machine.begin_assigning(term)?;
    if !machine.is_on_heap(term) {
        return Kind::Permission("modify", "read_only_term", term).into();
    }
    Ok(Some(term.arguments().after(index)))
}

fn setarg(machine: &mut Machine, [number, term, value]: [Cell; 3]) -> Outcome {
    let Some(place) = place(machine, number, term)? else { return Ok(false) };
    let old = place.at(0).deref();
    // As in SWI-Prolog, an argument that is a plain variable is bound, and so changes wherever else it occurs.
    if old.is_var() && machine.record(old).is_none() {
        return Ok(machine.unify(old, value));
    }
    machine.assign(place, 0, value);
    Ok(true)
}

#[inline]
fn set_lastingly(
    machine: &mut Machine,
    [number, term, value]: [Cell; 3],
    prepare: fn(&mut Machine, Cell) -> Result<Cell>,
) -> Outcome {
    let Some(place) = place(machine, number, term)? else { return Ok(false) };
    let value = if value.is_immediate() { value } else { prepare(machine, value)?.deref() };
    machine.assign_lastingly(place, 0, value);
    Ok(true)
}

fn nb_linkarg(machine: &mut Machine, args: [Cell; 3]) -> Outcome {
    machine.may_link = true;
    // A change to a new term does not outlive backtracking, and so leaves the value as new as it is.
    if args[1].is_compound() && args[1].address() < machine.boundary() {
        machine.fix_bindings(args[2]);
    }
    set_lastingly(machine, args, |_, value| Ok(value))
}

fn rename(machine: &mut Machine, [own, term, renamed]: [Cell; 3]) -> Outcome {
    let made = machine.rename(own, term)?;
    Ok(machine.unify(renamed, made))
}

fn duplicate_term(machine: &mut Machine, [term, copy]: [Cell; 2]) -> Outcome {
    let made = if term.is_atomic() { term } else { machine.duplicate(term)? };
    Ok(machine.unify(copy, made))
}
