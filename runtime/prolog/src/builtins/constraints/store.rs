//! The solver, what ties its variables to Prolog's, and how both follow backtracking.
//!
//! The engine knows a constrained variable by the number of the solver's variable. The goals that were posted are kept
//! as terms beside their variables: they are what a copy is made from, and what big integers are checked against.

use tercet_solver::{Mark, Search, Solver, Var};

use super::{formula::Formula, posting::Parts, sets::Set, sums::Room};
use crate::{
    cell::{Cell, Term},
    machine::Machine,
    signals,
};

pub struct Store {
    pub solver: Solver,
    /// Variables and goals, for the collector.
    pub cells: Vec<Cell>,
    /// By the solver's variable. Its auxiliary ones may lie past the end.
    ties: Vec<Tie>,
    notes: Vec<(Var, u32, Note)>,
    /// Labelings, of which those that were cut stay until they are undone.
    pub searches: Vec<Search>,
    /// How many of the solver's fixed variables have been bound in Prolog.
    pub settled: usize,
    /// Whether some goal or domain is too large for the solver, which then knows only part of the problem.
    pub is_wide: bool,
    /// So many of the first variables are known to be bound.
    closed: usize,
    steps: Vec<Step>,
    /// The number of steps at which to look for finished ones.
    next_tidying: usize,
    /// Room to read a goal in, to add up its sums, and to list its parts and variables.
    pub formula: Formula,
    pub sums: Room,
    pub parts: Parts,
    pub variables: Vec<Var>,
}

/// Places in `cells` and `notes`, or [`NONE`].
#[derive(Clone, Copy)]
struct Tie {
    cell: u32,
    newest_note: u32,
}

const NONE: u32 = u32::MAX;

/// Something that is known of a variable.
pub enum Note {
    /// A place in `cells`.
    Goal(usize),
    /// This variable was bound to it.
    Merged(Var),
    /// Its domain, where the solver's is too coarse.
    Domain(Set),
}

/// The state before a built-in changed it.
#[derive(Clone, Copy)]
struct Step {
    mark: Mark,
    variables: usize,
    cells: usize,
    notes: usize,
    searches: usize,
    settled: usize,
    is_wide: bool,
    closed: usize,
    /// The least variable that the step has used.
    oldest: usize,
}

const TIDYING_PERIOD: usize = 4096;

fn tidying_after(steps: usize) -> usize {
    steps + TIDYING_PERIOD.max(steps / 2)
}

impl Default for Store {
    fn default() -> Store {
        Store {
            solver: Solver::new(signals::is_interrupted),
            cells: Vec::new(),
            ties: Vec::new(),
            notes: Vec::new(),
            searches: Vec::new(),
            settled: 0,
            is_wide: false,
            closed: 0,
            steps: Vec::new(),
            next_tidying: TIDYING_PERIOD,
            formula: Formula::default(),
            sums: Room::default(),
            parts: Parts::new(),
            variables: Vec::new(),
        }
    }
}

impl Store {
    /// Must come before any change, so that backtracking undoes it.
    pub fn begin_step(&mut self, machine: &mut Machine) {
        if machine.needs_mark() {
            machine.set_mark(self.steps.len());
        }
        self.steps.push(Step {
            mark: self.solver.mark(),
            variables: self.solver.variable_count(),
            cells: self.cells.len(),
            notes: self.notes.len(),
            searches: self.searches.len(),
            settled: self.settled,
            is_wide: self.is_wide,
            closed: self.closed,
            oldest: usize::MAX,
        });
    }

    /// Goes back to the state before a step.
    pub fn undo(&mut self, step: usize) {
        let Some(&before) = self.steps.get(step) else { return };
        self.steps.truncate(step);
        self.next_tidying = self.next_tidying.min(tidying_after(step));
        self.solver.rollback(before.mark);
        for (variable, older, _) in self.notes.drain(before.notes..).rev() {
            self.ties[variable.0 as usize].newest_note = older;
        }
        self.ties.truncate(before.variables);
        self.cells.truncate(before.cells);
        self.searches.truncate(before.searches);
        (self.settled, self.is_wide, self.closed) = (before.settled, before.is_wide, before.closed);
    }

    /// Forgets the latest steps if nothing is left of them: their variables are all bound, no choice point can unbind
    /// one, and they have not touched an older one. So a loop that is only briefly short of a value runs in fixed
    /// space.
    pub fn tidy(&mut self, machine: &mut Machine) {
        if self.steps.len() < self.next_tidying {
            return;
        }
        // The choice point may be that of a condition, and be gone in a step or two.
        let first = machine.oldest_mark_since_choice().unwrap_or(usize::MAX);
        if self.steps.len().saturating_sub(first) < TIDYING_PERIOD / 2 {
            return;
        }
        let newest_open = (0..self.ties.len()).rev().find(|&variable| self.is_open(variable));
        let is_unfinished = |step: &Step| Some(step.variables) <= newest_open;
        if is_unfinished(&self.steps[self.steps.len() - TIDYING_PERIOD / 2]) {
            // One of the next few steps may bind what is open.
            self.next_tidying = self.steps.len() + (self.ties.len() - newest_open.unwrap_or(0)) / 64;
            return;
        }
        let unfinished = self.steps.partition_point(is_unfinished);
        let (mut oldest, mut finished) = (usize::MAX, self.steps.len());
        for (place, step) in self.steps.iter().enumerate().skip(first.max(unfinished)).rev() {
            oldest = oldest.min(step.oldest);
            if oldest >= step.variables {
                finished = place;
            }
        }
        self.undo(finished);
        self.next_tidying = tidying_after(self.steps.len());
    }

