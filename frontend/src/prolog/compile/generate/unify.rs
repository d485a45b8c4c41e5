//! Unification: at compile time as far as the terms are known, then inline for a known structure, then by a routine.

use tercet_abi::prolog::cell::REF;
use tercet_ir::{Opcode, Value};

use super::{
    Emitter,
    machine::Machine,
    state::{Held, Id, Node},
    support::Routine,
};
use crate::prolog::compile::procedure::Tags;

/// How deep a structure is matched inline. Each level that may meet a variable has code to build all below it.
const DEEPEST_OPEN: usize = 5;
const DEEPEST: usize = 24;
/// The largest ground term that is matched inline.
const LARGEST_CONSTANT: usize = 5;

impl Emitter<'_, '_> {
    pub(super) fn unify(&mut self, left: Id, right: Id) {
        self.unify_at(left, right, 0);
    }

    fn unify_at(&mut self, left: Id, right: Id, depth: usize) {
        let (left, right) = (self.state.resolve(left), self.state.resolve(right));
        // The newer node comes second: it is the one to bind, and the likelier to be a clause's pattern.
        let (left, right) = (left.min(right), left.max(right));
        if left == right || !self.is_reachable() {
            return;
        }
        let (one, other) = (self.state.nodes[left], self.state.nodes[right]);
        for (variable, term) in [(right, left), (left, right)] {
            if self.state.is_unbound(variable) && !self.reach(&self.state, [term]).contains(&variable) {
                self.state.nodes[variable] = Node::Same(term);
                return;
            }
        }
        let (tags, other_tags) = (self.tags(one), self.tags(other));
        if !tags.or(other_tags).meets(Tags::VAR) && !tags.meets(other_tags) {
            return self.fail();
        }
        let was_ground = self.is_ground(left) || self.is_ground(right);
        match (self.key(one), self.key(other)) {
            _ if let (Node::Constant(one), Node::Constant(other)) = (one, other) => {
                if one != other {
                    self.fail();
                }
            }
            (Some(key), Some(other_key)) if key != other_key => self.fail(),
            (Some(_), Some(_)) if depth < DEEPEST => self.unify_arguments(left, right, depth),
            (None, Some(_)) if self.is_inline_pattern(one, other, depth) => self.match_pattern(left, right, depth),
            (Some(_), None) if self.is_inline_pattern(other, one, depth) => self.match_pattern(right, left, depth),
            _ => self.unify_cells(left, right),
        }
        if was_ground && self.is_reachable() {
            self.mark_ground(left);
            self.mark_ground(right);
        }
    }

    fn is_inline_pattern(&self, subject: Node, pattern: Node, depth: usize) -> bool {
        let Node::Held(subject) = subject else { return false };
        match pattern {
            _ if self.is_terse && !subject.ground && subject.tags != Tags::VAR => false,
            Node::Constant(constant) => self.unit.constants.size(constant) <= LARGEST_CONSTANT,
            Node::Virtual(..) => depth < if subject.ground { DEEPEST } else { DEEPEST_OPEN },
            _ => false,
        }
    }

    /// Both have the same key.
    fn unify_arguments(&mut self, left: Id, right: Id, depth: usize) {
        let mut pairs: Vec<(Id, Id)> = self.children(left).into_iter().zip(self.children(right)).collect();
        // Constants first, as the quickest to fail.
        let is_constant = |id| matches!(self.state.node(id), Node::Constant(_));
        pairs.sort_by_key(|&(left, right)| !is_constant(left) && !is_constant(right));
        pairs.into_iter().for_each(|(left, right)| self.unify_at(left, right, depth + 1));
        // A structure that is there already need not be built again.
        for (unbuilt, built) in [(left, right), (right, left)] {
            if matches!(
                (self.state.node(unbuilt), self.state.node(built)),
                (Node::Virtual(..), Node::Held(_) | Node::Constant(_))
            ) {
                self.state.set(unbuilt, Node::Same(built));
            }
        }
    }

