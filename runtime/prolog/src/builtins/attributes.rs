//! Attributed variables, and the coroutines that are built on them.

use crate::{
    cell::{Cell, EQUATION, NIL, PAIR, QUALIFIED, Term, names},
    database::Definition,
    error::{Expect, Kind, Outcome, Result, mismatch},
    machine::{Machine, Step, attributes::field},
    row::Cells,
};

entries! {
    deterministic "attvar" / 1 => |machine, [term]| Ok(machine.is_attributed(term));
    deterministic "put_attr" / 3 => put_attr;
    deterministic "get_attr" / 3 => get_attr;
    deterministic "del_attr" / 2 => del_attr;
    deterministic "put_attrs" / 2 => put_attrs;
    deterministic "get_attrs" / 2 => get_attrs;
    deterministic "del_attrs" / 1 => del_attrs;
    deterministic "term_attvars" / 2 => term_attvars;
    deterministic "copy_term_nat" / 2 => copy_term_nat;
    deterministic "unifiable" / 3 => unifiable;
    deterministic "?=" / 2 => is_decided;
    deterministic "dif" / 2 => |machine, [left, right]| machine.dif(left, right);
    deterministic "$dif_woken" / 2 => |machine, [pairs, value]| machine.wake_differences(pairs, value);
    deterministic "$dif_goals" / 2 => dif_goals;
    deterministic "$freeze" / 2 => freeze;
    deterministic "$reach" / 3 => reach;
    deterministic "$has_own_hook" / 1 => |machine, [module]| Ok(machine.has_own_hook(module.expect_atom()?));
    control "$attribute_goals" / 3 => attribute_goals;
    deterministic "$watch_attributes" / 1 => watch;
    // The control loop wakes goals before any call.
    control "$wake" / 0 => |_, []| Ok(Step::Proceed);
}

fn unbound(term: Cell) -> Result<Cell> {
    if term.is_var() { Ok(term) } else { Kind::Uninstantiation(term).into() }
}

fn put_attr(machine: &mut Machine, [variable, module, value]: [Cell; 3]) -> Outcome {
    let module = module.expect_atom()?;
    machine.put_attribute(unbound(variable)?, module, Some(value)).map(|()| true)
}

fn get_attr(machine: &mut Machine, [term, module, value]: [Cell; 3]) -> Outcome {
    Ok(machine.is_attributed(term)
        && machine.attribute(term, module.expect_atom()?).is_some_and(|found| machine.unify(value, found)))
}

fn del_attr(machine: &mut Machine, [term, module]: [Cell; 2]) -> Outcome {
    let module = module.expect_atom()?;
    if machine.attribute(term, module).is_some() {
        machine.put_attribute(term, module, None)?;
    }
    Ok(true)
}

/// The chain is made anew, so that it is known to be well formed and to have no references in it.
fn put_attrs(machine: &mut Machine, [variable, chain]: [Cell; 2]) -> Outcome {
    let (att, root, mut rest) = (machine.attributes.names.att, machine.allocate(1), chain);
    let mut end = root;
    while rest != NIL {
        if rest.principal() != att {
            return Err(mismatch("attributes", rest));
        }
        machine.ensure(4)?;
        let link = machine.compound(att, &[Cell::atom(rest.arg(0).expect_atom()?), rest.arg(1), NIL]);
        end.set(0, link);
        (end, rest) = (link.arguments().after(2), rest.arg(2));
    }
    end.set(0, NIL);
    machine.set_attributes(unbound(variable)?, root.at(0)).map(|_| true)
}

/// It gives a copy of the chain, since a program could assign to that.
fn get_attrs(machine: &mut Machine, [term, chain]: [Cell; 2]) -> Outcome {
    let Some(record) = machine.record(term).filter(|record| !record.is_empty()) else { return Ok(false) };
    let attributes: Vec<_> = record.attributes().collect();
    machine.ensure(4 * attributes.len())?;
    let att = machine.attributes.names.att;
    let link = |rest, &(module, value)| machine.compound(att, &[Cell::atom(module), value, rest]);
    let copy = attributes.iter().rfold(NIL, link);
    Ok(machine.unify(chain, copy))
}

