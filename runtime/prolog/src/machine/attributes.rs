//! Attributed variables.
//!
//! Each is the first cell of a [`Record`] in an area below the heap. So it looks like any unbound variable, but is
//! older than them all: a plain variable is bound to it and never the reverse, and its own binding is always trailed.
//! That is where the binding is noticed. Only the collector frees records.
//!
//! Invariant: the area is written from its start up to `top`, and a variable below `heap_start` is one of those
//! records.

use tercet_abi::prolog::program::WAKES;

use super::Machine;
use crate::{
    atoms::Atoms,
    cell::{Atom, CONS, Cell, NIL, Term},
    error::{Kind, Result, out_of_memory},
    row::{Cells, Row},
};

pub const RECORD_CELLS: usize = 4;
pub const RECORD_BYTES: usize = RECORD_CELLS * size_of::<Cell>();

/// The cells of a record, after the variable.
pub mod field {
    /// `att(Module, Value, More)` or `[]`. These terms never change: a new attribute makes a new chain.
    pub const ATTRIBUTES: usize = 1;
    /// The follower's number for the variable, or `[]`.
    pub const NUMBER: usize = 2;
    /// The place in `Attributes::bound` of the last note of the variable's binding.
    pub const NOTE: usize = 3;
}

pub struct Attributes {
    /// The address of the first record, of the first that has not survived a collection, and of the next.
    pub start: usize,
    pub old_end: usize,
    pub top: usize,
    /// A collection is wanted when `top` is above this.
    pub limit: usize,
    /// The variables that have been bound since goals were last woken. Backtracking does not take any out.
    pub bound: Vec<Cell>,
    /// Whether `call_residue_vars/2` has ever been called.
    pub is_watched: bool,
    pub names: Names,
}

#[derive(Clone, Copy)]
pub struct Names {
    pub att: Cell,
    pub and: Cell,
    pub hook: Cell,
    pub wake: Cell,
    pub freeze: Atom,
    pub dif: Atom,
    pub when: Atom,
    /// The global variable that lists the variables whose attributes have changed.
    pub touched: Atom,
}

impl Attributes {
    pub fn new(start: usize, atoms: &mut Atoms) -> Attributes {
        let [att, and, hook, wake, freeze, dif, when, touched] =
            ["att", "$and", "attr_unify_hook", "$wake", "freeze", "dif", "when", "$touched"]
                .map(|name| atoms.intern_static(name));
        let (att, and, hook) = (Cell::functor(att, 3), Cell::functor(and, 2), Cell::functor(hook, 2));
        let names = Names { att, and, hook, wake: Cell::atom(wake), freeze, dif, when, touched };
        Attributes { start, old_end: start, top: start, limit: start, bound: Vec::new(), is_watched: false, names }
    }

    /// Drops the notes that backtracking has made stale, and all but the last for each variable.
    pub fn drop_stale_notes(&mut self) {
        let (mut read, mut kept) = (0, 0);
        self.bound.retain(|&variable| {
            let record = Record(variable);
            let is_current = record.get(0) != variable && record.get(field::NOTE) == Cell::int(read);
            if is_current {
                record.cells().set(field::NOTE, Cell::int(kept));
                kept += 1;
            }
            read += 1;
            is_current
        });
    }
}

/// The record of a variable, which may since have been bound.
#[derive(Clone, Copy)]
pub struct Record(pub Cell);

impl Record {
    #[inline(always)]
    pub fn cells(self) -> Row {
        // SAFETY: the module's invariant.
        unsafe { Row::new(self.0.address(), RECORD_CELLS) }
    }

    #[inline(always)]
    pub fn get(self, field: usize) -> Cell {
        self.cells().at(field)
    }

    /// Whether the variable is as good as a plain one.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.get(field::ATTRIBUTES) == NIL && self.get(field::NUMBER) == NIL
    }

    /// The module and the value of each attribute, oldest first.
    pub fn attributes(self) -> impl Iterator<Item = (Atom, Cell)> {
        let mut rest = self.get(field::ATTRIBUTES);
        std::iter::from_fn(move || {
            let [module, value, more] = (rest != NIL).then(|| rest.arguments().array())?;
            rest = more;
            Some((module.name(), value))
        })
    }
}

impl Machine {
    /// Whether any variable may have attributes.
    #[inline(always)]
    pub fn has_attributes(&self) -> bool {
        self.attributes.top != self.attributes.start
    }

    /// The record of a dereferenced term.
    #[inline(always)]
    pub fn record(&self, term: Cell) -> Option<Record> {
        (term.is_var() && term.address() < self.regs.heap_start).then_some(Record(term))
    }

    /// Whether a dereferenced term is a variable with attributes.
    #[inline]
    pub fn is_attributed(&self, term: Cell) -> bool {
        self.record(term).is_some_and(|record| !record.is_empty())
    }

    /// For what cannot keep attributes, and must not drop them.
    pub fn refuse_attributed(&self, variables: &[Cell]) -> Result<()> {
        match variables.iter().find(|&&variable| self.is_attributed(variable)) {
            Some(&variable) => Kind::Type("free_of_attvar", variable).into(),
            None => Ok(()),
        }
    }

