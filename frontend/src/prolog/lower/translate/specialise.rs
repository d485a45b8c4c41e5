//! Copies a predicate for a closure or a structure that a caller names.
//!
//! ```text
//! each(_, []).                                     copy([], _).
//! each(G, [X|Xs]) :- call(G, X), each(G, Xs).      copy([X|Xs], N) :- above(N, X), copy(Xs, N).
//! ... each(above(N), List) ...                     ... copy(List, N) ...
//! ```
//!
//! In the same way `member(Key-_, Pairs)` gets a `member` that has `Key-_` in its head. The copy's own recursive call
//! names the same term, and so finds the copy.
//!
//! A copy is the clauses with the caller's term put in for the argument, which is what unifying the head would do. The
//! term's variables, its *leaves*, become arguments, so they are still shared with the caller.

use rustc_hash::FxHashMap;
use std::{fmt::Write, rc::Rc};
use tercet_abi::prolog::machine::MAX_ARGS;

use super::{Draft, Translator, clause::Scope, terms};
use crate::prolog::{
    lower::procedure::{ProcedureId, Provenance},
    namespace::goal_arguments,
    program::{Key, Program, ResolvedClause, Term},
    tuning,
};

#[derive(Default)]
pub struct Copies {
    roles: FxHashMap<Key, Rc<[Role]>>,
    /// By predicate, then by the text of the terms that it was copied for.
    made: FxHashMap<Key, FxHashMap<String, ProcedureId>>,
    matchers: usize,
}

/// What a predicate does with an argument.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Other,
    /// Unifies it with a part of another, and passes it on unchanged when it recurs.
    Matched,
    Called,
}

impl Translator<'_> {
    /// A copy of a predicate that suits these arguments, and the arguments to call it with.
    pub(super) fn specialised(
        &mut self,
        scope: &mut Scope,
        key: &Key,
        args: &[Term],
    ) -> Option<(ProcedureId, Vec<Term>)> {
        if !self.optimise || args.iter().all(|arg| matches!(arg, Term::Var(_))) {
            return None;
        }
        let predicate = *self.predicates.get(key)?;
        let (roles, abilities) = (self.roles(key), self.unit.abilities);
        let is_kept = |position: usize| match roles[position] {
            Role::Other => false,
            Role::Matched => {
                let arg = &args[position];
                // A ground one is a constant, and is passed for nothing.
                matches!(arg, Term::Compound(..))
                    && terms::size(arg) <= tuning::LARGEST_PATTERN
                    && !terms::count_variables([arg]).1.is_empty()
                    // Assignment would tell the copy's structures from the caller's.
                    && !abilities.assigns
                    && (!abilities.wakes || predicate.clauses.iter().all(|clause| only_names(clause, position)))
            }
            Role::Called => {
                let closure = args[position].unqualified("user").1;
                matches!(closure, Term::Atom(_) | Term::Compound(..))
                    && terms::size(closure) <= tuning::LARGEST_CLOSURE
                    // The runtime is told which library predicates compiled code calls only as far as declarations
                    // show.
                    && (predicate.from_library || !self.program.may_replace(closure))
            }
        };
        let (kept, passed): (Vec<usize>, Vec<usize>) = (0..args.len()).partition(|&position| is_kept(position));
        if kept.is_empty() {
            return None;
        }
        let mut args = args.to_vec();
        for &position in kept.iter().filter(|_| abilities.assigns) {
            args[position] = self.with_data_named(scope, "user", &args[position]);
        }
        let args = &args[..];
        // A variable that occurs nowhere else needs no passing.
        let (_, mut leaves) = terms::count_variables(kept.iter().map(|&position| &args[position]));
        leaves.retain(|variable| scope.counts.get(variable) != Some(&1));
        if passed.len() + leaves.len() > MAX_ARGS {
            return None;
        }
        // Calls that differ only in their variables' names share a copy. That is how a recursive call finds it.
        let mut text = String::new();
        for &position in &kept {
            _ = write!(text, " {position}=");
            describe(&args[position], &leaves, &mut text);
        }

        let made = self.copies.made.entry(key.clone()).or_default();
        let id = match made.get(&text) {
            Some(&id) => id,
            None => {
                let matches = kept.iter().all(|&position| roles[position] == Role::Matched);
                if made.len() >= tuning::MOST_COPIES || matches && self.copies.matchers >= tuning::MOST_MATCHERS {
                    return None;
                }
                self.copies.matchers += usize::from(matches);
                let drafts = predicate.clauses.iter().map(|c| self.copy(c, args, &kept, &passed, &leaves)).collect();
                let provenance = Provenance::Copy(key.clone(), model_goal(key, args, &passed, &leaves));
                let id = self.add_procedure(key.to_string(), provenance, drafts);
                self.unit.procedures[id].leaves = leaves.len();
                self.copies.made.entry(key.clone()).or_default().insert(text, id);
                id
            }
        };
        let passed = passed.iter().map(|&position| args[position].clone());
        Some((id, passed.chain(leaves.into_iter().map(Term::Var)).collect()))
    }

    fn copy(
        &mut self,
        clause: &ResolvedClause,
        args: &[Term],
        kept: &[usize],
        passed: &[usize],
        leaves: &[u32],
    ) -> Draft {
        // The caller's variables and the clause's are numbered alike, so they must be set apart.
        let mut renamed = FxHashMap::default();
        let mut rename = |term: &Term| {
            term.substitute(&mut |variable| renamed.entry(variable).or_insert_with(|| self.fresh()).clone())
        };
        let (mut values, mut goals) = (FxHashMap::default(), Vec::new());
        for &position in kept {
            match (&clause.args[position], rename(&args[position])) {
                (Term::Var(variable), value) if !values.contains_key(variable) => _ = values.insert(*variable, value),
                // The head has a term there, or a variable that has its value already, so a unification is left.
                (formal, value) => goals.push(Term::system("=", [formal.clone(), value])),
            }
        }
        let apply = |term: &Term| {
            term.substitute(&mut |variable| values.get(&variable).cloned().unwrap_or(Term::Var(variable)))
        };
        let leaves = leaves.iter().map(|&leaf| rename(&Term::Var(leaf)));
        let args = passed.iter().map(|&position| apply(&clause.args[position])).chain(leaves).collect();
        let mut goals = self.joined(goals);
        goals.push(clause.body.clone());
        Draft { args, body: apply(&Term::conjunction(goals)), span: clause.span }
    }

    fn roles(&mut self, key: &Key) -> Rc<[Role]> {
        if let Some(roles) = self.copies.roles.get(key) {
            return roles.clone();
        }
        let mut roles = vec![Role::Other; key.arity];
        // What a recursive call finds.
        self.copies.roles.insert(key.clone(), roles.clone().into());
        let clauses = self.predicates.get(key).map_or(&[][..], |predicate| &predicate.clauses);
        let size: usize =
            clauses.iter().flat_map(|clause| clause.args.iter().chain([&clause.body])).map(terms::size).sum();
        let mut may_match = vec![size <= tuning::LARGEST_MATCHER; key.arity];
        for clause in clauses.iter().filter(|_| size <= tuning::LARGEST_CALLER) {
            let mut uses = Vec::new();
            for_goals(self.program, &clause.body, &mut |goal| uses.push(goal));
            for (position, formal) in clause.args.iter().enumerate() {
                let mut others = clause.args.iter().enumerate().filter(|other| other.0 != position);
                if matches!(formal, Term::Var(variable) if others.any(|other| other.1.contains(*variable))) {
                    roles[position] = roles[position].max(Role::Matched);
                }
                for goal in &uses {
                    let role = self.role_in(goal, formal);
                    roles[position] = roles[position].max(role);
                    let (callee, args) = terms::resolved(self.program, goal);
                    // If a recursive call passed another term, each round could ask for another copy.
                    may_match[position] &=
                        callee != *key || matches!(formal, Term::Var(_)) && args[position] == *formal;
                }
            }
        }
        let allowed =
            |(role, may_match): (Role, bool)| if role == Role::Matched && !may_match { Role::Other } else { role };
        let roles: Rc<[Role]> = roles.into_iter().zip(may_match).map(allowed).collect();
        self.copies.roles.insert(key.clone(), roles.clone());
        roles
    }

    /// What one goal does with an argument of the head.
    fn role_in(&mut self, goal: &Term, formal: &Term) -> Role {
        let is_formal = |term: &Term| matches!(formal, Term::Var(_)) && term.unqualified("user").1 == formal;
        let (callee, args) = terms::resolved(self.program, goal);
        if is_formal(goal) {
            Role::Called
        } else if !args.iter().any(is_formal) {
            Role::Other
        } else if (&*callee.module, &*callee.name) == ("system", "=") {
            Role::Matched
        } else {
            let roles = self.roles(&callee);
            args.iter()
                .zip(&*roles)
                .filter(|(arg, _)| is_formal(arg))
                .map(|(_, &role)| role)
                .max()
                .unwrap_or(Role::Other)
        }
    }
}

