//! Code that tests what a function was compiled to assume, and traps if that is untrue. Only a debug build of the
//! compiler emits it, and not if `TERCET_UNCHECKED` is set.
//!
//! A wrong belief about a term seldom shows in a program's output, but it is passed on at the next call, return or
//! retry, and is caught there. Each test takes constant time, so that of a ground term looks only at the top of it.

use tercet_ir::{Opcode, Value};

use crate::prolog::lower::{
    constants::CONS,
    generate::{
        Emitter,
        state::node::{Destination, Held, Id, Node},
    },
    procedure::Tags,
};

impl Emitter<'_, '_> {
    /// Tests the state at the start of a function, and leaves it as it was.
    pub fn check_assumptions(&mut self) {
        let (before, trap) = (self.state.clone(), self.code.cold_block());
        let mut musts = Vec::new();
        for id in 0..before.nodes.len() {
            if let Node::Held(held) = before.nodes[id] {
                musts.extend(self.claims(id, held));
            }
        }
        for output in &before.outputs {
            match output.destination {
                Destination::Register => {}
                // An assignment that lasts has the choice points keep more of the heap than they can reach.
                Destination::Hole(_) if self.unit.abilities.assigns => {}
                Destination::Hole(cell) => {
                    // A hole is filled with no trailing, so it must be newer than every choice point.
                    let (address, boundary) = (self.value(cell), self.code.boundary());
                    musts.push(self.code.binary(Opcode::GeUnsigned, address, boundary));
                }
                Destination::Free(cell) => {
                    let address = self.value(cell);
                    // It is bound with no test, so it must still be unbound.
                    let content = self.code.fetch(address, 0);
                    musts.push(self.code.binary(Opcode::Eq, content, address));
                }
            }
        }
        let all = musts.into_iter().reduce(|all, must| self.code.binary(Opcode::BoolAnd, all, must));
        all.into_iter().for_each(|all| self.code.exit_unless(all, trap));
        let here = self.code.current().expect("the function has only begun");
        self.code.switch_to(trap);
        self.code.unreachable();
        self.code.switch_to(here);
        // What the tests loaded is forgotten, so that the code after them is what it would be without.
        self.state = before;
    }

    /// What must be true of a term at run time.
    fn claims(&mut self, id: Id, held: Held) -> Vec<Value> {
        if held.tags == Tags::ANY && !held.direct {
            return Vec::new();
        }
        let cell = self.value(id);
        let value = self.code.follow(cell, true);
        let mut claims = Vec::new();
        if held.tags != Tags::ANY {
            claims.push(self.code.has_tag_among(value, held.tags, Tags::ANY));
        }
        if held.direct {
            claims.push(self.code.binary(Opcode::Eq, cell, value));
        }
        if let Some((functor, _)) = held.structure.filter(|structure| structure.0 != CONS) {
            let found = self.code.functor_of(value);
            claims.push(self.code.is_cell(found, functor));
        }
        claims
    }
}
