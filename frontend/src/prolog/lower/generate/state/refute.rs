//! Finds the clauses that cannot succeed, from what is known of the arguments and from the comparisons already made.
//!
//! A clause is dropped only if it would fail with no error and no effect. This is what leaves no choice point behind
//! `X =< Y` when the next clause begins with `X > Y`.
//!
//! ```text
//! max(X, Y, X) :- X >= Y.      if X >= Y { the first clause } else { the second }
//! max(X, Y, Y) :- X < Y.
//! ```
//!
//! That assumes that `X` and `Y` have the same values both times, which holds of numbers but not of `random(9)`. So the
//! first comparison sends anything but numbers to other code, which keeps the choice point. Within a trial, which has
//! no way out to other code, it does not.
//!
//! Waking a goal is an effect, so a clause is not followed past a step that may bind a variable with attributes. And an
//! assignment that lasts may change the inside of an argument before a later clause has its turn.

use tercet_abi::prolog::cell::INT;

use super::{
    State,
    finding::Operand,
    invocation::{Candidates, Invocation},
    node::{Held, Id, Node},
};
use crate::prolog::{
    lower::{
        constants::{is_functor, key_tag},
        procedure::{Op, Order, Relation, Tags, Template, Unit},
    },
    tuning,
};

/// A clause's head laid over the arguments.
struct Matching {
    variables: Vec<Option<Operand>>,
    /// Whether the clause may have bound something so far.
    binds: bool,
    /// Whether that may have been a variable with attributes.
    wakes: bool,
    /// Whether the arguments of structures may have changed by the time that the clause is tried.
    may_change: bool,
}

/// When a clause is to be tried.
#[derive(Clone, Copy)]
pub enum When<'a> {
    Now,
    /// In this state, but after other clauses.
    Later,
    /// After going back to that state.
    Back(&'a State),
}

impl State {
    /// Drops the first clauses that can no longer succeed, from the pending choice points at `from` and after.
    pub fn prune_pending(&mut self, unit: &Unit, from: usize) {
        for depth in from..self.pending.len() {
            let pending = &self.pending[depth];
            let rest = self.without_refuted(
                unit,
                &pending.choice.invocation,
                &pending.rest,
                When::Back(&pending.choice.state),
            );
            self.pending[depth].rest = rest;
        }
    }

    /// Whether a comparison's success would refute more of the pending clauses, if its operands were sure to be
    /// numbers.
    pub fn would_refute_of_numbers(&self, unit: &Unit, sides: [Id; 2], relation: Relation) -> bool {
        if !self.has_alternatives() {
            return false;
        }
        // Knowing that they are numbers costs a second copy of the rest of the clause, so see first whether it gains.
        let mut supposed = self.clone();
        supposed.learn(Order::Arithmetic, sides, relation);
        let [left, left_of_numbers] = [false, true].map(|are_numbers| {
            for id in if are_numbers { supposed.reach(sides) } else { Vec::new() } {
                supposed.restrict(id, Tags::NUMBER);
            }
            supposed.prune_pending(unit, 0);
            supposed.pending.iter().map(|pending| pending.rest.len()).sum::<usize>()
        });
        left_of_numbers < left
    }

    pub fn without_refuted(
        &self,
        unit: &Unit,
        invocation: &Invocation,
        clauses: &Candidates,
        when: When,
    ) -> Candidates {
        // Only from the front, which costs nothing. A later clause is looked at when its turn comes.
        clauses.after(clauses.iter().take_while(|&&clause| !self.may_succeed(unit, invocation, clause, when)).count())
    }

    /// Whether a clause may succeed, throw or have an effect.
    pub fn may_succeed(&self, unit: &Unit, invocation: &Invocation, clause: usize, when: When) -> bool {
        let clause = &unit.procedures[invocation.procedure].clauses[clause];
        let may_change = unit.abilities.assigns_for_good && !matches!(when, When::Now);
        let mut matching =
            Matching { variables: vec![None; clause.uses.len()], binds: false, wakes: false, may_change };
        let then = if let When::Back(then) = when { then } else { self };
        let args = invocation.args.iter().map(|&arg| self.operand(arg, then, &mut { tuning::LARGEST_ARGUMENT }));
        if !args.zip(&clause.head).all(|(arg, formal)| self.may_match(&arg, formal, &mut matching)) {
            return false;
        }
        // A goal is looked past only if it can neither throw nor have an effect, since dropping the clause skips it.
        for goal in &clause.body {
            if matching.wakes && !goal.is_joined {
                return true;
            }
            let operand = |position: usize| matching.operand(&goal.args[position]);
            match goal.op {
                Op::Fail => return false,
                Op::Unify => {
                    let (known, pattern) = if matches!(goal.args[0], Template::Var(_)) { (0, 1) } else { (1, 0) };
                    if !self.may_match(&operand(known), &goal.args[pattern], &mut matching) {
                        return false;
                    }
                }
                Op::Test(wanted) if !self.may_have_tags(&operand(0), wanted, &matching) => return false,
                Op::Type(wanted) if !self.may_have_tags(&operand(0), wanted.possible(), &matching) => return false,
                Op::Test(_) | Op::Type(_) => {}
                Op::Compare(Order::Standard, _)
                    if may_change && (0..2).any(|at| self.may_be_compound(&operand(at))) => {}
                // A binding can change the standard order of two terms, but not the value of a number.
                Op::Compare(order, wanted) if order == Order::Arithmetic || !matching.binds => {
                    match self.relation(order, &operand(0), &operand(1)) {
                        Some(known) if known.excludes(wanted) => return false,
                        // It may throw.
                        None if order == Order::Arithmetic => return true,
                        _ => {}
                    }
                }
                // Any other goal may throw, cut or have an effect, so nothing after it can refute the clause.
                _ => return true,
            }
        }
        true
    }

