//! Chooses the variables that a function keeps out of memory.
//!
//! Such a variable is loaded when the function is entered. It must be stored before anything that may use it through
//! memory (a call, a `FINDORDER`, a computed index into its row), and loaded again after anything that may write it. It
//! is chosen if its uses outweigh that, where a use counts for more the more loops it lies in.
//!
//! Any choice is right, since `words` does the storing and loading. That assumes that the runtime's printing and
//! reading never look at variables, and that a run-time error ends the process.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::call_graph::{CallGraph, Effects};
use super::steps::{Action, Layout};
use crate::alice::ast::{Part, Place};

/// More than a processor has registers, since some turn out to be constants and others live in different loops.
const MOST: usize = 24;
const FEWEST: usize = 6;
/// A limit on variables times the places where paths meet, which the time to compile grows with.
const MOST_MERGES: usize = 3000;
/// How often a loop is taken to run, and how many loops within one another count.
const ROUNDS_OF_A_LOOP: i64 = 8;
const DEEPEST_LOOP: u32 = 8;

#[derive(Clone, Copy)]
pub struct Kept {
    pub address: u32,
    /// Whether the function assigns to it.
    pub written: bool,
}

pub fn choose(layout: &Layout, steps: Range<usize>, graph: &CallGraph) -> Vec<Kept> {
    let mut candidates: BTreeMap<u32, (Kept, i64)> = BTreeMap::new();
    let mut through_memory: Vec<(Effects, i64)> = Vec::new();
    for place in steps.clone() {
        let action = layout.steps[place].action;
        let weight = ROUNDS_OF_A_LOOP.pow(layout.loop_depths[place].min(DEEPEST_LOOP));
        action.walk(&mut |part| {
            let Part::Variable { variable, written } = part else { return };
            match variable.place() {
                Place::Fixed(address) => {
                    let (kept, gain) = candidates.entry(address).or_insert((Kept { address, written }, 0));
                    kept.written |= written;
                    *gain += weight;
                }
                row => through_memory.push((Effects::of_variable(row, written), weight)),
            }
        });
        match action {
            Action::Call(callee) => through_memory.push((graph.effects[callee], weight)),
            Action::FindOrder(_) => through_memory.push((Effects::ANY, weight)),
            _ => {}
        }
    }
    for (Kept { address, written }, gain) in candidates.values_mut() {
        *gain -= 1 + i64::from(*written);
        for (effects, weight) in &through_memory {
            let moves = [*written && effects.used.contains(*address), effects.written.contains(*address)];
            *gain -= weight * moves.into_iter().map(i64::from).sum::<i64>();
        }
    }
    let merges = layout.ways_in[steps].iter().filter(|&&ways| ways > 1).count();
    let mut chosen: Vec<(Kept, i64)> = candidates.into_values().filter(|&(_, gain)| gain >= 0).collect();
    chosen.sort_by_key(|&(_, gain)| Reverse(gain));
    chosen.into_iter().map(|(kept, _)| kept).take((MOST_MERGES / (merges + 1)).clamp(FEWEST, MOST)).collect()
}
