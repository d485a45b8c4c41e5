//! Sorting in the standard order.

use std::cmp::Ordering;

use crate::{
    cell::{Cell, Term},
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
        if items.iter().all(|item| item.key.is_small()) {
            let flip = if descending { -1 } else { 0 };
            items.sort_by_key(|item| item.key.0 as i64 ^ flip);
        } else {
            let wrong = if descending { Ordering::Less } else { Ordering::Greater };
            merge_sort(items, &mut Vec::new(), &mut |left, right| self.order(left.key, right.key) == wrong);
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
