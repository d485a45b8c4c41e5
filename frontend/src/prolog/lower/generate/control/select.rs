//! Picks the clauses to try: a decision tree, with choice points between the runs of clauses that one switch covers.
//!
//! ```text
//! size([], 0).             open a choice point for the third clause
//! size([_|_], many).       switch on argument 1:  []  first clause      list     second clause
//! size(_, unknown).                               unbound  both in turn   other  fail, to the third
//! ```
//!
//! The clauses are always tried in their order, and one is left out only if it is sure to fail with no effect, so the
//! solutions and their order are those of trying every clause.

use rustc_hash::FxHashMap;
use tercet_abi::prolog::cell::Cell;

use super::index::Switch;
use crate::prolog::{
    lower::{
        generate::{
            Emitter,
            state::{
                Then,
                invocation::{Candidates, Invocation},
                node::{Id, Node},
                refute::When,
            },
            trace::Action,
            worklist::Point,
        },
        procedure::{BARRIER, ProcedureId},
    },
    tuning,
};

impl Emitter<'_, '_> {
    /// Runs a procedure in line.
    pub fn invoke(&mut self, procedure: ProcedureId, args: Vec<Id>, then: &mut Then) {
        self.recorder.note(Action::Inline(procedure));
        // A cut in the callee keeps the choice points that are pending now, which are the caller's.
        let barrier = self.state.add(Node::Level(self.state.pending.len()));
        let invocation = Invocation { procedure, args, barrier };
        let clauses = 0..self.unit.procedures[procedure].clauses.len();
        let clauses = Candidates::new(
            clauses.filter(|&clause| self.state.may_succeed(self.unit, &invocation, clause, When::Later)),
        );
        self.select(&invocation, clauses, tuning::SPLITS, then);
    }

    pub fn select(&mut self, invocation: &Invocation, clauses: Candidates, splits: u8, then: &mut Then) {
        if self.trials.has_failed(self.code.block_count()) {
            return self.abandon();
        }
        let clauses = self.state.without_refuted(self.unit, invocation, &clauses, When::Now);
        if clauses.is_empty() {
            return self.fail();
        }
        self.prune_pending();
        let is_fact = self.unit.procedures[invocation.procedure].clauses[clauses[0]].body.is_empty();
        // A last fact is shorter than the jump to another function.
        if self.is_full() && !(is_fact && clauses.len() == 1) && self.select_elsewhere(invocation, &clauses, splits) {
            return;
        }
        let procedure = &self.unit.procedures[invocation.procedure];
        let switch = Switch::find(&self.state, self.unit, invocation, &clauses, splits);
        // The loop goes through all the facts, so it serves only if none is ruled out. It pushes, which a trial may
        // not.
        if let Some(scan) = procedure.scan
            && switch.is_none()
            && !self.trials.is_on()
            && clauses.len() == procedure.clauses.len()
        {
            return self.invoke(scan, invocation.args.clone(), then);
        }
        // What the switch does not cover is the alternative to all that it does.
        let taken = switch.as_ref().map_or(1, |switch| switch.keys.len());
        let rest = self.state.without_refuted(self.unit, invocation, &clauses.after(taken), When::Later);
        let choice = (!rest.is_empty()).then(|| self.open_choice(invocation, &clauses[..taken], rest.clone(), splits));
        // In a long run of facts a shallow failure would need a second function for each.
        if switch.is_none() && is_fact && !self.trials.is_on() && rest.len() > tuning::MOST_COPIED_CLAUSES {
            self.push_pending();
        }
        match switch {
            Some(switch) => self.switch(invocation, &clauses[..taken], &switch, splits, then),
            None => self.try_clause(invocation, clauses[0], then),
        }
        let Some(choice) = choice else { return };
        // If the choice point was pushed, the remaining clauses are needed both after a retry and here.
        let is_shared = self.failures.is_pushed(&choice) && !self.is_small(invocation, &rest);
        if self.take_up_alternative(&choice, is_shared)
            && !(is_shared && self.select_elsewhere(invocation, &rest, splits))
        {
            self.select(invocation, rest, splits, then);
        }
    }

    fn is_small(&self, invocation: &Invocation, clauses: &[usize]) -> bool {
        let procedure = &self.unit.procedures[invocation.procedure];
        clauses.len() <= tuning::MOST_COPIED_CLAUSES
            && clauses.iter().map(|&clause| procedure.clauses[clause].size).sum::<usize>()
                <= tuning::LARGEST_COPIED_CLAUSES
    }

    fn select_elsewhere(&mut self, invocation: &Invocation, clauses: &Candidates, splits: u8) -> bool {
        let roots = self.roots(invocation, clauses);
        self.move_on(Point::Select { procedure: invocation.procedure, clauses: clauses.clone(), splits }, &roots)
    }

    /// The roots of a [`Point::Select`]. The barrier of clauses that never cut is left out, for a constant.
    pub fn roots(&mut self, invocation: &Invocation, clauses: &[usize]) -> Vec<Id> {
        let procedure = &self.unit.procedures[invocation.procedure];
        // A constant takes no slot, so the choice point is a word shorter.
        let cuts = |&clause: &usize| procedure.clauses[clause].uses[BARRIER as usize].1 > 0;
        let barrier = if clauses.len() > tuning::MOST_SEARCHED_FOR_CUTS || clauses.iter().any(cuts) {
            invocation.barrier
        } else {
            self.state.immediate(Cell::int(0))
        };
        invocation.args.iter().copied().chain([barrier]).collect()
    }

    fn switch(&mut self, invocation: &Invocation, clauses: &[usize], switch: &Switch, splits: u8, then: &mut Then) {
        let (mut keys, mut groups) = (Vec::new(), FxHashMap::<Cell, Vec<usize>>::default());
        for (&clause, &key) in clauses.iter().zip(&switch.keys) {
            let group = groups.entry(key).or_default();
            if group.is_empty() {
                keys.push(key);
            }
            group.push(clause);
        }
        let outcomes = self.dispatch(switch.subject, &keys);
        // The bound cases count too, or the copies for unbound terms within them would multiply.
        let splits = splits - u8::from(outcomes.unbound.is_some());
        for &(key, block) in &outcomes.cases {
            self.take_up_case(&outcomes, key, block);
            self.select(invocation, Candidates::new(groups[&key].iter().copied()), splits, then);
        }
        // No clause that the switch covers has this key.
        if self.take_up_other(&outcomes) {
            self.fail();
        }
        if self.take_up_unbound(&outcomes) {
            let clauses = Candidates::new(clauses.iter().copied());
            // Out of line, the registers that it needs cost the usual case nothing.
            if self.trials.is_on() || !self.select_elsewhere(invocation, &clauses, splits) {
                self.select(invocation, clauses, splits, then);
            }
        }
    }
}
