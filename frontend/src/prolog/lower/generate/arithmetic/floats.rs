//! Inline arithmetic on unboxed floats.
//!
//! An operand may turn out to be an integer. It is converted at once, and a flag remembers it: an operation on two
//! integers is exact in floats while everything stays below 2^53, and is otherwise left to the runtime.

use tercet_abi::prolog::{
    calls,
    cell::{FLOAT, INT, REF},
};
use tercet_ir::{Access, Block, Builder, Edge, Opcode, Type, Value};

use super::expression::{Expression, Function, Kind};
use crate::prolog::lower::{
    generate::{
        Emitter,
        machine::{Machine, WORD},
        state::node::{Id, Node},
    },
    procedure::{Relation, Tags},
};

const EXACT_BELOW: f64 = (1u64 << 53) as f64;

pub fn float_opcode(relation: Relation) -> Opcode {
    match relation {
        Relation::LESS => Opcode::FLt,
        Relation::EQUAL => Opcode::FEq,
        Relation::AT_MOST => Opcode::FLe,
        Relation::GREATER => Opcode::FGt,
        Relation::AT_LEAST => Opcode::FGe,
        _ => Opcode::FNe,
    }
}

#[derive(Clone, Copy)]
pub struct Number {
    pub value: Value,
    is_float: IsFloat,
}

#[derive(Clone, Copy, PartialEq)]
enum IsFloat {
    Yes,
    No,
    When(Value),
}

/// One straight run of float code.
pub struct Floats {
    slow: Block,
    operands: Vec<(Id, Number)>,
}

impl Floats {
    pub fn new(slow: Block) -> Floats {
        Floats { slow, operands: Vec::new() }
    }

    /// A value that is not an infinity or a NaN. Those spread through sums and products, so one check serves them all.
    pub fn finite(&mut self, emitter: &mut Emitter, expression: &Expression) -> Number {
        let number = self.number(emitter, expression);
        if matches!(expression, Expression::Apply(..)) {
            self.check_below(emitter, number.value, f64::INFINITY);
        }
        number
    }

    /// A finite value that, if it stands for an integer, is that integer.
    pub fn exact(&mut self, emitter: &mut Emitter, expression: &Expression) -> Value {
        let number = self.finite(emitter, expression);
        if number.is_float == IsFloat::No {
            self.check_below(emitter, number.value, EXACT_BELOW);
        }
        number.value
    }

    /// `truncate`, `floor`, `ceiling` or `round`, as a plain word.
    pub fn rounded(&mut self, emitter: &mut Emitter, function: Function, expression: &Expression) -> Value {
        let number = self.number(emitter, expression);
        self.check_below(emitter, number.value, EXACT_BELOW);
        let ir = &mut emitter.ir;
        let whole = ir.unary(Opcode::ToInteger, number.value);
        let back = ir.unary(Opcode::ToFloat, whole);
        let fraction = ir.binary(Opcode::FSub, number.value, back);
        let corrections: &[(Opcode, f64, Opcode)] = match function {
            Function::Floor => &[(Opcode::FLt, 0.0, Opcode::Sub)],
            Function::Ceiling => &[(Opcode::FGt, 0.0, Opcode::Add)],
            Function::Round => &[(Opcode::FLe, -0.5, Opcode::Sub), (Opcode::FGe, 0.5, Opcode::Add)],
            _ => &[],
        };
        corrections.iter().fold(whole, |whole, &(comparison, bound, correct)| {
            let bound = ir.float(bound);
            let is_off = ir.binary(comparison, fraction, bound);
            let error = ir.unary(Opcode::BoolToWord, is_off);
            ir.binary(correct, whole, error)
        })
    }

    fn number(&mut self, emitter: &mut Emitter, expression: &Expression) -> Number {
        use Function::*;
        let float = |value| Number { value, is_float: IsFloat::Yes };
        let (function, args) = match expression {
            Expression::Float(value) => return float(emitter.ir.float(*value)),
            Expression::Unboxed(value) => return float(*value),
            Expression::Operand(id) => return self.operand(emitter, *id),
            Expression::Integer(value) => {
                return Number { value: emitter.ir.float(*value as f64), is_float: IsFloat::No };
            }
            Expression::Apply(_, Kind::Integer, _) => {
                let integer = emitter.integer(expression, &[], self.slow);
                let integer = emitter.plain(integer);
                return Number { value: emitter.ir.unary(Opcode::ToFloat, integer), is_float: IsFloat::No };
            }
            Expression::Apply(function, _, args) => (*function, args),
        };
        match function {
            Add | Subtract | Multiply | Negate | Abs | Sign | Raise | Power => {
                self.mixed(emitter, function, expression.kind(), args)
            }
            ToFloat => float(self.number(emitter, &args[0]).value),
            Sqrt => {
                let value = self.number(emitter, &args[0]).value;
                float(emitter.ir.unary(Opcode::Sqrt, value))
            }
            Divide => {
                let [dividend, divisor] = [&args[0], &args[1]].map(|arg| self.exact(emitter, arg));
                float(emitter.ir.binary(Opcode::FDiv, dividend, divisor))
            }
            Library(number) => {
                let args = [emitter.ir.word(number as i64), self.finite(emitter, &args[0]).value];
                float(emitter.runtime_call(calls::float_function, &args))
            }
            Min | Max => {
                let [left, right] = [&args[0], &args[1]].map(|arg| self.finite(emitter, arg));
                [left, right].into_iter().for_each(|number| self.check_float(emitter, number));
                // Which of two zeros wins is the runtime's to say.
                let differ = emitter.ir.binary(Opcode::FNe, left.value, right.value);
                emitter.ir.exit_unless(differ, self.slow);
                let wins =
                    emitter.ir.binary(if function == Min { Opcode::FLt } else { Opcode::FGt }, left.value, right.value);
                float(emitter.ir.select(wins, left.value, right.value))
            }
            _ => unreachable!("the function gives an integer"),
        }
    }

