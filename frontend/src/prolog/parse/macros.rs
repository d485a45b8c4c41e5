//! The directives of libraries that write a program's clauses for it: `record` and `arithmetic_function`.
//!
//! ```text
//! :- arithmetic_function(twice/1).
//! f(X, Y) :- Y is twice(X + 1) + 3.        f(X, Y) :- A is X + 1, twice(A, B), Y is B + 3.
//! ```

use super::{
    Loader,
    directives::{indicator, items},
};
use crate::{
    prolog::{
        namespace::{goal_arguments, is_control},
        term::{Key, Term},
    },
    source::Span,
};

impl Loader<'_> {
    /// Acts on such a directive, or on a term that uses a declared function, and gives false for any other term.
    pub(super) fn macro_term(&mut self, term: &Term, span: Span) -> bool {
        if let (":-", [goal]) = term.parts() {
            let meaning = |name| self.source.names.find(&self.unit.module, name, 1);
            let is_ours = |name| meaning(name).map(|key| self.source.names.bundled.contains(&key.module));
            match goal.parts() {
                (name @ "record", [specs]) if is_ours(name) == Some(true) => {
                    let library = meaning(name).expect("it is imported").module.clone();
                    self.catch_up();
                    match self
                        .evaluator
                        .once(&Term::make("clauses", [specs.clone(), Term::Var(u32::MAX)]).within(library))
                    {
                        Ok(Some(solved)) => {
                            let clauses = solved.unqualified("user").1.parts().1[1].elements().0;
                            clauses.into_iter().for_each(|clause| self.term(clause.clone(), span));
                        }
                        Ok(None) => self.error(span, "this does not describe a record"),
                        Err(error) => self.error(span, format!("this does not describe a record: {error}")),
                    }
                    return true;
                }
                (name @ "arithmetic_function", [keys]) if is_ours(name) != Some(false) => {
                    for item in items(keys) {
                        match indicator(item, &self.unit.module) {
                            Ok(key) => self.functions.push(key),
                            Err(problem) => self.error(span, problem),
                        }
                    }
                    return true;
                }
                _ => {}
            }
        }
        let (":-", [head @ .., body]) = term.parts() else { return false };
        if self.functions.is_empty() || self.unit.is_bundled {
            return false;
        }
        let mut fresh = 0;
        term.for_variables(&mut |variable| fresh = fresh.max(variable + 1));
        let mut calls = Calls { functions: &self.functions, module: &self.unit.module, fresh };
        let body = calls.in_body(body);
        let has_calls = calls.fresh > fresh;
        if has_calls {
            self.term(Term::make(":-", [head, &[body]].concat()), span);
        }
        has_calls
    }
}

/// Turns functions into calls of their predicates.
struct Calls<'a> {
    functions: &'a [Key],
    module: &'a str,
    fresh: u32,
}

impl Calls<'_> {
    fn in_body(&mut self, body: &Term) -> Term {
        let mut goals = Vec::new();
        let last = match body.parts() {
            _ if is_control(body) => body.map_args(|part| self.in_body(part)),
            ("is", [result, value]) => Term::make("is", [result.clone(), self.in_value(value, &mut goals)]),
            ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", [_, _]) => body.map_args(|side| self.in_value(side, &mut goals)),
            (name, args) => {
                let mut are_goals = (0..).map(|place| goal_arguments(name, args.len()).contains(&place));
                body.map_args(|arg| if are_goals.next() == Some(true) { self.in_body(arg) } else { arg.clone() })
            }
        };
        Term::conjunction(goals.into_iter().chain([last]))
    }

    /// The expression without the functions, whose calls are added to `goals`.
    fn in_value(&mut self, value: &Term, goals: &mut Vec<Term>) -> Term {
        let plain = value.map_args(|arg| self.in_value(arg, goals));
        let (name, args) = plain.parts();
        let is_seen = |key: &Key| *key.module == *self.module || &*key.module == "user";
        let function = self.functions.iter().find(|key| *key.name == *name && key.arity == args.len() && is_seen(key));
        let Some(Key { module, name, .. }) = function else { return plain };
        let mut variables = (self.fresh..).map(Term::Var).take(args.len() + 1).collect::<Vec<_>>();
        self.fresh += variables.len() as u32;
        goals.extend(args.iter().zip(&variables).map(|(arg, value)| Term::make("is", [value.clone(), arg.clone()])));
        goals.push(Term::make(name.clone(), variables.clone()).within(module.clone()));
        variables.pop().expect("the last is the result")
    }
}
