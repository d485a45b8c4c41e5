//! Decides what to inline, and inlines on trial the calls that the caller can go on after.
//!
//! ```text
//! digit(C) :- C >= 48, C =< 57.
//! value(C, V) :- digit(C), V is C - 48.      two comparisons and a subtraction: no frame, and no call
//! ```
//!
//! Whether a call needs a frame depends on what is known where it is made, so the way to find out is to try. A *trial*
//! emits the callee into blocks that nothing leads to yet. If it made no call, pushed nothing and left no choice point,
//! or a cut follows, they are linked in. Otherwise the state is put back and a real call is made, and the blocks are
//! dropped as unreachable.
//!
//! A procedure that makes calls can be inlined too, but without a trial: as a last call, or after its caller's frame is
//! pushed.

use std::rc::Rc;

use crate::prolog::{
    lower::{
        analysis::{Calls, Scale},
        generate::{
            Emitter,
            state::{
                State, Then,
                node::{Id, Node},
            },
            worklist::Point,
        },
        procedure::{ProcedureId, Unit},
    },
    tuning,
};

/// Says what is worth inlining, over the whole program. It emits nothing.
pub struct Inliner<'a> {
    unit: &'a Unit,
    calls: &'a [Calls],
    scale: Scale,
    optimise: bool,
    /// How often each procedure has been considered.
    considered: Vec<usize>,
}

/// The trials of one function, which nest.
#[derive(Default)]
pub struct Trials {
    innermost: Option<Trial>,
    /// The recursive calls that the outermost has gone into.
    unrolled: usize,
}

/// An attempt to inline a call so that it leaves no choice point.
#[derive(Clone, Copy)]
struct Trial {
    /// The caller's pending choice points.
    depth: usize,
    last_block: usize,
    abandoned: bool,
}

impl<'a> Inliner<'a> {
    pub fn new(unit: &'a Unit, calls: &'a [Calls], scale: Scale, optimise: bool) -> Self {
        Inliner { unit, calls, scale, optimise, considered: vec![0; unit.procedures.len()] }
    }

    /// Whether to inline a procedure that may call others, in a function that `has_room` or not. Each question counts
    /// against the procedure's allowance.
    pub fn allows(&mut self, id: ProcedureId, has_room: bool) -> bool {
        let (procedure, calls) = (&self.unit.procedures[id], &self.calls[id]);
        let copies = match procedure.size {
            // Every cycle of calls has one procedure that is not inlined, so inlining ends.
            _ if !has_room || calls.breaks_cycle => 0,
            // Even without optimisation, or each if-then-else would be a call.
            _ if procedure.is_auxiliary() => tuning::COPIES_OF_AUXILIARY,
            _ if !self.optimise => 0,
            ..=tuning::LARGEST_INLINED if procedure.clauses.len() == 1 => {
                tuning::COPIES_FOR_EACH_CALLER * calls.callers
            }
            ..=tuning::LARGEST_INLINED_ONCE if calls.callers == 1 && self.scale.is_small() => {
                tuning::COPIES_FOR_EACH_CALLER
            }
            _ => 0,
        };
        self.considered[id] += 1;
        self.considered[id] <= copies
    }

    /// How many blocks a trial of a procedure may take, if it is worth one.
    fn room_for_trial(&self, id: ProcedureId) -> Option<usize> {
        let Calls { whole_size, recurs, callers, .. } = self.calls[id];
        let is_auxiliary = self.unit.procedures[id].is_auxiliary();
        // A trial of a recursive procedure often fails, and only a small program has the time for that.
        let is_hopeless = whole_size? > tuning::LARGEST_TRIAL || recurs && !self.scale.is_small();
        let is_favoured = is_auxiliary || recurs || callers == 1;
        let room = if is_favoured { tuning::MOST_FAVOURED_BLOCKS } else { tuning::MOST_TRIAL_BLOCKS };
        (!is_hopeless && (is_auxiliary || self.optimise)).then_some(room)
    }
}

impl Trials {
    pub fn is_on(&self) -> bool {
        self.innermost.is_some()
    }

    /// How many of the pending choice points belong to the caller of the innermost trial.
    pub fn depth(&self) -> usize {
        self.innermost.map_or(0, |trial| trial.depth)
    }

