//! Labelling: depth-first search that stops at each solution, and branch and bound.

use crate::model::{INF, SUP, Stop, Var};
use crate::solver::{Mark, Solver};
use crate::store::{Level, Outcome, Store};

/// Which variable comes next. Of equals, the leftmost does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    #[default]
    Leftmost,
    /// The one with the fewest values.
    FirstFail,
    /// Of those, the one with the highest degree.
    Constrained,
    /// The one with the least minimum.
    Min,
    /// The one with the greatest maximum.
    Max,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Branching {
    /// The first value, or any other.
    #[default]
    Step,
    /// Each value in turn.
    Enum,
    /// One half of the range, or the other.
    Bisect,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strategy {
    pub selection: Selection,
    pub order: Order,
    pub branching: Branching,
}

#[derive(Clone, Copy, Debug)]
pub enum Objective {
    Min(Var),
    Max(Var),
}

pub struct Search {
    variables: Vec<Var>,
    strategy: Strategy,
    start: Option<Mark>,
    choices: Vec<Choice>,
    /// The variables before this one are fixed.
    first: usize,
    /// A variable and the bounds that it is given after each backtrack.
    demand: Option<(Var, i64, i64)>,
}

/// A decision that has an alternative left.
#[derive(Clone, Copy)]
struct Choice {
    level: Level,
    x: Var,
    first: u32,
    /// The value that was tried, or the top of the lower half.
    value: i64,
}

impl Search {
    pub fn new(variables: Vec<Var>, strategy: Strategy) -> Search {
        Search { variables, strategy, start: None, choices: Vec::new(), first: 0, demand: None }
    }

    /// Leaves the solver at the next solution. Whatever has been done to it since the last one is undone, but it must
    /// not have been rolled back past that solution.
    pub fn next(&mut self, solver: &mut Solver) -> Result<(), Stop> {
        let mut outcome = Err(Stop::Failed);
        match (self.start, self.choices.last()) {
            (None, _) if !self.variables.iter().all(|&x| solver.store.is_finite(x)) => return Err(Stop::Unbounded),
            (None, _) => (self.start, outcome) = (Some(solver.mark()), Ok(())),
            (Some(start), Some(choice)) => solver.rollback_with(start, &choice.level),
            (Some(_), None) => {}
        }
        loop {
            let change = match outcome {
                Ok(()) => match self.select(solver) {
                    Some(x) => self.decide(&mut solver.store, x),
                    None => return Ok(()),
                },
                Err(Stop::Failed) => {
                    let choice = self.choices.pop().ok_or(Stop::Failed)?;
                    self.retry(&mut solver.store, choice)
                }
                Err(_) => return outcome,
            };
            outcome = solver.settle(change);
        }
    }

    /// Whether the last solution is known to be the last of all.
    pub fn is_exhausted(&self) -> bool {
        self.start.is_some() && self.choices.is_empty()
    }

    fn select(&mut self, solver: &Solver) -> Option<Var> {
        let is_open = |&x: &Var| solver.store.min(x) != solver.store.max(x);
        self.first += self.variables[self.first..].iter().position(is_open)?;
        let open = &self.variables[self.first..];
        Some(open[solver.best(open, self.strategy.selection)])
    }

    fn decide(&mut self, store: &mut Store, x: Var) -> Outcome {
        let (min, max) = store.bounds(x);
        let middle = ((min + max) / 2).min(max - 1);
        let (value, low, high) = match (self.strategy.branching, self.strategy.order) {
            (Branching::Bisect, Order::Up) => (middle, min, middle),
            (Branching::Bisect, Order::Down) => (middle, middle + 1, max),
            (_, Order::Up) => (min, min, min),
            (_, Order::Down) => (max, max, max),
        };
        self.choices.push(Choice { level: store.open_level(), x, first: self.first as u32, value });
        store.set_bounds(x, low, high)
    }

    fn retry(&mut self, store: &mut Store, choice: Choice) -> Outcome {
        let Choice { level, x, first, value } = choice;
        store.undo(&level);
        self.first = first as usize;
        let (low, high) = match (self.strategy.branching, self.strategy.order) {
            (Branching::Enum, Order::Up) => (store.at_or_above(x, value + 1), store.max(x)),
            (Branching::Enum, Order::Down) => (store.at_or_below(x, value - 1), store.min(x)),
            (Branching::Step, Order::Down) => (INF, value - 1),
            (Branching::Bisect, Order::Down) => (INF, value),
            (_, Order::Up) => (value + 1, SUP),
        };
        let is_enum = self.strategy.branching == Branching::Enum;
        if is_enum && low != high {
            self.choices.push(Choice { value: low, ..choice });
        } else {
            store.close_level(&level);
        }
        store.set_bounds(x, low, if is_enum { low } else { high })?;
        self.demand.map_or(Ok(()), |(x, min, max)| store.set_bounds(x, min, max))
    }
}

/// After this many solutions in one search, each only a little better than the last, it pays to aim higher.
const SMALL_GAINS: usize = 24;

impl Solver {
    /// Where the variable to label next is, unless all are fixed.
    pub fn select(&self, variables: &[Var], selection: Selection) -> Option<usize> {
        let first = variables.iter().position(|&x| self.min(x) != self.max(x))?;
        Some(first + self.best(&variables[first..], selection))
    }

    /// The first of the variables is not fixed.
    #[inline]
    fn best(&self, variables: &[Var], selection: Selection) -> usize {
        let store = &self.store;
        let open = variables.iter().copied().enumerate().filter(|&(_, x)| store.min(x) != store.max(x));
        let best = match selection {
            Selection::Leftmost => None,
            Selection::FirstFail => return fewest_values(store, variables),
            Selection::Constrained => open.min_by_key(|&(_, x)| (store.size(x), !self.degree(x))),
            Selection::Min => open.min_by_key(|&(_, x)| store.min(x)),
            Selection::Max => open.min_by_key(|&(_, x)| -store.max(x)),
        };
        best.map_or(0, |(position, _)| position)
    }

    /// The best value of the objective in any labelling of the variables. Leaves the solver as it was.
    pub fn optimum(&mut self, variables: &[Var], strategy: Strategy, objective: Objective) -> Result<i64, Stop> {
        // A cost is the objective times `sign`, and is to be made least.
        let (x, sign, mut least) = match objective {
            Objective::Min(x) => (x, 1, self.min(x)),
            Objective::Max(x) => (x, -1, -self.max(x)),
        };
        let start = self.mark();
        let mut best = None;
        let mut aim = SUP;
        loop {
            let search = Search::new(variables.to_vec(), strategy);
            let outcome = self.improve(search, x, sign, (least, aim), &mut best);
            self.rollback(start);
            match (outcome, best) {
                // A search that ran to its end has left nothing as good as its aim but the best.
                (Err(Stop::Failed), Some(cost)) if cost <= aim + 1 => return Ok(cost * sign),
                // Proving an aim too high is dear near the optimum, so the next search takes any gain.
                (Err(Stop::Failed), Some(cost)) => (least, aim) = (aim + 1, cost - 1),
                (Err(stop), _) => return Err(stop),
                (Ok(()), _) => aim = (least + best.unwrap_or(SUP) - 1).div_euclid(2),
            }
        }
    }

    /// Finds ever lower costs within `least..=aim`, each search going on from the last solution. Fails when there
    /// are no more, and succeeds when it gives up.
    fn improve(
        &mut self,
        mut search: Search,
        x: Var,
        sign: i64,
        (least, aim): (i64, i64),
        best: &mut Option<i64>,
    ) -> Result<(), Stop> {
        let demand = |most: i64| if sign > 0 { (x, least, most) } else { (x, -most, -least) };
        let (_, min, max) = demand(aim);
        let narrowed = self.store.set_bounds(x, min, max);
        self.settle(narrowed)?;
        for _ in 0..SMALL_GAINS {
            search.next(self)?;
            if self.has_overflowed() {
                return Err(Stop::Overflowed);
            }
            let cost = self.value(x).ok_or(Stop::Unbounded)? * sign;
            *best = Some(cost);
            search.demand = Some(demand(cost - 1));
        }
        Ok(())
    }
}

fn fewest_values(store: &Store, variables: &[Var]) -> usize {
    let (mut best, mut fewest) = (0, u64::MAX);
    for (position, &x) in variables.iter().enumerate() {
        // A fixed variable wraps round to the greatest number, and none can beat one with two values.
        let spare = store.size(x).wrapping_sub(2);
        if spare < fewest {
            (best, fewest) = (position, spare);
            if spare == 0 {
                break;
            }
        }
    }
    best
}
