//! Adding and erasing clauses, and who may.

use tercet_abi::prolog::machine::MAX_ARGS;

use crate::{
    cell::{Atom, Cell, INDICATOR, MAX_ARITY, QUALIFIED, RULE, TRUE, Term, functor_or_atom, names},
    control::search::saved_search,
    database::{
        Definition, Id,
        clause::{ClauseRef, FOREVER},
    },
    error::{Error, Expect, Kind, Result, mismatch, out_of_memory},
    machine::{Machine, stack::Choice},
    row::Cells,
};

/// An erased clause that more choice points than this can see is kept without asking whether they have passed it.
const MOST_ASKED: usize = 8;

/// A clause's dereferenced parts, with the modules in which each is meant.
#[derive(Clone, Copy)]
pub struct Parts {
    pub module: Atom,
    pub head: Cell,
    pub body_module: Atom,
    pub body: Cell,
}

impl Machine {
    #[inline(always)]
    pub fn take_apart(&self, clause: Cell, module: Atom) -> Result<Parts> {
        let (body_module, clause) = self.strip_module(clause, module)?;
        let (head, body) = if clause.principal() == RULE { (clause.arg(0), clause.arg(1)) } else { (clause, TRUE) };
        let (module, head) = self.strip_module(head, body_module)?;
        if head.expect_callable()?.argument_count() >= MAX_ARGS {
            return Kind::Representation("max_procedure_arity").into();
        }
        Ok(Parts { module, head, body_module, body })
    }

    /// The place that a predicate indicator names.
    pub fn indicated(&mut self, indicator: Cell, module: Atom) -> Result<Id> {
        let (module, indicator) = self.strip_module(indicator, module)?;
        if indicator.principal() != INDICATOR {
            return Err(mismatch("predicate_indicator", indicator));
        }
        let (module, name) = self.strip_module(indicator.arg(0), module)?;
        let arity = indicator.arg(1).bound()?;
        let (name, arity) = (name.expect_atom()?, arity.expect_count()?);
        if arity > MAX_ARITY as usize {
            return Kind::Representation("max_arity").into();
        }
        Ok(self.lookup(module, functor_or_atom(name, arity)))
    }

    #[cold]
    pub fn static_procedure(&mut self, id: Id) -> Error {
        Kind::Permission("modify", "static_procedure", self.qualified_indicator(id)).error()
    }

    /// Whether a module may give this place a definition of its own in place of the one it inherits.
    pub fn check_definable(&mut self, id: Id) -> Result<()> {
        let functor = self.database[id].functor;
        if self.syntax.dialect.protects(self.atoms.text(functor.name()), functor.arity() as usize) {
            return Err(self.static_procedure(id));
        }
        Ok(())
    }

    /// The dynamic predicate that changes at this place go to. It is made if the module has no definition.
    #[inline(always)]
    pub fn dynamic_target(&mut self, id: Id) -> Result<Id> {
        let procedure = &self.database[id];
        if procedure.is_dynamic && procedure.definition == Definition::Clauses { Ok(id) } else { self.make_dynamic(id) }
    }

    /// The dynamic predicate that has the clauses of a tabled one.
    pub fn dynamic_holder(&self, id: Id) -> Option<Id> {
        self.database[id].written.filter(|&holder| self.database[holder].is_dynamic)
    }

    fn make_dynamic(&mut self, id: Id) -> Result<Id> {
        let definer = self.resolve(id)?;
        if let Some(holder) = self.dynamic_holder(definer) {
            return self.resolve(holder);
        }
        let is_inherited = matches!(self.database[id].definition, Definition::Inherited(_));
        if self.database[definer].is_dynamic && (!is_inherited || self.database[definer].module == names::SYSTEM) {
            return Ok(definer);
        }
        let id = match self.database[id].definition {
            Definition::Imported(source) => return self.dynamic_target(source),
            Definition::Inherited(_) | Definition::Undefined => id,
            _ => return Err(self.static_procedure(id)),
        };
        self.check_definable(id)?;
        let functor = self.database[id].functor;
        if self.syntax.dialect.has_extended_loading() && self.atoms.text(functor.name()) == "=>" && functor.arity() == 2
        {
            return Kind::Permission("assert", "rule", self.indicator(functor)).into();
        }
        if self.database.journal.is_some() {
            self.note_predicate("dynamic", id);
        }
        (self.database[id].definition, self.database[id].is_dynamic) = (Definition::Clauses, true);
        Ok(id)
    }

