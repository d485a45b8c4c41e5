//! The terms of all tables, each kept once, so that any term is one cell and variants have equal cells.
//!
//! ```text
//! f([a], X, Y, X)      LINK ─▶ f/4, LIST ─▶ a, [] ;  variable 0, variable 1, variable 0
//! ```
//!
//! A ground term is laid out as on the heap. The program uses it where it lies, as it does a constant in the executable,
//! so an answer is not copied out, and a part of one is not walked when it comes back. A variable is its number with the
//! tag `REF`. A compound term with variables is *open*: it has the tag `LINK`, and a functor even if it is a list.
//!
//! Invariant: a chunk never moves or changes, and is freed only when nothing leads into it. While terms are being added,
//! each variable that was met holds its number with the tag `LINK`; [`Store::keep`] restores them before it returns.

use rustc_hash::FxHashMap;
use std::ops::Range;

use super::{no_space, probe::Probe};
use crate::{
    cell::{ATOM, BIG, Cell, FLOAT, INT, LINK, LIST, REF, STRUCT, TAG_BITS, TAG_MASK, Term, pointer, raw_words},
    cycles::Revisits,
    error::{Kind, Result},
    memory::prefer_huge_pages,
    row::Cells,
};

const LEAST_CHUNK: usize = 512;
const LEAST_INDEX: usize = 64;
/// No address has these bits.
const HASH_BITS: u64 = 0xff << 56;
/// What a retired store counts for at least, so that many small ones bring on a sweep.
pub const LEAST_RETIRED_BYTES: usize = 16 << 10;

/// The memory of a store, which may outlive it.
#[derive(Default)]
pub struct Chunks(pub Vec<Vec<Cell>>);

impl Chunks {
    /// Whether a cell leads into these.
    #[inline]
    pub fn hold(&self, cell: Cell) -> bool {
        !cell.is_immediate() && self.0.iter().rev().any(|it| it.as_ptr_range().contains(&cell.address().cast_const()))
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().map(|chunk| size_of_val(&chunk[..])).sum()
    }
}

#[derive(Default)]
pub struct Store {
    pub chunks: Chunks,
    /// What [`Store::keep`] made of its terms.
    pub kept: Vec<Cell>,
    /// The variables of those terms, by number.
    pub variables: Vec<Cell>,
    /// The addresses of the heap, which are quick to tell from those of the chunks.
    pub heap: Range<usize>,
    pub bytes: usize,
    /// Open addressing, at most half full. An entry is a cell, with a part of its hash in [`HASH_BITS`].
    index: Vec<u64>,
    count: usize,
    /// The compound terms that the walk is within, each with the number of its next argument.
    within: Vec<(Cell, usize)>,
}

/// Whether a cell of the store is a term as it stands.
#[inline(always)]
pub fn is_ground(kept: Cell) -> bool {
    !kept.has_tag_in(1 << REF | 1 << LINK)
}

/// The words that a cell of the store leads to.
#[inline(always)]
pub fn words<'a>(kept: Cell) -> &'a [Cell] {
    // SAFETY: the module's invariant.
    unsafe {
        let count = match kept.tag() {
            LIST => 2,
            STRUCT | LINK => 1 + (*kept.address()).arity() as usize,
            _ => 1 + raw_words(*kept.address()),
        };
        std::slice::from_raw_parts(kept.address(), count)
    }
}

impl Store {
    /// Sets `kept` and `variables` for some terms.
    #[inline(always)]
    pub fn keep(&mut self, terms: impl Iterator<Item = Cell>) -> Result<()> {
        self.kept.clear();
        self.variables.clear();
        let mut result = Ok(());
        for term in terms.map(Term::deref) {
            if term.is_immediate() {
                self.kept.push(term);
            } else if let Err(error) = self.walk(term) {
                result = Err(error);
                break;
            }
        }
        for &variable in &self.variables {
            // SAFETY: a variable is a heap cell.
            unsafe { *variable.address() = variable };
        }
        result
    }

