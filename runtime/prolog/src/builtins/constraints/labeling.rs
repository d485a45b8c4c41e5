//! Labeling inside the solver, and the choice of a variable for the library's own, which takes one decision at a time.

use tercet_solver::{Branching, Objective, Order, Search, Selection, Stop, Strategy, Var};

use super::{
    change::{Attempt, Change, Setback, change, require},
    formula::{name_of, variables_or_integers},
    sets::Bound,
    store::Store,
};
use crate::{
    cell::{Cell, Term},
    error::{Kind, Result},
    machine::{Machine, Step},
};

/// Reads `strategy(Selection, Order, Branching)`.
fn strategy(machine: &Machine, term: Cell) -> Strategy {
    let option = |at| if at < term.argument_count() { name_of(machine, term.arg(at)).0 } else { "" };
    let selection = match option(0) {
        "ff" => Selection::FirstFail,
        "ffc" => Selection::Constrained,
        "min" => Selection::Min,
        "max" => Selection::Max,
        _ => Selection::Leftmost,
    };
    let branching = match option(2) {
        "enum" => Branching::Enum,
        "bisect" => Branching::Bisect,
        _ => Branching::Step,
    };
    Strategy { selection, order: if option(1) == "down" { Order::Down } else { Order::Up }, branching }
}

impl Change<'_> {
    /// Raises the errors of a list that cannot be labeled.
    pub fn require_finite(&mut self, list: Cell) -> Attempt {
        for term in variables_or_integers(list)?.into_iter().filter(|term| term.is_var()) {
            if self.machine.followed(term.deref()).and_then(|it| self.store.solver.size(Var(it as u32))).is_none() {
                self.sharpen(term, true)?;
                if self.domain(term).size() == Bound::Sup {
                    return Err(Kind::Instantiation.error().into());
                }
            }
        }
        Ok(())
    }

    /// Whether the solver knows all that can happen when variables get their values.
    pub fn is_self_contained(&self) -> bool {
        let has_hooks = |cell| self.machine.record(cell).is_some_and(|record| record.attributes().next().is_some());
        !(self.store.is_wide || self.machine.following.has_met_hooks && self.store.tied().any(has_hooks))
    }

    /// The unbound variables of a list, and the solver's for them.
    fn open_variables(&mut self, list: Cell) -> Attempt<(Vec<Cell>, Vec<Var>)> {
        let mut terms = variables_or_integers(list)?;
        terms.retain(|term| term.is_var());
        self.begin();
        let variables = self.variables(&terms)?;
        Ok((terms, variables))
    }

    /// Gives the variable to decide next, and fails if there is none.
    pub fn select(&mut self, [options, list, chosen]: [Cell; 3]) -> Attempt {
        let (terms, variables) = self.open_variables(list)?;
        let place = self.store.solver.select(&variables, strategy(self.machine, options).selection);
        let term = terms.get(place.unwrap_or(0)).ok_or(Setback::Failed)?;
        require(self.machine.unify(chosen, *term))
    }

    /// Gives the least or the greatest value of `min(V)` or `max(V)`, or `unknown` if it takes big integers to tell.
    pub fn optimum(&mut self, [options, list, objective, best]: [Cell; 4]) -> Attempt {
        let (variables, value) = (self.open_variables(list)?.1, self.variable(objective.arg(0))?);
        let is_least = name_of(self.machine, objective).0 == "min";
        let objective = if is_least { Objective::Min(value) } else { Objective::Max(value) };
        let found = match self.store.solver.optimum(&variables, strategy(self.machine, options), objective) {
            Ok(value) => Cell::int(value),
            Err(Stop::Overflowed | Stop::Unbounded) => self.machine.atom("unknown"),
            Err(stop) => return Err(stop.into()),
        };
        require(self.machine.unify(best, found))
    }
}

pub fn search(machine: &mut Machine, [options, list]: [Cell; 2]) -> Result<Step> {
    let (terms, strategy) = (variables_or_integers(list)?, strategy(machine, options));
    let variables: Vec<_> = terms.into_iter().filter_map(|term| Some(Var(machine.followed(term)? as u32))).collect();
    let Some(&oldest) = variables.iter().min() else { return Ok(Step::Proceed) };
    machine.with_follower(|machine, store: &mut Store| {
        store.begin_step(machine);
        store.touch(oldest);
        store.searches.push(Search::new(variables, strategy));
        next(machine, store, store.searches.len() - 1)
    })
}

fn search_again(machine: &mut Machine) -> Result<Step> {
    let [number] = machine.args();
    machine.with_follower(|machine, store: &mut Store| next(machine, store, number.int_value() as usize))
}

/// The search moves the solver from one solution to the next by marks of its own, all of which lie within the step that
/// made it. Backtracking undoes only the step that binds a solution, and what the program has done since.
fn next(machine: &mut Machine, store: &mut Store, number: usize) -> Result<Step> {
    let found = store.searches[number].next(&mut store.solver);
    if found.is_ok() && !store.searches[number].is_exhausted() {
        machine.push_redo(search_again, &[Cell::int(number as i64)]);
    }
    let bind = |change: &mut Change| {
        found?;
        change.begin();
        Ok(())
    };
    change(machine, store, bind).map(Step::from)
}
