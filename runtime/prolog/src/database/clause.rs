//! A stored clause, and the doubly linked chains that hold clauses in order.
//!
//! Invariant: a clause is one allocation, reached through [`ClauseRef`], and its store frees it only when it is in no
//! chain and no choice point can come to it. The same goes for its links.

use std::{
    alloc::{self, Layout},
    ops::{Deref, DerefMut},
    ptr::{self, NonNull},
};

use super::{code::Code, keys::Filter};
use crate::{
    cell::{Cell, TRUE, Term},
    row::Cells,
};

/// The database's clock, which ticks at every change.
pub type Generation = u64;
pub const FOREVER: Generation = u64::MAX;

/// The cells follow this header: a stored term (see `terms::copy`) whose roots are the arguments and then the body.
#[repr(C)]
pub struct Clause {
    /// The place in the predicate's own chain. Its siblings are the places in the indexes, oldest index first.
    pub link: Link,
    pub filter: Filter,
    pub death: Generation,
    /// The generation of birth, negated if the clause was added in front. It rises along every chain.
    pub order: i64,
    /// The instructions of a rule, made when it is first called.
    pub code: Option<Box<Code>>,
    length: u32,
    pub form: Form,
    pub is_referenced: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A fact with only atoms and small integers for arguments.
    Flat,
    Fact,
    Rule,
    /// A rule that is too large to compile, or cyclic. Its body is run as a term.
    Bulky,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ClauseRef(NonNull<Clause>);

pub struct Link {
    pub next: *mut Link,
    previous: *mut Link,
    pub clause: ClauseRef,
    pub sibling: *mut Link,
}

impl ClauseRef {
    /// Gives `None` when memory has run out.
    #[inline(always)]
    pub fn new(stored: impl Cells, arity: usize, order: i64) -> Option<ClauseRef> {
        // SAFETY: nothing writes to the cells before this returns.
        let cells = unsafe { std::slice::from_raw_parts(stored.raw_parts().0, stored.count()) };
        let length = u32::try_from(cells.len()).ok()?;
        let form = match cells[arity] {
            TRUE if cells[..arity].iter().all(|cell| cell.is_immediate()) => Form::Flat,
            TRUE => Form::Fact,
            _ => Form::Rule,
        };
        let filter = Filter::of_stored(cells, arity);
        // SAFETY: the layout has room for the header and the cells.
        unsafe {
            let clause = ClauseRef(NonNull::new(alloc::alloc(layout(length)).cast())?);
            let (link, is_referenced) = (Link::to(clause), false);
            clause.0.write(Clause { link, filter, death: FOREVER, order, code: None, length, form, is_referenced });
            ptr::copy_nonoverlapping(cells.as_ptr(), clause.0.add(1).cast().as_ptr(), cells.len());
            Some(clause)
        }
    }

    #[inline(always)]
    pub fn cells(&self) -> &[Cell] {
        // SAFETY: the module's invariant.
        unsafe { std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), self.length as usize) }
    }

    #[inline(always)]
    pub fn own_link(self) -> *mut Link {
        self.0.cast().as_ptr()
    }

    #[inline(always)]
    pub fn is_visible_in(self, generation: Generation) -> bool {
        self.order.unsigned_abs() <= generation && generation < self.death
    }

    /// Frees the clause and its links, and gives its code, which a frame may still be running.
    ///
    /// # Safety
    /// Nothing may use the clause afterwards.
    #[inline]
    pub unsafe fn free(mut self) -> Option<Box<Code>> {
        let code = self.code.take();
        let mut link = self.link.sibling;
        // SAFETY: siblings come from `Box::into_raw`, and the clause from `new`.
        unsafe {
            while !link.is_null() {
                link = Box::from_raw(link).sibling;
            }
            alloc::dealloc(self.0.cast().as_ptr(), layout(self.length));
        }
        code
    }
}

#[inline]
fn layout(length: u32) -> Layout {
    let size = size_of::<Clause>() + length as usize * size_of::<Cell>();
    Layout::from_size_align(size, align_of::<Clause>()).expect("a clause is smaller than the address space")
}

impl Deref for ClauseRef {
    type Target = Clause;

    #[inline(always)]
    fn deref(&self) -> &Clause {
        // SAFETY: the module's invariant.
        unsafe { self.0.as_ref() }
    }
}

impl DerefMut for ClauseRef {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Clause {
        // SAFETY: the module's invariant.
        unsafe { self.0.as_mut() }
    }
}

impl Link {
    pub fn to(clause: ClauseRef) -> Link {
        Link { next: ptr::null_mut(), previous: ptr::null_mut(), clause, sibling: ptr::null_mut() }
    }
}

/// The first link's `previous` is the last link; the last link's `next` is null.
#[derive(Clone, Copy, Default)]
pub struct Chain {
    first: *mut Link,
    /// Every clause before this link is erased.
    start: *mut Link,
    pub length: usize,
}

impl Chain {
    /// Puts a link at the front or the end.
    ///
    /// # Safety
    /// The link is valid and in no chain.
    #[inline]
    pub unsafe fn insert(&mut self, link: *mut Link, in_front: bool) {
        self.length += 1;
        if in_front || self.start.is_null() {
            self.start = link;
        }
        // SAFETY: the module's invariant.
        unsafe {
            if self.first.is_null() {
                (*link).previous = link;
                self.first = link;
                return;
            }
            let last = std::mem::replace(&mut (*self.first).previous, link);
            (*link).previous = last;
            if in_front {
                (*link).next = std::mem::replace(&mut self.first, link);
            } else {
                (*last).next = link;
            }
        }
    }

    /// # Safety
    /// The link is in this chain.
    #[inline]
    pub unsafe fn remove(&mut self, link: *mut Link) {
        self.length -= 1;
        // SAFETY: the module's invariant.
        unsafe {
            let Link { next, previous, .. } = *link;
            (*if next.is_null() { self.first } else { next }).previous = previous;
            if link == self.start {
                self.start = next;
            }
            if link == self.first {
                self.first = next;
            } else {
                (*previous).next = next;
            }
        }
    }

    /// The first link whose clause is not erased, where a new search starts.
    #[inline(always)]
    pub fn start(&mut self) -> *mut Link {
        // SAFETY: the module's invariant.
        while let Some(link) = unsafe { self.start.as_ref() }.filter(|link| link.clause.death != FOREVER) {
            self.start = link.next;
        }
        self.start
    }

    /// Every clause, dead ones too. Each may be freed once it has been given.
    pub fn clauses(&self) -> impl Iterator<Item = ClauseRef> + use<> {
        let mut rest = self.first;
        std::iter::from_fn(move || {
            // SAFETY: the module's invariant.
            let link = unsafe { rest.as_ref() }?;
            rest = link.next;
            Some(link.clause)
        })
    }
}