    /// Pushes the cell for a term on `kept`. A compound term waits there while its arguments are pushed.
    fn walk(&mut self, mut term: Cell) -> Result<()> {
        // Once a term comes round again, each is noted: with its cell, or with none while the walk is within it.
        let (mut revisits, mut known) = (Revisits::new(), None::<FxHashMap<Cell, Cell>>);
        self.within.clear();
        loop {
            match term.tag() {
                INT | ATOM => self.kept.push(term),
                LINK => self.kept.push(Cell(term.0 - LINK)),
                REF if (term.0 as usize) < self.heap.start => return Kind::Type("free_of_attvar", term).into(),
                REF => {
                    let number = (self.variables.len() as u64) << TAG_BITS;
                    // SAFETY: a variable is a heap cell.
                    unsafe { *term.address() = Cell(number | LINK) };
                    self.variables.push(term);
                    self.kept.push(Cell(number));
                }
                _ if !self.heap.contains(&(term.0 as usize)) && self.chunks.hold(term) => self.kept.push(term),
                tag @ (FLOAT | BIG) => {
                    let start = self.kept.len();
                    term.boxed().append_to(&mut self.kept).map_err(|_| no_space())?;
                    self.share(start, start, tag)?;
                }
                _ => {
                    if known.is_none() && revisits.seen(term) {
                        known = Some(FxHashMap::default());
                    }
                    match known.as_ref().and_then(|known| known.get(&term)) {
                        Some(&Cell::NONE) => return Kind::Representation("acyclic_term").into(),
                        Some(&kept) => self.kept.push(kept),
                        None => {
                            known.iter_mut().for_each(|known| _ = known.insert(term, Cell::NONE));
                            self.kept.push(term.principal());
                            self.within.push((term, 0));
                        }
                    }
                }
            }
            term = loop {
                let Some((outer, next)) = self.within.last_mut() else { return Ok(()) };
                let (outer, args) = (*outer, outer.arguments());
                if let Some(arg) = args.get(*next) {
                    *next += 1;
                    break arg.deref();
                }
                self.within.pop();
                let start = self.kept.len() - args.count() - 1;
                let tag = if self.kept[start + 1..].iter().all(|&arg| is_ground(arg)) { outer.tag() } else { LINK };
                let kept = self.share(start, start + usize::from(tag == LIST), tag)?;
                known.iter_mut().for_each(|known| _ = known.insert(outer, kept));
            };
        }
    }

    /// Replaces the end of `kept`, from `start` on, by the one cell that leads to its words from `first` on.
    #[inline]
    fn share(&mut self, start: usize, first: usize, tag: u64) -> Result<Cell> {
        if 2 * self.count >= self.index.len() {
            self.grow_index()?;
        }
        let (slot, bits) = self.slot(&self.kept[first..], tag);
        if self.index[slot] == 0 {
            let length = self.kept.len() - first;
            if self.chunks.0.last().is_none_or(|chunk| chunk.capacity() - chunk.len() < length) {
                let mut chunk = Vec::new();
                let size = (self.bytes / size_of::<Cell>()).max(LEAST_CHUNK).max(length);
                chunk.try_reserve_exact(size).map_err(|_| no_space())?;
                prefer_huge_pages(&chunk);
                self.chunks.0.push(chunk);
            }
            let chunk = self.chunks.0.last_mut().expect("one has room");
            self.index[slot] = pointer(chunk.as_ptr_range().end, tag).0 | bits;
            chunk.extend_from_slice(&self.kept[first..]);
            self.count += 1;
            self.bytes += length * size_of::<Cell>();
        }
        self.kept.truncate(start);
        let kept = Cell(self.index[slot] & !HASH_BITS);
        self.kept.push(kept);
        Ok(kept)
    }

    #[inline(always)]
    fn slot(&self, wanted: &[Cell], tag: u64) -> (usize, u64) {
        let mut probe = Probe::new(wanted);
        let bits = u64::from(probe.check) << u32::BITS & HASH_BITS;
        loop {
            let slot = probe.slot(self.index.len());
            let entry = self.index[slot];
            if entry == 0
                || entry & (HASH_BITS | TAG_MASK) == bits | tag && words(Cell(entry & !HASH_BITS)).iter().eq(wanted)
            {
                return (slot, bits);
            }
            probe = probe.next();
        }
    }

    #[cold]
    fn grow_index(&mut self) -> Result<()> {
        let (mut index, length) = (Vec::new(), (2 * self.index.len()).max(LEAST_INDEX));
        if length > u32::MAX as usize || index.try_reserve_exact(length).is_err() {
            return Err(no_space());
        }
        prefer_huge_pages(&index);
        index.resize(length, 0);
        self.bytes += (length - self.index.len()) * size_of::<Cell>();
        for entry in self.index.iter().copied().filter(|&entry| entry != 0) {
            let mut probe = Probe::new(words(Cell(entry & !HASH_BITS)));
            while index[probe.slot(length)] != 0 {
                probe = probe.next();
            }
            index[probe.slot(length)] = entry;
        }
        self.index = index;
        Ok(())
    }
}
