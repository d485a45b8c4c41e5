//! Adds each clause to its predicate, or says why it cannot be.

use tercet_abi::prolog::machine::MAX_ARGS;
use tercet_reader::Mark;

use super::{Loader, engine::changes_reading, rules::with_promise};
use crate::{
    diagnostic::Diagnostic,
    prolog::{
        ast::{Rule, Step},
        namespace::{goal_arguments, is_control},
        term::{Key, Name, Term},
        usage::{head_key, is_shared_hook},
    },
    source::Span,
};

/// The most control constructs within one another. The time to compile them grows with the square of this.
const DEEPEST_CONTROL: usize = 500;

impl Loader<'_> {
    pub(super) fn clause(&mut self, term: &Term, span: Span) {
        let current = self.unit.module.clone();
        match term.unqualified(&current) {
            (context, rule) if matches!(rule.parts(), ("=>", [_, _])) && self.syntax.dialect.has_extended_loading() => {
                self.single_sided_rule(rule, context, span);
            }
            _ => _ = self.add_clause(term, false, span),
        }
    }

    /// Gives the predicate, as the program names it, if the clause was added.
    pub(super) fn add_clause(&mut self, term: &Term, is_single_sided: bool, span: Span) -> Option<Key> {
        let current = self.unit.module.clone();
        let (context, term) = term.unqualified(&current);
        let (head, body) = match term.parts() {
            (":-", [head, body]) => (head, Some(body).filter(|body| !body.is("true"))),
            _ => (term, None),
        };
        let (module, head) = head.unqualified(context);
        let head = &as_goal(head);
        let Some(name) = head.name() else {
            let what = match head {
                Term::Var(_) => "a variable",
                Term::Marked(..) => "a string",
                _ => "a number",
            };
            self.error(span, format!("the head of a clause cannot be {what}"));
            return None;
        };
        if body.is_some_and(|body| !self.check_body(body, span)) {
            return None;
        }
        let owner = if *module == *current { current.clone() } else { Name::from(module) };
        let written = self.home(Key { module: owner, name: name.clone(), arity: head.parts().1.len() });
        let (mut key, mut head) = (written.clone(), head.clone());
        if let Some(tabled) = self.tabled.get(&key) {
            key = tabled.clauses.clone();
            head = Term::make(key.name.clone(), head.parts().1);
        }
        let continues = self.unit.previous.is_some_and(|place| self.source.definitions[place].key == key);
        if !continues {
            let place = self.definable(&key, span)?;
            self.resume(place, span);
        }
        if self.hook_reach.as_ref().is_some_and(|reach| reach.names.contains(&key.name)) {
            self.hook_reach = None;
        }
        let mut body = body.map(without_bars).map(|body| if module == context { body } else { body.within(context) });
        if self.syntax.dialect.has_extended_loading() {
            let has_rules =
                self.source.places.get(&key).is_some_and(|&at| !self.source.definitions[at].rules.is_empty());
            if has_rules && self.source.written.contains_key(&written) != is_single_sided {
                self.error(span, format!("`{written}` cannot have both rules with `=>` and other clauses"));
                return None;
            }
            body = body.map(|body| with_promise(body, &head, &written));
            self.rehearsals.clauses_change_reading |= body.as_ref().is_some_and(changes_reading);
        }
        self.source.add(&key, Rule { head, body, span });
        Some(written)
    }

    /// Where the clauses go that a program gives for `key`. Some dialects let it add to `system`.
    pub(super) fn home(&self, key: Key) -> Key {
        match &*key.module {
            "system" if self.syntax.dialect.has_extended_loading() => {
                Key { module: if key.name.ends_with("_expansion") { "$system" } else { "user" }.into(), ..key }
            }
            _ => key,
        }
    }

    /// Makes a hook dynamic if this goal asserts a clause of it.
    pub(super) fn note_asserted(&mut self, goal: &Term, span: Span) {
        let (module, goal) = goal.unqualified("user");
        if let ("assert" | "asserta" | "assertz", [clause]) = goal.parts()
            && let Some(key) = head_key(module, clause).filter(|key| is_shared_hook(key) && &*key.module != "system")
            && self.syntax.dialect.has_extended_loading()
            && let Some(place) = self.definable(&key, span)
            && !std::mem::replace(&mut self.source.definitions[place].dynamic, true)
        {
            self.source.steps.push(Step::Dynamic(place));
        }
    }

    /// Whether a term can be the body of a clause, or a directive's goal. Reports it if not.
    pub(super) fn check_body(&mut self, body: &Term, span: Span) -> bool {
        let problem = match not_callable(body) {
            Some(goal) => format!("`{goal}` stands where a goal is needed, and is not callable"),
            None if nesting(body) > DEEPEST_CONTROL => {
                format!("this has control constructs nested more than {DEEPEST_CONTROL} deep")
            }
            None => return true,
        };
        self.error(span, problem);
        false
    }

    /// The place of a predicate's definition, if the program may have one.
    pub(super) fn definable(&mut self, key: &Key, span: Span) -> Option<usize> {
        let problem = match (&*key.name, key.arity) {
            (",", 2) => Diagnostic::error(span, "the head of a clause cannot be a conjunction")
                .hint("a full stop may stand for a comma in the clause before, or a comma for `:-` in this one"),
            (".", 2) => Diagnostic::error(span, "a list is not a clause").hint("to load files, write `:- [file].`"),
            (name, arity) if self.syntax.dialect.protects(name, arity) && self.syntax.dialect.loads_past_faults() => {
                Diagnostic::warning(span, format!("`{key}` is built in and cannot be redefined, so this is left out"))
            }
            (name, arity) if tercet_reader::is_core(name, arity) && !self.unit.is_bundled => {
                Diagnostic::error(span, format!("`{key}` is built into standard Prolog and cannot be redefined"))
                    .hint("give the predicate another name")
            }
            _ if &*key.module == "system" => Diagnostic::error(span, "module `system` cannot be added to"),
            (name, arity) if arity > MAX_ARGS => {
                Diagnostic::error(span, format!("`{name}` has {arity} arguments, over the limit of {MAX_ARGS}"))
            }
            (name, arity) => {
                if let Some(imported) = self.source.names.own(&key.module, name, arity).filter(|own| *own != key) {
                    let message = format!("this definition hides `{imported}`, which was imported");
                    let is_ours = self.source.names.bundled.contains(&imported.module);
                    self.diagnostics.extend((!is_ours).then(|| Diagnostic::warning(span, message)));
                    self.source.names.define(key);
                }
                let (definition, place) = self.source.definition(key);
                if self.syntax.dialect.has_extended_loading() && is_shared_hook(key) && !definition.multifile {
                    definition.multifile = true;
                    // The runtime looks up aliases, and the program may add more.
                    definition.dynamic |= matches!(&*key.name, "file_search_path" | "library_directory");
                    let step = definition.dynamic.then_some(Step::Dynamic(place));
                    self.source.steps.extend(step);
                }
                return Some(place);
            }
        };
        self.diagnostics.push(problem);
        None
    }

    /// A clause is about to be added to another predicate than the last one was.
    fn resume(&mut self, place: usize, span: Span) {
        self.unit.previous = Some(place);
        let definition = &self.source.definitions[place];
        let key = if definition.rules.is_empty() { definition.key.clone() } else { self.as_written(&definition.key) };
        let definition = &mut self.source.definitions[place];
        let is_same_file = definition.file.replace(self.unit.file) == Some(self.unit.file);
        let Some(earlier) = definition.rules.last() else { return };
        if definition.dynamic || definition.multifile {
            return;
        }
        let warning = |message| Diagnostic::warning(span, message).related(earlier.span, "an earlier clause is here");
        if !is_same_file {
            let warning = warning(format!("this replaces the definition of `{key}` in another file"));
            self.diagnostics.push(warning.hint(format!("to keep both, declare `:- multifile({key}).`")));
            definition.rules.clear();
            self.source.written.remove(&key);
            self.rules.single_sided.retain(|(other, _)| *other != key);
            self.forget(place);
        } else if !definition.discontiguous && self.unit.warns_of_discontiguous {
            let warning = warning(format!("the clauses of `{key}` are not together"));
            self.diagnostics.push(warning.hint(format!("if that is meant, declare `:- discontiguous({key}).`")));
            definition.discontiguous = true;
        }
    }

    /// Takes back the steps that added a predicate's clauses.
    pub(super) fn forget(&mut self, place: usize) {
        let is_other = |step: &Step| !matches!(step, Step::Clause(other, _) if *other == place);
        let known = self.evaluated;
        self.evaluated = self.source.steps[..known].iter().filter(|step| is_other(step)).count();
        self.source.steps.retain(is_other);
        if self.evaluated < known {
            _ = self.evaluator.once(&Term::system("$wipe", [self.source.definitions[place].key.indicator()]));
        }
    }
}

