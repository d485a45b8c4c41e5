//! What is known at a point of the generated code: a graph of nodes, one for each term in play. Nothing here emits
//! code.
//!
//! ```text
//! p([X|Xs], Y) :- Z = f(X, W), ...      in p(++, ?), after the unification:
//!     argument 1   Held, a list whose arguments are the nodes of X and Xs
//!     X, Xs        Held and ground, in the heap, and not loaded yet
//!     Z            Same as a Virtual f(X, W)
//!     W            Unbound
//! ```
//!
//! A state is true of every run that gets to its point. Each branch of the code has a copy to itself, and a pending
//! choice point keeps the one to go back to. What is known of a bound term stays true, since terms never change, or
//! else until [`State::forget_terms`]. What is known of one that may be a variable holds only until the next binding,
//! which may be through an alias: see [`State::note_binding`].

pub mod finding;
pub mod invocation;

pub mod node;
pub mod refute;
pub mod shape;

use rustc_hash::FxHashSet;
use std::{
    cell::{Ref, RefCell},
    rc::Rc,
};
use tercet_abi::prolog::cell::Cell;
use tercet_ir::{Block, FuncId, Value};

use self::{
    finding::Finding,
    invocation::{Candidates, Invocation},
    node::{Arguments, Destination, Held, Id, Node, Output, Place},
};
use crate::prolog::{
    lower::{
        abilities::Abilities,
        constants::{Constant, Constants, compound_tag},
        procedure::{FlatClause, Order, Tags, Template, Unit},
    },
    tuning,
};

#[derive(Clone)]
pub struct State {
    shared: Rc<Shared>,
    pub nodes: Vec<Node>,
    /// The heap's top, as a value and the bytes taken above it.
    pub heap: (Value, i32),
    pub frame: Value,
    /// The continuation in `frame`, if this function pushed it.
    pub continuation: Option<FuncId>,
    pub outputs: Vec<Output>,
    /// The choice points not yet pushed, oldest first.
    pub pending: Vec<Pending>,
    pub popped: Option<Popped>,
    /// Whether the outputs' cells are surely older than the newest choice point.
    pub is_protected: bool,
    pub findings: Vec<Finding>,
    /// Grows whenever a cell may have been bound.
    pub bindings: u32,
    /// Grows whenever an argument may have been assigned to.
    pub assignments: u32,
    /// Whether a variable with attributes may have been bound since the last test for woken goals.
    pub may_have_woken: bool,
    /// Grows at each call of the constraint solver.
    pub constraints: u32,
    /// A structure from this node on was written in the goal in hand, and nothing will refer to it after that.
    pub first_unnamed: Id,
}

/// What all the states of one function have in common, so that copying a state need not copy it.
struct Shared {
    constants: Rc<Constants>,
    abilities: Abilities,
    /// The arguments of all structures, which [`Arguments`] index. It only grows.
    arguments: RefCell<Vec<Id>>,
}

/// A choice point that is not pushed yet.
#[derive(Clone)]
pub struct Pending {
    pub choice: Rc<Choice>,
    /// The clauses that may still succeed. With none, the choice point is as good as gone.
    pub rest: Candidates,
}

pub struct Choice {
    /// The state to go back to.
    pub state: State,
    pub invocation: Invocation,
    pub roots: Vec<Id>,
    pub splits: u8,
    /// The trail's top.
    pub mark: Value,
    /// A dereferenced argument and its position, if each remaining clause needs a key there.
    pub lookahead: Option<(Value, usize)>,
    /// Its number among the function's `Failures`.
    pub shallow: usize,
    /// For the trace: the clauses that it follows, and how many clauses the call was inlined within.
    pub tried: Vec<usize>,
    pub nesting: usize,
}

/// The choice point that this function popped, which is still whole in memory.
#[derive(Clone, Copy)]
pub struct Popped {
    pub address: Value,
    pub heap: Value,
    pub mark: Value,
    pub slots: usize,
}

/// What follows a clause's success.
pub enum Then {
    /// The continuation in the current frame.
    Return,
    /// The rest of an inlining caller, which gathers the branches that get there.
    Join(Vec<Branch>),
}

/// An open block, and what is known at its end.
pub struct Branch {
    pub block: Block,
    pub state: State,
}

