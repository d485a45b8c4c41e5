//! The table of predicates, keyed by module, name and arity.

pub mod clause;
pub mod code;
mod keys;
mod shape;
pub mod store;

use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::{Index, IndexMut};
use tercet_reader::image::Block;

use crate::{
    cell::{Atom, Cell, names},
    error::{Result, out_of_memory},
};
use clause::{Clause, ClauseRef, Generation};
use code::Code;
pub use code::Id;
use store::Store;

/// What a name and an arity mean in one module.
pub struct Procedure {
    pub module: Atom,
    /// A functor, or an atom for arity 0.
    pub functor: Cell,
    pub definition: Definition,
    pub is_dynamic: bool,
    /// The arguments that belong to the caller's module, a bit for each.
    pub meta: u32,
    pub store: Store,
    /// Clauses of the program's image that come after those in `store`.
    pub undecoded: Vec<Block<'static>>,
    /// The place that has the clauses of this static predicate as they were written, if they run in another form.
    /// That of a tabled predicate may be dynamic.
    pub written: Option<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    Clauses,
    /// Clauses, some of which are still `undecoded`.
    Undecoded,
    /// The general entry of compiled code.
    Native(usize),
    /// A place in the table of built-ins.
    Builtin(usize),
    /// Nothing of its own: the meaning is that in the next module out.
    Inherited(Id),
    Imported(Id),
    /// In `system`: the built-ins and the library have not yet been searched for it.
    Unsought,
    Undefined,
}

#[derive(Default)]
pub struct Database {
    /// The modules of bundled libraries, which inherit from `system` alone.
    pub library_modules: Vec<Atom>,
    procedures: Vec<Procedure>,
    by_key: FxHashMap<(Cell, Atom), Id>,
    /// The place last found for each remainder of a hash, which is quicker to try than `by_key`.
    recent: Recent,
    pub generation: Generation,
    /// The bytes stored since memory was last found to be plentiful.
    growth: usize,
    /// The code of erased rules, until a collection finds that nothing is running it.
    #[allow(clippy::vec_box, reason = "the code may be running, so it must not move")]
    pub retired: Vec<Box<Code>>,
    /// The names that have been looked for in the library.
    pub sought: FxHashSet<Atom>,
    /// The clauses that references have been made for, by their order.
    pub referenced: FxHashMap<i64, (Id, ClauseRef)>,
    /// The order of the clause that `clause/2` last found, once `clause/3` has been called.
    pub inspected: Option<i64>,
    /// The predicate in which changes are noted, while they are.
    pub journal: Option<Id>,
}

const RECENT: usize = 256;

struct Recent([Id; RECENT]);

impl Default for Recent {
    fn default() -> Recent {
        Recent([Id(0); RECENT])
    }
}

#[inline(never)]
fn find_by_key(by_key: &FxHashMap<(Cell, Atom), Id>, module: Atom, functor: Cell) -> Option<Id> {
    by_key.get(&(functor, module)).copied()
}

impl Database {
    #[inline(always)]
    pub fn find(&mut self, module: Atom, functor: Cell) -> Option<Id> {
        let recent = &mut self.recent.0[(functor.name() ^ functor.arity() << 5) as usize % RECENT];
        if !self.procedures.get(recent.0 as usize).is_some_and(|it| it.functor == functor && it.module == module) {
            *recent = find_by_key(&self.by_key, module, functor)?;
        }
        Some(*recent)
    }

    /// Makes a place that `find` did not give.
    pub fn insert(&mut self, module: Atom, functor: Cell, definition: Definition) -> Id {
        let id = Id(self.procedures.len() as u32);
        let (is_dynamic, meta, store, undecoded, written) = Default::default();
        self.procedures.push(Procedure { module, functor, definition, is_dynamic, meta, store, undecoded, written });
        self.by_key.insert((functor, module), id);
        id
    }

    /// Allows for a new clause of this size. Memory is said to have run out while there is still enough to recover.
    #[inline]
    pub fn grow(&mut self, bytes: usize) -> Result<()> {
        const HEADROOM: usize = 40 << 20;
        self.growth += bytes + size_of::<Clause>();
        if self.growth > HEADROOM / 8 {
            let mut probe = Vec::<u8>::new();
            probe.try_reserve_exact(HEADROOM).map_err(|_| out_of_memory())?;
            std::hint::black_box(probe);
            self.growth = 0;
        }
        Ok(())
    }

    pub fn reserve(&mut self, count: usize) {
        self.procedures.reserve(count);
        self.by_key.reserve(count);
    }

    /// The place that gives `id` its meaning.
    #[inline(always)]
    pub fn follow(&self, mut id: Id) -> Id {
        while let Definition::Inherited(next) | Definition::Imported(next) = self[id].definition {
            id = next;
        }
        id
    }

    pub fn iter(&self) -> impl Iterator<Item = &Procedure> {
        self.procedures.iter()
    }
}

impl Procedure {
    #[inline(always)]
    pub fn arity(&self) -> usize {
        self.functor.arity() as usize
    }

    /// Whether the program defines it in this very module.
    pub fn is_programs_own(&self) -> bool {
        self.module != names::SYSTEM
            && matches!(self.definition, Definition::Clauses | Definition::Undecoded | Definition::Native(_))
    }
}

impl Index<Id> for Database {
    type Output = Procedure;

    #[inline(always)]
    fn index(&self, id: Id) -> &Procedure {
        &self.procedures[id.0 as usize]
    }
}

impl IndexMut<Id> for Database {
    #[inline(always)]
    fn index_mut(&mut self, id: Id) -> &mut Procedure {
        &mut self.procedures[id.0 as usize]
    }
}
