//! How a function starts, and the ways it ends.
//!
//! ```text
//! p(X) :- q(X), r(f(X)).      p/1        push a frame with X; jump to q/1
//!                             p/1.then   check the heap; pop the frame; build f(X); jump to r/1
//! ```
//!
//! A function that allocates checks the heap once, before it has changed anything that matters. If there is no room it
//! hands its arguments to the collector, and is started again from the top. One check is enough, as a function is of
//! bounded size, a loop goes through the check again, and the heap has a margin past its limit. A time limit
//! that runs out lowers that limit, so in a program that can set one every function checks.

use tercet_abi::prolog::{
    cell::LINK,
    machine::{Exit, FIRST_HOLE_BIT, MAX_ARGS, MOST_HOLES, choice, frame},
};
use tercet_ir::{Block, FuncId, Opcode, Value};

use super::{failures::Failures, inline::Trials};
use crate::prolog::{
    lower::{
        generate::{
            Emitter, Generator,
            machine::{self, B, Code, DETAIL, HEAP_LIMIT, IN_REGISTERS, TARGET, word},
            state::{
                Popped, State, Then,
                invocation::Invocation,
                node::{Held, Id, Node, Place},
                shape::{Filler, Keep, Origin, Part, Shape, renumbered, with_outputs},
            },
            support::Routine,
            trace::{Action, Recorder, Terseness},
            worklist::{Arrival, Point, Task},
        },
        procedure::Tags,
    },
    tuning,
};

pub fn define<'g>(generator: &'g mut Generator, mut code: Code<'g>, task: &Task, is_rare: bool) {
    code.trail_routines = generator.routines.for_trail(code.module);
    // What the collector is given: `h`, `e` and the cells in registers.
    let live = match task.arrival {
        Arrival::Jump => code.begin_loop(),
        Arrival::Return(_) => code.params(),
        Arrival::Retry => {
            let point = code.read(B);
            let [heap, frame, mark] =
                [choice::HEAP, choice::FRAME, choice::TRAIL].map(|at| code.fetch(point, word(at)));
            // This comes before the heap's check. Doing it again after a collection finds nothing to undo.
            code.undo(mark);
            vec![heap, frame, point, mark]
        }
    };
    // Whether the heap must be checked is known only at the end, so that block is filled last.
    let (check, start) = (code.current().expect("the function has only begun"), code.block());
    code.switch_to(start);
    let procedure = task.point.procedure();
    let is_small_loop =
        generator.calls[procedure].breaks_cycle && generator.unit.procedures[procedure].size <= tuning::SMALL_LOOP;
    let mut emitter = Emitter {
        unit: generator.unit,
        is_terse: generator.scale.is_huge() && !is_small_loop,
        state: State::new(generator.unit, live[0], live[1]),
        recorder: Recorder::new(generator.unit, generator.trace.is_some()),
        all: generator,
        code,
        failures: Failures::default(),
        trials: Trials::default(),
        retried: None,
        allocates: false,
        is_rare,
        weight: 0,
    };
    if emitter.is_terse {
        emitter.recorder.note(Action::Terse(Terseness::HugeProgram));
    }
    let roots = emitter.arrive(task, &live);
    if emitter.all.options.checks_assumptions {
        emitter.check_assumptions();
    }
    emitter.go_on(&task.point, roots);

    emitter.code.switch_to(check);
    match task.arrival {
        _ if !emitter.allocates && !emitter.unit.abilities.polls => emitter.code.jump(start, &[]),
        Arrival::Jump => {
            let holes: usize = task.shape.holes().map(|slot| 1 << (FIRST_HOLE_BIT + slot)).sum();
            emitter.check_heap(start, &live, task.shape.slots | holes);
        }
        Arrival::Return(outputs) => emitter.check_heap(start, &live, outputs),
        // The choice point is not popped yet, so the collector finds the rest there.
        Arrival::Retry => emitter.check_heap(start, &live[..2], 0),
    }
    if let Some(trace) = &mut emitter.all.trace {
        trace.events.insert(emitter.code.id(), emitter.recorder.finish());
    }
    emitter.code.finish();
}