impl State {
    pub fn new(unit: &Unit, heap: Value, frame: Value) -> State {
        State {
            shared: Rc::new(Shared {
                constants: unit.constants.clone(),
                abilities: unit.abilities,
                arguments: RefCell::default(),
            }),
            nodes: Vec::new(),
            heap: (heap, 0),
            frame,
            continuation: None,
            outputs: Vec::new(),
            pending: Vec::new(),
            popped: None,
            is_protected: false,
            findings: Vec::new(),
            bindings: 0,
            assignments: 0,
            may_have_woken: false,
            constraints: 0,
            first_unnamed: 0,
        }
    }

    pub fn constants(&self) -> &Constants {
        &self.shared.constants
    }

    pub fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn resolve(&self, mut id: Id) -> Id {
        while let Node::Same(next) = self.nodes[id] {
            id = next;
        }
        id
    }

    /// Never `Same`.
    pub fn node(&self, id: Id) -> Node {
        self.nodes[self.resolve(id)]
    }

    pub fn set(&mut self, id: Id, node: Node) {
        let id = self.resolve(id);
        self.nodes[id] = node;
    }

    pub fn is_unbound(&self, id: Id) -> bool {
        self.node(id) == Node::Unbound
    }

    /// Records that a term at run time is dereferenced, and has one of `tags`.
    pub fn narrow(&mut self, id: Id, value: Value, tags: Tags) {
        if let Node::Held(held) = self.node(id) {
            // The dereferenced value takes the reference's place, so it is not followed twice.
            let narrowed = Held::with_tags(value, held.tags.and(tags));
            self.set(id, Node::Held(Held { structure: held.structure, ..narrowed.grounded(held.ground) }));
        }
    }

    /// Records that a term at run time has one of `tags`, once it is dereferenced.
    pub fn restrict(&mut self, id: Id, tags: Tags) {
        if let Node::Held(held) = self.node(id) {
            let tags = held.tags.and(tags);
            self.set(id, Node::Held(Held { tags, ..held }.grounded(tags.within(Tags::ATOMIC))));
        }
    }

    /// Drops whatever a binding could make untrue.
    pub fn forget_variables(&mut self) {
        for node in &mut self.nodes {
            if let Node::Held(held) = node
                && held.tags.meets(Tags::VAR)
            {
                // It may be a reference to a bound cell by now, so it is no longer dereferenced either.
                *held = Held::unknown(held.place);
            }
        }
        // The operands of arithmetic were ground. Those of `==` and `@<` may have been variables.
        self.findings.retain(|finding| finding.order == Order::Arithmetic);
    }

    /// Must follow code that may bind a cell which nodes lead to. A failure after it has the trail undone.
    pub fn note_binding(&mut self) {
        self.bindings += 1;
        self.may_have_woken |= self.shared.abilities.wakes;
        self.forget_variables();
    }

    /// Drops whatever an assignment could make untrue, if the program has any. A cell that is still to be loaded from
    /// the heap is the caller's concern.
    pub fn forget_terms(&mut self) {
        if !self.shared.abilities.assigns {
            return;
        }
        for node in &mut self.nodes {
            match node {
                // A reference may lead to the very cell that is assigned to.
                Node::Held(held) if !held.direct || held.tags.meets(Tags::VAR) => *held = Held::unknown(held.place),
                Node::Held(held) if held.tags.meets(Tags::COMPOUND) => (held.ground, held.structure) = (false, None),
                _ => {}
            }
        }
        self.findings.clear();
        self.assignments += 1;
    }

    /// Whether these terms may lead to a variable that has a cell.
    pub fn has_variables(&self, ids: &[Id]) -> bool {
        let is_exposed = |id: Id| matches!(self.nodes[id], Node::Held(Held { ground: false, .. }));
        self.reach(ids.iter().copied()).into_iter().any(is_exposed)
    }

    /// Whether unifying these terms may wake a goal.
    pub fn may_wake(&self, ids: &[Id]) -> bool {
        self.shared.abilities.wakes && self.has_variables(ids)
    }

    pub fn register_outputs(&self) -> impl Iterator<Item = Id> {
        let outputs = self.outputs.iter().filter(|output| output.destination == Destination::Register);
        outputs.map(|output| self.resolve(output.term))
    }

    pub fn store_arguments(&mut self, ids: impl IntoIterator<Item = Id>) -> Arguments {
        let mut all = self.shared.arguments.borrow_mut();
        let start = all.len() as u32;
        all.extend(ids);
        Arguments(start, all.len() as u32)
    }

