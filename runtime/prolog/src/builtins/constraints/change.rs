//! One change to the store, from its first use of the solver until Prolog's variables have the values that follow.

use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use tercet_solver::{Constraint, INF, SUP, Stop, Var};

use super::{
    exact::Evaluation,
    formula::Formula,
    global::Global,
    sets::{Bound, Set, clamped, plain},
    spans::LARGEST_BOUND,
    store::{Note, Store},
};
use crate::{
    cell::{Cell, Term},
    error::{Error, Kind, Outcome, mismatch},
    machine::Machine,
    number::{big_value, normalized},
    signals,
};

pub struct Change<'a> {
    pub machine: &'a mut Machine,
    pub store: &'a mut Store,
    has_begun: bool,
    /// The goals to propagate with big integers, as places in the store's cells.
    unchecked: VecDeque<usize>,
    is_unchecked: FxHashSet<usize>,
    /// How often that may yet narrow a domain and go on from there. Bounds can chase each other for ever.
    patience: usize,
}

pub enum Setback {
    Failed,
    /// A number in the goal is too large for the solver.
    Wide,
    Error(Error),
}

pub type Attempt<T = ()> = Result<T, Setback>;

const PATIENCE: usize = 1000;

impl From<Error> for Setback {
    fn from(error: Error) -> Setback {
        Setback::Error(error)
    }
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Setback {
        match stop {
            Stop::Failed => Setback::Failed,
            Stop::Overflowed => Setback::Wide,
            Stop::Unbounded => Kind::Instantiation.error().into(),
            Stop::Interrupted => {
                signals::take_interrupt();
                Kind::Interrupt.error().into()
            }
        }
    }
}

pub fn require(holds: bool) -> Attempt {
    if holds { Ok(()) } else { Err(Setback::Failed) }
}

/// Does some work on the store, and then binds the variables that it has fixed.
pub fn change(machine: &mut Machine, store: &mut Store, work: impl FnOnce(&mut Change) -> Attempt) -> Outcome {
    let (unchecked, is_unchecked) = Default::default();
    let mut change = Change { machine, store, has_begun: false, unchecked, is_unchecked, patience: PATIENCE };
    match work(&mut change).and_then(|()| change.finish()) {
        Ok(()) => Ok(true),
        Err(Setback::Failed | Setback::Wide) => Ok(false),
        Err(Setback::Error(error)) => Err(error),
    }
}

