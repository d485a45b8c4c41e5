//! Prolog that runs while compiling: grammar rules, `term_expansion/2`, `goal_expansion/2` and `:- if(Goal)`.
//!
//! The library does the expanding, so a term expands here just as it does for `consult/1`.

use super::{Loader, engine::RESULT};
use crate::{
    diagnostic::Diagnostic,
    prolog::term::{Name, Term},
    source::Span,
};

const HOOKS: [&str; 2] = ["term_expansion", "goal_expansion"];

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
    /// Takes a term as it was read, and the names of its variables.
    pub(super) fn expand(&mut self, term: Term, names: &[Name], span: Span) {
        let module = Term::Atom(self.unit.module.clone());
        let goal = match term.parts() {
            _ if !self.unit.is_bundled && self.may_expand(&term) => {
                let reach = self.hook_reach.take().unwrap_or_else(|| self.reach(&[], &HOOKS));
                self.prepare(&reach.names, span);
                self.hook_reach = Some(reach);
                if self.source.dialect.keeps_load_time_effects() {
                    let named = names.iter().zip(0..).filter(|(name, _)| &***name != "_");
                    let named =
                        named.map(|(name, number)| Term::make("=", [Term::Atom(name.clone()), Term::Var(number)]));
                    let names = Term::list(named.collect::<Vec<_>>());
                    Term::system("$expand_read", [module, term.clone(), names, Term::Var(u32::MAX - 1), RESULT])
                } else {
                    Term::system("$expand", [module, term.clone(), RESULT])
                }
            }
            ("-->", [_, _]) => Term::system("dcg_translate_rule", [term.clone(), RESULT]),
            _ => return self.term(term, span),
        };
        match self.solve(&goal) {
            Ok(Some(solved)) => {
                if let [_, _, _, changes, _] = &solved[..] {
                    self.repeat(changes, span);
                }
                let (mut terms, last) = solved.last().expect("the goal has arguments").elements();
                terms.extend((!last.is("[]")).then_some(last));
                terms.into_iter().for_each(|term| self.term(term.clone(), span));
            }
            Ok(None) => self.error(span, "this term cannot be expanded"),
            Err(error) => {
                let mut error = Diagnostic::error(span, format!("expanding this term raised an error: {error}"));
                if let ("-->", [left, _]) = term.parts()
                    && let (",", [_, pushed]) = left.parts()
                    && !pushed.elements().1.is("[]")
                    && !self.source.dialect.has_extended_loading()
                {
                    error = error.hint("what a rule pushes back must be a list, except with `--dialect swi`");
                }
                self.diagnostics.push(error);
            }
        }
    }

    /// Whether the head of some hook may fit this term, or a goal in it.
    fn may_expand(&self, term: &Term) -> bool {
        let arities = if self.source.dialect.has_extended_loading() { &[2, 4][..] } else { &[2] };
        let has_goals = matches!(term.parts().0, ":-" | "?-" | "=>");
        let fits = |hook: &str, pattern: &Term| match term.parts().0 {
            _ if hook == HOOKS[0] => may_unify(pattern, term),
            name => name == "-->" || has_goals && has_fit(pattern, term),
        };
        let mut keys = HOOKS.iter().flat_map(|hook| self.source.names.meanings(hook));
        self.has_asserted_hooks
            || keys.any(|key| {
                let Some(definition) = self.source.places.get(key).map(|&place| &self.source.definitions[place]) else {
                    return false;
                };
                arities.contains(&key.arity)
                    && [&*self.unit.module, "user", "$system"].contains(&&*key.module)
                    && (definition.dynamic || definition.rules.iter().any(|it| fits(&key.name, &it.head.parts().1[0])))
            })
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
        let reach = self.reach(&[goal], &[]);
        self.prepare(&reach.names, span);
        let answer = self.evaluator.once(&goal.clone().within(self.unit.module.clone()));
        answer
            .map_err(|error| self.error(span, format!("this condition raised an error: {error}")))
            .is_ok_and(|it| it.is_some())
    }
}

/// Errs on the side of yes.
fn may_unify(one: &Term, other: &Term) -> bool {
    let ((name, args), (other_name, other_args)) = (one.parts(), other.parts());
    one.name().is_none()
        || other.name().is_none()
        || name == other_name
            && args.len() == other_args.len()
            && args.iter().zip(other_args).all(|(a, b)| may_unify(a, b))
}

fn has_fit(pattern: &Term, term: &Term) -> bool {
    term.name().is_some() && may_unify(pattern, term) || term.parts().1.iter().any(|arg| has_fit(pattern, arg))
}
