//! Copying terms, on the heap and off it.
//!
//! A *stored term* is a run of cells whose pointers are byte offsets from its start, so that it can be put back on the
//! heap by one pass that adds an address. Its first cells are its roots.
//!
//! Invariant: while a copy is made, a variable that it has met holds the place of its copy with the tag `LINK`. All are
//! restored before the copy returns.

use rustc_hash::FxHashMap;

use super::{attributed::ATTRIBUTED, inspect::any_variable};
use crate::{
    cell::{ATOM, Cell, INT, LINK, LIST, PAIR, REF, STRUCT, Term, is_box_header, items, raw_words},
    cycles::Revisits,
    error::{Result, out_of_memory},
    machine::Machine,
    row::{Cells, Row},
};

/// Where the copy of each compound term is, for a copy that must keep shared parts shared.
type Copies = FxHashMap<Cell, Cell>;

/// Tells that a walk may have met a term before, and never misses one that it has. It has a bit for each cell, modulo
/// its size.
struct Footprints([u64; 64]);

impl Footprints {
    #[inline(always)]
    fn may_have_seen(&mut self, term: Cell) -> bool {
        let place = term.address().addr() / size_of::<Cell>();
        let (word, bit) = (&mut self.0[place / 64 % 64], 1 << (place % 64));
        let was_set = *word & bit != 0;
        *word |= bit;
        was_set
    }
}

enum Interruption {
    Revisited,
    Full,
}

type Copied = std::result::Result<Row, Interruption>;

impl Machine {
    /// A copy with fresh variables, which have no attributes.
    pub fn copy_plain(&mut self, term: Cell) -> Result<Cell> {
        let count = self.store_copy(&[term], self.regs.h as u64)?.count();
        Ok(self.allocate(count).at(0))
    }

    /// A copy with fresh variables, which have copies of the attributes.
    pub fn copy(&mut self, term: Cell) -> Result<Cell> {
        if self.has_attributes() && any_variable(term, |variable| self.is_attributed(variable)) {
            let stored = self.store_attributed(&[term], 0)?.to_vec();
            return Ok(self.load(&stored)?.at(0));
        }
        self.copy_plain(term)
    }

    /// The same for a dereferenced term, as `copy_term/2` makes it.
    #[inline]
    pub fn copy_term(&mut self, term: Cell) -> Result<Cell> {
        let copy = self.copy(term)?;
        Ok(self.share_ground(term, copy))
    }

    /// The same, with no part in common with the term. Among constants, parts that are equal are kept once; in the copy
    /// they are apart again.
    pub fn duplicate(&mut self, term: Cell) -> Result<Cell> {
        if !term.is_compound() || self.is_on_heap(term) {
            return self.copy(term);
        }
        let stored = self.copy_above(&[term], self.regs.h as u64, None, |_| false).map_err(|_| out_of_memory())?;
        Ok(self.allocate(stored.count()).at(0))
    }

    /// Puts the ground parts of a dereferenced term back into a new copy of it, if the program can tell: a change to
    /// one must show in both.
    #[inline]
    pub fn share_ground(&mut self, term: Cell, copy: Cell) -> Cell {
        if self.may_assign && term.is_compound() { self.share_parts(term, copy, false) } else { copy }
    }

    /// A dereferenced term with fresh variables in place of those of `own`, and all its other parts as they are.
    pub fn rename(&mut self, own: Cell, term: Cell) -> Result<Cell> {
        let others = self.variable_list(term, own)?;
        let pair = self.compound(PAIR, &[others, term]);
        let copy = self.copy_plain(pair)?;
        for (copied, other) in items(copy.arg(0)).zip(items(others)) {
            self.overwrite(copied, other);
        }
        Ok(if self.may_assign { self.share_parts(pair, copy, true) } else { copy }.arg(1))
    }

