//! The functions still to generate.
//!
//! ```text
//! p(X) :- q(X), r(X).      p/1         tries the clauses: `Point::Select`, reached by a jump
//! p(none).                 p/1.then    goes on after q(X): `Point::Body`, reached by a return
//!                          p/1.retry   tries the second clause: `Point::Select`, reached by a failure
//! ```
//!
//! A function assumes nothing but what its [`Task`] says, so two places that come to equal tasks can
//! share one function. That is also what ends the generation of a recursive predicate.

use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use tercet_ir::{FuncId, Linkage, Module};

use super::{
    machine,
    state::{
        invocation::Candidates,
        node::{Destination, Output},
        shape::{Part, Shape},
    },
    versions::Mode,
};
use crate::prolog::{
    lower::procedure::{ProcedureId, Unit},
    tuning,
};

pub struct Worklist<'a> {
    unit: &'a Unit,
    functions: FxHashMap<Task, FuncId>,
    waiting: VecDeque<(Task, FuncId)>,
    /// What rare code has asked for, and those of them that no other code has yet.
    rare: VecDeque<(Task, FuncId)>,
    only_rare: FxHashSet<FuncId>,
}

/// One function to generate.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Task {
    pub point: Point,
    pub shape: Shape,
    pub arrival: Arrival,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Point {
    /// Trying some clauses. The roots are the arguments and the cut barrier.
    Select { procedure: ProcedureId, clauses: Candidates, splits: u8 },
    /// After `done` goals of a clause. The roots are its live variables.
    Body { site: Site, done: usize },
}

impl Point {
    pub fn procedure(&self) -> ProcedureId {
        let (Point::Select { procedure, .. } | Point::Body { site: Site { procedure, .. }, .. }) = *self;
        procedure
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site {
    pub procedure: ProcedureId,
    pub clause: usize,
}

/// How a function is reached, and so where its slots are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arrival {
    /// They are its arguments.
    Jump,
    /// They are in the frame, and this many outputs are its arguments.
    Return(usize),
    /// They are in the choice point.
    Retry,
}

impl<'a> Worklist<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let (waiting, rare) = (VecDeque::new(), VecDeque::new());
        Worklist { unit, functions: FxHashMap::default(), waiting, rare, only_rare: FxHashSet::default() }
    }

    /// The function for a task, which is declared and queued if it is new.
    pub fn function(&mut self, module: &mut Module, task: Task, is_rare: bool) -> FuncId {
        if !is_rare
            && !self.only_rare.is_empty()
            && let Some(&id) = self.functions.get(&task)
            && self.only_rare.remove(&id)
        {
            self.waiting.push_back((task, id));
            return id;
        }
        *self.functions.entry(task).or_insert_with_key(|task| {
            let (suffix, signature) = match task.arrival {
                Arrival::Jump => ("", machine::jump_signature(task.shape.slots)),
                Arrival::Return(outputs) => (".then", machine::jump_signature(outputs)),
                Arrival::Retry => (".retry", machine::retry_signature()),
            };
            let name = format!("{}{suffix}", self.unit.procedures[task.point.procedure()].name);
            let id = module.declare(&name, Linkage::Local, signature);
            if is_rare { &mut self.rare } else { &mut self.waiting }.push_back((task.clone(), id));
            self.only_rare.extend(is_rare.then_some(id));
            id
        })
    }

    /// Whether a task has a function already.
    pub fn has(&self, task: &Task) -> bool {
        self.functions.contains_key(task)
    }

    pub fn take_next(&mut self) -> Option<(Task, FuncId)> {
        self.waiting.pop_front()
    }

    pub fn take_rare(&mut self) -> Option<(Task, FuncId)> {
        std::iter::from_fn(|| self.rare.pop_front()).find(|(_, id)| self.only_rare.remove(id))
    }
}

impl Task {
    /// The entry of a version. Its slots are its arguments in order, less those returned in registers.
    pub fn version(unit: &Unit, procedure: ProcedureId, modes: &[Mode]) -> Task {
        let mut shape = Shape::default();
        for &mode in modes {
            let part = shape.parts.len();
            // The slot holds an input, or the address that an output goes to.
            if mode != Mode::Register {
                shape.parts.push(Part::slot(shape.slots, mode == Mode::Ground));
                shape.slots += 1;
            }
            let destination = match mode {
                Mode::Any | Mode::Ground => None,
                Mode::Free => Some(Destination::Free(part)),
                Mode::Hole => Some(Destination::Hole(part)),
                Mode::Register => Some(Destination::Register),
            };
            // Inside the version an output is a variable with no cell, whatever the caller has, so binding it is free.
            if let Some(destination) = destination {
                shape.outputs.push(Output { destination, term: shape.parts.len() });
                shape.parts.push(Part::Unbound);
            }
            shape.roots.push(shape.parts.len() - 1);
        }
        // The last root is the cut barrier. It needs no slot, being the newest choice point on entry.
        shape.roots.push(shape.parts.len());
        shape.parts.push(Part::Level);
        let clauses = Candidates::new(0..unit.procedures[procedure].clauses.len());
        Task { point: Point::Select { procedure, clauses, splits: tuning::SPLITS }, shape, arrival: Arrival::Jump }
    }
}
