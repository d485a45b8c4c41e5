//! Chooses the variables that live in registers.
//!
//! A local variable that nothing can reach by its address is *private*: it has no cell at all. Within a loop that calls
//! nothing, the busiest other variables are *cached*: a store goes to both the cell and the register, so the cells are
//! always right, and leaving the loop costs nothing.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use tercet_abi::tutor::expression::{Expr, Place, Shape, Unary};
use tercet_abi::tutor::memory::Space;
use tercet_abi::tutor::word::{Type, Words};

use super::counters::{self, Counter};
use crate::tutor::program::{Action, Step, Unit};

/// How many variables of each kind one loop caches. x86-64 has few more registers.
const MOST_CACHED: usize = 10;
/// A longer loop is not worth the time to compile it so.
pub const LONGEST_LOOP: usize = 400;

/// Addresses, each with the form in which its register holds it.
pub type Choice = Vec<(usize, Type)>;

pub struct Plan {
    pub private: Choice,
    /// In order, and apart from one another.
    pub loops: Vec<(RangeInclusive<usize>, Choice)>,
    /// For each label, whether a jump goes back to it.
    pub loop_heads: Vec<bool>,
    /// For each label, its step.
    pub places: Vec<usize>,
    /// By the steps of their loops' heads.
    pub counters: BTreeMap<usize, Counter>,
}

/// How one word is used. The reads are weighted by how deep in loops they are.
#[derive(Default)]
struct Use {
    reads: u64,
    integer_reads: u64,
    stores_bits: bool,
    as_float: bool,
    as_word: bool,
    as_field: bool,
}

pub fn plan(unit: &Unit, words: Words) -> Plan {
    let (steps, places) = (&unit.steps, unit.label_places());
    let (mut loop_heads, mut loops) = (vec![false; places.len()], Vec::new());
    let mut last_call = None;
    for (at, step) in steps.iter().enumerate() {
        if matches!(step.action, Action::Call(_) | Action::Point(_))
            || matches!(step.action, Action::Perform(routine, _) if routine.may_stop())
        {
            last_call = Some(at);
        }
        for label in step.action.targets().iter().map(|label| label.0 as usize).filter(|&label| places[label] <= at) {
            loop_heads[label] = true;
            loops.extend(
                (last_call < Some(places[label]) && at - places[label] <= LONGEST_LOOP).then(|| places[label]..=at),
            );
        }
    }
    let private = private_locals(unit, words);
    loops.sort_by_key(|steps| *steps.start());
    let counters = if words == Words::Plato { counters::find(unit, &places, &loops) } else { BTreeMap::new() };
    let mut nests: Vec<(RangeInclusive<usize>, Vec<RangeInclusive<usize>>)> = Vec::new();
    for each in loops {
        match nests.last_mut().filter(|(nest, _)| nest.contains(each.start())) {
            Some((nest, inner)) => {
                *nest = *nest.start()..=*nest.end().max(each.end());
                inner.push(each);
            }
            None => nests.push((each.clone(), vec![each])),
        }
    }
    nests.retain(|(nest, _)| nest.end() - nest.start() <= LONGEST_LOOP);
    let cache = |(nest, inner): (RangeInclusive<usize>, Vec<RangeInclusive<usize>>)| {
        // A step counts eight times for each loop around it.
        let weight = |at: usize| 1 << (3 * inner.iter().filter(|each| each.contains(&at)).count().min(8));
        let mut uses = uses(nest.clone().map(|at| (&steps[at], weight(at))), words);
        uses.retain(|address, _| private.iter().all(|(other, _)| other != address));
        (nest, busiest(uses))
    };
    let loops = nests.into_iter().map(cache).collect();
    Plan { private, loops, loop_heads, places, counters }
}

fn uses<'a>(steps: impl Iterator<Item = (&'a Step, u64)>, words: Words) -> BTreeMap<usize, Use> {
    let mut uses = BTreeMap::<usize, Use>::new();
    for (step, weight) in steps {
        step.action.walk(&mut |expr| match expr {
            Expr::Unary(Unary::IntegerOfBits, operand) => {
                if let Expr::Load(place @ Place { index: None, .. }) = &**operand {
                    uses.entry(place.reach(words).start).or_default().integer_reads += weight;
                }
            }
            Expr::Load(place @ Place { index: None, .. }) | Expr::Store(place @ Place { index: None, .. }, _) => {
                let word = uses.entry(place.reach(words).start).or_default();
                word.as_float |= place.shape == Shape::Float;
                word.as_word |= place.shape == Shape::Word;
                word.as_field |= matches!(place.shape, Shape::Field(_));
                match expr {
                    Expr::Store(_, value) => {
                        word.stores_bits |= !matches!(**value, Expr::Unary(Unary::BitsOfInteger, _) | Expr::Bits(0..))
                    }
                    _ => word.reads += weight,
                }
            }
            _ => {}
        });
    }
    uses.retain(|_, word| !word.as_field && word.as_float != word.as_word);
    uses
}

fn busiest(uses: BTreeMap<usize, Use>) -> Choice {
    let mut uses: Vec<(usize, Use)> = uses.into_iter().filter(|(_, word)| word.reads > 0).collect();
    uses.sort_by_key(|(_, word)| u64::MAX - word.reads);
    let floats = uses.iter().filter(|(_, word)| word.as_float).map(|(address, _)| (*address, Type::Float));
    let others = uses.iter().filter(|(_, word)| !word.as_float);
    let others = others.map(|(address, word)| {
        (*address, if 2 * word.integer_reads > word.reads { Type::Integer } else { Type::Bits })
    });
    floats.take(MOST_CACHED).chain(others.take(MOST_CACHED)).collect()
}

fn private_locals(unit: &Unit, words: Words) -> Choice {
    if unit.shares_locals || unit.points().next().is_some() {
        return Vec::new();
    }
    let mut uses = uses(unit.steps.iter().map(|step| (step, 1)), words).split_off(&Space::Local.cells().start);
    for step in &unit.steps {
        step.action.walk(&mut |expr| match (expr, expr.place().filter(|place| place.space == Space::Local)) {
            // A routine may go on from an address to the end of the frame.
            (Expr::Address(_), Some(place)) => _ = uses.split_off(&place.reach(words).start),
            (_, Some(place @ Place { index: Some(_), .. })) => {
                uses.retain(|address, _| !place.reach(words).contains(address))
            }
            _ => {}
        });
    }
    // An integer cannot hold minus zero, so that must be impossible to store or to see.
    let form = |word: &Use| match word.as_float {
        true => Type::Float,
        false if word.integer_reads == word.reads || !word.stores_bits => Type::Integer,
        false => Type::Bits,
    };
    uses.iter().map(|(address, word)| (*address, form(word))).collect()
}
