//! A program as it was read: its predicates, with bodies as written, and what is to happen at start-up.

use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;
use tercet_reader::{Dialect, Operators};

use super::{
    namespace::Namespace,
    program::{Builtin, Predicate},
    term::{Key, Name, Term},
};
use crate::source::{FileId, Span};

const SETTINGS: &[&str] = &["debug", "format_predicate", "nodebug", "portray_text", "set_prolog_stack", "set_stream"];

#[derive(Default)]
pub struct Source {
    pub dialect: Dialect,
    /// Whether its unit tests are to be run in place of it.
    pub tests: bool,
    /// In the order of their first mention.
    pub definitions: Vec<Definition>,
    /// Each key's place in `definitions`.
    pub places: FxHashMap<Key, usize>,
    pub steps: Vec<Step>,
    /// The goal of `initialization(Goal, main)`, until checking makes it the last step.
    pub main: Option<Goal>,
    /// Whether the flag `unknown` lets a program call an undefined predicate.
    pub allows_undefined: bool,
    /// Whether it asserts a clause whose head is known only at run time.
    pub asserts_unknown: bool,
    pub names: Namespace,
    /// The library predicates that may be compiled into the program.
    pub library: Vec<Predicate>,
    pub builtins: FxHashMap<(Name, usize), Builtin>,
    /// By the name of a built-in, the part of the runtime that has it, if not every executable does.
    pub parts: FxHashMap<Name, usize>,
    /// The predicates of bundled libraries that stand in where the program has none of that name.
    pub autoloaded: Vec<Key>,
    /// Whether calls of those go through the runtime, which must then be able to call any predicate.
    pub defers_to_runtime: bool,
    /// The modules of the bundled libraries that are there only for goals that arrive while the program runs.
    pub idle: FxHashSet<Name>,
    /// The clauses of the predicates that run in another form than they were written in.
    pub written: FxHashMap<Key, Vec<Rule>>,
    /// The program's own files, each with the module that it declares.
    pub files: Vec<(FileId, Option<Name>)>,
    /// The places of the goals that run once their file has been loaded.
    pub initializations: FxHashSet<Span>,
    /// Whether the last step calls the main goal.
    pub ends_with_main: bool,
}

pub struct Definition {
    pub key: Key,
    pub rules: Vec<Rule>,
    /// The file whose clauses these are.
    pub file: Option<FileId>,
    pub dynamic: bool,
    pub discontiguous: bool,
    pub multifile: bool,
    /// Static, but so seldom called that it is kept as data.
    pub cold: bool,
}

/// A clause. Its body belongs to the module of its head, unless it says otherwise.
#[derive(Clone)]
pub struct Rule {
    pub head: Term,
    /// `None` for a fact.
    pub body: Option<Term>,
    pub span: Span,
}

/// Something that loading does. The goals are qualified by their module.
pub enum Step {
    /// Adds a clause: the place of its definition, and its place there.
    Clause(usize, usize),
    /// Declares the definition in this place to be dynamic.
    Dynamic(usize),
    /// Tells the runtime of an import or a meta-predicate.
    Declare(Term),
    /// A fact of `system` about the program, which it gets only if it may ask.
    Describe(Term),
    /// Calls a built-in that only changes settings or adds data. Code that runs while compiling sees the effect too.
    SetUp(Goal),
    /// Calls any other goal.
    Run(Goal),
    /// Opens the top level.
    Interact,
}

pub struct Goal {
    pub term: Term,
    pub span: Span,
}

impl Definition {
    /// A predicate that is only declared fails when it is called, as an empty dynamic one does.
    pub fn is_dynamic(&self) -> bool {
        self.dynamic || self.rules.is_empty()
    }
}

impl Rule {
    /// `Head :- Body`, or the head of a fact.
    pub fn term(&self) -> Term {
        self.body.as_ref().map_or_else(|| self.head.clone(), |body| Term::make(":-", [self.head.clone(), body.clone()]))
    }
}

impl Source {
    /// The definition of `key`, which is made if it is new, and its place.
    pub fn definition(&mut self, key: &Key) -> (&mut Definition, usize) {
        let place = self.places.get(key).copied().unwrap_or_else(|| {
            self.names.define(key);
            self.places.insert(key.clone(), self.definitions.len());
            let (key, rules) = (key.clone(), Vec::new());
            let [dynamic, discontiguous, multifile, cold] = [false; 4];
            self.definitions.push(Definition { key, rules, file: None, dynamic, discontiguous, multifile, cold });
            self.definitions.len() - 1
        });
        (&mut self.definitions[place], place)
    }

    /// Whether the program has nothing to do but answer queries.
    pub fn opens_top_level(&self) -> bool {
        let has_main = || [0, 1].into_iter().any(|arity| self.names.own("user", "main", arity).is_some());
        self.steps.iter().any(|step| matches!(step, Step::Interact))
            || self.main.is_none() && !self.has_goals() && !has_main()
    }

    /// Whether some directive calls a goal that does more than change a setting.
    pub fn has_goals(&self) -> bool {
        let is_setting = |goal: &Term| {
            let name = goal.unqualified("user").1.parts().0;
            self.dialect.has_extended_loading() && SETTINGS.contains(&name)
        };
        self.steps.iter().any(|step| matches!(step, Step::Run(goal) if !is_setting(&goal.term)))
    }

    /// Adds a clause at the end of a predicate.
    pub fn add(&mut self, key: &Key, rule: Rule) {
        let (definition, place) = self.definition(key);
        definition.rules.push(rule);
        let step = Step::Clause(place, definition.rules.len() - 1);
        self.steps.push(step);
    }
}

/// The program as Prolog text, with grammar rules and expansions done.
impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let operators = Operators::default();
        let mut line = |term: Term| writeln!(f, "{} .", term.text(&operators, usize::MAX));
        for Definition { key, rules, dynamic, .. } in
            self.definitions.iter().filter(|it| !self.names.bundled.contains(&it.key.module))
        {
            if *dynamic {
                line(Term::make(":-", [Term::make("dynamic", [key.indicator()])]))?;
            }
            for rule in rules {
                line(if &*key.module == "user" { rule.term() } else { rule.term().within(key.module.clone()) })?;
            }
        }
        self.steps.iter().try_for_each(|step| match step {
            Step::SetUp(goal) | Step::Run(goal) => line(Term::make(":-", [goal.term.clone()])),
            _ => Ok(()),
        })
    }
}
