//! Calls: inlined with the caller going on after them, or made last, with a frame pushed first if the caller has more
//! to do.
//!
//! ```text
//! len([], 0).                                     len(++, --) returns N in a register.
//! len([_|T], N) :- len(T, M), N is M + 1.         Its frame holds nothing: M comes back in a register.
//!
//! copy([], []).                                   copy(++, --) is given a hole for its result.
//! copy([X|Xs], [X|Ys]) :- copy(Xs, Ys).           The new pair's tail is the next hole, and the call is a jump.
//! ```
//!
//! An *output* is an argument that is a variable with no cell, and that no other argument leads to. The callee alone
//! can see it, so it may treat it as its own new variable, and deliver the value at the end. A *hole* is a heap cell
//! that is not written yet and is newer than every choice point, so one plain store fills it, with no test and no
//! trailing.

use tercet_abi::prolog::{
    cell::{INT, LINK},
    machine::{Exit, MOST_HOLES, frame},
};
use tercet_ir::Value;

use crate::prolog::{
    lower::{
        analysis::Positions,
        generate::{
            Emitter,
            machine::{B, DETAIL, IN_REGISTERS, word},
            state::{
                Then,
                node::{Destination, Held, Id, Node, Output, Place},
                shape::{Filler, Keep, with_outputs},
            },
            support::Routine,
            trace::Action,
            versions::{Mode, Need},
            worklist::{Arrival, Point, Site, Task},
        },
        procedure::{Op, ProcedureId},
    },
    tuning,
};

pub enum Callee {
    Inline(ProcedureId),
    Compiled(ProcedureId),
    /// An exit from compiled code, and its detail.
    Runtime(Exit, usize),
    Wake,
    /// With no goal waiting, it succeeds at once.
    WakeIfWaiting,
}

impl Emitter<'_, '_> {
    /// Does the call that is the goal after `done` others. Gives whether the rest of the clause is still to be run
    /// here.
    pub fn call(&mut self, op: Op, site: Site, done: usize, live: &[Id], args: Vec<Id>, then: &mut Then) -> bool {
        let body = &self.unit.procedures[site.procedure].clauses[site.clause].body;
        let next = body.get(done + 1).map(|goal| goal.op);
        if let Op::Call(procedure) = op {
            let is_auxiliary = self.unit.procedures[procedure].is_auxiliary();
            // The last goal of a clause on trial carries on that trial, and its branches go to the same join.
            if next.is_none() && matches!(then, Then::Join(_)) {
                if self.may_enter(procedure, &args) {
                    self.invoke(procedure, args, then)
                } else {
                    self.abandon()
                }
                return false;
            }
            // A control construct that ends a clause needs no trial: nothing follows it, so its branches need not meet.
            let rest = (Point::Body { site, done: done + 1 }, live);
            if (next.is_some() || !is_auxiliary) && self.try_inline(procedure, &args, next == Some(Op::Cut), rest) {
                return true;
            }
        }
        // A real call ends the function, and the trial's caller could not go on here.
        if self.trials.is_on() {
            self.abandon();
            return false;
        }
        let has_room = !self.is_full() && !self.is_rare;
        let callee = match op {
            Op::Call(procedure) if self.all.inliner.allows(procedure, has_room) => Callee::Inline(procedure),
            Op::Call(procedure) => Callee::Compiled(procedure),
            Op::Runtime(index) => Callee::Runtime(Exit::Call, index),
            _ => unreachable!("the goal is a call"),
        };
        let mut registers = IN_REGISTERS;
        if next.is_none() {
            if self.try_last_call(&callee, &args) {
                return false;
            }
            // A frame that only gathers outputs asks for fewer, so a loop of last calls soon pushes none.
            registers = self.state.register_outputs().count() - 1;
        }
        self.call_with_frame(Point::Body { site, done: done + 1 }, live, &callee, args, registers);
        false
    }

    /// Has the runtime cut to `barrier` and run the clean-up goals, then goes on at `point`.
    pub fn cut_in_runtime(&mut self, point: Point, live: &[Id], barrier: Id) {
        self.call_with_frame(point, live, &Callee::Runtime(Exit::Cut, 0), vec![barrier], 0);
    }

