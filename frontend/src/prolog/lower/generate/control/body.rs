//! Runs a clause: its head, then its goals in turn.
//!
//! ```text
//! abs(X, Y) :- X < 0, !, Y is -X.      if X < 0 { Y is -X } else { Y = X }
//! abs(X, X).
//! ```
//!
//! The cut emits nothing, since the choice point that it removes was never pushed. A cut after a call is one store to
//! `b`, of the barrier that was saved in the frame. Only if the goals before it may have left a clean-up goal does it
//! also test for one.

use tercet_abi::prolog::{
    cell::{INT, REF},
    machine::{Exit, Status},
};
use tercet_ir::{Access, Opcode, Value};

use super::call::Callee;
use crate::{
    emit,
    prolog::{
        lower::{
            generate::{
                Emitter,
                machine::{self, B, CHANGED, CLEANUP, H},
                state::{
                    Branch, Then,
                    invocation::Invocation,
                    node::{Held, Id, Node, Place},
                },
                support::Routine,
                worklist::{Point, Site},
            },
            procedure::{BARRIER, Binds, Builtin, FlatClause, Goal, Grounds, Op, Order, Tags, Template, Wakes},
        },
        tuning,
    },
};

impl Emitter<'_, '_> {
    pub fn try_clause(&mut self, invocation: &Invocation, index: usize, then: &mut Then) {
        let clause = &self.unit.procedures[invocation.procedure].clauses[index];
        self.locate(clause);
        let variables = self.state.new_variables(clause);
        // A cut is a goal whose argument is this variable, so the barrier is saved only if a later cut needs it.
        self.state.nodes[variables + BARRIER as Id] = Node::Same(invocation.barrier);
        // Goals wake in the order that the source binds their variables. So the structures that translation took out
        // of the head, and the variables that it took out of a caller's term, are put back first.
        let (mut namings, mut first_leaf) = (0, 0);
        if self.state.may_wake(&invocation.args) {
            namings = clause.namings;
            first_leaf = clause.head.len() - self.unit.procedures[invocation.procedure].leaves;
        }
        for goal in &clause.body[..namings] {
            let [name, structure] = [0, 1].map(|side| self.state.instantiate(&goal.args[side], variables));
            self.weight += goal.size();
            self.unify(name, structure);
        }
        for position in (first_leaf..clause.head.len()).chain(0..first_leaf) {
            let (arg, formal) = (invocation.args[position], &clause.head[position]);
            // Matching an argument may have refuted the next clause. With none left, a binding need not always be
            // trailed.
            self.prune_pending();
            self.weight += formal.size();
            self.state.first_unnamed = self.state.nodes.len();
            let formal = self.state.instantiate(formal, variables);
            self.unify(arg, formal);
            if !self.code.is_reachable() {
                return;
            }
        }
        let site = Site { procedure: invocation.procedure, clause: index };
        self.recorder.enter_clause(site);
        self.run(site, variables, namings, then);
        self.recorder.leave_clause();
    }

