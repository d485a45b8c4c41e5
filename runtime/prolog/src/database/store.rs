//! The clauses of one predicate, with hashed indexes that are built when a call first needs them.
//!
//! Invariant: every clause is in `all`, and in exactly one chain of each index. An erased clause stays there for as long
//! as a choice point may come to it, which gives the logical update view; a [`Cursor`] rests only on clauses that its
//! generation can see.

use rustc_hash::FxHashMap;
use std::{collections::hash_map::Entry, ptr};

use super::{
    clause::{Chain, ClauseRef, FOREVER, Generation, Link},
    code::Code,
    keys::{Filter, Terms, mix, principal_key},
    shape::{Designer, Shape, Unkeyed, Walk},
};
use crate::{cell::Term, row::Cells};

/// A chain this short is searched rather than indexed.
const SHORT: usize = 8;
/// When a search is left with more clauses than this, a deep index is tried: one on several arguments and their insides.
const CROWDED: usize = 24;
const MOST_DEEP_INDEXES: usize = 16;
/// How many of the crowd a deep index is designed for.
const SAMPLES: usize = 9;
/// They are spread over the crowd, since the first few are often rules and unlike the rest, but at most so far apart.
const LONGEST_STRIDE: usize = 256;

#[derive(Default)]
pub struct Store {
    all: Chain,
    /// The arguments that some clause's filter tests.
    filtered: u64,
    indexes: Vec<Index>,
    /// The arguments that have an index of their own.
    indexed: u64,
    /// The index that last settled a search. The next is usually alike, so it is asked first.
    favourite: usize,
    /// How many more crowded searches pass before a deep index is tried again.
    rest: usize,
    /// How often one has been tried in vain.
    tries: u64,
    /// Erased clauses that are still in the chains.
    pub dead: Vec<ClauseRef>,
    /// How many more searches and erasures may pass before the choice points are asked about those again.
    pub patience: usize,
    /// No choice point above this address runs through these clauses.
    pub oldest_choice: usize,
}

struct Index {
    view: View,
    /// The most steps that the key of a clause has taken.
    longest: usize,
    keyed: FxHashMap<u64, Chain>,
    /// The clauses with a variable where the index looks.
    unkeyed: Chain,
}

#[derive(PartialEq, Eq)]
enum View {
    /// The principal functor of the argument in this place.
    Argument(usize),
    Deep(Box<[Shape]>),
    /// The argument in this place as far as its first variable, for keys such as `[n, e, w|Rest]` of many lengths.
    Prefix(usize),
}

/// A place in the clauses that may match a goal: two chains, to be merged by order.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub links: [*mut Link; 2],
    pub generation: Generation,
    filter: Filter,
}

impl Store {
    #[inline]
    pub fn count(&self) -> usize {
        self.all.length - self.dead.len()
    }

    pub fn clauses(&self) -> impl Iterator<Item = ClauseRef> + use<> {
        self.all.clauses()
    }

    /// Takes a new clause.
    #[inline]
    pub fn add(&mut self, clause: ClauseRef) {
        let in_front = clause.order < 0;
        self.filtered |= clause.filter.mask;
        // SAFETY: the clause is new.
        unsafe { self.all.insert(clause.own_link(), in_front) };
        for index in &mut self.indexes {
            index.add(clause, in_front);
        }
    }

    /// Frees a clause, and gives its code.
    ///
    /// # Safety
    /// The clause is this store's, and no cursor can come to it.
    #[inline]
    pub unsafe fn remove(&mut self, clause: ClauseRef) -> Option<Box<Code>> {
        let mut link = clause.own_link();
        // SAFETY: the module's invariant.
        unsafe {
            self.all.remove(link);
            for index in &mut self.indexes {
                link = (*link).sibling;
                match index.key_of(clause).map(|key| index.keyed.entry(key)) {
                    Some(Entry::Occupied(chain)) if chain.get().length == 1 => drop(chain.remove()),
                    Some(chain) => chain.or_default().remove(link),
                    None => index.unkeyed.remove(link),
                }
            }
            // The next clauses may be of another kind, and should not find all the deep indexes taken.
            if self.all.length == 0 && self.indexes.len() > self.indexed.count_ones() as usize {
                (self.indexes, self.indexed, self.rest) = (Vec::new(), 0, 0);
            }
            clause.free()
        }
    }

