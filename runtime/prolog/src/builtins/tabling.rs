//! The steps of a call of a tabled predicate. `library/table_directive.pl` writes the clauses that take them.

use crate::{
    cell::{Cell, NIL, Term, functor_or_atom, names},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step},
    row::{Cells, Row},
    tables::{Found, State, store::is_ground},
};

entries! {
    deterministic "$table_find" / 5 => find;
    control "$table_call" / 2 meta 0b10 => call;
    deterministic "$table_answer" / 3 => answer;
    deterministic "$table_value" / 3 => value;
    control "$table_settled" / 1 => |machine, [table]| Ok(machine.end_clauses_of(table.int_value() as usize));
    deterministic "$table_declare" / 2 => declare;
    deterministic "$is_tabled" / 1 => is_tabled;
    deterministic "$table_forget" / 1 => forget_calls;
    deterministic "$table_forget" / 0 => |machine, []| Ok(forget(machine));
}

/// What `find` is told of a predicate's modes.
const PLAIN: Cell = Cell::int(0);
const SUMS: Cell = Cell::int(2);

/// Looks a goal up. If its table has one answer or none, and will get no more, that is all. Otherwise `call` becomes
/// `-(Table, Variables, Goal)`, where a moded table's `value` is the last of the variables.
fn find(machine: &mut Machine, [module, goal, modes, value, call]: [Cell; 5]) -> Outcome {
    let args = goal.arguments();
    machine.tables.store.heap = machine.regs.heap_start as usize..machine.memory.heap.end;
    machine.tables.store.keep(args.each())?;
    let number = match machine.tables.find((module, goal.principal()), modes != PLAIN, modes == SUMS)? {
        Found::Table(number) => number,
        Found::Nothing => return Ok(false),
        Found::Only(only) => {
            let only = machine.ground_instance(only)?;
            if modes != PLAIN {
                return Ok(machine.unify(value, only));
            }
            machine.tables.store.variables.pop().into_iter().for_each(|variable| machine.bind(variable, only));
            return Ok(true);
        }
    };
    let table = &machine.tables.all[number];
    let (is_fresh, settled) = (table.state == State::Fresh, table.is_settled().then(|| table.answers.count()));
    let (keyed, width) = (table.answers.keyed(), table.answers.width());
    let mut variables = NIL;
    if width > 0 {
        let places;
        (variables, places) = machine.open_compound(machine.checked_functor(names::MINUS, width)?);
        places.copy_few(&machine.tables.store.variables);
        places.after(keyed).fill_with([value].into_iter(), |value, _| value);
    }
    match settled {
        Some(0) => return Ok(false),
        Some(1) => return machine.unify_answer(number, 0, variables.arguments()),
        _ => {}
    }
    let mut same = goal;
    if is_fresh {
        machine.check_table_space()?;
    }
    if is_fresh && !args.is_empty() {
        // The clauses get the store's own terms, whose parts they can pass to other tables at no cost.
        let places;
        (same, places) = machine.open_compound(goal.principal());
        let both = args.each().zip(&machine.tables.store.kept);
        places.fill_with(both, |(arg, &kept), _| if is_ground(kept) { kept } else { arg });
    }
    let found = machine.compound(Cell::functor(names::MINUS, 3), &[Cell::int(number as i64), variables, same]);
    Ok(machine.unify(call, found))
}

fn call(machine: &mut Machine, [call, producer]: [Cell; 2]) -> Result<Step> {
    match call.arguments().get(0).map(Term::deref) {
        Some(table) if call.argument_count() == 3 && (table.int_value() as usize) < machine.tables.all.len() => {
            machine.call_table(table.int_value() as usize, call.arg(1), producer)
        }
        _ => Kind::Existence("table", call).into(),
    }
}

/// The number and the position of an open table.
#[inline(always)]
fn open_table(machine: &Machine, table: Cell, variables: Cell) -> Result<(usize, usize)> {
    let number = table.int_value() as usize;
    match machine.tables.all.get(number).map(|table| (table.state, table.answers.width())) {
        Some((State::Open(position), width)) if width == variables.argument_count() => Ok((number, position as usize)),
        _ => Kind::Existence("table", table).into(),
    }
}

