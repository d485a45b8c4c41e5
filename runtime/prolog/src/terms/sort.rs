//! Sorting in the standard order.

use std::cmp::Ordering;

use crate::{
    cell::{ATOM, Cell, FLOAT, INT, NIL, Term},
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
/// Fewer items than this are not worth ranking.
const LEAST_RANKED: usize = 7;
/// How far into the keys a rank is sought.
const MOST_RANK_DEPTH: usize = 8;
/// How often items that tie are ranked again.
const MOST_ROUNDS: usize = 8;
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
        self.sort_by_ranks(items, descending, MOST_ROUNDS, &mut Vec::new());
    }

    fn sort_by_ranks(&mut self, items: &mut [Keyed], descending: bool, rounds: usize, spare: &mut Vec<Keyed>) {
        let Some(mut ranked) = (rounds > 0 && items.len() >= LEAST_RANKED).then(|| self.ranked(items)).flatten() else {
            let wrong = if descending { Ordering::Less } else { Ordering::Greater };
            return merge_sort(items, spare, &mut |left, right| self.order(left.key, right.key) == wrong);
        };
        let flip = if descending { u64::MAX } else { 0 };
        ranked.sort_by_key(|&(rank, _)| rank ^ flip);
        let mut rest = items;
        for tied in ranked.chunk_by(|left, right| left.0 == right.0) {
            let run = rest.split_off_mut(..tied.len()).unwrap_or_default();
            run.iter_mut().zip(tied).for_each(|(item, ranked)| *item = ranked.1);
            if run.iter().any(|item| item.key != run[0].key) {
                let rounds = if tied.len() == ranked.len() { 0 } else { rounds - 1 };
                self.sort_by_ranks(run, descending, rounds, spare);
            }
        }
    }

    /// Gives each item a number, such that a lower number means an earlier key. That can be done if, at the first place
    /// where the keys differ, they all have small integers, or all floats, atoms or strings.
    fn ranked(&self, items: &[Keyed]) -> Option<Vec<(u64, Keyed)>> {
        // Until the ranks are known, their places hold the parts of the keys at the place that has been reached.
        let mut ranked: Vec<_> = items.iter().map(|&item| (item.key.0, item)).collect();
        for _ in 0..MOST_RANK_DEPTH {
            let sample = Cell(ranked[0].0);
            if !sample.is_compound() {
                ranked.iter_mut().try_for_each(|(part, _)| self.rank(Cell(*part), sample).map(|rank| *part = rank))?;
                return Some(ranked);
            }
            let is_alike = |part: Cell| part.principal() == sample.principal();
            let differs = |at, part: Cell| !is_alike(part) || part.arg(at) != sample.arg(at);
            let at =
                (0..sample.argument_count()).find(|&at| ranked.iter().any(|&(part, _)| differs(at, Cell(part))))?;
            for (part, _) in &mut ranked {
                *part = Some(Cell(*part)).filter(|&part| is_alike(part))?.arg(at).0;
            }
        }
        None
    }

    #[inline(always)]
    fn rank(&self, term: Cell, sample: Cell) -> Option<u64> {
        match term.tag() {
            tag if tag != sample.tag() => None,
            INT => Some(term.0 ^ SIGN),
            ATOM if term.low_byte() != sample.low_byte() => None,
            ATOM if term == NIL && !self.syntax.dialect.empty_list_is_atom() => None,
            ATOM => Some(self.atoms.prefix(term.name())),
            FLOAT if term.float_value().is_nan() => None,
            FLOAT if term.float_value().is_sign_negative() => Some(!term.float_value().to_bits()),
            FLOAT => Some(term.float_value().to_bits() ^ SIGN),
            _ => None,
        }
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
