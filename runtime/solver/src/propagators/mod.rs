//! Turns each constraint into watches and propagators.

mod arithmetic;
mod cardinality;
mod distinct;
mod element;
mod evaluate;
mod flow;
mod lex;
mod linear;
mod logic;
mod scheduling;
mod signed;
mod sum;
mod table;

use crate::model::{Constraint, Operation, Var};
use crate::network::{Network, Priority, Propagator};
use crate::store::{Events, Outcome, Store};
use crate::watch::Watch;

pub(crate) use table::Tables;

pub(crate) struct Poster<'a> {
    pub store: &'a mut Store,
    pub network: &'a mut Network,
    pub tables: &'a mut Tables,
}

impl Poster<'_> {
    pub fn post(&mut self, constraint: &Constraint) -> Outcome {
        match *constraint {
            Constraint::Linear(ref linear) => self.linear(linear),
            Constraint::Pair(ref pair) => self.pair(pair),
            Constraint::Reified { truth, ref linear } => self.reified(truth, linear),
            Constraint::Member { truth, x, ref domain } => self.member(truth, x, domain),
            Constraint::Boolean { connective, x, y, truth } => self.boolean(connective, [x, y, truth]),
            Constraint::Function { operation, x, y, result } => self.function(operation, x, y, result),
            Constraint::Apart { x, y, distance } => self.apart(x, y, distance),
            Constraint::Distant { x, y, distance } => self.distant(x, y, distance),
            Constraint::AllDifferent(ref variables) => self.all_different(variables),
            Constraint::AllDistinct(ref variables) => self.all_distinct(variables),
            Constraint::Element { index, ref items, value } => self.element(index, items, value),
            Constraint::Table { ref variables, ref rows } => self.table(variables, rows),
            Constraint::Cardinality { ref variables, ref counts, by_value } => {
                self.cardinality(variables, counts, by_value)
            }
            Constraint::Circuit(ref successors) => self.circuit(successors),
            Constraint::Cumulative { ref tasks, limit } => self.cumulative(tasks, limit),
            Constraint::Serialized(ref tasks) => self.serialized(tasks),
            Constraint::Disjoint(ref rectangles) => self.disjoint(rectangles),
            Constraint::Lex { ref lower, ref upper } => self.lex(lower, upper),
        }
    }

    fn watch(&mut self, x: Var, event: Events, watch: Watch) -> Outcome {
        self.network.watch_and_act(self.store, x, event, watch)
    }

    fn add(&mut self, propagator: impl Propagator + 'static, priority: Priority, watched: &[(Var, Events)]) -> Outcome {
        self.network.add(self.store, Box::new(propagator), priority, watched)
    }
}

fn each(variables: &[Var], event: Events) -> Vec<(Var, Events)> {
    variables.iter().map(|&x| (x, event)).collect()
}

/// Whether posting it again may tell more, once two of its variables are the same.
pub(crate) fn is_simplifiable(constraint: &Constraint) -> bool {
    use Constraint::{Apart, Distant, Function, Linear, Pair, Reified};
    matches!(constraint, Linear(_) | Pair(_) | Reified { .. } | Function { .. } | Apart { .. } | Distant { .. })
}

/// Visits each variable, with what the constraint adds to its degree.
pub(crate) fn visit_variables(constraint: &mut Constraint, visit: &mut dyn FnMut(&mut Var, u32)) {
    let mut all = |variables: &mut dyn Iterator<Item = &mut Var>, weight: usize| {
        variables.for_each(|x| visit(x, weight as u32));
    };
    match constraint {
        Constraint::Linear(linear) => {
            let weight = usize::from(linear.terms.len() > 1);
            all(&mut linear.terms.iter_mut().map(|term| &mut term.1), weight);
        }
        Constraint::Pair(pair) => pair.visit_variables(visit),
        Constraint::Reified { truth, linear } => {
            all(&mut linear.terms.iter_mut().map(|term| &mut term.1).chain([truth]), 1);
        }
        Constraint::Member { truth: y, x, .. } | Constraint::Apart { x, y, .. } | Constraint::Distant { x, y, .. } => {
            all(&mut [x, y].into_iter(), 1)
        }
        Constraint::Boolean { x, y, truth, .. } => all(&mut [x, y, truth].into_iter(), 1),
        Constraint::Function { operation, x, y, result } => {
            let weights = match operation {
                Operation::Min | Operation::Max => [2, 2, 3],
                Operation::Times if x == y => [2, 1, 2],
                _ if operation.is_unary() => [1, 0, 1],
                _ => [1, 1, 1],
            };
            [x, y, result].into_iter().zip(weights).for_each(|(x, weight)| all(&mut [x].into_iter(), weight));
        }
        Constraint::AllDifferent(variables) | Constraint::Table { variables, .. } => all(&mut variables.iter_mut(), 1),
        Constraint::AllDistinct(variables) | Constraint::Circuit(variables) => all(&mut variables.iter_mut(), 2),
        Constraint::Element { index, items, value } => {
            all(&mut [index].into_iter(), items.len() + 1);
            all(&mut [value].into_iter(), items.len());
            all(&mut items.iter_mut(), 2);
        }
        Constraint::Cardinality { variables, counts, by_value } => {
            let counts = counts.iter_mut().map(|count| &mut count.1);
            all(&mut variables.iter_mut().chain(counts), if *by_value { 1 } else { 2 });
        }
        Constraint::Cumulative { tasks, .. } => {
            for task in tasks {
                all(&mut [&mut task.start, &mut task.end, &mut task.usage].into_iter(), 1);
            }
        }
        Constraint::Serialized(tasks) => {
            let others = tasks.len().saturating_sub(1);
            all(&mut tasks.iter_mut().map(|task| &mut task.0), others);
        }
        Constraint::Disjoint(rectangles) => {
            let others = rectangles.len().saturating_sub(1);
            all(&mut rectangles.as_flattened_mut().iter_mut(), 8 * others);
        }
        Constraint::Lex { lower, upper } => all(&mut lower.iter_mut().chain(upper), 1),
    }
}
