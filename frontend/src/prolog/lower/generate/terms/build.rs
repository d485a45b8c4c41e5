//! Gives nodes their cells: loads them, builds them on the heap, and stores outputs.
//!
//! ```text
//! wrap(X, f(X, g(_))) :- X > 0.      test X; then five stores for the two structures, and one addition to `h`
//! ```
//!
//! A term is built when its value is first needed, and its node then becomes `Held`, so it is built once and keeps its
//! identity. A new variable lives in the first structure that holds it. The heap's top is kept as a base and an offset,
//! and is added up only when it is passed on. No store to a new cell is trailed, since backtracking throws the cell
//! away.

use tercet_abi::prolog::cell::{Cell, FLOAT, INT};
use tercet_ir::{Access, Value};

use crate::prolog::lower::{
    constants::{CONS, Constant, compound_tag},
    generate::{
        Emitter,
        machine::{self, B, WORD, word},
        state::node::{Destination, Held, Id, Node, Output, Place},
    },
    procedure::Tags,
};

impl Emitter<'_, '_> {
    pub fn heap_top(&mut self) -> Value {
        let (base, taken) = self.state.heap;
        self.code.plus(base, taken)
    }

    /// Gives where the cells are, as a base and an offset.
    pub fn allocate(&mut self, cells: usize) -> (Value, i32) {
        let start = self.state.heap;
        self.state.heap.1 += word(cells);
        self.allocates = true;
        start
    }

    /// The address of a new cell, which is not written.
    pub fn new_cell(&mut self) -> Value {
        let (base, offset) = self.allocate(1);
        self.code.plus(base, offset)
    }

    pub fn load(&mut self, place: Place) -> Value {
        match place {
            Place::Value(value) | Place::Behind(value) => value,
            Place::Heap(base, offset) | Place::Stack(base, offset) => self.code.fetch(base, offset),
            Place::Argument(index) => self.code.read(machine::argument(index)),
            Place::Returned(_) => unreachable!("an output is used before its call"),
        }
    }

    /// Loads the cells whose place is about to be overwritten. A load that nothing uses is removed later.
    pub fn load_all(&mut self, is_at_risk: impl Fn(Place) -> bool) {
        for id in 0..self.state.nodes.len() {
            if matches!(self.state.nodes[id], Node::Held(held) if is_at_risk(held.place)) {
                self.value(id);
            }
        }
    }

    /// A term's cell, which may be a reference. If it has none yet it gets one, in this branch of the code only.
    pub fn value(&mut self, id: Id) -> Value {
        self.value_with_holes(id, &[])
    }

    /// The variables in `holes` get cells that are left unwritten.
    pub fn value_with_holes(&mut self, id: Id, holes: &[Id]) -> Value {
        let id = self.state.resolve(id);
        let held = match self.state.nodes[id] {
            Node::Constant(Constant::Immediate(cell)) => return self.code.cell(cell),
            // A ground term is in read-only data. It has no variable, so nothing ever writes to it.
            Node::Constant(Constant::Stored(index)) => {
                let offset = self.all.statics.offset(self.code.module, &self.unit.constants, index);
                let data = self.code.data_address(self.all.statics.data);
                return self.code.plus(data, offset);
            }
            Node::Level(_) => {
                debug_assert!(!self.state.has_alternatives(), "a barrier is used before its choice points are pushed");
                // With an integer's tag it can lie among terms.
                let newest = self.code.read(B);
                return self.code.plus(newest, INT as i64);
            }
            Node::Unbound => {
                let (base, offset) = self.allocate(1);
                return self.settle_variable(id, base, offset, holes);
            }
            Node::Held(held) => Held { place: Place::Value(self.load(held.place)), ..held },
            Node::Float(float) => {
                let ((base, offset), header) = (self.allocate(2), self.code.cell(Cell::box_header(1)));
                self.code.put(base, offset, header);
                self.code.store(Access::Float, base, offset + WORD, float);
                Held::with_tags(self.code.plus(base, offset + FLOAT as i32), Tags::FLOAT)
            }
            Node::Virtual(functor, args) => {
                let children = self.state.children(id);
                let built = self.build(functor, &children, holes);
                let ground = children.iter().all(|&child| self.state.is_ground(child));
                Held {
                    ground,
                    structure: Some((functor, args)),
                    ..Held::with_tags(built, Tags::of(compound_tag(functor)))
                }
            }
            Node::Same(_) => unreachable!("the node is resolved"),
        };
        // From now on every use gets this same cell.
        self.state.nodes[id] = Node::Held(held);
        self.load(held.place)
    }

