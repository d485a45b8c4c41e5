//! Global variables.

use crate::{
    cell::{Atom, Cell, PAIR, Term},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step},
    row::Cells,
};

entries! {
    deterministic "nb_setval" / 2 => nb_setval;
    deterministic "nb_linkval" / 2 => nb_linkval;
    deterministic "nb_delete" / 1 => nb_delete;
    deterministic "b_setval" / 2 => b_setval;
    deterministic "nb_getval" / 2 => getval;
    deterministic "b_getval" / 2 => getval;
    control "nb_current" / 2 => nb_current;
}

fn nb_setval(machine: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let name = name.expect_atom()?;
    let stored = if value.is_immediate() { None } else { Some(machine.store_attributed(&[value], 0)?) };
    let global = machine.globals.by_name.entry(name).or_default();
    match stored {
        Some(stored) => global.set_lasting(stored)?,
        None => global.set_lasting(&[value])?,
    }
    Ok(true)
}

fn b_setval(machine: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    machine.set_global(name.expect_atom()?, value);
    Ok(true)
}

fn nb_linkval(machine: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let name = name.expect_atom()?;
    machine.begin_assigning(value)?;
    machine.may_link = true;
    machine.fix_bindings(value);
    machine.freeze_heap();
    let global = machine.globals.by_name.entry(name).or_default();
    global.set_lasting(&[])?;
    global.resident = Some(value);
    Ok(true)
}

fn nb_delete(machine: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    machine
        .globals
        .by_name
        .get_mut(&name.expect_atom()?)
        .map_or(Ok(()), |global| global.set_lasting(&[]))
        .map(|()| true)
}

fn value_of(machine: &mut Machine, name: Atom) -> Result<Option<Cell>> {
    let Some(global) = machine.globals.by_name.get_mut(&name) else { return Ok(None) };
    match (global.current(), &*global.lasting) {
        (Some(value), _) => return Ok(Some(value)),
        (None, []) => return Ok(None),
        (None, &[value]) if value.is_immediate() => return Ok(Some(value)),
        _ => {}
    }
    let stored = std::mem::take(&mut global.lasting);
    let (loaded, has_goals) = machine.noting_woken(|machine| machine.load(&stored));
    // The program may change the term, so from now on it must get this very one. Goals that are waiting to give a copy
    // its constraints would not last.
    if machine.may_assign
        && !has_goals
        && let Ok(cells) = loaded
    {
        machine.freeze_heap();
        machine.globals.by_name.entry(name).or_default().resident = Some(cells.at(0));
        return Ok(Some(cells.at(0)));
    }
    let global = machine.globals.by_name.entry(name).or_default();
    global.copied += stored.len();
    global.lasting = stored;
    if global.wants_residence() {
        machine.request_collection();
    }
    Ok(Some(loaded?.at(0)))
}

fn getval(machine: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let found = value_of(machine, name.expect_atom()?)?.ok_or_else(|| Kind::Existence("variable", name).error())?;
    Ok(machine.unify(value, found))
}

fn nb_current(machine: &mut Machine, [name, value]: [Cell; 2]) -> Result<Step> {
    if let Some(name) = name.optional(Cell::expect_atom)? {
        return Ok(value_of(machine, name)?.is_some_and(|found| machine.unify(value, found)).into());
    }
    let mut names: Vec<_> = machine.globals.by_name.keys().copied().collect();
    names.sort_unstable_by(|&left, &right| machine.atoms.compare(left, right));
    let mut found = Vec::new();
    for name in names {
        machine.ensure(3)?;
        found.extend(value_of(machine, name)?.map(|value| machine.compound(PAIR, &[Cell::atom(name), value])));
    }
    let (pattern, found) = (machine.compound(PAIR, &[name, value]), machine.list(&found)?);
    machine.each_of(pattern, found)
}
