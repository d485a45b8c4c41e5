//! The standard order of terms: variables by age, then floats, integers, atoms and compound terms.

use std::cmp::Ordering;

use crate::{
    cell::{ATOM, BIG, Cell, FLOAT, INT, REF, Term},
    machine::Machine,
    number::big_value,
    row::Cells,
};

impl Machine {
    #[inline(always)]
    pub fn order(&mut self, left: Cell, right: Cell) -> Ordering {
        let (left, right) = (left.deref(), right.deref());
        if left.is_small() && right.is_small() {
            left.int_value().cmp(&right.int_value())
        } else if left.is_atom() && right.is_atom() {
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
