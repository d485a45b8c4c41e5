//! Wakes the goals that wait for a variable, after the head or the goal that bound it.
//!
//! ```text
//! p(a, Y) :- Y > 0, !.      bind argument 1 to `a`
//! p(_, _).                  if goals wait { push the choice point and a frame; call '$wake'; go on in another function }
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
    state::{Branch, node::Id},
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
        let events = self.recorder.count();
        self.rarely(waking, |this| {
            if !(is_last && this.try_last_call(&Callee::Wake, &[])) {
                this.call_with_frame(point, live, &Callee::Wake, Vec::new(), 0);
            }
        });
        // The one event above stands for all that the branch does.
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
