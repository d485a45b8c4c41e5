//! The standard order of terms: variables by age, then floats, integers, atoms and compound terms.
//!
//! Where numbers are ordered by value, it is variables, numbers, strings, the empty list, atoms and compound terms.

use std::cmp::Ordering;

use crate::{
    arithmetic::functions::partial_order,
    cell::{ATOM, ATOM_LOW, BIG, CONS, Cell, FLOAT, INT, NIL, REF, Term, names},
    machine::Machine,
    number::{big_value, number_value},
    row::Cells,
};

/// Whether a term is an atom whose place is that of its text, in every dialect.
#[inline(always)]
pub fn is_plain_atom(term: Cell) -> bool {
    term.low_byte() == ATOM_LOW && term != NIL
}

/// `nan` is the least number, and a float is before any other number of its value.
fn compare_numbers(left: Cell, right: Cell) -> Ordering {
    let by_value = number_value(left).zip(number_value(right)).and_then(|(left, right)| partial_order(&left, &right));
    let is_nan = |term: Cell| term.is_float() && term.float_value().is_nan();
    by_value.unwrap_or_else(|| is_nan(right).cmp(&is_nan(left))).then_with(|| {
        match (left.is_float(), right.is_float()) {
            (true, true) => left.float_value().total_cmp(&right.float_value()),
            (left, right) => right.cmp(&left),
        }
    })
}

impl Machine {
    #[inline(always)]
    pub fn order(&mut self, left: Cell, right: Cell) -> Ordering {
        let (left, right) = (left.deref(), right.deref());
        if left.is_small() && right.is_small() {
            left.int_value().cmp(&right.int_value())
        } else if is_plain_atom(left) && is_plain_atom(right) {
            if left == right { Ordering::Equal } else { self.atoms.compare(left.name(), right.name()) }
        } else {
            self.compare_any(left, right)
        }
    }

    #[inline(never)]
    fn compare_any(&mut self, left: Cell, right: Cell) -> Ordering {
        // Most compound terms differ at once, in an argument that is an atom or a small integer.
        if left.is_compound() && left.principal() == right.principal() {
            let mut pairs = left
                .arguments()
                .each()
                .zip(right.arguments().each())
                .map(|(left, right)| (left.deref(), right.deref()));
            match pairs.find(|(left, right)| left != right) {
                None => return Ordering::Equal,
                Some((left, right)) if left.is_immediate() || right.is_immediate() => {
                    return self.compare_principal(left, right);
                }
                Some(_) => {}
            }
        }
        let mut order = Ordering::Equal;
        self.all_pairs(left, right, |machine, left, right| {
            order = machine.compare_principal(left, right);
            false
        });
        order
    }

    #[inline(always)]
    fn compare_principal(&self, left: Cell, right: Cell) -> Ordering {
        if left.is_small() && right.is_small() {
            return left.int_value().cmp(&right.int_value());
        }
        if is_plain_atom(left) && is_plain_atom(right) {
            return self.atoms.compare(left.name(), right.name());
        }
        if self.syntax.dialect.orders_numbers_by_value() {
            return self.compare_principal_by_value(left, right);
        }
        let rank = |term: Cell| match term.tag() {
            REF => 0,
            FLOAT => 1,
            INT | BIG => 2,
            ATOM => 3,
            _ => 4,
        };
        rank(left).cmp(&rank(right)).then_with(|| match left.tag() {
            REF => left.0.cmp(&right.0),
            FLOAT => left.float_value().total_cmp(&right.float_value()),
            INT | BIG => big_value(left).cmp(&big_value(right)),
            _ => {
                let (left, right) = (left.principal(), right.principal());
                left.arity().cmp(&right.arity()).then_with(|| self.atoms.compare(left.name(), right.name()))
            }
        })
    }

    #[inline(never)]
    fn compare_principal_by_value(&self, left: Cell, right: Cell) -> Ordering {
        let rank = |term: Cell| match term.tag() {
            REF => 0,
            INT | BIG | FLOAT => 1,
            ATOM if term.is_string() => 2,
            ATOM if term == NIL => 3,
            ATOM if term.is_atom() => 4,
            _ => 5,
        };
        let name = |functor: Cell| if functor == CONS { names::LIST_CELL } else { functor.name() };
        rank(left).cmp(&rank(right)).then_with(|| match left.tag() {
            REF => left.0.cmp(&right.0),
            INT | BIG | FLOAT => compare_numbers(left, right),
            _ => {
                let (left, right) = (left.principal(), right.principal());
                left.arity().cmp(&right.arity()).then_with(|| self.atoms.compare(name(left), name(right)))
            }
        })
    }

    #[inline(always)]
    pub fn are_identical(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (left.deref(), right.deref());
        left == right || left.tag() == right.tag() && !left.is_immediate() && self.identical_bound(left, right)
    }

    #[inline(never)]
    fn identical_bound(&mut self, left: Cell, right: Cell) -> bool {
        self.all_pairs(left, right, |_, _, _| false)
    }
}