    /// Adds a clause to a predicate whose definition is `Clauses`.
    #[inline]
    pub fn store_clause(&mut self, id: Id, parts: Parts, in_front: bool) -> Result<ClauseRef> {
        let mut body = self.as_body(parts.body)?;
        if parts.body_module != self.database[id].module && body != TRUE {
            body = self.compound(QUALIFIED, &[Cell::atom(parts.body_module), body]);
        }
        let mut roots = std::mem::take(&mut self.roots);
        roots.clear();
        let mut is_flat = body.is_immediate();
        for arg in parts.head.arguments().each().map(Term::deref) {
            is_flat &= arg.is_immediate();
            roots.push(arg);
        }
        roots.push(body);
        let clause = if is_flat {
            self.add_stored(id, &roots, roots.len() - 1, in_front)?
        } else {
            let stored = self.store_at(&roots, 0)?;
            self.add_stored(id, stored, roots.len() - 1, in_front)?
        };
        self.roots = roots;
        Ok(clause)
    }

    #[inline(always)]
    fn add_stored(&mut self, id: Id, stored: impl Cells, arity: usize, in_front: bool) -> Result<ClauseRef> {
        self.database.grow(stored.count() * size_of::<Cell>())?;
        self.database.generation += 1;
        let birth = self.database.generation as i64;
        let clause = ClauseRef::new(stored, arity, if in_front { -birth } else { birth }).ok_or_else(out_of_memory)?;
        self.database[id].store.add(clause);
        Ok(clause)
    }

    /// Erases a clause, unless it is erased already. It is freed once no choice point can come to it.
    #[inline]
    pub fn erase(&mut self, id: Id, mut clause: ClauseRef) {
        if clause.death != FOREVER {
            return;
        }
        if clause.is_referenced | self.database.journal.is_some() {
            self.note_erasure(id, clause);
        }
        self.database.generation += 1;
        clause.death = self.database.generation;
        let store = &mut self.database[id].store;
        if store.oldest_choice < self.regs.b as usize {
            self.free_clause(id, clause);
        } else {
            store.dead.push(clause);
            self.tidy(id);
        }
    }

    #[cold]
    fn note_erasure(&mut self, id: Id, clause: ClauseRef) {
        self.database.referenced.remove(&clause.order);
        if self.database.journal.is_some() && self.database[id].is_dynamic {
            self.note_clause("retract", id, clause);
        }
    }

    /// Erases every clause of a predicate, and takes away its definition.
    pub fn wipe(&mut self, id: Id) {
        self.database[id].store.living().into_iter().for_each(|clause| self.erase(id, clause));
        self.undefine(id);
        self.database[id].is_dynamic = false;
        self.database[id].undecoded.clear();
        self.database[id].written = None;
    }

    /// Puts a copy of a clause at the end of its predicate, and erases the clause.
    pub fn move_last(&mut self, id: Id, clause: ClauseRef) -> Result<()> {
        self.database.generation += 1;
        let copy = ClauseRef::new(clause.cells(), self.database[id].arity(), self.database.generation as i64);
        self.database[id].store.add(copy.ok_or_else(out_of_memory)?);
        self.erase(id, clause);
        Ok(())
    }

    /// Now and then, frees the erased clauses of a predicate that no choice point can come to.
    #[inline(always)]
    pub fn tidy(&mut self, id: Id) {
        let store = &mut self.database[id].store;
        if !store.dead.is_empty() {
            match store.patience.checked_sub(1) {
                Some(patience) if store.oldest_choice >= self.regs.b as usize => store.patience = patience,
                _ => self.purge(id),
            }
        }
    }

    fn purge(&mut self, id: Id) {
        let store = &mut self.database[id].store;
        let (mut dead, oldest) = (std::mem::take(&mut store.dead), std::mem::take(&mut store.oldest_choice));
        let (mut cursors, mut scanned) = (Vec::new(), 0usize);
        for point in self.choices().take_while(|point| point.0 as usize <= oldest) {
            scanned += 1;
            if matches!(self.kind_of(point), Some(Choice::Call | Choice::Clause | Choice::Retract))
                && let (searched, cursor) = saved_search(point)
                && searched == id
            {
                self.database[id].store.oldest_choice = point.0 as usize;
                cursors.push(cursor);
            }
        }
        dead.retain(|&clause| {
            // Older choice points have older generations, so those that can see a clause stand together.
            let seeing = &cursors[cursors.partition_point(|cursor| cursor.generation >= clause.death)..];
            let mut seeing = seeing.iter().take_while(|cursor| clause.is_visible_in(cursor.generation)).enumerate();
            let is_needed = seeing.any(|(asked, cursor)| asked == MOST_ASKED || cursor.may_reach(clause));
            if !is_needed {
                self.free_clause(id, clause);
            }
            is_needed
        });
        let store = &mut self.database[id].store;
        store.patience = scanned.isqrt() / 2 + dead.len() / 2;
        store.dead = dead;
    }

    #[inline]
    fn free_clause(&mut self, id: Id, clause: ClauseRef) {
        // SAFETY: the callers have found that no choice point can come to the clause.
        if let Some(code) = unsafe { self.database[id].store.remove(clause) } {
            self.database.retired.push(code);
            if self.database.retired.len() > self.generations.retired_limit {
                self.request_collection();
            }
        }
    }
}
