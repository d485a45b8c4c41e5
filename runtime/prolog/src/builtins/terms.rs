//! Unifying, comparing, testing, making and taking apart terms.

use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

use crate::{
    cell::{Cell, NIL, Term, names},
    error::{Expect, Kind, Outcome},
    machine::Machine,
    terms::inspect::{any_subterm, is_cyclic, is_ground},
};

entries! {
    deterministic "=" / 2 => |machine, [left, right]| Ok(machine.unify(left, right));
    deterministic "\\=" / 2 => |machine, [left, right]| machine.differ(left, right);
    deterministic "unify_with_occurs_check" / 2 =>
        |machine, [left, right]| Ok(machine.unify_with_occurs_check(left, right));
    deterministic "subsumes_term" / 2 => |machine, [general, specific]| machine.subsumes_waking(general, specific);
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
    deterministic "atom" / 1 => |machine, [term]| Ok(term.is_atom() && is_name(machine, term));
    deterministic "number" / 1 => |_, [term]| Ok(term.is_number());
    deterministic "integer" / 1 => |_, [term]| Ok(term.is_integer());
    deterministic "rational" / 1 => |_, [term]| Ok(term.is_number() && !term.is_float());
    deterministic "float" / 1 => |_, [term]| Ok(term.is_float());
    deterministic "atomic" / 1 => |_, [term]| Ok(term.is_atomic() && !term.has_no_arguments());
    deterministic "compound" / 1 => |_, [term]| Ok(term.is_compound() || term.has_no_arguments());
    deterministic "callable" / 1 => |machine, [term]| Ok(term.is_callable() && is_name(machine, term));
    deterministic "ground" / 1 => |_, [term]| Ok(term.is_atomic() || is_ground(term));
    deterministic "acyclic_term" / 1 => |_, [term]| Ok(!is_cyclic(term));
    deterministic "cyclic_term" / 1 => |_, [term]| Ok(is_cyclic(term));
    deterministic "copy_term" / 2 => copy_term;
    deterministic "term_variables" / 2 => term_variables;
    deterministic "$variables_except" / 3 => variables_except;
    deterministic "numbervars" / 3 => numbervars;
    deterministic "term_hash" / 2 => term_hash;
}

/// The empty list is no atom in some dialects.
fn is_name(machine: &Machine, term: Cell) -> bool {
    term != NIL || machine.syntax.dialect.empty_list_is_atom()
}

fn compare(machine: &mut Machine, [order, left, right]: [Cell; 3]) -> Outcome {
    const ORDERS: [Cell; 3] = [Cell::atom(names::LESS), Cell::atom(names::EQUAL), Cell::atom(names::GREATER)];
    if order.optional(Cell::expect_atom)?.is_some() && !ORDERS.contains(&order) {
        return Kind::Domain("order", order).into();
    }
    let found = ORDERS[(machine.order(left, right) as i8 + 1) as usize];
    Ok(machine.unify_immediate(order, found))
}

fn copy_term(machine: &mut Machine, [term, copy]: [Cell; 2]) -> Outcome {
    let made = if term.is_atomic() { term } else { machine.copy_term(term)? };
    Ok(machine.unify(copy, made))
}

fn term_variables(machine: &mut Machine, [term, list]: [Cell; 2]) -> Outcome {
    if machine.syntax.dialect.has_standard_errors() {
        list.expect_list_or_partial()?;
    }
    variables_except(machine, [term, NIL, list])
}

fn variables_except(machine: &mut Machine, [term, except, list]: [Cell; 3]) -> Outcome {
    let variables = machine.variable_list(term, except)?;
    Ok(machine.unify(list, variables))
}

fn numbervars(machine: &mut Machine, [term, start, end]: [Cell; 3]) -> Outcome {
    let (mut number, variables) = (start.expect_integer()?, machine.variables_of(term));
    machine.refuse_attributed(&variables)?;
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
            None if part.is_string() => machine.atoms.text(part.name()).hash(&mut hasher),
            None if part.is_small() => part.hash(&mut hasher),
            None => part.boxed().to_vec().hash(&mut hasher),
        }
        count += 1;
        count == MOST
    });
    let mixed = hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15);
    Ok(machine.unify_immediate(hash, Cell::int((mixed >> 40) as i64)))
}
