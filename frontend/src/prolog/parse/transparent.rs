//! The directive `module_transparent`. Such a predicate gets its caller's module as one more argument.
//!
//! ```text
//! :- module_transparent(twice/1).       twice(G) :- '$in 1 twice'(user, G).
//! twice(G) :- G, once(G).               '$in 1 twice'(M, G) :- call(M:G), once(M:G).
//! go :- twice(step).     % in m         go :- '$in 1 twice'(m, step).
//! ```
//!
//! A goal that is made while the program runs gives it `user`.

use super::Loader;
use crate::prolog::{
    ast::{Rule, Step},
    namespace::{Meta, Namespace, is_control},
    term::{Key, Term},
};

/// Above every variable that the reader numbers.
const CONTEXT: Term = Term::Var(1 << 27);

impl Loader<'_> {
    /// Once the program has been read.
    pub(super) fn finish_transparent(&mut self) {
        let source = &self.source;
        let has_clauses = |key: &Key| source.places.get(key).is_some_and(|&at| !source.definitions[at].is_dynamic());
        self.transparent.retain(|key| has_clauses(key) && source.names.meta(key).is_empty());
        let (keys, names) = (std::mem::take(&mut self.transparent), &self.source.names);
        if keys.is_empty() {
            return;
        }
        let calls = Calls { keys: &keys, names };
        let mut moved = Vec::new();
        for definition in self.source.definitions.iter_mut().filter(|it| !it.dynamic) {
            let (key, written) = (&definition.key, definition.rules.clone());
            let is_transparent = keys.contains(key);
            for body in definition.rules.iter_mut().filter_map(|rule| rule.body.as_mut()) {
                *body = calls.in_goal(body, 0, &key.module, is_transparent);
            }
            if is_transparent || written.iter().zip(&definition.rules).any(|(old, new)| old.body != new.body) {
                self.source.written.entry(key.clone()).or_insert(written);
            }
            moved.extend(is_transparent.then(|| (key.clone(), std::mem::take(&mut definition.rules))));
        }
        let directives =
            self.source.steps.iter_mut().filter_map(|step| if let Step::Run(goal) = step { Some(goal) } else { None });
        for goal in directives.chain(&mut self.source.main) {
            goal.term = calls.in_goal(&goal.term, 0, "user", false);
        }
        for (key, rules) in moved {
            self.forget(self.source.places[&key]);
            let inner = inner(&key);
            for Rule { head, body, span } in &rules {
                let head = Term::make(inner.name.clone(), [&[CONTEXT], head.parts().1].concat());
                let clause = Term::make(":-", [head, body.clone().unwrap_or(Term::atom("true"))]).renumbered().0;
                let [head, body] = [0, 1].map(|part| clause.parts().1[part].clone());
                self.source.add(&inner, Rule { head, body: Some(body), span: *span });
            }
            let args: Vec<_> = (0..key.arity as u32).map(Term::Var).collect();
            let body = Term::make(inner.name, [&[Term::atom("user")], &args[..]].concat());
            self.source
                .add(&key, Rule { head: Term::make(key.name.clone(), args), body: Some(body), span: rules[0].span });
        }
    }
}

fn inner(key: &Key) -> Key {
    Key::new(key.module.clone(), format!("$in {} {}", key.arity, key.name), key.arity + 1)
}

struct Calls<'a> {
    keys: &'a [Key],
    names: &'a Namespace,
}

impl Calls<'_> {
    /// Rewrites a goal of `module` that gets `more` arguments. `passes` says that it is in a transparent predicate.
    fn in_goal(&self, goal: &Term, more: usize, module: &str, passes: bool) -> Term {
        let in_context = |term: &Term| Term::make(":", [CONTEXT, term.clone()]);
        let (name, args) = goal.parts();
        match (name, args) {
            _ if passes && matches!(goal, Term::Var(_)) => return Term::system("call", [in_context(goal)]),
            (":", [Term::Atom(inner), goal]) => return self.in_goal(goal, more, inner, false).within(inner.clone()),
            ("context_module", [found]) if passes => return Term::system("=", [found.clone(), CONTEXT]),
            ("strip_module", [term, rest @ ..]) if passes => {
                return Term::make(name, [&[in_context(term)], rest].concat());
            }
            _ if more == 0 && is_control(goal) => return goal.map_args(|part| self.in_goal(part, 0, module, passes)),
            _ => {}
        }
        let Some(key) = self.names.find(module, name, args.len() + more) else { return goal.clone() };
        if self.keys.contains(key) {
            let context = if passes { CONTEXT } else { Term::atom(module) };
            return Term::make(inner(key).name, [&[context], args].concat()).within(key.module.clone());
        }
        let mut kinds = self.names.meta(key).iter();
        goal.map_args(|arg| match kinds.next() {
            None | Some(Meta::Plain) => arg.clone(),
            Some(_) if passes => in_context(arg),
            Some(&Meta::Closure(more)) => self.in_goal(arg, more, module, false),
            Some(Meta::Module) => arg.clone(),
        })
    }
}