impl Emitter<'_, '_> {
    /// Pops what the function was reached through, and gives the roots of its shape.
    fn arrive(&mut self, task: &Task, live: &[Value]) -> Vec<Id> {
        let slots = task.shape.slots;
        let registers: Vec<Place> = live[2..].iter().map(|&value| Place::Value(value)).collect();
        let (record, first) = match task.arrival {
            Arrival::Jump => {
                let places = (0..slots).map(|slot| registers.get(slot).copied().unwrap_or(Place::Argument(slot)));
                return self.resume(&task.shape, &places.collect::<Vec<_>>(), &[]);
            }
            Arrival::Return(_) => (live[1], frame::CELLS),
            Arrival::Retry => (live[2], choice::CELLS),
        };
        let link = self.code.fetch(record, word(first + slots));
        let older = self.code.plus(link, -(LINK as i64));
        if task.arrival == Arrival::Retry {
            // It is always popped, and pushed again if clauses remain. Its words stay, so that push can be short.
            self.code.write(B, older);
            self.state.popped = Some(Popped { address: record, heap: live[0], mark: live[3], slots });
        } else {
            self.state.frame = older;
        }
        if let (Arrival::Retry, Point::Select { procedure, .. }) = (task.arrival, &task.point) {
            self.retried = Some(*procedure);
        }
        // Nothing is loaded yet: a cell that no goal needs never is.
        let places: Vec<Place> = (0..slots).map(|slot| Place::Stack(record, word(first + slot))).collect();
        self.resume(&task.shape, &places, &registers)
    }

    pub fn go_on(&mut self, point: &Point, mut roots: Vec<Id>) {
        match *point {
            Point::Select { procedure, ref clauses, splits } => {
                // An alternative shares the code of a shallow failure, if that has a function of its own.
                if self.retried.is_some() {
                    let shape = self.state.suspend(&roots, &self.state.outputs, Keep::All { level: 0 }).0;
                    if self.all.worklist.has(&Task { point: point.clone(), shape, arrival: Arrival::Jump })
                        && self.move_on(point.clone(), &roots)
                    {
                        return;
                    }
                }
                // A switch sends here the terms that it found unbound.
                let is_variable = |node: &Node| matches!(node, Node::Held(held) if held.tags == Tags::VAR);
                if !self.is_terse
                    && self.unit.procedures[procedure].clauses.len() > tuning::FEW_CLAUSES
                    && self.state.nodes.iter().any(is_variable)
                {
                    self.is_terse = true;
                    self.recorder.note(Action::Terse(Terseness::UnboundArgument));
                }
                let barrier = roots.pop().expect("the barrier is the last root");
                self.select(
                    &Invocation { procedure, args: roots, barrier },
                    clauses.clone(),
                    splits,
                    &mut Then::Return,
                );
            }
            Point::Body { site, done } => {
                let clause = &self.unit.procedures[site.procedure].clauses[site.clause];
                let variables = self.state.new_variables(clause);
                for (variable, root) in clause.live_after(done).zip(roots) {
                    self.state.nodes[variables + variable as Id] = Node::Same(root);
                }
                // The function before this one may have ended in the middle of a step.
                self.state.may_have_woken =
                    self.unit.abilities.wakes && clause.body.get(done).is_some_and(|goal| goal.is_joined);
                self.recorder.enter_clause(site);
                self.run(site, variables, done, &mut Then::Return);
                self.recorder.leave_clause();
            }
        }
    }

    /// Goes to `start` if the heap has room, and otherwise has the runtime collect and come back to this function.
    fn check_heap(&mut self, start: Block, live: &[Value], detail: usize) {
        let (limit, full) = (self.code.read(HEAP_LIMIT), self.code.cold_block());
        let has_room = self.code.binary(Opcode::LeUnsigned, live[0], limit);
        self.code.branch(has_room, start, full);
        self.code.switch_to(full);
        let this = self.code.id();
        let this = self.code.function_address(this);
        self.code.write(TARGET, this);
        self.code.write_word(DETAIL, detail as u64);
        let leave = self.all.routines.function(self.code.module, Routine::Leave(Exit::Collect, live.len() - 2));
        self.code.tail_call(leave, live);
    }

    /// The function for a task that this one leads to.
    pub fn function(&mut self, task: Task) -> FuncId {
        self.all.worklist.function(self.code.module, task, self.is_rare)
    }

    pub fn is_full(&self) -> bool {
        !self.trials.is_on() && (self.code.block_count() > tuning::MOST_BLOCKS || self.weight > tuning::MOST_WEIGHT)
    }

    /// Goes on at `point` in a function of its own. Gives false, having only pushed what was pending, if too much is
    /// live.
    pub fn move_on(&mut self, point: Point, roots: &[Id]) -> bool {
        self.push_pending();
        self.make_portable(roots);
        let suspend = |this: &Self| this.state.suspend(roots, &this.state.outputs, Keep::All { level: 0 });
        if suspend(self).0.holes().any(|slot| slot >= MOST_HOLES) {
            self.free_holes();
        }
        let (shape, fillers) = suspend(self);
        if shape.slots > MAX_ARGS {
            return false;
        }
        let place = |filler| if let Filler::Place(place) = filler { place } else { unreachable!("nothing is pending") };
        let is_in_body = matches!(point, Point::Body { .. });
        let function = self.function(Task { point, shape, arrival: Arrival::Jump });
        if is_in_body {
            self.recorder.note_rest_of_clause(function)
        } else {
            self.recorder.note(Action::GoOn(function))
        }
        self.jump(function, &fillers.into_iter().map(place).collect::<Vec<_>>());
        true
    }

