//! Where a machine lives.
//!
//! The handler of Ctrl-C lowers the heap's limit at any moment. So that word is atomic, and lies just before the
//! machine, where compiled code finds it by an offset but no `&mut Machine` covers it.
//!
//! Invariant: every machine is in a [`Home`], which stays where it is until its [`Owner`] is dropped.

use std::{
    mem::offset_of,
    ops::{Deref, DerefMut},
    ptr::{self, NonNull},
    sync::atomic::AtomicPtr,
};
use tercet_abi::prolog::machine::HEAP_LIMIT_OFFSET;

use super::Machine;
use crate::cell::Cell;

#[repr(C)]
struct Home {
    heap_limit: AtomicPtr<Cell>,
    machine: Machine,
}

const _: () = assert!(offset_of!(Home, heap_limit) as i32 - offset_of!(Home, machine) as i32 == HEAP_LIMIT_OFFSET);

/// As a `Box` of a machine.
pub struct Owner(NonNull<Home>);

impl Owner {
    pub(super) fn new(machine: Machine) -> Owner {
        let home = NonNull::from(Box::leak(Box::new(Home { heap_limit: AtomicPtr::default(), machine })));
        // This lets `Machine::heap_limit` reach the word by its address.
        home.expose_provenance();
        Owner(home)
    }

    /// Gives the machine and its heap's limit, which are then never freed.
    pub fn leak(self) -> (&'static mut Machine, &'static AtomicPtr<Cell>) {
        let home = std::mem::ManuallyDrop::new(self).0.as_ptr();
        // SAFETY: the module's invariant.
        unsafe { (&mut (*home).machine, &(*home).heap_limit) }
    }
}

impl Machine {
    /// A collection is wanted when the heap's top is above this.
    #[inline(always)]
    pub fn heap_limit(&self) -> &AtomicPtr<Cell> {
        let address = ptr::from_ref(self).addr().wrapping_add_signed(HEAP_LIMIT_OFFSET as isize);
        // SAFETY: the module's invariant.
        unsafe { &*ptr::with_exposed_provenance(address) }
    }
}

impl Deref for Owner {
    type Target = Machine;

    fn deref(&self) -> &Machine {
        // SAFETY: the module's invariant.
        unsafe { &(*self.0.as_ptr()).machine }
    }
}

impl DerefMut for Owner {
    fn deref_mut(&mut self) -> &mut Machine {
        // SAFETY: the module's invariant.
        unsafe { &mut (*self.0.as_ptr()).machine }
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a box.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}