fn del_attrs(machine: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    if let Some(record) = machine.record(term) {
        machine.assign(record.cells(), field::ATTRIBUTES, NIL);
        machine.assign(record.cells(), field::NUMBER, NIL);
    }
    Ok(true)
}

fn term_attvars(machine: &mut Machine, [term, list]: [Cell; 2]) -> Outcome {
    let found = if machine.has_attributes() { machine.reach(&[term])?.attributed } else { Vec::new() };
    machine.unify_list(list, &found.iter().map(|(record, _)| record.0).collect::<Vec<_>>())
}

/// All the variables that a term leads to, and `Variable-Goals` for each that has attributes, with the follower's
/// goals.
fn reach(machine: &mut Machine, [term, variables, attributed]: [Cell; 3]) -> Outcome {
    let reach = machine.reach(&[term])?;
    machine.ensure(3 * reach.attributed.len())?;
    let pairs: Vec<_> =
        reach.attributed.iter().map(|&(record, goals)| machine.compound(PAIR, &[record.0, goals])).collect();
    Ok(machine.unify_list(variables, &reach.variables)? && machine.unify_list(attributed, &pairs)?)
}

fn copy_term_nat(machine: &mut Machine, [term, copy]: [Cell; 2]) -> Outcome {
    let made = machine.copy_plain(term)?;
    let made = machine.share_ground(term, made);
    Ok(machine.unify(copy, made))
}

/// The last binding comes first.
fn unifiable(machine: &mut Machine, [left, right, list]: [Cell; 3]) -> Outcome {
    let mut bindings = Vec::new();
    if !machine.unifier(left, right, &mut bindings) {
        return Ok(false);
    }
    machine.ensure(3 * bindings.len())?;
    let equations: Vec<_> = bindings.iter().rev().map(|sides| machine.compound(EQUATION, sides)).collect();
    machine.unify_list(list, &equations)
}

fn is_decided(machine: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    let mut bindings = Vec::new();
    Ok(!machine.unifier(left, right, &mut bindings) || bindings.is_empty())
}

fn dif_goals(machine: &mut Machine, [pairs, goals]: [Cell; 2]) -> Outcome {
    let found = machine.difference_goals(pairs)?;
    Ok(machine.unify(goals, found))
}

/// Calls a module's `attribute_goals//1`, and fails if it has none.
fn attribute_goals(machine: &mut Machine, [module, variable, goals]: [Cell; 3]) -> Result<Step> {
    let goal = machine.structure("attribute_goals", &[variable, goals, NIL]);
    let id = machine.lookup(module.expect_atom()?, goal.principal());
    let id = machine.resolve(id)?;
    if machine.database[id].definition == Definition::Undefined {
        Ok(Step::Fail)
    } else {
        machine.call(goal, module.name())
    }
}

fn freeze(machine: &mut Machine, [variable, goal]: [Cell; 2]) -> Outcome {
    let goal = if goal.principal() == QUALIFIED {
        goal
    } else {
        machine.compound(QUALIFIED, &[Cell::atom(names::USER), goal])
    };
    machine.freeze(unbound(variable)?, goal).map(|()| true)
}

/// Starts a new list of the variables whose attributes change, and gives the one before it, or `none`.
fn watch(machine: &mut Machine, [before]: [Cell; 1]) -> Outcome {
    let name = machine.attributes.names.touched;
    let list = machine.globals.by_name.get_mut(&name).and_then(|global| global.current());
    let list = list.unwrap_or_else(|| machine.atom("none"));
    machine.attributes.is_watched = true;
    machine.set_global(name, NIL);
    Ok(machine.unify(before, list))
}
