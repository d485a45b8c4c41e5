//! Marks the live cells of the heap's upper part and slides them down, keeping their order.
//!
//! Each cell has a mark bit in a side table, and a cell's new place is the number of marks before it. Nothing that is
//! not marked is ever read, so the heap may hold unwritten cells.
//!
//! Invariant: every root is a valid term, and no cell is on the trail twice.

use std::{ops::Range, ptr};
use tercet_abi::prolog::machine::choice;

use super::{assignments::keep_entry, records::Records};
use crate::{
    cell::{Cell, LIST, REF, STRUCT, Term, is_box_header, raw_words},
    globals::Globals,
    machine::{
        Machine,
        attributes::{RECORD_CELLS, Record},
    },
    memory::prefetch,
    row::Cells,
};

const WORD: usize = size_of::<Cell>();

/// What a stressed collector leaves in freed cells: a structure at an address that is never mapped.
const POISON: Cell = Cell(0xDEAD_0000_0000_0000 | STRUCT);

/// The part of the heap that is being collected.
struct Space {
    start: *mut Cell,
    cells: usize,
    marks: Vec<u64>,
    /// The number of marks before each word of `marks`.
    ranks: Vec<usize>,
    /// The cells before this one are all live, and stay where they are.
    first_gap: usize,
    /// Terms that are reached but not yet marked.
    waiting: Vec<Cell>,
    records: Records,
}

/// What is not being collected.
struct Old {
    heap: Range<usize>,
    records: Range<usize>,
    /// The cells of those that have been assigned something young, in order.
    changed: Vec<*mut Cell>,
}

impl Old {
    #[inline(always)]
    fn contains(&self, address: *mut Cell) -> bool {
        self.heap.contains(&address.addr()) || self.records.contains(&address.addr())
    }
}