impl Change<'_> {
    pub fn begin(&mut self) {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.store.begin_step(self.machine);
        }
    }

    pub fn has_begun(&self) -> bool {
        self.has_begun
    }

    fn finish(&mut self) -> Attempt {
        if self.has_begun {
            if self.store.needs_checking() || !self.unchecked.is_empty() {
                self.settle()?;
                self.store.end_checking();
            } else {
                self.store.bind_fixed(self.machine);
            }
            self.store.tidy(self.machine);
        }
        Ok(())
    }

    /// The solver's variable for a variable or an integer.
    #[inline]
    pub fn variable(&mut self, term: Cell) -> Attempt<Var> {
        self.begin();
        let term = term.deref();
        let Some(number) = self.machine.followed(term) else { return self.new_variable(term) };
        self.store.touch(Var(number as u32));
        Ok(Var(number as u32))
    }

    #[inline(never)]
    fn new_variable(&mut self, term: Cell) -> Attempt<Var> {
        if !term.is_var() {
            return Ok(self.store.solver.constant(clamped(term)));
        }
        let variable = self.store.solver.variable(INF, SUP);
        let cell = self.machine.follow(term, variable.0 as usize)?;
        self.store.tie(variable, cell);
        Ok(variable)
    }

    pub fn variables(&mut self, terms: &[Cell]) -> Attempt<Vec<Var>> {
        terms.iter().map(|&term| self.variable(term)).collect()
    }

    pub fn constant(&mut self, value: i64) -> Var {
        self.begin();
        self.store.solver.constant(value)
    }

    pub fn auxiliary(&mut self, min: i64, max: i64) -> Var {
        self.begin();
        self.store.solver.variable(min, max)
    }

    pub fn post(&mut self, constraint: Constraint) -> Attempt {
        self.begin();
        Ok(self.store.solver.post(constraint)?)
    }

    /// Keeps a goal beside each of its variables.
    pub fn remember(&mut self, goal: Cell, terms: impl Iterator<Item = Cell>) -> Attempt {
        self.begin();
        let mut variables = std::mem::take(&mut self.store.variables);
        variables.clear();
        for term in terms.filter(|term| term.deref().is_var()) {
            variables.push(self.variable(term)?);
        }
        self.keep(goal, &variables);
        self.store.variables = variables;
        Ok(())
    }

    /// The same, given the solver's variables.
    pub fn keep(&mut self, goal: Cell, variables: &[Var]) {
        let place = self.store.cells.len();
        self.store.cells.push(goal);
        for &variable in variables {
            self.store.note(variable, Note::Goal(place));
            self.may_have_narrowed(variable);
        }
        if self.store.needs_checking() {
            self.check_later([place]);
        }
    }

    /// Has the goals that the solver does not know look at a variable again.
    #[inline]
    pub fn may_have_narrowed(&mut self, variable: Var) {
        if self.store.is_wide {
            self.check_later(self.store.goals_of(variable));
        }
    }

    /// Takes in that unification has bound a constrained variable.
    pub fn bound(&mut self, variable: Var, value: Cell) -> Attempt {
        self.begin();
        self.store.touch(variable);
        if value.is_var() {
            let other = self.variable(value)?;
            if other == variable {
                return Ok(());
            }
            self.store.note(other, Note::Merged(variable));
            self.store.solver.unify(variable, other)?;
        } else if value.is_integer() {
            self.store.solver.fix(variable, clamped(value))?;
        } else {
            return Err(mismatch("integer", value).into());
        }
        if self.store.needs_checking() {
            self.check_later(self.store.goals_of(variable));
        }
        Ok(())
    }

    #[cold]
    fn check_later(&mut self, goals: impl IntoIterator<Item = usize>) {
        self.unchecked.extend(goals.into_iter().filter(|&goal| self.is_unchecked.insert(goal)));
    }

    fn settle(&mut self) -> Attempt {
        loop {
            while let Some(&variable) = self.store.solver.fixed().get(self.store.settled) {
                self.store.settled += 1;
                self.store.bind(self.machine, variable);
                if self.store.needs_checking() {
                    self.check_later(self.store.goals_of(variable));
                }
            }
            let Some(goal) = self.unchecked.pop_front() else { return Ok(()) };
            self.is_unchecked.remove(&goal);
            self.check(self.store.cells[goal].deref())?;
        }
    }

    /// Looks for the bounds of a variable that the solver takes to have none, as they may only be large.
    pub fn sharpen(&mut self, term: Cell, goes_on: bool) -> Attempt {
        let Some(variable) = self.machine.followed(term.deref()).map(|number| Var(number as u32)) else {
            return Ok(());
        };
        if self.store.solver.size(variable).is_none() {
            self.begin();
            self.patience = if goes_on { PATIENCE } else { 0 };
            self.check_later(self.store.goals_of(variable));
            self.settle()?;
        }
        Ok(())
    }

    /// The domain of a variable or an integer.
    pub fn domain(&self, term: Cell) -> Set {
        let term = term.deref();
        match self.machine.followed(term) {
            Some(number) => self.store.domain(Var(number as u32)),
            None if term.is_var() => Set(vec![(Bound::Inf, Bound::Sup)]),
            None => Set::only(big_value(term)),
        }
    }

    pub fn evaluate<'f>(&self, formula: &'f Formula) -> Attempt<Evaluation<'f>> {
        Ok(Evaluation::new(formula, formula.variables().map(|variable| self.domain(variable)).collect())?)
    }

    /// Propagates a goal with big integers.
    fn check(&mut self, goal: Cell) -> Attempt {
        if signals::is_interrupted() {
            return Err(Stop::Interrupted.into());
        }
        let mut formula = Formula::default();
        match Global::read(self.machine, goal)? {
            Some(global) if global.terms().all(|term| term.is_var() || plain(term).is_some()) => return Ok(()),
            Some(global) => global.spell_out(&mut formula),
            None => formula.read(self.machine, goal)?,
        }
        let narrowed = self.evaluate(&formula)?.narrowed().ok_or(Setback::Failed)?;
        narrowed.into_iter().try_for_each(|(term, set)| self.narrow(term.deref(), &set))
    }

    fn narrow(&mut self, term: Cell, allowed: &Set) -> Attempt {
        let before = self.domain(term);
        let after = before.intersection(allowed);
        let (low, high) = after.hull().ok_or(Setback::Failed)?;
        let is_huge = |bound| matches!(bound, Bound::At(value) if value.bits() > LARGEST_BOUND);
        if !term.is_var() || after.value().is_none() && (after == before || is_huge(low) || is_huge(high)) {
            return Ok(());
        }
        let variable = self.variable(term)?;
        self.store.solver.restrict(variable, &after.ranges())?;
        if after.value().is_some() || self.patience > 0 {
            self.patience = self.patience.saturating_sub(1);
            self.check_later(self.store.goals_of(variable));
        }
        if let Some(value) = after.value() {
            let value = self.machine.number(normalized(value.clone()))?;
            self.machine.settle(term, value);
        } else if after.is_wide() {
            self.store.is_wide = true;
            self.store.note(variable, Note::Domain(after));
        }
        Ok(())
    }
}
