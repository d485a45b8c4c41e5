//! Generates code by running procedures symbolically: what is known now is worked out now, and the rest is emitted.
//!
//! ```text
//! p(X, Y) :- Z = f(X, W), Z = f(_, a), Y = W.      p(++, --) returns `a`, and neither reads nor builds anything
//! ```
//!
//! Whatever can be put off is: a new variable has no cell, a structure is not built, an output is not stored and a
//! choice point is not pushed until something needs it. A clause that fails or cuts before then never pays. That is
//! safe because nothing at run time can see what has no cell, and all that is put off is done, or passed on as a shape,
//! before control leaves the function.
//!
//! Each function of the output is one [`Task`]: a point in the program, and the shape of what is known there. A
//! predicate has one for each mode that it is called in, each call that returns has a continuation, and each choice
//! point that is really pushed has an alternative.
//!
//! | Type | Job | Emits |
//! |---|---|---|
//! | [`Code`] | Instructions on cells and registers | yes, knowing nothing of terms |
//! | [`State`] | What is known about each term | no |
//! | [`Worklist`], [`Versions`], [`Inliner`] | Which functions there are to be | no |
//! | [`Routines`], [`Statics`] | The code and the data that functions share | yes |
//! | [`Failures`], [`Trials`] | One function's shallow failures, and its attempts to inline | only a landing |
//! | [`Recorder`] | What `--emit=modes` is told | no |
//! | [`Emitter`] | Runs goals, in [`control`], [`terms`] and [`arithmetic`] | through `Code` |

mod arithmetic;
mod control;
mod machine;
mod state;
mod support;
mod terms;
pub mod trace;
pub mod versions;
mod worklist;

use tercet_ir::{FuncId, Module};

use self::{
    control::{
        failures::Failures,
        function,
        inline::{Inliner, Trials},
    },
    machine::Code,
    state::State,
    support::{Routines, descriptor, statics::Statics},
    trace::{Recorder, Trace, Version},
    versions::{Mode, Versions},
    worklist::{Task, Worklist},
};
use super::{
    Options,
    analysis::{Calls, Groundness, Scale, analyse_calls},
    procedure::{Entry, ProcedureId, Unit},
};
use crate::source::Sources;

/// What lasts for the whole program.
struct Generator<'a> {
    unit: &'a Unit,
    sources: &'a Sources,
    options: Options,
    scale: Scale,
    calls: &'a [Calls],
    groundness: Groundness<'a>,
    versions: Versions,
    inliner: Inliner<'a>,
    worklist: Worklist<'a>,
    statics: Statics,
    routines: Routines,
    trace: Option<&'a mut Trace>,
}

/// Generates one function. It alone has both the code and the state, and its job is to keep them in step.
struct Emitter<'g, 'a> {
    all: &'g mut Generator<'a>,
    unit: &'a Unit,
    code: Code<'g>,
    /// What is known in the current block.
    state: State,
    failures: Failures,
    trials: Trials,
    recorder: Recorder<'a>,
    /// The procedure that an alternative may inline once, to reuse its choice point.
    retried: Option<ProcedureId>,
    /// Whether the function must start by checking the heap.
    allocates: bool,
    /// Whether the code is probably seldom run, and so is to be short rather than fast.
    is_terse: bool,
    /// Whether the code runs only after a goal has been woken, or the like. See `control::wake`.
    is_rare: bool,
    /// The size of the goals done so far.
    weight: usize,
}

/// Fills in `trace`, if there is one. That makes no difference to the module.
pub fn generate(unit: &Unit, image: &[u8], sources: &Sources, options: Options, trace: Option<&mut Trace>) -> Module {
    let (mut module, scale, calls) = (Module::new(), Scale::of(unit), &analyse_calls(unit));
    let mut generator = Generator {
        unit,
        sources,
        options,
        trace,
        scale,
        calls,
        groundness: Groundness::new(unit),
        versions: Versions::new(unit, scale),
        inliner: Inliner::new(unit, calls, scale, options.optimise),
        worklist: Worklist::new(unit),
        statics: Statics::new(&mut module),
        routines: Routines::new(unit),
    };
    // One by one, so that the start-up goals, which are listed first, have the first pick of versions.
    let mut entries = Vec::new();
    for listed in &unit.table {
        let Entry::Compiled(procedure) = listed.entry else { continue };
        // The general entry assumes nothing, and does not count against the procedure's other versions.
        entries.push(generator.version(&mut module, procedure, &vec![Mode::Any; listed.arity]));
        while let Some((task, id)) = generator.worklist.take_next() {
            function::define(&mut generator, Code::new(&mut module, id), &task, false);
        }
    }
    // Rare code comes last, and gets the versions that are left.
    while let Some((task, id)) = generator.worklist.take_rare() {
        function::define(&mut generator, Code::new(&mut module, id), &task, true);
        while let Some((task, id)) = generator.worklist.take_next() {
            function::define(&mut generator, Code::new(&mut module, id), &task, false);
        }
    }
    descriptor::describe_program(&mut module, &mut generator.routines, unit, &entries, image);
    if let Some(trace) = generator.trace {
        trace.general_entries.extend(entries);
    }
    module
}

impl Generator<'_> {
    /// The entry of a version, which is queued if it is new.
    fn version(&mut self, module: &mut Module, procedure: ProcedureId, modes: &[Mode]) -> FuncId {
        let function = self.worklist.function(module, Task::version(self.unit, procedure, modes), false);
        if let Some(trace) = &mut self.trace {
            trace.versions.insert(function, Version { procedure, modes: modes.to_vec() });
        }
        function
    }
}
