//! Changing a cell that has a value: so that backtracking puts the old one back, or for good.
//!
//! The trail can only make a cell refer to itself. So old values are kept beside it, and each has an entry on the trail
//! that gives it a place in time: the address of a cell that is there to be overwritten.
//!
//! Invariant: the list is in the order of those entries, and each of its addresses is that of a live cell.

use super::{Machine, stack::Point};
use crate::{
    cell::{Cell, Term},
    cycles::Revisits,
    row::{Cells, Row},
};
use tercet_abi::prolog::machine::choice;

/// What is taken from the heap for each entry. The trail may grow only as the heap does, and this brings on the
/// collections that drop the entries that nothing needs.
const TOLL_CELLS: usize = 4;
/// How much further than the one before it each choice point is raised; see [`Machine::freeze_heap`].
const STRIDE_CELLS: usize = 8;
/// How many are raised no further than they must be, in a program that links terms.
const EXACT_POINTS: u64 = 32;

#[derive(Default)]
pub struct Assignments {
    pub list: Vec<Assignment>,
    /// The cells of the old heap that have been changed for good since the last collection.
    pub remembered: Vec<*mut Cell>,
}

pub struct Assignment {
    pub address: *mut Cell,
    pub old: Cell,
    /// The trail's top just after its entry.
    pub top: *mut *mut Cell,
}

/// What an entry on the trail stands for.
#[derive(Clone, Copy)]
pub enum StandIn {
    Assignment,
    Mark,
}

impl Machine {
    /// The cells for these entries come before the first record.
    #[inline(always)]
    pub fn stand_in(&self, kind: StandIn) -> *mut Cell {
        (self.memory.records.start as *mut Cell).wrapping_add(kind as usize)
    }

    /// Gives the trail's new top.
    #[inline]
    pub(super) fn trail_stand_in(&mut self, kind: StandIn) -> *mut *mut Cell {
        self.allocate(TOLL_CELLS);
        self.trail(self.stand_in(kind));
        self.regs.assigned = self.regs.tr;
        self.regs.tr
    }

    /// The trail's top when the newest choice point was pushed.
    #[inline(always)]
    pub(super) fn newest_mark(&self) -> *mut *mut Cell {
        self.newest().word(choice::TRAIL) as *mut *mut Cell
    }

    /// Changes a cell of the heap or of a record, until backtracking. The cell must not be an unbound variable.
    #[inline]
    pub fn assign(&mut self, cells: Row, index: usize, value: Cell) {
        let (address, old) = (cells.start().wrapping_add(index), cells.at(index));
        let is_saved = |last: &Assignment| last.address == address && last.top > self.newest_mark();
        if address < self.boundary() && !self.assignments.list.last().is_some_and(is_saved) {
            let top = self.trail_stand_in(StandIn::Assignment);
            self.assignments.list.push(Assignment { address, old, top });
        }
        cells.set(index, value);
    }

    /// Undoes all but the bindings since the trail's top was `mark`. They are undone afterwards, since a cell may be
    /// bound and then assigned to, but not the reverse.
    #[cold]
    #[inline(never)]
    pub(super) fn undo_assignments(&mut self, mark: *mut *mut Cell) {
        while let Some(Assignment { address, old, .. }) = self.assignments.list.pop_if(|last| last.top > mark) {
            // SAFETY: the module's invariant.
            unsafe { *address = old };
        }
        self.following.undo(mark);
        self.find_last_assigned();
    }

    pub fn find_last_assigned(&mut self) {
        let last = self.assignments.list.last().map(|last| last.top);
        self.regs.assigned = last.max(self.following.marks.last().map(|last| last.top)).unwrap_or_default();
    }

    /// Changes a cell of the heap for good. The value is dereferenced.
    pub fn assign_lastingly(&mut self, cells: Row, index: usize, value: Cell) {
        let address = cells.start().wrapping_add(index);
        cells.set(index, value);
        if value.is_immediate() || address >= self.boundary() {
            return;
        }
        if address.addr() < self.generations.old_end && self.assignments.remembered.last() != Some(&address) {
            self.allocate(1);
            self.assignments.remembered.push(address);
        }
        self.freeze_heap();
    }

    /// Readies a dereferenced term to outlive backtracking with no copy. In its parts that are newer than every choice
    /// point, values take the place of the variables that are bound to them:
    ///
    /// ```text
    /// member(X, [a, b]), arg(1, S, Old), nb_linkarg(1, S, [X|Old]), fail        the list keeps `a`, and not `X`
    /// ```
    ///
    /// Those parts grow old as the term is linked, so each is visited once.
    pub fn fix_bindings(&mut self, term: Cell) {
        let (boundary, top) = (self.boundary(), self.regs.h);
        let is_new = |term: Cell| term.is_compound() && (boundary..top).contains(&term.address());
        let (mut next, mut waiting, mut revisits) = (is_new(term).then_some(term), Vec::new(), Revisits::new());
        while let Some(term) = next.take().or_else(|| waiting.pop()) {
            if revisits.seen(term) {
                continue;
            }
            let args = term.arguments();
            for index in 0..args.count() {
                let value = args.at(index).deref();
                args.set(index, value);
                if is_new(value) {
                    waiting.extend(next.replace(value));
                }
            }
        }
    }

    /// Keeps backtracking from freeing anything that is on the heap now, by making every choice point look newer.
    ///
    /// To raise them all to the heap's top would take a walk over them all each time. So the further back one is, the
    /// further past the top it is raised, and it is left alone until the heap has used up half of that lead:
    ///
    /// ```text
    /// heap's top 100       newest first:  90  80  70  60  50   ─▶   100 108 116 124 132
    /// heap's top 103                                           ─▶   103 108 116 124 132
    /// ```
    ///
    /// A choice point that is above the top has been raised, and so have all before it, at least as far.
    pub fn freeze_heap(&mut self) {
        let (top, stride) = (self.regs.h as u64, (STRIDE_CELLS * size_of::<Cell>()) as u64);
        let heap_of = |point: Point| point.word(choice::HEAP);
        let exact = if self.may_link { EXACT_POINTS } else { 0 };
        let lead = |distance: u64| distance.saturating_sub(exact) * stride;
        let (mut count, mut ceiling) = (0, (self.heap_end as u64).max(top));
        for point in self.choices() {
            if count >= exact && heap_of(point) > top + lead(count) / 2 {
                ceiling = ceiling.min(heap_of(point));
                break;
            }
            count += 1;
        }
        for (distance, point) in (0..count).zip(self.choices()) {
            point.set_word(choice::HEAP, ceiling.min(top + lead(distance)));
        }
    }
}
