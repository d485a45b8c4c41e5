//! `setup_call_cleanup/3`. A clean-up goal always runs through the control loop, as any other goal does.
//!
//! ```text
//! p :- call_cleanup(member(X, [1, 2]), a), call_cleanup(member(Y, [1, 2]), b), !, q.
//! ```
//!
//! The cut becomes a call with `q` as its continuation. It pops the choice points down to that of `b`, and calls `b`
//! under a [`Choice::Cleaning`] that says how far the cut has to go. It does the same for `a`, and then succeeds. An
//! exception goes down to its catcher in the same way, except that it undoes the bindings as it goes.

use crate::{
    cell::{Cell, STRUCT, TRUE, Term, names},
    error::{Expect, Result},
    machine::{
        Machine, Step, Thrown,
        stack::{Choice, Frame, Point, Purpose},
    },
    row::Cells,
};

/// A cut or an exception on its way down the choice points.
pub struct Descent {
    pub target: Point,
    /// Whether this is an exception, and the target a choice point that may take it.
    pub is_unwinding: bool,
    /// For a cut, what its clean-up goals have thrown so far.
    pub thrown: Option<Thrown>,
}

impl Machine {
    pub fn setup_call_cleanup(&mut self, setup: Cell, goal: Cell, cleanup: Cell) -> Result<Step> {
        self.push_frame(Frame::SetUp, &[self.newest().to_cell(), goal, cleanup]);
        self.call(setup, names::USER)
    }

    /// Whether a set-up has succeeded, and its clean-up is not yet in force. A collection now could throw, and lose it.
    #[cold]
    pub(super) fn has_just_set_up(&self) -> bool {
        matches!(self.frame_purpose(), Purpose::Own(Frame::SetUp))
    }

    #[inline(never)]
    pub(super) fn guard_with_cleanup(&mut self) -> Result<Step> {
        let (frame, [before, goal, cleanup]) = (self.regs.e, self.pop_frame());
        if !self.try_cut(Point::from_cell(before)) {
            return self.cut_and_return(Point::from_cell(before), frame);
        }
        self.strip_module(cleanup, names::USER)?.1.expect_callable()?;
        let previous = Cell::int(self.regs.cleanup as i64);
        let point = self.push_choice(Choice::CleanUp, &[cleanup, previous, self.bag_count()]);
        self.regs.cleanup = point.0;
        self.push_frame(Frame::CleanUp, &[point.to_cell()]);
        self.call(goal, names::USER)
    }

    /// Pops the newest choice point, and gives its clean-up goal.
    pub(super) fn pop_cleanup(&mut self) -> Cell {
        let [cleanup, previous, _] = self.pop_choice();
        self.regs.cleanup = previous.int_value() as *mut u64;
        cleanup
    }

    /// The variables of a clean-up goal from `setup_call_catcher_cleanup/4`: one for the reason why it runs, and one
    /// that is bound while its goal has been left.
    fn catcher_of(&self, cleanup: Cell) -> Option<[Cell; 2]> {
        let (_, goal) = self.strip_module(cleanup, names::USER).ok()?;
        (self.name_and_arity(goal) == Some(("$clean_up_if", 4))).then(|| [goal.arg(0), goal.arg(1)])
    }

    /// As `pop_cleanup`, and tells the goal why it runs if it asks.
    pub(super) fn pop_cleanup_for(&mut self, reason: &str, thrown: Option<&Thrown>) -> Cell {
        let cleanup = self.pop_cleanup();
        if let Some([variable, _]) = self.catcher_of(cleanup) {
            let reason = match thrown.map(|thrown| self.ball_on_heap(thrown)) {
                Some(Ok(ball)) => self.structure(reason, &[ball]),
                _ => self.atom(reason),
            };
            self.unify(variable, reason);
        }
        cleanup
    }