    fn build(&mut self, functor: Cell, args: &[Id], holes: &[Id]) -> Value {
        // Inner terms come first, since a structure's own cells must be in a row.
        for &arg in args {
            if matches!(self.state.node(arg), Node::Virtual(..) | Node::Float(_)) {
                self.value_with_holes(arg, holes);
            }
        }
        // A list's pair has no functor cell.
        let first = usize::from(functor != CONS);
        let (base, start) = self.allocate(first + args.len());
        if functor != CONS {
            let functor = self.code.cell(functor);
            self.code.put(base, start, functor);
        }
        for (position, &arg) in (first..).zip(args) {
            self.fill(base, start + word(position), arg, holes);
        }
        self.code.plus(base, start + compound_tag(functor) as i32)
    }

    /// Writes a term to a cell that needs no trailing. A variable that has no cell gets this one.
    fn fill(&mut self, base: Value, offset: i32, id: Id, holes: &[Id]) {
        if self.state.is_unbound(id) {
            self.settle_variable(self.state.resolve(id), base, offset, holes);
        } else {
            let value = self.value_with_holes(id, holes);
            self.code.put(base, offset, value);
        }
    }

    fn settle_variable(&mut self, id: Id, base: Value, offset: i32, holes: &[Id]) -> Value {
        let address = self.code.plus(base, offset);
        // A cell that refers to itself is unbound. A hole is left for the callee to write.
        if !holes.contains(&id) {
            self.code.put(base, offset, address);
        }
        self.state.nodes[id] = Node::Held(Held::with_tags(address, Tags::VAR));
        address
    }

    /// Stores and drops the outputs that go to memory and that `is_due` picks. No choice point may be pending.
    pub fn store_outputs(&mut self, holes: &[Id], is_due: impl Fn(&Self, Id) -> bool) {
        debug_assert!(!self.state.has_alternatives(), "an output is stored that a pending choice point would not undo");
        let outputs = std::mem::take(&mut self.state.outputs);
        let is_due = |output: &Output| output.destination != Destination::Register && is_due(self, output.term);
        let (mut due, kept): (Vec<Output>, Vec<Output>) = outputs.into_iter().partition(is_due);
        self.state.outputs = kept;
        // A variable that is an output by itself takes the caller's cell, and not one in a structure.
        due.sort_by_key(|output| !self.state.is_unbound(output.term));
        for Output { destination, term } in due {
            let (Destination::Hole(cell) | Destination::Free(cell)) = destination else { continue };
            let address = self.value(cell);
            if destination == Destination::Hole(cell) {
                self.fill(address, 0, term, holes);
            } else if self.state.is_unbound(term) {
                // The caller's variable is still unbound, and simply becomes ours.
                self.state.set(term, Node::Held(Held::with_tags(address, Tags::VAR)));
            } else {
                // Nothing else leads to the caller's variable, so what is known of other terms stays true.
                let value = self.value_with_holes(term, holes);
                self.code.put(address, 0, value);
                let boundary = (!self.state.is_protected).then(|| self.code.boundary());
                self.code.trail_plain(address, boundary);
                self.state.bindings += 1;
            }
        }
    }

    /// Makes proper variables of the outputs' unwritten cells, before their addresses go on the stack.
    pub fn free_holes(&mut self) {
        for index in 0..self.state.outputs.len() {
            if let Destination::Hole(cell) = self.state.outputs[index].destination {
                let address = self.value(cell);
                self.code.put(address, 0, address);
                self.state.outputs[index].destination = Destination::Free(cell);
            }
        }
    }
}