    fn may_have_tags(&self, operand: &Operand, wanted: Tags, matching: &Matching) -> bool {
        let tags = self.operand_tags(operand);
        // The clause itself may bind the variable before it tests it.
        tags.meets(wanted) || matching.binds && tags.meets(Tags::VAR)
    }

    fn may_be_compound(&self, operand: &Operand) -> bool {
        self.operand_tags(operand).meets(Tags::COMPOUND)
    }

    /// Whether a term may lead to a variable with attributes.
    fn may_have_attributes(&self, operand: &Operand, matching: &Matching) -> bool {
        self.shared.abilities.wakes
            && match operand {
                Operand::Unknown => true,
                Operand::Own | Operand::Unbound | Operand::Constant(_) => false,
                _ if matching.may_change && self.may_be_compound(operand) => true,
                Operand::Node(id) => !self.is_ground(*id),
                Operand::Compound(_, args) => args.iter().any(|arg| self.may_have_attributes(arg, matching)),
            }
    }

    fn may_match(&self, operand: &Operand, pattern: &Template, matching: &mut Matching) -> bool {
        let constants = &self.shared.constants;
        let (key, tag) = match *pattern {
            Template::Var(variable) => {
                let Some(earlier) = &matching.variables[variable as usize] else {
                    matching.variables[variable as usize] = Some(operand.clone());
                    return true;
                };
                // A second occurrence unifies two terms, which is sure to fail only if both are constants.
                matching.binds = true;
                matching.wakes |= [earlier, operand].iter().any(|side| self.may_have_attributes(side, matching));
                let (Operand::Constant(one), Operand::Constant(other)) = (earlier, operand) else { return true };
                return one == other;
            }
            Template::Constant(constant) if let Operand::Constant(other) = *operand => return constant == other,
            Template::Constant(constant) => (constants.key(constant), constants.tag(constant)),
            Template::Compound(functor, _) => (Some(functor), key_tag(functor)),
        };
        let tags = self.operand_tags(operand);
        matching.binds |= tags.meets(Tags::VAR);
        if !tags.meets(Tags::VAR.or(Tags::of(tag))) {
            return false;
        }
        if let (Template::Constant(constant), INT, true) = (pattern, tag, tags.within(Tags::NONVAR))
            // A term that is not a number is no integer, whatever its value was.
            && self
                .found(Order::Arithmetic, operand, &Operand::Constant(*constant))
                .is_some_and(|known| known.excludes(Relation::EQUAL))
        {
            return false;
        }
        let structure = match *operand {
            _ if matching.may_change => {
                let functor = match *operand {
                    Operand::Compound(functor, _) => Some(functor),
                    Operand::Constant(constant) => constants.compound(constant).map(|(functor, _)| functor),
                    Operand::Node(id) => self.key(self.node(id)).filter(|&key| is_functor(key)),
                    _ => None,
                };
                functor.map(|functor| (functor, vec![Operand::Unknown; functor.arity() as usize]))
            }
            Operand::Compound(functor, ref args) => Some((functor, args.clone())),
            Operand::Constant(constant) => constants
                .compound(constant)
                .map(|(functor, args)| (functor, args.iter().map(|&arg| Operand::Constant(arg)).collect())),
            Operand::Node(id) if let Node::Held(Held { structure: Some((functor, args)), .. }) = self.node(id) => {
                Some((functor, self.ids(args).iter().map(|&arg| self.held_operand(arg)).collect::<Vec<_>>()))
            }
            _ => None,
        };
        match (structure, pattern) {
            (Some((functor, _)), _) if Some(functor) != key => false,
            (Some((_, args)), Template::Compound(_, patterns)) => {
                args.iter().zip(patterns.iter()).all(|(arg, pattern)| self.may_match(arg, pattern, matching))
            }
            (Some((_, args)), Template::Constant(constant)) => {
                let patterns = constants.compound(*constant).map_or(&[][..], |(_, args)| args);
                // Past its first level a constant may be long, and the term it meets may be cyclic.
                args.iter().zip(patterns).all(|(arg, &pattern)| {
                    let is_large = constants.size(pattern) > tuning::LARGEST_OPERAND;
                    matching.binds |= is_large;
                    matching.wakes |= is_large && self.may_have_attributes(arg, matching);
                    is_large || self.may_match(arg, &Template::Constant(pattern), matching)
                })
            }
            _ => {
                // The term's structure is unknown, so it may be bound here, and nothing is known of its parts.
                matching.binds = true;
                matching.wakes |= self.may_have_attributes(operand, matching);
                pattern.for_variables(&mut |variable| {
                    let value = matching.variables[variable as usize].get_or_insert(Operand::Own).clone();
                    matching.wakes |= self.may_have_attributes(&value, matching);
                });
                true
            }
        }
    }
}

impl Matching {
    fn operand(&self, term: &Template) -> Operand {
        match term {
            Template::Var(variable) => self.variables[*variable as usize].clone().unwrap_or(Operand::Own),
            Template::Constant(constant) => Operand::Constant(*constant),
            Template::Compound(functor, args) => {
                Operand::Compound(*functor, args.iter().map(|arg| self.operand(arg)).collect())
            }
        }
    }
}
