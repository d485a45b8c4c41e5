//! The tables of tabled predicates, and the order in which they are completed. `control::tabling` runs the goals.
//!
//! A table is *open* from its first call until it is complete. Open tables form a stack, and a call of one becomes a
//! *consumer*, which is given each of its answers once. A table whose evaluation has called no older open table is a
//! *leader*: when no consumer made since it was opened has an answer left to see, it is complete, with all above it.
//! These are exactly the strongly connected components of the calls, so a lower stratum is complete before it returns.
//!
//! While an evaluation is the newest, only its table and those above it get answers. So its consumers and its work are
//! the ends of two stacks, which completion and an exception both cut off.

mod probe;
pub mod rows;
pub mod store;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    cell::{Cell, LINK, NIL, TAG_BITS},
    error::{Error, Kind, Result},
};
use probe::Probe;
use rows::Rows;
use store::{Chunks, Store, is_ground};

/// The resource that runs out when tables pass their limit.
pub const TABLE_SPACE: &str = "table_space";
/// Work that is done is dropped from the queue when there is this much, and it is half of it.
const LEAST_DROPPED_WORK: usize = 1024;

const BATCH: usize = 32;
/// In the row of a call that has no answer. It is no term.
const NOTHING: Cell = Cell(LINK);

/// A module and a functor.
pub type Predicate = (Cell, Cell);

#[derive(Default)]
pub struct Tables {
    pub declared: FxHashSet<Predicate>,
    pub store: Store,
    pub all: Vec<Table>,
    /// Each evaluation that has not returned to its caller, oldest first.
    pub evaluations: Vec<Evaluation>,
    pub consumers: Vec<Consumer>,
    /// The stores of abolished tables, into which the program's terms may still lead.
    pub retired: Vec<Chunks>,
    /// The bytes of those that it was last found to use.
    pub pinned: usize,
    /// A row is the arguments of a call, and the number of its table with the tag `REF`. To save a look at that, it
    /// may become the only answer, or [`NOTHING`].
    calls: FxHashMap<Predicate, Rows>,
    open: Vec<Open>,
    /// The consumers that have answers to see.
    work: Vec<u32>,
    batch: Batch,
    /// Of rows and continuations.
    bytes: usize,
}

/// Answers that the newest evaluation has found for one large table, and not yet added. Looking an answer up mostly
/// waits for memory, and for many the waits overlap.
#[derive(Default)]
struct Batch {
    position: usize,
    cells: Vec<Cell>,
    probes: Vec<Probe>,
}

pub enum Found {
    Table(usize),
    /// The table is complete, and has no answer.
    Nothing,
    /// It is complete with one answer, in which the call's only variable, if it has one, has this value.
    Only(Cell),
}

pub struct Table {
    /// A row has the values of the call's variables and, with modes, the value of the moded arguments.
    pub answers: Rows,
    pub state: State,
    /// Whether it has the mode `sum`, which would count an answer again each time that it grew.
    pub sums: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Fresh,
    /// With its position among the open tables.
    Open(u32),
    Complete,
}

struct Open {
    table: u32,
    /// No consumer has seen the answers from this one on.
    unseen: u32,
    /// The consumers that have seen every answer.
    idle: Vec<u32>,
}

pub struct Evaluation {
    pub table: usize,
    pub position: usize,
    /// The address of its choice point. The frames that are newer belong to it.
    pub point: *mut u64,
    /// The number of bags that were open at its start.
    pub bags: usize,
    /// Whether its clauses are done, and consumers are being resumed.
    pub is_resuming: bool,
    /// The position of the oldest open table that it depends on.
    oldest: usize,
    first_consumer: usize,
    first_work: usize,
    next_work: usize,
}

pub struct Consumer {
    pub table: u32,
    /// The variables of the call and then the frames, innermost first, each as its cells, their count and its code.
    pub continuation: Box<[Cell]>,
    position: u32,
    next_answer: u32,
}

/// What the newest evaluation does next.
pub enum Next {
    Resume(usize),
    /// It has ended. Its table is complete, or waits for an older one.
    Return,
}

impl Table {
    /// Whether it can get no more answers. A ground call has one at most.
    #[inline(always)]
    pub fn is_settled(&self) -> bool {
        self.state == State::Complete || self.answers.width() == 0 && self.answers.count() == 1
    }
}

