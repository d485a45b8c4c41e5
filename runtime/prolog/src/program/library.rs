//! Loads predicates from the library's text, all of one name at a time, when the first is needed.

use std::ops::Range;
use tercet_reader::Syntax;

use crate::{
    cell::{Atom, CONJUNCTION, Cell, INDICATOR, Term, functor_or_atom, names},
    database::{Definition, Id},
    error::{Kind, Result},
    machine::Machine,
    row::Cells,
};

/// Some clauses of one name, or a directive that mentions it. The ranges are in the text of a file of `COMPACT`.
struct Passage {
    file: u32,
    name: Range<u32>,
    text: Range<u32>,
}

include!(concat!(env!("OUT_DIR"), "/library.rs"));

const DIRECTIVE: Cell = Cell::functor(names::NECK, 1);

impl Passage {
    fn part(&self, range: &Range<u32>) -> &'static str {
        &COMPACT[self.file as usize].1[range.start as usize..range.end as usize]
    }
}

/// The files whose predicates SWI-Prolog has in libraries, or not at all. The others' are built into it.
const NOT_BUILT_IN: &str = "aggregate apply assoc debug edinburgh error gnu heaps listing lists ordsets pairs quintus \
    random sequences yall";

impl Machine {
    /// Whether `system` has a predicate that counts as built in, and not as a library's.
    pub fn is_built_in(&mut self, functor: Cell) -> Result<bool> {
        let id = self.lookup(names::SYSTEM, functor);
        if self.resolve(id)? != id || self.database[id].definition == Definition::Undefined {
            return Ok(false);
        }
        let name = self.atoms.text(functor.name());
        let mut files = PASSAGES.iter().filter(|it| it.part(&it.name) == name).map(|it| COMPACT[it.file as usize].0);
        let is_library = |file: &str| NOT_BUILT_IN.split(' ').any(|stem| file.strip_suffix(".pl") == Some(stem));
        Ok(self.syntax.dialect.protects(name, functor.arity() as usize) || !files.any(is_library))
    }

    pub(super) fn load_from_library(&mut self, name: Atom) -> Result<()> {
        let text = self.atoms.text(name);
        let is_wanted = |passage: &&Passage| passage.name.len() == text.len() && passage.part(&passage.name) == text;
        let mut passages = PASSAGES.iter().filter(is_wanted).peekable();
        if passages.peek().is_none() || !self.database.sought.insert(name) {
            return Ok(());
        }
        let (syntax, top) = (Syntax::default(), self.regs.h);
        for passage in passages {
            let mut rest = passage.part(&passage.text);
            loop {
                let reading = tercet_reader::read(rest, &syntax);
                rest = &rest[reading.length..];
                let parsed = reading.result.map_err(|error| Kind::Syntax(error.problem.name().into()).error())?;
                let Some(parsed) = parsed else { break };
                let term = parsed.build(self).0;
                self.ensure(1)?;
                if term.principal() == DIRECTIVE {
                    self.declare_in_library(term.arg(0), name);
                } else {
                    let clause = self.take_apart(term, names::SYSTEM)?;
                    if let Some(id) = self.library_place(clause.head.principal()) {
                        self.store_clause(id, clause, false)?;
                    }
                }
                self.regs.h = top;
            }
        }
        Ok(())
    }

    /// The place for a library predicate's clauses, unless compiled code or a built-in has it.
    fn library_place(&mut self, functor: Cell) -> Option<Id> {
        let id = self.lookup(names::SYSTEM, functor);
        if self.database[id].definition == Definition::Unsought && self.find_builtin(functor).is_none() {
            self.database[id].definition = Definition::Clauses;
        }
        (self.database[id].definition == Definition::Clauses).then_some(id)
    }

    /// Does the part of a `dynamic` or `meta_predicate` directive that concerns one name.
    fn declare_in_library(&mut self, directive: Cell, name: Atom) {
        let is_dynamic = self.name_and_arity(directive) == Some(("dynamic", 1));
        let mut waiting = directive.arguments().to_vec();
        while let Some(item) = waiting.pop().map(Term::deref) {
            if item.principal() == CONJUNCTION || item.is_cons() {
                waiting.extend(item.arguments().each());
            } else if is_dynamic && item.principal() == INDICATOR && item.arg(0) == Cell::atom(name) {
                if let Some(id) = self.library_place(functor_or_atom(name, item.arg(1).int_value() as usize)) {
                    self.database[id].is_dynamic = true;
                }
            } else if !is_dynamic && item.is_compound() && item.principal().name() == name {
                let is_meta = |mode: Cell| mode.is_small() || matches!(self.atom_text(mode), Some(":" | "^" | "//"));
                let meta = item.arguments().each().rfold(0, |bits, mode| bits << 1 | u32::from(is_meta(mode.deref())));
                let id = self.lookup(names::SYSTEM, item.principal());
                self.database[id].meta = meta;
            }
        }
    }
}
