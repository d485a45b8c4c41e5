//! What the loader and the library use to define predicates and to ask about them.

use crate::{
    cell::{Cell, PAIR, QUALIFIED, Term, names},
    cycles::Revisits,
    database::{Definition, Id, clause::ClauseRef},
    error::{Expect, Kind, Outcome, Result},
    machine::Machine,
};

entries! {
    deterministic "$add_clause" / 1 => add_clause;
    deterministic "$wipe" / 1 => wipe;
    deterministic "$generation" / 1 =>
        |machine, [now]| Ok(machine.unify_count(now, machine.database.generation as usize));
    deterministic "$last_birth" / 2 => last_birth;
    deterministic "$erase_clauses" / 2 => erase_clauses;
    deterministic "$move_clauses" / 4 => move_clauses;
    deterministic "$import" / 2 => import;
    deterministic "$autoload" / 1 => autoload;
    deterministic "$undefined" / 1 => undefined;
    deterministic "$library_module" / 1 => library_module;
    deterministic "$bound" / 1 => bound;
    deterministic "$meta" / 2 => meta;
    deterministic "$meta_arguments" / 2 => meta_arguments;
    deterministic "$written" / 2 => written;
    deterministic "$held_by" / 2 => held_by;
    deterministic "$journal" / 1 => journal;
    deterministic "$predicate" / 4 => predicate;
    deterministic "$predicates" / 1 => predicates;
    deterministic "$strip_module" / 3 => strip_module;
    deterministic "$unchanged" / 1 => |machine, [number]| Ok(*changed(machine, number)? == 0);
    deterministic "$set_changed" / 2 => set_changed;
}

/// Adds a clause at the end of a predicate, which becomes static if it is new.
fn add_clause(machine: &mut Machine, [clause]: [Cell; 1]) -> Outcome {
    let mut parts = machine.take_apart(clause, names::USER)?;
    parts.body = machine.as_body(parts.body)?;
    let id = machine.lookup(parts.module, parts.head.goal_functor());
    machine.check_definable(id)?;
    machine.resolve(id)?;
    if matches!(machine.database[id].definition, Definition::Native(_) | Definition::Builtin(_)) {
        return Err(machine.static_procedure(id));
    }
    machine.database[id].definition = Definition::Clauses;
    machine.store_clause(id, parts, false).map(|_| true)
}

fn wipe(machine: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let id = machine.indicated(indicator, names::USER)?;
    machine.check_definable(id)?;
    machine.wipe(id);
    Ok(true)
}

/// The clauses of a predicate, each of which is known to the loader by the generation in which it was added.
fn clauses(machine: &mut Machine, indicator: Cell) -> Result<(Id, Vec<ClauseRef>)> {
    let id = machine.indicated(indicator, names::USER)?;
    Ok((id, machine.database[id].store.living()))
}

fn last_birth(machine: &mut Machine, [indicator, birth]: [Cell; 2]) -> Outcome {
    let last = clauses(machine, indicator)?.1.pop();
    Ok(last.is_some_and(|clause| machine.unify(birth, Cell::int(clause.order))))
}

/// Erases the clauses of a predicate whose generations are in a sorted list.
fn erase_clauses(machine: &mut Machine, [indicator, list]: [Cell; 2]) -> Outcome {
    let births = list.expect_list()?.into_iter().map(Cell::expect_integer).collect::<Result<Vec<_>>>()?;
    let (id, clauses) = clauses(machine, indicator)?;
    for clause in clauses.into_iter().filter(|clause| births.binary_search(&clause.order).is_ok()) {
        machine.erase(id, clause);
    }
    Ok(true)
}

/// Moves the clauses of a range of generations to the end of their predicate, and gives `Old-New` for each.
fn move_clauses(machine: &mut Machine, [indicator, first, last, moves]: [Cell; 4]) -> Outcome {
    let births = first.expect_integer()?..=last.expect_integer()?;
    let (id, mut clauses) = clauses(machine, indicator)?;
    clauses.retain(|clause| births.contains(&clause.order));
    machine.ensure(3 * clauses.len())?;
    let mut pairs = Vec::new();
    for clause in clauses {
        let pair = [clause.order, machine.database.generation as i64 + 1].map(Cell::int);
        machine.move_last(id, clause)?;
        pairs.push(machine.compound(PAIR, &pair));
    }
    machine.unify_list(moves, &pairs)
}

fn import(machine: &mut Machine, [into, indicator]: [Cell; 2]) -> Outcome {
    let source = machine.indicated(indicator, names::USER)?;
    let id = machine.lookup(into.expect_atom()?, machine.database[source].functor);
    machine.import(id, source);
    Ok(true)
}

/// Has a predicate of a bundled library stand in wherever nothing else has its name.
fn autoload(machine: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let source = machine.indicated(indicator, names::USER)?;
    let id = machine.lookup(names::SYSTEM, machine.database[source].functor);
    if matches!(machine.database[id].definition, Definition::Unsought | Definition::Undefined)
        && machine.chain(source).all(|step| step != id)
    {
        machine.database[id].definition = Definition::Imported(source);
    }
    Ok(true)
}