    /// An operation that, unless `kind` says otherwise, gives an integer if its arguments are integers.
    fn mixed(&mut self, emitter: &mut Emitter, function: Function, kind: Kind, args: &[Expression]) -> Number {
        // These can be finite though their arguments are not.
        let hides_overflow = matches!(function, Function::Raise | Function::Power | Function::Sign);
        let number = |arg| if hides_overflow { self.finite(emitter, arg) } else { self.number(emitter, arg) };
        let numbers: Vec<Number> = args.iter().map(number).collect();
        let (left, right) = (numbers[0].value, numbers[numbers.len() - 1].value);
        let value = match function {
            Function::Add => emitter.ir.binary(Opcode::FAdd, left, right),
            Function::Subtract => emitter.ir.binary(Opcode::FSub, left, right),
            Function::Multiply => emitter.ir.binary(Opcode::FMul, left, right),
            Function::Negate => emitter.ir.unary(Opcode::FNeg, left),
            Function::Abs => emitter.ir.unary(Opcode::FAbs, left),
            Function::Sign => sign(&mut emitter.ir, left),
            _ => emitter.runtime_call(calls::float_power, &[left, right]),
        };
        if kind == Kind::Float || numbers.iter().any(|number| number.is_float == IsFloat::Yes) {
            return Number { value, is_float: IsFloat::Yes };
        }
        let mut is_float = emitter.ir.bool(false);
        for number in &numbers {
            match number.is_float {
                IsFloat::When(flag) => is_float = emitter.ir.binary(Opcode::BoolOr, flag, is_float),
                _ => self.check_below(emitter, number.value, EXACT_BELOW),
            }
        }
        let (integers, done) = (emitter.ir.block(), emitter.ir.block_with(&[Type::Float]));
        emitter.ir.branch(is_float, Edge { block: done, args: vec![value] }, integers);
        emitter.ir.switch_to(integers);
        self.check_below(emitter, value, EXACT_BELOW);
        let zero = emitter.ir.float(0.0);
        if function == Function::Raise {
            let is_whole = emitter.ir.binary(Opcode::FGe, right, zero);
            emitter.ir.exit_unless(is_whole, self.slow);
        }
        // An integer has no negative zero.
        let unsigned = emitter.ir.binary(Opcode::FAdd, value, zero);
        emitter.ir.jump(done, &[unsigned]);
        emitter.ir.switch_to(done);
        Number { value: emitter.ir.block_params(done)[0], is_float: IsFloat::When(is_float) }
    }

    fn operand(&mut self, emitter: &mut Emitter, id: Id) -> Number {
        if let Some(known) = self.operands.iter().find(|known| known.0 == id) {
            return known.1;
        }
        let cell = emitter.value(id);
        let unbox = |emitter: &mut Emitter, cell| emitter.ir.load(Access::Float, cell, WORD - FLOAT as i32);
        if matches!(emitter.state.node(id), Node::Held(held) if held.direct && held.tags == Tags::FLOAT) {
            return Number { value: unbox(emitter, cell), is_float: IsFloat::Yes };
        }
        let (header, params) = emitter.loop_header(&[cell]);
        let (cell, done) = (params[0], emitter.ir.block_with(&[Type::Float]));
        let (is_float, not_float, neither) =
            (emitter.has_tag(cell, FLOAT), emitter.ir.block(), emitter.ir.cold_block());
        emitter.ir.exit_unless(is_float, not_float);
        let value = unbox(emitter, cell);
        emitter.ir.jump(done, &[value]);

        emitter.ir.switch_to(not_float);
        let is_integer = emitter.has_tag(cell, INT);
        emitter.ir.exit_unless(is_integer, neither);
        let integer = emitter.untag_integer(cell);
        let value = emitter.ir.unary(Opcode::ToFloat, integer);
        self.check_below(emitter, value, EXACT_BELOW);
        emitter.ir.jump(done, &[value]);

        emitter.ir.switch_to(neither);
        let is_reference = emitter.has_tag(cell, REF);
        emitter.ir.exit_unless(is_reference, self.slow);
        emitter.step_or_unbound(cell, header);
        emitter.ir.jump(self.slow, &[]);

        emitter.ir.switch_to(done);
        let number = Number { value: emitter.ir.block_params(done)[0], is_float: IsFloat::When(is_float) };
        self.operands.push((id, number));
        number
    }

    fn check_below(&self, emitter: &mut Emitter, value: Value, bound: f64) {
        let (magnitude, bound) = (emitter.ir.unary(Opcode::FAbs, value), emitter.ir.float(bound));
        let is_below = emitter.ir.binary(Opcode::FLt, magnitude, bound);
        emitter.ir.exit_unless(is_below, self.slow);
    }

    fn check_float(&self, emitter: &mut Emitter, number: Number) {
        let is_float = match number.is_float {
            IsFloat::Yes => return,
            IsFloat::No => emitter.ir.bool(false),
            IsFloat::When(flag) => flag,
        };
        emitter.ir.exit_unless(is_float, self.slow);
    }
}

/// A zero is its own sign.
fn sign(ir: &mut Builder, value: Value) -> Value {
    [(Opcode::FGt, 1.0), (Opcode::FLt, -1.0)].into_iter().fold(value, |otherwise, (comparison, sign)| {
        let (zero, sign) = (ir.float(0.0), ir.float(sign));
        let holds = ir.binary(comparison, value, zero);
        ir.select(holds, sign, otherwise)
    })
}
