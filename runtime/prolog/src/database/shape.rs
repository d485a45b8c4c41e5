//! Which parts of the arguments a deep index looks at.
//!
//! A shape is made from a goal for which the principal functors have left too many clauses, and a few of those clauses.
//! It takes in all that is bound in both, however deep:
//!
//! ```text
//! goal     account("user1207", held(7, Sum), Since)
//! clauses  account("user1",    held(3, 100), _)
//! shape            Whole,      Parts[Whole]
//! ```
//!
//! Any shape gives right answers, since two terms that unify are identical wherever neither has a variable.

use super::keys::{Terms, mix, principal_key};
use crate::{
    cell::{BIG, Cell, Term},
    row::Cells,
};

/// How far a shape goes into a term that has variables. One that has none is taken whole at any size.
const MOST_DEPTH: usize = 600;
const MOST_PARTS: usize = 4096;
/// The most steps of a term that is taken in although all the samples have the same.
const LARGEST_IDLE: usize = 16;

#[derive(PartialEq, Eq)]
pub enum Shape {
    Ignored,
    Whole,
    /// The principal functor, and as many of the arguments as there are shapes for.
    Parts(Box<[Shape]>),
}

/// Why some arguments have no key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unkeyed {
    /// There is a variable where the shape looks.
    Open,
    /// The allowance ran out first.
    Long,
}

/// A hash in the making. It may take only so many steps, for a term may be huge, share its parts, or be cyclic.
pub struct Walk {
    hash: u64,
    pub steps_left: usize,
}

impl Walk {
    #[inline]
    pub fn new(steps: usize) -> Walk {
        Walk { hash: 0, steps_left: steps }
    }

    pub fn key(&mut self, shapes: &[Shape], mut terms: Terms) -> Result<u64, Unkeyed> {
        for shape in shapes {
            let Some(term) = terms.pop_first() else { break };
            match shape {
                Shape::Ignored => {}
                Shape::Whole => self.whole(term, terms)?,
                Shape::Parts(inner) => {
                    self.step(term)?;
                    self.key(inner, terms.within(term))?;
                }
            }
        }
        Ok(self.hash)
    }

    /// Goes through one of the terms from the left, as far as its first variable, and shows `visit` the hash after each
    /// step. Gives the last hash, and why it stopped if that was before the end.
    pub fn prefix(&mut self, terms: Terms, place: usize, mut visit: impl FnMut(u64)) -> (u64, Result<(), Unkeyed>) {
        let (mut next, mut unfinished) = (terms.get(place), Vec::new());
        while let Some(term) = next {
            if let Err(cause) = self.step(term) {
                return (self.hash, Err(cause));
            }
            visit(self.hash);
            unfinished.extend(term.is_compound().then(|| terms.within(term)));
            next = unfinished.last_mut().and_then(Terms::pop_first);
            unfinished.pop_if(|rest| rest.count() == 0);
        }
        (self.hash, Ok(()))
    }

    #[inline(always)]
    fn step(&mut self, term: Cell) -> Result<(), Unkeyed> {
        self.hash = mix(self.hash, principal_key(term).ok_or(Unkeyed::Open)?);
        if term.tag() == BIG {
            self.hash = term.boxed().each().fold(self.hash, |hash, word| mix(hash, word.0));
        }
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Unkeyed::Long)?;
        Ok(())
    }

    /// `term` is one of `terms`.
    #[inline(always)]
    fn whole(&mut self, term: Cell, terms: Terms) -> Result<(), Unkeyed> {
        self.step(term)?;
        if term.is_compound() { self.all(terms.within(term), 0) } else { Ok(()) }
    }

    /// Recurses while that is safe, which needs no allocation, and then keeps a stack of its own.
    fn all(&mut self, mut terms: Terms, depth: usize) -> Result<(), Unkeyed> {
        const MOST_RECURSION: usize = 32;
        let mut unfinished = Vec::new();
        loop {
            while let Some(term) = terms.pop_first() {
                self.step(term)?;
                if !term.is_compound() {
                } else if terms.count() == 0 {
                    terms = terms.within(term);
                } else if depth < MOST_RECURSION {
                    self.all(terms.within(term), depth + 1)?;
                } else {
                    unfinished.push(terms);
                    terms = terms.within(term);
                }
            }
            let Some(rest) = unfinished.pop() else { return Ok(()) };
            terms = rest;
        }
    }
}

/// Makes the shapes for a goal's arguments.
pub struct Designer {
    /// How many of the sample clauses may have a variable where the shape looks.
    tolerance: usize,
    /// The steps after which a term is taken to have no variable. No sample has more.
    longest: usize,
    /// The parts that have been looked at.
    pub parts: usize,
}

impl Designer {
    pub fn new(tolerance: usize, longest: usize) -> Designer {
        Designer { tolerance, longest, parts: 0 }
    }

    pub fn shapes(&mut self, goal: Terms, samples: &[Terms], depth: usize) -> Box<[Shape]> {
        let mut shapes = Vec::new();
        while let Some(term) = goal.get(shapes.len()).filter(|_| depth == 0 || self.parts < MOST_PARTS) {
            self.parts += 1;
            let beside = samples.iter().filter_map(|&sample| Some((sample.get(shapes.len())?, sample)));
            let is_open =
                |&(term, terms): &(Cell, Terms)| Walk::new(self.longest).whole(term, terms) == Err(Unkeyed::Open);
            let shape = if term.is_var() || beside.clone().filter(|(term, _)| term.is_var()).count() > self.tolerance {
                Shape::Ignored
            } else if !is_open(&(term, goal)) && beside.clone().filter(is_open).nth(self.tolerance).is_none() {
                let summary = |(term, terms): (Cell, Terms)| {
                    let mut walk = Walk::new(self.longest);
                    (walk.whole(term, terms).is_ok(), self.longest - walk.steps_left, walk.hash)
                };
                let own = summary((term, goal));
                // Hashing a large term at each call is wasted if it tells no clause from the goal.
                let is_wasted = own.1 > LARGEST_IDLE && beside.clone().all(|sample| summary(sample) == own);
                if is_wasted { Shape::Ignored } else { Shape::Whole }
            } else if depth == MOST_DEPTH {
                Shape::Parts(Box::new([]))
            } else {
                let inner: Vec<_> = beside.map(|(term, terms)| terms.within(term)).collect();
                Shape::Parts(self.shapes(goal.within(term), &inner, depth + 1))
            };
            shapes.push(shape);
        }
        while shapes.pop_if(|shape| *shape == Shape::Ignored).is_some() {}
        shapes.into()
    }
}