    /// Runs the goals after the first `start`.
    pub fn run(&mut self, site: Site, variables: Id, start: usize, then: &mut Then) {
        let clause = &self.unit.procedures[site.procedure].clauses[site.clause];
        let live = |done| clause.live_after(done).map(|variable| variables + variable as Id).collect::<Vec<_>>();
        for (done, goal) in clause.body.iter().enumerate().skip(start) {
            self.recorder.reach_goal(done);
            self.locate(clause);
            self.prune_pending();
            // The control loop wakes goals itself, before it makes a call.
            if self.state.may_have_woken && !goal.is_joined && (self.is_full() || !matches!(goal.op, Op::Runtime(_))) {
                self.wake(site, done, &live(done));
                if !self.code.is_reachable() {
                    return;
                }
            }
            // Moving on pushes what is pending, so wait a little for a cut that would drop it.
            let committed = self.state.pending.is_empty() || done > start + tuning::LONGEST_GUARD;
            if committed && self.is_full() && self.move_on(Point::Body { site, done }, &live(done)) {
                return;
            }
            self.weight += goal.size();
            self.leave_bound_variables(goal, variables);
            self.state.first_unnamed = self.state.nodes.len();
            let args: Vec<Id> = goal.args.iter().map(|arg| self.state.instantiate(arg, variables)).collect();
            match self.in_runtime(goal.op, &args).map_or(goal.op, Op::Runtime) {
                op @ (Op::Call(_) | Op::Runtime(_)) => {
                    // Unless the call was inlined on trial, the rest of the clause is in a continuation.
                    if !self.call(op, site, done, &live(done + 1), args, then) {
                        return;
                    }
                }
                Op::Cut => self.cut(site, done, &live(done + 1), args[0]),
                Op::Compare(Order::Arithmetic, relation) => {
                    let (sides, commits) = ([args[0], args[1]], clause.commits_early());
                    // A trial has no way out for the case that they are not numbers.
                    let wants_numbers = !commits
                        && !self.trials.is_on()
                        && self.state.would_refute_of_numbers(self.unit, sides, relation);
                    if let Some(otherwise) = self.compare_values(sides, relation, wants_numbers) {
                        // An operand is not a number. Start the goal again with the choice point pushed, so that it
                        // stays.
                        self.aside(otherwise, |this| {
                            if !this.move_on(Point::Body { site, done }, &live(done)) {
                                this.run(site, variables, done, then);
                            }
                        });
                    }
                }
                Op::Arg(number) => {
                    self.unless_each_argument(Point::Body { site, done: done + 1 }, &live(done + 1), &args);
                    self.arg(number, &args);
                }
                op => self.goal(op, &args),
            }
            if !self.code.is_reachable() {
                return;
            }
        }
        self.recorder.reach_goal(clause.body.len());
        self.prune_pending();
        match then {
            Then::Return => {
                self.wake(site, clause.body.len(), &[]);
                self.proceed();
            }
            // The caller wakes what the last goal has left waiting.
            Then::Join(branches) => branches.extend(self.leave()),
        }
    }

    /// The predicate for the control loop to run in place of a built-in, if these arguments may need more than one
    /// solution.
    fn in_runtime(&self, op: Op, args: &[Id]) -> Option<usize> {
        match op {
            Op::Builtin(Builtin { wakes: Wakes::Instead(general), .. }) if self.state.may_wake(args) => Some(general),
            Op::Arg(_) => {
                let tags = self.state.tags(self.state.node(args[0]));
                // Neither a trial nor rare code has a branch to spare for the case that the place is unbound.
                let has_no_branch = self.trials.is_on() || self.is_rare;
                self.unit.each_argument.filter(|_| tags == Tags::VAR || tags.meets(Tags::VAR) && has_no_branch)
            }
            _ => None,
        }
    }

    /// Sets aside the case that `arg/3` is to try each argument. It goes on at `point`.
    fn unless_each_argument(&mut self, point: Point, live: &[Id], args: &[Id]) {
        let may_be_unbound = self.state.tags(self.state.node(args[0])).meets(Tags::VAR);
        let Some(each) = self.unit.each_argument.filter(|_| may_be_unbound) else { return };
        let (place, unbound) = (self.dereference(args[0]), self.rare());
        let is_unbound = self.code.has_tag(place, REF);
        self.code.exit_if(is_unbound, unbound.block);
        self.rarely(unbound, |this| {
            this.call_with_frame(point, live, &Callee::Runtime(Exit::Call, each), args.to_vec(), 0)
        });
        self.state.narrow(args[0], place, Tags::NONVAR);
    }

    fn locate(&mut self, clause: &FlatClause) {
        let position = emit::position(self.code.module, self.all.sources, clause.span);
        self.code.set_position(position);
    }