    /// Gives false if the callee cannot return the outputs that are due in registers.
    pub fn try_last_call(&mut self, callee: &Callee, args: &[Id]) -> bool {
        let registers: Vec<Id> = self.state.register_outputs().collect();
        let procedure = match *callee {
            Callee::Inline(procedure) => {
                self.invoke(procedure, args.to_vec(), &mut Then::Return);
                return true;
            }
            Callee::Runtime(..) | Callee::Wake | Callee::WakeIfWaiting => {
                // The runtime returns nothing in registers.
                if registers.is_empty() {
                    self.enter_runtime(callee, args);
                }
                return registers.is_empty();
            }
            Callee::Compiled(procedure) => procedure,
        };
        self.push_pending();
        let in_memory = self.state.outputs.iter().filter(|output| output.destination != Destination::Register);
        // An output that lies within another must have a cell, for that one to refer to.
        let stored = self.state.reach(in_memory.map(|output| output.term));
        let needs = self.needs(args, |id| {
            let destination = self.state.outputs.iter().find(|output| self.state.resolve(output.term) == id);
            match destination.map(|output| output.destination) {
                // The callee returns straight to our continuation, so it must use the register that this expects.
                Some(Destination::Register) if !stored.contains(&id) => Need::Exactly(Mode::Register),
                // The caller's cell may be older than a choice point, so it cannot pass for a hole.
                Some(Destination::Free(_)) => Need::AtMost(Mode::Free),
                _ => Need::AtMost(Mode::Hole),
            }
        });
        let passed = args.iter().zip(&needs).filter(|(_, need)| **need == Need::Exactly(Mode::Register));
        // It must return all of ours, and in the same order.
        if !passed.map(|(&arg, _)| self.state.resolve(arg)).eq(registers.iter().copied()) {
            return false;
        }
        let Some(modes) = self.all.versions.choose(procedure, &needs, registers.len()) else { return false };
        self.enter(procedure, args, &modes);
        true
    }

    /// What each argument can be passed as. `fresh` answers for a variable that has no cell and occurs only there.
    fn needs(&self, args: &[Id], fresh: impl Fn(Id) -> Need) -> Vec<Need> {
        // In `p(X, f(X))` and `p(X, X)`, binding one argument shows in the other, so `X` is no output.
        let within = args.iter().filter(|&&arg| !self.state.is_unbound(arg));
        let mut shared = self.state.reach(within.copied());
        let ids: Vec<Id> = args.iter().map(|&arg| self.state.resolve(arg)).collect();
        shared.extend(ids.iter().enumerate().filter(|(position, id)| ids[..*position].contains(id)).map(|(_, &id)| id));
        let need = |(position, &id): (usize, &Id)| match self.state.nodes[id] {
            // The collector could not be told of a hole so far along.
            _ if !self.all.options.optimise || position >= MOST_HOLES => Need::AtMost(Mode::Any),
            Node::Unbound if !shared.contains(&id) => fresh(id),
            _ => Need::AtMost(if self.state.is_ground(id) { Mode::Ground } else { Mode::Any }),
        };
        ids.iter().enumerate().map(need).collect()
    }

