//! Frees the atoms that nothing names, and the code of erased rules that nothing is running.

use crate::{
    cell::{Cell, Term, for_each_cell, named_atom},
    machine::{Machine, Thrown},
};

pub const LEAST_ATOM_LIMIT: usize = 1 << 20;
pub const LEAST_RETIRED_LIMIT: usize = 1000;

impl Machine {
    pub(super) fn free_retired_code(&mut self) {
        if self.database.retired.len() <= self.generations.retired_limit {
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
        let mut keep = |cells: &[Cell]| {
            scanned += size_of_val(cells);
            for_each_cell(cells, |cell| named_atom(cell).into_iter().for_each(|atom| atoms.mark(atom)));
        };
        // SAFETY: after a compaction every cell of the heap is written.
        keep(unsafe {
            std::slice::from_raw_parts(self.memory.heap.start as *const Cell, self.heap_used() / size_of::<Cell>())
        });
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
        self.database.retired.iter().flat_map(|code| &code.atoms).for_each(|&atom| atoms.mark(atom));
        let kept = atoms.sweep();
        self.atoms = atoms;
        self.functions = Default::default();
        self.generations.atom_limit = self.allowance(kept + scanned / 2, LEAST_ATOM_LIMIT);
    }
}
