//! Sorting in the standard order.

use std::cmp::Ordering;

use crate::{
    cell::{ATOM, Cell, FLOAT, INT, Term},
    machine::Machine,
};

/// A dereferenced key, and what is sorted by it.
#[derive(Clone, Copy)]
pub struct Keyed {
    pub key: Cell,
    pub item: Cell,
}

/// Runs this short are sorted by insertion.
const SHORT_RUN: usize = 6;

const MOST_RANK_DEPTH: usize = 4;
const SIGN: u64 = 1 << 63;

impl Machine {
    /// Sorts dereferenced terms.
    pub fn sort_terms(&mut self, terms: &mut Vec<Cell>, unique: bool) {
        if terms.iter().all(|term| term.is_small()) {
            terms.sort_unstable_by_key(|term| term.0 as i64);
        } else {
            let mut keyed: Vec<_> = terms.iter().map(|&term| Keyed { key: term, item: term }).collect();
            self.sort_keyed(&mut keyed, false);
            terms.iter_mut().zip(keyed).for_each(|(term, keyed)| *term = keyed.item);
        }
        if unique {
            terms.dedup_by(|left, right| self.are_identical(*left, *right));
        }
    }

    /// A stable sort.
    pub fn sort_keyed(&mut self, items: &mut [Keyed], descending: bool) {
        let wrong = if descending { Ordering::Less } else { Ordering::Greater };
        let mut spare = Vec::new();
        let mut sort_fully = |machine: &mut Machine, items: &mut [Keyed]| {
            merge_sort(items, &mut spare, &mut |left, right| machine.order(left.key, right.key) == wrong);
        };
        let Some(mut ranked) = self.ranked(items) else { return sort_fully(self, items) };
        let flip = if descending { u64::MAX } else { 0 };
        ranked.sort_by_key(|&(rank, _)| rank ^ flip);
        let mut rest = items;
        for tied in ranked.chunk_by(|left, right| left.0 == right.0) {
            let run = rest.split_off_mut(..tied.len()).unwrap_or_default();
            run.iter_mut().zip(tied).for_each(|(item, ranked)| *item = ranked.1);
            if run.iter().any(|item| item.key != run[0].key) {
                sort_fully(self, run);
            }
        }
    }

    /// Gives each item a number, such that a lower number means an earlier key. That can be done if the keys are all
    /// small integers, all floats or all atoms, or if they have one functor and their first arguments are so.
    fn ranked(&self, items: &[Keyed]) -> Option<Vec<(u64, Keyed)>> {
        let (mut sample, mut functors) = (items.get(SHORT_RUN)?.key, Vec::new());
        while sample.is_compound() && functors.len() < MOST_RANK_DEPTH {
            functors.push(sample.principal());
            sample = sample.arg(0);
        }
        let mut ranked = Vec::with_capacity(items.len());
        for &item in items {
            let first =
                functors.iter().try_fold(item.key, |key, &functor| (key.principal() == functor).then(|| key.arg(0)))?;
            let rank = match first.tag() {
                tag if tag != sample.tag() => return None,
                INT => first.0 ^ SIGN,
                ATOM => self.atoms.prefix(first.name()),
                FLOAT if first.float_value().is_sign_negative() => !first.float_value().to_bits(),
                FLOAT => first.float_value().to_bits() ^ SIGN,
                _ => return None,
            };
            ranked.push((rank, item));
        }
        Some(ranked)
    }
}

/// The standard library's sorts may panic on an order that is not transitive, as that of cyclic terms is not.
fn merge_sort(items: &mut [Keyed], spare: &mut Vec<Keyed>, is_after: &mut impl FnMut(Keyed, Keyed) -> bool) {
    if items.len() <= SHORT_RUN {
        for next in 1..items.len() {
            let (item, mut place) = (items[next], next);
            while place > 0 && is_after(items[place - 1], item) {
                items[place] = items[place - 1];
                place -= 1;
            }
            items[place] = item;
        }
        return;
    }
    let middle = items.len() / 2;
    merge_sort(&mut items[..middle], spare, is_after);
    merge_sort(&mut items[middle..], spare, is_after);
    if !is_after(items[middle - 1], items[middle]) {
        return;
    }
    spare.clear();
    spare.extend_from_slice(&items[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle && right < items.len() {
        let takes_right = is_after(spare[left], items[right]);
        items[left + right - middle] = if takes_right { items[right] } else { spare[left] };
        left += usize::from(!takes_right);
        right += usize::from(takes_right);
    }
    items[left + right - middle..right].copy_from_slice(&spare[left..]);
}
