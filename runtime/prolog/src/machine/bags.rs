//! Gathers the solutions of `findall/3` off the heap. Bags are closed in the reverse order of their opening.
//!
//! A bag can also keep one term, its tally, which is replaced as solutions come.

use super::{Bag, Machine};
use crate::{
    cell::{Cell, LIST, NIL, Term},
    error::{Result, out_of_memory},
    row::Cells,
};

/// The cells that are kept for the next bag when the last one closes.
const SPARE_CELLS: usize = 1 << 20;

impl Machine {
    /// Gives the number of a new bag.
    pub fn open_bag(&mut self) -> Result<Cell> {
        let (number, start) = (self.bag_count(), self.bags.cells.len());
        self.bags.cells.try_reserve(1).and(self.bags.open.try_reserve(1)).map_err(|_| out_of_memory())?;
        self.bags.cells.push(NIL);
        self.bags.open.push(Bag { start, tail: start });
        Ok(number)
    }

    #[inline]
    pub fn bag_count(&self) -> Cell {
        Cell::int(self.bags.open.len() as i64)
    }

    #[inline]
    pub fn add_to_bag(&mut self, bag: usize, term: Cell) -> Result<()> {
        let (at, term) = (self.bags.cells.len(), term.deref());
        let offset = ((at - self.bags.open[bag].start) * size_of::<Cell>()) as u64;
        // The two roots make the next list cell.
        let roots = [term, NIL];
        if term.is_immediate() {
            self.extend_bags(&roots)?;
        } else {
            let stored = self.store_attributed(&roots, offset)?;
            self.extend_bags(stored)?;
        }
        let tail = std::mem::replace(&mut self.bags.open[bag].tail, at + 1);
        self.bags.cells[tail] = Cell(offset | LIST);
        Ok(())
    }

    #[inline(always)]
    fn extend_bags(&mut self, stored: impl Cells) -> Result<()> {
        if (self.bags.cells.len() + stored.count()) * size_of::<Cell>() > self.memory.allowed() {
            return Err(out_of_memory());
        }
        stored.append_to(&mut self.bags.cells).map_err(|_| out_of_memory())
    }

    /// A copy of a bag's tally, if it has one.
    #[inline(always)]
    pub fn tally(&mut self, bag: usize) -> Result<Option<Cell>> {
        match self.bags.tallies.get(bag).map(Vec::as_slice) {
            Some(&[tally]) if tally.is_immediate() => Ok(Some(tally)),
            None | Some([]) => Ok(None),
            Some(_) => self.load_tally(bag).map(Some),
        }
    }

    fn load_tally(&mut self, bag: usize) -> Result<Cell> {
        let stored = std::mem::take(&mut self.bags.tallies[bag]);
        let loaded = self.load(&stored);
        self.bags.tallies[bag] = stored;
        Ok(loaded?.at(0))
    }

    #[inline]
    pub fn set_tally(&mut self, bag: usize, term: Cell) -> Result<()> {
        match self.bags.tallies.get_mut(bag).map(Vec::as_mut_slice) {
            Some([tally]) if term.is_immediate() => *tally = term,
            _ => return self.store_tally(bag, term),
        }
        Ok(())
    }

    fn store_tally(&mut self, bag: usize, term: Cell) -> Result<()> {
        let (stored, tallies) = (self.store_attributed(&[term], 0)?, &mut self.bags.tallies);
        tallies.resize_with(tallies.len().max(bag + 1), Vec::new);
        tallies[bag].clear();
        stored.append_to(&mut tallies[bag]).map_err(|_| out_of_memory())
    }

    /// Gives the solutions as a list that ends in `tail`.
    pub fn close_bag(&mut self, bag: usize, tail: Cell) -> Result<Cell> {
        let Bag { start, tail: last } = self.bags.open[bag];
        let cells = std::mem::take(&mut self.bags.cells);
        let loaded = self.load(&cells[start..]);
        self.bags.cells = cells;
        self.drop_bags(bag);
        let loaded = loaded?;
        loaded.set(last - start, tail);
        Ok(loaded.at(0))
    }

    /// Leaves only the first `count` bags open.
    pub fn drop_bags(&mut self, count: usize) {
        if let Some(first) = self.bags.open.get(count) {
            self.bags.cells.truncate(first.start);
            self.bags.open.truncate(count);
            self.bags.tallies.truncate(count);
        }
        if count == 0 && self.bags.cells.capacity() > SPARE_CELLS {
            self.bags.cells.shrink_to(SPARE_CELLS);
        }
    }
}
