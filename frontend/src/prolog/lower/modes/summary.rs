//! Puts together the events of the functions that make up a version.

use rustc_hash::{FxHashMap, FxHashSet};
use tercet_ir::FuncId;

use crate::prolog::lower::{
    generate::trace::{Action, Event, Trace},
    procedure::{Provenance, Unit},
};

/// What a call may leave behind when it succeeds, from the best to the worst.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leaves {
    #[default]
    Nothing,
    /// Only what a goal that the runtime runs leaves.
    Unknown,
    ChoicePoint,
}

pub struct Summary<'a> {
    unit: &'a Unit,
    trace: &'a Trace,
    leaves: FxHashMap<FuncId, Leaves>,
}

impl<'a> Summary<'a> {
    /// Passes what each function leaves back to those that lead to it with no cut to follow.
    pub fn new(unit: &'a Unit, trace: &'a Trace) -> Self {
        let (mut callers, mut found) = (FxHashMap::<FuncId, Vec<FuncId>>::default(), Vec::new());
        for (&function, events) in &trace.events {
            for event in events.iter().filter(|event| event.lasts) {
                match event.action {
                    Action::Push(_) => found.push((function, Leaves::ChoicePoint)),
                    Action::Runtime(..) | Action::Wake => found.push((function, Leaves::Unknown)),
                    Action::Call(callee, _) | Action::GoOn(callee) => callers.entry(callee).or_default().push(function),
                    Action::Inline(_) | Action::Terse(_) => {}
                }
            }
        }
        let mut leaves = FxHashMap::<FuncId, Leaves>::default();
        while let Some((function, worse)) = found.pop() {
            let known = leaves.entry(function).or_default();
            if *known < worse {
                *known = worse;
                found.extend(callers.get(&function).into_iter().flatten().map(|&caller| (caller, worse)));
            }
        }
        Summary { unit, trace, leaves }
    }

    pub fn leaves(&self, function: FuncId) -> Leaves {
        self.leaves.get(&function).copied().unwrap_or_default()
    }

    /// What a version does itself, and in the procedures that were made from parts of it.
    pub fn events(&self, entry: FuncId) -> Vec<Event> {
        let is_part = |callee| {
            let provenance = &self.unit.procedures[self.trace.versions[&callee].procedure].provenance;
            matches!(provenance, Provenance::Construct | Provenance::Rows(_))
        };
        let (mut events, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), vec![(entry, true)]);
        while let Some((function, may_last)) = waiting.pop() {
            if !seen.insert((function, may_last)) {
                continue;
            }
            for &Event { action, lasts } in &self.trace.events[&function] {
                let lasts = lasts && may_last;
                match action {
                    Action::GoOn(next) => waiting.push((next, lasts)),
                    Action::Call(next, _) if is_part(next) => waiting.push((next, lasts)),
                    _ => events.push(Event { action, lasts }),
                }
            }
        }
        events
    }
}
