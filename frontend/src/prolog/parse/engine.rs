//! The engine that runs while compiling, and what it is told of the program.
//!
//! It has the clauses so far, and the directives that only assert or set values. Any other directive is left to the
//! program's start. In a dialect where later text may rest on one, the engine *rehearses* it, in silence:
//!
//! ```text
//! :- forall(member(X, [a, b]), assertz(known(X))).      rehearsed, once the hook is about to look at known/1
//! term_expansion(all, L) :- findall(f(X), known(X), L).
//! :- main.                                              not rehearsed, unless it changes what a hook reads
//! ```

use rustc_hash::FxHashSet;
use tercet_reader::Syntax;

use super::{Loader, bundled};
use crate::{
    diagnostic::Diagnostic,
    prolog::{
        ast::{Goal, Step},
        term::{Name, Term},
        usage::{place_goal, terms_of},
    },
    source::Span,
};

/// An engine that has the library, and keeps its database from one goal to the next.
pub trait Evaluator {
    /// Names the goal that comes before all others, if there are to be any.
    fn start_with(&mut self, _goal: Option<Term>) {}

    /// Calls a goal in `user`, and gives it as the first solution leaves it. An error is the ball, in words.
    fn once(&mut self, goal: &Term) -> Result<Option<Term>, String>;
}

/// Stands for a result in a goal for the engine.
pub(super) const RESULT: Term = Term::Var(u32::MAX);

/// A directive that reaches one of these, or a name that starts with one and `_`, must run once, with the program.
const OUTSIDE: &str = "argv break chdir copy_file csv_read csv_write delete_directory delete_file get get0 get_byte \
    get_char get_code get_single_char get_time getenv make_directory maybe open os_argv peek phrase_from phrase_to \
    process prolog random read readln rename_file see set_input setenv shell skip sleep tell tmp_file \
    working_directory";
/// These only look like those.
const INSIDE: &str = "get_assoc get_attr get_flag get_from_heap open_string prolog_flag prolog_load_context \
    read_from_atom read_from_chars read_term_from_atom";
const WRITERS: &[&str] = &["format", "nl", "print", "write", "writeln", "writeq"];
const LOADERS: &[&str] = &["compile_aux_clauses", "consult", "ensure_loaded", "load_files", "use_module"];
/// What changes the predicate, the key or the flag that is its first argument.
const CHANGERS: &str = "abolish assert asserta assertz b_setval create_prolog_flag dynamic flag nb_setval recorda \
    recordz retract retractall set_flag set_prolog_flag";

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

#[derive(Default)]
pub(super) struct Rehearsals {
    has_helpers: bool,
    /// The directives that the engine has not run, each with what it reaches, once that has been asked.
    waiting: Vec<(Goal, Option<Reach>)>,
    /// Whether some clause may declare an operator or add a hook.
    pub(super) clauses_change_reading: bool,
    /// Whether one of `waiting` may do so, and has not been looked at.
    pub(super) may_change_reading: bool,
}

/// What some goals may come to call, going by names alone.
#[derive(Default)]
pub(super) struct Reach {
    pub(super) names: FxHashSet<Name>,
    /// The predicates, keys and flags that they may change.
    changed: FxHashSet<Name>,
    /// Whether they may change one that is named only when they run.
    changes_any: bool,
}

/// Whether a term has a goal that may change how later text is read or expanded.
pub(super) fn changes_reading(term: &Term) -> bool {
    let (name, args) = term.parts();
    matches!(name, "term_expansion" | "goal_expansion" | "double_quotes")
        || name == "op" && args.len() >= 2
        || args.iter().any(changes_reading)
}

