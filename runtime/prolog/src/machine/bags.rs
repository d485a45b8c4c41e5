//! Gathers the solutions of `findall/3` off the heap. Bags are closed in the reverse order of their opening.

use super::{Bag, Machine};
use crate::{
    cell::{Cell, LIST, NIL, Term},
    error::{Result, out_of_memory},
};

/// The cells that are kept for the next bag when the last one closes.
const SPARE_CELLS: usize = 1 << 20;

impl Machine {
    /// Gives the number of a new bag.
    pub fn open_bag(&mut self) -> usize {
        let start = self.bags.cells.len();
        self.bags.cells.push(NIL);
        self.bags.open.push(Bag { start, tail: start });
        self.bags.open.len() - 1
    }

    #[inline]
    pub fn add_to_bag(&mut self, bag: usize, term: Cell) -> Result<()> {
        let (at, term) = (self.bags.cells.len(), term.deref());
        let offset = ((at - self.bags.open[bag].start) * size_of::<Cell>()) as u64;
        // The two roots make the next list cell.
        let roots = [term, NIL];
        let stored = if term.is_immediate() { &roots } else { self.store_at(&roots, offset)? };
        if at * size_of::<Cell>() > self.memory.limit() || self.bags.cells.try_reserve(stored.len()).is_err() {
            return Err(out_of_memory());
        }
        self.bags.cells.extend_from_slice(stored);
        let tail = std::mem::replace(&mut self.bags.open[bag].tail, at + 1);
        self.bags.cells[tail] = Cell(offset | LIST);
        Ok(())
    }

    /// The stored cell of the innermost bag's first solution.
    #[inline]
    pub fn first_in_bag(&mut self, bag: usize) -> Option<&mut Cell> {
        self.bags.cells.get_mut(self.bags.open[bag].start + 1)
    }

    /// Gives the solutions as a list that ends in `tail`.
    pub fn close_bag(&mut self, bag: usize, tail: Cell) -> Result<Cell> {
        let Bag { start, tail: last } = self.bags.open[bag];
        let cells = std::mem::take(&mut self.bags.cells);
        let loaded = self.load(&cells[start..]);
        self.bags.cells = cells;
        self.drop_bags(bag);
        let loaded = loaded?;
        loaded[last - start] = tail;
        Ok(loaded[0])
    }

    /// Leaves only the first `count` bags open.
    pub fn drop_bags(&mut self, count: usize) {
        if let Some(first) = self.bags.open.get(count) {
            self.bags.cells.truncate(first.start);
            self.bags.open.truncate(count);
        }
        if count == 0 && self.bags.cells.capacity() > SPARE_CELLS {
            self.bags.cells.shrink_to(SPARE_CELLS);
        }
    }
}
