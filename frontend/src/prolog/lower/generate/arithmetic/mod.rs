//! `is/2` and the comparisons.
//!
//! ```text
//! Y is X * 2 + 1      if X is a small integer    multiply and add, and on an overflow take the last way
//!                     else if X is a float       the same, unboxed; only in a program that has floats
//!                     else                       build X * 2 + 1, and have the runtime evaluate it
//! ```
//!
//! The inline code never throws: on an overflow, a big integer, a zero divisor or anything else unusual, the runtime
//! evaluates the whole expression again. That is safe because the inline code has no effect, so it can be given up at
//! any point.

mod expression;
mod floats;
mod integers;

use tercet_abi::prolog::{
    calls,
    cell::{Cell, FLOAT, REF},
    machine::Exit,
};
use tercet_ir::{Access, Block, Edge, Opcode, Value};
use tercet_reader::Dialect;

use self::{
    expression::{Expression, Kind},
    floats::{Floats, float_opcode},
    integers::Integers,
};
use crate::prolog::lower::{
    generate::{
        Emitter,
        machine::{Code, WORD},
        state::{
            Branch, State,
            node::{Held, Id, Node},
        },
        support::Routine,
        terms::compare::word_opcode,
    },
    procedure::{Order, Relation, Tags},
};

/// Where each way of evaluating starts. All begin in the same state.
struct Ways {
    integers: Option<Block>,
    floats: Option<Block>,
    runtime: Block,
    /// The operands that are small integers in `integers`.
    checked: Vec<Id>,
    dialect: Dialect,
}

impl Ways {
    fn on_integers<'c, 'm>(&'c self, code: &'c mut Code<'m>, state: &'c State) -> Integers<'c, 'm> {
        let inexact = self.floats.unwrap_or(self.runtime);
        Integers { code, state, checked: &self.checked, slow: self.runtime, inexact, dialect: self.dialect }
    }

    fn on_floats<'c, 'm>(&self, code: &'c mut Code<'m>, state: &'c State) -> Floats<'c, 'm> {
        Floats::new(code, state, self.dialect, self.runtime)
    }
}

impl Emitter<'_, '_> {
    pub fn evaluate(&mut self, term: Id) -> Id {
        // A number is its own value.
        if self.state.tags(self.state.node(term)).within(Tags::NUMBER) {
            return term;
        }
        let Some(expression) = Expression::of(self.unit, &mut self.state, term) else {
            let value = self.evaluate_by_runtime(term, false);
            return self.state.add(Node::Held(Held::with_tags(value, Tags::NUMBER)));
        };
        let (result, ways) = (self.state.add(Node::Unbound), self.ways(&[&expression]));
        let (base, mut branches) = (self.state.clone(), Vec::new());
        let mut way = |this: &mut Self, block: Block, compute: &dyn Fn(&mut Self) -> Node| {
            // Only the last way builds the expression, and the others must not take it for built.
            this.take_up(Branch { block, state: base.clone() });
            this.state.nodes[result] = compute(this);
            branches.extend(this.leave());
        };
        if let Some(block) = ways.integers {
            way(self, block, &|this| {
                let mut integers = ways.on_integers(&mut this.code, &this.state);
                let integer = integers.integer(&expression);
                Node::Held(Held::with_tags(integers.tagged(integer), Tags::INT))
            });
        }
        if let Some(block) = ways.floats {
            way(self, block, &|this| Node::Float(ways.on_floats(&mut this.code, &this.state).result(&expression)));
        }
        way(self, ways.runtime, &|this| {
            let value = this.evaluate_by_runtime(term, true);
            match expression.kind() {
                // Unboxed like the inline way's result, so that it stays so after the join.
                Kind::Float => Node::Float(this.code.load(Access::Float, value, WORD - FLOAT as i32)),
                // Where there are infinities, rounding one gives it back.
                Kind::Integer if !ways.dialect.has_float_flags() => Node::Held(Held::with_tags(value, Tags::INTEGER)),
                _ => Node::Held(Held::with_tags(value, Tags::NUMBER)),
            }
        });
        self.join(base, branches);
        // It would have thrown on a variable.
        self.state.mark_ground(term);
        result
    }