/// Keeps a predicate that the program will assert from meaning the library's until then.
fn undefined(machine: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let id = machine.indicated(indicator, names::USER)?;
    if matches!(machine.database[id].definition, Definition::Inherited(_)) {
        machine.database[id].definition = Definition::Undefined;
    }
    Ok(true)
}

/// Keeps a module from inheriting what `user` defines.
fn library_module(machine: &mut Machine, [module]: [Cell; 1]) -> Outcome {
    machine.database.library_modules.push(module.expect_atom()?);
    Ok(true)
}

/// Takes a list of `Module:Name/Arity`, the library's predicates that compiled clauses call directly. They count as
/// imported, so that an assert, which those clauses would never see, is refused.
fn bound(machine: &mut Machine, [list]: [Cell; 1]) -> Outcome {
    if machine.native.enter.is_none() {
        return Ok(true);
    }
    for indicator in list.expect_list()? {
        let id = machine.indicated(indicator, names::USER)?;
        let source = machine.lookup(names::SYSTEM, machine.database[id].functor);
        machine.import(id, source);
    }
    Ok(true)
}

fn meta(machine: &mut Machine, [indicator, bits]: [Cell; 2]) -> Outcome {
    let id = machine.indicated(indicator, names::USER)?;
    machine.database[id].meta = bits.expect_count()? as u32;
    Ok(true)
}

/// The bits that `'$meta'` has set for the predicate of a head.
fn meta_arguments(machine: &mut Machine, [head, bits]: [Cell; 2]) -> Outcome {
    let id = definer(machine, head)?;
    Ok(machine.unify_count(bits, machine.database[id].meta as usize))
}

fn definer(machine: &mut Machine, head: Cell) -> Result<Id> {
    let (context, head) = machine.strip_module(head, names::USER)?;
    let id = machine.lookup(context, head.expect_callable()?.goal_functor());
    machine.resolve(id)
}

/// Has the predicates of the second module show the clauses of those of the first.
fn written(machine: &mut Machine, [module, source]: [Cell; 2]) -> Outcome {
    let (module, source) = (module.expect_atom()?, source.expect_atom()?);
    let functors: Vec<_> = machine.database.iter().filter(|it| it.module == source).map(|it| it.functor).collect();
    for functor in functors {
        let [id, written] = [module, source].map(|module| machine.lookup(module, functor));
        machine.database[id].written = Some(written);
    }
    Ok(true)
}

/// Has the changes to a tabled predicate go to the dynamic one that holds its clauses.
fn held_by(machine: &mut Machine, [tabled, holder]: [Cell; 2]) -> Outcome {
    let id = machine.indicated(tabled, names::USER)?;
    machine.database[id].written = Some(machine.indicated(holder, names::USER)?);
    Ok(true)
}

/// Takes the dynamic predicate in which to note changes, or `none`.
fn journal(machine: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    machine.database.journal = None;
    if !indicator.is_atom() {
        let id = machine.indicated(indicator, names::USER)?;
        machine.database.journal = Some(machine.dynamic_target(id)?);
    }
    Ok(true)
}

fn predicate(machine: &mut Machine, [head, module, kind, count]: [Cell; 4]) -> Outcome {
    let id = definer(machine, head)?;
    let written = machine.database[id].written.map(|written| machine.resolve(written)).transpose()?;
    let procedure = &machine.database[id];
    let name = match procedure.definition {
        Definition::Undefined => return Ok(false),
        _ if machine.is_helper(procedure) => return Ok(false),
        Definition::Builtin(_) => "built_in",
        _ if procedure.is_dynamic => "dynamic",
        _ if procedure.module == names::SYSTEM => "library",
        Definition::Native(_) if written.is_none() => "compiled",
        _ => "static",
    };
    let (definer, clauses) = (Cell::atom(procedure.module), machine.database[written.unwrap_or(id)].store.count());
    Ok(machine.unify(module, definer) && machine.unify_atom(kind, name) && machine.unify_count(count, clauses))
}

/// The program's own predicates, each as `Module:Name/Arity`.
fn predicates(machine: &mut Machine, [list]: [Cell; 1]) -> Outcome {
    let indicators = machine.own_predicates(None, None)?;
    Ok(machine.unify(list, indicators))
}

/// Unlike a call, this stops at a module that is not an atom.
fn strip_module(machine: &mut Machine, [term, module, plain]: [Cell; 3]) -> Outcome {
    let (mut found, mut rest) = (Cell::atom(names::USER), term);
    let mut revisits = Revisits::new();
    while rest.principal() == QUALIFIED && rest.arg(0).is_atom() && !revisits.seen(rest) {
        (found, rest) = (rest.arg(0), rest.arg(1));
    }
    Ok(machine.unify(module, found) && machine.unify(plain, rest))
}

fn set_changed(machine: &mut Machine, [number, value]: [Cell; 2]) -> Outcome {
    *changed(machine, number)? = (value.expect_integer()? != 0).into();
    Ok(true)
}

fn changed(machine: &mut Machine, number: Cell) -> Result<&mut u8> {
    machine.changed.get_mut(number.expect_count()?).ok_or_else(|| Kind::Representation("predicate_number").error())
}
