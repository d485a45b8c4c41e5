//! Questions about one term: its variables, and whether it is cyclic.

use rustc_hash::FxHashMap;

use crate::{
    cell::{Cell, NIL, Term},
    cycles::Revisits,
    error::Result,
    machine::Machine,
    row::{Cells, Row},
};

/// Visits subterms depth first and from the left, until `stop` says so. `stop` is told whether a compound term was seen
/// before, in which case its arguments are passed over.
#[inline(always)]
pub fn any_subterm(term: Cell, mut stop: impl FnMut(Cell, bool) -> bool) -> bool {
    // Most terms are shallow, and need no allocation.
    let mut near = [Row::EMPTY; 8];
    let (mut far, mut depth) = (Vec::new(), 0);
    let mut revisits = Revisits::new();
    let (mut next, mut rest) = (Some(term), Row::EMPTY);
    loop {
        while let Some(first) = next.take().or_else(|| rest.pop_first()) {
            let term = first.deref();
            let again = term.is_compound() && revisits.seen(term);
            if stop(term, again) {
                return true;
            }
            if term.is_compound() && !again {
                if !rest.is_empty() {
                    match near.get_mut(depth) {
                        Some(place) => *place = rest,
                        None => far.push(rest),
                    }
                    depth += 1;
                }
                rest = term.arguments();
            }
        }
        if depth == 0 {
            return false;
        }
        depth -= 1;
        rest = far.pop().unwrap_or_else(|| near[depth]);
    }
}

/// Visits variables depth first and from the left, until `stop` says so. In a large term the visits may start afresh.
#[inline(always)]
pub fn any_variable(term: Cell, mut stop: impl FnMut(Cell) -> bool) -> bool {
    match term.deref() {
        term if term.is_compound() => {
            any_near_variable(term, &mut stop, &mut { NEAR_STEPS }).unwrap_or_else(|| any_far_variable(term, stop))
        }
        term => term.is_var() && stop(term),
    }
}

/// The compound terms that a walk passes by plain recursion, which is fastest, before it gives up.
const NEAR_STEPS: u32 = 500;

fn any_near_variable(mut term: Cell, stop: &mut impl FnMut(Cell) -> bool, steps: &mut u32) -> Option<bool> {
    while let mut others = term.arguments()
        && let Some(last) = others.pop_last()
    {
        *steps = steps.checked_sub(1)?;
        for arg in others.each().map(Term::deref) {
            if arg.is_var() && stop(arg) || arg.is_compound() && any_near_variable(arg, stop, steps)? {
                return Some(true);
            }
        }
        term = last.deref();
    }
    Some(term.is_var() && stop(term))
}

#[inline(never)]
fn any_far_variable(term: Cell, mut stop: impl FnMut(Cell) -> bool) -> bool {
    any_subterm(term, |term, _| term.is_var() && stop(term))
}

pub fn is_ground(term: Cell) -> bool {
    !any_variable(term, |_| true)
}

pub fn is_cyclic(term: Cell) -> bool {
    if !term.deref().is_compound() {
        return false;
    }
    // A small term, or one in which nothing is met twice, has no cycle, and that is far cheaper to find out.
    if any_near_variable(term.deref(), &mut |_| false, &mut { NEAR_STEPS }).is_some()
        || !any_subterm(term, |_, again| again)
    {
        return false;
    }
    let mut is_open = FxHashMap::default();
    let mut path = vec![(term.deref(), term.deref().arguments())];
    is_open.insert(term.deref(), true);
    while let Some((parent, rest)) = path.last_mut() {
        match rest.pop_first().map(Term::deref) {
            None => {
                is_open.insert(*parent, false);
                path.pop();
            }
            Some(term) if term.is_compound() => match is_open.get(&term) {
                Some(true) => return true,
                Some(false) => {}
                None => {
                    is_open.insert(term, true);
                    path.push((term, term.arguments()));
                }
            },
            Some(_) => {}
        }
    }
    false
}

impl Machine {
    /// The variables of a term, in order of first occurrence.
    pub fn variables_of(&mut self, term: Cell) -> Vec<Cell> {
        let mark = self.regs.tr;
        let variables = self.hide_variables(term).to_vec();
        self.undo(mark);
        variables
    }

    /// The same as a list, without those that are also in `except`.
    pub fn variable_list(&mut self, term: Cell, except: Cell) -> Result<Cell> {
        let mark = self.regs.tr;
        self.hide_variables(except);
        let variables = self.hide_variables(term);
        let list = self.list(variables);
        self.undo(mark);
        list
    }

    /// Binds the variables of a term, and gives their entries on the trail, which the caller must undo.
    fn hide_variables(&mut self, term: Cell) -> Row {
        let mark = self.regs.tr;
        any_variable(term, |variable| {
            self.bind_below(variable, NIL, self.regs.h);
            false
        });
        // SAFETY: the trail is written up to its top, and the address of a variable is also the cell for it.
        unsafe { Row::new(mark.cast(), self.regs.tr.offset_from_unsigned(mark)) }
    }

    pub fn subsumes(&mut self, general: Cell, specific: Cell) -> bool {
        let (mark, variables) = (self.regs.tr, self.variables_of(specific));
        // They must stay distinct variables, so each is bound as it is checked.
        let subsumes = self.unify_below(general, specific, self.regs.h)
            && variables.iter().map(|variable| variable.deref()).all(|variable| {
                if variable.is_var() {
                    self.bind_below(variable, NIL, self.regs.h);
                }
                variable.is_var()
            });
        self.undo(mark);
        subsumes
    }
}
