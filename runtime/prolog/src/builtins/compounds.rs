//! Making terms from their names and arguments, and taking them apart.

use tercet_reader::Mark;

use crate::{
    cell::{Atom, CONS, Cell, NIL, REF, Term, items, names, pointer},
    error::{Expect, Kind, Outcome, Result, mismatch},
    machine::{Machine, Step},
};

entries! {
    deterministic "functor" / 3 => functor;
    deterministic "arg" / 3 => arg;
    control "$arg" / 3 => any_arg;
    deterministic "=.." / 2 => univ;
    deterministic "compound_name_arity" / 3 => compound_name_arity;
    deterministic "compound_name_arguments" / 3 => compound_name_arguments;
}

/// The name that a program sees for a compound term.
#[inline(always)]
fn name_of(machine: &Machine, term: Cell) -> Cell {
    let is_renamed = term.is_cons() && machine.syntax.dialect.renames_list_cells();
    Cell::atom(if is_renamed { names::LIST_CELL } else { term.principal().name() })
}

#[inline(always)]
fn functor_for(machine: &Machine, name: Atom, arity: usize) -> Result<Cell> {
    let is_cons = name == names::LIST_CELL && arity == 2 && machine.syntax.dialect.renames_list_cells();
    machine.checked_functor(if is_cons { names::DOT } else { name }, arity)
}

#[inline(always)]
fn with_variables(machine: &mut Machine, name: Cell, arity: usize) -> Result<Cell> {
    let (made, args) = machine.open_compound(functor_for(machine, name.expect_atom()?, arity)?);
    args.fill_with(0..arity, |_, place| pointer(place, REF));
    Ok(made)
}

#[inline(always)]
fn with_items(machine: &mut Machine, name: Cell, arity: usize, list: Cell) -> Result<Cell> {
    let (made, args) = machine.open_compound(functor_for(machine, name.expect_atom()?, arity)?);
    args.fill_with(items(list), |item, _| item);
    Ok(made)
}

/// `functor/3` and `=../2` could not tell `f()` from `f`.
#[inline(always)]
fn refuse_no_arguments(term: Cell) -> Result<()> {
    if term.has_no_arguments() { Kind::Domain("compound_non_zero_arity", term).into() } else { Ok(()) }
}

#[inline(always)]
fn expect_atomic(term: Cell) -> Result<Cell> {
    if term.is_atomic() && !term.has_no_arguments() { Ok(term) } else { Err(mismatch("atomic", term)) }
}

#[inline(always)]
fn expect_compound(term: Cell) -> Result<()> {
    if term.is_compound() || term.has_no_arguments() { Ok(()) } else { Err(mismatch("compound", term)) }
}

fn functor(machine: &mut Machine, [term, name, arity]: [Cell; 3]) -> Outcome {
    if term.is_compound() {
        return Ok(machine.unify_immediate(name, name_of(machine, term))
            && machine.unify_immediate(arity.deref(), Cell::int(term.principal().arity().into())));
    }
    if !term.is_var() {
        refuse_no_arguments(term)?;
        return Ok(machine.unify(name, term) && machine.unify_immediate(arity.deref(), Cell::int(0)));
    }
    if machine.syntax.dialect.has_standard_errors() {
        arity.bound()?;
    }
    expect_atomic(name)?;
    let made = match arity.expect_count()? {
        0 => name,
        arity => with_variables(machine, name, arity)?,
    };
    machine.bind(term, made);
    Ok(true)
}

fn arg(machine: &mut Machine, [number, term, argument]: [Cell; 3]) -> Outcome {
    number.expect_integer()?;
    expect_compound(term)?;
    Ok(term.arguments().get(number.expect_count()?.wrapping_sub(1)).is_some_and(|found| machine.unify(argument, found)))
}

/// `arg/3`, in a dialect where it tries each argument if it is given no number.
fn any_arg(machine: &mut Machine, [number, term, argument]: [Cell; 3]) -> Result<Step> {
    fn next(machine: &mut Machine) -> Result<Step> {
        let [number, term, argument, place] = machine.args();
        let index = place.int_value() as usize;
        if index < term.argument_count() {
            machine.push_redo(next, &[number, term, argument, Cell::int(place.int_value() + 1)]);
        }
        let found = term.arguments().get(index - 1);
        Ok(found.is_some_and(|found| machine.unify(argument, found) && machine.unify(number, place)).into())
    }
    if !number.is_var() {
        return arg(machine, [number, term, argument]).map(Step::from);
    }
    expect_compound(term)?;
    machine.set_args(&[number, term, argument, Cell::int(1)]);
    next(machine)
}

fn univ(machine: &mut Machine, [term, list]: [Cell; 2]) -> Outcome {
    if !term.is_var() {
        if !list.is_var() {
            list.expect_list_or_partial()?;
        }
        refuse_no_arguments(term)?;
        let name = if term.is_compound() { name_of(machine, term) } else { term };
        let args = machine.list(term.arguments())?;
        let parts = machine.compound(CONS, &[name, args]);
        return Ok(machine.unify(list, parts));
    }
    let made = match list.expect_length()? {
        0 => return Kind::Domain("non_empty_list", NIL).into(),
        1 => expect_atomic(list.arg(0))?,
        length => with_items(machine, list.arg(0), length - 1, list.arg(1))?,
    };
    machine.bind(term, made);
    Ok(true)
}

/// `f()`, or `f` in a dialect that has no such term.
fn without_arguments(machine: &Machine, name: Cell) -> Result<Cell> {
    if machine.syntax.dialect.has_marked_terms() {
        Ok(Cell::marked(Mark::NoArguments.byte(), name.expect_atom()?))
    } else {
        expect_atomic(name)
    }
}

fn compound_name_arity(machine: &mut Machine, [term, name, arity]: [Cell; 3]) -> Outcome {
    if !term.is_var() {
        expect_compound(term)?;
        return Ok(machine.unify(name, name_of(machine, term))
            && machine.unify_immediate(arity.deref(), Cell::int(term.argument_count() as i64)));
    }
    let made = match arity.expect_count()? {
        0 => without_arguments(machine, name)?,
        arity => with_variables(machine, name, arity)?,
    };
    Ok(machine.unify(term, made))
}

fn compound_name_arguments(machine: &mut Machine, [term, name, list]: [Cell; 3]) -> Outcome {
    if !term.is_var() {
        expect_compound(term)?;
        let args = machine.list(term.arguments())?;
        return Ok(machine.unify(name, name_of(machine, term)) && machine.unify(list, args));
    }
    let made = match list.expect_length()? {
        0 => without_arguments(machine, name)?,
        arity => with_items(machine, name, arity, list)?,
    };
    Ok(machine.unify(term, made))
}
