//! Commands on runs of whole words.

use tercet_abi::tutor::calls::{Bits, Flow, Stop};
use tercet_abi::tutor::characters;
use tercet_abi::tutor::memory::Address;
use tercet_abi::tutor::names::NONE;

use crate::state::State;

impl State<'_> {
    pub fn zero(&mut self, first: Address, words: i64) -> Flow {
        self.check(self.memory.run(first, words))?.for_each(|address| *self.memory.cell_mut(address) = 0);
        Ok(())
    }

    pub fn fill_cells(&mut self, first: usize, count: usize, bits: i64) {
        let cells = &mut self.header().cells[first..first + count];
        // A constant lets this become `memset`.
        if bits == 0 { cells.fill(0) } else { cells.fill(bits as u64) }
    }

    pub fn transfr(&mut self, from_store: i64, from: i64, to_store: i64, to: i64, words: i64) -> Flow {
        let (from, to) = (self.stretch(from_store, from, words)?, self.stretch(to_store, to, words)?);
        let cells = self.read_stretch(&from);
        self.write_stretch(&to, &cells);
        Ok(())
    }

    /// The offsets of the words that hold `value` under `mask`. A negative step goes from the end.
    fn offsets(
        &mut self,
        value: i64,
        first: Address,
        words: i64,
        step: i64,
        mask: i64,
    ) -> Result<impl Iterator<Item = i64>, Stop> {
        let run = self.check(self.memory.run(first, words))?;
        if step == 0 {
            return self.fail("a search cannot have a step of 0");
        }
        let offsets =
            (0..words).step_by(step.unsigned_abs() as usize).map(move |at| if step < 0 { words - 1 - at } else { at });
        Ok(offsets.filter(move |&offset| (self.memory.bits(run.start + offset as usize) ^ value) & mask == 0))
    }

    pub fn find(&mut self, value: Bits, first: Address, words: i64, step: i64, mask: Bits) -> Flow {
        let offset = self.offsets(value.0, first, words, step, mask.0)?.next();
        self.give(offset.unwrap_or(NONE));
        Ok(())
    }

    #[expect(clippy::too_many_arguments, reason = "the command has that many")]
    pub fn findall(
        &mut self,
        value: Bits,
        first: Address,
        words: i64,
        out: Address,
        most: i64,
        step: i64,
        mask: Bits,
    ) -> Flow {
        let offsets: Vec<i64> = self.offsets(value.0, first, words, step, mask.0)?.collect();
        let run = self.check(self.memory.run(out, most.max(0).saturating_add(1)))?;
        let values = [offsets.len() as i64].into_iter().chain(offsets).chain([NONE]);
        run.zip(values).for_each(|(address, value)| self.memory.set_integer(address, value));
        Ok(())
    }

    /// The key is `length` bits from bit `start` of each entry, or as many codes for an alphabetical sort.
    #[expect(clippy::too_many_arguments, reason = "the command has that many")]
    pub fn sort(
        &mut self,
        alphabetical: i64,
        store: i64,
        first: i64,
        entries: i64,
        words: i64,
        start: i64,
        length: i64,
    ) -> Flow {
        let format = self.words();
        let (width, unit) = (i64::from(format.width()), if alphabetical != 0 { format.code_width().into() } else { 1 });
        if words < 1
            || start < 1
            || length < 1
            || (start - 1).saturating_add(length) > words.saturating_mul(width / unit)
        {
            return self.fail("the field to sort by does not lie within an entry");
        }
        let stretch = self.stretch(store, first, entries.saturating_mul(words))?;
        let cells = self.read_stretch(&stretch);
        let keys = cells.chunks(words as usize).map(|entry| {
            let part = |at: i64| {
                let bits = format.bits_of_cell(entry[(at * unit / width) as usize]);
                (bits >> (width - at * unit % width - unit) & ((1 << unit) - 1)) as u8
            };
            let parts: Vec<u8> = (start - 1..start - 1 + length).map(part).collect();
            if alphabetical != 0 { characters::decode(format, parts).to_lowercase().into_bytes() } else { parts }
        });
        let keys: Vec<Vec<u8>> = keys.collect();
        self.stores.order = (0..keys.len()).collect();
        self.stores.order.sort_by_key(|&entry| &keys[entry]);
        self.sort_along(store, first, words)
    }

    pub fn sort_along(&mut self, store: i64, first: i64, words: i64) -> Flow {
        let stretch = self.stretch(store, first, words.saturating_mul(self.stores.order.len() as i64))?;
        let (cells, words) = (self.read_stretch(&stretch), words as usize);
        let sorted: Vec<u64> =
            self.stores.order.iter().flat_map(|entry| &cells[entry * words..][..words]).copied().collect();
        self.write_stretch(&stretch, &sorted);
        Ok(())
    }
}
