//! The goals that say what is known of a variable: for answers at the top level, and to constrain a copy.
//!
//! They are its domain and the goals that were posted on it, less those that the domains imply. A linear comparison is
//! written afresh, with the values that have become known added up.

use rustc_hash::{FxHashMap, FxHashSet};
use tercet_solver::{Connective, Operation, Relation, Var};

use super::{
    change::{Attempt, Change},
    exact::Evaluation,
    formula::{Comparison, Formula, Node},
    global::Global,
    sets::{Bound, Set, plain},
    sums::{Sum, Unknown},
};
use crate::cell::{Cell, Term};

/// The most values that are tried one by one, to see whether a goal still says anything.
const MOST_TRIED: u64 = 16;

impl Change<'_> {
    /// `seen` has twice the place of each goal that has been looked at, and one more than that if it was given.
    pub fn residual_goals(&mut self, variable: Var, seen: &mut FxHashSet<usize>, goals: &mut Vec<Cell>) -> Attempt {
        let Some(cell) = self.store.cell(variable) else { return Ok(()) };
        let (mut own, mut is_mentioned) = (Vec::new(), false);
        for place in self.store.goals_of(variable) {
            if seen.insert(2 * place)
                && let Some(goal) = self.restated(self.store.cells[place].deref())?
            {
                seen.insert(2 * place + 1);
                own.push(goal);
            }
            is_mentioned |= seen.contains(&(2 * place + 1));
        }
        let domain = self.domain(cell);
        if !is_mentioned || domain.0 != [(Bound::Inf, Bound::Sup)] {
            let domain = domain.term(self.machine)?;
            own.insert(0, self.machine.structure("in", &[cell, domain]));
        }
        self.machine.ensure(3 * own.len())?;
        let module = self.machine.atom("clpfd");
        goals.extend(own.into_iter().map(|goal| self.machine.structure(":", &[module, goal])));
        Ok(())
    }

    fn restated(&mut self, goal: Cell) -> Attempt<Option<Cell>> {
        if let Some(global) = Global::read(self.machine, goal)? {
            if let Global::Element { index, items, value } = &global
                && plain(*index).is_some_and(|index| items.get(index as usize - 1) == Some(value))
            {
                return Ok(None);
            }
            let is_table = matches!(global, Global::Tuples { .. } | Global::Element { .. });
            let is_absorbed =
                is_table && !self.store.needs_checking() && global.terms().filter(|it| it.is_var()).count() == 1;
            return Ok((!is_absorbed).then_some(goal));
        }
        let mut formula = Formula::default();
        formula.read(self.machine, goal)?;
        if self.evaluate(&formula)?.is_entailed() || self.is_absorbed(&formula)? {
            return Ok(None);
        }
        self.machine.ensure(8 * formula.nodes.len())?;
        Ok(Some(match formula.nodes[formula.root()] {
            Node::Compare(comparison, left, right) => {
                if is_linear(&formula)
                    && let Ok(sum) = self.difference(&formula, [left, right], None)
                {
                    return Ok(self.comparison(sum, comparison));
                }
                let is_turned = |operation| !matches!(operation, Operation::Abs | Operation::Min | Operation::Max);
                match (comparison, formula.nodes[left], formula.nodes[right]) {
                    (Comparison::Equal, Node::Variable(_) | Node::Small(_), Node::Apply(it, ..)) if is_turned(it) => {
                        self.machine.structure("#=", &[goal.arg(1), goal.arg(0)])
                    }
                    _ => goal,
                }
            }
            Node::Connect(Connective::Equivalent, ..) if goal.arg(0).is_compound() && plain(goal.arg(1)) == Some(1) => {
                return self.restated(goal.arg(0));
            }
            _ => goal,
        }))
    }

    /// Whether just one variable is left in a formula, and each value of its domain satisfies it.
    fn is_absorbed(&self, formula: &Formula) -> Attempt<bool> {
        let first = formula.variables().next().filter(|&first| formula.variables().all(|other| other == first));
        let Some(number) = first.and_then(|first| self.machine.followed(first)) else { return Ok(false) };
        let (solver, variable) = (&self.store.solver, Var(number as u32));
        if solver.degree(variable) == 0 && !self.store.needs_checking() {
            return Ok(true);
        }
        if solver.size(variable).is_none_or(|size| size > MOST_TRIED) {
            return Ok(false);
        }
        for value in solver.ranges(variable).into_iter().flat_map(|(low, high)| low..=high) {
            let domains = formula.variables().map(|_| Set::only(value.into())).collect();
            if !Evaluation::new(formula, domains)?.is_entailed() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The goal that compares a sum with 0, in the form that SWI-Prolog gives where the sum is short.
    fn comparison(&mut self, sum: Sum, comparison: Comparison) -> Option<Cell> {
        let (Sum { terms, constant }, relation) = sum.related(comparison);
        let (above, below) = sides(&terms);
        let has_units = above.iter().chain(&below).all(|(factor, _)| *factor == 1);
        let (name, left, right) = match (relation, above.len(), below.len()) {
            (_, 0, 0) => return None,
            (Relation::AtMost, 1, 1) if has_units && constant == 0 => ("#>=", (below, 0), (above, 0)),
            (Relation::AtMost, 1, 1) if has_units => ("#=<", (above, 0), (below, -constant)),
            (Relation::AtMost, 0, _) => ("#>=", (below, 0), (above, constant)),
            (Relation::Equal, 1, 1) if has_units && constant > 0 => ("#=", (above, constant), (below, 0)),
            (Relation::Equal, 1, 1) if has_units || constant == 0 && above[0].0 == 1 => {
                ("#=", (below, -constant), (above, 0))
            }
            (Relation::Equal, 1, 2) if has_units && constant == 0 => ("#=", (below, 0), (above, 0)),
            (relation, count, _) => {
                let name = match relation {
                    Relation::Equal => "#=",
                    Relation::Unequal => "#\\=",
                    Relation::AtMost => "#=<",
                };
                match count {
                    0 => (name, (below, 0), (above, constant)),
                    _ if constant > 0 && !below.is_empty() => (name, (above, constant), (below, 0)),
                    _ => (name, (above, 0), (below, -constant)),
                }
            }
        };
        let sides = [left, right].map(|(terms, constant)| self.expression(&terms, constant));
        Some(self.machine.structure(name, &sides))
    }

    fn expression(&mut self, terms: &[Multiple], constant: i64) -> Cell {
        let mut parts = Vec::new();
        for &(factor, variable) in terms {
            let number = self.machine.integer(factor);
            parts.push(if factor == 1 { variable } else { self.machine.structure("*", &[number, variable]) });
        }
        if constant != 0 || parts.is_empty() {
            parts.push(self.machine.integer(constant));
        }
        parts[1..].iter().fold(parts[0], |sum, &part| self.machine.structure("+", &[sum, part]))
    }
}

type Multiple = (i64, Cell);

/// The variables that a sum adds, and those that it takes away, each once.
fn sides(terms: &[(i64, Unknown)]) -> (Vec<Multiple>, Vec<Multiple>) {
    let (mut places, mut all) = (FxHashMap::default(), Vec::<Multiple>::new());
    for &(factor, unknown) in terms {
        let Unknown::Prolog(variable) = unknown else { continue };
        let place = *places.entry(variable).or_insert(all.len());
        match all.get_mut(place) {
            Some((total, _)) => *total += factor,
            None => all.push((factor, variable)),
        }
    }
    let side = |sign: i64| all.iter().filter(|it| it.0.signum() == sign).map(|it| (it.0.abs(), it.1)).collect();
    (side(1), side(-1))
}

/// Whether a comparison is linear, with factors so modest that no number of them can overflow.
fn is_linear(formula: &Formula) -> bool {
    let is_factor = |place| matches!(formula.nodes[place], Node::Small(-0xffff_ffff..=0xffff_ffff));
    let is_leaf = |place| matches!(formula.nodes[place], Node::Small(_) | Node::Variable(_));
    formula.nodes.iter().all(|node| match *node {
        Node::Apply(Operation::Times, x, y) => is_factor(x) && is_leaf(y) || is_leaf(x) && is_factor(y),
        Node::Apply(..) => false,
        _ => true,
    })
}