impl Tables {
    #[inline]
    pub fn used(&self) -> usize {
        let records = size_of_val(&self.all[..]) + size_of_val(&self.consumers[..]) + size_of_val(&self.open[..]);
        self.bytes + self.store.bytes + self.pinned + records + size_of_val(&self.evaluations[..])
    }

    /// The table of the call whose arguments the store has just kept. It is made if need be.
    #[inline]
    pub fn find(&mut self, predicate: Predicate, has_value: bool, sums: bool) -> Result<Found> {
        let Store { kept, variables, .. } = &mut self.store;
        let calls = match self.calls.get_mut(&predicate) {
            Some(calls) => calls,
            None => self.calls.entry(predicate).or_insert(Rows::new(kept.len(), true)),
        };
        let probe = calls.probe(kept);
        if let Some(row) = calls.find_by(kept, probe) {
            let mut value = calls.row(row)[kept.len()];
            if value != NOTHING && !is_ground(value) {
                let number = value.int_value() as usize;
                let Table { answers, state, .. } = &self.all[number];
                value = match (answers.count(), answers.cells()) {
                    _ if *state != State::Complete => return Ok(Found::Table(number)),
                    (0, _) => NOTHING,
                    (1, []) => NIL,
                    (1, &[only]) if is_ground(only) => only,
                    _ => return Ok(Found::Table(number)),
                };
                calls.set_value(row, value);
            }
            return Ok(if value == NOTHING { Found::Nothing } else { Found::Only(value) });
        }
        let (table, before) = (self.all.len(), calls.bytes());
        self.all.try_reserve(1).map_err(|_| no_space())?;
        kept.push(Cell((table as u64) << TAG_BITS));
        calls.push(kept, probe)?;
        self.bytes += calls.bytes() - before;
        self.all.push(Table { answers: Rows::new(variables.len(), has_value), state: State::Fresh, sums });
        Ok(Found::Table(table))
    }

    /// The arguments of each call of a predicate that has a table.
    pub fn calls_of(&self, predicate: Predicate) -> Vec<Vec<Cell>> {
        let Some(calls) = self.calls.get(&predicate) else { return Vec::new() };
        (0..calls.count()).map(|row| calls.row(row)[..calls.keyed()].to_vec()).collect()
    }

    /// Has the calls of a predicate in these places start afresh. No table may be open. The old answers stay for any
    /// reader, until all tables are abolished.
    pub fn forget_calls(&mut self, predicate: Predicate, is_forgotten: &[bool]) -> Result<()> {
        let Some(calls) = self.calls.get_mut(&predicate) else { return Ok(()) };
        let mut kept = Rows::new(calls.keyed(), true);
        for row in (0..calls.count()).filter(|&row| !is_forgotten[row]).map(|row| calls.row(row)) {
            kept.push(row, kept.probe(&row[..kept.keyed()]))?;
        }
        self.bytes = self.bytes + kept.bytes() - calls.bytes();
        *calls = kept;
        Ok(())
    }

    pub fn has_calls(&self) -> bool {
        self.calls.values().any(|calls| calls.count() > 0)
    }

    /// Only for messages, as it searches every call.
    pub fn predicate_of(&self, table: usize) -> Predicate {
        let has_it = |calls: &Rows| {
            (0..calls.count()).any(|row| calls.row(row)[calls.keyed()] == Cell((table as u64) << TAG_BITS))
        };
        *self.calls.iter().find(|(_, calls)| has_it(calls)).expect("an open table has a call").0
    }

    /// Starts the evaluation of a fresh table.
    pub fn begin(&mut self, table: usize, point: *mut u64, bags: usize) -> Result<()> {
        self.add_batch()?;
        let (position, work) = (self.open.len(), self.work.len());
        self.all[table].state = State::Open(position as u32);
        self.open.push(Open { table: table as u32, unseen: 0, idle: Vec::new() });
        self.evaluations.push(Evaluation {
            table,
            position,
            point,
            bags,
            is_resuming: false,
            oldest: position,
            first_consumer: self.consumers.len(),
            first_work: work,
            next_work: work,
        });
        Ok(())
    }

