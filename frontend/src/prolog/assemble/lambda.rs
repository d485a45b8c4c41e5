//! Makes a predicate of each lambda `Parameters>>Body` that is passed as a closure, so that its body is compiled.
//!
//! `>>` copies the lambda before each call, except for the variables in `Free/`. The predicate does the same to the
//! values that the lambda shares with its clause.

use rustc_hash::FxHashSet;

use crate::prolog::{
    ast::Rule,
    namespace::{Meta, Namespace, is_control},
    term::{Key, Term},
};

/// Above every variable that the reader numbers.
const FRESH: u32 = 1 << 28;

struct Lambda<'a> {
    free: Option<&'a Term>,
    parameters: Vec<&'a Term>,
    body: &'a Term,
}

struct Lifter<'a> {
    names: &'a Namespace,
    rule: &'a Rule,
    /// The variables that can have a value when a lambda is called.
    outside: FxHashSet<u32>,
    lifted: &'a mut Vec<(Key, Rule)>,
}

/// Puts closures in place of the lambdas in `code`, and adds their predicates to it.
pub fn lift_lambdas(code: &mut Vec<(Key, Vec<Rule>)>, names: &mut Namespace) {
    let mut lifted = Vec::new();
    for (key, rules) in code.iter_mut() {
        rules.iter_mut().for_each(|rule| rule.body = lift(names, &key.module, rule, &mut lifted));
    }
    // A lambda may have others within it.
    let mut next = 0;
    while let Some((key, rule)) = lifted.get(next).cloned() {
        let body = lift(names, &key.module, &rule, &mut lifted);
        names.define(&key);
        code.push((key, vec![Rule { body, ..rule }]));
        next += 1;
    }
}

/// The body of `rule` with closures in place of its lambdas. Their predicates are added to `lifted`.
fn lift(names: &Namespace, module: &str, rule: &Rule, lifted: &mut Vec<(Key, Rule)>) -> Option<Term> {
    let body = rule.body.as_ref()?;
    let mut outside = FxHashSet::default();
    if !note_outside(body, &mut outside) {
        return Some(body.clone());
    }
    rule.head.for_variables(&mut |variable| _ = outside.insert(variable));
    Some(Lifter { names, rule, outside, lifted }.closure(module, body, 0))
}

/// Collects the variables that are not within lambdas, and tells whether there is a lambda.
fn note_outside(term: &Term, outside: &mut FxHashSet<u32>) -> bool {
    let mut found = false;
    if let Some(lambda) = lambda(term) {
        found = true;
        lambda.free.iter().for_each(|free| free.for_variables(&mut |variable| _ = outside.insert(variable)));
    } else if let Term::Var(variable) = term {
        outside.insert(*variable);
    } else {
        for arg in term.parts().1 {
            found |= note_outside(arg, outside);
        }
    }
    found
}

fn lambda(term: &Term) -> Option<Lambda<'_>> {
    let (">>", [left, body]) = term.parts() else { return None };
    let (free, list) = if let ("/", [free, list]) = left.parts() { (Some(free), list) } else { (None, left) };
    let (parameters, end) = list.elements();
    end.is("[]").then_some(Lambda { free, parameters, body })
}

impl Lifter<'_> {
    fn closure(&mut self, module: &str, goal: &Term, more: usize) -> Term {
        let (name, args) = goal.parts();
        if let (":", [Term::Atom(inner), closure]) = (name, args) {
            return self.closure(inner, closure, more).within(inner.clone());
        } else if more == 0 && is_control(goal) {
            return goal.map_args(|part| self.closure(module, part, 0));
        }
        let names = self.names;
        let Some(key) = names.find(module, name, args.len() + more) else { return goal.clone() };
        if let Some(lambda) = lambda(goal).filter(|it| &*key.module == "system" && it.parameters.len() <= more) {
            return self.predicate(module, goal, &lambda, more);
        }
        // The variables of a lambda count among the free variables of these goals.
        if matches!(name, "bagof" | "setof") {
            return goal.clone();
        }
        let mut kinds = names.meta(key).iter();
        goal.map_args(|arg| match kinds.next() {
            Some(Meta::Closure(more)) => self.closure(module, arg, *more),
            _ => arg.clone(),
        })
    }

    /// Adds the predicate for a lambda that gets `more` arguments, and gives the closure.
    fn predicate(&mut self, module: &str, whole: &Term, lambda: &Lambda, more: usize) -> Term {
        let (mut free, mut shared, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (term, variables) in lambda.free.map(|term| (term, &mut free)).into_iter().chain([(whole, &mut shared)]) {
            term.for_variables(&mut |variable| {
                if self.outside.contains(&variable) && seen.insert(variable) {
                    variables.push(Term::Var(variable));
                }
            });
        }
        let mut fresh = (FRESH..).map(Term::Var);
        let originals: Vec<Term> = fresh.by_ref().take(shared.len()).collect();
        let arguments: Vec<Term> = fresh.take(more).collect();

        let unify = |(left, right): (&Term, &Term)| Term::system("=", [left.clone(), right.clone()]);
        let mut goals = Vec::new();
        if !shared.is_empty() {
            let tests: Vec<_> = originals.iter().map(|value| Term::system("atomic", [value.clone()])).collect();
            let same: Vec<_> = shared.iter().zip(&originals).map(unify).collect();
            let copy = Term::system("copy_term", [&originals, &shared].map(|it| Term::list([&free[..], it].concat())));
            goals.push(Term::if_then_else(Term::conjunction(tests), Term::conjunction(same), copy));
        }
        goals.extend(arguments.iter().zip(lambda.parameters.iter().copied()).map(unify));
        goals.push(Term::make(
            "call",
            [std::slice::from_ref(lambda.body), &arguments[lambda.parameters.len()..]].concat(),
        ));

        let name = format!("$lambda {}", self.lifted.len());
        let head = Term::make(&*name, [&free[..], &originals, &arguments].concat());
        let key = Key::new(module, &*name, head.parts().1.len());
        let (clause, _) = Term::make(":-", [head, Term::conjunction(goals)]).renumbered();
        let [head, body] = clause.parts().1 else { unreachable!("a rule has a head and a body") };
        self.lifted.push((key, Rule { head: head.clone(), body: Some(body.clone()), span: self.rule.span }));
        Term::make(name, [free, shared].concat())
    }
}
