//! From a program's predicates to procedures. Only what the program can reach is translated.
//!
//! ```text
//! main :- p(X), write(X).      p/1 is reached only from main/0, so it needs no version for any other mode
//! main :- read(G), call(G).    the program is *open*: every predicate gets a general entry as well
//! ```
//!
//! A *general entry* is the version that assumes nothing, which the runtime can call. Leaving it out is safe only if no
//! goal that is made at run time can name the predicate. So any way to make one opens the program.

mod builtins;
mod clause;
mod control;
mod mutable;
mod oversize;
mod rows;
mod shortcuts;
mod specialise;
mod terms;

use rustc_hash::FxHashMap;

use super::{
    abilities::Abilities,
    constants::Constants,
    procedure::{Entry, Listed, Opening, Procedure, ProcedureId, Provenance, Unit},
};
use crate::{
    prolog::program::{Key, Predicate, Program, Term},
    source::Span,
};

/// Above every variable that the reader or `assemble` numbers.
const FIRST_FRESH_VARIABLE: u32 = 1 << 30;

/// A clause on its way to a procedure. Its body may hold the markers of [`terms`].
#[derive(Clone)]
struct Draft {
    args: Vec<Term>,
    body: Term,
    span: Span,
}

struct Translator<'a> {
    program: &'a Program,
    optimise: bool,
    predicates: FxHashMap<&'a Key, &'a Predicate>,
    /// All but its constants, which it gets when they are complete.
    unit: Unit,
    constants: Constants,
    by_key: FxHashMap<Key, ProcedureId>,
    listed: FxHashMap<Key, usize>,
    waiting: Vec<(ProcedureId, Vec<Draft>)>,
    copies: specialise::Copies,
    /// What the goals translated so far need.
    reached: Abilities,
    /// Above every variable of the source.
    next_variable: u32,
}

/// Also gives what the goals that can be reached need. The unit is right only if `abilities` has all of that.
pub fn translate(program: &Program, optimise: bool, abilities: Abilities) -> (Unit, Abilities) {
    let mut translator = Translator {
        program,
        optimise,
        predicates: program.predicates.iter().map(|predicate| (&predicate.key, predicate)).collect(),
        unit: Unit { abilities, dialect: program.dialect, ..Unit::default() },
        constants: Constants::default(),
        by_key: FxHashMap::default(),
        listed: FxHashMap::default(),
        waiting: Vec::new(),
        copies: specialise::Copies::default(),
        reached: Abilities::default(),
        next_variable: FIRST_FRESH_VARIABLE,
    };
    translator.open_if(program.interactive, Opening::TopLevel);
    translator.open_if(program.data_has_rules, Opening::InterpretedRules);
    program.roots.iter().for_each(|key| translator.export(key));
    translator.unit.list_name = translator.constants.atom(&program.dialect.list_cell_name().into());
    if abilities.wakes {
        translator.unit.wake = Some(translator.list(&Key::new("system", "$wake", 0), Entry::Runtime));
        let is_hook = |it: &&Predicate| (&*it.key.name, it.key.arity) == ("attr_unify_hook", 2) && !it.from_library;
        program.predicates.iter().filter(is_hook).for_each(|hook| translator.export(&hook.key));
    }
    translator.translate_waiting();
    // By now all that can run has been seen, so it is known whether the program is open.
    for predicate in program.predicates.iter().filter(|predicate| !predicate.from_library) {
        if translator.unit.opening.is_some() {
            translator.export(&predicate.key);
        } else {
            // The runtime must still know that it is defined, and static.
            translator.list(&predicate.key, Entry::Hidden);
        }
    }
    translator.translate_waiting();
    // A goal made at run time may be `setup_call_cleanup/3`.
    translator.unit.has_cleanups |= translator.unit.opening.is_some();
    let unit = Unit { constants: translator.constants.into(), parts: program.parts.clone(), ..translator.unit };
    (unit, translator.reached)
}

impl Translator<'_> {
    fn translate_waiting(&mut self) {
        while let Some((id, drafts)) = self.waiting.pop() {
            let (name, is_auxiliary) = (self.unit.procedures[id].name.clone(), self.unit.procedures[id].is_auxiliary());
            let clauses: Vec<_> = drafts.into_iter().map(|draft| self.clause(&name, draft, is_auxiliary)).collect();
            let procedure = &mut self.unit.procedures[id];
            procedure.size = clauses.iter().map(|clause| clause.size).sum();
            procedure.clauses = clauses;
            if self.optimise {
                self.add_rows(id);
            }
        }
    }

    fn add_procedure(&mut self, name: String, provenance: Provenance, drafts: Vec<Draft>) -> ProcedureId {
        self.unit.procedures.push(Procedure::new(name, provenance));
        let id = self.unit.procedures.len() - 1;
        // Its number is handed out before its clauses are translated, so a recursive call finds it.
        self.waiting.push((id, drafts));
        id
    }

    /// The procedure of a predicate that has clauses.
    fn procedure(&mut self, key: &Key) -> Option<ProcedureId> {
        if let Some(&id) = self.by_key.get(key) {
            return Some(id);
        }
        let clauses = &self.predicates.get(key)?.clauses;
        let drafts = clauses.iter().map(|c| Draft { args: c.args.clone(), body: c.body.clone(), span: c.span });
        let id = self.add_procedure(key.to_string(), Provenance::Predicate(key.clone()), drafts.collect());
        self.by_key.insert(key.clone(), id);
        Some(id)
    }

    fn open_if(&mut self, is_so: bool, reason: Opening) {
        self.unit.opening = self.unit.opening.or(is_so.then_some(reason));
    }

    /// Lets the runtime call a predicate.
    fn export(&mut self, key: &Key) {
        if let Some(id) = self.procedure(key) {
            self.list(key, Entry::Compiled(id));
        }
    }

    /// A predicate's place in the table. It keeps the entry that it was first listed with.
    fn list(&mut self, key: &Key, entry: Entry) -> usize {
        let (table, constants) = (&mut self.unit.table, &mut self.constants);
        *self.listed.entry(key.clone()).or_insert_with(|| {
            let (module, name) = (constants.atom(&key.module), constants.atom(&key.name));
            table.push(Listed { module, name, arity: key.arity, entry });
            table.len() - 1
        })
    }

    /// Goals that stand for a part of one step, and so must not be kept apart by a woken goal.
    fn joined(&self, goals: Vec<Term>) -> Vec<Term> {
        if self.unit.abilities.wakes && !goals.is_empty() {
            vec![Term::make(terms::JOINED, [Term::conjunction(goals)])]
        } else {
            goals
        }
    }

    fn fresh_variable(&mut self) -> u32 {
        self.next_variable += 1;
        self.next_variable - 1
    }

    fn fresh(&mut self) -> Term {
        Term::Var(self.fresh_variable())
    }
}