    /// Gives an open table an answer made of the store's cells, and says whether to check the space in use.
    #[inline(always)]
    pub fn add_answer(&mut self, table: usize, position: usize, row: &[Cell]) -> Result<bool> {
        let answers = &self.all[table].answers;
        // The next value of a moded table is made from this one, so it cannot wait.
        if !answers.is_large() || answers.width() != answers.keyed() {
            return self.add_row(table, position, row);
        }
        if self.batch.position != position || self.batch.probes.len() == BATCH {
            self.add_batch()?;
            self.batch.position = position;
        }
        let probe = Probe::new(row);
        self.all[table].answers.prefetch_entries(probe);
        self.batch.probes.push(probe);
        self.batch.cells.extend_from_slice(row);
        Ok(self.batch.probes.len() == 1)
    }

    #[inline]
    fn add_batch(&mut self) -> Result<()> {
        if self.batch.probes.is_empty() {
            return Ok(());
        }
        let mut batch = std::mem::take(&mut self.batch);
        let table = self.open[batch.position].table as usize;
        batch.probes.iter().for_each(|&probe| self.all[table].answers.prefetch_row(probe));
        // With the width known, the loops over a row's cells go.
        let added = match self.all[table].answers.width() {
            1 => self.add_rows(table, &batch, 1),
            2 => self.add_rows(table, &batch, 2),
            width => self.add_rows(table, &batch, width),
        };
        // After an error the batch stays, in case the table does.
        if added.is_ok() {
            batch.cells.clear();
            batch.probes.clear();
        }
        self.batch = batch;
        added
    }