impl Machine {
    /// Collects the heap from the address `from` up, with the first `count` of `args` among the roots.
    pub(super) fn compact(&mut self, from: usize, count: usize) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("popcnt") {
            #[target_feature(enable = "popcnt")]
            fn counting_quickly(machine: &mut Machine, from: usize, count: usize) {
                machine.mark_and_slide(from, count);
            }
            // SAFETY: the processor has the feature.
            return unsafe { counting_quickly(self, from, count) };
        }
        self.mark_and_slide(from, count);
    }

    #[inline(always)]
    fn mark_and_slide(&mut self, from: usize, count: usize) {
        let (heap, records) = (self.memory.heap.start..from, self.attributes.start);
        let records = records..if heap.is_empty() { records } else { self.attributes.old_end };
        let young = Records::new(records.end, self.attributes.top);
        let mut space = Space::new(from as *mut Cell, (self.regs.h as usize - from) / WORD, young);
        let mut old = Old { heap, records, changed: Vec::new() };
        self.drop_hidden_globals();
        if !self.regs.assigned.is_null() {
            self.drop_hidden_assignments();
        }
        // SAFETY: a cell that has been assigned to is written.
        old.changed = self.changed_cells(|address| old.contains(address) && space.holds(unsafe { *address }));
        self.attributes.drop_stale_notes();
        self.visit_roots(&old, count, |root| space.mark(*root));
        self.mark_records_and_old_values(&mut space);
        let (live, records_end) = (space.rank(), space.records.rank());
        if space.first_gap < space.cells || records_end < self.attributes.top {
            self.visit_roots(&old, count, |root| *root = space.moved(*root));
            space.slide();
            self.move_records_and_old_values(&space);
        }
        self.regs.h = space.start.wrapping_add(live);
        self.trim_trail(&space);
        if !self.regs.assigned.is_null() {
            self.find_stand_ins();
        }
        (self.attributes.old_end, self.attributes.top) = (records_end, records_end);
        if self.generations.is_stressed {
            // SAFETY: these cells were part of the heap, and are now free.
            unsafe { std::slice::from_raw_parts_mut(self.regs.h, space.cells - live) }.fill(POISON);
        }
        self.generations.old_end = if self.may_link { self.memory.heap.start } else { self.regs.h as usize };
        self.generations.collections += 1;
        self.generations.freed += (space.cells - live) * WORD;
    }

    /// The roots include the old cells that have been bound or assigned to since they were last collected.
    #[inline(always)]
    fn visit_roots(&mut self, old: &Old, count: usize, mut visit: impl FnMut(&mut Cell)) {
        // SAFETY: each is the address of a written cell.
        let changed = old.changed.iter().map(|&address| unsafe { &mut *address });
        let mut visit_any = |root: &mut Cell| visit(root);
        let few: &mut dyn FnMut(&mut Cell) = &mut visit_any;
        self.regs.args[..count].iter_mut().chain(self.globals.roots()).for_each(&mut *few);
        self.attributes.bound.iter_mut().chain(self.following.roots()).chain(changed).for_each(few);
        self.visit_stack(|cells| cells.iter_mut().for_each(&mut visit));
        if !old.heap.is_empty() {
            for &mut address in self.whole_trail().iter_mut().filter(|address| old.contains(**address)) {
                if old.changed.binary_search(&address).is_err() {
                    // SAFETY: an entry is the address of a bound cell.
                    visit(unsafe { &mut *address });
                }
            }
        }
    }

    /// An old value is live only if its cell is, and may itself lead to more such cells. After a few rounds of that all
    /// are taken to be live, so that a long chain cannot make this quadratic.
    #[inline(never)]
    fn mark_records_and_old_values(&mut self, space: &mut Space) {
        const ROUNDS: usize = 6;
        space.mark_records();
        let mut unreached: Vec<_> = self.assignments.list.iter().filter(|entry| space.holds(entry.old)).collect();
        for round in 0..=ROUNDS {
            let count = unreached.len();
            unreached.retain(|entry| {
                let is_live = round == ROUNDS || space.survives(entry.address);
                if is_live {
                    space.mark(entry.old);
                    space.mark_records();
                }
                !is_live
            });
            if unreached.len() == count {
                break;
            }
        }
        self.assignments.list.retain(|entry| keep_entry(entry.top, space.survives(entry.address)));
    }

    #[inline(never)]
    fn move_records_and_old_values(&mut self, space: &Space) {
        for record in space.records.live() {
            let cells = record.cells().array::<RECORD_CELLS>().map(|cell| space.moved(cell));
            Record(space.records.moved(record.0)).cells().copy_from(&cells);
        }
        for entry in &mut self.assignments.list {
            (entry.address, entry.old) = (space.moved(Cell(entry.address as u64)).address(), space.moved(entry.old));
        }
    }

    fn whole_trail(&mut self) -> &mut [*mut Cell] {
        // SAFETY: the trail is written up to its top.
        unsafe { std::slice::from_raw_parts_mut(self.memory.trail.start as *mut _, self.trail_used() / WORD) }
    }

    fn drop_hidden_globals(&mut self) {
        if !self.globals.has_versions() {
            return;
        }
        let (points, start, heap) =
            (self.choices(), self.memory.trail.start, self.memory.records.start..self.memory.heap.end);
        let mut rest = self.whole_trail();
        for point in points {
            let (older, own) = rest.split_at_mut((point.word(choice::TRAIL) as usize - start) / WORD);
            // SAFETY: these are the entries that it asks for.
            unsafe { Globals::undo_hidden(own.iter_mut().rev().filter(|entry| !heap.contains(&entry.addr()))) };
            rest = older;
        }
        self.globals.free_undone();
    }

    /// Drops the entries that backtracking does not need, moves the rest, and puts every choice point above the heap
    /// if that is to be old.
    #[inline(always)]
    fn trim_trail(&mut self, space: &Space) {
        let (points, start, top) = (self.choices(), self.memory.trail.start, self.regs.h);
        let stays_young = self.may_link;
        let trail = self.whole_trail();
        // The entries that are kept gather at the top, newest first, and then all move down.
        let (mut unread, mut kept) = (trail.len(), trail.len());
        for point in points {
            let boundary = point.word(choice::HEAP) as *mut Cell;
            let keeps_place = stays_young && space.index_of(Cell(boundary as u64)).is_some();
            point.set_word(choice::HEAP, if keeps_place { space.moved(Cell(boundary as u64)).0 } else { top as u64 });
            let first = (point.word(choice::TRAIL) as usize - start) / WORD;
            while unread > first {
                unread -= 1;
                let address = trail[unread];
                let is_needed = match space.index_of(Cell(address as u64)) {
                    Some(index) => address < boundary && space.is_marked(index),
                    None => !address.is_null() && space.survives(address),
                };
                if is_needed {
                    kept -= 1;
                    trail[kept] = space.moved(Cell(address as u64)).address();
                }
            }
            point.set_word(choice::TRAIL, (start + kept * WORD) as u64);
        }
        if kept > 0 {
            trail.copy_within(kept.., 0);
            self.choices()
                .for_each(|point| point.set_word(choice::TRAIL, point.word(choice::TRAIL) - (kept * WORD) as u64));
            self.regs.tr = self.regs.tr.wrapping_sub(kept);
        }
    }
}

impl Space {
    fn new(start: *mut Cell, cells: usize, records: Records) -> Space {
        Space {
            start,
            cells,
            marks: vec![0; cells / 64 + 1],
            ranks: Vec::new(),
            first_gap: 0,
            waiting: Vec::new(),
            records,
        }
    }