    fn goal(&mut self, op: Op, args: &[Id]) {
        match op {
            Op::Fail => self.fail(),
            Op::Unify => self.unify(args[0], args[1]),
            Op::Test(tags) => self.test_type(args[0], tags),
            Op::Type(wanted) => self.test_marked_type(args[0], wanted),
            Op::Is => {
                let result = self.evaluate(args[1]);
                self.unify(args[0], result);
            }
            Op::Compare(Order::Standard, relation) => self.compare_terms(args[0], args[1], relation),
            Op::Order(number) => self.order(number, args),
            Op::Functor(number) => self.functor(number, args),
            Op::Unchanged(byte) => {
                let bytes = self.code.read(CHANGED);
                let changed = self.code.load(Access::U8, bytes, byte);
                let unchanged = self.code.binary_imm(Opcode::Eq, changed, 0);
                self.fail_unless(unchanged);
            }
            Op::Builtin(Builtin { number, binds: Binds::Assigns { for_good }, .. }) => {
                self.assign(number, for_good, args)
            }
            Op::Builtin(builtin) => self.builtin(builtin, args),
            Op::Call(_) | Op::Runtime(_) | Op::Cut | Op::Arg(_) | Op::Compare(Order::Arithmetic, _) => {
                unreachable!("the goal may leave the function")
            }
        }
    }

    /// Does the cut that is the goal after `done` others.
    fn cut(&mut self, site: Site, done: usize, live: &[Id], barrier: Id) {
        // All that is newer than the barrier is still pending, so there is nothing to undo at run time.
        if let Node::Level(depth) = self.state.node(barrier) {
            return self.state.pending.truncate(depth);
        }
        // The barrier is a real choice point, and every pending one is newer.
        self.state.pending.clear();
        // Both were about the newest choice point, which is about to be another.
        (self.state.popped, self.state.is_protected) = (None, false);
        let point = self.value(barrier);
        let point = self.code.plus(point, -(INT as i64));
        if self.may_cut_cleanup(site, done) {
            // A clean-up is an ordinary goal, which may collect garbage and bind anything. So this cut is a call.
            if self.trials.is_on() {
                return self.abandon();
            }
            let (cleaning, cleanup) = (self.rare(), self.code.read(CLEANUP));
            // The stack grows downward, so the clean-up stays if it is at the barrier or above.
            let is_plain = self.code.binary(Opcode::LeUnsigned, point, cleanup);
            self.code.exit_unless(is_plain, cleaning.block);
            let cut = |this: &mut Self| this.cut_in_runtime(Point::Body { site, done: done + 1 }, live, barrier);
            // Where goals wake, nearly every cut has this branch.
            if self.unit.abilities.wakes { self.rarely(cleaning, cut) } else { self.aside(cleaning, cut) }
        }
        self.code.write(B, point);
    }

    /// Only the runtime makes a choice point with a clean-up, so one of the goals that the cut commits must reach it.
    fn may_cut_cleanup(&self, site: Site, done: usize) -> bool {
        let body = &self.unit.procedures[site.procedure].clauses[site.clause].body;
        let reaches_runtime = |goal: &Goal| match goal.op {
            Op::Call(callee) => self.all.calls[callee].reaches_runtime,
            op => matches!(op, Op::Runtime(_)),
        };
        // A barrier that was passed in also commits goals of the enclosing clause, which cannot be seen from here.
        let is_own = body[done].args[0] == Template::Var(BARRIER);
        // Any call may wake a goal, which the runtime runs.
        self.unit.has_cleanups && (!is_own || self.unit.abilities.wakes || body[..done].iter().any(reaches_runtime))
    }

    /// Emits a rare branch that leaves the function, and goes on as if it were not there.
    pub fn aside(&mut self, branch: Branch, emit: impl FnOnce(&mut Self)) {
        let here = self.leave();
        let before = self.failures.checkpoint();
        self.take_up(branch);
        emit(self);
        debug_assert!(!self.code.is_reachable(), "a branch that was set aside goes on");
        self.failures.forget_pushes_since(before);
        here.into_iter().for_each(|here| self.take_up(here));
    }