    #[inline(always)]
    fn add_rows(&mut self, table: usize, batch: &Batch, width: usize) -> Result<()> {
        for (row, &probe) in batch.cells.chunks_exact(width).zip(&batch.probes) {
            if self.all[table].answers.find_by(row, probe).is_none() {
                self.push_row(table, batch.position, row, probe)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn add_row(&mut self, table: usize, position: usize, row: &[Cell]) -> Result<bool> {
        let (answers, open) = (&mut self.all[table].answers, &mut self.open[position]);
        let (key, value) = row.split_at(answers.keyed());
        let probe = answers.probe(key);
        let earlier = answers.find_by(key, probe);
        if let Some(earlier) = earlier {
            if value.first().is_none_or(|&value| value == answers.row(earlier)[key.len()]) {
                return Ok(false);
            } else if earlier >= open.unseen as usize {
                answers.set_value(earlier, value[0]);
                return Ok(true);
            }
        }
        self.push_row(table, position, row, probe)?;
        earlier.into_iter().for_each(|earlier| self.all[table].answers.mark_replaced(earlier));
        Ok(true)
    }

    #[inline(always)]
    fn push_row(&mut self, table: usize, position: usize, row: &[Cell], probe: Probe) -> Result<()> {
        let (answers, open) = (&mut self.all[table].answers, &mut self.open[position]);
        let before = answers.bytes();
        answers.push(row, probe)?;
        self.bytes += answers.bytes() - before;
        if !open.idle.is_empty() {
            self.work.append(&mut open.idle);
        }
        Ok(())
    }

    /// Has the newest evaluation wait for the answers of an open table, with the continuation that was just kept.
    pub fn add_consumer(&mut self, position: usize) -> Result<()> {
        self.consumers.try_reserve(1).map_err(|_| no_space())?;
        let (open, continuation) = (&mut self.open[position], Box::from(&self.store.kept[..]));
        let is_idle = self.all[open.table as usize].answers.count() == 0;
        if is_idle { &mut open.idle } else { &mut self.work }.push(self.consumers.len() as u32);
        self.bytes += size_of_val::<[Cell]>(&continuation);
        self.consumers.push(Consumer { table: open.table, continuation, position: position as u32, next_answer: 0 });
        self.depend_on(position);
        Ok(())
    }

    fn depend_on(&mut self, position: usize) {
        let newest = self.evaluations.last_mut().expect("a table is open only within an evaluation");
        newest.oldest = newest.oldest.min(position);
    }

    /// The next answer for a consumer. With none, it waits for more.
    #[inline(always)]
    pub fn next_answer(&mut self, number: usize) -> Option<usize> {
        let consumer = &mut self.consumers[number];
        let (answers, open) = (&self.all[consumer.table as usize].answers, &mut self.open[consumer.position as usize]);
        let found = (consumer.next_answer as usize..answers.count()).find(|&row| !answers.is_replaced(row));
        consumer.next_answer = found.map_or(answers.count(), |row| row + 1) as u32;
        open.unseen = open.unseen.max(consumer.next_answer);
        if found.is_none() {
            open.idle.push(number as u32);
        }
        found
    }

    /// Work is taken oldest first, so that a shortest path is improved a bounded number of times.
    pub fn next(&mut self) -> Result<Next> {
        self.add_batch()?;
        let newest = self.evaluations.last_mut().expect("its choice point was reached");
        let (is_leader, done) = (newest.oldest == newest.position, newest.next_work - newest.first_work);
        if !is_leader || done >= LEAST_DROPPED_WORK.max(self.work.len() - newest.next_work) {
            self.work.drain(newest.first_work..newest.next_work);
            newest.next_work = newest.first_work;
        }
        if is_leader && let Some(&consumer) = self.work.get(newest.next_work) {
            (newest.next_work, newest.is_resuming) = (newest.next_work + 1, true);
            return Ok(Next::Resume(consumer as usize));
        }
        let ended = self.evaluations.pop().expect("it was the last");
        if is_leader {
            self.close(&ended, State::Complete, Rows::seal);
        } else {
            self.depend_on(ended.oldest);
        }
        Ok(Next::Return)
    }

    /// Forgets the open tables of the evaluations that are newer than a choice point.
    pub fn abandon(&mut self, point: *mut u64) {
        let staying = self.evaluations.partition_point(|evaluation| evaluation.point >= point);
        let Some(first) = self.evaluations.drain(staying..).next() else { return };
        self.batch = Batch::default();
        let waited_for: FxHashSet<_> = self.consumers[first.first_consumer..].iter().map(|it| it.position).collect();
        for position in waited_for {
            self.open[position as usize].idle.retain(|&consumer| (consumer as usize) < first.first_consumer);
        }
        self.close(&first, State::Fresh, Rows::clear);
    }

    fn close(&mut self, evaluation: &Evaluation, state: State, finish: fn(&mut Rows)) {
        for open in self.open.drain(evaluation.position..) {
            let table = &mut self.all[open.table as usize];
            self.bytes -= table.answers.bytes();
            finish(&mut table.answers);
            self.bytes += table.answers.bytes();
            table.state = state;
        }
        for consumer in self.consumers.drain(evaluation.first_consumer..) {
            self.bytes -= size_of_val(&*consumer.continuation);
        }
        self.work.truncate(evaluation.first_work);
    }

    /// Drops all tables, of which none may be open. Those in `read` stay for their readers, and are numbered as there.
    /// Gives the bytes of the store that this retires.
    pub fn abolish(&mut self, read: &[usize]) -> usize {
        let mut old = std::mem::take(self);
        (self.declared, self.retired, self.pinned) = (old.declared, old.retired, old.pinned);
        for &table in read {
            let answers = std::mem::take(&mut old.all[table].answers);
            self.bytes += answers.bytes();
            self.all.push(Table { answers, state: State::Complete, sums: false });
        }
        let bytes = old.store.chunks.bytes();
        self.retired.extend((bytes > 0).then_some(old.store.chunks));
        if bytes > 0 { bytes.max(store::LEAST_RETIRED_BYTES) } else { 0 }
    }

    /// Visits the runs of cells that may name atoms, or lead into a retired store.
    pub fn visit(&self, mut visit: impl FnMut(&[Cell])) {
        self.declared.iter().chain(self.calls.keys()).for_each(|&(module, functor)| visit(&[module, functor]));
        self.calls.values().chain(self.all.iter().map(|table| &table.answers)).for_each(|rows| visit(rows.cells()));
        self.consumers.iter().for_each(|consumer| visit(&consumer.continuation));
        visit(&self.batch.cells);
        self.store.chunks.0.iter().for_each(|chunk| visit(chunk));
    }
}

#[cold]
pub fn no_space() -> Error {
    Kind::Resource(TABLE_SPACE).error()
}
