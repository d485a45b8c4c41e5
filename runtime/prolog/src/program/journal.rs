//! Notes the changes to dynamic predicates, so that the compiler can have a program repeat what its hooks did.
//!
//! Each change becomes a fact `system:'$changed'(Goal)`, where the goal would make it again.

use crate::{
    cell::{Cell, QUALIFIED, RULE, TRUE, names},
    database::{Id, clause::ClauseRef},
    machine::Machine,
    row::Cells,
};

impl Machine {
    /// `verb` is the predicate that adds or removes this clause.
    #[cold]
    pub fn note_clause(&mut self, verb: &str, id: Id, clause: ClauseRef) {
        let (top, arity) = (self.regs.h, self.database[id].arity());
        let Ok(cells) = self.load(clause.cells()) else { return };
        let head = self.head_of(id, cells);
        let clause = if clause.cells()[arity] == TRUE { head } else { self.compound(RULE, &[head, cells.at(arity)]) };
        let clause = self.compound(QUALIFIED, &[Cell::atom(self.database[id].module), clause]);
        self.note(verb, clause);
        self.regs.h = top;
    }

    #[cold]
    pub fn note_predicate(&mut self, verb: &str, id: Id) {
        let indicator = self.indicator(self.database[id].functor);
        let indicator = self.compound(QUALIFIED, &[Cell::atom(self.database[id].module), indicator]);
        self.note(verb, indicator);
    }

    fn note(&mut self, verb: &str, subject: Cell) {
        let Some(journal) = self.database.journal else { return };
        let goal = self.structure(verb, &[subject]);
        let fact = self.compound(self.database[journal].functor, &[goal]);
        // Only a lack of memory can stop this, and the next goal will meet that too.
        _ = self.take_apart(fact, names::SYSTEM).and_then(|parts| self.store_clause(journal, parts, false));
    }
}
