//! Type tests, and comparison in the standard order.
//!
//! ```text
//! p(X) :- integer(X), atomic(X).      one test of the tag: the second goal is known to hold
//! q(X) :- X == stop.                  one comparison of cells, once X is dereferenced
//! r(X, Y) :- X @< Y.                  inline for two small integers; otherwise a call of the runtime
//! ```
//!
//! None of these binds or throws, so a pending choice point can stay pending across them. Each records what it found,
//! both where it goes on and where it fails, for the next clause. `compare/3` is inline only where its first argument
//! can raise no error.

use tercet_abi::prolog::{
    atoms::{EQUAL, GREATER, LESS},
    calls,
    cell::{Cell, NAME_SHIFT},
};
use tercet_ir::{Block, Edge, Opcode, Type, Value};

use crate::prolog::lower::{
    constants::Constant,
    generate::{
        Emitter,
        state::node::{Held, Id, Node},
        support::{Routine, walk},
    },
    procedure::{Binds, Builtin, Grounds, Order, Relation, Tags, Wakes},
};

/// The comparison of two signed words that holds in just these outcomes.
pub fn word_opcode(relation: Relation) -> Opcode {
    match relation {
        Relation::LESS => Opcode::Lt,
        Relation::EQUAL => Opcode::Eq,
        Relation::AT_MOST => Opcode::Le,
        Relation::GREATER => Opcode::Gt,
        Relation::AT_LEAST => Opcode::Ge,
        _ => Opcode::Ne,
    }
}

impl Emitter<'_, '_> {
    pub fn test_type(&mut self, id: Id, wanted: Tags) {
        let tags = self.state.tags(self.state.node(id));
        // What is known may settle it with no code. That covers every term that has no cell.
        if !tags.meets(wanted) {
            return self.fail();
        }
        if tags.within(wanted) {
            return;
        }
        if wanted == Tags::VAR || wanted == Tags::NONVAR {
            let outcomes = self.dispatch(id, &[]);
            // The outcome that fails is taken up first, so that the code goes on in the other.
            for unbound in [wanted != Tags::VAR, wanted == Tags::VAR] {
                _ = if unbound { self.take_up_unbound(&outcomes) } else { self.take_up_other(&outcomes) };
                if unbound != (wanted == Tags::VAR) {
                    self.fail();
                }
            }
        } else {
            let value = self.dereference(id);
            let (passes, before) = (self.code.has_tag_among(value, wanted, tags), self.state.node(id));
            // The failure takes a copy of the state, so for a moment the state says what holds if the test fails.
            self.state.narrow(id, value, tags.without(wanted));
            self.fail_unless(passes);
            self.state.set(id, before);
            self.state.narrow(id, value, wanted);
        }
    }

    /// Does a comparison whose outcome is known already. Gives false if it is not.
    pub fn compare_known(&mut self, order: Order, ids: [Id; 2], wanted: Relation) -> bool {
        let known = self.state.possible_relation(order, ids);
        if known.excludes(wanted) {
            self.fail();
        }
        known.excludes(wanted) || known.excludes(wanted.negated())
    }

    /// Fails in `no` and goes on in `yes`, knowing in each how the comparison came out. If the two may be
    /// unordered, as `nan` is with any number, then `X < Y` can fail and `X >= Y` too.
    pub fn conclude(
        &mut self,
        order: Order,
        ids: [Id; 2],
        relation: Relation,
        are_ordered: bool,
        [yes, no]: [Block; 2],
    ) {
        let findings = self.state.findings.len();
        self.code.switch_to(no);
        if are_ordered || matches!(relation, Relation::EQUAL | Relation::UNEQUAL) {
            self.state.learn(order, ids, relation.negated());
        }
        self.fail();
        // That finding was for the failure alone.
        self.state.findings.truncate(findings);
        self.code.switch_to(yes);
        self.state.learn(order, ids, relation);
    }

