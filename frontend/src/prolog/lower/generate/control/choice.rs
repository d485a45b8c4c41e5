//! Choice points, which stay *pending* until the clause calls something or succeeds.
//!
//! ```text
//! kind(X, small) :- X < 10, !.        kind(++, --) pushes nothing: a failure of X < 10 jumps to the next clause.
//! kind(X, odd) :- odd(X), !.          If odd/1 is really called, a choice point for the last clause is pushed first.
//! kind(_, other).
//! ```
//!
//! While one is pending, a failure is *shallow*: a jump within the function, to code that is compiled for the state in
//! which the choice point was opened. A cut emits nothing. That is safe because the registers of that state are SSA
//! values, which nothing overwrites, and because every binding meanwhile is trailed, whatever the age of its cell. Code
//! that trails by the real choice points, as callees and built-ins do, has the pending ones pushed first.

use std::rc::Rc;
use tercet_abi::prolog::{
    cell::{Cell, INT, LINK},
    machine::choice,
};
use tercet_ir::{Block, Type, Value};

use crate::prolog::{
    lower::{
        constants::{is_functor, key_tag},
        generate::{
            Emitter,
            machine::{B, TR, word},
            state::{
                Choice, Pending, Popped, State,
                invocation::{Candidates, Invocation},
                node::{Held, Node, Place},
                shape::{Filler, Keep, with_outputs},
            },
            worklist::{Arrival, Point, Task},
        },
        procedure::Tags,
    },
    tuning,
};

impl Emitter<'_, '_> {
    /// Makes `rest` the alternative to `tried`.
    pub fn open_choice(
        &mut self,
        invocation: &Invocation,
        tried: &[usize],
        rest: Candidates,
        splits: u8,
    ) -> Rc<Choice> {
        let roots = self.roots(invocation, &rest);
        let clauses = &self.unit.procedures[invocation.procedure].clauses;
        // An assignment that lasts must be to the structure that the later clauses get, so that is built first.
        let may_assign = |&clause: &usize| self.unit.abilities.wakes || !clauses[clause].commits_before_effects();
        if self.unit.abilities.assigns_for_good && !self.trials.is_on() && tried.iter().any(may_assign) {
            self.make_portable(&roots);
        }
        let (mut lookahead, may_wake) = (None, self.state.may_wake(&invocation.args));
        // Looking ahead spares a push, so it is of no use if every clause to be tried cuts before it could push.
        if tried.iter().any(|&clause| !clauses[clause].commits_early()) && rest.len() <= tuning::LONGEST_LOOKAHEAD {
            let is_open =
                |id| matches!(self.state.node(id), Node::Held(Held { structure: None, tags, .. }) if tags != Tags::VAR);
            let has_keys = |position| {
                rest.iter().all(|&clause| clauses[clause].key_at(&self.unit.constants, &[position], may_wake).is_some())
            };
            // It is dereferenced now, since the clause may bind it, and the later clauses will see it as it was.
            let first_open = (0..invocation.args.len()).find(|&position| is_open(invocation.args[position]));
            lookahead =
                first_open.filter(|&position| has_keys(position)).map(|at| (self.dereference(invocation.args[at]), at));
        }
        // By the time of a push, a cell read from a structure may show a binding that backtracking undoes.
        for id in self.state.reach(with_outputs(&roots, &self.state.outputs)) {
            let is_at_risk =
                matches!(self.state.nodes[id], Node::Held(Held { place: Place::Heap(..), ground: false, .. }));
            // A float is boxed as well, since a choice point holds only terms. A trial never pushes.
            if is_at_risk || !self.trials.is_on() && matches!(self.state.nodes[id], Node::Float(_)) {
                self.value(id);
            }
        }
        let mark = match self.state.popped {
            // The trail's top is where the retry left it. Having the very same value lets `push_choice` reuse the
            // record.
            Some(popped) if self.state.bindings == 0 => popped.mark,
            _ => self.code.read(TR),
        };
        let invocation = Invocation { args: invocation.args.clone(), ..*invocation };
        let (state, shallow) = (self.state.clone(), self.failures.open(&mut self.code));
        let (tried, nesting) = (tried.to_vec(), self.recorder.depth());
        let choice = Rc::new(Choice { tried, nesting, state, invocation, roots, splits, mark, lookahead, shallow });
        self.state.pending.push(Pending { choice: choice.clone(), rest });
        choice
    }

    /// Drops from the pending choice points the first clauses that can no longer succeed.
    pub fn prune_pending(&mut self) {
        // A trial's branches must agree about the caller's.
        self.state.prune_pending(self.unit, self.trials.depth());
    }

