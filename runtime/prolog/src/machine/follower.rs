//! State that is kept off the heap but follows the machine's: that of the constraint solver.
//!
//! The follower numbers the variables that it has an interest in, and is told when they are bound. Before it changes
//! anything under a new choice point it sets a mark, and is told when backtracking passes that.

use rustc_hash::FxHashSet;
use std::any::Any;

use super::{Machine, assignments::StandIn, attributes::field};
use crate::{
    cell::{Cell, NIL, Term},
    error::{Outcome, Result},
};

pub trait Follower: Any {
    /// Goes back to the mark that has this token. It is the oldest of those that backtracking has passed.
    fn undo(&mut self, token: usize);

    /// The terms that it holds, for the collector to keep and to move.
    fn roots(&mut self) -> &mut [Cell];

    /// What counts against the memory limit.
    fn bytes(&self) -> usize;

    /// These of its variables have been bound, each to a dereferenced term: a value, or another of its variables.
    fn wake(&mut self, machine: &mut Machine, bound: &[(usize, Cell)]) -> Outcome;

    /// Adds the goals that would give a copy of a variable the same meaning. `seen` is the follower's own, and lasts
    /// for all the variables of one term.
    fn goals(
        &mut self,
        machine: &mut Machine,
        number: usize,
        seen: &mut FxHashSet<usize>,
        goals: &mut Vec<Cell>,
    ) -> Result<()>;
}

#[derive(Default)]
pub struct Following {
    /// It is taken out while it works on the machine.
    pub follower: Option<Box<dyn Follower>>,
    pub marks: Vec<Mark>,
    /// Whether one of its variables has ever had attributes too.
    pub has_met_hooks: bool,
    /// Room to gather the argument of [`Follower::wake`].
    pub bound: Vec<(usize, Cell)>,
}

pub struct Mark {
    token: usize,
    /// The trail's top just after its entry.
    pub top: *mut *mut Cell,
}

impl Following {
    #[inline]
    pub(super) fn undo(&mut self, mark: *mut *mut Cell) {
        let passed = std::iter::from_fn(|| self.marks.pop_if(|last| last.top > mark));
        if let Some(oldest) = passed.last() {
            self.follower.as_mut().expect("the follower does not backtrack past its own marks").undo(oldest.token);
        }
    }

    pub fn roots(&mut self) -> &mut [Cell] {
        self.follower.as_mut().map_or(&mut [], |follower| follower.roots())
    }
}

impl Machine {
    /// Lends out the follower, which is made if there is none.
    #[inline]
    pub fn with_follower<F: Follower + Default, T>(&mut self, work: impl FnOnce(&mut Machine, &mut F) -> T) -> T {
        self.following.follower.get_or_insert_with(|| Box::new(F::default()));
        self.lend_follower(|machine, follower| {
            work(machine, (follower as &mut dyn Any).downcast_mut().expect("there is one kind of follower"))
        })
    }

    #[inline]
    pub fn lend_follower<T>(&mut self, work: impl FnOnce(&mut Machine, &mut dyn Follower) -> T) -> T {
        let mut follower = self.following.follower.take().expect("a variable is followed only by a follower");
        let result = work(self, &mut *follower);
        self.following.follower = Some(follower);
        result
    }

    /// Whether there is a choice point that is newer than the last mark.
    #[inline(always)]
    pub fn needs_mark(&self) -> bool {
        self.following.marks.last().is_none_or(|last| last.top <= self.newest_mark())
    }

    #[inline]
    pub fn set_mark(&mut self, token: usize) {
        let top = self.trail_stand_in(StandIn::Mark);
        self.following.marks.push(Mark { token, top });
    }

    /// The token of the first mark since the newest choice point.
    pub fn oldest_mark_since_choice(&self) -> Option<usize> {
        let marks = &self.following.marks;
        marks.get(marks.partition_point(|mark| mark.top <= self.newest_mark())).map(|mark| mark.token)
    }

    /// The follower's number for a dereferenced term.
    #[inline(always)]
    pub fn followed(&self, term: Cell) -> Option<usize> {
        let number = self.record(term)?.get(field::NUMBER);
        number.is_small().then(|| number.int_value() as usize)
    }

    /// Gives a dereferenced variable a number, until backtracking. Gives the variable as it now is.
    pub fn follow(&mut self, variable: Cell, number: usize) -> Result<Cell> {
        let record = self.record(variable).map_or_else(|| self.set_attributes(variable, NIL), Ok)?;
        self.assign(record.cells(), field::NUMBER, Cell::int(number as i64));
        self.following.has_met_hooks |= record.get(field::ATTRIBUTES) != NIL;
        self.note_change(record);
        Ok(record.0)
    }

    /// Binds a dereferenced variable on the follower's own account, so it is told only if there are goals to wake.
    #[inline]
    pub fn settle(&mut self, variable: Cell, value: Cell) {
        match self.record(variable) {
            Some(record) if record.get(field::ATTRIBUTES) == NIL => {
                record.cells().set(0, value);
                record.cells().set(field::NOTE, NIL);
                self.trail(variable.address());
            }
            _ => self.bind(variable, value),
        }
    }
}
