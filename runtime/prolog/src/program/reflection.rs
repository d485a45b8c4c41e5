//! Which predicates a program sees when it asks for its own.

use crate::{
    cell::{Atom, Cell, QUALIFIED, names},
    database::{Definition, Id, Procedure},
    error::Result,
    machine::Machine,
};

impl Machine {
    /// Whether the program's text or its asserts define the predicate of this very place.
    pub fn is_own(&self, procedure: &Procedure) -> bool {
        procedure.is_programs_own() && !self.is_helper(procedure) && !self.is_hidden_module(procedure.module)
    }

    /// Whether a module only holds the written clauses of another.
    fn is_hidden_module(&self, module: Atom) -> bool {
        module != names::USER && self.atoms.text(module).starts_with("$source ")
    }

    /// The compiler names the predicates that it adds as in `$lambda 3` and `$table 1 mix`.
    pub fn is_helper(&self, procedure: &Procedure) -> bool {
        let words = self.atoms.text(procedure.functor.name()).strip_prefix('$').and_then(|name| name.split_once(' '));
        words.is_some_and(|(_, number)| number.starts_with(|c: char| c.is_ascii_digit())) && !procedure.is_dynamic
    }

    /// Whether a goal in `module` would call a predicate of the program's own.
    pub fn is_visible(&mut self, module: Atom, functor: Cell) -> bool {
        let local = self.database.find(module, functor);
        let Some(id) = local.or_else(|| self.database.find(names::USER, functor)) else { return false };
        let is_inherited = local.is_none() || matches!(self.database[id].definition, Definition::Inherited(_));
        self.leads_to_own(id) && (!is_inherited || self.has_module(module))
    }

    /// What is reached by way of `system` is a bundled library's, which stands in unasked.
    fn leads_to_own(&self, id: Id) -> bool {
        self.is_own(&self.database[self.database.follow(id)])
            && self.chain(id).all(|step| self.database[step].module != names::SYSTEM)
    }

    /// Whether a place means a predicate that only stands in, so that to `retract` and the like it is undefined.
    #[cold]
    pub fn has_stand_in(&self, id: Id) -> bool {
        let (definer, dialect) = (&self.database[self.database.follow(id)], self.syntax.dialect);
        if definer.module == names::SYSTEM {
            return dialect.yielding().any(|it| it == (self.atoms.text(definer.functor.name()), definer.arity()));
        }
        !dialect.always_autoloads() && self.chain(id).any(|step| self.database[step].module == names::SYSTEM)
    }

    /// Whether the program defines or imports anything in a module. A mere goal there does not make one.
    fn has_module(&self, module: Atom) -> bool {
        let is_imported = |it: &Procedure| matches!(it.definition, Definition::Imported(id) if self.leads_to_own(id));
        self.database.iter().any(|it| it.module == module && (it.is_programs_own() || is_imported(it)))
    }

    /// A list of `Module:Name/Arity` for the program's own predicates, or for those of one name. With `viewer`, they
    /// are those that are visible in that module, and it stands for their own.
    pub fn own_predicates(&mut self, name: Option<Atom>, viewer: Option<Atom>) -> Result<Cell> {
        let named = self.database.iter().filter(|it| name.is_none_or(|name| name == it.functor.name()));
        let own = named.filter(|it| self.is_own(it) && !self.database.library_modules.contains(&it.module));
        // The libraries declare their hooks in this module.
        let own = own.filter(|it| {
            self.atoms.text(it.module) != "prolog" || it.definition != Definition::Clauses || it.store.count() > 0
        });
        let mut predicates: Vec<_> = own.map(|it| (it.module, it.functor)).collect();
        if let Some(viewer) = viewer {
            let mut seen = rustc_hash::FxHashSet::default();
            let inherits = self.has_module(viewer);
            predicates.retain(|&(_, functor)| {
                let id = self.database.find(viewer, functor).or_else(|| self.database.find(names::USER, functor));
                inherits && id.is_some_and(|id| self.leads_to_own(id)) && seen.insert(functor)
            });
        }
        self.ensure(6 * predicates.len())?;
        let qualified = |&(module, functor): &(Atom, Cell)| {
            let indicator = self.indicator(functor);
            self.compound(QUALIFIED, &[Cell::atom(viewer.unwrap_or(module)), indicator])
        };
        let indicators: Vec<_> = predicates.iter().map(qualified).collect();
        self.list(&indicators)
    }
}
