//! The domains of the variables, and the trail that restores them.
//!
//! `INF` and `SUP` are members of a domain like any other, but each stands for many integers. So a variable that has
//! only one of them left is not fixed, neither can be removed alone, and a minimum of `INF` or a maximum of `SUP` is
//! no bound at all. A minimum of `SUP` is a true bound.

mod lists;
mod narrow;
mod read;
mod sets;

use crate::model::{INF, Range, SUP, Var};
use crate::ring::Ring;

pub(crate) use sets::Union;

/// A constraint cannot hold.
pub(crate) struct Fail;
pub(crate) type Outcome<T = ()> = Result<T, Fail>;

/// A set of the ways in which a domain has changed.
pub(crate) type Events = u8;
pub(crate) const FIXED: Events = 1;
pub(crate) const MIN: Events = 2;
pub(crate) const MAX: Events = 4;
pub(crate) const BOUNDS: Events = 8;
pub(crate) const ANY: Events = 16;
pub(crate) const EVENT_KINDS: usize = 5;
/// Among the events: the change is not just the work of the last propagator from the queue.
pub(crate) const FOREIGN: Events = 32;

/// The widest domain that is kept as bits.
const WIDEST: i64 = 1 << 16;
/// A domain no wider than this is worked on a word at a time.
const SMALL: i64 = 512;
/// How many changes to infinite domains each propagation announces, and how many more each variable may in all.
const PATIENCE: usize = 16;
const LATE_CHANGES: u8 = 4;
/// The cell that says whether some variable has only `INF` or only `SUP` left.
const OVERFLOWED: Cell = Cell(0);

/// Which values between the bounds are in a domain.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// All of them.
    Interval,
    /// `data` is the window from `base`.
    Word,
    /// The cells from number `data` are the windows from `base`. Bits outside the bounds mean nothing.
    Words,
    /// Those in the `size` ranges at `data` in `lists`, where there is room for `base` of them.
    List,
}

#[derive(Clone, Copy)]
struct Domain {
    min: i64,
    max: i64,
    base: i64,
    data: u64,
    /// The number of values, in the forms that have bits.
    size: u32,
    variable: Var,
    /// How long the trail was just after this domain was last put on it.
    saved_at: u32,
    form: Form,
    /// The events that some constraint waits for.
    watched: Events,
    /// Those of them that have yet to be announced.
    pending: Events,
    /// How many of its changes have been announced while it was infinite and the store had no patience left.
    late_changes: u8,
}

/// A word that rolling back restores.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Cell(u32);

impl Cell {
    pub const NONE: Cell = Cell(u32::MAX);

    pub fn plus(self, offset: usize) -> Cell {
        Cell(self.0 + offset as u32)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    trail: u32,
    cell_trail: u32,
    cells: u32,
    lists: u32,
    splits: u32,
    fixed: u32,
    outer: u32,
}

pub(crate) struct Store {
    domains: Vec<Domain>,
    cells: Vec<u64>,
    lists: Vec<Range>,
    trail: Vec<Domain>,
    cell_trail: Vec<(Cell, u64)>,
    splits: Vec<lists::Split>,
    /// Where the newest level starts in `trail`. A domain is saved once in each level.
    level: u32,
    fixed: Vec<Var>,
    /// The variables that have pending events.
    changed: Ring<Var>,
    /// `FOREIGN` or nothing, to add to the events of each change.
    pub cause: Events,
    /// How many more changes to infinite domains will be announced. `x > y, y > x, x > 0` would go on for ever, and
    /// a chain `x1 > x2 > ...` that grows at one end would have all its bounds raised for each new link.
    patience: usize,
    spare: [Vec<Range>; 2],
}

impl Store {
    pub fn new() -> Store {
        let (domains, lists, trail, cell_trail, splits, fixed, spare) = Default::default();
        let (cells, changed) = (vec![0], Ring::new(Var(0)));
        Store {
            domains,
            cells,
            lists,
            trail,
            cell_trail,
            splits,
            level: 0,
            fixed,
            changed,
            cause: FOREIGN,
            patience: 0,
            spare,
        }
    }

    pub fn variable(&mut self, min: i64, max: i64) -> Var {
        let (min, max) = (min.clamp(INF, SUP), max.clamp(INF, SUP));
        let variable = Var(self.domains.len() as u32);
        let form = Form::Interval;
        let (base, data, size, saved_at, watched, pending, late_changes) = Default::default();
        let domain = Domain { min, max, base, data, size, variable, saved_at, form, watched, pending, late_changes };
        self.domains.push(domain);
        self.changed.make_room(self.domains.len());
        if min == SUP || max == INF {
            self.set(OVERFLOWED, 1);
        }
        variable
    }

    pub fn variable_count(&self) -> usize {
        self.domains.len()
    }

    pub fn fixed(&self) -> &[Var] {
        &self.fixed
    }

    pub fn has_overflowed(&self) -> bool {
        self.get(OVERFLOWED) != 0
    }

    pub fn forget_overflow(&mut self) {
        self.set(OVERFLOWED, 0);
    }

    pub fn memory(&self) -> usize {
        (self.domains.len() + self.trail.len()) * size_of::<Domain>()
            + size_of_val(&self.cells[..])
            + size_of_val(&self.lists[..])
            + size_of_val(&self.cell_trail[..])
            + size_of_val(&self.splits[..])
    }

