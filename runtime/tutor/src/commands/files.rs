//! Datasets and namesets. A command sets `zreturn` to -1, or to why it did nothing.

use tercet_abi::tutor::calls::Flow;
use tercet_abi::tutor::memory::Address;

use crate::state::{File, State};

const RECORD_WORDS: std::ops::RangeInclusive<i64> = 64..=512;
const MOST_RECORDS: i64 = 100_000;

const DONE: i64 = -1;
const NO_FILE: i64 = 0;
const NO_SUCH_NAME: i64 = 1;
const OUT_OF_RANGE: i64 = 2;
const NAME_IN_USE: i64 = 3;

impl State<'_> {
    /// With no name, it lets go of the file.
    pub fn attach(&mut self, record_words: i64) -> Flow {
        (self.luggage.file, self.zreturn) = (None, DONE);
        let Some(name) = self.take_names().pop() else { return Ok(()) };
        if !RECORD_WORDS.contains(&record_words) {
            return self.fail(format!("a record has from 64 to 512 words, not {record_words}"));
        }
        let dataset = self.session.dataset(&name);
        self.luggage.file =
            Some(File { dataset: self.check(dataset)?, record_words: record_words as usize, name: String::new() });
        Ok(())
    }

    /// The words of a record, if the records can be reached.
    fn reach(&mut self, record: i64, records: i64) -> Option<usize> {
        let is_in_range = record >= 1 && records >= 0 && record.saturating_add(records) <= MOST_RECORDS + 1;
        let words = self.luggage.file.as_ref().map(|file| file.record_words);
        self.zreturn = words.map_or(NO_FILE, |_| if is_in_range { DONE } else { OUT_OF_RANGE });
        words.filter(|_| is_in_range)
    }

    /// A record that was never written reads as zeros.
    pub fn datain(&mut self, record: i64, store: i64, first: i64, records: i64) -> Flow {
        let Some(words) = self.reach(record, records) else { return Ok(()) };
        let stretch = self.stretch(store, first, records * words as i64)?;
        let mut cells = Vec::new();
        for (file, number) in
            self.luggage.file.iter().flat_map(|file| (record..record + records).map(move |number| (file, number)))
        {
            let mut record = file.dataset.read(&file.name, number as u32).unwrap_or_default();
            record.resize(words, 0);
            cells.extend(record);
        }
        self.write_stretch(&stretch, &cells);
        Ok(())
    }

    pub fn dataout(&mut self, record: i64, store: i64, first: i64, records: i64) -> Flow {
        let Some(words) = self.reach(record, records) else { return Ok(()) };
        let stretch = self.stretch(store, first, records * words as i64)?;
        let cells = self.read_stretch(&stretch);
        let write = |file: &File| {
            (record as u32..)
                .zip(cells.chunks(words))
                .try_for_each(|(number, cells)| file.dataset.write(&file.name, number, cells))
        };
        self.check(self.luggage.file.iter().try_for_each(write))
    }

    /// Sets `zreturn` to what `work` gives. It is told the nameset's names.
    fn with_nameset(&mut self, work: impl FnOnce(&mut File, Vec<String>) -> Result<i64, String>) -> Flow {
        let outcome = self.luggage.file.as_mut().map_or(Ok(NO_FILE), |file| {
            let names = file.dataset.parts().into_iter().filter(|name| !name.is_empty()).collect();
            work(file, names)
        });
        self.zreturn = self.check(outcome)?;
        Ok(())
    }

    pub fn setname(&mut self, name: Address) -> Flow {
        let name = self.stored_name(name)?;
        self.with_nameset(|file, names| Ok(choose(file, names.into_iter().find(|other| *other == name))))
    }

    pub fn nextname(&mut self) -> Flow {
        self.with_nameset(|file, names| {
            let next = names.into_iter().find(|other| *other > file.name);
            Ok(choose(file, next))
        })
    }

    pub fn getname(&mut self, to: Address) -> Flow {
        let name = self.luggage.file.as_ref().map(|file| file.name.clone()).unwrap_or_default();
        self.store_text(to, &name, None)
    }

    pub fn addname(&mut self, name: Address, records: i64) -> Flow {
        let name = self.stored_name(name)?;
        self.with_nameset(|file, names| {
            if name.is_empty() || names.contains(&name) {
                return Ok(NAME_IN_USE);
            }
            if !(0..=MOST_RECORDS).contains(&records) {
                return Ok(OUT_OF_RANGE);
            }
            // Records are made as they are written. One is enough to keep the name.
            file.dataset.write(&name, 1, &vec![0; file.record_words])?;
            Ok(choose(file, Some(name)))
        })
    }

    pub fn rename(&mut self, name: Address) -> Flow {
        let name = self.stored_name(name)?;
        self.with_nameset(|file, names| {
            if !names.contains(&file.name) {
                return Ok(NO_SUCH_NAME);
            }
            if name.is_empty() || names.contains(&name) {
                return Ok(NAME_IN_USE);
            }
            for number in file.dataset.records(&file.name) {
                file.dataset.write(&name, number, &file.dataset.read(&file.name, number).unwrap_or_default())?;
            }
            file.dataset.remove(&file.name);
            Ok(choose(file, Some(name)))
        })
    }

    pub fn delname(&mut self) -> Flow {
        self.with_nameset(|file, names| {
            if !names.contains(&file.name) {
                return Ok(NO_SUCH_NAME);
            }
            file.dataset.remove(&std::mem::take(&mut file.name));
            Ok(DONE)
        })
    }
}

fn choose(file: &mut File, name: Option<String>) -> i64 {
    file.name = name.unwrap_or_default();
    if file.name.is_empty() { NO_SUCH_NAME } else { DONE }
}