    pub fn ids(&self, arguments: Arguments) -> Ref<'_, [Id]> {
        Ref::map(self.shared.arguments.borrow(), |all| &all[arguments.0 as usize..arguments.1 as usize])
    }

    /// The node for a term of a clause whose variables' nodes start at `variables`.
    pub fn instantiate(&mut self, term: &Template, variables: Id) -> Id {
        match term {
            Template::Var(variable) => variables + *variable as Id,
            Template::Constant(constant) => self.add(Node::Constant(*constant)),
            Template::Compound(functor, args) => {
                let args: Vec<Id> = args.iter().map(|arg| self.instantiate(arg, variables)).collect();
                let args = self.store_arguments(args);
                self.add(Node::Virtual(*functor, args))
            }
        }
    }

    pub fn immediate(&mut self, cell: Cell) -> Id {
        self.add(Node::Constant(Constant::Immediate(cell)))
    }

    /// The atom, small integer or functor that a term is known to have.
    pub fn key(&self, node: Node) -> Option<Cell> {
        match node {
            Node::Constant(constant) => self.shared.constants.key(constant),
            Node::Virtual(functor, _) | Node::Held(Held { structure: Some((functor, _)), .. }) => Some(functor),
            _ => None,
        }
    }

    /// The arguments of a term whose key is known.
    pub fn children(&mut self, id: Id) -> Vec<Id> {
        match self.node(id) {
            Node::Virtual(_, args) | Node::Held(Held { structure: Some((_, args)), .. }) => self.ids(args).to_vec(),
            Node::Constant(constant) => {
                let (args, first) =
                    (self.shared.constants.compound(constant).map_or(&[][..], |(_, args)| args), self.nodes.len());
                self.nodes.extend(args.iter().map(|&arg| Node::Constant(arg)));
                (first..self.nodes.len()).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn tags(&self, node: Node) -> Tags {
        match node {
            Node::Unbound => Tags::VAR,
            Node::Same(_) => Tags::ANY,
            Node::Constant(constant) => Tags::of(self.shared.constants.tag(constant)),
            Node::Virtual(functor, _) => Tags::of(compound_tag(functor)),
            Node::Float(_) => Tags::FLOAT,
            Node::Level(_) => Tags::INT,
            Node::Held(held) => held.tags,
        }
    }

    /// The nodes that `roots` lead to through structures not yet built, each once and after its arguments.
    pub fn reach(&self, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
        let (mut found, mut later) = (Vec::new(), FxHashSet::default());
        let mut unfinished: Vec<(Id, bool)> = Vec::new();
        for root in roots {
            unfinished.push((self.resolve(root), false));
            while let Some((id, is_opened)) = unfinished.pop() {
                if found.iter().take(tuning::FEW_NODES).any(|&other| other == id) || later.contains(&id) {
                    continue;
                }
                if let (Node::Virtual(_, args), false) = (self.nodes[id], is_opened) {
                    // It comes round again once its arguments are done.
                    unfinished.push((id, true));
                    unfinished.extend(self.ids(args).iter().rev().map(|&arg| (self.resolve(arg), false)));
                    continue;
                }
                later.extend((found.len() >= tuning::FEW_NODES).then_some(id));
                found.push(id);
            }
        }
        found
    }

    pub fn is_ground(&self, id: Id) -> bool {
        // The usual case needs no search.
        if let Node::Held(held) = self.node(id) {
            return held.ground;
        }
        self.reach([id]).into_iter().all(|id| match self.nodes[id] {
            Node::Unbound => false,
            Node::Held(held) => held.ground,
            _ => true,
        })
    }

    /// Records that a term with no `Unbound` node in it has turned out to be ground.
    pub fn mark_ground(&mut self, id: Id) {
        for id in self.reach([id]) {
            if let Node::Held(held @ Held { ground: false, .. }) = self.nodes[id] {
                self.nodes[id] = Node::Held(held.grounded(true));
                // Arguments that were read before this was known have nodes of their own.
                self.children(id).into_iter().for_each(|child| self.mark_ground(child));
            }
        }
    }

    /// Adds a node for each variable of a clause, and gives the first.
    pub fn new_variables(&mut self, clause: &FlatClause) -> Id {
        let first = self.nodes.len();
        self.nodes.resize(first + clause.uses.len(), Node::Unbound);
        first
    }

    pub fn has_alternatives(&self) -> bool {
        self.pending.iter().any(|pending| !pending.rest.is_empty())
    }

    /// The value of a term that has been loaded.
    pub fn loaded(&self, id: Id) -> Value {
        let Node::Held(Held { place: Place::Value(value), .. }) = self.node(id) else { unreachable!("it is loaded") };
        value
    }
}
