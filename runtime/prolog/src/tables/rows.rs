//! A set of rows of one width, in the order of their arrival: the calls of a predicate, or the answers of a table.
//!
//! The cells are those of the [`Store`](super::store::Store), so two rows are variants only if their words are equal.

use super::{no_space, probe::Probe};
use crate::{
    cell::Cell,
    error::Result,
    memory::{prefer_huge_pages, prefetch},
};

/// Up to this many rows are searched one by one.
const UNINDEXED: usize = 8;
/// An index with this many entries is unlikely to be in the cache.
const LARGE_INDEX: usize = 1 << 14;
/// Stands for the value of a row that a later one has replaced. It is no term.
const REPLACED: Cell = Cell::box_header(0);

#[derive(Default)]
pub struct Rows {
    cells: Vec<Cell>,
    /// Open addressing, at most half full. An entry is a row's number plus 1, and in the bits above the index's mask a
    /// part of its hash, so that other rows are seldom fetched.
    index: Box<[u32]>,
    count: u32,
    /// The cells that tell rows apart.
    keyed: u32,
    /// Whether one more cell, the value, follows those.
    has_value: bool,
}

impl Rows {
    pub fn new(keyed: usize, has_value: bool) -> Rows {
        Rows { keyed: keyed as u32, has_value, ..Rows::default() }
    }

    /// With those that were replaced.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count as usize
    }

    #[inline(always)]
    pub fn keyed(&self) -> usize {
        self.keyed as usize
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.keyed() + usize::from(self.has_value)
    }

    #[inline(always)]
    pub fn row(&self, number: usize) -> &[Cell] {
        &self.cells[number * self.width()..][..self.width()]
    }

    #[inline(always)]
    pub fn is_replaced(&self, number: usize) -> bool {
        self.has_value && self.row(number)[self.keyed()] == REPLACED
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.cells.capacity() * size_of::<Cell>() + size_of_val(&*self.index)
    }

    /// The newest row that starts with this key.
    #[inline(always)]
    pub fn find(&self, key: &[Cell]) -> Option<usize> {
        self.find_by(key, self.probe(key))
    }

    /// What [`Rows::find_by`] and [`Rows::push`] need for a key, while no other row is added.
    #[inline(always)]
    pub fn probe(&self, key: &[Cell]) -> Probe {
        if self.count() >= UNINDEXED { Probe::new(key) } else { Probe::default() }
    }

    #[inline(always)]
    pub fn find_by(&self, key: &[Cell], probe: Probe) -> Option<usize> {
        if self.index.is_empty() {
            return (0..self.count()).rfind(|&number| self.has_key(number, key));
        }
        self.row_in(self.slot(key, probe))
    }

    #[inline(always)]
    fn has_key(&self, number: usize, key: &[Cell]) -> bool {
        key.iter().zip(&self.cells[number * self.width()..]).all(|(one, other)| one == other)
    }

    #[inline(always)]
    fn row_in(&self, slot: usize) -> Option<usize> {
        (self.index[slot] as usize & (self.index.len() - 1)).checked_sub(1)
    }

    /// The bits of an entry that are not its row's number.
    #[inline(always)]
    fn high_bits(&self) -> u32 {
        !(self.index.len() as u32 - 1)
    }

    /// Where the index has this key, or would have it.
    #[inline(always)]
    fn slot(&self, key: &[Cell], mut probe: Probe) -> usize {
        loop {
            let slot = probe.slot(self.index.len());
            let is_alike = (self.index[slot] ^ probe.check) & self.high_bits() == 0;
            if self.row_in(slot).is_none_or(|number| is_alike && self.has_key(number, key)) {
                return slot;
            }
            probe = probe.next();
        }
    }

    #[inline(always)]
    fn enter(&mut self, number: usize, probe: Probe) {
        let slot = self.slot(&self.row(number)[..self.keyed()], probe);
        self.index[slot] = probe.check & self.high_bits() | (number as u32 + 1);
    }

    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.index.len() >= LARGE_INDEX
    }

    /// Starts fetching the entries at which a search begins. There must be an index.
    #[inline(always)]
    pub fn prefetch_entries(&self, probe: Probe) {
        prefetch(self.index.as_ptr().wrapping_add(probe.slot(self.index.len())));
        prefetch(self.index.as_ptr().wrapping_add(probe.next().slot(self.index.len())));
    }

    /// Starts fetching the row that one of those entries is likely to have.
    #[inline(always)]
    pub fn prefetch_row(&self, probe: Probe) {
        let [first, second] = [probe, probe.next()].map(|probe| self.index[probe.slot(self.index.len())]);
        let entry = if (first ^ probe.check) & self.high_bits() == 0 { first } else { second };
        let number = (entry & !self.high_bits()).wrapping_sub(1) as usize;
        prefetch(self.cells.as_ptr().wrapping_add(number * self.width()));
    }

    /// Adds a row, which hides any earlier one with its key. An error changes no row.
    #[inline(always)]
    pub fn push(&mut self, row: &[Cell], probe: Probe) -> Result<()> {
        if self.count() >= UNINDEXED && 2 * self.count() >= self.index.len() {
            self.grow_index()?;
        }
        if self.cells.capacity() - self.cells.len() < row.len() {
            // Most tables get one answer, so the first gets no room to spare.
            self.cells.try_reserve_exact(self.cells.len().max(row.len())).map_err(|_| no_space())?;
            prefer_huge_pages(&self.cells);
        }
        row.iter().for_each(|&cell| self.cells.push(cell));
        self.count += 1;
        if !self.index.is_empty() {
            self.enter(self.count() - 1, probe);
        }
        Ok(())
    }

    #[cold]
    fn grow_index(&mut self) -> Result<()> {
        let (mut index, length) = (Vec::new(), (2 * self.count() + 1).next_power_of_two());
        if length > u32::MAX as usize || index.try_reserve_exact(length).is_err() {
            return Err(no_space());
        }
        self.index = Box::default();
        prefer_huge_pages(&index);
        index.resize(length, 0);
        self.index = index.into();
        const AHEAD: usize = 32;
        let mut probes = [Probe::default(); AHEAD];
        for number in 0..self.count() + AHEAD {
            if let Some(earlier) = number.checked_sub(AHEAD) {
                self.enter(earlier, probes[number % AHEAD]);
            }
            if number < self.count() {
                probes[number % AHEAD] = Probe::new(&self.row(number)[..self.keyed()]);
                self.prefetch_entries(probes[number % AHEAD]);
            }
        }
        Ok(())
    }

    pub fn set_value(&mut self, number: usize, value: Cell) {
        let place = number * self.width() + self.keyed();
        self.cells[place] = value;
    }

    pub fn mark_replaced(&mut self, number: usize) {
        self.set_value(number, REPLACED);
    }

    /// Gives up the index and the replaced rows, once no more will come.
    pub fn seal(&mut self) {
        self.index = Box::default();
        if self.has_value {
            let (width, mut kept) = (self.width(), 0);
            for number in 0..self.count() {
                if !self.is_replaced(number) {
                    self.cells.copy_within(number * width..(number + 1) * width, kept * width);
                    kept += 1;
                }
            }
            self.cells.truncate(kept * width);
            self.count = kept as u32;
        }
        self.cells.shrink_to_fit();
    }

    pub fn clear(&mut self) {
        *self = Rows::new(self.keyed(), self.has_value);
    }
}
