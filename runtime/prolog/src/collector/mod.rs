//! The collector: when it runs, what it collects, and how much room the program then gets.
//!
//! The heap has two generations. After a collection every choice point is made to look newer than all that survived, so
//! each later binding of an old cell is trailed, and the trail lists every pointer from the old heap to the young.
//! Assignments are listed beside it, and the records of attributed variables have the same two generations.
//!
//! A program that links terms has only one generation. Backtracking would undo those further bindings in a linked term
//! too. A collection scans the whole stack and trail, so the room for new terms grows with them.

mod assignments;
mod compact;
mod reclaim;
mod records;

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use tercet_abi::prolog::{machine::MARGIN, program::WAKES};

use crate::{
    cell::{Cell, Term},
    error::{Kind, Result, out_of_memory},
    machine::{Machine, assignments::Assignment},
    row::Cells,
    signals,
    terms::{attributed::ATTRIBUTED, inspect::is_ground},
};

const LEAST_NURSERY: usize = 4 << 20;
/// How far the nursery grows because much of it survives.
const MOST_NURSERY: usize = 32 << 20;
const LEAST_OLD_LIMIT: usize = 16 << 20;
/// Under stress, a collection follows every allocation for as long as it has less than this to look at.
const STRESSED_SIZE: usize = 32 << 10;

impl Machine {
    /// Sets the limits of a new machine.
    pub fn start_generations(&mut self) {
        self.generations.is_stressed = std::env::var_os("TERCET_GC_STRESS").is_some_and(|value| value != "0");
        self.generations.nursery = LEAST_NURSERY;
        self.generations.old_limit = self.allowance(0, LEAST_OLD_LIMIT);
        self.generations.atom_limit = self.allowance(0, reclaim::LEAST_ATOM_LIMIT);
        self.generations.retired_limit = self.allowance(0, reclaim::LEAST_RETIRED_LIMIT);
        self.set_limits();
    }

    /// Has the next call collect the whole heap, and give back the pages that are not in use.
    pub fn request_full_collection(&mut self) {
        self.generations.old_limit = 0;
        self.request_collection();
    }

    /// Lets the program go somewhat past its limit, or no longer. Clean-up goals need that when memory has run out.
    pub fn set_overdraft(&mut self, is_allowed: bool) {
        if is_allowed != (self.memory.overdraft > 0) {
            // Between collections the heap and the stack together may already have passed the limit.
            let (limit, used) = (self.memory.limit(), self.all_used());
            self.memory.overdraft = if is_allowed { used.saturating_sub(limit) + limit / 4 } else { 0 };
            self.set_limits();
            self.request_full_collection();
        }
    }

    /// Serves `Exit::Collect`.
    pub fn collect_for_compiled_code(&mut self) -> Result<()> {
        const COUNT_BITS: u32 = u16::BITS;
        let (count, bits) = (usize::from(self.regs.detail as u16), self.regs.detail >> COUNT_BITS);
        let outputs = (0..count.min((usize::BITS - COUNT_BITS) as usize)).filter(|index| bits >> index & 1 != 0);
        for index in outputs.clone() {
            let output = self.regs.args[index];
            self.overwrite(output, output);
        }
        self.collect(count)?;
        for index in outputs {
            let fresh = self.fresh();
            let output = std::mem::replace(&mut self.regs.args[index], fresh);
            self.bind(output.deref(), fresh);
        }
        self.set_heap_limit(self.heap_limit().load(Relaxed).max(self.regs.h));
        Ok(())
    }

    /// Collects with the first `count` of `args` among the roots, and looks for Ctrl-C.
    #[cold]
    pub fn collect(&mut self, count: usize) -> Result<()> {
        if signals::take_interrupt() {
            return Kind::Interrupt.into();
        }
        if self.may_link {
            self.generations.old_end = self.memory.heap.start;
        } else {
            self.settle_globals();
        }
        let (young, start) = (self.regs.h as usize - self.generations.old_end, self.memory.heap.start);
        let (old, is_requested) = (self.generations.old_end - start, self.generations.old_limit == 0);
        let sweeps_atoms = self.atoms.growth > self.generations.atom_limit;
        let old_records = self.attributes.old_end - self.attributes.start;
        let mut is_full = old + old_records >= self.generations.old_limit || sweeps_atoms || old == 0;
        is_full |=
            self.generations.is_stressed && old < STRESSED_SIZE && self.generations.collections.is_multiple_of(3);
        self.compact(if is_full { start } else { self.generations.old_end }, count);
        if !is_full && self.is_nearly_full() {
            is_full = true;
            self.compact(start, count);
        }

        self.resize_nursery(young, self.heap_used().saturating_sub(old));
        if is_full {
            let live = self.heap_used() + self.records_used();
            self.generations.old_limit = live + self.allowance(2 * live, LEAST_OLD_LIMIT) + 1;
        }
        self.free_retired_code();
        if sweeps_atoms {
            self.sweep_atoms(count);
        }
        self.set_limits();
        if is_requested || is_full && old > 2 * self.generations.old_limit {
            self.release_unused();
        }
        if self.room() < self.memory.limit() / 16 { Err(out_of_memory()) } else { Ok(()) }
    }