    /// The place of the cell that a term points to, if that is in this space.
    #[inline(always)]
    fn index_of(&self, term: Cell) -> Option<usize> {
        let index = (term.0 as usize).wrapping_sub(self.start as usize) / WORD;
        (index < self.cells && !term.is_immediate()).then_some(index)
    }

    #[inline(always)]
    fn is_marked(&self, index: usize) -> bool {
        self.marks[index / 64] >> (index % 64) & 1 != 0
    }

    /// Whether a term leads into what is being collected.
    #[inline(always)]
    fn holds(&self, term: Cell) -> bool {
        self.index_of(term).is_some() || self.records.index_of(term).is_some()
    }

    /// Whether a cell is marked, or is not being collected.
    #[inline(always)]
    fn survives(&self, address: *mut Cell) -> bool {
        match self.index_of(Cell(address as u64)) {
            Some(index) => self.is_marked(index),
            None => self.records.index_of(Cell(address as u64)).is_none_or(|index| self.records.is_marked(index)),
        }
    }

    /// Marks a cell, and gives what it holds unless it was marked already.
    #[inline(always)]
    fn claim(&mut self, index: usize) -> Option<Cell> {
        let (word, bit) = (&mut self.marks[index / 64], 1 << (index % 64));
        (*word & bit == 0).then(|| {
            *word |= bit;
            // SAFETY: a valid term leads only to written cells.
            unsafe { *self.start.add(index) }
        })
    }

    #[inline(always)]
    fn mark(&mut self, root: Cell) {
        if self.index_of(root).is_some() {
            self.mark_from(root);
        } else {
            self.records.mark(root);
        }
    }

    /// Marks what the records that have been reached lead to.
    fn mark_records(&mut self) {
        while let Some(record) = self.records.waiting.pop() {
            record.cells().each().for_each(|cell| self.mark(cell));
        }
    }

    /// Goes to first arguments first, so that a long list keeps nothing waiting.
    fn mark_from(&mut self, mut term: Cell) {
        loop {
            let index = (term.0 as usize - self.start as usize) / WORD;
            let mut next = Cell::NONE;
            let mut reach = |space: &mut Space, index: usize| {
                let Some(inner) = space.claim(index) else { return };
                if space.index_of(inner).is_none() {
                    space.records.mark(inner);
                } else {
                    if next != Cell::NONE {
                        prefetch(next.address());
                        space.waiting.push(next);
                    }
                    next = inner;
                }
            };
            match term.tag() {
                REF => reach(self, index),
                LIST => {
                    reach(self, index + 1);
                    reach(self, index);
                }
                STRUCT => {
                    let arity = self.claim(index).map_or(0, Cell::arity) as usize;
                    (index + 1..index + 1 + arity).rev().for_each(|index| reach(self, index));
                }
                _ => {
                    let words = self.claim(index).map_or(0, raw_words);
                    (index + 1..index + 1 + words).for_each(|index| _ = self.claim(index));
                }
            }
            term = match next {
                Cell::NONE => match self.waiting.pop() {
                    Some(waiting) => waiting,
                    None => return,
                },
                next => next,
            };
        }
    }

    /// Counts the marks, and gives their total.
    #[inline(always)]
    fn rank(&mut self) -> usize {
        let mut total = 0;
        self.ranks.reserve_exact(self.marks.len());
        for word in &self.marks {
            self.ranks.push(total);
            total += word.count_ones() as usize;
        }
        let full = self.marks.iter().take_while(|&&word| word == u64::MAX).count();
        self.first_gap = full * 64 + self.marks[full].trailing_ones() as usize;
        total
    }

    /// A term as it will be after the slide.
    #[inline(always)]
    fn moved(&self, term: Cell) -> Cell {
        match self.index_of(term) {
            Some(index) if index >= self.first_gap => {
                let before = self.marks[index / 64] & ((1 << (index % 64)) - 1);
                let rank = self.ranks[index / 64] + before.count_ones() as usize;
                Cell(term.0 - ((index - rank) * WORD) as u64)
            }
            Some(_) => term,
            None => self.records.moved(term),
        }
    }

    #[inline(always)]
    fn slide(&self) {
        let (mut target, mut raw) = (self.start, 0);
        for (place, &word) in self.marks.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                // SAFETY: a marked cell is written, and the target is never above it.
                unsafe {
                    let cell = ptr::read(self.start.add(place * 64 + rest.trailing_zeros() as usize));
                    if raw > 0 {
                        raw -= 1;
                        *target = cell;
                    } else {
                        raw = if is_box_header(cell) { raw_words(cell) } else { 0 };
                        *target = self.moved(cell);
                    }
                    target = target.add(1);
                }
                rest &= rest - 1;
            }
        }
    }
}
