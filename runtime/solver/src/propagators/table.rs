//! The variables make one of the rows of a table (the compact-table algorithm).
//!
//! A bit set has the rows that are still possible. A value that leaves a domain takes its rows out of the set, and a
//! value that has no row left in the set leaves its domain.

use std::rc::Rc;

use super::{Poster, each};
use crate::model::{Range, Var};
use crate::network::{Priority, Propagator, Status};
use crate::ranges::normalize;
use crate::store::{ANY, Cell, Outcome, Store};

/// The last table that was posted, since the next is often the same.
#[derive(Default)]
pub(crate) struct Tables(Option<Rc<Index>>);

struct Index {
    rows: Rc<[i64]>,
    /// The values in each column, as a set.
    sets: Vec<Vec<Range>>,
    /// The same, each with the part of `words` that has its rows.
    entries: Vec<Vec<Entry>>,
    /// The number and the bits of each word of a set of rows that is not 0.
    words: Vec<(u32, u64)>,
}

#[derive(Clone, Copy)]
struct Entry {
    value: i64,
    start: u32,
    end: u32,
    /// The word in which it last had a row.
    residue: u32,
}

impl Index {
    fn new(rows: &Rc<[i64]>, width: usize) -> Index {
        let mut index = Index { rows: rows.clone(), sets: Vec::new(), entries: Vec::new(), words: Vec::new() };
        for column in 0..width {
            let mut cells: Vec<(i64, i64)> = rows.chunks(width).map(|row| row[column]).zip(0..).collect();
            cells.sort_unstable();
            let mut entries = Vec::new();
            for run in cells.chunk_by(|a, b| a.0 == b.0) {
                let start = index.words.len() as u32;
                for word in run.chunk_by(|a, b| a.1 / 64 == b.1 / 64) {
                    let bits = word.iter().fold(0, |bits, cell| bits | 1 << (cell.1 % 64));
                    index.words.push(((word[0].1 / 64) as u32, bits));
                }
                entries.push(Entry { value: run[0].0, start, end: index.words.len() as u32, residue: start });
            }
            let mut set = entries.iter().map(|entry| (entry.value, entry.value)).collect();
            normalize(&mut set);
            index.sets.push(set);
            index.entries.push(entries);
        }
        index
    }
}

impl Poster<'_> {
    pub(super) fn table(&mut self, variables: &[Var], rows: &Rc<[i64]>) -> Outcome {
        let width = variables.len();
        if width == 0 {
            return Ok(());
        }
        let last = self.tables.0.take().filter(|index| Rc::ptr_eq(&index.rows, rows) && index.sets.len() == width);
        let index = self.tables.0.insert(last.unwrap_or_else(|| Rc::new(Index::new(rows, width)))).clone();
        let mut columns = Vec::new();
        for ((&x, set), entries) in variables.iter().zip(&index.sets).zip(&index.entries) {
            self.store.intersect(x, set)?;
            columns.push(Column { x, entries: entries.clone(), live: self.store.cells(1, entries.len() as u64) });
        }
        let possible = self.store.cells((rows.len() / width).div_ceil(64), !0);
        self.add(Table { index, columns, possible }, Priority::Middling, &each(variables, ANY))
    }
}

struct Table {
    index: Rc<Index>,
    columns: Vec<Column>,
    /// The first word of the set of rows.
    possible: Cell,
}

struct Column {
    x: Var,
    /// The first `live` of them may still have rows in the set.
    entries: Vec<Entry>,
    live: Cell,
}

impl Propagator for Table {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let (words, possible) = (&self.index.words, self.possible);
        for column in &mut self.columns {
            let x = column.x;
            if store.size(x) != store.get(column.live) {
                column.retain(store, |store, entry| {
                    if store.contains(x, entry.value) {
                        return Ok(true);
                    }
                    for &(word, rows) in &words[entry.start as usize..entry.end as usize] {
                        let cell = possible.plus(word as usize);
                        if store.get(cell) & rows != 0 {
                            store.set(cell, store.get(cell) & !rows);
                        }
                    }
                    Ok(false)
                })?;
            }
        }
        for column in &mut self.columns {
            let x = column.x;
            column.retain(store, |store, entry| {
                let has_row = |&place: &u32| {
                    let (word, rows) = words[place as usize];
                    store.get(possible.plus(word as usize)) & rows != 0
                };
                if !has_row(&entry.residue) {
                    let Some(place) = (entry.start..entry.end).find(has_row) else {
                        return store.remove(x, entry.value).map(|()| false);
                    };
                    entry.residue = place;
                }
                Ok(true)
            })?;
        }
        Ok(Status::Settled)
    }
}

impl Column {
    #[inline]
    fn retain(&mut self, store: &mut Store, keep: impl Fn(&mut Store, &mut Entry) -> Outcome<bool>) -> Outcome {
        let before = store.get(self.live) as usize;
        let mut live = before;
        for i in (0..before).rev() {
            if !keep(store, &mut self.entries[i])? {
                live -= 1;
                self.entries.swap(i, live);
            }
        }
        if live != before {
            store.set(self.live, live as u64);
        }
        Ok(())
    }
}