    /// Where to go on a failure here.
    pub fn failure(&mut self) -> Block {
        // One whose clauses have all been refuted would only fail again.
        let Some(Pending { choice, .. }) = self.state.pending.iter().rfind(|pending| !pending.rest.is_empty()) else {
            return self.code.backtrack();
        };
        self.failures.add(&mut self.code, choice, &self.state)
    }

    pub fn fail(&mut self) {
        if self.code.is_reachable() {
            let failure = self.failure();
            self.code.jump(failure, &[]);
        }
    }

    pub fn fail_unless(&mut self, condition: Value) {
        let failure = self.failure();
        self.code.exit_unless(condition, failure);
    }

    /// Goes on where the failures to a pending choice point lead, or gives false if there were none. With
    /// `as_if_pushed` the state is just what the real alternative will have, so that the two can share their code.
    pub fn take_up_alternative(&mut self, choice: &Choice, as_if_pushed: bool) -> bool {
        let learnt = self.failures.take_only(choice).filter(|_| !as_if_pushed);
        if !self.failures.land(&mut self.code, choice) {
            return false;
        }
        self.state = choice.state.clone();
        // A single failure's findings about terms that were there already still hold.
        if let Some(State { mut nodes, mut findings, .. }) = learnt {
            // Only what was learnt about terms at run time is kept. What the clause bound at compile time is undone.
            for (node, before) in nodes.iter_mut().zip(&choice.state.nodes) {
                if !matches!(before, Node::Held(_)) {
                    *node = *before;
                }
            }
            // A node that is put back may get another value this time.
            findings.retain(|finding| finding.nodes().all(|id| matches!(nodes[id], Node::Held(_) | Node::Float(_))));
            (self.state.nodes, self.state.findings) = (nodes, findings);
        }
        // The push did the same.
        if as_if_pushed {
            self.free_holes();
            self.state.forget_terms();
        }
        true
    }

    /// Pushes the pending choice points, oldest first.
    pub fn push_pending(&mut self) {
        if !self.state.has_alternatives() {
            // In a trial the depths must stay as they are.
            if !self.trials.is_on() {
                self.state.pending.clear();
                self.settle_levels(&[]);
            }
            return;
        }
        // The branches of a trial must meet with the stack as it was.
        if self.trials.is_on() {
            return self.abandon();
        }
        // A hole would now be older than a choice point, so it must be a variable that can be trailed and reset.
        self.free_holes();
        let pending = std::mem::take(&mut self.state.pending);
        // Everything is read before anything is written, since the new records overlay the one just popped.
        let mut records = Vec::new();
        for (depth, Pending { choice, rest }) in
            pending.iter().enumerate().filter(|(_, pending)| !pending.rest.is_empty())
        {
            // The barriers from this depth on will be the newest choice point when this one has been popped.
            let level = pending[..depth].iter().rposition(|older| !older.rest.is_empty()).map_or(0, |older| older + 1);
            let (shape, fillers) =
                self.going_back(choice).suspend(&choice.roots, &self.state.outputs, Keep::All { level });
            let loaded = |&filler: &Filler| match filler {
                Filler::Place(place) => (filler, Filler::Place(Place::Value(self.load(place)))),
                Filler::Level(_) => (filler, filler),
            };
            let fillers: Vec<(Filler, Filler)> = fillers.iter().map(loaded).collect();
            let point =
                Point::Select { procedure: choice.invocation.procedure, clauses: rest.clone(), splits: choice.splits };
            let alternative = self.function(Task { point, shape, arrival: Arrival::Retry });
            records.push((depth, alternative, fillers));
            self.recorder.note_push(&pending[depth], alternative);
            self.failures.note_push(choice);
        }
        self.load_all(|place| matches!(place, Place::Stack(..)));
        // For each depth of the pending choice points, the newest real one there. A cut to that depth goes back to it.
        let mut levels = vec![self.code.read(B)];
        for (depth, alternative, fillers) in records {
            let previous = levels[levels.len() - 1];
            levels.resize(depth + 1, previous);
            let skip = self.look_ahead(&pending[depth], previous);
            let mut point = self.push_choice(&pending[depth].choice, &fillers, &levels);
            let alternative = self.code.function_address(alternative);
            self.code.put(point, word(choice::ALTERNATIVE), alternative);
            self.code.write(B, point);
            // After a push that is sure to happen, an output's cell is old, and is trailed with no test.
            self.state.is_protected |= skip.is_none();
            if let Some(skip) = skip {
                self.code.jump(skip, &[point]);
                self.code.switch_to(skip);
                point = self.code.block_params(skip)[0];
            }
            levels.push(point);
        }
        self.settle_levels(&levels[..levels.len() - 1]);
    }

