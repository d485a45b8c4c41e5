//! Wakes the goals that wait for a variable, after the head or the goal that bound it.
//!
//! ```text
//! p(a, Y) :- Y > 0, !.      bind argument 1 to `a`
//! p(_, _).                  if goals wait { push the choice point and a frame; call '$wake'; go on elsewhere }
//!                           compare, and cut with no code
//! ```
//!
//! A woken goal may do anything, so it is a call like any other, made in a branch that leaves the function. The code
//! that follows the test has had no call, and keeps all that it knew. There is a test only where the state says that a
//! variable with a cell may have been bound, which is nowhere in code whose arguments are ground or outputs.
//!
//! What that branch leads to is *rare* code. Each piece of it inlines nothing that makes calls, and ends at the next
//! test, whichever way that goes. So it meets the piece that the usual code has for that place, and a clause of n goals
//! has n short pieces, not n copies of its rest.

use tercet_ir::{Opcode, Value};

use super::call::Callee;
use crate::prolog::lower::generate::{
    Emitter,
    machine::WOKEN,
    state::{Branch, State, node::Id},
    trace::Action,
    worklist::{Point, Site},
};

impl Emitter<'_, '_> {
    /// Wakes what waits, after `done` goals. The code may be unreachable afterwards.
    pub fn wake(&mut self, site: Site, done: usize, live: &[Id]) {
        if !std::mem::take(&mut self.state.may_have_woken) {
            return;
        }
        // The trial's caller could not go on after a call.
        if self.trials.is_on() {
            return self.abandon();
        }
        self.recorder.note_before_goal(Action::Wake);
        let point = Point::Body { site, done };
        let is_last = done == self.unit.procedures[site.procedure].clauses[site.clause].body.len();
        if self.is_rare && !is_last {
            return self.call_with_frame(point, live, &Callee::WakeIfWaiting, Vec::new(), 0);
        }
        let (waking, is_quiet) = (self.rare(), self.is_quiet());
        self.code.exit_unless(is_quiet, waking.block);
        self.waking(waking, |this| {
            if !(is_last && this.try_last_call(&Callee::Wake, &[])) {
                this.call_with_frame(point, live, &Callee::Wake, Vec::new(), 0);
            }
        });
    }

    /// Takes from an inlined call's branches those that fall back on the solver, and has them go on in rare code.
    ///
    /// `M #= N - 1` is `is/2` if `N` is an integer. Where `N` is ground that is likely, and were the other branch to
    /// join in, `M` would no longer be known to be ground.
    pub fn set_constraints_aside(
        &mut self,
        base: &State,
        args: &[Id],
        branches: &mut Vec<Branch>,
        (point, live): (Point, &[Id]),
    ) {
        let constrains = |branch: &Branch| branch.state.constraints != base.constraints;
        if self.trials.is_on() || self.is_rare || branches.iter().all(constrains) || base.may_wake(args) {
            return;
        }
        for branch in branches.extract_if(.., |branch| constrains(branch)) {
            self.recorder.note(Action::Wake);
            self.waking(branch, |this| {
                this.call_with_frame(point.clone(), live, &Callee::WakeIfWaiting, Vec::new(), 0)
            });
        }
    }

    /// As `rarely`, for a branch that one event of the trace stands for.
    fn waking(&mut self, branch: Branch, emit: impl FnOnce(&mut Self)) {
        let events = self.recorder.count();
        self.rarely(branch, emit);
        self.recorder.truncate(events);
    }

    /// Whether no goal waits to be woken.
    pub fn is_quiet(&mut self) -> Value {
        let woken = self.code.read(WOKEN);
        self.code.binary_imm(Opcode::Eq, woken, 0)
    }

    /// Sets a branch aside, and makes rare code of what it leads to.
    pub fn rarely(&mut self, branch: Branch, emit: impl FnOnce(&mut Self)) {
        let was_rare = std::mem::replace(&mut self.is_rare, true);
        self.aside(branch, emit);
        self.is_rare = was_rare;
    }
}
