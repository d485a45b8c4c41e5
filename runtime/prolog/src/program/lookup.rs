//! What a name means in a module: its own definition or import, else that of `user`, else that of `system`.
//!
//! Invariant: following imports and inheritance never leads back to where it began. A new place has nothing leading to
//! it, and only [`Machine::undefine`] and [`Machine::import`] make an old one lead elsewhere.

use crate::{
    cell::{Atom, Cell, QUALIFIED, Term, names},
    cycles::Revisits,
    database::{Definition, Id},
    error::{Expect, Kind, Result},
    machine::Machine,
};

impl Machine {
    /// Takes the modules off a term, and gives the innermost with the rest, dereferenced.
    #[inline(always)]
    pub fn strip_module(&self, term: Cell, module: Atom) -> Result<(Atom, Cell)> {
        let term = term.deref();
        if term.principal() != QUALIFIED {
            return Ok((module, term));
        }
        let (module, plain) = (term.arg(0).expect_atom()?, term.arg(1));
        if plain.principal() == QUALIFIED { strip_modules(plain, module) } else { Ok((module, plain)) }
    }

    /// The place of a functor in a module, which is made if need be.
    #[inline(always)]
    pub fn lookup(&mut self, module: Atom, functor: Cell) -> Id {
        self.database.find(module, functor).unwrap_or_else(|| self.add_place(module, functor))
    }

    #[cold]
    fn add_place(&mut self, module: Atom, functor: Cell) -> Id {
        let definition = self.absent_definition(module, functor);
        self.database.insert(module, functor, definition)
    }

    /// The definition in a module that has none of its own.
    fn absent_definition(&mut self, module: Atom, functor: Cell) -> Definition {
        match module {
            names::SYSTEM => Definition::Unsought,
            names::USER => Definition::Inherited(self.lookup(names::SYSTEM, functor)),
            _ if self.database.library_modules.contains(&module) => {
                Definition::Inherited(self.lookup(names::SYSTEM, functor))
            }
            _ => Definition::Inherited(self.lookup(names::USER, functor)),
        }
    }

    /// The places that `id` takes its meaning through, from itself to the one that defines it.
    pub fn chain(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| match self.database[id].definition {
            Definition::Inherited(next) | Definition::Imported(next) => Some(next),
            _ => None,
        })
    }

    /// Takes away a place's definition. It inherits from `user` again, unless `user` imports it.
    pub fn undefine(&mut self, id: Id) {
        let (module, functor) = (self.database[id].module, self.database[id].functor);
        self.database[id].definition = match self.absent_definition(module, functor) {
            Definition::Inherited(next) if self.chain(next).any(|step| step == id) => {
                Definition::Inherited(self.lookup(names::SYSTEM, functor))
            }
            definition => definition,
        };
    }

    /// Has a place mean what `source` does, unless it has a definition of its own or `source` is an import of it.
    pub fn import(&mut self, id: Id, source: Id) {
        if !matches!(self.database[id].definition, Definition::Inherited(_) | Definition::Imported(_)) {
            return;
        }
        // The source may so far inherit from the importer. Then it is made to inherit from `system`.
        let heir = self.chain(source).find(|&step| self.database[step].definition == Definition::Inherited(id));
        if heir.is_none() && self.chain(source).any(|step| step == id) {
            return;
        }
        self.database[id].definition = Definition::Imported(source);
        if let Some(heir) = heir {
            let system = self.lookup(names::SYSTEM, self.database[id].functor);
            self.database[heir].definition = Definition::Inherited(system);
        }
    }

    /// The place that defines a predicate, with its clauses loaded.
    #[inline(always)]
    pub fn resolve(&mut self, id: Id) -> Result<Id> {
        let id = self.database.follow(id);
        if matches!(self.database[id].definition, Definition::Unsought | Definition::Undecoded) {
            self.load_definition(id)?;
        }
        Ok(id)
    }

    #[cold]
    fn load_definition(&mut self, id: Id) -> Result<()> {
        if self.database[id].definition == Definition::Undecoded {
            return self.decode(id);
        }
        let functor = self.database[id].functor;
        if let Some((number, meta)) = self.find_builtin(functor) {
            (self.database[id].definition, self.database[id].meta) = (Definition::Builtin(number), meta);
            return Ok(());
        }
        self.load_from_library(functor.name())?;
        if self.database[id].definition == Definition::Unsought {
            self.database[id].definition = Definition::Undefined;
        }
        Ok(())
    }

    /// Stores the clauses that the program's image has for a predicate.
    fn decode(&mut self, id: Id) -> Result<()> {
        let mut decoder = self.image.take().expect("undecoded clauses come from an image");
        let (top, module) = (self.regs.h, self.database[id].module);
        self.database[id].definition = Definition::Clauses;
        let result = std::mem::take(&mut self.database[id].undecoded).into_iter().try_for_each(|mut block| {
            while let Some(clause) = decoder.next_clause(&mut block, self) {
                self.ensure(1)?;
                let clause = self.take_apart(clause, module)?;
                self.store_clause(id, clause, false)?;
                self.regs.h = top;
            }
            Ok(())
        });
        self.image = Some(decoder);
        result
    }

    /// The arguments of a call from `module` that must be marked as `Module:Argument`, a bit for each. To `user` and
    /// `system`, an argument with no mark belongs to `user`, unless the dialect has `user` get marks too.
    pub fn qualified_arguments(&self, definer: Id, module: Atom) -> u32 {
        let home = self.database[definer].module;
        let needs_none = home == names::SYSTEM || home == names::USER && !self.syntax.dialect.always_qualifies();
        if needs_none && (module == names::USER || module == names::SYSTEM) { 0 } else { self.database[definer].meta }
    }

    /// Marks those of the arguments in `bits` that have no module yet.
    pub fn qualify(&mut self, bits: u32, module: Atom, args: &mut [Cell]) {
        let module = Cell::atom(if module == names::SYSTEM { names::USER } else { module });
        for (arg, _) in args.iter_mut().zip(0..u32::BITS).filter(|(_, place)| bits >> place & 1 != 0) {
            if Term::deref(*arg).principal() != QUALIFIED {
                *arg = self.compound(QUALIFIED, &[module, *arg]);
            } else if self.syntax.dialect.always_qualifies() {
                *arg = innermost(Term::deref(*arg));
            }
        }
    }

    /// `Name/Arity`, with its module unless that is `user` or `system`.
    pub fn qualified_indicator(&mut self, id: Id) -> Cell {
        let indicator = self.indicator(self.database[id].functor);
        match self.database[id].module {
            names::USER | names::SYSTEM => indicator,
            module => self.compound(QUALIFIED, &[Cell::atom(module), indicator]),
        }
    }
}

/// `b:g` for `a:b:g`.
fn innermost(mut term: Cell) -> Cell {
    let mut revisits = Revisits::new();
    while term.arg(0).is_atom() && term.arg(1).principal() == QUALIFIED && !revisits.seen(term) {
        term = term.arg(1);
    }
    term
}

fn strip_modules(mut term: Cell, mut module: Atom) -> Result<(Atom, Cell)> {
    let mut revisits = Revisits::new();
    while term.principal() == QUALIFIED {
        if revisits.seen(term) {
            return Kind::Representation("acyclic_term").into();
        }
        (module, term) = (term.arg(0).expect_atom()?, term.arg(1));
    }
    Ok((module, term))
}
