//! Notes what is emitted, as it is emitted, so that `--emit=modes` can report it.
//!
//! ```text
//! first(X, Xs) :- member(X, Xs), !.      a call of member/2, which does not last
//! any(X, Xs) :- member(X, Xs).           the same call, which lasts
//! ```
//!
//! An event *lasts* unless a cut or `fail` is sure to come after it in one of the clauses that it is within. Only then
//! can a choice point that it made be there when the function's caller goes on.

use rustc_hash::{FxHashMap, FxHashSet};
use tercet_ir::FuncId;

use super::{
    state::{Choice, Pending},
    versions::Mode,
    worklist::Site,
};
use crate::{
    prolog::lower::procedure::{BARRIER, Goal, Op, ProcedureId, Template, Unit},
    source::{Sources, Span},
};

/// What was done for a whole program.
#[derive(Default)]
pub struct Trace {
    /// By their entries.
    pub versions: FxHashMap<FuncId, Version>,
    /// Those that the runtime may call.
    pub general_entries: FxHashSet<FuncId>,
    pub events: FxHashMap<FuncId, Vec<Event>>,
}

pub struct Version {
    pub procedure: ProcedureId,
    pub modes: Vec<Mode>,
}

#[derive(Clone, Copy)]
pub struct Event {
    pub action: Action,
    pub lasts: bool,
}

#[derive(Clone, Copy)]
pub enum Action {
    Push(Push),
    /// A jump to a version, from a clause at this place.
    Call(FuncId, Span),
    /// The same for a place in `Unit::table`, which the runtime runs.
    Runtime(usize, Span),
    /// More of the same work is in this function: a continuation, an alternative, or what did not fit.
    GoOn(FuncId),
    Inline(ProcedureId),
    Terse(Terseness),
    /// A test for goals to wake, and the call that wakes them.
    Wake,
}

/// A choice point, pushed for the clause `next` while the clause `tried` runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Push {
    pub procedure: ProcedureId,
    pub tried: usize,
    pub next: usize,
    /// The argument whose key may show at run time that no push is needed.
    pub unless: Option<usize>,
}

/// Why code is short rather than fast.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terseness {
    HugeProgram,
    UnboundArgument,
}

/// Gathers the events of one function.
pub struct Recorder<'a> {
    unit: &'a Unit,
    /// The clauses being run, outermost first, each with the number of its goals that are done.
    clauses: Vec<(Site, usize)>,
    /// None if nobody wants them.
    events: Option<Vec<Event>>,
}

impl<'a> Recorder<'a> {
    pub fn new(unit: &'a Unit, is_on: bool) -> Self {
        Recorder { unit, clauses: Vec::new(), events: is_on.then(Vec::new) }
    }

    pub fn finish(self) -> Vec<Event> {
        self.events.unwrap_or_default()
    }

    pub fn enter_clause(&mut self, site: Site) {
        self.clauses.push((site, 0));
    }

    pub fn reach_goal(&mut self, done: usize) {
        self.clauses.last_mut().expect("a clause is being run").1 = done;
    }

    pub fn leave_clause(&mut self) {
        self.clauses.pop();
    }

    /// How many clauses are being run, each inlined in the one before.
    pub fn depth(&self) -> usize {
        self.clauses.len()
    }

    /// The place of the innermost that is in the program's own files, or else just of the innermost.
    pub fn span(&self, sources: &Sources) -> Span {
        let spans = self.clauses.iter().map(|(site, _)| self.unit.procedures[site.procedure].clauses[site.clause].span);
        spans.max_by_key(|span| sources.path(span.file).is_some()).expect("a clause is being run")
    }

    pub fn count(&self) -> usize {
        self.events.as_ref().map_or(0, Vec::len)
    }

    /// Forgets the events of code that has been thrown away.
    pub fn truncate(&mut self, count: usize) {
        self.events.iter_mut().for_each(|events| events.truncate(count));
    }

    /// Notes something that the current goal does.
    pub fn note(&mut self, action: Action) {
        self.note_within(self.depth(), action, true);
    }

    /// Notes something that comes before the current goal, or after the last.
    pub fn note_before_goal(&mut self, action: Action) {
        let &(site, done) = self.clauses.last().expect("a clause is being run");
        let lasts = !self.commits(&self.unit.procedures[site.procedure].clauses[site.clause].body[done..]);
        self.note_within(self.depth() - 1, action, lasts);
    }

    /// Notes that the rest of the innermost clause, with any cuts in it, is in another function.
    pub fn note_rest_of_clause(&mut self, function: FuncId) {
        self.note_within(self.depth() - 1, Action::GoOn(function), true);
    }

    pub fn note_push(&mut self, Pending { choice, rest }: &Pending, alternative: FuncId) {
        if self.events.is_none() {
            return;
        }
        let Choice { nesting, ref tried, lookahead, .. } = **choice;
        let procedure = choice.invocation.procedure;
        // A push may come before one of the clauses that it follows has been picked, and then it is for them all.
        let running = match self.clauses.get(nesting) {
            Some(&(site, done)) => vec![(site.clause, done)],
            None => tried.iter().map(|&clause| (clause, 0)).collect(),
        };
        for (tried, done) in running {
            let push = Push { procedure, tried, next: rest[0], unless: lookahead.map(|(_, position)| position) };
            // The current goal counts, since a cut in it would have dropped the choice point if it had been done.
            let lasts = !self.commits(&self.unit.procedures[procedure].clauses[tried].body[done..]);
            self.note_within(nesting, Action::Push(push), lasts);
        }
        self.note_within(nesting, Action::GoOn(alternative), true);
    }

    /// Notes something that the outermost `depth` clauses are waiting for.
    fn note_within(&mut self, depth: usize, action: Action, may_last: bool) {
        if self.events.is_none() || self.is_in_fallback() {
            return;
        }
        let is_cut_later = |&(site, done): &(Site, usize)| {
            let body = &self.unit.procedures[site.procedure].clauses[site.clause].body;
            self.commits(body.get(done + 1..).unwrap_or_default())
        };
        let lasts = may_last && !self.clauses[..depth].iter().any(is_cut_later);
        self.events.iter_mut().for_each(|events| events.push(Event { action, lasts }));
    }

    /// Whether this is the code for when a program in Nilsson's dialect has changed a predicate. Every call there has
    /// some, and it says nothing about the compiled clauses.
    fn is_in_fallback(&self) -> bool {
        self.clauses.iter().any(|(site, _)| {
            let first_goal = self.unit.procedures[site.procedure].clauses[0].body.first();
            site.clause > 0 && first_goal.is_some_and(|goal| matches!(goal.op, Op::Unchanged(_)))
        })
    }

    /// Whether some goals of a clause cannot succeed without removing the choice points that the clause has so far.
    fn commits(&self, goals: &[Goal]) -> bool {
        // A control construct's own barrier is newer than those. One that it is given is at least as old.
        let commits_caller =
            |goal: &Goal| goal.op == Op::Fail || goal.op == Op::Cut && goal.args[0] != Template::Var(BARRIER);
        goals.iter().any(|goal| match goal.op {
            Op::Cut | Op::Fail => true,
            Op::Call(callee) => {
                self.unit.procedures[callee].clauses.iter().all(|clause| clause.body.iter().any(commits_caller))
            }
            _ => false,
        })
    }
}
