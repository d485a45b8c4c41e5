//! What goals and clause heads are told apart by. Terms that unify have equal keys wherever both have one.
//!
//! Invariant: a [`Terms`] is either live heap terms or part of a whole stored term, and none is bound while it is used.

use std::marker::PhantomData;

use crate::{
    cell::{ATOM, CONS, Cell, INT, LIST, REF, STRUCT, TAG_MASK, Term},
    row::{Cells, Row},
};

const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// The arguments of a goal, of a stored head, or of a term within either.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    /// Only ever read.
    cells: Row,
    /// What a stored term's pointers are offsets from; 0 on the heap.
    base: u64,
    source: PhantomData<&'a [Cell]>,
}

impl<'a> Terms<'a> {
    #[inline(always)]
    pub fn of_goal(cells: impl Cells + 'a) -> Self {
        let (start, count) = cells.raw_parts();
        // SAFETY: the cells outlive this.
        Terms { cells: unsafe { Row::new(start.cast_mut(), count) }, base: 0, source: PhantomData }
    }

    /// The first `arity` roots of a stored term.
    #[inline(always)]
    pub fn of_stored(cells: &'a [Cell], arity: usize) -> Self {
        Terms { base: cells.as_ptr() as u64, ..Terms::of_goal(&cells[..arity]) }
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.cells.count()
    }

    /// One of the terms, in the form it would have on the heap, except that a variable must not be followed.
    #[inline(always)]
    pub fn get(self, index: usize) -> Option<Cell> {
        self.cells.get(index).map(|cell| match self.base {
            0 => cell.deref(),
            _ if cell.is_immediate() => cell,
            base => Cell(cell.0 + base),
        })
    }

    #[inline(always)]
    pub fn pop_first(&mut self) -> Option<Cell> {
        let first = self.get(0)?;
        self.cells = self.cells.after(1);
        Some(first)
    }

    /// The arguments of one of the terms.
    #[inline(always)]
    pub fn within(self, term: Cell) -> Self {
        Terms { cells: term.arguments(), ..self }
    }
}

#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    hash.wrapping_mul(MIXER).rotate_left(29) ^ word
}

/// Of a big integer, only the sign and the lowest word count. A variable has no key.
#[inline(always)]
pub fn principal_key(term: Cell) -> Option<u64> {
    match term.0 & TAG_MASK {
        INT | ATOM => Some(term.0),
        LIST => Some(CONS.0),
        STRUCT => Some(term.principal().0),
        REF => None,
        _ => Some(term.boxed().each().skip(1).take(2).fold(0, |hash, word| mix(hash, word.0 ^ word.0 >> 32))),
    }
}

/// Sixteen bits of the key of each of the first four arguments, so that one test rules out most clauses.
#[derive(Clone, Copy, Default)]
pub struct Filter {
    pattern: u64,
    /// All ones for each argument that is bound.
    pub mask: u64,
}

impl Filter {
    #[inline(always)]
    pub fn of_stored(cells: &[Cell], arity: usize) -> Filter {
        Filter::of(Terms::of_stored(cells, arity), [0, 0xffff, 0xffff_ffff, 0xffff_ffff_ffff, u64::MAX][arity.min(4)])
    }

    /// Looks only at the arguments in the mask `wanted`, which must exist.
    #[inline(always)]
    pub fn of(arguments: Terms, wanted: u64) -> Filter {
        let mut filter = Filter::default();
        for place in 0..4 {
            let field = 0xffff << (16 * place);
            if wanted & field != 0
                && let Some(key) = principal_key(arguments.get(place).expect("the argument exists"))
            {
                filter.pattern |= key.wrapping_mul(MIXER) >> 48 << (16 * place);
                filter.mask |= field;
            }
        }
        filter
    }

    #[inline(always)]
    pub fn admits(self, other: Filter) -> bool {
        (self.pattern ^ other.pattern) & self.mask & other.mask == 0
    }
}
