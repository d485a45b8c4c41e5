//! Domains in the form `List`. A value is taken out where the list lies, since a copy for each would take memory in
//! proportion to the square of the number of holes.

use super::{Domain, Store};
use crate::model::{Range, Var};
use crate::ranges::reaching;

/// The range at `place` in `lists` became `pieces` ranges, after which its list ended at `end`.
#[derive(Clone, Copy)]
pub(super) struct Split {
    place: u32,
    pieces: u32,
    end: u32,
    range: Range,
}

impl Store {
    pub(super) fn list(&self, domain: &Domain) -> &[Range] {
        &self.lists[domain.data as usize..][..domain.size as usize]
    }

    /// Where a new list starts. It has room to grow to twice its length.
    pub(super) fn add_list(&mut self, set: &[Range]) -> u64 {
        let start = self.lists.len();
        self.lists.extend_from_slice(set);
        self.lists.extend_from_slice(set);
        start as u64
    }

    #[inline(never)]
    pub(super) fn listed_size(&self, domain: &Domain) -> u64 {
        let within = reaching(self.list(domain), domain.min).iter().take_while(|range| range.0 <= domain.max);
        within.map(|&(low, high)| (high.min(domain.max) - low.max(domain.min) + 1) as u64).sum()
    }

    /// The value is strictly within the bounds, and the list has room for another range.
    pub(super) fn remove_listed(&mut self, x: Var, value: i64) {
        let domain = self.domains[x.index()];
        let end = domain.data as usize + domain.size as usize;
        let place = end - reaching(self.list(&domain), value).len();
        let range @ (low, high) = self.lists[place];
        if value < low {
            return;
        }
        let halves = [(low, value - 1), (value + 1, high)];
        let pieces = &halves[usize::from(value == low)..2 - usize::from(value == high)];
        self.lists.copy_within(place + 1..end, place + pieces.len());
        self.lists[place..][..pieces.len()].copy_from_slice(pieces);
        let pieces = pieces.len() as u32;
        self.splits.push(Split { place: place as u32, pieces, end: end as u32 + pieces - 1, range });
        self.edit(x).size = domain.size + pieces - 1;
        self.announce_any(x, domain.min, domain.max);
    }

    #[cold]
    pub(super) fn undo_splits(&mut self, kept: usize) {
        for Split { place, pieces, end, range } in self.splits.drain(kept..).rev() {
            self.lists.copy_within((place + pieces) as usize..end as usize, place as usize + 1);
            self.lists[place as usize] = range;
        }
    }
}
