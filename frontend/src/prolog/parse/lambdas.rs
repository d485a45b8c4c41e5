//! Once `library(yall)` is loaded, SWI-Prolog compiles the lambdas that it can see will be called. Such a lambda shares
//! only the variables of `{Free}/` with its clause, whereas one that is copied at each call sees the values of all.
//!
//! ```text
//! :- use_module(library(apply)), use_module(library(yall)).
//! f(N, M, L) :- maplist({M}/[X]>>g(X, N, M), L).        f(N, M, L) :- maplist({M}/[X]>>g(X, _, M), L).
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Loader, directives::items};
use crate::{
    diagnostic::Diagnostic,
    prolog::{
        namespace::{Meta, Namespace, goal_arguments, is_control},
        term::{Name, Term},
    },
    source::Span,
};

/// SWI-Prolog knows that these call an argument only in a module that has imported them.
const CALLERS: &[(&str, &[&str])] = &[
    ("apply", &["convlist", "exclude", "foldl", "include", "maplist", "partition", "scanl"]),
    ("aggregate", &["aggregate", "aggregate_all", "foreach"]),
    ("lists", &["max_member", "min_member"]),
    ("pairs", &["map_list_to_pairs"]),
    ("sort", &["predsort"]),
];

/// What the libraries that were asked for so far mean for lambdas.
#[derive(Default)]
pub(super) struct Lambdas {
    are_compiled: bool,
    /// Whether `library(apply_macros)` makes a loop of each `maplist`, imported or not, and a goal of each `phrase`.
    has_macros: bool,
    /// Those of [`CALLERS`] that were imported, each with the module.
    imported: FxHashSet<(Name, &'static str)>,
}

impl Loader<'_> {
    /// Takes note of `use_module(file, only)`.
    pub(super) fn note_for_lambdas(&mut self, file: &Term, only: Option<&Term>) {
        let ("library", [Term::Atom(library)]) = file.parts() else { return };
        if self.unit.is_bundled || !self.syntax.dialect.has_extended_loading() {
            return;
        }
        self.lambdas.has_macros |= matches!(&**library, "apply_macros" | "clpfd");
        self.lambdas.are_compiled |= self.lambdas.has_macros || &**library == "yall";
        let names = |list, name| items(list).iter().any(|item| item.parts().1.first().is_some_and(|it| it.is(name)));
        for &name in CALLERS.iter().filter(|(own, _)| *own == &**library).flat_map(|(_, callers)| *callers) {
            let is_wanted = only.is_none_or(|list| match list.parts() {
                ("except", [list]) => !names(list, name),
                _ => names(list, name),
            });
            self.lambdas.imported.extend(is_wanted.then(|| (self.unit.module.clone(), name)));
        }
    }

    /// A clause or a directive, with variables of their own for the lambdas that SWI-Prolog would compile.
    pub(super) fn with_closed_lambdas(&mut self, term: Term, span: Span) -> Term {
        let (neck @ (":-" | "=>"), [head @ .., body]) = term.parts() else { return term };
        if !self.lambdas.are_compiled || self.unit.is_bundled {
            return term;
        }
        let mut closer = Closer {
            lambdas: &self.lambdas,
            names: &self.source.names,
            module: &self.unit.module,
            fresh: 0,
            seen: FxHashSet::default(),
            loses_value: false,
        };
        term.for_variables(&mut |variable| closer.fresh = closer.fresh.max(variable + 1));
        head.iter().for_each(|head| closer.see(head));
        let body = closer.in_goal(body, 0);
        if closer.loses_value {
            let message = "a lambda here does not see the value of a variable of its clause, as in SWI-Prolog once \
                           `library(yall)` or `library(clpfd)` is loaded";
            let hint = "to share a variable `N`, write `{N}/[X]>>Goal`";
            self.diagnostics.push(Diagnostic::warning(span, message).hint(hint));
        }
        Term::make(neck, [head, &[body]].concat())
    }
}

struct Closer<'a> {
    lambdas: &'a Lambdas,
    names: &'a Namespace,
    module: &'a Name,
    fresh: u32,
    /// The variables that may have a value by now.
    seen: FxHashSet<u32>,
    loses_value: bool,
}

impl Closer<'_> {
    fn see(&mut self, term: &Term) {
        if !matches!(term.parts(), (">>", [_, _])) {
            term.for_variables(&mut |variable| _ = self.seen.insert(variable));
        }
    }

    /// Goes through a closure that is called with `more` arguments.
    fn in_goal(&mut self, goal: &Term, more: usize) -> Term {
        match goal.parts() {
            (":" | "^", [left, inner]) => Term::make(goal.parts().0, [left.clone(), self.in_goal(inner, more)]),
            _ if more == 0 && is_control(goal) => goal.map_args(|part| self.in_goal(part, 0)),
            (">>", [left, body, given @ ..]) => match self.closed(left, body, given.len() + more) {
                Some(lambda) => Term::make(">>", [&lambda, given].concat()),
                None => goal.clone(),
            },
            (name, args) => {
                let mut places = 0..;
                goal.map_args(|arg| match places.next().and_then(|at| self.added_to(name, args.len() + more, at)) {
                    Some(more) => self.in_goal(arg, more),
                    None => {
                        self.see(arg);
                        arg.clone()
                    }
                })
            }
        }
    }

    /// How many arguments a predicate is known to add to the one at `place`, if it calls that.
    fn added_to(&self, name: &str, arity: usize, place: usize) -> Option<usize> {
        let key = self.names.find(self.module, name, arity)?;
        if &*key.module == "system" {
            if goal_arguments(name, arity).contains(&place) {
                return Some(if name == "call" { arity - 1 } else { 0 });
            } else if (name, place) == ("phrase", 0) && self.lambdas.has_macros {
                return Some(2);
            }
            let is_imported =
                |(module, own): &(Name, &str)| *own == name && (module == self.module || &**module == "user");
            if !(name == "maplist" && self.lambdas.has_macros || self.lambdas.imported.iter().any(is_imported)) {
                return None;
            }
        }
        if let Meta::Closure(more) = self.names.meta(key).get(place)? { Some(*more) } else { None }
    }

    /// The two sides of a lambda that is compiled, which needs a parameter for each argument.
    fn closed(&mut self, left: &Term, body: &Term, arguments: usize) -> Option<[Term; 2]> {
        let (free, list) = if let ("/", [free, list]) = left.parts() { (Some(free), list) } else { (None, left) };
        let (parameters, end) = list.elements();
        let has_sound_free = free.is_none_or(|free| free.parts().0 == "{}");
        if !end.is("[]") || parameters.len() != arguments || !has_sound_free || body.name().is_none() {
            return None;
        }
        let mut renamed = FxHashMap::default();
        let mut rename = |variable| {
            if free.is_some_and(|free| free.contains(variable)) {
                return Term::Var(variable);
            }
            self.loses_value |= self.seen.contains(&variable) && !list.contains(variable);
            let next = self.fresh + renamed.len() as u32;
            Term::Var(*renamed.entry(variable).or_insert(next))
        };
        let [left, body] = [left, body].map(|side| side.substitute(&mut rename));
        self.fresh += renamed.len() as u32;
        self.see(&left);
        Some([left, self.in_goal(&body, 0)])
    }
}