    /// Puts back the parts that have no variable in the copy or, if `has_originals`, none but the term's own.
    fn share_parts(&mut self, term: Cell, copy: Cell, has_originals: bool) -> Cell {
        let (root, start) = (self.allocate(1), copy.address());
        root.set(0, copy);
        // The places that hold compound terms, parents first. A part that is met again lies before the last one met.
        let (mut places, mut next, mut last) = (vec![(root, term)], 0, start);
        while let Some(&(place, original)) = places.get(next) {
            let args = place.at(0).arguments();
            for (index, arg) in args.each().enumerate() {
                if arg.is_compound() && arg.address() > last {
                    places.push((args.after(index), original.arg(index)));
                    last = arg.address();
                }
            }
            next += 1;
        }
        let is_shared = |arg: Cell| {
            arg.is_atomic()
                || (arg.is_compound() || has_originals) && !(start..root.start()).contains(&arg.deref().address())
        };
        for (place, original) in places.into_iter().rev() {
            if place.at(0).arguments().each().all(is_shared) {
                place.set(0, original);
            }
        }
        root.at(0)
    }

    #[inline(always)]
    fn unmark_variables(&mut self) {
        while let Some(variable) = self.marked.pop() {
            self.overwrite(variable, variable);
        }
    }

    /// As `store_copy`, with the attributes of the variables. It may allocate.
    #[inline(always)]
    pub fn store_attributed(&mut self, roots: &[Cell], base: u64) -> Result<Row> {
        if self.has_attributes() { self.store_with_any_attributes(roots, base) } else { self.store_copy(roots, base) }
    }

    #[cold]
    fn store_with_any_attributes(&mut self, roots: &[Cell], base: u64) -> Result<Row> {
        if !roots.iter().any(|&root| any_variable(root, |variable| self.is_attributed(variable))) {
            return self.store_copy(roots, base);
        }
        // Attributes often share a part that stands for one constraint.
        let roots = self.attributed_roots(roots)?;
        self.copy_shared(&roots, base).map_err(|_| out_of_memory())
    }

    /// As `store_at`, but a part that is shared stays so if the program can tell: a change to it must show everywhere.
    #[inline(always)]
    fn store_copy(&mut self, roots: &[Cell], base: u64) -> Result<Row> {
        if self.may_assign { self.store_sharing(roots, base) } else { self.store_at(roots, base) }
    }

    #[inline(never)]
    fn store_sharing(&mut self, roots: &[Cell], base: u64) -> Result<Row> {
        let mut footprints = Footprints([0; _]);
        let copied = self.copy_above(roots, base, None, |term| footprints.may_have_seen(term));
        self.shared_if_revisited(copied, roots, base)
    }

    /// A stored term with these roots, whose pointers are right for a start at `base`. It lies above the heap's top, so
    /// it is good until the next allocation.
    #[inline]
    pub fn store_at(&mut self, roots: &[Cell], base: u64) -> Result<Row> {
        let mut revisits = Revisits::new();
        let copied = self.copy_above(roots, base, None, |term| revisits.seen(term));
        self.shared_if_revisited(copied, roots, base)
    }

    #[inline(always)]
    fn shared_if_revisited(&mut self, mut copied: Copied, roots: &[Cell], base: u64) -> Result<Row> {
        if let Err(Interruption::Revisited) = copied {
            copied = self.copy_shared(roots, base);
        }
        copied.map_err(|_| out_of_memory())
    }

    #[inline(never)]
    fn store_unshared(&mut self, term: Cell) -> Copied {
        let mut revisits = Revisits::new();
        self.copy_above(&[term], 0, None, |term| revisits.seen(term))
    }

    #[cold]
    fn copy_shared(&mut self, roots: &[Cell], base: u64) -> Copied {
        self.copy_above(roots, base, Some(&mut Copies::default()), |_| false)
    }