    /// Starts a search for the clauses that may match `args`.
    #[inline(always)]
    pub fn search(&mut self, args: impl Cells, generation: Generation) -> Cursor {
        let (mut keyed, mut unkeyed) = (self.all.start(), ptr::null_mut());
        if self.all.length > SHORT {
            (keyed, unkeyed) = self.narrow(args);
        }
        let mut cursor = Cursor::at([keyed, unkeyed], generation);
        // SAFETY: the module's invariant.
        if !unkeyed.is_null() || unsafe { keyed.as_ref() }.is_some_and(|link| !link.next.is_null()) {
            self.aim(&mut cursor, args);
        }
        cursor.links = [cursor.seek(keyed), cursor.seek(unkeyed)];
        cursor
    }

    /// Has a cursor pass over most of the clauses that cannot match `args`.
    #[inline(always)]
    pub fn aim(&self, cursor: &mut Cursor, args: impl Cells) {
        cursor.filter = Filter::of(Terms::of_goal(args), self.filtered);
    }

    /// A short pair of chains that holds every match, if there is one.
    #[inline(never)]
    fn narrow(&mut self, args: impl Cells) -> (*mut Link, *mut Link) {
        if let Some(index) = self.indexes.get_mut(self.favourite)
            && let Some((keyed, count)) = index.chain_for(Terms::of_goal(args))
            && count + index.unkeyed.length <= SHORT
        {
            return (keyed, index.unkeyed.start());
        }
        self.shortest(Terms::of_goal(args))
    }

    /// The shortest pair of chains that holds every match, with more indexes built while that is long.
    #[inline(never)]
    fn shortest(&mut self, goal: Terms) -> (*mut Link, *mut Link) {
        let (mut best, mut length) = ((self.all.start(), ptr::null_mut()), self.all.length);
        let (mut crowd, mut tried) = (best.0, 0);
        loop {
            for (index, place) in self.indexes[tried..].iter_mut().zip(tried..) {
                if let Some((keyed, count)) = index.chain_for(goal)
                    && count + index.unkeyed.length < length
                {
                    (best, length) = ((keyed, index.unkeyed.start()), count + index.unkeyed.length);
                    if length <= SHORT {
                        self.favourite = place;
                        return best;
                    }
                    crowd = if count >= index.unkeyed.length { best.0 } else { best.1 };
                }
            }
            tried = self.indexes.len();
            let is_wanted =
                |&place: &usize| self.indexed >> place & 1 == 0 && goal.get(place).is_some_and(|arg| !arg.is_var());
            if let Some(place) = (0..goal.count().min(u64::BITS as usize)).find(is_wanted) {
                self.indexed |= 1 << place;
                self.add_index(View::Argument(place));
            } else if length <= CROWDED {
                return best;
            } else if let Some(rest) = self.rest.checked_sub(1) {
                self.rest = rest;
                return best;
            } else if !self.add_deep_index(goal, crowd, length) {
                return best;
            }
        }
    }

