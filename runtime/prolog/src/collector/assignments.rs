//! Drops the old values and the follower's marks that backtracking can never need.
//!
//! An entry is dropped by making its stand-in on the trail null, which the trimming of the trail then removes.
//!
//! Invariant: the `top` of each assignment and each mark is just after its stand-in, until the trail is trimmed.

use rustc_hash::FxHashMap;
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
    /// Of what lies between two choice points, only the first mark and the first old value of each cell can be gone back
    /// to. Gives the cells of the old generation that have been assigned to, in order and each once.
    #[inline(never)]
    pub(super) fn drop_hidden_assignments(&mut self, is_old: impl Fn(*mut Cell) -> bool) -> Vec<*mut Cell> {
        let mut changed = std::mem::take(&mut self.assignments.remembered);
        if !self.regs.assigned.is_null() {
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
            let (mut place, mut saved) = (0, FxHashMap::default());
            self.assignments.list.retain(|entry| {
                let place = advance(&mut place, entry.top);
                let is_older = (entry.address as u64) < points[place].1;
                keep_entry(entry.top, is_older && saved.insert(entry.address, place) != Some(place))
            });
            changed.extend(saved.into_keys());
        }
        changed.retain(|&address| is_old(address));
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