    /// Puts the ground values of global variables that are often copied on the heap, where they are about to grow old.
    fn settle_globals(&mut self) {
        let mut globals = std::mem::take(&mut self.globals);
        for global in globals.by_name.values_mut().filter(|global| global.wants_residence()) {
            if !global.lasting.contains(&ATTRIBUTED) {
                global.resident =
                    self.load(&global.lasting).ok().map(|cells| cells.at(0)).filter(|&value| is_ground(value));
            }
            global.copied = 0;
        }
        self.globals = globals;
    }

    /// How much may be made before some work is done again whose cost is in step with `size`.
    fn allowance(&self, size: usize, least: usize) -> usize {
        match self.generations.is_stressed {
            true if size < STRESSED_SIZE => 0,
            true => size / 16,
            false => size.max(least),
        }
    }

    fn resize_nursery(&mut self, collected: usize, survived: usize) {
        let nursery = &mut self.generations.nursery;
        if survived > collected / 8 {
            *nursery = (*nursery * 2).min(MOST_NURSERY);
        } else if survived < collected / 64 {
            *nursery = (*nursery / 2).max(LEAST_NURSERY);
        }
    }

    pub fn heap_used(&self) -> usize {
        self.regs.h as usize - self.memory.heap.start
    }

    pub fn stack_used(&self) -> usize {
        self.stack_bottom() as usize - self.stack_top() as usize
    }

    pub fn trail_used(&self) -> usize {
        self.regs.tr as usize - self.memory.trail.start
    }

    pub fn records_used(&self) -> usize {
        self.attributes.top - self.attributes.start
    }

    fn all_used(&self) -> usize {
        let follower = self.following.follower.as_ref().map_or(0, |follower| follower.bytes());
        let old_values = self.assignments.list.len() * size_of::<Assignment>();
        self.heap_used() + self.stack_used() + self.trail_used() + self.records_used() + old_values + follower
    }

    /// The bytes that are left under the limit.
    fn room(&self) -> usize {
        self.memory.allowed().saturating_sub(self.all_used())
    }

    /// From here on, every collection is of the whole heap.
    fn is_nearly_full(&self) -> bool {
        self.room() < self.memory.limit() / 8
    }

    /// Lets the heap and the stack each take what room is left, until the next collection.
    fn set_limits(&mut self) {
        let room_after = |used| self.room().min(self.memory.capacity().saturating_sub(used));
        let (room, stack_room) = (room_after(self.heap_used()), room_after(self.stack_used()));
        let held = size_of_val(self.following.roots()) + self.assignments.list.len() * size_of::<Assignment>();
        let whole = if self.may_link || self.is_nearly_full() { self.heap_used() + self.records_used() } else { 0 };
        let scanned = self.stack_used() + self.trail_used() + held + whole;
        let nursery = self.allowance(2 * scanned, self.generations.nursery);
        self.heap_end = self.regs.h.wrapping_add(room / size_of::<Cell>());
        self.set_heap_limit(self.regs.h.wrapping_add(nursery.min(room / 2) / size_of::<Cell>()));
        // Code that cannot wake goals gets no room, so that its first record is refused.
        if !self.native.lacks(WAKES) {
            self.attributes.limit = self.memory.records.end.min(self.attributes.top + nursery.min(room / 2));
        }
        self.regs.stack_limit = self.stack_top().wrapping_sub(stack_room / size_of::<Cell>());
    }

    /// Does not wipe out the request of a Ctrl-C that came during the collection.
    fn set_heap_limit(&mut self, limit: *mut Cell) {
        self.heap_limit().store(limit, SeqCst);
        if signals::is_interrupted() {
            self.request_collection();
        }
    }

    fn release_unused(&self) {
        // Ctrl-C may have lowered the limit into what is in use.
        self.memory.heap.release(self.heap_limit().load(Relaxed).max(self.regs.h) as usize, usize::MAX);
        self.memory.records.release(self.attributes.top, self.memory.records.end);
        self.memory.trail.release(self.regs.tr as usize + MARGIN, usize::MAX);
        self.memory.stack.release(0, self.stack_top() as usize - MARGIN);
    }
}