    /// Whether the innermost trial has been given up, or has no room for this many blocks.
    pub fn has_failed(&self, blocks: usize) -> bool {
        self.innermost.is_some_and(|trial| trial.abandoned || blocks > trial.last_block)
    }

    /// Gives the trial that the new one is within.
    fn begin(&mut self, depth: usize, last_block: usize) -> Option<Trial> {
        // An inner trial's blocks count against the outer one's.
        let last_block = self.innermost.map_or(last_block, |outer| outer.last_block.min(last_block));
        self.innermost.replace(Trial { depth, last_block, abandoned: false })
    }
}

impl Emitter<'_, '_> {
    /// Whether a trial may go into a procedure. A recursive one must be steered by an argument that is known now, as
    /// `append([A, B], ...)` is.
    pub fn may_enter(&mut self, id: ProcedureId, args: &[Id]) -> bool {
        let (procedure, calls) = (&self.unit.procedures[id], &self.all.calls[id]);
        // Each clause needs a key there, so the known argument picks among them while compiling.
        let steers = |position: usize| {
            matches!(self.state.node(args[position]), Node::Virtual(..) | Node::Constant(_))
                && procedure
                    .clauses
                    .iter()
                    .all(|clause| clause.key_at(&self.unit.constants, &[position], false).is_some())
        };
        if !calls.breaks_cycle {
            return true;
        }
        let is_steered = self.all.options.optimise && (0..args.len()).any(steers);
        self.trials.unrolled += usize::from(is_steered);
        is_steered && self.trials.unrolled <= tuning::MOST_UNROLLED
    }

    /// Inlines a procedure if it then calls nothing, and leaves no choice point or a cut follows. `rest` is where
    /// the caller goes on, and what is live there.
    pub fn try_inline(&mut self, procedure: ProcedureId, args: &[Id], cut_follows: bool, rest: (Point, &[Id])) -> bool {
        let Some(room) = self.all.inliner.room_for_trial(procedure) else { return false };
        if !self.trials.is_on() {
            self.trials.unrolled = 0;
        }
        if !self.may_enter(procedure, args) {
            return false;
        }
        // This block is left open. It gets its jump to `entry` only if the trial works.
        let Some(start) = self.code.current() else { return false };
        let (base, entry, weight) = (self.state.clone(), self.code.block(), self.weight);
        let (failures, events, depth) = (self.failures.checkpoint(), self.recorder.count(), base.pending.len());
        let outer = self.trials.begin(depth, self.code.block_count() + room);
        self.code.switch_to(entry);
        let mut then = Then::Join(Vec::new());
        self.invoke(procedure, args.to_vec(), &mut then);
        let abandoned = self.trials.has_failed(self.code.block_count());
        self.trials.innermost = outer;

        let Then::Join(mut branches) = then else { unreachable!("it was made above") };
        let is_settled = |State { pending, may_have_woken, .. }: &State| {
            // A cut within a control construct may have dropped the caller's, and later calls have put others in their
            // place.
            let Some((callers, own)) = pending.split_at_checked(depth) else { return false };
            callers.iter().zip(&base.pending).all(|(now, before)| Rc::ptr_eq(&now.choice, &before.choice))
                // Goals wake before the cut, and may fail back into the callee.
                && (cut_follows && !may_have_woken || own.iter().all(|pending| pending.rest.is_empty()))
        };
        self.code.switch_to(start);
        if abandoned || !branches.iter().all(|branch| is_settled(&branch.state)) {
            // The failures that it counted are in blocks that nothing reaches.
            (self.state, self.weight) = (base, weight);
            self.failures.forget_failures_since(failures);
            self.recorder.truncate(events);
            return false;
        }
        self.code.jump(entry, &[]);
        // The callee's own choice points have no clauses left, or the cut that follows would drop them.
        branches.iter_mut().for_each(|branch| branch.state.pending.truncate(depth));
        self.set_constraints_aside(&base, args, &mut branches, rest);
        self.join(base, branches);
        true
    }

    /// Gives up the current trial.
    pub fn abandon(&mut self) {
        self.trials.innermost.iter_mut().for_each(|trial| trial.abandoned = true);
        self.code.unreachable();
    }
}
