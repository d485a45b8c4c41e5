//! Frees the atoms that nothing names, the code of erased rules that nothing is running, and the terms of abolished
//! tables that nothing leads to.

use crate::{
    cell::{Cell, Term, for_each_cell, named_atom},
    machine::{Machine, Thrown},
};

pub const LEAST_ATOM_LIMIT: usize = 1 << 20;
pub const LEAST_RETIRED_LIMIT: usize = 1000;

impl Machine {
    pub(super) fn free_retired_code(&mut self) {
        // The consumers of tables have frames too, off the stack.
        if self.database.retired.len() <= self.generations.retired_limit || !self.tables.consumers.is_empty() {
            return;
        }
        // The interpreter's frames and choice points start with the address of an instruction.
        let mut addresses = Vec::new();
        self.visit_stack(|cells| addresses.extend(cells.first().map(|first| first.address().addr())));
        addresses.sort_unstable();
        self.database.retired.retain(|code| {
            let range = code.instructions.as_ptr_range();
            let first = addresses.partition_point(|&address| address < range.start.addr());
            addresses.get(first).is_some_and(|&address| address < range.end.addr())
        });
        let kept = self.database.retired.len();
        self.generations.retired_limit = kept + self.allowance(kept + addresses.len() / 16, LEAST_RETIRED_LIMIT);
    }

    /// The whole heap must just have been compacted. The first `count` of `args` are roots.
    pub(super) fn sweep_atoms(&mut self, count: usize) {
        let mut atoms = std::mem::take(&mut self.atoms);
        let mut scanned = 0;
        let (mut unused, mut used) = (std::mem::take(&mut self.tables.retired), Vec::new());
        let heap = self.memory.heap.start as u64..self.memory.heap.end as u64;
        let mut keep = |cells: &[Cell]| {
            scanned += size_of_val(cells);
            if !unused.is_empty() {
                for_each_cell(cells, |cell| {
                    if !cell.is_immediate() && !heap.contains(&cell.0) {
                        used.extend(unused.extract_if(.., |chunks| chunks.hold(cell)));
                    }
                });
            }
            for_each_cell(cells, |cell| named_atom(cell).into_iter().for_each(|atom| atoms.mark(atom)));
        };
        // SAFETY: after a compaction every cell of the heap is written.
        keep(unsafe {
            std::slice::from_raw_parts(self.memory.heap.start as *const Cell, self.heap_used() / size_of::<Cell>())
        });
        // SAFETY: so is every record.
        keep(unsafe {
            std::slice::from_raw_parts(self.attributes.start as *const Cell, self.records_used() / size_of::<Cell>())
        });
        self.assignments.list.iter().for_each(|entry| keep(&[entry.old]));
        keep(self.following.roots());
        keep(&self.regs.args[..count]);
        keep(&self.bags.cells);
        self.bags.tallies.iter().for_each(|tally| keep(tally));
        for thrown in self.postponed.iter().flatten() {
            if let Thrown::Ball(stored) = thrown {
                keep(stored);
            }
        }
        self.visit_stack(|cells| keep(cells));
        self.globals.roots().for_each(|root| keep(&[*root]));
        for (&name, global) in &self.globals.by_name {
            keep(&[Cell::atom(name)]);
            keep(&global.lasting);
        }
        for procedure in self.database.iter() {
            keep(&[procedure.functor, Cell::atom(procedure.module)]);
            procedure.store.clauses().for_each(|clause| keep(clause.cells()));
        }
        self.tables.visit(&mut keep);
        for chunk in used.iter().flat_map(|chunks| &chunks.0) {
            for_each_cell(chunk, |cell| named_atom(cell).into_iter().for_each(|atom| atoms.mark(atom)));
        }
        self.tables.pinned = used.iter().map(|chunks| chunks.bytes()).sum();
        self.tables.retired = used;
        scanned += self.tables.pinned;
        self.database.retired.iter().flat_map(|code| &code.atoms).for_each(|&atom| atoms.mark(atom));
        let kept = atoms.sweep();
        self.atoms = atoms;
        self.functions = Default::default();
        self.generations.atom_limit = self.allowance(kept + scanned / 2, LEAST_ATOM_LIMIT);
    }
}
