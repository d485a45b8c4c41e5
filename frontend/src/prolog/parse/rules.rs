//! Rules with `=>`, and the promises of determinism: the directive `det` and the goal `$`.
//!
//! ```text
//! :- det(p/1).            p(A) :- ( '$det 1 p'(A) -> true ; throw(...) ).
//! p(X) :- q(X), $, r(X).  '$det 1 p'(X) :- q(X), !, ( r(X) -> true ; throw(...) ).
//! ```
//!
//! A choice point that is left is cut and not reported, since that depends on how clauses are indexed.

use super::{Loader, engine::RESULT};
use crate::{
    prolog::{
        ast::{Rule, Step},
        namespace::is_control,
        term::{Key, Term},
    },
    source::Span,
};

#[derive(Default)]
pub(super) struct Rules {
    /// Each predicate that has rules with `=>`, and the clause that is to end it.
    pub(super) single_sided: Vec<(Key, Rule)>,
    pub(super) deterministic: Vec<Key>,
}

impl Loader<'_> {
    /// The library translates it; see `rules.pl` there.
    pub(super) fn single_sided_rule(&mut self, rule: &Term, context: &str, span: Span) {
        let solved = match self.solve(&Term::system("$rule_clauses", [Term::atom(context), rule.clone(), RESULT])) {
            Ok(Some(solved)) => solved,
            _ => return self.error(span, "the head of this rule is not callable"),
        };
        let [runs, shown, last] = [0, 1, 2].map(|index| solved[2].elements().0[index].renumbered().0);
        let Some(key) = self.add_clause(&runs.within(context), true, span) else { return };
        let as_rule = |clause: &Term| {
            let [head, body] = clause.parts().1 else { unreachable!("the library writes rules") };
            Rule { head: head.unqualified("user").1.clone(), body: Some(body.clone()), span }
        };
        if !self.source.written.contains_key(&key) {
            self.source.steps.push(Step::Describe(Term::make("$single_sided", [key.pattern()])));
            self.rules.single_sided.push((key.clone(), as_rule(&last)));
        }
        self.source.written.entry(key).or_default().push(as_rule(&shown));
    }

    /// Once the program has been read.
    pub(super) fn finish_rules(&mut self) {
        for (key, tabled) in &self.tabled {
            let holder = self.source.places.get(&tabled.clauses).map(|&place| &self.source.definitions[place]);
            // A dynamic one shows its clauses itself.
            let rules = holder.filter(|it| !it.dynamic).into_iter().flat_map(|holder| &holder.rules);
            self.source.written.entry(key.clone()).or_insert(rules.map(|rule| renamed(rule, &key.name)).collect());
        }
        for (key, last) in std::mem::take(&mut self.rules.single_sided) {
            let holder = self.tabled.get(&key).map_or(key, |tabled| tabled.clauses.clone());
            self.source.add(&holder, renamed(&last, &holder.name));
        }
        for key in std::mem::take(&mut self.rules.deterministic) {
            let Some(&place) = self.source.places.get(&key) else { continue };
            let inner = Key { name: format!("$det {} {}", key.arity, key.name).into(), ..key.clone() };
            if self.source.definitions[place].is_dynamic() || self.source.places.contains_key(&inner) {
                continue;
            }
            let rules = std::mem::take(&mut self.source.definitions[place].rules);
            self.forget(place);
            for rule in &rules {
                let body = rule.body.as_ref().map(|body| with_last_calls(body, &key, &inner));
                self.source.add(&inner, Rule { body, ..renamed(rule, &inner.name) });
            }
            let args: Vec<_> = (0..key.arity as u32).map(Term::Var).collect();
            let body = or_error(Term::make(inner.name, args.clone()), &key, "property", key.arity as u32);
            self.source
                .add(&key, Rule { head: Term::make(key.name.clone(), args), body: Some(body), span: rules[0].span });
            self.source.written.entry(key).or_insert(rules);
        }
    }
}

fn renamed(rule: &Rule, name: &str) -> Rule {
    Rule { head: Term::make(name, rule.head.parts().1), ..rule.clone() }
}

/// Has the last calls of a predicate in its own body go straight to `inner`, so that they stay last calls.
fn with_last_calls(body: &Term, key: &Key, inner: &Key) -> Term {
    match body.parts() {
        (";", _) if is_control(body) => body.map_args(|branch| with_last_calls(branch, key, inner)),
        (name @ ("," | "->"), [first, rest]) => Term::make(name, [first.clone(), with_last_calls(rest, key, inner)]),
        (name, args) if *name == *key.name && args.len() == key.arity => Term::make(inner.name.clone(), args),
        _ => body.clone(),
    }
}

/// The body of a clause of `key`, with its first `$` spelled out.
pub(super) fn with_promise(body: Term, head: &Term, key: &Key) -> Term {
    let goals = body.conjuncts();
    let Some(at) = goals.iter().position(|goal| goal.is("$")) else { return body };
    let mut fresh = 0;
    [head, &body].iter().for_each(|term| term.for_variables(&mut |variable| fresh = fresh.max(variable + 1)));
    let rest = or_error(Term::conjunction(goals[at + 1..].iter().copied().cloned()), key, "guard", fresh);
    Term::conjunction(goals[..at].iter().copied().cloned().chain([Term::atom("!"), rest]))
}

fn or_error(goal: Term, key: &Key, cause: &str, fresh: u32) -> Term {
    let plain = Term::make("/", [Term::Atom(key.name.clone()), Term::Int(key.arity as i64)]);
    let name = if &*key.module == "user" { plain } else { plain.within(key.module.clone()) };
    let formal =
        Term::make("determinism_error", [name.clone(), Term::atom("det"), Term::atom("fail"), Term::atom(cause)]);
    let ball = Term::make("error", [formal, Term::make("context", [name, Term::Var(fresh)])]);
    Term::if_then_else(goal, Term::atom("true"), Term::system("throw", [ball]))
}