/// Adds an answer. Succeeds only if that settles the table.
fn answer(machine: &mut Machine, [table, variables, value]: [Cell; 3]) -> Outcome {
    let (table, position) = open_table(machine, table, variables)?;
    let (keyed, variables) = (machine.tables.all[table].answers.keyed(), variables.arguments());
    // Most answers are an atom or a number, or two, which need nothing of the store.
    let is_due = match (keyed, variables.count()) {
        (1, 1) if let Some(row) = immediates::<1>(variables) => machine.tables.add_answer(table, position, &row)?,
        (2, 2) if let Some(row) = immediates::<2>(variables) => machine.tables.add_answer(table, position, &row)?,
        (_, count) => {
            machine.tables.store.keep((0..count).map(|at| if at < keyed { variables.at(at) } else { value }))?;
            let row = std::mem::take(&mut machine.tables.store.kept);
            let added = machine.tables.add_answer(table, position, &row);
            machine.tables.store.kept = row;
            added?
        }
    };
    if is_due {
        machine.check_table_space()?;
    }
    Ok(variables.is_empty())
}

#[inline(always)]
fn immediates<const N: usize>(terms: Row) -> Option<[Cell; N]> {
    Some(terms.array().map(Term::deref)).filter(|terms| terms.iter().all(|term| term.is_immediate()))
}

/// The value that a moded table has for these variables, if it has one.
fn value(machine: &mut Machine, [table, variables, value]: [Cell; 3]) -> Outcome {
    let (table, _) = open_table(machine, table, variables)?;
    let answers = &machine.tables.all[table].answers;
    machine.tables.store.keep(variables.arguments().each().take(answers.keyed()))?;
    let Some(row) = answers.find(&machine.tables.store.kept) else { return Ok(false) };
    // The store's variables are now this answer's, so the value shares them as it did.
    let found = machine.instance(answers.row(row).last().copied().unwrap_or(NIL))?;
    Ok(machine.unify(value, found))
}

fn predicate(machine: &Machine, head: Cell) -> Result<(Cell, Cell)> {
    let (module, head) = machine.strip_module(head, names::USER)?;
    Ok((Cell::atom(module), functor_or_atom(head.expect_callable()?.principal().name(), head.argument_count())))
}

fn declare(machine: &mut Machine, [head, is_tabled]: [Cell; 2]) -> Outcome {
    let predicate = predicate(machine, head)?;
    if is_tabled == machine.truth(true) {
        machine.tables.declared.insert(predicate);
    } else {
        machine.tables.declared.remove(&predicate);
    }
    Ok(true)
}

/// The predicate that a head means, in the module that defines it.
fn defined(machine: &mut Machine, head: Cell) -> Result<(Cell, Cell)> {
    let (module, functor) = predicate(machine, head)?;
    let id = machine.lookup(module.name(), functor);
    Ok((Cell::atom(machine.database[machine.database.follow(id)].module), functor))
}

fn is_tabled(machine: &mut Machine, [head]: [Cell; 1]) -> Outcome {
    let predicate = defined(machine, head)?;
    Ok(machine.tables.declared.contains(&predicate))
}

/// Abolishes the tables whose calls unify with a goal, or fails if any table is open.
fn forget_calls(machine: &mut Machine, [goal]: [Cell; 1]) -> Outcome {
    if !machine.tables.evaluations.is_empty() {
        return Ok(false);
    }
    let (predicate, goal) = (defined(machine, goal)?, machine.strip_module(goal, names::USER)?.1);
    let (mut is_forgotten, top) = (Vec::new(), machine.regs.h);
    for kept in machine.tables.calls_of(predicate) {
        machine.tables.store.variables.clear();
        let args = kept.into_iter().map(|arg| machine.instance(arg)).collect::<Result<Vec<_>>>()?;
        let call = if args.is_empty() { goal } else { machine.compound(predicate.1, &args) };
        is_forgotten.push(machine.unifiable(call, goal));
        machine.regs.h = top;
    }
    machine.tables.forget_calls(predicate, &is_forgotten)?;
    Ok(machine.tables.has_calls() || forget(machine))
}

/// Abolishes all tables, or fails if one is open.
fn forget(machine: &mut Machine) -> bool {
    let is_idle = machine.tables.evaluations.is_empty();
    if is_idle {
        machine.abolish_tables();
    }
    is_idle
}