    /// Pushes a frame that goes on at `point`, with at most `registers` outputs in registers, and makes the call.
    pub fn call_with_frame(&mut self, point: Point, live: &[Id], callee: &Callee, args: Vec<Id>, registers: usize) {
        // The callee fails to the newest real choice point, so ours must be real by then.
        self.push_pending();
        self.make_portable(live);
        let (mut ground, mut finished_last) = (Positions::NONE, Positions::NONE);
        if let (Callee::Inline(procedure) | Callee::Compiled(procedure), true) = (callee, self.all.options.optimise) {
            let given = args.iter().map(|&arg| self.state.is_ground(arg)).collect();
            (ground, finished_last) =
                (self.all.groundness.on_success(*procedure, given), self.all.calls[*procedure].finished_last);
        }
        let is_finished_last = |this: &Self, id: Id| {
            args.iter()
                .position(|&arg| this.state.resolve(arg) == id)
                .is_some_and(|place| finished_last.contains(place))
        };
        let mut modes = vec![Mode::Any; args.len()];
        if let Callee::Compiled(procedure) = *callee {
            let needs = self
                .needs(&args, |id| Need::Fresh(if is_finished_last(self, id) { Mode::Hole } else { Mode::Register }));
            modes = self.all.versions.choose(procedure, &needs, registers).expect("no need is exact");
        }
        // These are the variables that the call gives a value, and how each comes back.
        let mut results = Vec::new();
        // Inlined code shares our nodes, so any variable with no cell that is wanted later can be a result.
        if let Callee::Inline(_) = callee {
            let later = self.state.reach(with_outputs(live, &self.state.outputs));
            // The frame and the callee would each build one, and an assignment would show in only one of them.
            for id in self.state.reach(args.iter().copied()).into_iter().filter(|_| self.unit.abilities.assigns) {
                if matches!(self.state.nodes[id], Node::Virtual(..)) && later.contains(&id) {
                    self.value(id);
                }
            }
            let mut registers = 0..registers;
            for id in self.state.reach(args.iter().copied()) {
                if self.state.is_unbound(id) && later.contains(&id) {
                    let in_register = !is_finished_last(self, id) && registers.next().is_some();
                    results.push((id, if in_register { Mode::Register } else { Mode::Hole }));
                }
            }
        } else {
            for (&arg, &mode) in args.iter().zip(&modes) {
                match mode {
                    Mode::Register | Mode::Hole | Mode::Free => results.push((self.state.resolve(arg), mode)),
                    // Built before the frame, or the continuation would make its own copy, with other variables.
                    _ if matches!(self.state.node(arg), Node::Unbound | Node::Virtual(..)) => _ = self.value(arg),
                    _ => {}
                }
            }
        }
        // An output with no variable left to place can be stored now, and need not be carried in the frame.
        self.store_outputs(&[], |this, term| this.state.reach([term]).iter().all(|&id| !this.state.is_unbound(id)));
        // The collector takes each cell of a frame for a term, and the callee may push choice points.
        self.free_holes();
        let grounded = args.iter().enumerate().filter(|(position, _)| ground.contains(*position));
        self.push_frame(point, live, &results, &grounded.map(|(_, &arg)| arg).collect::<Vec<_>>());
        match *callee {
            Callee::Inline(procedure) => self.invoke(procedure, args, &mut Then::Return),
            Callee::Compiled(procedure) => self.enter(procedure, &args, &modes),
            Callee::Runtime(..) | Callee::Wake | Callee::WakeIfWaiting => self.enter_runtime(callee, &args),
        }
    }

    /// Makes `results` the outputs. `grounded` will be ground when the frame is returned to.
    fn push_frame(&mut self, point: Point, live: &[Id], results: &[(Id, Mode)], grounded: &[Id]) {
        debug_assert!(!self.trials.is_on(), "a trial pushes, which its caller's branches would not agree on");
        let (mut outputs, mut places, mut registers) = (Vec::new(), Vec::new(), 0);
        for &(term, mode) in results {
            if mode == Mode::Register {
                outputs.push(Output { destination: Destination::Register, term });
                places.push((term, Place::Returned(registers)));
                registers += 1;
            } else {
                let address = self.new_cell();
                let cell = self.state.add(Node::Held(Held::unknown(Place::Value(address))));
                outputs.push(Output { destination: Destination::Hole(cell), term });
                places.push((term, Place::Behind(address)));
            }
        }
        // The continuation is compiled for the state after the call: results are there, and any variable may be bound.
        let now = self.state.clone();
        places.into_iter().for_each(|(id, place)| self.state.nodes[id] = Node::Held(Held::unknown(place)));
        self.state.forget_variables();
        self.state.forget_terms();
        grounded.iter().for_each(|&arg| self.state.mark_ground(arg));
        let (shape, fillers) = self.state.suspend(live, &self.state.outputs, Keep::ForFrame);
        self.state = now;
        let continuation = self.function(Task { point, shape, arrival: Arrival::Return(registers) });
        self.recorder.note_rest_of_clause(continuation);

        // The new frame may overlay the record that this function popped.
        self.load_all(|place| matches!(place, Place::Stack(..)));
        let newest = self.code.read(B);
        // A choice point may be newer than the current frame, and must not be overwritten.
        let top = self.code.stack_top(self.state.frame, newest);
        let link_at = frame::CELLS + fillers.len();
        let frame = self.code.plus(top, -word(link_at + 1));
        self.code.check_stack(frame);
        let link = self.code.plus(self.state.frame, LINK as i64);
        self.code.put(frame, word(link_at), link);
        // From the top down, since the old frame's cells move up into the new one.
        for (slot, &filler) in fillers.iter().enumerate().rev() {
            let value = self.filler_value(filler, &[newest]);
            self.code.put(frame, word(frame::CELLS + slot), value);
        }
        let address = self.code.function_address(continuation);
        self.code.put(frame, word(frame::CONTINUATION), address);
        let state = &mut self.state;
        state.is_protected = false;
        // From here on the outputs are those owed to the new continuation. Ours are in its shape.
        (state.frame, state.continuation, state.outputs, state.popped) = (frame, Some(continuation), outputs, None);
    }

