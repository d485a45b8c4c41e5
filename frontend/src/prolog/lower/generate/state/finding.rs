//! Findings: what the comparisons on the way here have shown.
//!
//! ```text
//! sign(X, neg) :- X < 0.
//! sign(X, pos) :- X >= 0.      for a number, this is reached only when X < 0 has failed, and compares nothing
//! ```
//!
//! A finding is about nodes, not about the clause's variables, so it carries over to the next clause and into inlined
//! calls. One about the standard order is dropped at any binding. One about arithmetic decides a comparison only if its
//! operands are known to be numbers, since a term such as `random(9)` has another value each time.

use std::rc::Rc;
use tercet_abi::prolog::cell::{Cell, INT};

use super::{
    State,
    node::{Id, Node},
};
use crate::prolog::{
    lower::{
        constants::{Constant, key_tag},
        procedure::{Order, Relation, Tags},
    },
    tuning,
};

/// How two terms or values were found to compare.
#[derive(Clone)]
pub struct Finding {
    pub order: Order,
    pub operands: Rc<[Operand; 2]>,
    pub relation: Relation,
}

/// A term, down to the nodes that exist at run time.
#[derive(Clone, PartialEq)]
pub enum Operand {
    Unknown,
    /// Unknown, but it leads to no variable that was there before the clause.
    Own,
    /// A variable with no cell.
    Unbound,
    Node(Id),
    Constant(Constant),
    Compound(Cell, Vec<Operand>),
}

impl Finding {
    pub fn nodes(&self) -> impl Iterator<Item = Id> {
        self.operands.iter().flat_map(Operand::nodes)
    }
}

impl Operand {
    pub fn nodes(&self) -> Vec<Id> {
        match self {
            Operand::Node(id) => vec![*id],
            Operand::Compound(_, args) => args.iter().flat_map(Operand::nodes).collect(),
            _ => Vec::new(),
        }
    }

    pub fn is_known(&self) -> bool {
        match self {
            Operand::Unknown | Operand::Own | Operand::Unbound => false,
            Operand::Compound(_, args) => args.iter().all(Operand::is_known),
            _ => true,
        }
    }
}

impl State {
    /// The outcomes that a comparison of two terms can still have.
    pub fn possible_relation(&self, order: Order, ids: [Id; 2]) -> Relation {
        self.operands(ids).and_then(|[left, right]| self.relation(order, &left, &right)).unwrap_or(Relation::ANY)
    }

    pub fn learn(&mut self, order: Order, ids: [Id; 2], relation: Relation) {
        if let Some(operands) = self.operands(ids) {
            self.findings.push(Finding { order, operands: Rc::new(operands), relation });
        }
    }

    /// A node as it was in `then`, with what has been learnt since and will still hold there.
    pub(super) fn operand(&self, id: Id, then: &State, room: &mut usize) -> Operand {
        let id = then.resolve(id);
        *room = room.saturating_sub(1);
        match then.nodes[id] {
            Node::Unbound => Operand::Unbound,
            Node::Constant(constant) => Operand::Constant(constant),
            Node::Virtual(functor, args) if *room > 0 => {
                Operand::Compound(functor, self.ids(args).iter().map(|&arg| self.operand(arg, then, room)).collect())
            }
            // After a binding, what is known now of a term with variables may not hold once that is undone.
            Node::Held(held) if held.ground || then.bindings == self.bindings => self.held_operand(id),
            Node::Float(_) => Operand::Node(id),
            _ => Operand::Unknown,
        }
    }

    pub(super) fn held_operand(&self, id: Id) -> Operand {
        match self.node(id) {
            Node::Constant(constant) => Operand::Constant(constant),
            _ => Operand::Node(self.resolve(id)),
        }
    }

    pub(super) fn operand_tags(&self, operand: &Operand) -> Tags {
        match *operand {
            Operand::Unknown | Operand::Own => Tags::ANY,
            Operand::Unbound => Tags::VAR,
            Operand::Node(id) => self.tags(self.node(id)),
            Operand::Constant(constant) => self.tags(Node::Constant(constant)),
            Operand::Compound(functor, _) => Tags::of(key_tag(functor)),
        }
    }

    /// How two operands are sure to compare. For arithmetic, it is then also known that comparing them does not throw.
    pub(super) fn relation(&self, order: Order, left: &Operand, right: &Operand) -> Option<Relation> {
        let is_number = |id: Id| self.tags(self.node(id)).within(Tags::NUMBER);
        // An operand that is not a number may be an expression that has another value next time.
        let is_steady =
            || order == Order::Standard || [left, right].into_iter().flat_map(Operand::nodes).all(is_number);
        self.found(order, left, right).filter(|_| is_steady())
    }

    /// How two operands compared when they were last evaluated.
    pub(super) fn found(&self, order: Order, left: &Operand, right: &Operand) -> Option<Relation> {
        if let (Operand::Constant(Constant::Immediate(left)), Operand::Constant(Constant::Immediate(right))) =
            (left, right)
            && (left.tag(), right.tag()) == (INT, INT)
        {
            return Some(Relation::of(left.int_value().cmp(&right.int_value())));
        }
        // Equal terms are one constant. The order of two others is left to run time.
        if let (Order::Standard, Operand::Constant(left), Operand::Constant(right)) = (order, left, right) {
            return Some(if left == right { Relation::EQUAL } else { Relation::UNEQUAL });
        }
        let about = |finding: &Finding| match &*finding.operands {
            [one, other] if (one, other) == (left, right) => Some(finding.relation),
            [one, other] if (one, other) == (right, left) => Some(finding.relation.mirrored()),
            _ => None,
        };
        debug_assert!(
            self.findings.iter().flat_map(Finding::nodes).all(|id| self.nodes[id] != Node::Unbound),
            "a finding has outlived the value that it is about"
        );
        // All the findings hold at once: `X >= Y` and `X =\= Y` make `X > Y`.
        self.findings.iter().filter(|finding| finding.order == order).filter_map(about).reduce(Relation::and)
    }

    fn operands(&self, ids: [Id; 2]) -> Option<[Operand; 2]> {
        Some(ids.map(|id| self.operand(id, self, &mut { tuning::LARGEST_OPERAND })))
            .filter(|both| both.iter().all(Operand::is_known))
    }
}
