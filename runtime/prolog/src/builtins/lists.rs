//! Lengths, membership and sorting.

use crate::{
    cell::{CONS, Cell, NIL, PAIR, REF, Term, items, pointer, skip_list},
    error::{Error, Expect, Kind, Outcome, Result, mismatch, out_of_memory},
    machine::{Machine, Step},
    terms::sort::Keyed,
};

entries! {
    deterministic "is_list" / 1 => |_, [list]| Ok(skip_list(list).1 == NIL);
    deterministic "$skip_list" / 3 => skip;
    control "length" / 2 => length;
    deterministic "memberchk" / 2 => memberchk;
    deterministic "sort" / 2 => |machine, [list, sorted]| sort(machine, list, sorted, true);
    deterministic "msort" / 2 => |machine, [list, sorted]| sort(machine, list, sorted, false);
    deterministic "keysort" / 2 => keysort;
    deterministic "sort" / 4 => sort_by_key;
}

fn skip(machine: &mut Machine, [length, list, rest]: [Cell; 3]) -> Outcome {
    let (count, end) = skip_list(list);
    Ok(machine.unify_count(length, count) && machine.unify(rest, end))
}

fn length(machine: &mut Machine, [list, length]: [Cell; 2]) -> Result<Step> {
    let wanted = length.optional(Cell::expect_integer)?;
    let is_standard = machine.syntax.dialect.has_standard_errors();
    if !is_standard {
        length.optional(Cell::expect_count)?;
    }
    let (known, rest) = skip_list(list);
    if rest == NIL {
        return Ok(machine.unify_immediate(length, Cell::int(known as i64)).into());
    }
    if !rest.is_var() {
        return Kind::Type("list", list).into();
    }
    if wanted.is_some() {
        let Some(missing) = length.expect_count()?.checked_sub(known) else { return Ok(Step::Fail) };
        return fill_with_variables(machine, rest, missing).map(|()| Step::Proceed);
    }
    if rest == length {
        return if is_standard { Err(out_of_memory()) } else { Ok(Step::Fail) };
    }
    machine.set_args(&[rest, length, Cell::int(known as i64), Cell::int(0)]);
    lengthen(machine)
}

fn lengthen(machine: &mut Machine) -> Result<Step> {
    let [rest, length, known, added] = machine.args();
    machine.push_redo(lengthen, &[rest, length, known, Cell::int(added.int_value() + 1)]);
    fill_with_variables(machine, rest, added.int_value() as usize)?;
    machine.bind(length, Cell::int(known.int_value() + added.int_value()));
    Ok(Step::Proceed)
}

fn fill_with_variables(machine: &mut Machine, rest: Cell, count: usize) -> Result<()> {
    let list = machine.list_with(count, NIL, |_, place| pointer(place, REF))?;
    machine.bind(rest, list);
    Ok(())
}

fn memberchk(machine: &mut Machine, [element, list]: [Cell; 2]) -> Outcome {
    let (mark, mut rest) = (machine.regs.tr, list);
    // Only a list this long is checked for a cycle.
    let mut unchecked = 1u32 << 20;
    while rest.is_cons() {
        if machine.unify_below(element, rest.arg(0), machine.regs.h) {
            // The hooks of a variable that was bound may yet refuse this item.
            if machine.regs.woken != 0 {
                machine.undo(mark);
                return machine.defer_to("$memberchk_waking", &[element, rest]).map(|()| true);
            }
            machine.tidy_trail(mark);
            return Ok(true);
        }
        machine.undo(mark);
        rest = rest.arg(1);
        unchecked = unchecked.wrapping_sub(1);
        if unchecked == 0 {
            rest.expect_list_or_partial()?;
        }
    }
    if !rest.is_var() {
        return Ok(false);
    }
    if machine.is_attributed(rest) {
        return machine.defer_to("$memberchk_waking", &[element, rest]).map(|()| true);
    }
    let tail = machine.fresh();
    let longer = machine.compound(CONS, &[element, tail]);
    machine.bind(rest, longer);
    Ok(true)
}

