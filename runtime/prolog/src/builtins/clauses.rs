//! Adding, finding and removing clauses.

use tercet_abi::prolog::machine::MAX_ARGS;

use crate::{
    cell::{CONJUNCTION, Cell, INDICATOR, NIL, QUALIFIED, Term, functor_or_atom, names},
    control::search::Action,
    database::{Definition, Id, clause::ClauseRef},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step},
    program::update::Parts,
    row::Cells,
    terms::inspect::is_cyclic,
};

entries! {
    deterministic "assert" / 1 meta 0b1 => |machine, [clause]| assert(machine, clause, false);
    deterministic "assertz" / 1 meta 0b1 => |machine, [clause]| assert(machine, clause, false);
    deterministic "asserta" / 1 meta 0b1 => |machine, [clause]| assert(machine, clause, true);
    deterministic "assert" / 2 meta 0b1 => |machine, args| assert_with_reference(machine, args, false);
    deterministic "assertz" / 2 meta 0b1 => |machine, args| assert_with_reference(machine, args, false);
    deterministic "asserta" / 2 meta 0b1 => |machine, args| assert_with_reference(machine, args, true);
    deterministic "$inspected" / 1 => last_inspected;
    deterministic "$referent" / 4 => referent;
    deterministic "$erase_clause" / 1 => erase_clause;
    control "clause" / 2 meta 0b1 => |machine, [head, body]| each(machine, inspected(machine, head, body)?, Action::Inspect);
    deterministic "$clause_first" / 2 meta 0b1 =>
        |machine, [head, body]| first(machine, inspected(machine, head, body)?, Action::Inspect);
    control "retract" / 1 meta 0b1 =>
        |machine, [clause]| each(machine, machine.take_apart(clause, names::USER)?, Action::Retract);
    deterministic "$retract_first" / 1 meta 0b1 =>
        |machine, [clause]| first(machine, machine.take_apart(clause, names::USER)?, Action::Retract);
    deterministic "retractall" / 1 meta 0b1 => retractall;
    deterministic "abolish" / 1 meta 0b1 => abolish;
    deterministic "dynamic" / 1 meta 0b1 => dynamic;
    control "current_predicate" / 1 meta 0b1 => current_predicate;
}

#[inline]
fn assert(machine: &mut Machine, clause: Cell, in_front: bool) -> Outcome {
    add(machine, clause, in_front).map(|_| true)
}

#[inline(always)]
fn add(machine: &mut Machine, clause: Cell, in_front: bool) -> Result<(Id, ClauseRef)> {
    let (top, mut parts) = (machine.regs.h, machine.take_apart(clause, names::USER)?);
    parts.body = machine.as_body(parts.body)?;
    let id = machine.lookup(parts.module, parts.head.goal_functor());
    let id = machine.dynamic_target(id)?;
    let clause = machine.store_clause(id, parts, in_front)?;
    machine.regs.h = top;
    if machine.database.journal.is_some() {
        machine.note_clause(if in_front { "asserta" } else { "assertz" }, id, clause);
    }
    Ok((id, clause))
}

#[inline(never)]
fn assert_with_reference(machine: &mut Machine, [clause, reference]: [Cell; 2], in_front: bool) -> Outcome {
    if !reference.is_var() {
        return Kind::Uninstantiation(reference).into();
    }
    let (id, clause) = add(machine, clause, in_front)?;
    let order = machine.register(id, clause);
    let made = machine.reference(order);
    Ok(machine.unify(reference, made))
}

/// Gives the clause that `clause/2` last found. Those are noted only from the first call of this on.
fn last_inspected(machine: &mut Machine, [reference]: [Cell; 1]) -> Outcome {
    let order = *machine.database.inspected.get_or_insert(0);
    let made = machine.reference(order);
    Ok(machine.unify(reference, made))
}

fn referent(machine: &mut Machine, [reference, module, head, body]: [Cell; 4]) -> Outcome {
    let Some((id, clause)) = machine.referent(reference)? else { return Ok(false) };
    let cells = machine.load(clause.cells())?;
    let (own_head, own_body) = (machine.head_of(id, cells), cells.at(machine.database[id].arity()));
    let home = machine.atoms.text(machine.database[id].module);
    let home = home.strip_prefix("$source ").unwrap_or(home).to_owned();
    Ok(machine.unify_atom(module, &home) && machine.unify(head, own_head) && machine.unify(body, own_body))
}

fn erase_clause(machine: &mut Machine, [reference]: [Cell; 1]) -> Outcome {
    let Some((id, clause)) = machine.referent(reference)? else { return Ok(false) };
    if !machine.database[id].is_dynamic {
        return Kind::Permission("clause", "static_procedure", machine.indicator(machine.database[id].functor)).into();
    }
    machine.erase(id, clause);
    Ok(true)
}

#[inline]
fn inspected(machine: &Machine, head: Cell, body: Cell) -> Result<Parts> {
    let (module, head) = machine.strip_module(head, names::USER)?;
    head.expect_callable()?;
    body.optional(Cell::expect_callable)?;
    Ok(Parts { module, head, body_module: module, body })
}

/// The predicate whose clauses are to be searched, unless it is undefined.
#[inline]
fn searched(machine: &mut Machine, parts: Parts, action: Action) -> Result<Option<Id>> {
    let id = machine.lookup(parts.module, parts.head.goal_functor());
    let definer = machine.resolve(id)?;
    let procedure = &machine.database[definer];
    match procedure.definition {
        _ if procedure.is_dynamic => Ok(Some(definer)),
        Definition::Undefined => Ok(None),
        _ if machine.has_stand_in(id) => Ok(None),
        _ if action == Action::Retract && machine.dynamic_holder(definer).is_none() => {
            Err(machine.static_procedure(id))
        }
        _ => written(machine, id, definer).map(Some),
    }
}