    fn evaluate_by_runtime(&mut self, term: Id, rare: bool) -> Value {
        let term = self.value(term);
        let value = self.with_heap(|this| match rare {
            true => this.all.routines.ask(&mut this.code, Routine::Evaluate, &[term]),
            false => this.code.runtime_call(calls::evaluate, &[term]),
        });
        self.check_no_throw(value, Cell::NONE.0 as i64);
        value
    }

    fn check_no_throw(&mut self, result: Value, thrown: i64) {
        let (returned, threw) = (self.code.binary_imm(Opcode::Ne, result, thrown), self.code.exit(Exit::Threw));
        self.code.exit_unless(returned, threw);
    }

    /// If it `wants_numbers`, this may give a branch for when an operand is not one, in which nothing is compared yet.
    pub fn compare_values(
        &mut self,
        ids @ [left, right]: [Id; 2],
        relation: Relation,
        wants_numbers: bool,
    ) -> Option<Branch> {
        if self.compare_known(Order::Arithmetic, ids, relation) {
            return None;
        }
        let mut otherwise = None;
        let targets @ [yes, no] = [self.code.block(), self.code.block()];
        let sides =
            Expression::of(self.unit, &mut self.state, left).zip(Expression::of(self.unit, &mut self.state, right));
        if let Some((left, right)) = &sides {
            let ways = self.ways(&[left, right]);
            if let Some(block) = ways.integers {
                self.code.switch_to(block);
                let mut integers = ways.on_integers(&mut self.code, &self.state);
                let sides = [left, right].map(|side| integers.integer(side));
                let [left, right] = integers.alike(sides);
                let holds = self.code.binary(word_opcode(relation), left, right);
                self.code.branch(holds, yes, no);
            }
            if let Some(block) = ways.floats {
                self.code.switch_to(block);
                let mut floats = ways.on_floats(&mut self.code, &self.state);
                let [left, right] = [left, right].map(|side| floats.exact(side));
                let holds = self.code.binary(float_opcode(relation), left, right);
                self.code.branch(holds, yes, no);
            }
            self.code.switch_to(ways.runtime);
            // The ways above take nothing but numbers.
            otherwise = wants_numbers.then(|| self.require_numbers([left, right]));
        }
        // What the runtime is given and makes is garbage at once.
        let (state, allocates) = (self.state.clone(), self.allocates);
        let terms = ids.map(|id| self.value(id));
        let order = self.with_heap(|this| match sides {
            Some(_) => this.all.routines.ask(&mut this.code, Routine::CompareValues, &terms),
            None => this.code.runtime_call(calls::compare_values, &terms),
        });
        self.check_no_throw(order, calls::COMPARISON_THREW);
        let has_nan = self.unit.dialect.has_float_flags();
        if has_nan && matches!(relation, Relation::GREATER | Relation::AT_LEAST) {
            // The answer for `nan` is above those of the three orders.
            let is_ordered = self.code.binary_imm(Opcode::Le, order, 1);
            self.code.exit_unless(is_ordered, no);
        }
        let holds = self.code.binary_imm(word_opcode(relation), order, 0);
        self.code.branch(holds, yes, no);
        (self.state, self.allocates) = (state, allocates);
        ids.into_iter().for_each(|id| self.state.mark_ground(id));
        // Only what is inline is sure to give the same value again.
        let ids = if sides.is_some() { ids } else { [self.state.add(Node::Unbound); 2] };
        // `nan` goes with what is not a number.
        let is_exact = |&id: &Id| self.state.tags(self.state.node(id)).within(Tags::INTEGER);
        let are_ordered = !has_nan || otherwise.is_some() || ids.iter().all(is_exact);
        self.conclude(Order::Arithmetic, ids, relation, are_ordered, targets);
        otherwise
    }

