//! Taking source terms apart and putting them together.
//!
//! Every real goal of a body is qualified by its module, so these unqualified ones are free to be markers:
//! - `'$cut'(V)` cuts to the choice point in `V`;
//! - `'$apart'(Body)` is `Body` as a procedure of its own, to which a `!` in it is local;
//! - `'$general'(Goal)` calls a built-in with none of its shortcuts;
//! - `'$joined'(Goals)` has no goal wake before any of `Goals`.

use rustc_hash::FxHashMap;

use crate::prolog::program::{Key, Program, Term};

pub const CUT_TO: &str = "$cut";
pub const APART: &str = "$apart";
pub const GENERAL: &str = "$general";
pub const JOINED: &str = "$joined";

/// How often each variable occurs.
pub type Counts = FxHashMap<u32, u32>;

/// Whether a term is a control construct whose arguments are bodies, and not goals to be called.
pub fn is_control(term: &Term) -> bool {
    matches!(term.parts(), ("," | ";" | "->" | "*->", [_, _]))
}

/// What a callable goal names, and its arguments.
pub fn resolved<'a>(program: &Program, goal: &'a Term) -> (Key, &'a [Term]) {
    let (module, goal) = goal.unqualified("user");
    let (name, args) = goal.parts();
    (program.resolve(module, name, args.len()), args)
}

/// Also gives the variables in order of first occurrence.
pub fn count_variables<'a>(terms: impl IntoIterator<Item = &'a Term>) -> (Counts, Vec<u32>) {
    let (mut counts, mut order) = (Counts::default(), Vec::new());
    for term in terms {
        term.for_variables(&mut |variable| {
            let count = counts.entry(variable).or_insert(0);
            if *count == 0 {
                order.push(variable);
            }
            *count += 1;
        });
    }
    (counts, order)
}

pub fn size(term: &Term) -> usize {
    1 + term.parts().1.iter().map(size).sum::<usize>()
}

/// Replaces each `!` that cuts the clause.
pub fn bind_cuts(body: &Term, cut: &Term) -> Term {
    match body.parts() {
        ("!", []) => cut.clone(),
        ("," | ";", [_, _]) => body.map_args(|part| bind_cuts(part, cut)),
        // A cut in a condition is local to it.
        (name @ ("->" | "*->"), [condition, then]) => Term::make(name, [condition.clone(), bind_cuts(then, cut)]),
        _ => body.clone(),
    }
}

/// A body whose cuts are local to it.
pub fn opaque(body: &Term) -> Term {
    fn cuts(body: &Term) -> bool {
        match body.parts() {
            ("," | ";", [left, right]) => cuts(left) || cuts(right),
            ("->" | "*->", [_, then]) => cuts(then),
            (name, args) => name == "!" && args.is_empty(),
        }
    }
    // Without a cut it needs no barrier, and stays in line.
    if cuts(body) { Term::make(APART, [body.clone()]) } else { body.clone() }
}