    /// Builds an index that tells the goal from some of the clauses of `crowd`, if there is a new one that does.
    #[inline(never)]
    fn add_deep_index(&mut self, goal: Terms, mut crowd: *mut Link, length: usize) -> bool {
        const LEAST_REST: usize = 256;
        if self.indexes.len() >= self.indexed.count_ones() as usize + MOST_DEEP_INDEXES {
            self.rest = usize::MAX;
            return false;
        }
        // `length` counts two chains, of which the crowd is the longer.
        let stride = (length / (2 * SAMPLES)).clamp(1, LONGEST_STRIDE);
        let clauses = std::iter::from_fn(|| {
            // SAFETY: the module's invariant.
            let link = unsafe { crowd.as_ref() }?;
            crowd = link.next;
            Some(link.clause)
        });
        let clauses: Vec<_> = clauses.step_by(stride).take(SAMPLES).collect();
        let samples: Vec<_> = clauses.iter().map(|clause| Terms::of_stored(clause.cells(), goal.count())).collect();
        let longest = clauses.iter().map(|clause| clause.cells().len()).max().unwrap_or(0);
        // Where one shape has not been enough, the keys may be of many lengths.
        if self.indexes.len() > self.indexed.count_ones() as usize {
            let prefix = |terms, place| Walk::new(longest).prefix(terms, place, |_| {});
            let is_telling = |&place: &usize| {
                self.indexes.iter().all(|index| index.view != View::Prefix(place))
                    && goal.get(place).is_some_and(|arg| arg.is_compound())
                    && samples.iter().any(|&sample| prefix(sample, place) != prefix(samples[0], place))
            };
            if let Some(place) = (0..goal.count()).find(is_telling) {
                self.add_index(View::Prefix(place));
                return true;
            }
        }
        let mut parts = 0;
        // First keep clear of every variable of the samples, then only of those that most have.
        for tolerance in [0, samples.len() / 2] {
            let mut designer = Designer::new(tolerance, longest);
            let shapes = designer.shapes(goal, &samples, 0);
            parts += designer.parts;
            let key = |terms| Walk::new(longest).key(&shapes, terms);
            let own = key(goal);
            if own != Err(Unkeyed::Open)
                && samples.iter().any(|&sample| key(sample).is_ok_and(|key| Ok(key) != own))
                && let view = View::Deep(shapes)
                && self.indexes.iter().all(|index| index.view != view)
            {
                self.add_index(view);
                return true;
            }
        }
        // The clauses may all match. Rests of uneven lengths keep a goal that needs an index from always falling in one.
        self.tries += 1;
        self.rest = mix(self.tries, 0) as usize % (LEAST_REST + 4 * parts);
        false
    }

    #[inline(never)]
    fn add_index(&mut self, view: View) {
        let mut index = Index { view, longest: 0, keyed: FxHashMap::default(), unkeyed: Chain::default() };
        self.all.clauses().for_each(|clause| index.add(clause, false));
        self.indexes.push(index);
    }

    pub fn living(&self) -> Vec<ClauseRef> {
        self.clauses().filter(|clause| clause.death == FOREVER).collect()
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // SAFETY: a store goes only with its machine.
        self.all.clauses().for_each(|clause| drop(unsafe { clause.free() }));
    }
}

impl Index {
    #[inline(always)]
    fn key_of(&mut self, clause: ClauseRef) -> Option<u64> {
        let cells = clause.cells();
        match &self.view {
            &View::Argument(place) => argument_key(Terms::of_stored(cells, place + 1), place),
            View::Deep(shapes) => {
                // Only a clause whose parts are shared or cyclic can take more steps than it has cells.
                let mut walk = Walk::new(cells.len());
                let key = walk.key(shapes, Terms::of_stored(cells, shapes.len())).ok()?;
                self.longest = self.longest.max(cells.len() - walk.steps_left);
                Some(key)
            }
            &View::Prefix(place) => {
                let mut walk = Walk::new(cells.len());
                let (key, end) = walk.prefix(Terms::of_stored(cells, place + 1), place, |_| {});
                let steps = cells.len() - walk.steps_left;
                (steps > 0 && end != Err(Unkeyed::Long)).then(|| {
                    self.longest = self.longest.max(steps);
                    key
                })
            }
        }
    }