    /// Says that the variable of a record has just been bound.
    #[cold]
    #[inline(never)]
    pub fn note_binding(&mut self, variable: Cell) {
        // A loop of bindings that all fail need never wake anything.
        let bound = &self.attributes.bound;
        if bound.len() == bound.capacity() {
            self.attributes.drop_stale_notes();
            self.attributes.bound.reserve(self.attributes.bound.len() + 16);
        }
        Record(variable).cells().set(field::NOTE, Cell::int(self.attributes.bound.len() as i64));
        self.attributes.bound.push(variable);
        self.regs.woken = 1;
    }

    /// A new variable with a chain of attributes.
    pub fn new_record(&mut self, attributes: Cell) -> Result<Record> {
        let record = Record(Cell(self.attributes.top as u64));
        if self.attributes.top >= self.attributes.limit {
            if self.native.lacks(WAKES) {
                let culprit = self.fresh();
                return self.refuse_unable(["create", "attributed_variable"], culprit, "coroutines", "put_attr/3");
            }
            if self.attributes.top == self.memory.records.end || self.records_used() > self.memory.allowed() {
                return Err(out_of_memory());
            }
            self.request_collection();
        }
        self.attributes.top += RECORD_BYTES;
        record.cells().copy_from(&[record.0, attributes, NIL, NIL]);
        Ok(record)
    }

    /// The error for a feature that the compiled code was not made to bear.
    #[cold]
    pub fn refuse_unable<T>(&mut self, what: [&str; 2], culprit: Cell, feature: &str, name: &str) -> Result<T> {
        let detail = format!(
            "the program was compiled without support for {feature}, since it seemed not to need it; \
             call {name} in one of its clauses, or use --interpret"
        );
        let formal = [self.atom(what[0]), self.atom(what[1]), culprit];
        let context = [self.fresh(), self.atom(&detail)];
        let error = [self.structure("permission_error", &formal), self.structure("context", &context)];
        Kind::Ball(self.structure("error", &error)).into()
    }

    /// Gives a dereferenced variable a chain of attributes in place of those that it has.
    pub fn set_attributes(&mut self, variable: Cell, chain: Cell) -> Result<Record> {
        let record = match self.record(variable) {
            Some(record) => {
                self.assign(record.cells(), field::ATTRIBUTES, chain);
                self.following.has_met_hooks |= record.get(field::NUMBER) != NIL;
                record
            }
            None => {
                let record = self.new_record(chain)?;
                self.bind(variable, record.0);
                record
            }
        };
        self.note_change(record);
        Ok(record)
    }

    /// Tells `call_residue_vars/2` of a variable.
    #[inline]
    pub fn note_change(&mut self, record: Record) {
        let name = self.attributes.names.touched;
        if self.attributes.is_watched
            && let Some(list) = self.globals.by_name.get_mut(&name).and_then(|global| global.current())
            && (list == NIL || list.is_cons())
        {
            let list = self.compound(CONS, &[record.0, list]);
            self.set_global(name, list);
        }
    }

    /// An attribute of a dereferenced term, dereferenced.
    #[inline]
    pub fn attribute(&self, term: Cell, module: Atom) -> Option<Cell> {
        self.record(term)?.attributes().find(|&(own, _)| own == module).map(|(_, value)| value.deref())
    }

    /// Sets an attribute of a dereferenced variable, or takes it away.
    pub fn put_attribute(&mut self, variable: Cell, module: Atom, mut value: Option<Cell>) -> Result<()> {
        let mut rest = self.record(variable).map_or(NIL, |record| record.get(field::ATTRIBUTES));
        let root = self.allocate(1);
        let mut end = root;
        let mut add = |machine: &mut Machine, module: Cell, value: Cell| {
            let link = machine.compound(machine.attributes.names.att, &[module, value, NIL]);
            end.set(0, link);
            end = link.arguments().after(2);
        };
        while rest != NIL {
            self.ensure(4)?;
            let [own, old, more] = rest.arguments().array();
            rest = more;
            if own.name() == module {
                break;
            }
            add(self, own, old);
        }
        if let Some(value) = value.take() {
            add(self, Cell::atom(module), value);
        }
        end.set(0, rest);
        self.set_attributes(variable, root.at(0)).map(drop)
    }

    /// Has a goal of `user` run as a woken one, once the built-in that is running has succeeded.
    pub fn defer(&mut self, goal: Cell) -> Result<()> {
        self.ensure(4)?;
        let Names { att, freeze, .. } = self.attributes.names;
        let chain = self.compound(att, &[Cell::atom(freeze), goal, NIL]);
        let record = self.new_record(chain)?;
        self.bind(record.0, NIL);
        Ok(())
    }

    /// The same for a predicate of the library.
    #[cold]
    pub fn defer_to(&mut self, name: &str, args: &[Cell]) -> Result<()> {
        let goal = self.structure(name, args);
        self.defer(goal)
    }
}
