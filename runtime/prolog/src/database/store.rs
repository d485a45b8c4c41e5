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
    keys::{Arguments, Filter, Path},
};
use crate::cell::{Cell, Term};

/// A chain this short is searched rather than indexed.
const SHORT: usize = 8;
/// When more clauses than this share a key, an index on several arguments and their insides is tried.
const CROWDED: usize = 24;
const MOST_COMBINED_INDEXES: usize = 6;
const MOST_PATHS: usize = 8;

#[derive(Default)]
pub struct Store {
    all: Chain,
    /// The arguments that some clause's filter tests.
    filtered: u64,
    indexes: Vec<Index>,
    /// The arguments that have an index of their own.
    indexed: u64,
    /// Erased clauses that are still in the chains.
    pub dead: Vec<ClauseRef>,
    /// How many more searches and erasures may pass before the choice points are asked about those again.
    pub patience: usize,
    /// No choice point above this address runs through these clauses.
    pub oldest_choice: usize,
}

struct Index {
    paths: Box<[Path]>,
    keyed: FxHashMap<u64, Chain>,
    /// The clauses with a variable on one of the paths.
    unkeyed: Chain,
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
                match Arguments::of_stored(clause.cells()).key(&index.paths).map(|key| index.keyed.entry(key)) {
                    Some(Entry::Occupied(chain)) if chain.get().length == 1 => drop(chain.remove()),
                    Some(chain) => chain.or_default().remove(link),
                    None => index.unkeyed.remove(link),
                }
            }
            clause.free()
        }
    }

    /// Starts a search for the clauses that may match `args`.
    #[inline(always)]
    pub fn search(&mut self, args: &[Cell], generation: Generation) -> Cursor {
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
    pub fn aim(&self, cursor: &mut Cursor, args: &[Cell]) {
        cursor.filter = Filter::of(Arguments::of_goal(args), self.filtered);
    }

    /// The shortest pair of chains that holds every match, with more indexes built while that is long.
    #[inline(never)]
    fn narrow(&mut self, args: &[Cell]) -> (*mut Link, *mut Link) {
        let goal = Arguments::of_goal(args);
        let (mut best, mut length, mut keyed_length) =
            ((self.all.start(), ptr::null_mut()), self.all.length, self.all.length);
        let mut tried = 0;
        loop {
            for index in &mut self.indexes[tried..] {
                if let Some(key) = goal.key(&index.paths) {
                    let (keyed, count) =
                        index.keyed.get_mut(&key).map_or((ptr::null_mut(), 0), |chain| (chain.start(), chain.length));
                    if count + index.unkeyed.length < length {
                        (best, length, keyed_length) =
                            ((keyed, index.unkeyed.start()), count + index.unkeyed.length, count);
                    }
                    if length <= SHORT {
                        return best;
                    }
                }
            }
            tried = self.indexes.len();
            if !self.add_index(args, keyed_length > CROWDED) {
                return best;
            }
        }
    }

    /// Builds an index that suits the goal, if there is one that is not built yet.
    #[inline(never)]
    fn add_index(&mut self, args: &[Cell], is_crowded: bool) -> bool {
        let bound = || args.iter().map(|arg| arg.deref()).enumerate().filter(|(_, arg)| !arg.is_var());
        let unindexed = bound().find(|&(place, _)| place < u64::BITS as usize && self.indexed >> place & 1 == 0);
        let paths = if let Some((place, _)) = unindexed {
            self.indexed |= 1 << place;
            vec![place as Path + 1]
        } else if is_crowded
            && self.indexes.len() < self.indexed.count_ones() as usize + MOST_COMBINED_INDEXES
            && bound().enumerate().any(|(count, (_, arg))| count > 0 || arg.is_compound())
        {
            Arguments::of_goal(args).bound_paths(MOST_PATHS)
        } else {
            return false;
        };
        if self.indexes.iter().any(|index| *index.paths == *paths) {
            return false;
        }
        let mut index = Index { paths: paths.into(), keyed: FxHashMap::default(), unkeyed: Chain::default() };
        self.all.clauses().for_each(|clause| index.add(clause, false));
        self.indexes.push(index);
        true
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
    /// The clause must already be in every older index.
    fn add(&mut self, clause: ClauseRef, in_front: bool) {
        let chain = match Arguments::of_stored(clause.cells()).key(&self.paths) {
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
