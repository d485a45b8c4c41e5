//! The values of global variables.
//!
//! The trail can only make a cell refer to itself. So each backtrackable value has a cell of its own off the heap,
//! which is on the trail, and the value is in force for as long as that cell does not refer to itself.
//!
//! Invariant: a [`Version`] is reached only by raw pointers, since backtracking writes to it. It is freed only when it
//! is not on the trail.

use rustc_hash::FxHashMap;
use std::ptr::NonNull;

use crate::{
    cell::{Atom, Cell, NIL},
    error::{Result, out_of_memory},
    row::Cells,
};

#[derive(Default)]
pub struct Globals {
    pub by_name: FxHashMap<Atom, Global>,
}

#[derive(Default)]
pub struct Global {
    /// The value given by `nb_setval/2`: a stored term with one root, or nothing.
    pub lasting: Vec<Cell>,
    /// The cells that have been spent on copies of `lasting`.
    pub copied: usize,
    /// The value in a part of the heap that backtracking does not take away. Unless the program may assign to it, only
    /// a ground value has one, which is a copy of `lasting`.
    pub resident: Option<Cell>,
    /// Counts the changes of `lasting`. Each puts the versions before it out of force.
    epoch: u64,
    versions: Vec<Pinned>,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Version {
    flag: Cell,
    value: Cell,
    name: Atom,
    epoch: u64,
}

/// Owns a version. A `Box` would promise that nothing else points to it.
struct Pinned(NonNull<Version>);

impl Pinned {
    #[inline]
    fn read(&self) -> Version {
        // SAFETY: the module's invariant.
        unsafe { self.0.read() }
    }

    #[inline]
    fn is_undone(&self) -> bool {
        self.read().flag.0 == self.0.as_ptr() as u64
    }

    fn value(&mut self) -> &mut Cell {
        // SAFETY: the module's invariant. The trail leads only to the flag.
        unsafe { &mut (*self.0.as_ptr()).value }
    }
}

impl Drop for Pinned {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and is no longer on the trail.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

impl Global {
    #[inline]
    fn forget_undone(&mut self) {
        while self.versions.pop_if(|version| version.is_undone()).is_some() {}
    }

    /// The value, if it is on the heap.
    #[inline]
    pub fn current(&mut self) -> Option<Cell> {
        self.forget_undone();
        self.versions
            .last()
            .map(Pinned::read)
            .filter(|version| version.epoch == self.epoch)
            .map(|version| version.value)
            .or(self.resident)
    }

    /// Gives a cell that the caller must trail.
    pub fn push(&mut self, name: Atom, value: Cell) -> *mut Cell {
        self.forget_undone();
        let version = Box::leak(Box::new(Version { flag: NIL, value, name, epoch: self.epoch }));
        self.versions.push_mut(Pinned(version.into())).0.as_ptr().cast()
    }

    #[inline]
    pub fn set_lasting(&mut self, stored: impl Cells) -> Result<()> {
        self.lasting.clear();
        self.lasting.shrink_to(2 * stored.count() + 16);
        (self.copied, self.resident) = (0, None);
        self.epoch += 1;
        stored.append_to(&mut self.lasting).map_err(|_| out_of_memory())
    }

    /// Whether copying the value has cost more than a collection would.
    pub fn wants_residence(&self) -> bool {
        self.resident.is_none() && self.copied > (1 << 18) + 8 * self.lasting.len()
    }
}

impl Globals {
    pub fn has_versions(&self) -> bool {
        self.by_name.values().any(|global| !global.versions.is_empty())
    }

    /// Of the versions trailed between two choice points, only the last of each name can ever be seen. This undoes the
    /// others and makes their entries null.
    ///
    /// # Safety
    /// `entries` are the trail's entries that are off the heap, between two choice points, newest first.
    pub unsafe fn undo_hidden<'a>(entries: impl Iterator<Item = &'a mut *mut Cell>) {
        let mut names = rustc_hash::FxHashSet::default();
        for entry in entries {
            // SAFETY: only versions put addresses off the heap on the trail.
            let version = unsafe { &mut *entry.cast::<Version>() };
            if !names.insert(version.name) {
                version.flag = Cell(*entry as u64);
                *entry = std::ptr::null_mut();
            }
        }
    }

    pub fn free_undone(&mut self) {
        self.by_name.values_mut().for_each(|global| global.versions.retain(|version| !version.is_undone()));
    }

    /// The heap terms that are held here.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.by_name
            .values_mut()
            .flat_map(|global| global.versions.iter_mut().map(Pinned::value).chain(&mut global.resident))
    }
}
