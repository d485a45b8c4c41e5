//! Unification: at compile time as far as the terms are known, then inline for a known structure, then by a routine.
//!
//! ```text
//! X = f(Y), where X is
//!     a variable with no cell     no code
//!     ground                      a test of the tag and the functor; Y is loaded when it is used   (read mode)
//!     any term                    the same, or if it is unbound: build f(Y), bind X and trail it    (write mode)
//! X = Y, both any term            equal cells, different atoms and variables inline; else the routine
//! ```
//!
//! Binding a variable with no cell only changes the state, which is safe because nothing at run time refers to it, and
//! a failure goes back to an earlier state. Binding any other is a store, after which all that was known of variables
//! is forgotten, since two of them may be one.

use tercet_ir::Opcode;

use crate::prolog::{
    lower::{
        generate::{
            Emitter,
            state::node::{Held, Id, Node},
            support::{Routine, walk},
        },
        procedure::Tags,
    },
    tuning,
};

impl Emitter<'_, '_> {
    pub fn unify(&mut self, left: Id, right: Id) {
        self.unify_at(left, right, 0);
    }

    fn unify_at(&mut self, left: Id, right: Id, depth: usize) {
        let (left, right) = (self.state.resolve(left), self.state.resolve(right));
        // The newer node comes second: it is the one to bind, and the likelier to be a clause's pattern.
        let (left, right) = (left.min(right), left.max(right));
        if left == right || !self.code.is_reachable() {
            return;
        }
        let (one, other) = (self.state.nodes[left], self.state.nodes[right]);
        for (variable, term) in [(right, left), (left, right)] {
            // The graph of nodes must have no cycle. `X = f(X)` gives `X` a cell, and makes the cycle at run time.
            if self.state.is_unbound(variable) && !self.state.reach([term]).contains(&variable) {
                self.state.nodes[variable] = Node::Same(term);
                if matches!(self.state.nodes[term], Node::Virtual(..)) {
                    self.state.first_unnamed = self.state.nodes.len();
                }
                return;
            }
        }
        let (tags, other_tags) = (self.state.tags(one), self.state.tags(other));
        if !tags.or(other_tags).meets(Tags::VAR) && !tags.meets(other_tags) {
            return self.fail();
        }
        // Whatever unifies with a ground term is ground afterwards.
        let was_ground = self.state.is_ground(left) || self.state.is_ground(right);
        match (self.state.key(one), self.state.key(other)) {
            _ if let (Node::Constant(one), Node::Constant(other)) = (one, other) => {
                // Equal terms are the same constant.
                if one != other {
                    self.fail();
                }
            }
            (Some(key), Some(other_key)) if key != other_key => self.fail(),
            (Some(_), Some(_)) if depth < tuning::DEEPEST_MATCH => self.unify_arguments(left, right, depth),
            (None, Some(_)) if self.is_inline_pattern(one, other, depth) => self.match_pattern(left, right, depth),
            (Some(_), None) if self.is_inline_pattern(other, one, depth) => self.match_pattern(right, left, depth),
            _ => self.unify_cells(left, right),
        }
        if was_ground && self.code.is_reachable() {
            self.state.mark_ground(left);
            self.state.mark_ground(right);
        }
    }

    fn is_inline_pattern(&self, subject: Node, pattern: Node, depth: usize) -> bool {
        let Node::Held(subject) = subject else { return false };
        match pattern {
            // Both a read mode and a write mode would be needed, and one call is shorter.
            _ if self.is_terse && !subject.ground && subject.tags != Tags::VAR => false,
            Node::Constant(constant) => self.unit.constants.size(constant) <= tuning::LARGEST_MATCHED_CONSTANT,
            Node::Virtual(..) => {
                depth < if subject.ground { tuning::DEEPEST_MATCH } else { tuning::DEEPEST_OPEN_MATCH }
            }
            _ => false,
        }
    }

