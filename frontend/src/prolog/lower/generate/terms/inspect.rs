//! `functor/3` and `arg/3`.
//!
//! ```text
//! arg(N, T, A)      if T is a structure and N is one of its places { R = that cell }
//!                   else { call the built-in arg(N, T, R), with a new variable R }
//!                   unify A with R
//! ```
//!
//! Their usual cases are inline. The rest go to the built-ins, so every error is the runtime's own. They are given a
//! new variable for the result, so that they bind nothing that a pending choice point would have to undo.
//! [`Emitter::arg`] is the model for a new inline built-in.

use tercet_abi::prolog::{
    atoms::DOT,
    cell::{
        ARITY_SHIFT, ATOM, ATOM_LOW, Cell, FUNCTOR_LOW, INT, LIST, NAME_SHIFT, NO_ARGUMENTS_LOW, REF, STRUCT, TAG_BITS,
    },
};
use tercet_ir::{Edge, Opcode, Value};

use crate::prolog::{
    lower::{
        constants::{CONS, Constant, is_functor},
        generate::{
            Emitter,
            machine::WORD,
            state::{
                Branch, State,
                node::{Held, Id, Node, Place},
            },
        },
        procedure::Tags,
    },
    tuning,
};

impl Emitter<'_, '_> {
    pub fn functor(&mut self, number: usize, args: &[Id]) {
        let (term, node) = (args[0], self.state.node(args[0]));
        let [name, arity] = match self.state.key(node).filter(|&key| is_functor(key)) {
            Some(functor) => {
                let name = if functor == CONS { self.unit.list_name } else { functor.name() };
                [Cell::atom(name), Cell::int(functor.arity().into())].map(|cell| self.state.immediate(cell))
            }
            // An atomic term is its own name.
            None if self.state.tags(node).within(Tags::ATOMIC) && !self.may_lack_arguments(term) => {
                [term, self.state.immediate(Cell::int(0))]
            }
            None if self.state.tags(node) == Tags::VAR => return self.make_structure(number, args),
            None => self.take_apart(number, args),
        };
        self.unify(args[1], name);
        self.unify(args[2], arity);
    }

    /// The name and arity of a term that is known only at run time.
    fn take_apart(&mut self, number: usize, args: &[Id]) -> [Id; 2] {
        let (term, value) = (args[0], self.dereference(args[0]));
        let tags = self.state.tags(self.state.node(term));
        // They are made before the branches part, since a join keeps only the nodes that were there then.
        let results = [(); 2].map(|()| self.state.add(Node::Unbound));
        let (base, mut branches) = (self.state.clone(), Vec::new());
        for tag in [STRUCT, LIST, REF].into_iter().filter(|&tag| tags.meets(Tags::of(tag))) {
            let (has_tag, otherwise) = (self.code.has_tag(value, tag), self.fork());
            self.code.exit_unless(has_tag, otherwise.block);
            self.state.narrow(term, value, Tags::of(tag));
            let found = match tag {
                STRUCT => self.name_and_arity(value),
                LIST => [Cell::atom(self.unit.list_name), Cell::int(2)].map(|cell| self.state.immediate(cell)),
                _ => {
                    // The name and the arity are inputs here, so unifying them with the results does nothing.
                    self.make_structure(number, args);
                    [args[1], args[2]]
                }
            };
            (0..2).for_each(|index| self.state.nodes[results[index]] = Node::Same(found[index]));
            branches.extend(self.leave());
            self.take_up(otherwise);
        }
        self.state.narrow(term, value, Tags::ATOMIC);
        if self.may_lack_arguments(term) {
            let (lacks_arguments, rare) = (self.has_low_byte(value, NO_ARGUMENTS_LOW), self.rare());
            self.code.exit_if(lacks_arguments, rare.block);
            self.aside(rare, |this| {
                // It throws.
                this.run_builtin(number, &[term, results[0], results[1]], true);
                this.code.unreachable();
            });
        }
        self.state.nodes[results[0]] = Node::Same(term);
        self.state.nodes[results[1]] = Node::Constant(Constant::Immediate(Cell::int(0)));
        branches.extend(self.leave());
        self.join(base, branches);
        results
    }

    fn name_and_arity(&mut self, structure: Value) -> [Id; 2] {
        let functor = self.code.functor_of(structure);
        let name = self.code.binary_imm(Opcode::And, functor, -1 << NAME_SHIFT);
        let name = self.code.plus(name, ATOM_LOW as i64);
        let arity = self.code.bytes_of_arguments(functor);
        let arity = self.code.plus(arity, INT as i64);
        [(name, Tags::ATOM), (arity, Tags::INT)]
            .map(|(value, tags)| self.state.add(Node::Held(Held::with_tags(value, tags))))
    }

