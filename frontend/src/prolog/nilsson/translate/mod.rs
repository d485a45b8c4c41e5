//! Translates a program in Nilsson's dialect to standard Prolog, and adds the Prolog in `library/nilsson/`.
//!
//! The database of `database.pl` there holds every clause, as in the paper. Beside it, the literal clauses of each name
//! and length are an ordinary predicate, which stands in for the database while their byte says that the two agree:
//!
//! ```text
//! '(parent)'(X, Y) :- ( '$unchanged'(7) -> '(parent) native'(X, Y) ; search([parent, X, Y]) ).
//! ```
//!
//! When they do not agree, the database matches heads, and a literal clause's body still runs as `native_body/2`.

mod arithmetic;
mod goals;
mod schedule;

use rustc_hash::FxHashMap;

use self::{
    arithmetic::call,
    goals::{Functors, Scope, entry_name, unless_changed},
    schedule::{Event, Literal, Schedule},
};
use super::ast::Script;
use crate::{
    diagnostic::Diagnostic,
    prolog::{
        ast::{Goal, Rule, Source, Step},
        parse::{Evaluator, Request, Runtime, parse},
        term::{Key, Term},
    },
    source::{Sources, Span},
};

const SUPPORT: [(&str, &str); 6] = [
    ("support/database.pl", include_str!("../../../../library/nilsson/database.pl")),
    ("support/prove.pl", include_str!("../../../../library/nilsson/prove.pl")),
    ("support/lisp.pl", include_str!("../../../../library/nilsson/lisp.pl")),
    ("support/primitives.pl", include_str!("../../../../library/nilsson/primitives.pl")),
    ("support/text.pl", include_str!("../../../../library/nilsson/text.pl")),
    ("support/top_level.pl", include_str!("../../../../library/nilsson/top_level.pl")),
];

struct Translator {
    source: Source,
    functors: Functors,
    /// Stands for the place of the clauses that are in no file.
    nowhere: Span,
}