    /// Both have the same key.
    fn unify_arguments(&mut self, left: Id, right: Id, depth: usize) {
        let mut pairs: Vec<(Id, Id)> = self.state.children(left).into_iter().zip(self.state.children(right)).collect();
        // Constants first, as the quickest to fail. But goals wake in the order of the bindings.
        let is_constant = |id| matches!(self.state.node(id), Node::Constant(_));
        if !self.state.may_wake(&[left, right]) {
            pairs.sort_by_key(|&(left, right)| !is_constant(left) && !is_constant(right));
        }
        pairs.into_iter().for_each(|(left, right)| self.unify_at(left, right, depth + 1));
        // A structure that is there already need not be built again, unless assignment can tell the two apart.
        for (unbuilt, built) in [(left, right), (right, left)].into_iter().filter(|_| !self.unit.abilities.assigns) {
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
        let key = self.state.key(self.state.node(pattern)).expect("a pattern has a key");
        let (base, mut branches) = (self.state.clone(), Vec::new());
        // What is known of the subject may leave only one of the three outcomes, and then there is nothing to join.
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
    pub fn bind(&mut self, variable: Id, term: Id) {
        let (address, value) = (self.value(variable), self.value(term));
        self.code.put(address, 0, value);
        // The real choice points say nothing of what a pending one must undo, so then every binding is trailed.
        let boundary = (!self.state.has_alternatives()).then(|| self.code.boundary());
        self.code.trail_binding(address, boundary);
        self.state.note_binding();
        // The binding has just made us forget what the variable was. Its value stands for it from here on.
        let bound = match self.state.node(term) {
            Node::Held(held) => Node::Held(Held { structure: None, ..held }),
            constant => constant,
        };
        self.state.set(variable, bound);
    }

    fn unify_cells(&mut self, left: Id, right: Id) {
        let ids = [left, right];
        ids.into_iter().for_each(|id| _ = self.value(id));
        let tags = ids.map(|id| self.state.tags(self.state.node(id)));
        let is_direct = |id| !matches!(self.state.node(id), Node::Held(Held { direct: false, .. }));
        let is_plain = |side: usize| is_direct(ids[side]) && !tags[side].meets(Tags::VAR);
        // If one side is surely no variable, only the other can be bound, with no question of which is newer.
        match (0..2).find(|&side| tags[side].meets(Tags::VAR) && is_plain(1 - side)) {
            Some(side) if tags[side] == Tags::VAR || !self.is_terse => self.unify_with_plain(ids[side], ids[1 - side]),
            _ => self.unify_values(ids),
        }
    }

    /// `plain` is dereferenced, and is not a variable.
    fn unify_with_plain(&mut self, subject: Id, plain: Id) {
        let (base, mut branches) = (self.state.clone(), Vec::new());
        let outcomes = self.dispatch(subject, &[]);
        if self.take_up_unbound(&outcomes) {
            self.bind(subject, plain);
            branches.extend(self.leave());
        }
        if self.take_up_other(&outcomes) {
            self.unify_values([subject, plain]);
            branches.extend(self.leave());
        }
        self.join(base, branches);
    }

    /// Whether to *glance*: to look inline at the first cells of two terms, before a routine goes through them.
    pub fn is_worth_a_glance(&self, ids: [Id; 2]) -> bool {
        let may_be_compound = |&id: &Id| self.state.tags(self.state.node(id)).meets(Tags::COMPOUND);
        self.all.options.optimise && self.all.scale.is_small() && !self.is_terse && ids.iter().all(may_be_compound)
    }

    fn unify_values(&mut self, ids: [Id; 2]) {
        let values = ids.map(|id| self.value(id));
        let nodes = ids.map(|id| self.state.node(id));
        let is_direct = |node: Node| !matches!(node, Node::Held(Held { direct: false, .. }));
        let is_bound = |node: Node| !self.state.tags(node).meets(Tags::VAR);
        let is_immediate = |node: Node| is_direct(node) && self.state.tags(node).within(Tags::IMMEDIATE);
        let by_value = (0..2).find(|&one| is_immediate(nodes[one]) && is_bound(nodes[1 - one]));
        let may_bind = !ids
            .iter()
            .all(|&id| self.state.is_ground(id) || self.state.tags(self.state.node(id)).within(Tags::ATOMIC));
        let may_be_immediate = nodes.iter().all(|&node| self.state.tags(node).meets(Tags::IMMEDIATE));
        // An atom or a small integer equals nothing but its own cell, and the other side cannot be bound.
        if let Some(one) = by_value {
            let other = self.dereference(ids[1 - one]);
            let equal = self.code.binary(Opcode::Eq, values[one], other);
            return self.fail_unless(equal);
        }
        let (equal, done) = (self.code.binary(Opcode::Eq, values[0], values[1]), self.code.block());
        self.code.exit_if(equal, done);
        // The cells differ, so two atoms or small integers do not unify.
        if may_be_immediate && !self.is_terse {
            let (immediate, failure) = (self.code.are_immediate(&values), self.failure());
            self.code.exit_if(immediate, failure);
        }
        // With another clause to go to, this is a test, and probably fails.
        if self.state.has_alternatives() && self.is_worth_a_glance(ids) {
            let failure = self.failure();
            walk::exit_if_unlike(&mut self.code, values, failure);
        }
        // Every cell is below the heap's top, so with that as the boundary all is trailed, as a pending choice point
        // needs.
        let boundary = if !may_bind || self.state.has_alternatives() { self.heap_top() } else { self.code.boundary() };
        if !self.is_terse && nodes.iter().any(|&node| self.state.tags(node).meets(Tags::VAR)) {
            let values = [0, 1]
                .map(|side| if is_direct(nodes[side]) { values[side] } else { self.code.follow(values[side], true) });
            // Binding a variable is the usual case, and is worth doing without a call.
            walk::bind_variable(&mut self.code, values, Some(boundary), done, done);
        }
        let unified = self.all.routines.ask(&mut self.code, Routine::Unify, &[values[0], values[1], boundary]);
        // This comes before the failure's block is chosen: a unification that fails may have bound something first.
        if may_bind {
            self.state.note_binding();
        }
        let (unified, failure) = (self.code.binary_imm(Opcode::Ne, unified, 0), self.failure());
        self.code.branch(unified, done, failure);
        self.code.switch_to(done);
    }
}