/// The place that has the clauses of a static predicate, if the program may see them.
#[inline(never)]
fn written(machine: &mut Machine, id: Id, definer: Id) -> Result<Id> {
    let procedure = &machine.database[definer];
    match procedure.written {
        Some(written) => machine.resolve(written),
        None if is_open_to_view(machine, definer) && machine.syntax.dialect.shows_static_clauses() => Ok(definer),
        None => Kind::Permission("access", "private_procedure", machine.qualified_indicator(id)).into(),
    }
}

/// Whether a predicate is the program's own, and is kept as clauses.
fn is_open_to_view(machine: &Machine, definer: Id) -> bool {
    let procedure = &machine.database[definer];
    procedure.definition == Definition::Clauses && procedure.module != names::SYSTEM
}

/// Whether a predicate may lose its clauses, or become dynamic, even if it is static.
fn is_changeable(machine: &Machine, definer: Id) -> bool {
    is_open_to_view(machine, definer)
        && machine.syntax.dialect.changes_static_predicates()
        && machine.dynamic_holder(definer).is_none()
}

fn each(machine: &mut Machine, parts: Parts, action: Action) -> Result<Step> {
    let Some(id) = searched(machine, parts, action)? else { return Ok(Step::Fail) };
    let args = parts.head.arguments();
    if args.count() >= machine.regs.args.len() {
        return Ok(Step::Fail);
    }
    machine.set_args(args);
    machine.regs.args[args.count()] = parts.body;
    machine.search(id, action)
}

#[inline]
fn first(machine: &mut Machine, parts: Parts, action: Action) -> Outcome {
    let Some(id) = searched(machine, parts, action)? else { return Ok(false) };
    let Some(clause) = machine.first_clause(id, parts.head, parts.body)? else { return Ok(false) };
    if action == Action::Retract {
        machine.erase(id, clause);
    }
    Ok(true)
}

fn retractall(machine: &mut Machine, [head]: [Cell; 1]) -> Outcome {
    let (module, head) = machine.strip_module(head, names::USER)?;
    let id = machine.lookup(module, head.expect_callable()?.goal_functor());
    let id = machine.dynamic_target(id)?;
    machine.erase_matching(id, head)
}

fn abolish(machine: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let id = machine.indicated(indicator, names::USER)?;
    let definer = machine.resolve(id)?;
    if machine.database[definer].is_dynamic || is_changeable(machine, definer) {
        // What a module only inherits from `user` is not its to abolish.
        let is_inherited = matches!(machine.database[id].definition, Definition::Inherited(_));
        if !is_inherited || machine.database[definer].module == names::SYSTEM {
            machine.wipe(definer);
        }
    } else if machine.database[definer].definition != Definition::Undefined && !machine.has_stand_in(id) {
        return Err(machine.static_procedure(id));
    }
    Ok(true)
}

/// Takes indicators, and lists and conjunctions of them.
fn dynamic(machine: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    if is_cyclic(indicators) {
        return Kind::Type("predicate_indicator", indicators).into();
    }
    let mut waiting = vec![(names::USER, indicators)];
    while let Some((module, item)) = waiting.pop() {
        let (module, item) = machine.strip_module(item, module)?;
        if item.is_cons() || item.principal() == CONJUNCTION {
            waiting.extend([(module, item.arg(1)), (module, item.arg(0))]);
        } else if item != NIL {
            let id = machine.indicated(item, module)?;
            if machine.resolve(id)? == id && is_changeable(machine, id) {
                machine.database[id].is_dynamic = true;
            }
            machine.dynamic_target(id)?;
        }
    }
    Ok(true)
}

fn current_predicate(machine: &mut Machine, [indicator]: [Cell; 1]) -> Result<Step> {
    let wrong = || Kind::Type("predicate_indicator", indicator).error();
    if indicator.principal() == QUALIFIED && is_cyclic(indicator) {
        return Err(wrong());
    }
    let (mut module, mut rest) = (Cell::atom(names::USER), indicator);
    while rest.principal() == QUALIFIED {
        (module, rest) = (rest.arg(0), rest.arg(1));
    }
    if machine.name_and_arity(rest) == Some(("//", 2))
        && machine.syntax.dialect.has_extended_loading()
        && rest.arg(1).is_small()
    {
        rest = machine.compound(INDICATOR, &[rest.arg(0), Cell::int(rest.arg(1).int_value().saturating_add(2))]);
    }
    let mut name = None;
    if rest.principal() == INDICATOR {
        name = rest.arg(0).optional(Cell::expect_atom).map_err(|_| wrong())?;
        let arity = rest.arg(1).optional(Cell::expect_count).map_err(|_| wrong())?;
        if let (true, Some(name), Some(arity @ ..=MAX_ARGS)) = (module.is_atom(), name, arity) {
            let functor = functor_or_atom(name, arity);
            let is_current = machine.is_visible(module.name(), functor)
                || machine.syntax.dialect.counts_built_ins_as_current() && machine.is_built_in(functor)?;
            return Ok(is_current.into());
        }
    } else if !rest.is_var() {
        return Err(wrong());
    }
    let found = machine.own_predicates(name, module.is_atom().then(|| module.name()))?;
    let pattern = machine.compound(QUALIFIED, &[module, rest]);
    machine.each_of(pattern, found)
}