    /// `functor/3` with an unbound first argument.
    fn make_structure(&mut self, number: usize, args: &[Id]) {
        let cells = [args[1], args[2]].map(|id| self.state.node(id)).map(|node| self.state.key(node));
        if let [Some(name), Some(arity)] = cells
            && (name.low_byte(), arity.tag()) == (ATOM_LOW, INT)
            && (1..=tuning::WIDEST_FUNCTOR).contains(&arity.int_value())
            && (self.unit.list_name == DOT || ![DOT, self.unit.list_name].contains(&name.name()))
        {
            // The name and the arity are known, so this is as if the structure had been written out.
            let variables: Vec<Id> = (0..arity.int_value()).map(|_| self.state.add(Node::Unbound)).collect();
            let structure = Node::Virtual(
                Cell::functor(name.name(), variables.len() as u32),
                self.state.store_arguments(variables),
            );
            let structure = self.state.add(structure);
            return self.unify(args[0], structure);
        }
        let result = self.state.add(Node::Unbound);
        let operands = [result, args[1], args[2]];
        if args[1..].iter().any(|&arg| self.state.is_unbound(arg)) {
            // It throws, so the variables get no cells on any path that goes on.
            self.run_builtin(number, &operands, true);
            return self.code.unreachable();
        }
        let [name, arity] = [args[1], args[2]].map(|id| self.dereference(id));
        let (base, rare) = (self.state.clone(), self.rare());
        // An integer less its tag is its value times the size of a cell.
        let bytes = self.code.plus(arity, -(INT as i64));
        let has_marks = self.unit.dialect.has_marked_terms();
        let mut checks = vec![
            if has_marks { self.has_low_byte(name, ATOM_LOW) } else { self.code.has_tag(name, ATOM) },
            // `'.'/2` must be a list, and never a structure.
            self.code.binary_imm(Opcode::Ne, name, Cell::atom(DOT).0 as i64),
            self.is_place(arity, None),
        ];
        if self.unit.list_name != DOT {
            checks.push(self.code.binary_imm(Opcode::Ne, name, Cell::atom(self.unit.list_name).0 as i64));
        }
        checks.into_iter().for_each(|check| self.code.exit_unless(check, rare.block));
        let functor = self.code.binary_imm(Opcode::Shl, bytes, (ARITY_SHIFT - TAG_BITS).into());
        let functor = self.code.binary(Opcode::Add, name, functor);
        let functor = self.code.plus(functor, (FUNCTOR_LOW - ATOM_LOW) as i64);
        let start = self.new_cell();
        self.code.put(start, 0, functor);
        let first = self.heap_top();
        let end = self.code.binary(Opcode::Add, first, bytes);
        // Each argument is a new variable. There is at least one.
        let (header, cell) = self.code.loop_header(&[first]);
        self.code.put(cell[0], 0, cell[0]);
        let next = self.code.plus(cell[0], WORD);
        let more = self.code.binary(Opcode::Ne, next, end);
        self.code.exit_if(more, Edge { block: header, args: vec![next] });
        // The size is not a constant, so the heap's top gets a new base.
        self.state.heap = (end, 0);
        self.state.nodes[result] = Node::Held(Held::with_tags(self.code.plus(start, STRUCT as i64), Tags::of(STRUCT)));
        self.join_with_builtin(base, rare, number, &operands);
        self.unify(args[0], result);
    }

    pub fn arg(&mut self, number: usize, args: &[Id]) {
        let keys = [args[0], args[1]].map(|id| self.state.key(self.state.node(id)));
        // With both known there is no code but the unification's, and the structure need not even be built.
        if let [Some(place), Some(functor)] = keys
            && place.tag() == INT
            && is_functor(functor)
            && (1..=functor.arity().into()).contains(&place.int_value())
        {
            let argument = self.state.children(args[1])[place.int_value() as usize - 1];
            return self.unify(args[2], argument);
        }
        // All that both branches need comes before they part: the operands' cells, and the node for the result.
        let [place, term] = [args[0], args[1]].map(|id| self.dereference(id));
        let (result, ground) = (self.state.add(Node::Unbound), self.state.is_ground(args[1]));
        let (base, rare) = (self.state.clone(), self.rare());
        // A list is left to the built-in, like anything that is an error.
        let is_structure = self.code.has_tag(term, STRUCT);
        self.code.exit_unless(is_structure, rare.block);
        let functor = self.code.functor_of(term);
        let is_place = self.is_place(place, Some(functor));
        self.code.exit_unless(is_place, rare.block);
        // The integer is its value times the size of a cell, so the sum is the argument's address but for the two tags.
        let address = self.code.binary(Opcode::Add, term, place);
        self.state.nodes[result] = Node::Held(Held::unknown(Place::Heap(address, -((STRUCT + INT) as i32))));
        self.join_with_builtin(base, rare, number, &[args[0], args[1], result]);
        // The built-in's branch does not know this, so the join has lost it.
        if ground {
            self.state.mark_ground(result);
        }
        // Only `unify` binds the caller's term, as it knows what must be trailed and forgotten.
        self.unify(args[2], result);
    }

    /// Whether a cell is an integer from 1 to the functor's arity, or else to [`tuning::WIDEST_FUNCTOR`].
    pub fn is_place(&mut self, cell: Value, functor: Option<Value>) -> Value {
        let last = match functor {
            Some(functor) => {
                let bytes = self.code.bytes_of_arguments(functor);
                self.code.untag_integer(bytes)
            }
            None => self.code.word(tuning::WIDEST_FUNCTOR),
        };
        // Any other tag is rotated into the top bits.
        let offset = self.code.plus(cell, -(Cell::int(1).0 as i64));
        let index = self.code.binary_imm(Opcode::RotateRight, offset, TAG_BITS.into());
        self.code.binary(Opcode::LtUnsigned, index, last)
    }

    /// Emits the built-in in `rare`, and joins that with the current block. A result must be a variable with no cell.
    pub fn join_with_builtin(&mut self, base: State, rare: Branch, number: usize, operands: &[Id]) {
        let mut branches = Vec::from_iter(self.leave());
        self.take_up(rare);
        self.run_builtin(number, operands, true);
        branches.extend(self.leave());
        self.join(base, branches);
    }
}
