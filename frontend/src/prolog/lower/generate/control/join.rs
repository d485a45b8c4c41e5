//! Parts the code into branches, and brings them back together.
//!
//! ```text
//! p(X, Z) :- ( X > 0 -> Y = pos ; Y = neg ), q(Y, Z).      one call of q/2, in a block whose parameter is Y
//! ```
//!
//! The code after a join is emitted once, so its state must be true of every branch. It starts from the state before
//! they parted. A term on which they differ becomes a parameter of the block, with the tags that any of them gives it,
//! and is ground or dereferenced only if it is so in all.

use tercet_ir::{Type, Value};

use crate::prolog::lower::{
    generate::{
        Emitter,
        state::{
            Branch, State,
            node::{Held, Id, Node, Place},
        },
    },
    procedure::Tags,
};

impl Emitter<'_, '_> {
    /// Leaves the current block open, to be taken up again.
    pub fn leave(&mut self) -> Option<Branch> {
        self.code.current().map(|block| Branch { block, state: self.state.clone() })
    }

    /// A new block, in which what is known now holds.
    pub fn fork(&mut self) -> Branch {
        Branch { block: self.code.block(), state: self.state.clone() }
    }

    /// As `fork`, for a case that is seldom run.
    pub fn rare(&mut self) -> Branch {
        let branch = self.fork();
        self.code.set_cold(branch.block);
        branch
    }

    pub fn take_up(&mut self, branch: Branch) {
        self.code.switch_to(branch.block);
        self.state = branch.state;
    }

    /// Goes on after `branches`, which all began in `base` and have its pending choice points.
    ///
    /// A variable that some branch bound gets a cell in all. Of the rest, what every branch has learnt is kept, and
    /// anything else is as it was in `base`.
    pub fn join(&mut self, base: State, mut branches: Vec<Branch>) {
        debug_assert!(
            branches.iter().all(|it| (it.state.pending.len(), it.state.frame) == (base.pending.len(), base.frame)),
            "a branch has pushed or cut something"
        );
        // A single branch keeps all that it knows. With none, what follows is unreachable.
        if branches.len() <= 1 {
            match branches.pop() {
                Some(only) => self.take_up(only),
                None => self.state = base,
            }
            return;
        }
        let mut joined = base.clone();
        let mut merged = self.merge_variables(&base, &mut joined, &mut branches);
        let has_assigned = branches.iter().any(|branch| branch.state.assignments != base.assignments);
        if has_assigned {
            // The branch that assigned has loaded these first, and it is too late to load them again.
            let is_unloaded = |&id: &Id| matches!(base.nodes[id], Node::Held(Held { place: Place::Heap(..), .. }));
            for id in (0..base.nodes.len()).filter(is_unloaded) {
                branches.iter_mut().for_each(|branch| _ = self.within(branch, |this| this.value(id)));
            }
            joined.forget_terms();
        }
        // A term that every branch has loaded or built stays so. If only some have, that is done again when needed.
        merged.extend((0..base.nodes.len()).filter(|&id| {
            let is_loaded =
                |branch: &Branch| matches!(branch.state.node(id), Node::Held(Held { place: Place::Value(_), .. }));
            matches!(base.nodes[id], Node::Held(_) | Node::Virtual(..))
                && branches.iter().any(|branch| branch.state.nodes[id] != base.nodes[id])
                && branches.iter().all(is_loaded)
        }));

        let mut columns = Columns::default();
        let mut nodes = Vec::new();
        for id in merged {
            let (mut values, mut all) = (Vec::new(), (Tags::NONE, true, true));
            // A float stays unboxed if it is so in every branch.
            let is_float = branches.iter().all(|branch| matches!(branch.state.node(id), Node::Float(_)));
            for branch in &mut branches {
                self.within(branch, |this| {
                    let node = this.state.node(id);
                    values.push(if let (Node::Float(float), true) = (node, is_float) { float } else { this.value(id) });
                    let direct = !matches!(node, Node::Held(Held { direct: false, .. }));
                    all = (all.0.or(this.state.tags(node)), all.1 && direct, all.2 && this.state.is_ground(id));
                });
            }
            nodes.push((id, columns.add(values), all, is_float));
        }
        // This comes after the values, since making them may allocate.
        let heap = branches
            .iter()
            .any(|branch| branch.state.heap != branches[0].state.heap)
            .then(|| columns.add(branches.iter_mut().map(|branch| self.within(branch, Self::heap_top)).collect()));

        let values = self.meet(&columns, &branches);
        joined.heap = heap.map_or(branches[0].state.heap, |column| (values[column], 0));
        joined.bindings = branches.iter().map(|branch| branch.state.bindings).max().unwrap_or(0);
        joined.may_have_woken = branches.iter().any(|branch| branch.state.may_have_woken);
        joined.popped = joined.popped.filter(|_| branches.iter().all(|branch| branch.state.popped.is_some()));
        // Some branch may have bound a variable that `base` takes to be unbound.
        if joined.bindings != base.bindings {
            joined.forget_variables();
        }
        for (id, column, (tags, direct, ground), is_float) in nodes {
            // Nodes that a branch added are gone, so only a structure that `base` knew can be kept.
            let structure = match base.nodes[id] {
                Node::Held(held) if !has_assigned => held.structure,
                _ => None,
            };
            let held = Held { place: Place::Value(values[column]), tags, direct, ground, structure };
            joined.nodes[id] = if is_float { Node::Float(values[column]) } else { Node::Held(held) };
        }
        self.state = joined;
    }

