//! What a name means in a module: its own definition or import, else that of `user`, else that of `system`.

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
    pub fn absent_definition(&mut self, module: Atom, functor: Cell) -> Definition {
        match module {
            names::SYSTEM => Definition::Unsought,
            names::USER => Definition::Inherited(self.lookup(names::SYSTEM, functor)),
            _ => Definition::Inherited(self.lookup(names::USER, functor)),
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
    /// `system`, an argument with no mark belongs to `user`.
    pub fn qualified_arguments(&self, definer: Id, module: Atom) -> u32 {
        let is_open = |module| module == names::USER || module == names::SYSTEM;
        if is_open(module) && is_open(self.database[definer].module) { 0 } else { self.database[definer].meta }
    }

    /// Marks those of the arguments in `bits` that have no module yet.
    pub fn qualify(&mut self, bits: u32, module: Atom, args: &mut [Cell]) {
        let module = Cell::atom(if module == names::SYSTEM { names::USER } else { module });
        for (arg, _) in args.iter_mut().zip(0..u32::BITS).filter(|(_, place)| bits >> place & 1 != 0) {
            if Term::deref(*arg).principal() != QUALIFIED {
                *arg = self.compound(QUALIFIED, &[module, *arg]);
            }
        }
    }

    /// A list of `Module:Name/Arity` for the program's own predicates, or for those of one name.
    pub fn own_predicates(&mut self, name: Option<Atom>) -> Result<Cell> {
        let own = self.database.iter().filter(|procedure| procedure.is_programs_own());
        let named = own.filter(|procedure| name.is_none_or(|name| name == procedure.functor.name()));
        let predicates: Vec<_> = named.map(|procedure| (procedure.module, procedure.functor)).collect();
        self.ensure(6 * predicates.len())?;
        let qualified = |&(module, functor): &(Atom, Cell)| {
            let indicator = self.indicator(functor);
            self.compound(QUALIFIED, &[Cell::atom(module), indicator])
        };
        let indicators: Vec<_> = predicates.iter().map(qualified).collect();
        self.list(&indicators)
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
