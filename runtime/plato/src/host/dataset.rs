//! Datasets: named files of numbered records, shared by all sessions and held in memory.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::memory::Allowance;
use crate::records::DatasetContents;
use crate::records::ledger::Ledger;

/// The most words in all datasets together.
const MAX_WORDS: usize = 1 << 24;

/// What a record costs beyond its words, so that empty ones count too.
const RECORD_OVERHEAD: usize = 16;

const MAX_DATASETS: usize = 4096;

pub(crate) struct Datasets {
    ledger: Option<Arc<Ledger>>,
    allowance: Arc<Allowance>,
    files: Mutex<Files>,
}

#[derive(Default)]
struct Files {
    by_name: HashMap<String, DatasetContents>,
    words: usize,
}

/// A file of numbered records. A nameset has a part for each name, and a plain dataset has the one part `""`.
#[derive(Clone)]
pub struct Dataset {
    all: Arc<Datasets>,
    name: String,
}

fn cost<'a>(records: impl IntoIterator<Item = &'a Vec<u64>>) -> usize {
    records.into_iter().map(|words| words.len() + RECORD_OVERHEAD).sum()
}

impl Datasets {
    pub fn new(ledger: Option<Arc<Ledger>>, allowance: Arc<Allowance>) -> Arc<Datasets> {
        Arc::new(Datasets { ledger, allowance, files: Mutex::default() })
    }

    pub fn open(self: &Arc<Datasets>, name: &str) -> Result<Dataset, String> {
        let mut files = self.files.lock();
        if !files.by_name.contains_key(name) {
            if files.by_name.len() >= MAX_DATASETS {
                return Err(format!("there are already {MAX_DATASETS} datasets, which is the limit"));
            }
            let contents = self.ledger.as_ref().map(|ledger| ledger.take_dataset(name)).transpose()?;
            let contents = contents.unwrap_or_default();
            let words = cost(contents.values().flat_map(|part| part.values()));
            self.allowance.take(words)?;
            files.words += words;
            files.by_name.insert(name.into(), contents);
        }
        Ok(Dataset { all: self.clone(), name: name.into() })
    }
}

impl Dataset {
    /// A record's words, if it has been written.
    pub fn read(&self, part: &str, record: u32) -> Option<Vec<u64>> {
        self.all.files.lock().by_name[&self.name].get(part)?.get(&record).cloned()
    }

    /// Replaces a record. It reaches the disk with the next save. Fails when the datasets are full.
    pub fn write(&self, part: &str, record: u32, words: &[u64]) -> Result<(), String> {
        let Files { by_name, words: total } = &mut *self.all.files.lock();
        let contents = by_name.entry(self.name.clone()).or_default();
        let replaced = cost(contents.get(part).and_then(|records| records.get(&record)));
        let grown = *total - replaced + words.len() + RECORD_OVERHEAD;
        if grown > MAX_WORDS {
            return Err(format!("the datasets are full: together they may hold {MAX_WORDS} words"));
        }
        self.all.allowance.take(grown.saturating_sub(*total))?;
        self.all.allowance.give_back(total.saturating_sub(grown));
        *total = grown;
        let put =
            |contents: &mut DatasetContents| contents.entry(part.into()).or_default().insert(record, words.into());
        put(contents);
        if let Some(ledger) = &self.all.ledger {
            put(ledger.pending().datasets.entry(self.name.clone()).or_default());
        }
        Ok(())
    }

    /// The parts that have records, in order.
    pub fn parts(&self) -> Vec<String> {
        self.all.files.lock().by_name[&self.name].keys().cloned().collect()
    }

    /// The numbers of a part's records, in order.
    pub fn records(&self, part: &str) -> Vec<u32> {
        self.all.files.lock().by_name[&self.name].get(part).into_iter().flat_map(|part| part.keys().copied()).collect()
    }

    /// Removes a part with all its records.
    pub fn remove(&self, part: &str) {
        let mut files = self.all.files.lock();
        if let Some(records) = files.by_name.get_mut(&self.name).and_then(|contents| contents.remove(part)) {
            let words = cost(records.values());
            self.all.allowance.give_back(words);
            files.words -= words;
            if let Some(ledger) = &self.all.ledger {
                ledger.pending().remove_part(&self.name, part);
            }
        }
    }
}
