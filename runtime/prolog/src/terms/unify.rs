//! Unification.

use super::inspect::any_variable;
use crate::{
    cell::{Cell, Term},
    error::Outcome,
    machine::Machine,
    number::Number,
};

impl Machine {
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.unify_below(left, right, self.boundary())
    }

    /// Unifies a dereferenced term with an atom or a small integer.
    #[inline(always)]
    pub fn unify_immediate(&mut self, term: Cell, value: Cell) -> bool {
        if term.is_var() {
            self.bind(term, value);
            return true;
        }
        term == value
    }

    /// Unifies any term with an atom or a small integer.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, value: Cell, boundary: *mut Cell) -> bool {
        let term = term.deref();
        if term.is_var() {
            self.bind_below(term, value, boundary);
            return true;
        }
        term == value
    }

    /// Trails the bindings of cells below `boundary`.
    #[inline(always)]
    pub fn unify_below(&mut self, left: Cell, right: Cell, boundary: *mut Cell) -> bool {
        let (left, right) = (left.deref(), right.deref());
        if left == right {
            true
        } else if left.is_var() || right.is_var() {
            self.bind_either(left, right, boundary);
            true
        } else {
            left.tag() == right.tag() && !left.is_immediate() && self.unify_bound(left, right, boundary)
        }
    }

    /// Of two variables the newer is bound, so that no cell refers to one that backtracking frees first.
    #[inline(always)]
    fn bind_either(&mut self, left: Cell, right: Cell, boundary: *mut Cell) {
        if left.is_var() && !(right.is_var() && right.0 > left.0) {
            self.bind_below(left, right, boundary);
        } else {
            self.bind_below(right, left, boundary);
        }
    }

    #[inline(never)]
    fn unify_bound(&mut self, left: Cell, right: Cell, boundary: *mut Cell) -> bool {
        self.all_pairs(left, right, move |machine, left, right| {
            let either = left.is_var() || right.is_var();
            if either {
                machine.bind_either(left, right, boundary);
            }
            either
        })
    }

    /// Whether two terms would unify. Nothing stays bound.
    pub fn unifiable(&mut self, left: Cell, right: Cell) -> bool {
        let mark = self.regs.tr;
        let unified = self.unify_below(left, right, self.regs.h);
        self.undo(mark);
        unified
    }

    pub fn unify_with_occurs_check(&mut self, left: Cell, right: Cell) -> bool {
        self.all_pairs(left.deref(), right.deref(), |machine, left, right| {
            let (variable, other) = if left.is_var() { (left, right) } else { (right, left) };
            let binds = variable.is_var() && !any_variable(other, |inner| inner == variable);
            if binds {
                machine.bind_either(left, right, machine.boundary());
            }
            binds
        })
    }
}

/// Unifying with a term that is made for the purpose, as a built-in does with its result.
impl Machine {
    pub fn unify_list(&mut self, term: Cell, items: &[Cell]) -> Outcome {
        let list = self.list(items)?;
        Ok(self.unify(term, list))
    }

    pub fn unify_atom(&mut self, term: Cell, text: &str) -> bool {
        let atom = self.atom(text);
        self.unify(term, atom)
    }

    pub fn unify_count(&mut self, term: Cell, count: usize) -> bool {
        self.unify(term, Cell::int(count as i64))
    }

    pub fn unify_number(&mut self, term: Cell, value: Number) -> Outcome {
        let number = self.number(value)?;
        Ok(self.unify(term, number))
    }
}
