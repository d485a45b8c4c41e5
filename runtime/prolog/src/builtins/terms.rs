//! Unifying, comparing, testing, making and taking apart terms.

use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

use crate::{
    cell::{CONS, Cell, NIL, REF, Term, items, names, pointer},
    error::{Expect, Kind, Outcome, mismatch},
    machine::Machine,
    terms::inspect::{any_subterm, is_cyclic, is_ground},
};

entries! {
    deterministic "=" / 2 => |machine, [left, right]| Ok(machine.unify(left, right));
    deterministic "\\=" / 2 => |machine, [left, right]| Ok(!machine.unifiable(left, right));
    deterministic "unify_with_occurs_check" / 2 =>
        |machine, [left, right]| Ok(machine.unify_with_occurs_check(left, right));
    deterministic "subsumes_term" / 2 => |machine, [general, specific]| Ok(machine.subsumes(general, specific));
    deterministic "==" / 2 => |machine, [left, right]| Ok(machine.are_identical(left, right));
    deterministic "\\==" / 2 => |machine, [left, right]| Ok(!machine.are_identical(left, right));
    deterministic "@<" / 2 => |machine, [left, right]| Ok(machine.order(left, right).is_lt());
    deterministic "@=<" / 2 => |machine, [left, right]| Ok(machine.order(left, right).is_le());
    deterministic "@>" / 2 => |machine, [left, right]| Ok(machine.order(left, right).is_gt());
    deterministic "@>=" / 2 => |machine, [left, right]| Ok(machine.order(left, right).is_ge());
    deterministic "=@=" / 2 => |machine, [left, right]| machine.is_variant(left, right);
    deterministic "\\=@=" / 2 => |machine, [left, right]| Ok(!machine.is_variant(left, right)?);
    deterministic "compare" / 3 => compare;
    deterministic "var" / 1 => |_, [term]| Ok(term.is_var());
    deterministic "nonvar" / 1 => |_, [term]| Ok(!term.is_var());
    deterministic "atom" / 1 => |_, [term]| Ok(term.is_atom());
    deterministic "number" / 1 => |_, [term]| Ok(term.is_number());
    deterministic "integer" / 1 => |_, [term]| Ok(term.is_integer());
    deterministic "float" / 1 => |_, [term]| Ok(term.is_float());
    deterministic "atomic" / 1 => |_, [term]| Ok(term.is_atomic());
    deterministic "compound" / 1 => |_, [term]| Ok(term.is_compound());
    deterministic "callable" / 1 => |_, [term]| Ok(term.is_callable());
    deterministic "ground" / 1 => |_, [term]| Ok(term.is_atomic() || is_ground(term));
    deterministic "acyclic_term" / 1 => |_, [term]| Ok(!is_cyclic(term));
    deterministic "cyclic_term" / 1 => |_, [term]| Ok(is_cyclic(term));
    deterministic "functor" / 3 => functor;
    deterministic "arg" / 3 => arg;
    deterministic "=.." / 2 => univ;
    deterministic "copy_term" / 2 => copy_term;
    deterministic "term_variables" / 2 => term_variables;
    deterministic "$variables_except" / 3 => variables_except;
    deterministic "numbervars" / 3 => numbervars;
    deterministic "term_hash" / 2 => term_hash;
}

fn compare(machine: &mut Machine, [order, left, right]: [Cell; 3]) -> Outcome {
    const ORDERS: [Cell; 3] = [Cell::atom(names::LESS), Cell::atom(names::EQUAL), Cell::atom(names::GREATER)];
    if order.optional(Cell::expect_atom)?.is_some() && !ORDERS.contains(&order) {
        return Kind::Domain("order", order).into();
    }
    let found = ORDERS[(machine.order(left, right) as i8 + 1) as usize];
    Ok(machine.unify_immediate(order, found))
}