    /// Settles in `joined` the variables that all branches bound alike, and gives the others that any bound.
    fn merge_variables(&mut self, base: &State, joined: &mut State, branches: &mut [Branch]) -> Vec<Id> {
        // Assignment would tell a structure that one branch has built from one that is built again later.
        let keeps_identity = |id: Id| {
            self.unit.abilities.assigns && id < base.first_unnamed && matches!(base.nodes[id], Node::Virtual(..))
        };
        let is_open = |&id: &Id| base.nodes[id] == Node::Unbound || keeps_identity(id);
        let mut open: Vec<Id> = (0..base.nodes.len()).filter(is_open).collect();
        let mut merged = Vec::new();
        // Building one variable's value can give another its cell.
        while let Some(found) = open.iter().position(|&id| branches.iter().any(|b| b.state.nodes[id] != base.nodes[id]))
        {
            let id = open.remove(found);
            if base.nodes[id] != Node::Unbound {
                branches.iter_mut().for_each(|branch| _ = self.within(branch, |this| this.value(id)));
                continue;
            }
            let outcome = |branch: &Branch| match (branch.state.resolve(id), branch.state.node(id)) {
                (_, constant @ Node::Constant(_)) => Some(constant),
                // An alias will do only if it is of a node that `joined` has, and that no branch builds for itself.
                (other, _)
                    if other != id && other < base.nodes.len() && !matches!(base.nodes[other], Node::Virtual(..)) =>
                {
                    Some(Node::Same(other))
                }
                _ => None,
            };
            match outcome(&branches[0]).filter(|&first| branches.iter().all(|branch| outcome(branch) == Some(first))) {
                Some(node) => joined.nodes[id] = node,
                None => {
                    if !branches.iter().all(|branch| matches!(branch.state.node(id), Node::Float(_))) {
                        branches.iter_mut().for_each(|branch| _ = self.within(branch, |this| this.value(id)));
                    }
                    merged.push(id);
                }
            }
        }
        merged
    }

    /// Adds straight-line code to a branch.
    fn within<T>(&mut self, branch: &mut Branch, emit: impl FnOnce(&mut Self) -> T) -> T {
        self.code.switch_to(branch.block);
        std::mem::swap(&mut self.state, &mut branch.state);
        let result = emit(self);
        std::mem::swap(&mut self.state, &mut branch.state);
        result
    }

    /// Ends the branches with jumps to a new block, and gives the value of each column there.
    fn meet(&mut self, columns: &Columns, branches: &[Branch]) -> Vec<Value> {
        // A value that is the same in all was made before they parted, and needs no parameter.
        let differs = |column: &&Vec<Value>| column.iter().any(|&value| value != column[0]);
        let types: Vec<Type> = columns.0.iter().filter(differs).map(|column| self.code.type_of(column[0])).collect();
        let block = self.code.block_with(&types);
        for (index, branch) in branches.iter().enumerate() {
            let args: Vec<Value> = columns.0.iter().filter(differs).map(|column| column[index]).collect();
            self.code.switch_to(branch.block);
            self.code.jump(block, &args);
        }
        self.code.switch_to(block);
        let mut params = self.code.block_params(block).into_iter();
        columns.0.iter().map(|column| differs(&column).then(|| params.next()).flatten().unwrap_or(column[0])).collect()
    }
}

/// Lists of values, with one for each branch.
#[derive(Default)]
struct Columns(Vec<Vec<Value>>);

impl Columns {
    fn add(&mut self, values: Vec<Value>) -> usize {
        // Two nodes with the same values share a parameter.
        self.0.iter().position(|column| *column == values).unwrap_or_else(|| {
            self.0.push(values);
            self.0.len() - 1
        })
    }
}