    /// The start and the length of the chain of a goal's key, unless the goal has none.
    #[inline(always)]
    fn chain_for(&mut self, goal: Terms) -> Option<(*mut Link, usize)> {
        const EMPTY: (*mut Link, usize) = (ptr::null_mut(), 0);
        let key = match &self.view {
            &View::Argument(place) => argument_key(goal, place)?,
            View::Deep(shapes) => match Walk::new(self.longest).key(shapes, goal) {
                Ok(key) => key,
                Err(Unkeyed::Open) => return None,
                // A goal that matched a keyed clause would take the same steps.
                Err(Unkeyed::Long) => return Some(EMPTY),
            },
            &View::Prefix(place) => {
                // The key of a clause that matches is the hash of some prefix of the goal. A cursor can take only one.
                let (mut walk, mut keys) = (Walk::new(self.longest), (0, 0));
                let note = |key| keys = if self.keyed.contains_key(&key) { (keys.0 + 1, key) } else { keys };
                let is_open = walk.prefix(goal, place, note).1 == Err(Unkeyed::Open) && walk.steps_left > 0;
                match keys {
                    _ if is_open => return None,
                    (0, _) => return Some(EMPTY),
                    (1, key) => key,
                    _ => return None,
                }
            }
        };
        Some(self.keyed.get_mut(&key).map_or(EMPTY, |chain| (chain.start(), chain.length)))
    }

    /// The clause must already be in every older index.
    fn add(&mut self, clause: ClauseRef, in_front: bool) {
        let chain = match self.key_of(clause) {
            Some(key) => self.keyed.entry(key).or_default(),
            None => &mut self.unkeyed,
        };
        let link = Box::into_raw(Box::new(Link::to(clause)));
        let mut last = clause.own_link();
        // SAFETY: the module's invariant.
        unsafe {
            while !(*last).sibling.is_null() {
                last = (*last).sibling;
            }
            (*last).sibling = link;
            chain.insert(link, in_front);
        }
    }
}

/// The table's hash alone would crowd together integers that differ only in their top bits.
#[inline(always)]
fn argument_key(arguments: Terms, place: usize) -> Option<u64> {
    arguments.get(place).and_then(principal_key).map(|key| key ^ key >> 40)
}

impl Cursor {
    #[inline(always)]
    pub fn at(links: [*mut Link; 2], generation: Generation) -> Cursor {
        Cursor { links, generation, filter: Filter::default() }
    }

    /// The clause that `advance` would give.
    #[inline(always)]
    pub fn current(&self) -> Option<ClauseRef> {
        // SAFETY: the module's invariant.
        let clauses = self.links.into_iter().filter_map(|link| unsafe { link.as_ref() }).map(|link| link.clause);
        clauses.min_by_key(|clause| clause.order)
    }

    /// Whether a clause that this cursor can see may still be ahead of it.
    pub fn may_reach(&self, clause: ClauseRef) -> bool {
        self.current().is_some_and(|next| next.order <= clause.order)
    }

    #[inline(always)]
    fn seek(&self, mut link: *mut Link) -> *mut Link {
        // SAFETY: the module's invariant.
        while let Some(&Link { next, clause, .. }) = unsafe { link.as_ref() } {
            if self.filter.admits(clause.filter) && clause.is_visible_in(self.generation) {
                break;
            }
            link = next;
        }
        link
    }

    #[inline(always)]
    pub fn is_finished(&self) -> bool {
        self.links[0].is_null() && self.links[1].is_null()
    }

    /// Gives the next clause, and moves on to the one after it.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<ClauseRef> {
        // SAFETY: the module's invariant.
        let [keyed, unkeyed] = self.links.map(|link| unsafe { link.as_ref() });
        match (keyed, unkeyed) {
            (Some(link), _) if unkeyed.is_none_or(|other| link.clause.order < other.clause.order) => {
                self.links[0] = self.seek(link.next);
                Some(link.clause)
            }
            (_, Some(link)) => {
                self.links[1] = self.seek(link.next);
                Some(link.clause)
            }
            _ => None,
        }
    }
}