fn functor(machine: &mut Machine, [term, name, arity]: [Cell; 3]) -> Outcome {
    if term.is_compound() {
        let functor = term.principal();
        return Ok(machine.unify_immediate(name, Cell::atom(functor.name()))
            && machine.unify_immediate(arity.deref(), Cell::int(functor.arity().into())));
    }
    if !term.is_var() {
        return Ok(machine.unify(name, term) && machine.unify_immediate(arity.deref(), Cell::int(0)));
    }
    arity.bound()?;
    if !name.is_atomic() {
        return Err(mismatch("atomic", name));
    }
    let made = match arity.expect_count()? {
        0 => name,
        arity => {
            let (made, args) = machine.open_compound(machine.checked_functor(name.expect_atom()?, arity)?);
            args.fill_with(0..arity, |_, place| pointer(place, REF));
            made
        }
    };
    machine.bind(term, made);
    Ok(true)
}

fn arg(machine: &mut Machine, [number, term, argument]: [Cell; 3]) -> Outcome {
    number.expect_integer()?;
    if !term.is_compound() {
        return Err(mismatch("compound", term));
    }
    Ok(term.arguments().get(number.expect_count()?.wrapping_sub(1)).is_some_and(|found| machine.unify(argument, found)))
}

fn univ(machine: &mut Machine, [term, list]: [Cell; 2]) -> Outcome {
    if !term.is_var() {
        if !list.is_var() {
            list.expect_list_or_partial()?;
        }
        let name = if term.is_compound() { Cell::atom(term.principal().name()) } else { term };
        let args = machine.list(term.arguments())?;
        let parts = machine.compound(CONS, &[name, args]);
        return Ok(machine.unify(list, parts));
    }
    let made = match list.expect_length()? {
        0 => return Kind::Domain("non_empty_list", NIL).into(),
        1 if list.arg(0).is_atomic() => list.arg(0),
        1 => return Err(mismatch("atomic", list.arg(0))),
        length => {
            let (made, args) = machine.open_compound(machine.checked_functor(list.arg(0).expect_atom()?, length - 1)?);
            args.fill_with(items(list.arg(1)), |item, _| item);
            made
        }
    };
    machine.bind(term, made);
    Ok(true)
}

fn copy_term(machine: &mut Machine, [term, copy]: [Cell; 2]) -> Outcome {
    let made = if term.is_atomic() { term } else { machine.copy(term)? };
    Ok(machine.unify(copy, made))
}

fn term_variables(machine: &mut Machine, [term, list]: [Cell; 2]) -> Outcome {
    list.expect_list_or_partial()?;
    variables_except(machine, [term, NIL, list])
}

fn variables_except(machine: &mut Machine, [term, except, list]: [Cell; 3]) -> Outcome {
    let variables = machine.variable_list(term, except)?;
    Ok(machine.unify(list, variables))
}

fn numbervars(machine: &mut Machine, [term, start, end]: [Cell; 3]) -> Outcome {
    let (mut number, variables) = (start.expect_integer()?, machine.variables_of(term));
    if !start.is_small() {
        return Kind::Representation("max_tagged_integer").into();
    }
    let functor = Cell::functor(machine.atom("$VAR").name(), 1);
    for variable in variables {
        machine.ensure(5)?;
        let cell = machine.integer(number);
        let numbered = machine.compound(functor, &[cell]);
        machine.bind(variable, numbered);
        number += 1;
    }
    let number = machine.integer(number);
    Ok(machine.unify(end, number))
}

/// The hash depends only on the term's text, so it is the same in every run. A term with a variable has none.
fn term_hash(machine: &mut Machine, [term, hash]: [Cell; 2]) -> Outcome {
    /// How many subterms count. It is fewer than a walk passes before it may skip one that it has seen.
    const MOST: usize = 4000;
    if !is_ground(term) {
        return Ok(true);
    }
    let (mut hasher, mut count) = (FxHasher::default(), 0);
    any_subterm(term, |part, _| {
        match machine.name_and_arity(part) {
            Some(functor) => functor.hash(&mut hasher),
            None if part.is_small() => part.hash(&mut hasher),
            None => part.boxed().to_vec().hash(&mut hasher),
        }
        count += 1;
        count == MOST
    });
    let mixed = hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15);
    Ok(machine.unify_immediate(hash, Cell::int((mixed >> 40) as i64)))
}