/// Whether an argument of a head is a new variable. If so, a copy binds the caller's variables in the same order as the
/// clause does, and that is the order in which their goals wake.
fn only_names(clause: &ResolvedClause, position: usize) -> bool {
    matches!(clause.args[position], Term::Var(new) if !clause.args[..position].iter().any(|arg| arg.contains(new)))
}

/// The goal that a copy stands for, with each argument of the copy as the variable of its number.
fn model_goal(key: &Key, args: &[Term], passed: &[usize], leaves: &[u32]) -> Term {
    let mut leaf = |variable| {
        let number = leaves.iter().position(|&leaf| leaf == variable);
        Term::Var(number.map_or(u32::MAX, |number| (passed.len() + number) as u32))
    };
    let model = |(position, arg): (usize, &Term)| match passed.iter().position(|&other| other == position) {
        Some(number) => Term::Var(number as u32),
        None => arg.substitute(&mut leaf),
    };
    Term::make(key.name.clone(), args.iter().enumerate().map(model).collect::<Vec<_>>())
}

/// Visits every goal of a body, and those that built-ins among them call. One may be a variable.
fn for_goals<'a>(program: &Program, body: &'a Term, visit: &mut impl FnMut(&'a Term)) {
    let inner = body.unqualified("user").1;
    if terms::is_control(inner) || matches!(inner.parts(), ("\\+", [_])) {
        return inner.parts().1.iter().for_each(|part| for_goals(program, part, visit));
    }
    visit(body);
    let (key, args) = terms::resolved(program, body);
    if &*key.module == "system" {
        goal_arguments(&key.name, key.arity).iter().for_each(|&position| for_goals(program, &args[position], visit));
    }
}

/// Writes a text that is the same for terms that differ only in their variables' names.
fn describe(term: &Term, leaves: &[u32], text: &mut String) {
    match term {
        Term::Var(variable) => _ = write!(text, "{:?},", leaves.iter().position(|leaf| leaf == variable)),
        Term::Compound(name, args) => {
            _ = write!(text, "{name:?}(");
            args.iter().for_each(|arg| describe(arg, leaves, text));
            text.push(')');
        }
        other => _ = write!(text, "{other:?},"),
    }
}