    /// `levels` has the newest choice point at each depth of the pending ones.
    pub fn filler_value(&mut self, filler: Filler, levels: &[Value]) -> Value {
        match filler {
            Filler::Place(place) => self.load(place),
            Filler::Level(depth) => self.code.plus(levels[depth.min(levels.len() - 1)], INT as i64),
        }
    }

    /// Ends with a jump to the version of a procedure that has these modes. Nothing may be pending.
    fn enter(&mut self, procedure: ProcedureId, args: &[Id], modes: &[Mode]) {
        debug_assert!(self.suits(args, modes), "an argument is not what the version assumes");
        let holes = args.iter().zip(modes).filter(|(_, mode)| **mode == Mode::Hole);
        let holes: Vec<Id> = holes.map(|(&arg, _)| self.state.resolve(arg)).collect();
        // Control does not come back here. What the callee is to finish is left as holes in what we store.
        self.store_outputs(&holes, |_, _| true);
        let passed = args.iter().zip(modes).filter(|(_, mode)| **mode != Mode::Register);
        let cells: Vec<Place> = passed.map(|(&arg, _)| self.place(arg, &holes)).collect();

        let is_small = self.all.options.optimise && self.unit.procedures[procedure].size <= tuning::LARGEST_GENERATOR;
        // The callee will probably push a choice point just like the one that was popped. Inlined, it can reuse that.
        if is_small && self.state.popped.is_some() && self.retried.take() == Some(procedure) {
            // No two nodes may share a place on the stack, or a frame could not be copied in order.
            let once = |(slot, &cell)| if cells[..slot].contains(&cell) { Place::Value(self.load(cell)) } else { cell };
            let cells: Vec<Place> = cells.iter().enumerate().map(once).collect();
            let task = Task::version(self.unit, procedure, modes);
            let roots = self.resume(&task.shape, &cells, &[]);
            return self.go_on(&task.point, roots);
        }
        let function = self.all.version(self.code.module, procedure, modes);
        self.recorder.note(Action::Call(function, self.recorder.span(self.all.sources)));
        self.jump(function, &cells);
    }

    /// Whether each ground argument is ground, and each output a variable with no cell that no other argument leads to.
    fn suits(&self, args: &[Id], modes: &[Mode]) -> bool {
        args.iter().zip(modes).enumerate().all(|(position, (&arg, mode))| match mode {
            Mode::Any => true,
            Mode::Ground => self.state.is_ground(arg),
            Mode::Free | Mode::Hole | Mode::Register => {
                let others = [&args[..position], &args[position + 1..]].concat();
                self.state.is_unbound(arg) && !self.state.reach(others).contains(&self.state.resolve(arg))
            }
        })
    }

    fn enter_runtime(&mut self, callee: &Callee, args: &[Id]) {
        if matches!(callee, Callee::WakeIfWaiting) {
            let (waking, is_quiet) = (self.fork(), self.is_quiet());
            self.code.exit_unless(is_quiet, waking.block);
            self.proceed();
            self.take_up(waking);
        }
        let (exit, detail) = match *callee {
            Callee::Runtime(exit, detail) => (exit, detail),
            _ => (Exit::Call, self.unit.wake.expect("the program wakes goals")),
        };
        self.push_pending();
        self.store_outputs(&[], |_, _| true);
        let cells: Vec<Place> = args.iter().map(|&arg| self.place(arg, &[])).collect();
        if exit == Exit::Call {
            self.recorder.note(Action::Runtime(detail, self.recorder.span(self.all.sources)));
        }
        self.code.write_word(DETAIL, detail as u64);
        let leave = self.all.routines.function(self.code.module, Routine::Leave(exit, args.len().min(IN_REGISTERS)));
        self.jump(leave, &cells);
    }

    /// Where a term's cell is, once it has one.
    fn place(&mut self, id: Id, holes: &[Id]) -> Place {
        match self.state.node(id) {
            Node::Held(held) => held.place,
            _ => Place::Value(self.value_with_holes(id, holes)),
        }
    }
}
