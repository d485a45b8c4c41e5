//! Inline arithmetic on unboxed floats.
//!
//! ```text
//! D is sqrt(X * X + Y * Y), D < 1.0      no float is put on the heap, and one test finds any overflow on the way
//! ```
//!
//! An operand may turn out to be an integer. It is converted at once, and a flag remembers it: an operation on two
//! integers is exact in floats while everything stays below 2^53, and is otherwise left to the runtime. So is a result
//! that is not finite, which is how every error of arithmetic shows here.

use tercet_abi::prolog::{
    calls,
    cell::{FLOAT, INT, REF},
};
use tercet_ir::{Access, Block, Edge, Opcode, Type, Value};
use tercet_reader::Dialect;

use super::{
    expression::{Expression, Function, Kind},
    integers::Integers,
};
use crate::prolog::lower::{
    generate::{
        machine::{Code, WORD},
        state::{
            State,
            node::{Id, Node},
        },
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
pub struct Floats<'c, 'm> {
    code: &'c mut Code<'m>,
    state: &'c State,
    dialect: Dialect,
    slow: Block,
    operands: Vec<(Id, Number)>,
}

impl<'c, 'm> Floats<'c, 'm> {
    /// The operands must have been loaded. Anything unusual goes to `slow`.
    pub fn new(code: &'c mut Code<'m>, state: &'c State, dialect: Dialect, slow: Block) -> Self {
        Floats { code, state, dialect, slow, operands: Vec::new() }
    }

    /// A value that is not an infinity or a NaN. Those spread through sums and products, so one check serves them all.
    pub fn finite(&mut self, expression: &Expression) -> Number {
        let number = self.number(expression);
        let is_given = matches!(expression, Expression::Operand(_) | Expression::Unboxed(_));
        if matches!(expression, Expression::Apply(..)) || is_given && self.dialect.has_float_flags() {
            // A NaN is not below anything, so it fails this too.
            self.check_below(number.value, f64::INFINITY);
        }
        number
    }

    /// The value of a whole expression, which is a float.
    pub fn result(&mut self, expression: &Expression) -> Value {
        let number = self.finite(expression);
        // Otherwise some operand is a float, or this code would not be running.
        if expression.divides_integers() {
            self.check_float(number);
        }
        number.value
    }

    /// A finite value that, if it stands for an integer, is that integer.
    pub fn exact(&mut self, expression: &Expression) -> Value {
        self.exact_number(expression).value
    }

    fn exact_number(&mut self, expression: &Expression) -> Number {
        let number = self.finite(expression);
        if number.is_float == IsFloat::No {
            self.check_below(number.value, EXACT_BELOW);
        }
        number
    }

    /// `truncate`, `floor`, `ceiling` or `round`, as a plain word.
    pub fn rounded(&mut self, function: Function, expression: &Expression) -> Value {
        let number = self.number(expression);
        self.check_below(number.value, EXACT_BELOW);
        let code = &mut *self.code;
        // This truncates. The fraction that is left is exact, and says whether the other roundings go one further.
        let whole = code.unary(Opcode::ToInteger, number.value);
        let back = code.unary(Opcode::ToFloat, whole);
        let fraction = code.binary(Opcode::FSub, number.value, back);
        let corrections: &[(Opcode, f64, Opcode)] = match function {
            Function::Floor => &[(Opcode::FLt, 0.0, Opcode::Sub)],
            Function::Ceiling => &[(Opcode::FGt, 0.0, Opcode::Add)],
            Function::Round => &[(Opcode::FLe, -0.5, Opcode::Sub), (Opcode::FGe, 0.5, Opcode::Add)],
            _ => &[],
        };
        corrections.iter().fold(whole, |whole, &(comparison, bound, correct)| {
            let bound = code.float(bound);
            let is_off = code.binary(comparison, fraction, bound);
            let error = code.unary(Opcode::BoolToWord, is_off);
            code.binary(correct, whole, error)
        })
    }

    fn number(&mut self, expression: &Expression) -> Number {
        use Function::*;
        let float = |value| Number { value, is_float: IsFloat::Yes };
        let (function, args) = match expression {
            Expression::Float(value) => return float(self.code.float(*value)),
            Expression::Unboxed(value) => return float(*value),
            Expression::Operand(id) => return self.operand(*id),
            Expression::Integer(value) => {
                return Number { value: self.code.float(*value as f64), is_float: IsFloat::No };
            }
            Expression::Apply(_, Kind::Integer, _) => {
                let Floats { state, dialect, slow, .. } = *self;
                let mut integers = Integers { code: self.code, state, checked: &[], slow, inexact: slow, dialect };
                let integer = integers.integer(expression);
                let integer = integers.plain(integer);
                return Number { value: self.code.unary(Opcode::ToFloat, integer), is_float: IsFloat::No };
            }
            Expression::Apply(function, _, args) => (*function, args),
        };
        match function {
            Add | Subtract | Multiply | Negate | Abs | Sign | Raise | Power => {
                self.mixed(function, expression.kind(), args)
            }
            ToFloat => float(self.number(&args[0]).value),
            Sqrt => {
                let value = self.number(&args[0]).value;
                float(self.code.unary(Opcode::Sqrt, value))
            }
            Divide if expression.kind() == Kind::Either => {
                let sides = [&args[0], &args[1]].map(|arg| self.exact_number(arg));
                self.quotient(sides)
            }
            Divide => {
                // Both must be finite, since dividing by an infinity would hide it.
                let [dividend, divisor] = [&args[0], &args[1]].map(|arg| self.exact(arg));
                float(self.code.binary(Opcode::FDiv, dividend, divisor))
            }
            Library(number) => {
                let args = [self.code.word(number as i64), self.finite(&args[0]).value];
                float(self.code.runtime_call(calls::float_function, &args))
            }
            Min | Max => {
                let [left, right] = [&args[0], &args[1]].map(|arg| self.finite(arg));
                // If an integer won, the result would not be a float.
                [left, right].into_iter().for_each(|number| self.check_float(number));
                // Which of two zeros wins is the runtime's to say.
                let differ = self.code.binary(Opcode::FNe, left.value, right.value);
                self.code.exit_unless(differ, self.slow);
                let wins =
                    self.code.binary(if function == Min { Opcode::FLt } else { Opcode::FGt }, left.value, right.value);
                float(self.code.select(wins, left.value, right.value))
            }
            _ => unreachable!("the function gives an integer"),
        }
    }

    /// A quotient that stands for an integer if both sides do and there is no remainder.
    fn quotient(&mut self, sides: [Number; 2]) -> Number {
        let value = self.code.binary(Opcode::FDiv, sides[0].value, sides[1].value);
        let [left, right] = sides.map(|side| self.is_float(side));
        let is_float = self.code.binary(Opcode::BoolOr, left, right);
        let done = self.code.block_with(&[Type::Float, Type::Bool]);
        self.code.exit_if(is_float, Edge { block: done, args: vec![value, is_float] });
        self.check_below(value, EXACT_BELOW);
        // Below 2^53 a quotient with a remainder is never rounded to a whole number.
        let whole = self.code.unary(Opcode::ToInteger, value);
        let whole = self.code.unary(Opcode::ToFloat, whole);
        let is_float = self.code.binary(Opcode::FNe, whole, value);
        // An integer has no negative zero.
        let value = self.code.select(is_float, value, whole);
        self.code.jump(done, &[value, is_float]);
        self.code.switch_to(done);
        let params = self.code.block_params(done);
        Number { value: params[0], is_float: IsFloat::When(params[1]) }
    }

    /// Leaves to the runtime the cases in which a dialect that keeps integers differs from the C library.
    fn check_usual(&mut self, function: Function, args: &[Expression], [left, right]: [Value; 2]) {
        let unusual: &[(Value, f64)] = match (function, args) {
            // The sign of a negative zero is the positive one.
            (Function::Sign, _) => &[(left, 0.0)],
            (Function::Raise, [_, Expression::Integer(..=-1 | 1..)]) => &[],
            // These powers are integers, though the other side is a float.
            (Function::Raise, _) => &[(right, 0.0), (left, 0.0), (left, 1.0)],
            _ => &[],
        };
        for &(value, unusual) in unusual {
            let unusual = self.code.float(unusual);
            let differs = self.code.binary(Opcode::FNe, value, unusual);
            self.code.exit_unless(differs, self.slow);
        }
    }

    /// An operation that, unless `kind` says otherwise, gives an integer if its arguments are integers.
    fn mixed(&mut self, function: Function, kind: Kind, args: &[Expression]) -> Number {
        // These can be finite though their arguments are not.
        let hides_overflow = matches!(function, Function::Raise | Function::Power | Function::Sign);
        let number = |arg| if hides_overflow { self.finite(arg) } else { self.number(arg) };
        let numbers: Vec<Number> = args.iter().map(number).collect();
        let (left, right) = (numbers[0].value, numbers[numbers.len() - 1].value);
        if self.dialect.keeps_integers() {
            self.check_usual(function, args, [left, right]);
        }
        let value = match function {
            Function::Add => self.code.binary(Opcode::FAdd, left, right),
            Function::Subtract => self.code.binary(Opcode::FSub, left, right),
            Function::Multiply => self.code.binary(Opcode::FMul, left, right),
            Function::Negate => self.code.unary(Opcode::FNeg, left),
            Function::Abs => self.code.unary(Opcode::FAbs, left),
            Function::Sign => sign(self.code, left),
            _ => self.code.runtime_call(calls::float_power, &[left, right]),
        };
        if kind.is_float() || numbers.iter().any(|number| number.is_float == IsFloat::Yes) {
            return Number { value, is_float: IsFloat::Yes };
        }
        // Whether this was an operation on integers is known only at run time. If so, it must have been exact.
        let mut is_float = self.code.bool(false);
        for number in &numbers {
            match number.is_float {
                IsFloat::When(flag) => is_float = self.code.binary(Opcode::BoolOr, flag, is_float),
                _ => self.check_below(number.value, EXACT_BELOW),
            }
        }
        let (integers, done) = (self.code.block(), self.code.block_with(&[Type::Float]));
        self.code.branch(is_float, Edge { block: done, args: vec![value] }, integers);
        self.code.switch_to(integers);
        self.check_below(value, EXACT_BELOW);
        let zero = self.code.float(0.0);
        // An integer to a negative power is mostly an error, where the float has a value.
        if function == Function::Raise {
            let is_whole = self.code.binary(Opcode::FGe, right, zero);
            self.code.exit_unless(is_whole, self.slow);
        }
        // An integer has no negative zero.
        let unsigned = self.code.binary(Opcode::FAdd, value, zero);
        self.code.jump(done, &[unsigned]);
        self.code.switch_to(done);
        Number { value: self.code.block_params(done)[0], is_float: IsFloat::When(is_float) }
    }

    fn operand(&mut self, id: Id) -> Number {
        // The code is one straight run, so an operand that has been unboxed is still at hand.
        if let Some(known) = self.operands.iter().find(|known| known.0 == id) {
            return known.1;
        }
        let cell = self.state.loaded(id);
        let unbox = |code: &mut Code, cell| code.load(Access::Float, cell, WORD - FLOAT as i32);
        if matches!(self.state.node(id), Node::Held(held) if held.direct && held.tags == Tags::FLOAT) {
            return Number { value: unbox(self.code, cell), is_float: IsFloat::Yes };
        }
        let (header, params) = self.code.loop_header(&[cell]);
        let (cell, done) = (params[0], self.code.block_with(&[Type::Float]));
        let (is_float, not_float, neither) =
            (self.code.has_tag(cell, FLOAT), self.code.block(), self.code.cold_block());
        self.code.exit_unless(is_float, not_float);
        let value = unbox(self.code, cell);
        self.code.jump(done, &[value]);

        self.code.switch_to(not_float);
        let is_integer = self.code.has_tag(cell, INT);
        self.code.exit_unless(is_integer, neither);
        let integer = self.code.untag_integer(cell);
        let value = self.code.unary(Opcode::ToFloat, integer);
        self.check_below(value, EXACT_BELOW);
        self.code.jump(done, &[value]);

        self.code.switch_to(neither);
        let is_reference = self.code.has_tag(cell, REF);
        self.code.exit_unless(is_reference, self.slow);
        self.code.step_or_unbound(cell, header);
        self.code.jump(self.slow, &[]);

        self.code.switch_to(done);
        let number = Number { value: self.code.block_params(done)[0], is_float: IsFloat::When(is_float) };
        self.operands.push((id, number));
        number
    }

    fn check_below(&mut self, value: Value, bound: f64) {
        let (magnitude, bound) = (self.code.unary(Opcode::FAbs, value), self.code.float(bound));
        let is_below = self.code.binary(Opcode::FLt, magnitude, bound);
        self.code.exit_unless(is_below, self.slow);
    }

    fn check_float(&mut self, number: Number) {
        if number.is_float != IsFloat::Yes {
            let is_float = self.is_float(number);
            self.code.exit_unless(is_float, self.slow);
        }
    }

    fn is_float(&mut self, number: Number) -> Value {
        match number.is_float {
            IsFloat::When(flag) => flag,
            known => self.code.bool(known == IsFloat::Yes),
        }
    }
}

/// A zero is its own sign.
fn sign(code: &mut Code, value: Value) -> Value {
    [(Opcode::FGt, 1.0), (Opcode::FLt, -1.0)].into_iter().fold(value, |otherwise, (comparison, sign)| {
        let (zero, sign) = (code.float(0.0), code.float(sign));
        let holds = code.binary(comparison, value, zero);
        code.select(holds, sign, otherwise)
    })
}
