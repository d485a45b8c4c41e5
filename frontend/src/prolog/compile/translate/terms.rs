//! Taking source terms apart and putting them together.
//!
//! Every real goal of a body is qualified by its module, so these unqualified ones are free to be markers:
//! - `'$cut'(V)` cuts to the choice point in `V`;
//! - `'$apart'(Body)` is `Body` as a procedure of its own, to which a `!` in it is local.

use rustc_hash::FxHashMap;

use crate::prolog::program::{Key, Program, Term};

pub const CUT_TO: &str = "$cut";
pub const APART: &str = "$apart";

/// How often each variable occurs.
pub type Counts = FxHashMap<u32, u32>;

/// The name and arguments of a callable term. Any other has the empty name.
pub fn parts(term: &Term) -> (&str, &[Term]) {
    match term {
        Term::Atom(name) => (name, &[]),
        Term::Compound(name, args) => (name, args),
        _ => ("", &[]),
    }
}

pub fn make(name: &str, args: impl Into<Vec<Term>>) -> Term {
    let args = args.into();
    if args.is_empty() { Term::Atom(name.into()) } else { Term::Compound(name.into(), args.into()) }
}

pub fn atom(name: &str) -> Term {
    Term::Atom(name.into())
}

pub fn system(name: &str, args: impl Into<Vec<Term>>) -> Term {
    make(":", [atom("system"), make(name, args)])
}

pub fn conjunction(goals: impl Into<Vec<Term>>) -> Term {
    let goals = goals.into().into_iter().rev();
    goals.reduce(|rest, goal| make(",", [goal, rest])).unwrap_or_else(|| system("true", []))
}

pub fn conjuncts<'a>(mut body: &'a Term, goals: &mut Vec<&'a Term>) {
    while let (",", [first, rest]) = parts(body) {
        conjuncts(first, goals);
        body = rest;
    }
    goals.push(body);
}

/// Whether a term is a control construct whose arguments are bodies, and not goals to be called.
pub fn is_control(term: &Term) -> bool {
    matches!(parts(term), ("," | ";" | "->" | "*->", [_, _]))
}

/// A goal without its module prefixes, and the innermost of those.
pub fn unqualified(mut goal: &Term) -> (&str, &Term) {
    let mut module = "user";
    while let (":", [Term::Atom(name), inner]) = parts(goal) {
        (module, goal) = (name, inner);
    }
    (module, goal)
}

/// What a callable goal names, and its arguments.
pub fn resolved<'a>(program: &Program, goal: &'a Term) -> (Key, &'a [Term]) {
    let (module, goal) = unqualified(goal);
    let (name, args) = parts(goal);
    (program.resolve(module, name, args.len()), args)
}

pub fn for_variables(term: &Term, visit: &mut impl FnMut(u32)) {
    match term {
        Term::Var(variable) => visit(*variable),
        Term::Compound(_, args) => args.iter().for_each(|arg| for_variables(arg, visit)),
        _ => {}
    }
}

/// Also gives the variables in order of first occurrence.
pub fn count_variables<'a>(terms: impl IntoIterator<Item = &'a Term>) -> (Counts, Vec<u32>) {
    let (mut counts, mut order) = (Counts::default(), Vec::new());
    for term in terms {
        for_variables(term, &mut |variable| {
            let count = counts.entry(variable).or_insert(0);
            if *count == 0 {
                order.push(variable);
            }
            *count += 1;
        });
    }
    (counts, order)
}

pub fn contains(term: &Term, variable: u32) -> bool {
    let mut found = false;
    for_variables(term, &mut |other| found |= other == variable);
    found
}

pub fn size(term: &Term) -> usize {
    1 + parts(term).1.iter().map(size).sum::<usize>()
}

pub fn map_args(term: &Term, change: impl FnMut(&Term) -> Term) -> Term {
    match term {
        Term::Compound(name, args) => Term::Compound(name.clone(), args.iter().map(change).collect()),
        _ => term.clone(),
    }
}

pub fn substitute(term: &Term, value: &mut impl FnMut(u32) -> Term) -> Term {
    match term {
        Term::Var(variable) => value(*variable),
        _ => map_args(term, |arg| substitute(arg, value)),
    }
}

/// Replaces each `!` that cuts the clause.
pub fn bind_cuts(body: &Term, cut: &Term) -> Term {
    match parts(body) {
        ("!", []) => cut.clone(),
        ("," | ";", [_, _]) => map_args(body, |part| bind_cuts(part, cut)),
        (name @ ("->" | "*->"), [condition, then]) => make(name, [condition.clone(), bind_cuts(then, cut)]),
        _ => body.clone(),
    }
}

/// A body whose cuts are local to it.
pub fn opaque(body: &Term) -> Term {
    fn cuts(body: &Term) -> bool {
        match parts(body) {
            ("," | ";", [left, right]) => cuts(left) || cuts(right),
            ("->" | "*->", [_, then]) => cuts(then),
            (name, args) => name == "!" && args.is_empty(),
        }
    }
    if cuts(body) { make(APART, [body.clone()]) } else { body.clone() }
}
