//! Generates code by running procedures symbolically.
//!
//! Whatever can be put off is: a new variable has no cell, a structure is not built, an output is not stored and a
//! choice point is not pushed until something needs it ([`state`]). A clause that fails or cuts before then never pays.
//!
//! Each function of the output is one [`Task`]: a point in the program, and the [`Shape`] of what is known there. A
//! predicate has one for each mode that it is called in, each call that returns has a continuation, and each choice
//! point that is really pushed has an alternative.

mod arithmetic;
mod control;
mod machine;
mod state;
mod support;
mod terms;

use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use tercet_ir::{Block, Builder, FuncId, Linkage, Module};

use self::{
    control::{choice::Shallow, function, inline::Trial, versions::Versions},
    state::{State, invocation::Candidates, node::Id, shape::Shape},
    support::{Routine, statics::Statics},
};
use super::{
    analysis::{Calls, Groundness, Scale, analyse_calls},
    procedure::{Entry, ProcedureId, Unit},
};
use crate::source::Sources;

/// One function to generate.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Task {
    point: Point,
    shape: Shape,
    arrival: Arrival,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Point {
    /// Trying some clauses. The roots are the arguments and the cut barrier.
    Select { procedure: ProcedureId, clauses: Candidates, splits: u8 },
    /// After `done` goals of a clause. The roots are its live variables.
    Body { site: Site, done: usize },
}

impl Point {
    fn procedure(&self) -> ProcedureId {
        let (Point::Select { procedure, .. } | Point::Body { site: Site { procedure, .. }, .. }) = *self;
        procedure
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Site {
    procedure: ProcedureId,
    clause: usize,
}

/// How a function is reached, and so where its slots are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Arrival {
    /// They are its arguments.
    Jump,
    /// They are in the frame, and this many outputs are its arguments.
    Return(usize),
    /// They are in the choice point.
    Retry,
}

/// What lasts for the whole program.
struct Generator<'a> {
    unit: &'a Unit,
    sources: &'a Sources,
    optimise: bool,
    scale: Scale,
    calls: Vec<Calls>,
    groundness: Groundness<'a>,
    versions: Versions,
    /// How often each procedure has been considered for inlining.
    inlined: Vec<usize>,
    module: Module,
    statics: Statics,
    support: FxHashMap<Routine, FuncId>,
    functions: FxHashMap<Task, FuncId>,
    waiting: VecDeque<(Task, FuncId)>,
}

/// What lasts for one function.
struct Emitter<'g, 'a> {
    all: &'g mut Generator<'a>,
    unit: &'a Unit,
    ir: Builder,
    /// What is known in the current block.
    state: State,
    /// The arguments of all structures, which [`state::node::Arguments`] index.
    arguments: Vec<Id>,
    shallow: Vec<Shallow>,
    /// Set while a call is being inlined on trial.
    trial: Option<Trial>,
    /// The recursive calls that the outermost trial has gone into.
    unrolled: usize,
    /// Where a jump to this same function goes.
    header: Option<Block>,
    /// The procedure that an alternative may inline once, to reuse its choice point.
    retried: Option<ProcedureId>,
    /// The blocks that fail to the newest real choice point, and that leave with an `Exit`.
    backtrack: Option<Block>,
    exits: Vec<(u64, Block)>,
    allocates: bool,
    /// Whether the code is probably seldom run, and so is to be short rather than fast.
    is_terse: bool,
    /// The size of the goals done so far.
    weight: usize,
}

pub fn generate(unit: &Unit, image: &[u8], sources: &Sources, optimise: bool) -> Module {
    let (mut module, scale) = (Module::new(), Scale::of(unit));
    let mut generator = Generator {
        unit,
        sources,
        optimise,
        scale,
        calls: analyse_calls(unit),
        groundness: Groundness::new(unit),
        versions: Versions::new(unit, scale),
        inlined: vec![0; unit.procedures.len()],
        statics: Statics::new(&mut module),
        module,
        support: FxHashMap::default(),
        functions: FxHashMap::default(),
        waiting: VecDeque::new(),
    };
    // One by one, so that the start-up goals, which are listed first, have the first pick of versions.
    let mut entries = Vec::new();
    for listed in &unit.table {
        let Entry::Compiled(procedure) = listed.entry else { continue };
        let task = generator.general_entry(procedure, listed.arity);
        entries.push(generator.function(task));
        while let Some((task, id)) = generator.waiting.pop_front() {
            function::define(&mut generator, &task, id);
        }
    }
    generator.describe_program(&entries, image);
    generator.module
}

impl Generator<'_> {
    /// The function for a task, which is queued if it is new.
    fn function(&mut self, task: Task) -> FuncId {
        *self.functions.entry(task).or_insert_with_key(|task| {
            let (suffix, signature) = match task.arrival {
                Arrival::Jump => ("", machine::jump_signature(task.shape.slots)),
                Arrival::Return(outputs) => (".then", machine::jump_signature(outputs)),
                Arrival::Retry => (".retry", machine::retry_signature()),
            };
            let name = format!("{}{suffix}", self.unit.procedures[task.point.procedure()].name);
            let id = self.module.declare(&name, Linkage::Local, signature);
            self.waiting.push_back((task.clone(), id));
            id
        })
    }
}