    /// Reads `subject` if it has the pattern's key, and binds it if it is a variable.
    fn match_pattern(&mut self, subject: Id, pattern: Id, depth: usize) {
        let key = self.key(self.state.node(pattern)).expect("a pattern has a key");
        let (base, mut branches) = (self.state.clone(), Vec::new());
        let outcomes = self.dispatch(subject, &[key]);
        if self.take_up_other(&outcomes) {
            self.fail();
        }
        for &(key, block) in &outcomes.cases {
            self.take_up_case(&outcomes, key, block);
            self.unify_arguments(subject, pattern, depth);
            branches.extend(self.leave());
        }
        if self.take_up_unbound(&outcomes) {
            self.bind(subject, pattern);
            branches.extend(self.leave());
        }
        self.join(base, branches);
    }

    /// Binds a dereferenced variable to a term that is not one.
    pub(super) fn bind(&mut self, variable: Id, term: Id) {
        let (address, value) = (self.value(variable), self.value(term));
        self.put(address, 0, value);
        self.trail_if_old(address, self.has_alternatives());
        self.state.note_binding();
        let bound = match self.state.node(term) {
            Node::Held(held) => Node::Held(Held { structure: None, ..held }),
            constant => constant,
        };
        self.state.set(variable, bound);
    }

    fn unify_cells(&mut self, left: Id, right: Id) {
        let values = [left, right].map(|id| self.value(id));
        let is_plain = |id| match self.state.node(id) {
            Node::Held(held) => held.direct && !held.tags.meets(Tags::VAR),
            _ => true,
        };
        let may_be_unbound = |id| match self.tags(self.state.node(id)) {
            Tags::VAR => true,
            tags => tags.meets(Tags::VAR) && !self.is_terse,
        };
        match [(left, right), (right, left)]
            .into_iter()
            .find(|&(subject, plain)| may_be_unbound(subject) && is_plain(plain))
        {
            Some((subject, plain)) => self.unify_with_plain(subject, plain),
            None => self.unify_values([left, right], values),
        }
    }

    /// `plain` is dereferenced and is not a variable, so binding `subject` needs no routine.
    fn unify_with_plain(&mut self, subject: Id, plain: Id) {
        let (value, other) = (self.dereference(subject), self.value(plain));
        if self.tags(self.state.node(subject)) == Tags::VAR {
            return self.bind(subject, plain);
        }
        let (base, mut bound) = (self.state.clone(), self.fork());
        bound.state.narrow(subject, value, Tags::NONVAR);
        let is_unbound = self.has_tag(value, REF);
        self.ir.exit_unless(is_unbound, bound.block);
        self.bind(subject, plain);
        let mut branches = Vec::from_iter(self.leave());
        self.take_up(bound);
        self.unify_values([subject, plain], [value, other]);
        branches.extend(self.leave());
        self.join(base, branches);
    }

    fn unify_values(&mut self, ids: [Id; 2], values: [Value; 2]) {
        let nodes = ids.map(|id| self.state.node(id));
        let is_direct = |node: Node| !matches!(node, Node::Held(Held { direct: false, .. }));
        let is_bound = |node: Node| !self.tags(node).meets(Tags::VAR);
        let is_immediate = |node: Node| is_direct(node) && self.tags(node).within(Tags::IMMEDIATE);
        let by_value = (0..2).find(|&one| is_immediate(nodes[one]) && is_bound(nodes[1 - one]));
        let may_bind = !ids.iter().all(|&id| self.is_ground(id) || self.tags(self.state.node(id)).within(Tags::ATOMIC));
        let may_be_immediate = nodes.iter().all(|&node| self.tags(node).meets(Tags::IMMEDIATE));
        if let Some(one) = by_value {
            let other = self.dereference(ids[1 - one]);
            let equal = self.ir.binary(Opcode::Eq, values[one], other);
            return self.fail_unless(equal);
        }
        let (equal, done) = (self.ir.binary(Opcode::Eq, values[0], values[1]), self.ir.block());
        self.ir.exit_if(equal, done);
        if may_be_immediate && !self.is_terse {
            let (immediate, failure) = (self.are_integers(&values, true), self.failure());
            self.ir.exit_if(immediate, failure);
        }
        let boundary = if !may_bind || self.has_alternatives() { self.heap_top() } else { self.boundary() };
        let unified = self.ask(Routine::Unify, &[values[0], values[1], boundary]);
        if may_bind {
            self.state.note_binding();
        }
        let (unified, failure) = (self.ir.binary_imm(Opcode::Ne, unified, 0), self.failure());
        self.ir.branch(unified, done, failure);
        self.ir.switch_to(done);
    }
}