    /// Calls a built-in that may bind its arguments, and brings the state up to date.
    pub fn builtin(&mut self, builtin: Builtin, args: &[Id]) {
        // The runtime trails by the real choice points, which is right only for variables that have no cell yet.
        let may_trail = match (builtin.binds, args) {
            (Binds::Anything, _) => true,
            (Binds::Stored, [.., value]) if !self.state.is_unbound(*value) => true,
            _ => self.state.has_variables(args),
        };
        if may_trail {
            self.push_pending();
        }
        // A copy of a variable with attributes may leave an entry on the trail.
        let always_wakes = matches!(builtin.wakes, Wakes::Always | Wakes::Constrains);
        self.state.bindings += u32::from(may_trail || always_wakes);
        self.state.may_have_woken |= always_wakes || may_trail && builtin.wakes == Wakes::ByBinding;
        self.state.constraints += u32::from(builtin.wakes == Wakes::Constrains);
        // This asks what is ground before the call, which gives variables cells and may bind them.
        let grounded = match (builtin.grounds, args) {
            (Grounds::All, _) => args,
            (Grounds::Last, [.., from, _]) if self.state.is_ground(*from) => &args[args.len() - 1..],
            _ => &[],
        };
        self.run_builtin(builtin.number, args, false);
        // It may have bound any variable that it was given. `bindings` has grown only if one of them was there before.
        self.state.forget_variables();
        grounded.iter().for_each(|&arg| self.state.mark_ground(arg));
    }

    /// Calls a deterministic built-in. A `rare` call is slower, and costs the code around it nothing.
    ///
    /// It must bind only those of `args` that are variables with no cell. Otherwise use [`Emitter::builtin`].
    pub fn run_builtin(&mut self, number: usize, args: &[Id], rare: bool) {
        let fresh: Vec<Id> = args.iter().copied().filter(|&arg| self.state.is_unbound(arg)).collect();
        for (index, &arg) in args.iter().enumerate() {
            let value = self.value(arg);
            self.code.write(machine::operand(index), value);
        }
        let number = self.code.word(number as i64);
        let status = self.with_heap(|this| match rare {
            true => this.all.routines.ask(&mut this.code, Routine::Builtin, &[number]),
            false => this.code.runtime_call(tercet_abi::prolog::calls::builtin, &[number]),
        });
        // A lasting assignment may leave the boundary above the heap's top, and then even a new cell is trailed. Its
        // entry must not outlive a shallow failure, which gives the cell to another term.
        self.state.bindings += u32::from(self.unit.abilities.assigns);
        self.check_status(status);
        // Reading the cell afresh gives its value, and saves a step of dereferencing.
        for variable in fresh {
            if let Node::Held(Held { place: Place::Value(cell), direct: true, .. }) = self.state.node(variable) {
                self.state.set(variable, Node::Held(Held::unknown(Place::Heap(cell, 0))));
            }
        }
    }

    /// Emits a runtime call that may allocate.
    pub fn with_heap(&mut self, call: impl FnOnce(&mut Self) -> Value) -> Value {
        // Compiled code keeps `h` in a register, and the runtime keeps it in memory.
        let top = self.heap_top();
        self.code.write(H, top);
        let result = call(self);
        self.state.heap = (self.code.read(H), 0);
        self.allocates = true;
        result
    }

    fn check_status(&mut self, status: Value) {
        let (otherwise, threw, failed) = (self.code.block(), self.code.exit(Exit::Threw), self.failure());
        let succeeded = self.code.binary_imm(Opcode::Eq, status, Status::Succeeded as i64);
        self.code.exit_unless(succeeded, otherwise);
        let Some(next) = self.code.current() else { return };
        self.code.switch_to(otherwise);
        let has_failed = self.code.binary_imm(Opcode::Eq, status, Status::Failed as i64);
        self.code.branch(has_failed, failed, threw);
        self.code.switch_to(next);
    }
}
