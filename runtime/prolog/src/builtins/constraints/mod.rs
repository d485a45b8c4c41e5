//! What `library(clpfd)` calls upon. This joins Prolog's terms and variables to the solver of `tercet_solver`:
//!
//! ```text
//! goal ─ formula ─ sums, posting ─┐
//!      ├ short ───────────────────┤
//!      └ global ──────────────────┴─▶ solver ─ change ─▶ bindings
//!                  exact: the same goals again, where the solver's integers are too small
//! ```

mod change;
mod exact;
mod formula;
mod global;
mod labeling;
mod posting;
mod residual;
mod sets;
mod short;
mod spans;
mod store;
mod sums;

use rustc_hash::FxHashSet;
use tercet_solver::Var;

use self::{
    change::{Attempt, Change, Setback, change, require},
    formula::{variable_or_integer, variables_or_integers},
    global::Global,
    sets::Set,
    store::Store,
};
use crate::{
    cell::{Cell, PAIR, Term},
    error::{Outcome, Result},
    machine::{Machine, Step, follower::Follower},
};

entries! {
    deterministic "$fd_post" / 1 => |machine, [goal]| with_store(machine, |change| change.post_goal(goal));
    deterministic "$fd_global" / 1 => post_global;
    deterministic "$fd_ins" / 2 => |machine, [list, domain]| with_store(machine, |it| it.post_ins(list, domain));
    deterministic "$fd_terms" / 1 =>
        |machine, [list]| with_store(machine, |_| Ok(variables_or_integers(list).map(drop)?));
    deterministic "$fd_variable" / 1 => |machine, [term]| Ok(machine.followed(term).is_some());
    deterministic "$fd_domain" / 2 => domain;
    deterministic "$fd_bounds" / 4 => bounds;
    deterministic "$fd_degree" / 2 => degree;
    deterministic "$fd_spans" / 2 => spans;
    deterministic "$fd_finite" / 1 => |machine, [list]| with_store(machine, |change| change.require_finite(list));
    deterministic "$fd_alone" / 0 => |machine, []| with_store(machine, |change| require(change.is_self_contained()));
    deterministic "$fd_select" / 3 => |machine, args| with_store(machine, |change| change.select(args));
    deterministic "$fd_optimum" / 4 => |machine, args| with_store(machine, |change| change.optimum(args));
    control "$fd_search" / 2 => labeling::search;
}

impl Follower for Store {
    fn undo(&mut self, token: usize) {
        Store::undo(self, token);
    }

    fn roots(&mut self) -> &mut [Cell] {
        &mut self.cells
    }

    fn bytes(&self) -> usize {
        Store::bytes(self)
    }

    fn wake(&mut self, machine: &mut Machine, bound: &[(usize, Cell)]) -> Outcome {
        change(machine, self, |change| {
            bound.iter().try_for_each(|&(number, value)| change.bound(Var(number as u32), value.deref()))
        })
    }

    fn goals(
        &mut self,
        machine: &mut Machine,
        number: usize,
        seen: &mut FxHashSet<usize>,
        goals: &mut Vec<Cell>,
    ) -> Result<()> {
        change(machine, self, |change| change.residual_goals(Var(number as u32), seen, goals)).map(drop)
    }
}

fn with_store(machine: &mut Machine, work: impl FnOnce(&mut Change) -> Attempt) -> Outcome {
    let outcome = machine.with_follower(|machine, store: &mut Store| {
        // A loop may bind its variables only under a choice point, as `once(label(Xs))` does.
        store.tidy(machine);
        change(machine, store, work)
    });
    // The name of the built-in would tell the program's author nothing.
    outcome.map_err(|error| machine.raise(error, None))
}

fn post_global(machine: &mut Machine, [goal]: [Cell; 1]) -> Outcome {
    with_store(machine, |change| {
        let global = Global::read(change.machine, goal)?.ok_or(Setback::Failed)?;
        change.post_global(goal, &global)
    })
}

fn domain_of(change: &mut Change, term: Cell) -> Attempt<Set> {
    change.sharpen(variable_or_integer(term)?, false)?;
    Ok(change.domain(term))
}

fn domain(machine: &mut Machine, [term, domain]: [Cell; 2]) -> Outcome {
    with_store(machine, |change| {
        let found = domain_of(change, term)?.term(change.machine)?;
        require(change.machine.unify(domain, found))
    })
}

fn bounds(machine: &mut Machine, [term, min, max, size]: [Cell; 4]) -> Outcome {
    with_store(machine, |change| {
        let (solver, variable) = (&change.store.solver, change.machine.followed(term).map(|number| Var(number as u32)));
        let found = match variable.and_then(|it| Some([solver.min(it), solver.max(it), solver.size(it)? as i64])) {
            Some(numbers) => numbers.map(|number| change.machine.integer(number)),
            None => {
                let set = domain_of(change, term)?;
                let (low, high) = set.hull().expect("a domain is not empty");
                [low.term(change.machine)?, high.term(change.machine)?, set.size().term(change.machine)?]
            }
        };
        require([min, max, size].into_iter().zip(found).all(|(wanted, found)| change.machine.unify(wanted, found)))
    })
}

fn degree(machine: &mut Machine, [term, degree]: [Cell; 2]) -> Outcome {
    let number = machine.followed(variable_or_integer(term)?);
    let found = machine.with_follower(|_, store: &mut Store| number.map(|it| store.solver.degree(Var(it as u32))));
    Ok(machine.unify_count(degree, found.unwrap_or(0)))
}

/// A domain as a list of `Low-High`, in order.
fn spans(machine: &mut Machine, [domain, list]: [Cell; 2]) -> Outcome {
    let (set, mut pairs) = (Set::parse(machine, domain)?, Vec::new());
    machine.ensure(9 * set.0.len())?;
    for (low, high) in &set.0 {
        let ends = [low.term(machine)?, high.term(machine)?];
        pairs.push(machine.compound(PAIR, &ends));
    }
    machine.unify_list(list, &pairs)
}