    /// Goes on if all the operands are numbers, and gives the branch for when they are not.
    fn require_numbers(&mut self, expressions: [&Expression; 2]) -> Branch {
        let (mut otherwise, mut operands) = (self.rare(), Vec::new());
        expressions.iter().for_each(|expression| expression.operands(false, &mut operands));
        for id in operands {
            // `sort_integers` stops dereferencing at the first operand that is unbound.
            if let Node::Held(held @ Held { structure: None, .. }) = &mut otherwise.state.nodes[id] {
                held.direct = false;
            }
            let value = self.value(id);
            let is_number = self.all.routines.ask(&mut self.code, Routine::IsNumber, &[value]);
            let is_number = self.code.binary_imm(Opcode::Ne, is_number, 0);
            self.code.exit_unless(is_number, otherwise.block);
            self.state.restrict(id, Tags::NUMBER);
        }
        otherwise
    }

    /// Sends control to the way that suits the operands. Ends the current block.
    fn ways(&mut self, expressions: &[&Expression]) -> Ways {
        let (mut operands, mut checked) = (Vec::new(), Vec::new());
        for expression in expressions {
            expression.operands(false, &mut operands);
            expression.operands(true, &mut checked);
        }
        // They are loaded before the ways part, so that each way has them, and none changes the state.
        operands.into_iter().for_each(|id| _ = self.value(id));
        let has = |kind| expressions.iter().any(|expression| expression.kind() == kind);
        let (first, runtime) = (self.code.block(), self.code.cold_block());
        // The result is a float whatever the operands are, and the float code takes integers too.
        let dialect = self.unit.dialect;
        if has(Kind::Float) || has(Kind::MostlyFloat) {
            self.code.jump(first, &[]);
            return Ways { integers: None, floats: Some(first), runtime, checked, dialect };
        }
        let is_integer =
            |id: &Id| matches!(self.state.node(*id), Node::Held(Held { tags: Tags::INT, direct: true, .. }));
        let unsure: Vec<Id> = checked.iter().copied().filter(|id| !is_integer(id)).collect();
        let may_be_float = !unsure.is_empty() || expressions.iter().any(|expression| expression.divides_integers());
        let floats = (has(Kind::Either) && self.unit.has_floats && may_be_float).then(|| self.code.block());
        self.sort_integers(&unsure, first, floats.unwrap_or(runtime), floats.is_some());
        Ways { integers: Some(first), floats, runtime, checked, dialect }
    }

    /// Goes to `integers` if all the operands are small integers, and otherwise to `others`. They are dereferenced in
    /// both, unless one is unbound and so about to cause an error.
    fn sort_integers(&mut self, operands: &[Id], integers: Block, others: Block, others_are_likely: bool) {
        if operands.is_empty() {
            return self.code.jump(integers, &[]);
        }
        let is_indirect = |id: &Id| matches!(self.state.node(*id), Node::Held(Held { direct: false, .. }));
        let indirect: Vec<Id> = operands.iter().copied().filter(is_indirect).collect();
        let values: Vec<Value> = indirect.iter().map(|&id| self.value(id)).collect();
        // One test serves all the operands. Only if it fails is a reference followed, and the test made again.
        let (header, values) = self.code.loop_header(&values);
        indirect.iter().zip(&values).for_each(|(&id, &value)| self.state.narrow(id, value, Tags::ANY));
        let all: Vec<Value> = operands.iter().map(|&id| self.value(id)).collect();
        let are_integers = self.code.are_integers(&all);
        if indirect.is_empty() {
            return self.code.branch(are_integers, integers, others);
        }
        let missed = self.code.block();
        self.code.branch(are_integers, integers, missed);
        self.code.switch_to(missed);
        if !others_are_likely {
            self.code.set_cold(missed);
        }
        for (index, &value) in values.iter().enumerate() {
            let (is_reference, step, next) = (self.code.has_tag(value, REF), self.code.cold_block(), self.code.block());
            self.code.branch(is_reference, step, next);
            self.code.switch_to(step);
            let mut args = values.clone();
            args[index] = self.code.fetch(value, 0);
            let is_bound = self.code.binary(Opcode::Ne, args[index], value);
            self.code.branch(is_bound, Edge { block: header, args }, others);
            self.code.switch_to(next);
        }
        self.code.jump(others, &[]);
    }
}
