//! Makes a predicate of each lambda `Parameters>>Body` that is only ever called, so that its body is compiled.
//!
//! ```text
//! maplist([X, Y]>>(Y is X * N), Xs, Ys)      maplist('$lambda 0'(N), Xs, Ys)
//!                                            '$lambda 0'(N0, X, Y) :- copy_term_nat(N0, N), Y is X * N.
//! ```
//!
//! `>>` copies the lambda before each call, except for the variables in `Free/`. The predicate does the same to the
//! values that the lambda shares with its clause. A variable that occurs only in such lambdas never gets a value, and
//! needs no passing. Any lambda that some code could look at stays as it is; [`Closures`] tells which.

use rustc_hash::FxHashSet;

use super::closures::Closures;
use crate::prolog::{
    ast::{Rule, Source},
    namespace::{Namespace, context, is_control},
    term::{Key, Term},
};

/// Above every variable that the reader numbers.
const FRESH: u32 = 1 << 28;

/// Which of the lambdas that are only called become predicates.
#[derive(Clone, Copy, PartialEq)]
pub enum Lift {
    All,
    /// Those with `Free/`, since `>>` would go through all of a large free term at each call.
    WithFree,
}

/// A lambda that is only called.
struct Lambda<'a> {
    whole: &'a Term,
    free: Option<&'a Term>,
    parameters: Vec<&'a Term>,
    body: &'a Term,
    /// That of the body.
    module: &'a str,
    /// How many arguments it is called with.
    arguments: usize,
}

struct Finder<'a> {
    names: &'a Namespace,
    closures: Closures<'a>,
    lift: Lift,
}

/// Puts closures in place of the lambdas in `code`, and adds their predicates to it.
pub fn lift_lambdas(code: &mut Vec<(Key, Vec<Rule>)>, source: &Source, lift: Lift) {
    let mut finder = Finder { names: &source.names, closures: Closures::new(source), lift };
    let (mut next, mut count) = (0, 0);
    // The new predicates take their turn too, since a lambda may have others within it.
    while let Some((key, rules)) = code.get_mut(next) {
        let mut lifted = Vec::new();
        for rule in rules {
            let Some(body) = rule.body.as_ref().filter(|body| mentions_lambda(body)) else { continue };
            let rest =
                finder.replace(&key.module, body, 0, &mut |lambda| lambda.free.cloned().unwrap_or(Term::list([])));
            let mut outside = FxHashSet::default();
            [&rule.head, &rest]
                .iter()
                .for_each(|term| term.for_variables(&mut |variable| _ = outside.insert(variable)));
            rule.body = Some(finder.replace(&key.module, body, 0, &mut |lambda| {
                let (closure, head, body) = predicate(&format!("$lambda {count}"), lambda, &outside);
                let key = Key::new("user", head.parts().0, head.parts().1.len());
                lifted.push((key, vec![Rule { head, body: Some(body), span: rule.span }]));
                count += 1;
                closure
            }));
        }
        code.append(&mut lifted);
        next += 1;
    }
}

pub fn mentions_lambda(term: &Term) -> bool {
    let (name, args) = term.parts();
    name == ">>" || args.iter().any(mentions_lambda)
}

/// Whether calling a goal may raise the `type_error` that holds all of it, and so shows its lambdas: one of the goals
/// among its control constructs is a number, or a variable that may be one by then.
fn may_be_refused(goal: &Term) -> bool {
    has_goal(goal, &|goal| goal.name().is_none())
}

/// In a clause's own `\+`, a variable is a goal of its own, and only a number has the whole refused.
fn has_number_for_goal(goal: &Term) -> bool {
    has_goal(goal, &|goal| goal.name().is_none() && !matches!(goal, Term::Var(_)))
}

fn has_goal(body: &Term, is_such: &dyn Fn(&Term) -> bool) -> bool {
    let body = body.unqualified("user").1;
    if is_control(body) { body.parts().1.iter().any(|part| has_goal(part, is_such)) } else { is_such(body) }
}

impl Finder<'_> {
    /// Replaces the outermost lambdas that are only called, in a closure that is only called with `more` arguments.
    fn replace(&mut self, module: &str, goal: &Term, more: usize, with: &mut dyn FnMut(&Lambda) -> Term) -> Term {
        let (name, args) = goal.parts();
        if let (":", [Term::Atom(inner), closure]) = (name, args) {
            return self.replace(inner, closure, more, with).within(inner.clone());
        } else if name == "\\+" && args.iter().any(has_number_for_goal) {
            return goal.clone();
        } else if more == 0 && is_control(goal) {
            return goal.map_args(|part| self.replace(module, part, 0, with));
        }
        let Some(key) = self.names.find(module, name, args.len() + more) else { return goal.clone() };
        let module = context(module);
        if let (">>", [left, body], "system") = (name, args, &*key.module) {
            let (free, list) = if let ("/", [free, list]) = left.parts() { (Some(free), list) } else { (None, left) };
            let (parameters, end) = list.elements();
            if end.is("[]") && parameters.len() <= more && (self.lift == Lift::All || free.is_some()) {
                return with(&Lambda { whole: goal, free, parameters, body, module, arguments: more });
            }
        }
        let mut positions = 0..;
        goal.map_args(|arg| match positions.next().and_then(|position| self.closures.added_by(key, position)) {
            Some(more) if !may_be_refused(arg) => self.replace(module, arg, more, with),
            _ => arg.clone(),
        })
    }
}

/// The closure that stands for a lambda, and the head and the body of its predicate, which is in `user`. `outside` has
/// the variables that can have a value when the lambda is called.
fn predicate(name: &str, lambda: &Lambda, outside: &FxHashSet<u32>) -> (Term, Term, Term) {
    let (mut free, mut shared, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for (term, variables) in lambda.free.map(|term| (term, &mut free)).into_iter().chain([(lambda.whole, &mut shared)])
    {
        term.for_variables(&mut |variable| {
            if outside.contains(&variable) && seen.insert(variable) {
                variables.push(Term::Var(variable));
            }
        });
    }
    let mut fresh = (FRESH..).map(Term::Var);
    let originals: Vec<Term> = fresh.by_ref().take(shared.len()).collect();
    let arguments: Vec<Term> = fresh.take(lambda.arguments).collect();

    let unify = |(left, right): (&Term, &Term)| Term::system("=", [left.clone(), right.clone()]);
    let mut goals = Vec::new();
    if !shared.is_empty() {
        let all = |test| Term::conjunction(originals.iter().map(move |value| Term::system(test, [value.clone()])));
        let same = Term::conjunction(shared.iter().zip(&originals).map(unify));
        let mut copy =
            Term::system("copy_term_nat", [&originals, &shared].map(|it| Term::list([&free[..], it].concat())));
        if !free.is_empty() {
            // The copy goes through the free terms too, which may be large.
            copy = Term::if_then_else(all("ground"), same.clone(), copy);
        }
        goals.push(Term::if_then_else(all("atomic"), same, copy));
    }
    goals.extend(arguments.iter().zip(lambda.parameters.iter().copied()).map(unify));
    let body = if lambda.module == "user" { lambda.body.clone() } else { lambda.body.clone().within(lambda.module) };
    goals.push(Term::system("call", [&[body], &arguments[lambda.parameters.len()..]].concat()));

    let head = Term::make(name, [&free[..], &originals, &arguments].concat());
    let (clause, _) = Term::make(":-", [head, Term::conjunction(goals)]).renumbered();
    let [head, body] = clause.parts().1 else { unreachable!("a rule has a head and a body") };
    (Term::make(name, [free, shared].concat()).within("user"), head.clone(), body.clone())
}
