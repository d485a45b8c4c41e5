//! Prolog that runs while compiling: grammar rules, `term_expansion/2`, `goal_expansion/2` and `:- if(Goal)`.
//!
//! The library does the expanding, so a term expands here just as it does for `consult/1`.

use super::Loader;
use crate::{
    prolog::{ast::Step, term::Term},
    source::Span,
};

/// An engine that has the library, and keeps its database from one goal to the next.
pub trait Evaluator {
    /// Names the goal that comes before all others, if there are to be any.
    fn start_with(&mut self, _goal: Option<Term>) {}

    /// Calls a goal in `user`, and gives it as the first solution leaves it. An error is the ball, in words.
    fn once(&mut self, goal: &Term) -> Result<Option<Term>, String>;
}

/// An `if` directive that is not yet closed.
pub(super) struct Condition {
    span: Span,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// No branch has been chosen yet.
    Waiting,
    Live,
    Done,
}

impl Condition {
    pub(super) fn is_live(&self) -> bool {
        self.state == State::Live
    }
}

impl Loader<'_> {
    /// Takes a term as it was read.
    pub(super) fn expand(&mut self, term: Term, span: Span) {
        let module = self.unit.module.clone();
        let has_hooks = ["term_expansion", "goal_expansion"].iter().any(|hook| {
            let key = self.source.names.find(&module, hook, 2);
            key.is_some_and(|key| self.source.places.contains_key(key))
        });
        let result = Term::Var(u32::MAX);
        let goal = match term.parts() {
            _ if has_hooks && !self.unit.is_bundled => {
                self.catch_up();
                Term::system("$expand", [Term::Atom(module), term, result])
            }
            ("-->", [_, _]) => Term::system("dcg_translate_rule", [term, result]),
            _ => return self.term(term, span),
        };
        match self.evaluator.once(&goal) {
            Ok(Some(solved)) => {
                let result = solved.unqualified("user").1.parts().1.last().expect("the goal has arguments");
                let (mut terms, last) = result.elements();
                terms.extend((!last.is("[]")).then_some(last));
                terms.into_iter().for_each(|term| self.term(term.clone(), span));
            }
            Ok(None) => self.error(span, "this term cannot be expanded"),
            Err(error) => self.error(span, format!("expanding this term raised an error: {error}")),
        }
    }

    /// Acts on `if`, `elif`, `else` and `endif`, and gives false for any other term.
    pub(super) fn condition(&mut self, term: &Term, span: Span) -> bool {
        let (":-", [directive]) = term.parts() else { return false };
        let (name, args) = directive.parts();
        let before = match (name, args.len()) {
            ("if", 1) if self.unit.conditions.iter().all(Condition::is_live) => State::Waiting,
            ("if", 1) => State::Done,
            ("elif", 1) | ("else" | "endif", 0) => match self.unit.conditions.pop() {
                Some(condition) => condition.state,
                None => {
                    self.error(span, format!("this `{name}` has no `if` before it"));
                    return true;
                }
            },
            _ => return false,
        };
        if name != "endif" {
            let state = match before {
                State::Waiting if args.first().is_none_or(|goal| self.holds(goal, span)) => State::Live,
                State::Waiting => State::Waiting,
                State::Live | State::Done => State::Done,
            };
            self.unit.conditions.push(Condition { span, state });
        }
        true
    }

    pub(super) fn finish_conditions(&mut self) {
        while let Some(condition) = self.unit.conditions.pop() {
            self.error(condition.span, "this has no `endif` after it");
        }
    }

    fn holds(&mut self, goal: &Term, span: Span) -> bool {
        self.catch_up();
        let answer = self.evaluator.once(&goal.clone().within(self.unit.module.clone()));
        answer
            .map_err(|error| self.error(span, format!("this condition raised an error: {error}")))
            .is_ok_and(|it| it.is_some())
    }

    /// Gives the evaluator the program so far. What goes wrong in that will be reported when the program runs.
    pub(super) fn catch_up(&mut self) {
        for step in &self.source.steps[self.evaluated..] {
            let goal = match step {
                Step::Clause(place, index) => {
                    let definition = &self.source.definitions[*place];
                    let clause = definition.rules[*index].term().within(definition.key.module.clone());
                    Term::system(if definition.dynamic { "assertz" } else { "$add_clause" }, [clause])
                }
                Step::Declare(goal) => goal.clone(),
                Step::SetUp(goal) => goal.term.clone(),
                Step::Dynamic(place) => Term::system("dynamic", [self.source.definitions[*place].key.indicator()]),
                Step::Run(_) | Step::Interact => continue,
            };
            _ = self.evaluator.once(&goal);
        }
        self.evaluated = self.source.steps.len();
    }
}
