//! Which constraints wait for which changes, and the loop that runs them until nothing changes.
//!
//! The cheapest constraints are nothing but entries in the variables' lists: `x ≠ y + 3` is "remove x - 3 from y" in
//! the list for x becoming fixed, and its mirror in y's. The others are propagators, which run either at once or,
//! when no change is left to announce, from a queue.

use std::collections::VecDeque;

use crate::model::{INF, SUP, Var};
use crate::ranges::ones;
use crate::store::{Cell, EVENT_KINDS, Events, FIXED, FOREIGN, Fail, Outcome, Store};

pub(crate) trait Propagator {
    /// One that runs at once is told the `position` of the variable that changed.
    fn propagate(&mut self, store: &mut Store, position: usize) -> Outcome<Status>;
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    /// Its own changes may give it more to do.
    Active,
    /// Only changes by others can.
    Settled,
    /// It holds whatever values are taken.
    Entailed,
}

/// When a propagator runs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Priority {
    Cheap,
    Middling,
    Dear,
    AtOnce,
}

/// What to do about an event on a variable `x`.
#[derive(Clone, Copy)]
pub(crate) enum Watch {
    Queue {
        id: u32,
        state: Cell,
        priority: Priority,
    },
    Run {
        id: u32,
        state: Cell,
        position: u32,
    },
    /// `y ≠ x + offset`
    Differ {
        y: Var,
        offset: i64,
    },
    /// `y ≥ x + offset`
    Raise {
        y: Var,
        offset: i64,
    },
    /// `y ≤ x + offset`
    Lower {
        y: Var,
        offset: i64,
    },
    /// `y = offset ± x`
    Follow {
        y: Var,
        negated: bool,
        offset: i64,
    },
    /// `truth` is `when` just if `x = value`.
    TestEqual {
        truth: Var,
        when: bool,
        value: i64,
    },
    /// `truth` is `when` just if `x ≤ value`.
    TestAtMost {
        truth: Var,
        when: bool,
        value: i64,
    },
    /// `y = value` just if `x` is `when`.
    MakeEqual {
        y: Var,
        when: bool,
        value: i64,
    },
    /// `y ≤ value` just if `x` is `when`.
    MakeAtMost {
        y: Var,
        when: bool,
        value: i64,
    },
    /// Three truths, whose values `a`, `b` and `c` must have bit `a + 2b + 4c` of the table set.
    Gate {
        truths: [Var; 3],
        table: u8,
    },
}

/// The states of a propagator.
const IDLE: u64 = 0;
const QUEUED: u64 = 1;
const ENTAILED: u64 = 2;

/// How many steps there are between two calls of `poll`.
const POLL_PERIOD: u32 = 1 << 14;

struct Entry {
    propagator: Box<dyn Propagator>,
    /// Whether a variable occurs in it twice, so that it cannot know that it has settled.
    repeats: bool,
}

pub(crate) struct Network {
    /// For each variable, a list for each kind of event. Lists outlive their variables, to keep their memory.
    watches: Vec<[Vec<Watch>; EVENT_KINDS]>,
    /// The lists that have grown, in order.
    added: Vec<(Var, u8)>,
    entries: Vec<Entry>,
    queues: [VecDeque<(u32, Cell)>; 3],
    poll: fn() -> bool,
    until_poll: u32,
    /// Whether the last failure was really an interruption.
    pub interrupted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    added: u32,
    entries: u32,
}

impl Network {
    pub fn new(poll: fn() -> bool) -> Network {
        let (watches, added, entries, queues) = Default::default();
        Network { watches, added, entries, queues, poll, until_poll: POLL_PERIOD, interrupted: false }
    }

    pub fn extent(&self) -> Extent {
        Extent { added: self.added.len() as u32, entries: self.entries.len() as u32 }
    }

    pub fn cut_back(&mut self, extent: Extent) {
        for (x, kind) in self.added.drain(extent.added as usize..) {
            self.watches[x.index()][usize::from(kind)].pop();
        }
        self.entries.truncate(extent.entries as usize);
    }

    /// Roughly: a propagator is taken to be about as large as its watches.
    pub fn memory(&self) -> usize {
        size_of_val(&self.watches[..]) + self.added.len() * 3 * size_of::<Watch>() + self.entries.len() * 64
    }

    pub fn watch(&mut self, store: &mut Store, x: Var, event: Events, watch: Watch) {
        if store.value(x).is_some() {
            return;
        }
        if self.watches.len() <= x.index() {
            self.watches.resize_with(x.index() + 1, Default::default);
        }
        let kind = event.trailing_zeros() as u8;
        self.watches[x.index()][usize::from(kind)].push(watch);
        self.added.push((x, kind));
        store.watch(x, event);
    }

    /// Adds a watch that acts by itself, and lets it act on `x` as it is now.
    pub fn watch_and_act(&mut self, store: &mut Store, x: Var, event: Events, watch: Watch) -> Outcome {
        self.watch(store, x, event, watch);
        if event == FIXED && store.value(x).is_none() { Ok(()) } else { act(store, x, &watch) }
    }

