//! Clause references. One is the term `'$clause'(Order)`, since no two clauses ever have the same order.
//!
//! Invariant: `Database::referenced` has just the living clauses that are marked `is_referenced`.

use crate::{
    cell::{Cell, Term},
    database::{
        Id,
        clause::{ClauseRef, FOREVER},
    },
    error::{Result, mismatch},
    machine::Machine,
    row::{Cells, Row},
};

impl Machine {
    /// Lets a clause be found by its order.
    pub fn register(&mut self, id: Id, mut clause: ClauseRef) -> i64 {
        if clause.death == FOREVER && !std::mem::replace(&mut clause.is_referenced, true) {
            self.database.referenced.insert(clause.order, (id, clause));
        }
        clause.order
    }

    /// `clause/2` has found this clause. `clause/3` asks for it straight after.
    #[inline]
    pub fn note_inspected(&mut self, id: Id, clause: ClauseRef) {
        if self.database.inspected.is_some() {
            self.database.inspected = Some(self.register(id, clause));
        }
    }

    pub fn reference(&mut self, order: i64) -> Cell {
        self.structure("$clause", &[Cell::int(order)])
    }

    /// The clause that a reference names, unless it has been erased.
    pub fn referent(&self, reference: Cell) -> Result<Option<(Id, ClauseRef)>> {
        if self.name_and_arity(reference) != Some(("$clause", 1)) || !reference.arg(0).is_small() {
            return Err(mismatch("db_reference", reference));
        }
        Ok(self.database.referenced.get(&reference.arg(0).int_value()).copied())
    }

    /// The head of a clause of this predicate, from the copy of its cells.
    pub fn head_of(&mut self, id: Id, cells: Row) -> Cell {
        let args: Vec<_> = cells.each().take(self.database[id].arity()).collect();
        let functor = self.database[id].functor;
        if args.is_empty() { Cell::atom(functor.name()) } else { self.compound(functor, &args) }
    }
}
