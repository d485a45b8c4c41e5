//! How many of some variables take each value.

use super::flow::Flow;
use super::{Poster, each};
use crate::model::{Range, Var};
use crate::network::{Priority, Propagator, Status};
use crate::ranges::normalize;
use crate::store::{ANY, BOUNDS, Outcome, Store};

impl Poster<'_> {
    pub(super) fn cardinality(&mut self, variables: &[Var], counts: &[(i64, Var)], by_value: bool) -> Outcome {
        let mut sorted: Vec<(i64, i64)> = counts.iter().map(|&(key, count)| (key, count.0.into())).collect();
        sorted.sort_unstable();
        let keys = Keys(sorted.iter().map(|&(key, count)| (key, Var(count as u32))).collect());
        let mut set: Vec<Range> = counts.iter().map(|&(key, _)| (key, key)).collect();
        normalize(&mut set);
        variables.iter().try_for_each(|&x| self.store.intersect(x, &set))?;
        let mut watched = each(variables, ANY);
        watched.extend(counts.iter().map(|&(_, count)| (count, BOUNDS)));
        let tally = Tally { variables: variables.to_vec(), keys: keys.clone(), tallies: vec![(0, 0); counts.len()] };
        self.add(tally, Priority::Middling, &watched)?;
        if by_value {
            return Ok(());
        }
        let hints = vec![0; variables.len()];
        self.add(
            Assignment { variables: variables.to_vec(), keys, hints, flow: Flow::default() },
            Priority::Dear,
            &watched,
        )
    }
}

/// The values in order, each with its count.
#[derive(Clone)]
struct Keys(Vec<(i64, Var)>);

impl Keys {
    #[inline]
    fn position(&self, value: i64) -> usize {
        // Most often the keys are consecutive.
        let guess = (value - self.0[0].0) as usize;
        if self.0.get(guess).is_some_and(|key| key.0 == value) {
            guess
        } else {
            self.0.partition_point(|key| key.0 < value)
        }
    }
}

/// Each count lies between the number of variables that have its value and the number that may.
struct Tally {
    variables: Vec<Var>,
    keys: Keys,
    tallies: Vec<(i64, i64)>,
}

impl Propagator for Tally {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let Tally { variables, keys, tallies } = self;
        tallies.fill((0, 0));
        for &x in variables.iter() {
            match store.value(x) {
                Some(value) => tallies[keys.position(value)].0 += 1,
                None => store.for_each_value(x, |value| tallies[keys.position(value)].1 += 1),
            }
        }
        for (&(key, count), &(sure, open)) in keys.0.iter().zip(tallies.iter()) {
            store.set_bounds(count, sure, sure + open)?;
            let (is_full, needs_all) = (store.max(count) == sure, store.min(count) == sure + open);
            if open == 0 || !(is_full || needs_all) {
                continue;
            }
            // A variable that has been fixed since the tally is passed over, and counted in the next run.
            for &x in variables.iter() {
                if store.value(x).is_none() && store.contains(x, key) {
                    if is_full { store.remove(x, key)? } else { store.fix(x, key)? }
                }
            }
        }
        Ok(Status::Active)
    }
}

/// Removes the values that are in no assignment within the greatest counts.
struct Assignment {
    variables: Vec<Var>,
    keys: Keys,
    /// For each variable, the position of its key in the last assignment.
    hints: Vec<usize>,
    flow: Flow,
}

impl Propagator for Assignment {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let Assignment { variables, keys, hints, flow } = self;
        flow.clear();
        // `Tally` has run, so the counts are small.
        keys.0.iter().for_each(|&(_, count)| flow.add_value(store.min(count) as u32, store.max(count) as u32));
        for (&x, &hint) in variables.iter().zip(hints.iter()) {
            store.for_each_value(x, |value| flow.add_option(keys.position(value)));
            flow.add_variable(Some(if store.contains(x, keys.0[hint].0) { hint } else { keys.position(store.min(x)) }));
        }
        flow.solve()?;
        for (i, &x) in variables.iter().enumerate() {
            hints[i] = flow.value_of(i);
            flow.impossible(i).try_for_each(|position| store.remove(x, keys.0[position].0))?;
        }
        Ok(Status::Settled)
    }
}