    /// Adds a propagator that waits for an event on each of some variables, and gives it a first run.
    pub fn add(
        &mut self,
        store: &mut Store,
        propagator: Box<dyn Propagator>,
        priority: Priority,
        watched: &[(Var, Events)],
    ) -> Outcome {
        let (id, state) = (self.entries.len() as u32, store.cells(1, IDLE));
        let mut entry = Entry { propagator, repeats: false };
        for (position, &(x, event)) in (0..).zip(watched) {
            let is_mine = |list: &Vec<Watch>| matches!(list.last(), Some(Watch::Queue { id: last, .. }) if *last == id);
            entry.repeats |= self.watches.get(x.index()).is_some_and(|lists| lists.iter().any(is_mine));
            let watch = match priority {
                Priority::AtOnce => Watch::Run { id, state, position },
                _ => Watch::Queue { id, state, priority },
            };
            self.watch(store, x, event, watch);
        }
        if priority == Priority::AtOnce {
            (0..watched.len()).try_for_each(|position| entry.propagator.propagate(store, position).map(drop))?;
        } else {
            store.set_untrailed(state, QUEUED);
            self.queues[priority as usize].push_back((id, state));
        }
        self.entries.push(entry);
        Ok(())
    }

    /// Follows up the changes that ended in `start`.
    #[inline]
    pub fn settle(&mut self, store: &mut Store, start: Outcome) -> Outcome {
        let outcome = start.and_then(|()| self.propagate(store));
        if outcome.is_err() {
            store.cause = FOREIGN;
            for queue in &mut self.queues {
                while let Some((_, state)) = queue.pop_front() {
                    store.set_untrailed(state, IDLE);
                }
            }
        }
        outcome
    }

    fn propagate(&mut self, store: &mut Store) -> Outcome {
        store.renew_patience();
        self.step()?;
        let mut settled = Cell::NONE;
        loop {
            while let Some((x, events)) = store.next_change() {
                self.step()?;
                self.announce(store, x, events, if events & FOREIGN == 0 { settled } else { Cell::NONE })?;
            }
            let Some((id, state)) = self.queues.iter_mut().find_map(VecDeque::pop_front) else { return Ok(()) };
            let entry = &mut self.entries[id as usize];
            store.set_untrailed(state, IDLE);
            store.cause = 0;
            let status = entry.propagator.propagate(store, 0)?;
            store.cause = FOREIGN;
            if status == Status::Entailed {
                store.set(state, ENTAILED);
            }
            settled = if status == Status::Settled && !entry.repeats { state } else { Cell::NONE };
        }
    }

    #[inline(always)]
    fn announce(&mut self, store: &mut Store, x: Var, events: Events, settled: Cell) -> Outcome {
        let lists = &self.watches[x.index()];
        for kind in ones((events & !FOREIGN).into()) {
            for watch in &lists[kind] {
                match *watch {
                    Watch::Queue { id, state, priority } => {
                        if store.get(state) == IDLE && state != settled {
                            store.set_untrailed(state, QUEUED);
                            self.queues[priority as usize].push_back((id, state));
                        }
                    }
                    Watch::Run { id, state, position } => {
                        if store.get(state) == IDLE
                            && self.entries[id as usize].propagator.propagate(store, position as usize)?
                                == Status::Entailed
                        {
                            store.set(state, ENTAILED);
                        }
                    }
                    _ => act(store, x, watch)?,
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self) -> Outcome {
        self.until_poll -= 1;
        if self.until_poll == 0 {
            self.until_poll = POLL_PERIOD;
            self.interrupted = (self.poll)();
            if self.interrupted {
                return Err(Fail);
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn act(store: &mut Store, x: Var, watch: &Watch) -> Outcome {
    let (min, max) = store.bounds(x);
    match *watch {
        Watch::Differ { y, offset } => store.remove(y, min + offset),
        Watch::Raise { y, offset } if min != INF => store.set_min(y, min + offset),
        Watch::Lower { y, offset } if max != SUP => store.set_max(y, max + offset),
        Watch::Follow { y, negated, offset } => store.follow(y, x, negated, offset),
        Watch::TestEqual { truth, when, value } if !store.contains(x, value) => store.fix(truth, (!when).into()),
        Watch::TestEqual { truth, when, .. } if min == max => store.fix(truth, when.into()),
        Watch::TestAtMost { truth, when, value } if max <= value => store.fix(truth, when.into()),
        Watch::TestAtMost { truth, when, value } if min > value => store.fix(truth, (!when).into()),
        Watch::MakeEqual { y, when, value } if min == i64::from(when) => store.fix(y, value),
        Watch::MakeEqual { y, value, .. } => store.remove(y, value),
        Watch::MakeAtMost { y, when, value } if min == i64::from(when) => store.set_max(y, value),
        Watch::MakeAtMost { y, value, .. } => store.set_min(y, value + 1),
        Watch::Gate { truths, table } => gate(store, truths, table),
        _ => Ok(()),
    }
}

fn gate(store: &mut Store, truths: [Var; 3], mut table: u8) -> Outcome {
    /// The rows of a table in which each of the truths is 1.
    const ROWS: [u8; 3] = [0b1010_1010, 0b1100_1100, 0b1111_0000];
    for (truth, rows) in truths.into_iter().zip(ROWS) {
        let (min, max) = store.bounds(truth);
        table &= (if min == 0 { !rows } else { 0 }) | (if max == 1 { rows } else { 0 });
    }
    for (truth, rows) in truths.into_iter().zip(ROWS) {
        store.set_bounds(truth, (table & !rows == 0).into(), (table & rows != 0).into())?;
    }
    Ok(())
}