    /// Copies breadth first: the cells between `scan` and `top` still refer to the original. With no `copies`, it gives
    /// up at a compound term that `is_revisited`.
    #[inline(always)]
    fn copy_above(
        &mut self,
        roots: &[Cell],
        base: u64,
        mut copies: Option<&mut Copies>,
        mut is_revisited: impl FnMut(Cell) -> bool,
    ) -> Copied {
        let (start, end) = (self.regs.h, self.heap_end);
        let moved = |place: *mut Cell| (place as u64).wrapping_sub(start as u64).wrapping_add(base);
        // SAFETY: the source is live terms, and `top` is checked against the heap's end before each write.
        unsafe {
            let (mut scan, mut top) = (start, start);
            for &root in roots {
                top.write_volatile(root);
                top = top.add(1);
            }
            let result = 'scanning: loop {
                if scan == top {
                    break Ok(Row::new(start, top.offset_from_unsigned(start)));
                }
                let cell = *scan;
                if cell.is_immediate() {
                    scan = scan.add(1);
                    if is_box_header(cell) {
                        scan = scan.add(raw_words(cell));
                    }
                    continue;
                }
                let term = cell.deref();
                *scan = match term.tag() {
                    INT | ATOM => term,
                    LINK => Cell(term.0 - LINK),
                    REF => {
                        *term.address() = Cell(moved(scan) | LINK);
                        self.marked.push(term);
                        Cell(moved(scan))
                    }
                    tag => 'copied: {
                        let copy = Cell(moved(top) | tag);
                        match &mut copies {
                            None if tag <= STRUCT && is_revisited(term) => {
                                break 'scanning Err(Interruption::Revisited);
                            }
                            None => {}
                            Some(copies) => match *copies.entry(term).or_insert(copy) {
                                earlier if earlier != copy => break 'copied earlier,
                                _ => {}
                            },
                        }
                        let source = term.address();
                        let count = match tag {
                            LIST => 2,
                            STRUCT => 1 + (*source).arity() as usize,
                            _ => 1 + raw_words(*source),
                        };
                        if top.wrapping_add(count) > end {
                            break 'scanning Err(Interruption::Full);
                        }
                        // Every such term has two cells or more. Few have enough for a call of `memcpy` to pay.
                        top.write_volatile(*source);
                        top.add(1).write_volatile(*source.add(1));
                        for index in 2..count {
                            top.add(index).write_volatile(*source.add(index));
                        }
                        top = top.add(count);
                        copy
                    }
                };
                scan = scan.add(1);
            };
            self.unmark_variables();
            result
        }
    }

    /// Puts a stored term on the heap, and gives its cells there.
    #[inline]
    pub fn load(&mut self, stored: &[Cell]) -> Result<Row> {
        self.ensure(stored.len())?;
        let cells = self.allocate(stored.len());
        let base = cells.start() as u64;
        // This loop has no branches. What it does to the raw words of boxes is put right afterwards.
        let mut has_boxes = false;
        cells.fill_with(stored.iter(), |&cell, _| {
            has_boxes |= is_box_header(cell);
            Cell(cell.0.wrapping_add(if cell.is_immediate() { 0 } else { base }))
        });
        if has_boxes {
            self.finish_loading(cells, stored)?;
        }
        Ok(cells)
    }

    fn finish_loading(&mut self, cells: Row, stored: &[Cell]) -> Result<()> {
        let mut words = stored.iter().enumerate();
        while let Some((index, &cell)) = words.next() {
            if cell == ATTRIBUTED {
                self.give_attributes(cells.after(index))?;
            } else if is_box_header(cell) {
                words.by_ref().take(raw_words(cell)).for_each(|(index, &word)| cells.set(index, word));
            }
        }
        Ok(())
    }

    /// Whether two terms are equal up to the names of their variables, attributes included.
    pub fn is_variant(&mut self, mut left: Cell, mut right: Cell) -> Result<bool> {
        if self.has_attributes() {
            for term in [&mut left, &mut right] {
                let mut parts = self.attributed_roots(&[*term])?;
                parts.retain(|&part| part != ATTRIBUTED);
                *term = self.list(&parts)?;
            }
        }
        let top = self.regs.h;
        // Variants are stored alike, unless they are so large that their shared parts are kept shared.
        if let Ok(left) = self.store_unshared(left) {
            self.allocate(left.count());
            let is_alike = self.store_unshared(right).map(|right| left.each().eq(right.each()));
            self.regs.h = top;
            if let Ok(is_alike) = is_alike {
                return Ok(is_alike);
            }
        }
        let (left, right) = (self.copy_plain(left)?, self.copy_plain(right)?);
        let (lefts, rights) = (self.variables_of(left), self.variables_of(right));
        let is_variant = lefts.len() == rights.len() && {
            lefts.iter().zip(rights).for_each(|(&left, right)| self.bind_below(right, left, top));
            self.are_identical(left, right)
        };
        self.regs.h = top;
        Ok(is_variant)
    }
}
