//! The records of attributed variables that are being collected. They too slide down, and keep their order.

use crate::{
    cell::{Cell, Term},
    machine::attributes::{RECORD_BYTES, Record},
};

const DEAD: usize = usize::MAX;

pub struct Records {
    start: usize,
    bytes: usize,
    /// For each record, [`DEAD`] or, once they are ranked, how many bytes it moves down.
    shifts: Vec<usize>,
    /// Those that are marked, and whose cells have yet to be.
    pub waiting: Vec<Record>,
}

impl Records {
    pub fn new(start: usize, end: usize) -> Records {
        Records { start, bytes: end - start, shifts: vec![DEAD; (end - start) / RECORD_BYTES], waiting: Vec::new() }
    }

    /// The place of the record that a term, or the address of a cell, leads into.
    #[inline(always)]
    pub fn index_of(&self, term: Cell) -> Option<usize> {
        let offset = (term.0 as usize).wrapping_sub(self.start);
        (offset < self.bytes && term.is_var()).then_some(offset / RECORD_BYTES)
    }

    #[inline(always)]
    pub fn mark(&mut self, term: Cell) {
        if let Some(index) = self.index_of(term) {
            self.mark_at(index);
        }
    }

    #[cold]
    fn mark_at(&mut self, index: usize) {
        if std::mem::replace(&mut self.shifts[index], 0) == DEAD {
            self.waiting.push(self.at(index));
        }
    }

    pub fn is_marked(&self, index: usize) -> bool {
        self.shifts[index] != DEAD
    }

    fn at(&self, index: usize) -> Record {
        Record(Cell((self.start + index * RECORD_BYTES) as u64))
    }

    /// Gives the address at which the live records will end.
    pub fn rank(&mut self) -> usize {
        let mut freed = 0;
        for shift in &mut self.shifts {
            if *shift == DEAD {
                freed += RECORD_BYTES;
            } else {
                *shift = freed;
            }
        }
        self.start + self.bytes - freed
    }

    #[inline(always)]
    pub fn moved(&self, term: Cell) -> Cell {
        self.index_of(term).map_or(term, |index| Cell(term.0 - self.shifts[index] as u64))
    }

    pub fn live(&self) -> impl Iterator<Item = Record> {
        (0..self.shifts.len()).filter(|&index| self.is_marked(index)).map(|index| self.at(index))
    }
}