    pub fn compare_terms(&mut self, left: Id, right: Id, relation: Relation) {
        let ids = [left, right].map(|id| self.state.resolve(id));
        let nodes = ids.map(|id| self.state.nodes[id]);
        let asks_identity = matches!(relation, Relation::EQUAL | Relation::UNEQUAL);
        // A variable with no cell is identical to nothing but itself.
        let differ = nodes.contains(&Node::Unbound) || !self.state.tags(nodes[0]).meets(self.state.tags(nodes[1]));
        if ids[0] == ids[1] || asks_identity && differ {
            if relation.excludes(if ids[0] == ids[1] { Relation::EQUAL } else { Relation::UNEQUAL }) {
                self.fail();
            }
            return;
        }
        if self.compare_known(Order::Standard, ids, relation) {
            return;
        }
        let [yes, no] = [self.code.block(), self.code.block()];
        if asks_identity {
            self.identical(ids, if relation == Relation::EQUAL { [yes, no] } else { [no, yes] });
        } else {
            let [left, right] = self.comparable(ids);
            let holds = self.code.binary(word_opcode(relation), left, right);
            self.code.branch(holds, yes, no);
        }
        self.conclude(Order::Standard, ids, relation, true, [yes, no]);
    }

    fn identical(&mut self, ids: [Id; 2], [same, different]: [Block; 2]) {
        // An atom, a small integer or a variable is identical only to the same cell, once both are dereferenced.
        let is_one_cell = |id: &Id| self.state.tags(self.state.node(*id)).within(Tags::IMMEDIATE.or(Tags::VAR));
        let by_value = ids.iter().any(is_one_cell);
        let values = ids.map(|id| if by_value { self.dereference(id) } else { self.value(id) });
        let equal = self.code.binary(Opcode::Eq, values[0], values[1]);
        if by_value {
            return self.code.branch(equal, same, different);
        }
        self.code.exit_if(equal, same);
        let immediate = self.code.are_immediate(&values);
        self.code.exit_if(immediate, different);
        if self.is_worth_a_glance(ids) {
            walk::exit_if_unlike(&mut self.code, values, different);
        }
        let identical = self.all.routines.ask(&mut self.code, Routine::Identical, &values);
        let identical = self.code.binary_imm(Opcode::Ne, identical, 0);
        self.code.branch(identical, same, different);
    }

    /// Two signed words that compare as the terms do.
    fn comparable(&mut self, ids: [Id; 2]) -> [Value; 2] {
        let values = ids.map(|id| self.dereference(id));
        // Small integers all have one tag, so their cells are in the order of their values.
        let (integers, done) = (self.code.are_integers(&values), self.code.block_with(&[Type::Word; 2]));
        let general = self.code.cold_block();
        self.code.branch(integers, Edge { block: done, args: values.to_vec() }, general);
        self.code.switch_to(general);
        let order = [self.code.runtime_call(calls::compare, &values), self.code.word(0)];
        self.code.jump(done, &order);
        self.code.switch_to(done);
        let params = self.code.block_params(done);
        [params[0], params[1]]
    }

    /// `compare/3`.
    pub fn order(&mut self, number: usize, args: &[Id]) {
        const _: () = assert!(LESS + 1 == EQUAL && EQUAL + 1 == GREATER);
        let is_order = |cell| [LESS, EQUAL, GREATER].map(Cell::atom).contains(&cell);
        match self.state.node(args[0]) {
            Node::Unbound => {}
            Node::Constant(Constant::Immediate(cell)) if is_order(cell) => {}
            // Only the built-in checks it.
            _ => {
                let wakes = if self.unit.abilities.wakes { Wakes::ByBinding } else { Wakes::Never };
                return self
                    .builtin(Builtin { number, grounds: Grounds::Nothing, binds: Binds::Arguments, wakes }, args);
            }
        }
        let [left, right] = self.comparable([args[1], args[2]]);
        let [below, above] = [Opcode::Lt, Opcode::Gt].map(|opcode| {
            let holds = self.code.binary(opcode, left, right);
            self.code.unary(Opcode::BoolToWord, holds)
        });
        // The three atoms are numbered in a row, so the result is `=` plus the sign, with no branch.
        let sign = self.code.binary(Opcode::Sub, above, below);
        let step = self.code.binary_imm(Opcode::Shl, sign, NAME_SHIFT.into());
        let atom = self.code.plus(step, Cell::atom(EQUAL).0 as i64);
        let result = self.state.add(Node::Held(Held::with_tags(atom, Tags::ATOM)));
        self.unify(args[0], result);
    }
}
