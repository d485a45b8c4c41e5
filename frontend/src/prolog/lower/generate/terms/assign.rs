//! `setarg/3`, `nb_setarg/3` and `nb_linkarg/3`.
//!
//! ```text
//! nb_setarg(1, C, N)      if C is a structure and N is an atom or a small integer { store N } else { the built-in }
//! setarg(1, C, N)         the same, if C is also newer than every choice point
//! ```
//!
//! Such a value needs no copy, and neither store needs trailing. Any structure in sight may be the one that changes, so
//! the cells that were to be loaded later are loaded first, and afterwards nothing is known of the inside of any.

use tercet_abi::prolog::cell::{INT, REF, STRUCT};
use tercet_ir::Opcode;

use crate::prolog::lower::{
    generate::{
        Emitter,
        machine::HEAP_START,
        state::node::{Held, Id, Node, Place},
    },
    procedure::{Goal, Op, Tags, Template},
};

impl Emitter<'_, '_> {
    /// Has the terms that a goal builds hold values, and not the variables that are bound to them. Such a variable may
    /// be an argument that is yet to be assigned to.
    pub fn leave_bound_variables(&mut self, goal: &Goal, variables: Id) {
        if !self.unit.abilities.assigns || matches!(goal.op, Op::Is | Op::Compare(..)) {
            return;
        }
        for term in goal.args.iter().filter(|arg| matches!(arg, Template::Compound(..))) {
            term.for_variables(&mut |variable| {
                let id = variables + variable as Id;
                if matches!(self.state.node(id), Node::Held(Held { direct: false, .. })) {
                    self.dereference(id);
                }
            });
        }
    }

    pub fn assign(&mut self, number: usize, for_good: bool, args: &[Id]) {
        // A shallow failure would go back to what was known before.
        self.push_pending();
        self.load_all(|place| matches!(place, Place::Heap(..)));
        if self.state.tags(self.state.node(args[2])).meets(Tags::IMMEDIATE) && !self.is_terse {
            self.assign_immediate(number, for_good, args);
        } else {
            self.run_builtin(number, args, false);
        }
        // An argument that was a variable is bound.
        self.state.note_binding();
        self.state.forget_terms();
    }

    fn assign_immediate(&mut self, number: usize, for_good: bool, args: &[Id]) {
        let [place, term, value] = [args[0], args[1], args[2]].map(|id| self.dereference(id));
        let (base, rare) = (self.state.clone(), self.rare());
        let lowest = if for_good { self.code.read(HEAP_START) } else { self.code.boundary() };
        let top = self.heap_top();
        let checks = [
            self.code.are_immediate(&[value]),
            self.code.has_tag(term, STRUCT),
            self.code.binary(Opcode::GeUnsigned, term, lowest),
            self.code.binary(Opcode::LtUnsigned, term, top),
        ];
        checks.into_iter().for_each(|check| self.code.exit_unless(check, rare.block));
        let functor = self.code.functor_of(term);
        let is_place = self.is_place(place, Some(functor));
        self.code.exit_unless(is_place, rare.block);
        // As in `arg/3`, the sum is the argument's address but for the two tags.
        let (address, offset) = (self.code.binary(Opcode::Add, term, place), -((STRUCT + INT) as i32));
        let old = self.code.fetch(address, offset);
        let may_be_variable = self.code.has_tag(old, REF);
        self.code.exit_if(may_be_variable, rare.block);
        self.code.put(address, offset, value);
        self.join_with_builtin(base, rare, number, args);
    }
}
