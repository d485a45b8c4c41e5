//! Which constraints wait for which changes, and the loop that runs them until nothing changes.
//!
//! The cheapest constraints are watches, which act as each change is announced. The others are propagators, which run
//! either then or, when no change is left to announce, from a queue.

use crate::model::Var;
use crate::ranges::ones;
use crate::ring::Ring;
use crate::store::{Cell, EVENT_KINDS, Events, FIXED, FOREIGN, Fail, Outcome, Store};
use crate::watch::{Watch, act};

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

/// A propagator that some events put in a queue.
#[derive(Clone, Copy)]
struct Sleeper {
    id: u32,
    state: Cell,
    events: Events,
    priority: Priority,
}

/// What waits on one variable.
#[derive(Default)]
struct Waiting {
    sleepers: Vec<Sleeper>,
    /// The events that have watches.
    watched: Events,
    watches: [Vec<Watch>; EVENT_KINDS],
}

/// What was done to the lists of a variable.
#[derive(Clone, Copy)]
enum Addition {
    Sleeper,
    Watch {
        kind: u8,
    },
    /// The last watch for `FIXED` took the place of the last in `merged`.
    Merge,
}

pub(crate) struct Network {
    /// These outlive their variables, to keep their memory.
    waiting: Vec<Waiting>,
    added: Vec<(Var, Addition)>,
    merged: Vec<Watch>,
    entries: Vec<Entry>,
    queues: [Ring<(u32, Cell)>; 3],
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
        let (waiting, added, merged, entries) = Default::default();
        let queues = std::array::from_fn(|_| Ring::new((0, Cell::NONE)));
        Network { waiting, added, merged, entries, queues, poll, until_poll: POLL_PERIOD, interrupted: false }
    }

    pub fn extent(&self) -> Extent {
        Extent { added: self.added.len() as u32, entries: self.entries.len() as u32 }
    }

    pub fn cut_back(&mut self, extent: Extent) {
        for (x, addition) in self.added.drain(extent.added as usize..).rev() {
            let waiting = &mut self.waiting[x.index()];
            match addition {
                Addition::Sleeper => _ = waiting.sleepers.pop(),
                Addition::Watch { kind } => {
                    let list = &mut waiting.watches[usize::from(kind)];
                    list.pop();
                    waiting.watched &= !(Events::from(list.is_empty()) << kind);
                }
                Addition::Merge => {
                    waiting.watches[0].pop();
                    waiting.watches[0].extend(self.merged.pop());
                }
            }
        }
        self.entries.truncate(extent.entries as usize);
    }

    /// Frees the lists of the variables from `first`, which must be gone.
    pub fn free_lists(&mut self, first: usize) {
        self.waiting.truncate(first);
    }

    /// Roughly: a variable has a few short lists, and a propagator is about as large as its watches.
    pub fn memory(&self, variables: usize) -> usize {
        variables * (size_of::<Waiting>() + 96) + self.added.len() * 3 * size_of::<Watch>() + self.entries.len() * 128
    }

    /// What waits on `x`, which is now also for an event. Nothing, if `x` is fixed.
    #[inline(always)]
    fn waiting(&mut self, store: &mut Store, x: Var, event: Events) -> Option<&mut Waiting> {
        if store.value(x).is_some() {
            return None;
        }
        if self.waiting.len() <= x.index() {
            self.make_lists(x);
        }
        store.watch(x, event);
        Some(&mut self.waiting[x.index()])
    }

    #[cold]
    fn make_lists(&mut self, last: Var) {
        self.waiting.resize_with(last.index() + 1, Waiting::default);
    }

    #[inline(always)]
    fn watch(&mut self, store: &mut Store, x: Var, event: Events, watch: Watch) {
        let Some(waiting) = self.waiting(store, x, event) else { return };
        let kind = event.trailing_zeros() as u8;
        let list = &mut waiting.watches[usize::from(kind)];
        if let Some(last) = list.last_mut()
            && let Some(both) = last.merged_with(watch)
        {
            let old = std::mem::replace(last, both);
            self.merged.push(old);
            self.added.push((x, Addition::Merge));
        } else {
            list.push(watch);
            waiting.watched |= event;
            self.added.push((x, Addition::Watch { kind }));
        }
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
            if priority == Priority::AtOnce {
                self.watch(store, x, event, Watch::Run { id, state, position });
            } else if let Some(waiting) = self.waiting(store, x, event) {
                match waiting.sleepers.last_mut() {
                    Some(last) if last.id == id => (last.events, entry.repeats) = (last.events | event, true),
                    _ => {
                        waiting.sleepers.push(Sleeper { id, state, events: event, priority });
                        self.added.push((x, Addition::Sleeper));
                    }
                }
            }
        }
        self.queues.iter_mut().for_each(|queue| queue.make_room(id as usize + 1));
        if priority == Priority::AtOnce {
            (0..watched.len()).try_for_each(|position| entry.propagator.propagate(store, position).map(drop))?;
        } else {
            store.set_untrailed(state, QUEUED);
            self.queues[priority as usize].push_if(true, (id, state));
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
                while let Some((_, state)) = queue.pop() {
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
            let Some((id, state)) = self.queues.iter_mut().find_map(Ring::pop) else { return Ok(()) };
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
        let waiting = &self.waiting[x.index()];
        // Which of these are asleep is too irregular for a branch to be foreseen.
        for sleeper in &waiting.sleepers {
            let state = store.get(sleeper.state);
            let wakes = (state == IDLE) & (sleeper.events & events != 0) & (sleeper.state != settled);
            store.set_untrailed(sleeper.state, state | (u64::from(wakes) * QUEUED));
            self.queues[sleeper.priority as usize].push_if(wakes, (sleeper.id, sleeper.state));
        }
        for kind in ones((events & waiting.watched).into()) {
            for watch in &waiting.watches[kind] {
                match *watch {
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
