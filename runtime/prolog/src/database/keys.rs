//! What goals and clause heads are told apart by. Terms that unify have equal keys wherever both have one.
//!
//! Invariant: an [`Arguments`] is either live heap terms or the roots of a whole stored term.

use crate::cell::{ATOM, CONS, Cell, INT, LIST, REF, STRUCT, TAG_MASK, Term, raw_words};

const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// The arguments of a goal or of a stored head.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    cells: &'a [Cell],
    /// What a stored term's pointers are offsets from; 0 on the heap.
    base: u64,
}

/// The way down to a subterm: each byte, lowest first, is an argument's number from 1.
pub type Path = u32;

impl<'a> Arguments<'a> {
    #[inline(always)]
    pub fn of_goal(cells: &'a [Cell]) -> Self {
        Arguments { cells, base: 0 }
    }

    #[inline(always)]
    pub fn of_stored(cells: &'a [Cell]) -> Self {
        Arguments { cells, base: cells.as_ptr() as u64 }
    }

    /// An argument in the form it would have on the heap, except that a variable must not be followed.
    #[inline(always)]
    fn located(self, cell: Cell) -> Cell {
        match self.base {
            0 => cell.deref(),
            _ if cell.is_immediate() => cell,
            base => Cell(cell.0 + base),
        }
    }

    /// The principal parts along some paths, hashed. `None` if one of them meets a variable.
    #[inline(always)]
    pub fn key(self, paths: &[Path]) -> Option<u64> {
        match *paths {
            [number @ ..=0xff] => principal_key(self.located(self.cells[number as usize - 1])),
            _ => self.combined_key(paths),
        }
    }

    fn combined_key(self, paths: &[Path]) -> Option<u64> {
        let mut hash = 0u64;
        for &path in paths {
            let (mut cells, mut path) = (self.cells, path);
            while let Some(&cell) = cells.get((path as usize & 0xff).wrapping_sub(1)) {
                let term = self.located(cell);
                hash = hash.wrapping_mul(MIXER).rotate_left(29) ^ principal_key(term)?;
                path >>= 8;
                if path == 0 {
                    break;
                }
                cells = term.args();
            }
        }
        Some(hash)
    }

    /// The paths to a goal's bound parts, the shallowest first, leaving out those that lie on the way to another.
    pub fn bound_paths(self, most: usize) -> Vec<Path> {
        let mut open = std::collections::VecDeque::from([(0, 0, self.cells)]);
        let mut paths = Vec::new();
        while let Some((above, depth, cells)) = open.pop_front() {
            for (number, term) in (1..=u8::MAX).zip(cells.iter().map(|&cell| self.located(cell))) {
                if !term.is_var() && paths.len() < most && depth < Path::BITS {
                    let path = above | Path::from(number) << depth;
                    paths.retain(|&other| other != above);
                    paths.push(path);
                    open.push_back((path, depth + 8, term.args()));
                }
            }
        }
        paths
    }
}

#[inline(always)]
fn principal_key(term: Cell) -> Option<u64> {
    let address = term.address();
    // SAFETY: the module's invariant.
    match term.0 & TAG_MASK {
        INT | ATOM => Some(term.0),
        LIST => Some(CONS.0),
        STRUCT => Some(unsafe { *address }.0),
        REF => None,
        _ => {
            let words = unsafe { std::slice::from_raw_parts(address.add(1), raw_words(*address).min(2)) };
            Some(words.iter().fold(0, |hash: u64, word| hash.wrapping_mul(MIXER) ^ word.0 ^ word.0 >> 32))
        }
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
    #[inline]
    pub fn of_stored(cells: &[Cell], arity: usize) -> Filter {
        Filter::of(Arguments { cells: &cells[..arity], base: cells.as_ptr() as u64 }, u64::MAX)
    }

    /// Looks only at the arguments in the mask `wanted`.
    #[inline(always)]
    pub fn of(arguments: Arguments, wanted: u64) -> Filter {
        let mut filter = Filter::default();
        for place in 0..4 {
            let field = 0xffff << (16 * place);
            if wanted & field != 0
                && let Some(&cell) = arguments.cells.get(place)
                && let Some(key) = principal_key(arguments.located(cell))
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
