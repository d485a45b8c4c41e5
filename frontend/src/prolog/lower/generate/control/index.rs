//! Chooses the term to switch on: any argument, or a term inside one whose structure is known by now.
//!
//! ```text
//! eval(Env, num(N), N).                  a switch on the second argument's functor,
//! eval(Env, op(add, A, B), V) :- ...     then, within op/3, on its first argument
//! eval(Env, op(mul, A, B), V) :- ...
//! ```
//!
//! A *key* is an atom, a small integer or a functor. A switch covers the first clauses that each need a key in its
//! place. It is safe to pass over one with another key, since it would fail in its head, or in the unifications that
//! open its body, before it could do anything.

use tercet_abi::prolog::cell::Cell;

use crate::prolog::{
    lower::{
        constants::is_functor,
        generate::state::{
            State,
            invocation::Invocation,
            node::{Held, Id, Node},
        },
        procedure::{Tags, Unit},
    },
    tuning,
};

/// A term to look at, and the key that each of the first few clauses needs it to have.
pub struct Switch {
    pub subject: Id,
    pub keys: Vec<Cell>,
}

impl Switch {
    /// The best one for the first of `clauses`, if any is of use.
    pub fn find(state: &State, unit: &Unit, invocation: &Invocation, clauses: &[usize], splits: u8) -> Option<Switch> {
        let (procedure, args) = (&unit.procedures[invocation.procedure], &invocation.args);
        let (mut open, may_wake) = (Vec::new(), state.may_wake(args));
        let key = |clause: usize, path: &[usize]| procedure.clauses[clause].key_at(state.constants(), path, may_wake);
        // The inside of a structure may have been assigned to for good by the time that a later clause is tried.
        let deepest = if unit.abilities.assigns_for_good { 1 } else { tuning::DEEPEST_SWITCH };
        for (position, &arg) in args.iter().enumerate() {
            open_places(state, arg, &mut vec![position], deepest, &mut open);
        }

        let mut best: Option<((bool, bool), Switch)> = None;
        for (subject, path) in open {
            let is_bound = !state.tags(state.node(subject)).meets(Tags::VAR);
            // A term that may be unbound needs all the clauses once more, for that case.
            if is_bound || splits > 0 {
                // It stops at a clause that takes any term there. That one is an alternative for every key.
                let keys: Vec<Cell> = clauses.iter().map_while(|&clause| key(clause, &path)).collect();
                let tells_apart = keys.iter().any(|&key| key != keys[0]);
                // Finding a term's structure once serves all the clauses, but is not worth a copy of them by itself.
                let is_useful =
                    tells_apart || keys.len() > 1 && (is_bound || deepest > 1 && differ_within(key, clauses, &path));
                // A term that is sure to be bound is best, then one that tells clauses apart, then the leftmost.
                if is_useful && best.as_ref().is_none_or(|best| best.0 < (is_bound, tells_apart)) {
                    best = Some(((is_bound, tells_apart), Switch { subject, keys }));
                }
            }
        }
        best.map(|best| best.1)
    }
}

/// Whether the first two clauses have different keys somewhere just inside the structure at `path`.
fn differ_within(key: impl Fn(usize, &[usize]) -> Option<Cell>, clauses: &[usize], path: &[usize]) -> bool {
    let arity = key(clauses[0], path).filter(|&key| is_functor(key)).map_or(0, Cell::arity);
    (0..arity as usize).any(|position| {
        let path = [path, &[position]].concat();
        key(clauses[0], &path).zip(key(clauses[1], &path)).is_some_and(|(one, other)| one != other)
    })
}

/// Finds the terms of unknown key at and below `id`, each with the argument positions that lead to it.
fn open_places(state: &State, id: Id, path: &mut Vec<usize>, deepest: usize, open: &mut Vec<(Id, Vec<usize>)>) {
    match state.node(id) {
        Node::Virtual(_, args) | Node::Held(Held { structure: Some((_, args)), .. }) if path.len() < deepest => {
            for (position, &arg) in state.ids(args).iter().enumerate().take(tuning::WIDEST_SWITCH) {
                path.push(position);
                open_places(state, arg, path, deepest, open);
                path.pop();
            }
        }
        // One that is known to be unbound has no key to look at.
        Node::Held(Held { structure: None, tags, .. }) if tags != Tags::VAR => open.push((id, path.clone())),
        _ => {}
    }
}