fn sort(machine: &mut Machine, list: Cell, sorted: Cell, unique: bool) -> Outcome {
    let is_standard = machine.syntax.dialect.has_standard_errors();
    let mut terms = list.expect_list().or_else(|error| match skip_list(list) {
        // The set of a cyclic list's items is finite.
        (length, rest) if rest.is_cons() && unique && !is_standard => Ok(items(list).take(length).collect()),
        _ => Err(error),
    })?;
    if is_standard {
        sorted.expect_list_or_partial()?;
    }
    machine.sort_terms(&mut terms, unique);
    machine.unify_list(sorted, &terms)
}

fn keysort(machine: &mut Machine, [pairs, sorted]: [Cell; 2]) -> Outcome {
    let key_of = |pair: Cell| if pair.principal() == PAIR { Ok(pair.arg(0)) } else { Err(mismatch("pair", pair)) };
    let mut keyed = with_keys(pairs, key_of)?;
    if machine.syntax.dialect.has_standard_errors() {
        sorted.expect_list_or_partial()?;
        items(sorted).try_for_each(|pair| pair.optional(key_of).map(drop))?;
    }
    machine.sort_keyed(&mut keyed, false);
    unify_items(machine, sorted, &keyed)
}

fn sort_by_key(machine: &mut Machine, [key, order, list, sorted]: [Cell; 4]) -> Outcome {
    // A name is the key of a dict, and no term is one.
    if key.is_atom() && list.is_cons() && !machine.syntax.dialect.has_standard_errors() {
        return Err(mismatch("dict", list.arg(0)));
    }
    let path = key_path(machine, key)?;
    let (descending, unique) = match machine.atoms.text(order.expect_atom()?) {
        "@<" | "<" => (false, true),
        "@=<" | "=<" => (false, false),
        "@>" | ">" => (true, true),
        "@>=" | ">=" => (true, false),
        _ => return Kind::Domain("order", order).into(),
    };
    let mut keyed = with_keys(list, |item| {
        path.iter().try_fold(item, |term, &place| match term {
            _ if !term.is_compound() => Err(mismatch("compound", term)),
            _ if place > term.argument_count() => Err(missing_argument(machine, place, term)),
            _ => Ok(term.arg(place - 1)),
        })
    })?;
    machine.sort_keyed(&mut keyed, descending);
    if unique {
        keyed.dedup_by(|left, right| machine.are_identical(left.key, right.key));
    }
    unify_items(machine, sorted, &keyed)
}

/// The numbers of the arguments that lead to a key, outermost first.
fn key_path(machine: &Machine, key: Cell) -> Result<Vec<usize>> {
    let place = |place: Cell| match place.expect_integer()? {
        number @ 1.. => Ok(number as usize),
        _ => Kind::Domain("not_less_than_one", place).into(),
    };
    match key {
        _ if key == Cell::int(0) => Ok(Vec::new()),
        _ if key.is_cons() => key.expect_list()?.into_iter().map(place).collect(),
        _ if machine.syntax.dialect.has_standard_errors() => Ok(vec![key.expect_count()?]),
        _ if key.is_integer() => Ok(vec![place(key)?]),
        _ => Err(mismatch("sort_key", key)),
    }
}

#[cold]
fn missing_argument(machine: &mut Machine, place: usize, term: Cell) -> Error {
    if machine.syntax.dialect.has_standard_errors() {
        return Kind::Existence("argument", term).error();
    }
    let parts = [machine.atom("argument"), machine.integer(place as i64), term];
    let error = [machine.structure("existence_error", &parts), machine.fresh()];
    Kind::Ball(machine.structure("error", &error)).error()
}

fn with_keys(list: Cell, mut key_of: impl FnMut(Cell) -> Result<Cell>) -> Result<Vec<Keyed>> {
    let mut keyed = Vec::new();
    keyed.try_reserve_exact(list.expect_length()?).map_err(|_| out_of_memory())?;
    for item in items(list) {
        keyed.push(Keyed { key: key_of(item)?, item });
    }
    Ok(keyed)
}

fn unify_items(machine: &mut Machine, sorted: Cell, keyed: &[Keyed]) -> Outcome {
    let mut rest = keyed.iter();
    let list = machine.list_with(keyed.len(), NIL, |_, _| rest.next().map_or(NIL, |keyed| keyed.item))?;
    Ok(machine.unify(sorted, list))
}