impl Loader<'_> {
    /// Has the program call a goal when it starts.
    pub(super) fn run(&mut self, goal: Goal) {
        if self.syntax.dialect.keeps_load_time_effects() {
            let all = &mut self.rehearsals;
            all.may_change_reading |= all.clauses_change_reading || changes_reading(&goal.term);
            all.waiting.push((Goal { term: goal.term.clone(), span: goal.span }, None));
        }
        self.source.steps.push(Step::Run(goal));
    }

    /// Gives the arguments of a goal as its first solution leaves them.
    pub(super) fn solve(&mut self, goal: &Term) -> Result<Option<Vec<Term>>, String> {
        Ok(self.evaluator.once(goal)?.map(|solved| solved.unqualified("user").1.parts().1.to_vec()))
    }

    /// What these terms and these predicates reach. The libraries that they need are loaded.
    pub(super) fn reach(&mut self, terms: &[&Term], predicates: &[&str]) -> Reach {
        let (mut reach, mut new) = (Reach::default(), Vec::new());
        new.extend(predicates.iter().map(|&name| Name::from(name)));
        reach.names.extend(new.iter().cloned());
        terms.iter().for_each(|term| reach.add(term, &mut new));
        while let Some(name) = new.pop() {
            self.lend_library(&name);
            for place in self.source.names.meanings(&name).filter_map(|key| self.source.places.get(key)) {
                terms_of(&self.source.definitions[*place]).for_each(|term| reach.add(term, &mut new));
            }
        }
        reach
    }

    /// Readies the engine for goals that reach `names`, as if they stood at `span`. Gives false if a directive that
    /// they may rest on could not be run.
    pub(super) fn prepare(&mut self, names: &FxHashSet<Name>, span: Span) -> bool {
        let (mut wanted, mut chosen) = (FxHashSet::default(), Vec::new());
        // One that is chosen may rest on earlier ones in turn.
        for index in (0..self.rehearsals.waiting.len()).rev() {
            let reach = self.reach_of_waiting(index);
            let is_wanted = |name: &Name| names.contains(name) || wanted.contains(name);
            let is_dynamic = |name: &&Name| {
                let mut places = self.source.names.meanings(name).filter_map(|key| self.source.places.get(key));
                places.any(|&place| self.source.definitions[place].dynamic)
            };
            if reach.changed.iter().any(is_wanted)
                || reach.changes_any && reach.names.iter().filter(is_dynamic).any(is_wanted)
            {
                wanted.extend(reach.names.iter().cloned());
                chosen.push((self.rehearsals.waiting.remove(index).0, reach));
            } else {
                self.rehearsals.waiting[index].1 = Some(reach);
            }
        }
        self.catch_up();
        let failures = chosen.iter().rev().filter(|(goal, reach)| !self.rehearse(goal, reach)).count();
        self.set_place(self.unit.module.clone(), span);
        failures == 0
    }

    fn reach_of_waiting(&mut self, index: usize) -> Reach {
        let (goal, known) = &mut self.rehearsals.waiting[index];
        let term = goal.term.clone();
        known.take().unwrap_or_else(|| self.reach(&[&term], &[]))
    }

    /// Before more text is read, rehearses the directives that may declare operators or add hooks. One that also
    /// writes is taken for the program itself, unless it names such a thing directly.
    pub(super) fn settle_reading(&mut self) {
        self.rehearsals.may_change_reading = false;
        let mut index = 0;
        while index < self.rehearsals.waiting.len() {
            let reach = self.reach_of_waiting(index);
            let is_direct = changes_reading(&self.rehearsals.waiting[index].0.term);
            let has = |names: &[&str]| names.iter().any(|&name| reach.names.contains(name));
            let hooks: Vec<_> =
                ["term_expansion", "goal_expansion"].into_iter().filter(|&it| reach.changed.contains(it)).collect();
            let reads = has(&["op"]) || reach.changed.contains("double_quotes") || !hooks.is_empty();
            if reads && (is_direct || !has(WRITERS) && self.outside_name(&reach).is_none()) {
                let (goal, later) = (self.rehearsals.waiting.remove(index).0, self.rehearsals.waiting.split_off(index));
                self.prepare(&reach.names, goal.span);
                self.rehearse(&goal, &reach);
                self.has_asserted_hooks |= !hooks.is_empty();
                index = self.rehearsals.waiting.len();
                self.rehearsals.waiting.extend(later);
            } else {
                self.rehearsals.waiting[index].1 = Some(reach);
                index += 1;
            }
        }
    }

    fn outside_name<'r>(&self, reach: &'r Reach) -> Option<&'r Name> {
        let is_outside = |name: &str| {
            let has_start = |word| name.strip_prefix(word).is_some_and(|rest| rest.is_empty() || rest.starts_with('_'));
            OUTSIDE.split(' ').any(has_start) && !is_among(name, INSIDE)
        };
        // A name that is only the program's own is judged by its clauses.
        let is_ours = |name: &str| {
            let mut meanings = self.source.names.meanings(name);
            name.ends_with("argv")
                || meanings.any(|key| &*key.module == "system" || self.source.names.bundled.contains(&key.module))
        };
        reach.names.iter().filter(|name| is_outside(name) && is_ours(name)).min()
    }

    fn rehearse(&mut self, goal: &Goal, reach: &Reach) -> bool {
        if let Some(name) = self.outside_name(reach) {
            let warning =
                Diagnostic::warning(goal.span, "later text may rest on this directive, which has not yet run");
            let why = format!("it may reach `{name}`, so it is left until the program starts");
            self.diagnostics.push(warning.hint(why));
            return false;
        }
        self.set_place(goal.term.unqualified("user").0.into(), goal.span);
        if let Ok(Some(solved)) = self.solve(&Term::system("$rehearse", [goal.term.clone(), RESULT])) {
            for declaration in solved[1].elements().0 {
                _ = match declaration.parts() {
                    ("op", _) => self.define_operators(declaration, goal.term.unqualified("user").0).map(drop),
                    (_, setting) => self.flag(&setting[0], &setting[1]),
                };
            }
        }
        true
    }

    /// Runs the goals of a directive up to the last that loads a file, so that the file is compiled in. Gives the other
    /// goals, or `None` if all must wait for the program's start.
    pub(super) fn load_ahead(&mut self, goals: &[&Term], span: Span) -> Option<Term> {
        let count = 1 + goals.iter().rposition(|goal| self.names_loader(goal))?;
        let [first, rest] = [&goals[..count], &goals[count..]].map(|it| Term::conjunction(it.iter().copied().cloned()));
        let reach = self.reach(&[&first], &[]);
        if self.outside_name(&reach).is_some() || !self.prepare(&reach.names, span) {
            return None;
        }
        let first = Term::system("$deferring", [first.within(self.unit.module.clone()), RESULT]);
        let solved = self.solve(&Term::make(",", [first, Term::make("=", [rest, Term::Var(u32::MAX - 1)])])).ok()??;
        self.repeat(&solved[0].unqualified("user").1.parts().1[1], span);
        Some(solved[1].parts().1[0].renumbered().0)
    }

    fn names_loader(&self, term: &Term) -> bool {
        let (name, args) = term.parts();
        LOADERS.contains(&name) && self.source.names.meanings(name).all(|key| &*key.module == "system")
            || args.iter().any(|arg| self.names_loader(arg))
    }

    /// Has the program make the changes that the engine has made, and loads the terms that are among them.
    pub(super) fn repeat(&mut self, changes: &Term, span: Span) {
        for change in changes.elements().0 {
            let change = change.renumbered().0;
            if let ("wanted", [term]) = change.parts() {
                let previous = self.unit.previous;
                self.term(term.clone(), span);
                self.unit.previous = previous;
            } else {
                self.note_asserted(&change, span);
                self.catch_up();
                self.source.steps.push(Step::SetUp(Goal { term: change, span }));
                self.evaluated += 1;
            }
        }
    }

    fn set_place(&mut self, module: Name, span: Span) {
        if self.source.dialect.keeps_load_time_effects() {
            _ = self.evaluator.once(&place_goal(self.sources, self.unit.file, &module, span));
            let entered = Term::atom(self.syntax.module());
            _ = self.evaluator.once(&Term::system("$operator_module", [RESULT, entered]));
        }
    }

    /// Gives the evaluator the program so far. What goes wrong in that will be reported when the program runs.
    pub(super) fn catch_up(&mut self) {
        if !std::mem::replace(&mut self.rehearsals.has_helpers, true) {
            self.add_helpers();
        }
        for step in &self.source.steps[self.evaluated..] {
            let goal = match step {
                Step::Clause(place, index) => {
                    let definition = &self.source.definitions[*place];
                    let clause = definition.rules[*index].term().within(definition.key.module.clone());
                    Term::system(if definition.dynamic { "assertz" } else { "$add_clause" }, [clause])
                }
                Step::Declare(goal) => goal.clone(),
                Step::Describe(fact) => Term::system("assertz", [fact.clone().within("system")]),
                Step::SetUp(goal) => goal.term.clone(),
                Step::Dynamic(place) => Term::system("dynamic", [self.source.definitions[*place].key.indicator()]),
                Step::Run(_) | Step::Interact => continue,
            };
            _ = self.evaluator.once(&goal);
        }
        self.evaluated = self.source.steps.len();
        for key in std::mem::take(&mut self.lent) {
            _ = self.evaluator.once(&Term::system("$autoload", [key.indicator()]));
        }
    }

    fn add_helpers(&mut self) {
        let replaced = Term::make("/", [Term::atom("compile_aux_clauses"), Term::Int(1)]).within("system");
        // The library's own must have been fetched, to be taken away.
        let mut goals = vec![Term::system("compile_aux_clauses", [Term::list([])]), Term::system("$wipe", [replaced])];
        let (syntax, mut text) = (Syntax::default(), include_str!("engine.pl"));
        loop {
            let reading = tercet_reader::read(text, &syntax);
            let Some(parsed) = reading.result.expect("the helpers can be read") else { break };
            goals.push(Term::system("$add_clause", [parsed.build(&mut self.builder).0.within("system")]));
            text = &text[reading.length..];
        }
        for name in bundled::names().filter(|_| self.source.dialect.keeps_load_time_effects()) {
            let fact = Term::system("$bundled", [Term::atom(name), Term::list([]), Term::list([])]);
            goals.push(Term::system("assertz", [fact]));
        }
        goals.iter().for_each(|goal| _ = self.evaluator.once(goal));
    }
}

impl Reach {
    fn add(&mut self, term: &Term, new: &mut Vec<Name>) {
        let (name, args) = term.parts();
        new.extend(term.name().filter(|&name| self.names.insert(name.clone())).cloned());
        if name.len() > 3 && is_among(name, CHANGERS) {
            match args.first().and_then(subject) {
                Some(subject) => _ = self.changed.insert(subject.clone()),
                None => self.changes_any = true,
            }
        }
        args.iter().for_each(|arg| self.add(arg, new));
    }
}

/// The name in a clause, a predicate indicator or a key.
fn subject(term: &Term) -> Option<&Name> {
    match term.parts() {
        (":", [_, inner]) | (":-" | "/", [inner, _]) => subject(inner),
        _ => term.name(),
    }
}