pub fn translate(
    program: &Script,
    runtime: &Runtime,
    evaluator: &mut dyn Evaluator,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Source {
    let files = SUPPORT.map(|(name, text)| sources.add(name, text));
    let source =
        parse(&files, Request { is_support: true, ..Request::default() }, runtime, evaluator, sources, diagnostics);
    let nowhere = Span::new(files[0], 0, 0);
    let mut translator = Translator { source, functors: Functors::default(), nowhere };

    let schedule = Schedule::new(program);
    let overrides_negation =
        |literal: &Literal| !literal.is_library && functor(literal).is_none_or(|it| it.is("cannot-prove"));
    translator.functors.prints_plainly = !schedule.overrides_printing;
    translator.functors.negates_plainly = program.has_library && !schedule.literals.iter().any(overrides_negation);
    let bodies: Vec<_> =
        schedule.literals.iter().enumerate().map(|(id, literal)| translator.literal(id, literal)).collect();
    let goals: Vec<_> = schedule.events.iter().map(|event| translator.event(event, sources)).collect();
    translator.predicates(&schedule.literals, &bodies);

    // Support that only a form on standard input would lean on is not worth the time to compile it.
    let Functors { needs_search, needs_evaluator, .. } = translator.functors;
    let is_needed = [needs_search, needs_search, needs_evaluator, needs_evaluator, false, false];
    for definition in &mut translator.source.definitions {
        definition.cold = match files.iter().position(|&file| definition.file == Some(file)) {
            Some(place) => !is_needed[place] && &*definition.key.name != "is_pair",
            None => !needs_search && matches!(&*definition.key.name, "dispatch" | "native_body"),
        };
    }

    let [start, end] = ["start", "top_level"].map(|name| Goal { term: Term::atom(name), span: nowhere });
    translator.source.steps.extend([start].into_iter().chain(goals).chain([end]).map(Step::Run));
    translator.source
}

/// What stands first in a clause's head, or `None` if that could be anything.
fn functor(literal: &Literal) -> Option<&Term> {
    Some(literal.head.parts().1.first().unwrap_or(&literal.head)).filter(|first| !matches!(first, Term::Var(_)))
}

impl Translator {
    /// Adds a clause to what the database is loaded from, and gives its translated body.
    fn literal(&mut self, id: usize, Literal { head, body, names, batch, is_library, span }: &Literal) -> Option<Term> {
        if let Some((name, args)) = call(head) {
            self.functors.note(name, args.len());
        }
        let translated = (!body.is("[]")).then(|| self.functors.body(&mut Scope::new(names, &[head, body]), body));
        let mut run = Term::make("goals", [body.clone()]);
        if *is_library {
            (self.functors.needs_search, self.functors.needs_evaluator) = (false, false);
        } else if let Some(translated) = &translated {
            let [id, shared] = [Term::Int(id as i64), Term::list(head.variables())];
            self.add("native_body", [id.clone(), shared.clone()], Some(translated.clone()), *span);
            self.add("literal_body", [id.clone(), shared.clone(), body.clone()], None, *span);
            run = Term::make("native", [id, shared]);
        }
        self.add("literal", [Term::Int(*batch as i64), head.clone(), run], None, *span);
        translated
    }

    fn event(&mut self, event: &Event, sources: &Sources) -> Goal {
        let (goals, names, span) = match event {
            &Event::Assert(batch, span) => return Goal { term: Term::make("load", [Term::Int(batch as i64)]), span },
            Event::Prove(goals, names, span) => (goals, names, *span),
        };
        let body = self.functors.body(&mut Scope::new(names, &[goals]), goals);
        let named = names.iter().zip(0..).map(|(name, number)| Term::make("=", [Term::atom(name), Term::Var(number)]));
        let begin = Term::make("begin_form", [Term::list(named.collect::<Vec<_>>())]);
        let place = Term::make(format!("{}:{}", sources.file_name(span.file), sources.line(span)), []);
        let ball = Term::Var(u32::MAX);
        let caught = Term::make(
            "catch",
            [Term::conjunction([begin, body]), ball.clone(), Term::make("complain", [place, ball])],
        );
        Goal { term: Term::make("ignore", [caught]).renumbered().0, span }
    }

    /// Adds the predicates of every name that is used, and `dispatch/2`, by which `solve/1` finds them.
    fn predicates(&mut self, literals: &[Literal], bodies: &[Option<Term>]) {
        let mut by_name: FxHashMap<Option<&str>, Vec<usize>> = FxHashMap::default();
        for (id, literal) in literals.iter().enumerate() {
            match functor(literal) {
                Some(Term::Atom(name)) => by_name.entry(Some(name)).or_default().push(id),
                Some(_) => {}
                None => by_name.entry(None).or_default().push(id),
            }
        }
        let (rest, nowhere) = (Term::Var(0), self.nowhere);
        for (byte, (name, arities)) in std::mem::take(&mut self.functors.list).into_iter().enumerate() {
            let mut ids: Vec<usize> =
                [Some(&*name), None].iter().filter_map(|it| by_name.get(it)).flatten().copied().collect();
            ids.sort_unstable_by(|a, b| b.cmp(a));
            let symbol = Term::Atom(name.clone());
            let last_batch = ids.first().map_or(0, |&id| literals[id].batch);
            self.functors.needs_search |= ids.last().is_some_and(|&id| literals[id].batch < last_batch);
            self.add("byte", [symbol.clone(), Term::Int(byte as i64), Term::Int(last_batch as i64)], None, nowhere);

            let (entry, native) = (entry_name(&name), format!("({name}) native"));
            let mut dispatch = Term::make("search", [Term::partial_list([symbol.clone()], rest.clone())]);
            for arity in arities {
                let args: Vec<Term> = (1..=arity as u32).map(Term::Var).collect();
                let mut proof = Term::atom("fail");
                for &id in &ids {
                    if let Some((head, body)) = fitted(&literals[id], bodies[id].as_ref(), &symbol, arity) {
                        self.add(&native, head, body, literals[id].span);
                        proof = Term::make(&*native, &args[..]);
                    }
                }
                let goal = Term::partial_list([symbol.clone()], Term::list(&args[..]));
                self.add(&entry, &args[..], Some(unless_changed(byte, proof, goal)), nowhere);
                let fits = Term::make("=", [rest.clone(), Term::list(&args[..])]);
                dispatch = Term::if_then_else(fits, Term::make(&*entry, args), dispatch);
            }
            self.add("dispatch", [symbol, rest.clone()], Some(Term::conjunction([Term::atom("!"), dispatch])), nowhere);
        }
        let search = Term::make("search", [Term::partial_list([Term::Var(1)], rest.clone())]);
        self.add("dispatch", [Term::Var(1), rest], Some(search), nowhere);
    }

    fn add(&mut self, name: &str, args: impl Into<Vec<Term>>, body: Option<Term>, span: Span) {
        let args = args.into();
        self.source.add(&Key::new("user", name, args.len()), Rule { head: Term::make(name, args), body, span });
    }
}

/// The arguments and the body of a clause as it applies to the goals of one name and arity, if it can match those.
fn fitted(literal: &Literal, body: Option<&Term>, symbol: &Term, arity: usize) -> Option<(Vec<Term>, Option<Term>)> {
    let (written, end) = literal.head.elements();
    let fits =
        if let Term::Var(_) = end { written.len() <= arity + 1 } else { end.is("[]") && written.len() == arity + 1 };
    if !fits {
        return None;
    }
    let mut unused = literal.names.len() as u32;
    body.iter().for_each(|body| body.for_variables(&mut |variable| unused = unused.max(variable + 1)));
    let mut elements: Vec<Term> =
        written.iter().copied().cloned().chain((unused..).map(Term::Var)).take(arity + 1).collect();
    let mut goals = Vec::new();
    if elements[0] != *symbol {
        goals.push(Term::make("=", [elements[0].clone(), symbol.clone()]));
    }
    if let Term::Var(_) = end {
        goals.push(Term::make("=", [end.clone(), Term::list(&elements[written.len()..])]));
    }
    goals.extend(body.cloned());
    Some((elements.split_off(1), (!goals.is_empty()).then(|| Term::conjunction(goals))))
}