    /// Cuts, unless that would remove a clean-up.
    #[inline(always)]
    #[must_use]
    pub fn try_cut(&mut self, point: Point) -> bool {
        let is_plain = point.0 <= self.regs.cleanup;
        if is_plain {
            self.regs.b = point.0;
        }
        is_plain
    }

    /// Cuts, runs the clean-up goals that this removes, and succeeds to the current frame.
    #[cold]
    pub fn cut_and_clean_up(&mut self, target: Point) -> Result<Step> {
        self.descend(Descent { target, is_unwinding: false, thrown: None })
    }

    /// The same for a frame that has just been popped. It is put back, and will find its cut done.
    #[cold]
    pub(super) fn cut_and_return(&mut self, target: Point, frame: *mut u64) -> Result<Step> {
        self.regs.e = frame;
        self.cut_and_clean_up(target)
    }

    /// Calls the next clean-up goal on the way or, if there is none, arrives.
    pub(super) fn descend(&mut self, mut descent: Descent) -> Result<Step> {
        while self.try_cut(descent.target) {
            let Some(thrown) = descent.thrown else { return Ok(Step::Proceed) };
            if !descent.is_unwinding {
                return Ok(self.throwing(thrown));
            }
            self.restore();
            if self.kind_of(self.newest()) != Some(Choice::Cleaning) {
                return self.offer(thrown);
            }
            // The exception has left a clean-up goal. The program decides how many of those are nested.
            descent = self.pop_descent(Some(thrown));
        }
        let Descent { target, is_unwinding, thrown } = descent;
        self.regs.b = self.regs.cleanup;
        let mut reason = "!";
        if is_unwinding {
            let has_left = self.catcher_of(self.newest().cells(1).at(0)).is_some_and(|[_, left]| !left.is_var());
            reason = if has_left { "external_exception" } else { "exception" };
            self.restore();
            let [_, _, bags] = self.newest().get();
            self.drop_bags(bags.int_value() as usize);
        }
        if matches!(thrown, Some(Thrown::Exhausted(_))) {
            self.set_overdraft(true);
        }
        let cleanup = self.pop_cleanup_for(reason, thrown.as_ref().filter(|_| is_unwinding));
        self.postponed.push(thrown);
        self.push_choice(Choice::Cleaning, &[target.to_cell(), self.truth(is_unwinding), self.bag_count()]);
        self.push_frame(Frame::Cleaned, &[]);
        self.if_then_else(cleanup, TRUE, TRUE)
    }

    /// Goes on after a clean-up goal that has not thrown.
    #[inline(never)]
    pub(super) fn resume_descent(&mut self) -> Result<Step> {
        let descent = self.pop_descent(None);
        self.descend(descent)
    }

    /// Pops the [`Choice::Cleaning`] of a clean-up goal, which may have thrown, and gives the descent that waited for
    /// it.
    fn pop_descent(&mut self, latest: Option<Thrown>) -> Descent {
        let [target, is_unwinding, bags] = self.pop_choice();
        self.drop_bags(bags.int_value() as usize);
        let thrown = match (self.postponed.pop().flatten(), latest) {
            (Some(first), Some(latest)) if self.urgency(&latest) > self.urgency(&first) => Some(latest),
            (first, latest) => first.or(latest),
        };
        Descent { target: Point::from_cell(target), is_unwinding: is_unwinding == TRUE, thrown }
    }

    /// Of two exceptions the first goes on, unless the second is more urgent. The ranks are SWI-Prolog's.
    fn urgency(&self, thrown: &Thrown) -> u8 {
        let Thrown::Ball(stored) = thrown else { return 1 };
        let principal = match stored[0] {
            root if root.is_atom() => root,
            root if root.tag() == STRUCT => stored[root.0 as usize / size_of::<Cell>()],
            _ => return 0,
        };
        match (self.atoms.text(principal.name()), principal.arity()) {
            ("$aborted" | "$interrupt", 0) => 3,
            ("time_limit_exceeded", 0) => 2,
            ("error", 2) => 1,
            _ => 0,
        }
    }
}