/// `f` for `f()`.
fn as_goal(term: &Term) -> Term {
    if let Term::Marked(Mark::NoArguments, name) = term { Term::Atom(name.clone()) } else { term.clone() }
}

/// The first number or string that stands as a goal in a body.
fn not_callable(body: &Term) -> Option<&Term> {
    let body = body.unqualified("user").1;
    match body.parts() {
        (_, [left, right]) if is_control(body) => not_callable(left).or_else(|| not_callable(right)),
        _ => (body.name().is_none() && !matches!(body, Term::Var(_) | Term::Marked(Mark::NoArguments, _)))
            .then_some(body),
    }
}

/// How deep a body's control constructs lie within one another, also in the goals that built-ins such as `findall/3`
/// call. A chain of alternatives counts as one.
fn nesting(body: &Term) -> usize {
    let branch = |branch: &Term| match branch.parts() {
        ("->" | "*->", [condition, then]) => nesting(condition).max(nesting(then)),
        _ => nesting(branch),
    };
    let body = body.unqualified("user").1;
    match body.parts() {
        (",", [left, right]) => nesting(left).max(nesting(right)),
        (";" | "|", [first, rest]) if matches!(rest.parts(), (";" | "|", [_, _])) => {
            nesting(rest).max(1 + branch(first))
        }
        (_, parts) if is_control(body) => 1 + parts.iter().map(branch).max().unwrap_or(0),
        ("^", [_, goal]) => nesting(goal),
        (name, args) => goal_arguments(name, args.len()).iter().map(|&at| 1 + nesting(&args[at])).max().unwrap_or(0),
    }
}

/// The body with `;` for each `|` between goals, and `f` for each goal `f()`.
pub(super) fn without_bars(body: &Term) -> Term {
    match body.parts() {
        ("|", [left, right]) => Term::make(";", [without_bars(left), without_bars(right)]),
        _ if is_control(body) => body.map_args(without_bars),
        (":", [module, goal @ Term::Marked(..)]) => Term::make(":", [module.clone(), as_goal(goal)]),
        _ => as_goal(body),
    }
}