    /// The state that a choice point is to bring back. If nothing has been bound since, a term that has been
    /// dereferenced meanwhile is as good as the reference, which then needs no register.
    fn going_back(&self, choice: &Choice) -> State {
        let mut state = choice.state.clone();
        for (before, now) in state.nodes.iter_mut().zip(&self.state.nodes) {
            if let (Node::Held(Held { place: before @ Place::Value(_), .. }), Node::Held(now)) = (before, now)
                && matches!(now.place, Place::Value(_))
                && self.state.bindings == choice.state.bindings
            {
                *before = now.place;
            }
        }
        state.forget_terms();
        state
    }

    /// Gives cells to the barriers below the newest choice point. The others are now the level of no pending one.
    fn settle_levels(&mut self, levels: &[Value]) {
        for id in 0..self.state.nodes.len() {
            if let Node::Level(depth) = self.state.nodes[id] {
                let held = |level| Node::Held(Held::with_tags(level, Tags::INT));
                self.state.nodes[id] =
                    levels.get(depth).map_or(Node::Level(0), |&level| held(self.code.plus(level, INT as i64)));
            }
        }
    }

    /// Writes all of a choice point but its alternative. Each filler comes as it was, and as it has been loaded.
    fn push_choice(&mut self, choice: &Choice, fillers: &[(Filler, Filler)], levels: &[Value]) -> Value {
        let previous = levels[levels.len() - 1];
        debug_assert!(!self.trials.is_on(), "a trial pushes, which its caller's branches would not agree on");
        // With the same trail mark and size, the popped record's link, mark and frame are still right.
        let is_same = |popped: &Popped| (popped.mark, popped.slots) == (choice.mark, fillers.len());
        let reused = self.state.popped.take().filter(is_same);
        let point = reused.map(|popped| popped.address).unwrap_or_else(|| {
            let top = self.code.stack_top(self.state.frame, previous);
            let point = self.code.plus(top, -word(choice::CELLS + fillers.len() + 1));
            self.code.check_stack(point);
            let link = self.code.plus(previous, LINK as i64);
            self.code.put(point, word(choice::CELLS + fillers.len()), link);
            // Reading it again, where nothing has been trailed since, leaves a register free until now.
            let mark = if self.state.bindings == choice.state.bindings { self.code.read(TR) } else { choice.mark };
            self.code.put(point, word(choice::TRAIL), mark);
            self.code.put(point, word(choice::FRAME), self.state.frame);
            point
        });
        if reused.is_none_or(|popped| choice.state.heap != (popped.heap, 0)) {
            // The top as it was at the opening: what the clause has built since is garbage to the alternative.
            let heap = self.code.plus(choice.state.heap.0, choice.state.heap.1);
            self.code.put(point, word(choice::HEAP), heap);
        }
        for (slot, &(origin, loaded)) in fillers.iter().enumerate() {
            let offset = word(choice::CELLS + slot);
            // A reused record may have the cell already.
            if origin != Filler::Place(Place::Stack(point, offset)) {
                let value = self.filler_value(loaded, levels);
                self.code.put(point, offset, value);
            }
        }
        point
    }

    /// Leaves for a new block, passing `previous`, if no remaining clause has the key of the argument looked at.
    fn look_ahead(&mut self, pending: &Pending, previous: Value) -> Option<Block> {
        let (value, position) = pending.choice.lookahead?;
        let clauses = &self.unit.procedures[pending.choice.invocation.procedure].clauses;
        let mut keys: Vec<Cell> = pending
            .rest
            .iter()
            .filter_map(|&clause| clauses[clause].key_at(&self.unit.constants, &[position], false))
            .collect();
        // A variable may match any clause. A structure is told by its tag alone, which saves a load.
        let tags =
            keys.iter().filter(|&&key| is_functor(key)).fold(Tags::VAR, |tags, &key| tags.or(Tags::of(key_tag(key))));
        keys.retain(|&key| !is_functor(key));
        keys.sort_by_key(|key| key.0);
        keys.dedup();
        let (push, no_match, skip) = (self.code.block(), self.code.block(), self.code.block_with(&[Type::Word]));
        let may_match = self.code.has_tag_among(value, tags, Tags::ANY);
        self.code.exit_if(may_match, push);
        self.code.switch(value, keys.iter().map(|key| (key.0 as i64, push)).collect(), no_match);
        self.code.switch_to(no_match);
        self.code.jump(skip, &[previous]);
        self.code.switch_to(push);
        Some(skip)
    }
}
