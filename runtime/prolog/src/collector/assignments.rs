//! Drops the old values and the follower's marks that backtracking can never need.
//!
//! An entry is dropped by making its stand-in on the trail null, which the trimming of the trail then removes.
//!
//! Invariant: the `top` of each assignment and each mark is just after its stand-in, until the trail is trimmed.

use std::ptr;
use tercet_abi::prolog::machine::choice;

use crate::{
    cell::Cell,
    machine::{Machine, assignments::StandIn, stack::Point},
};

/// Drops the entry just below a top of the trail, unless it is needed. Gives `is_needed`.
pub fn keep_entry(top: *mut *mut Cell, is_needed: bool) -> bool {
    if !is_needed {
        // SAFETY: the module's invariant.
        unsafe { *top.sub(1) = ptr::null_mut() };
    }
    is_needed
}

impl Machine {
    /// Of what lies between two choice points, only the first mark and the first old value of each cell can be gone
    /// back to.
    #[inline(never)]
    pub(super) fn drop_hidden_assignments(&mut self) {
        // Oldest first: the tops of the trail and the heap for each choice point.
        let tops = |point: Point| (point.word(choice::TRAIL), point.word(choice::HEAP));
        let mut points: Vec<_> = self.choices().map(tops).collect();
        points.reverse();
        let advance = |place: &mut usize, top: *mut *mut Cell| {
            while points.get(*place + 1).is_some_and(|&(mark, _)| mark < top as u64) {
                *place += 1;
            }
            *place
        };
        let (mut place, mut last) = (0, None);
        self.following.marks.retain(|mark| {
            let place = advance(&mut place, mark.top);
            keep_entry(mark.top, last.replace(place) != Some(place))
        });

        // A bit for each cell of the records and then of the heap, set if the cell has an entry since this choice
        // point.
        let (records, heap) = (self.attributes.start..self.attributes.top, self.memory.heap.start);
        let bit_of = |address: *mut Cell| {
            let offset =
                address.addr().checked_sub(heap).map_or(address.addr() - records.start, |it| records.len() + it);
            (offset / size_of::<Cell>() / 64, 1u64 << (offset / size_of::<Cell>() % 64))
        };
        let (mut saved, mut words) = (vec![0; bit_of(self.regs.h).0 + 1], Vec::new());
        let mut place = 0;
        self.assignments.list.retain(|entry| {
            if place != advance(&mut place, entry.top) {
                words.drain(..).for_each(|word| saved[word] = 0);
            }
            let (word, bit) = bit_of(entry.address);
            let is_needed = (entry.address as u64) < points[place].1 && saved[word] & bit == 0;
            if is_needed {
                words.extend((saved[word] == 0).then_some(word));
                saved[word] |= bit;
            }
            keep_entry(entry.top, is_needed)
        });
    }

    /// The cells that have been assigned to and pass a test, in order and each once.
    #[inline(never)]
    pub(super) fn changed_cells(&mut self, is_wanted: impl Fn(*mut Cell) -> bool) -> Vec<*mut Cell> {
        let mut changed = std::mem::take(&mut self.assignments.remembered);
        changed.retain(|&address| is_wanted(address));
        changed.extend(self.assignments.list.iter().map(|entry| entry.address).filter(|&address| is_wanted(address)));
        changed.sort_unstable();
        changed.dedup();
        changed
    }

    /// Finds the stand-ins again, after the trail has been trimmed.
    #[inline(never)]
    pub(super) fn find_stand_ins(&mut self) {
        let (assignment, mark) = (self.stand_in(StandIn::Assignment), self.stand_in(StandIn::Mark));
        let mut assignments = self.assignments.list.iter_mut().map(|entry| &mut entry.top);
        let mut marks = self.following.marks.iter_mut().map(|entry| &mut entry.top);
        let mut top = self.memory.trail.start as *mut *mut Cell;
        while top < self.regs.tr {
            // SAFETY: the trail is written up to its top.
            let entry = unsafe { *top };
            top = top.wrapping_add(1);
            if entry == assignment || entry == mark {
                let owner = if entry == mark { marks.next() } else { assignments.next() };
                *owner.expect("each stand-in stands for something") = top;
            }
        }
        self.find_last_assigned();
    }
}