    /// Boxes the floats that `roots` and the outputs lead to, and builds the structures that are cheaper to pass built.
    pub fn make_portable(&mut self, roots: &[Id]) {
        let roots: Vec<Id> =
            with_outputs(roots, &self.state.outputs).iter().map(|&id| self.state.resolve(id)).collect();
        for &root in &roots {
            let nodes = self.state.reach([root]);
            // Each term in an unbuilt structure takes a slot, unless it is a root and has one anyway.
            let is_loose = |id: &&Id| matches!(self.state.nodes[**id], Node::Held(_)) && !roots.contains(id);
            // If it were built after a call, each solution of that would get its own, and lose what was assigned.
            let must_last = self.unit.abilities.assigns_for_good && matches!(self.state.nodes[root], Node::Virtual(..));
            if must_last
                || nodes.len() > tuning::MOST_LOOSE_NODES
                || nodes.iter().filter(is_loose).count() > tuning::MOST_LOOSE_CELLS
            {
                self.value(root);
            }
        }
        // A slot holds only a term.
        self.box_floats(&roots);
    }

    pub fn box_floats(&mut self, roots: &[Id]) {
        for id in self.state.reach(roots.iter().copied()) {
            if matches!(self.state.nodes[id], Node::Float(_)) {
                self.value(id);
            }
        }
    }

    /// Makes the nodes and outputs of a shape, and gives its roots.
    pub fn resume(&mut self, shape: &Shape, slots: &[Place], returned: &[Place]) -> Vec<Id> {
        let first = self.state.nodes.len();
        for part in &shape.parts {
            let node = match *part {
                Part::Unbound => Node::Unbound,
                Part::Constant(constant) => Node::Constant(constant),
                Part::Virtual(functor, ref args) => {
                    Node::Virtual(functor, self.state.store_arguments(args.iter().map(|arg| first + arg)))
                }
                Part::Level => Node::Level(0),
                Part::Held { origin, tags, direct, ground, .. } => {
                    let place = match origin {
                        Origin::Slot(slot) => slots[slot],
                        // The callee has filled the hole, so the result is in that cell.
                        Origin::Behind(slot) => Place::Heap(self.load(slots[slot]), 0),
                        Origin::Returned(output) => returned[output],
                    };
                    Node::Held(Held { place, tags, direct, ground, structure: None })
                }
            };
            self.state.add(node);
        }
        for (id, part) in (first..).zip(&shape.parts) {
            // Afterwards, since this adds nodes, and the parts are numbered in a row.
            if let Part::Held { functor: Some(functor), .. } = *part {
                self.open_structure(id, functor);
            }
        }
        self.state.outputs = shape.outputs.iter().map(|output| renumbered(output, |part| first + part)).collect();
        shape.roots.iter().map(|root| first + root).collect()
    }

    /// Ends with a jump to a function that takes `h`, `e` and these cells.
    pub fn jump(&mut self, function: FuncId, cells: &[Place]) {
        debug_assert!(!self.state.has_alternatives(), "a function is left with a choice point still pending");
        let is_there = |&(slot, &place): &(usize, &Place)| slot >= IN_REGISTERS && place == Place::Argument(slot);
        let moved = cells.iter().enumerate().filter(|cell| !is_there(cell));
        // All are read before any is written, since one may come from the place that another goes to.
        let moved: Vec<(usize, Value)> = moved.map(|(slot, &place)| (slot, self.load(place))).collect();
        let mut args = vec![self.heap_top(), self.state.frame];
        for (slot, value) in moved {
            if slot < IN_REGISTERS { args.push(value) } else { self.code.write(machine::argument(slot), value) }
        }
        self.code.go_to(function, &args);
    }

    /// Succeeds to the current frame.
    pub fn proceed(&mut self) {
        // The caller may fail back into the remaining clauses. The push comes first, so that the outputs are trailed.
        self.push_pending();
        self.store_outputs(&[], |_, _| true);
        let outputs: Vec<Id> = self.state.register_outputs().collect();
        let outputs: Vec<Value> = outputs.into_iter().map(|output| self.value(output)).collect();
        let args = [&[self.heap_top(), self.state.frame], &outputs[..]].concat();
        match self.state.continuation {
            // This function pushed the frame, so it knows what is in it.
            Some(continuation) => self.code.tail_call(continuation, &args),
            None => {
                let continuation = self.code.fetch(self.state.frame, word(frame::CONTINUATION));
                self.code.tail_call_indirect(&machine::jump_signature(outputs.len()), continuation, &args);
            }
        }
    }
}