    /// The first of `count` new cells that hold `value`.
    pub fn cells(&mut self, count: usize, value: u64) -> Cell {
        let first = self.cells.len();
        self.cells.resize(first + count, value);
        Cell(first as u32)
    }

    #[inline]
    pub fn get(&self, cell: Cell) -> u64 {
        self.cells[cell.0 as usize]
    }

    #[inline]
    pub fn set(&mut self, cell: Cell, value: u64) {
        let old = std::mem::replace(&mut self.cells[cell.0 as usize], value);
        self.cell_trail.push((cell, old));
    }

    /// For a change that the caller takes back itself.
    #[inline]
    pub fn set_untrailed(&mut self, cell: Cell, value: u64) {
        self.cells[cell.0 as usize] = value;
    }

    #[inline]
    pub fn open_level(&mut self) -> Level {
        let trail = self.trail.len() as u32;
        Level {
            trail,
            cell_trail: self.cell_trail.len() as u32,
            cells: self.cells.len() as u32,
            lists: self.lists.len() as u32,
            splits: self.splits.len() as u32,
            fixed: self.fixed.len() as u32,
            outer: std::mem::replace(&mut self.level, trail),
        }
    }

    /// Undoes the changes in a level, and leaves it open.
    pub fn undo(&mut self, level: &Level) {
        for old in self.trail[level.trail as usize..].iter().rev() {
            self.domains[old.variable.index()] = *old;
        }
        for &(cell, old) in self.cell_trail[level.cell_trail as usize..].iter().rev() {
            self.cells[cell.0 as usize] = old;
        }
        if self.splits.len() > level.splits as usize {
            self.undo_splits(level.splits as usize);
        }
        self.trail.truncate(level.trail as usize);
        self.cell_trail.truncate(level.cell_trail as usize);
        self.cells.truncate(level.cells as usize);
        self.lists.truncate(level.lists as usize);
        self.fixed.truncate(level.fixed as usize);
        self.changed.clear();
        self.level = level.trail;
    }

    /// Goes back to the level outside one that has just been undone, so that trying a million values of a variable
    /// does not save it a million times.
    pub fn close_level(&mut self, level: &Level) {
        self.level = level.outer;
    }

    /// Only after undoing every change to them.
    pub fn drop_variables(&mut self, first: usize) {
        self.domains.truncate(first);
    }

    pub fn watch(&mut self, x: Var, event: Events) {
        if self.domains[x.index()].watched & event == 0 {
            self.edit(x).watched |= event;
        }
    }

    pub fn renew_patience(&mut self) {
        self.patience = PATIENCE;
    }

    #[inline]
    pub fn next_change(&mut self) -> Option<(Var, Events)> {
        let x = self.changed.pop()?;
        Some((x, std::mem::take(&mut self.domains[x.index()].pending)))
    }

    #[inline(always)]
    fn edit(&mut self, x: Var) -> &mut Domain {
        let domain = &mut self.domains[x.index()];
        if domain.saved_at <= self.level {
            self.trail.push(*domain);
            domain.saved_at = self.trail.len() as u32;
        }
        domain
    }

    /// Ends a change to a finite domain that has been saved, by giving it its new bounds.
    #[inline(always)]
    fn announce(&mut self, x: Var, min: i64, max: i64) {
        let domain = &mut self.domains[x.index()];
        let mut events = ANY
            | (Events::from(min != domain.min) * (MIN | BOUNDS))
            | (Events::from(max != domain.max) * (MAX | BOUNDS));
        (domain.min, domain.max) = (min, max);
        if min == max {
            events |= FIXED;
            self.fixed.push(x);
        }
        domain.note(events, self.cause, &mut self.changed);
    }

    /// The same for a domain that may have been infinite.
    fn announce_any(&mut self, x: Var, min: i64, max: i64) {
        if self.is_finite(x) {
            return self.announce(x, min, max);
        }
        // Both bounds count as changed, which makes up for changes that went unannounced.
        let mut events = ANY | BOUNDS | MIN | MAX;
        if min == SUP || max == INF {
            self.set(OVERFLOWED, 1);
        } else if min == max {
            events |= FIXED;
            self.fixed.push(x);
        } else if (min == INF || max == SUP) && !self.announces_infinite(x, min, max) {
            events = 0;
        }
        let domain = &mut self.domains[x.index()];
        (domain.min, domain.max) = (min, max);
        domain.note(events, self.cause, &mut self.changed);
    }

    /// Whether to announce a change that leaves a domain infinite. Its first bound always is, as that may make others
    /// finite.
    fn announces_infinite(&mut self, x: Var, min: i64, max: i64) -> bool {
        let domain = &mut self.domains[x.index()];
        if (domain.min, domain.max) == (INF, SUP) && (min, max) != (INF, SUP) {
            return true;
        }
        if self.patience > 0 {
            self.patience -= 1;
            return true;
        }
        domain.late_changes = domain.late_changes.saturating_add(1);
        domain.late_changes <= LATE_CHANGES
    }
}

impl Domain {
    #[inline(always)]
    fn note(&mut self, events: Events, cause: Events, changed: &mut Ring<Var>) {
        let events = events & self.watched;
        changed.push_if((events != 0) & (self.pending == 0), self.variable);
        self.pending |= if events == 0 { 0 } else { events | cause };
    }
}
