//! Chooses the variables that live in registers.
//!
//! ```text
//! unit    sum
//!         k                    private: it has no cell
//! doto    1end,k⇐1,100
//! calc    n1⇐n1+n(k)           n1 is cached: it is read from a register, and stored in both that and its cell
//! 1end
//! ```
//!
//! A *private* variable is a local one. It assumes that no index, segment or routine can reach the word, and that
//! nothing looks at the frame after the unit's code has left it.
//!
//! The busiest other variables of a loop are *cached*. That assumes that only the loop's own stores change cells, so the
//! loop may hold no call, no point and no routine that may stop. Other students change the window only in `poll`, after
//! which it is loaded again. The cells are always right, so leaving the loop costs nothing.
//!
//! Either kind is used only as a whole word, or only as a float. A word that is mostly read as a number is held as an
//! integer, which has no minus zero: its bits are then read from its cell, and a private one must never need them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use tercet_abi::tutor::expression::{Expr, Place, Shape, Unary};
use tercet_abi::tutor::memory::Space;
use tercet_abi::tutor::word::{Type, Words};

use super::counters::{self, Counter};
use super::ranges::{Ranges, fits_a_word};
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
    may_be_minus_zero: bool,
    as_float: bool,
    as_word: bool,
    as_field: bool,
}

pub fn plan(unit: &Unit, words: Words) -> Plan {
    let (steps, places) = (&unit.steps, unit.label_places());
    let (mut loop_heads, mut loops) = (vec![false; places.len()], Vec::new());
    let mut last_call = None;
    for (at, step) in steps.iter().enumerate() {
        if may_change_cells(&step.action) {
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

/// Whether other code than the unit's own may run at this step.
pub fn may_change_cells(action: &Action) -> bool {
    match action {
        Action::Perform(routine, _) => routine.may_stop(),
        _ => matches!(action, Action::Call(_) | Action::Point(_)),
    }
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
                    Expr::Store(_, value) => word.may_be_minus_zero |= !never_minus_zero(value, words),
                    _ => word.reads += weight,
                }
            }
            _ => {}
        });
    }
    uses.retain(|_, word| !word.as_field && word.as_float != word.as_word);
    uses
}

/// An integer that is too wide for a word may wrap to minus zero.
fn never_minus_zero(bits: &Expr, words: Words) -> bool {
    match bits {
        _ if words == Words::Jones => true,
        Expr::Unary(Unary::BitsOfInteger, integer) => Ranges::default().of(integer).is_some_and(fits_a_word),
        _ => bits.raw().is_some_and(|bits| bits != u64::MAX),
    }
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
        false if word.integer_reads == word.reads || !word.may_be_minus_zero => Type::Integer,
        false => Type::Bits,
    };
    uses.iter().map(|(address, word)| (*address, form(word))).collect()
}