    /// Records that the step in hand uses a variable.
    pub fn touch(&mut self, variable: Var) {
        if let Some(step) = self.steps.last_mut() {
            step.oldest = step.oldest.min(variable.0 as usize);
        }
    }

    /// Makes a new variable of the solver's stand for one of Prolog's.
    pub fn tie(&mut self, variable: Var, cell: Cell) {
        self.ties.resize(variable.0 as usize, Tie { cell: NONE, newest_note: NONE });
        self.ties.push(Tie { cell: self.cells.len() as u32, newest_note: NONE });
        self.cells.push(cell);
    }

    /// What a variable stands for, dereferenced, unless it is auxiliary.
    #[inline]
    pub fn cell(&self, variable: Var) -> Option<Cell> {
        self.cells.get(self.ties.get(variable.0 as usize)?.cell as usize).map(|cell| cell.deref())
    }

    /// Gives Prolog's variable the value of the solver's, if that has one.
    #[inline(always)]
    pub fn bind(&self, machine: &mut Machine, variable: Var) {
        if let Some(cell) = self.cell(variable).filter(|cell| cell.is_var())
            && let Some(value) = self.solver.value(variable)
        {
            machine.settle(cell, Cell::int(value));
        }
    }

    /// Does so for all that have become fixed.
    #[inline]
    pub fn bind_fixed(&mut self, machine: &mut Machine) {
        let fixed = self.solver.fixed().get(self.settled..).unwrap_or_default();
        // After a labeling it is shorter to go through the ties. Only the goals that are woken could tell the order.
        if fixed.len() >= self.ties.len() && !machine.following.has_met_hooks {
            (0..self.ties.len() as u32).for_each(|number| self.bind(machine, Var(number)));
        } else {
            fixed.iter().for_each(|&variable| self.bind(machine, variable));
        }
        self.settled += fixed.len();
    }

    /// The terms that the solver's variables stand for.
    pub fn tied(&self) -> impl Iterator<Item = Cell> {
        (0..self.ties.len()).filter_map(|variable| self.cell(Var(variable as u32)))
    }

    #[inline]
    pub fn note(&mut self, variable: Var, note: Note) {
        let older = std::mem::replace(&mut self.ties[variable.0 as usize].newest_note, self.notes.len() as u32);
        self.notes.push((variable, older, note));
    }

    /// Newest first.
    fn notes(&self, variable: Var) -> impl Iterator<Item = &Note> {
        let newest = self.ties.get(variable.0 as usize).and_then(|tie| self.notes.get(tie.newest_note as usize));
        std::iter::successors(newest, |(_, older, _)| self.notes.get(*older as usize)).map(|(.., note)| note)
    }

    /// The places in `cells` of a variable's goals, oldest first.
    pub fn goals_of(&self, variable: Var) -> Vec<usize> {
        let (mut goals, mut waiting) = (Vec::new(), vec![variable]);
        while let Some(variable) = waiting.pop() {
            for note in self.notes(variable) {
                match note {
                    Note::Goal(goal) => goals.push(*goal),
                    Note::Merged(other) => waiting.push(*other),
                    Note::Domain(_) => {}
                }
            }
        }
        goals.sort_unstable();
        goals.dedup();
        goals
    }

    pub fn domain(&self, variable: Var) -> Set {
        let coarse = Set::from_ranges(&self.solver.ranges(variable));
        let mut notes = self.notes(variable).take_while(|_| self.is_wide);
        match notes.find_map(|note| if let Note::Domain(set) = note { Some(set) } else { None }) {
            Some(fine) => coarse.intersection(fine),
            None => coarse,
        }
    }

    /// Whether the solver alone may have missed a failure.
    pub fn needs_checking(&self) -> bool {
        self.is_wide || self.solver.has_overflowed()
    }

    /// Once every variable is bound and checked, big integers have no bearing on the constraints that come later.
    pub fn end_checking(&mut self) {
        if self.needs_checking() {
            self.closed = (self.closed..self.ties.len()).find(|&it| self.is_open(it)).unwrap_or(self.ties.len());
            if self.closed == self.ties.len() {
                self.is_wide = false;
                self.solver.forget_overflow();
            }
        }
    }

    fn is_open(&self, variable: usize) -> bool {
        self.cell(Var(variable as u32)).is_some_and(Term::is_var)
    }

    pub fn bytes(&self) -> usize {
        let own = [size_of_val(&*self.cells), size_of_val(&*self.ties), size_of_val(&*self.notes)];
        self.solver.memory() + size_of_val(&*self.steps) + own.iter().sum::<usize>()
    }
}
