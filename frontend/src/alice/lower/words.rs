//! Variables and expressions as IR.
//!
//! A stored word has no bit set above the word length, but a result on its way there may. Each part of an expression is
//! told which of its bits are wanted, and tells which may be set. So a word is cut once, a rotation of which only one
//! end is wanted is a shift, and an index that is known to be small is not checked.

use std::mem::offset_of;

use tercet_abi::Call;
use tercet_abi::alice::calls;
use tercet_abi::alice::memory::{NO_LINE, ROW, Shared, Site};
use tercet_abi::alice::settings::Settings;
use tercet_ir::{Access, Builder, FuncId, Module, Opcode, Type, Value};

use super::calls::{Addresses, Effects};
use super::registers::Kept;
use crate::alice::ast::{Dyadic, Expr, Monadic, Place, Variable};
use crate::emit::runtime_call;

/// Builds the straight-line code of one function.
pub struct Words<'a> {
    pub module: &'a mut Module,
    pub builder: Builder,
    /// The line that a run-time error names.
    pub site: Site,
    length: u32,
    mask: u64,
    kept: Vec<(Kept, tercet_ir::Variable)>,
}

/// A value whose wanted bits are right.
#[derive(Clone, Copy)]
struct Bits {
    value: Value,
    /// No other bit is set.
    possible: u64,
}

/// Where a variable is, once its index has been worked out.
#[derive(Clone, Copy)]
pub enum Home<'e> {
    Register(tercet_ir::Variable),
    Fixed(u32),
    Computed { place: Place<'e>, pointer: Value, offset: i32 },
}

impl<'a> Words<'a> {
    pub fn new(module: &'a mut Module, function: FuncId, settings: &Settings, kept: Vec<Kept>) -> Words<'a> {
        let mut builder = Builder::new(module, function);
        let kept = kept.into_iter().map(|kept| (kept, builder.variable(Type::Word))).collect();
        let (length, mask) = (settings.word_length, settings.mask());
        Words { module, builder, site: Site::new(0, NO_LINE), length, mask, kept }
    }

    pub fn call(&mut self, call: Call, args: &[Value]) -> Option<Value> {
        runtime_call(self.module, &mut self.builder, call, args)
    }

    /// As `call`, with the site as the first argument.
    pub fn call_with_site(&mut self, call: Call, args: &[Value]) -> Option<Value> {
        let site = self.builder.word(self.site.0 as i64);
        self.call(call, &[&[site], args].concat())
    }

    /// Goes on if `holds`. Otherwise `report` makes a call that ends the process.
    pub fn require(&mut self, holds: Value, report: impl FnOnce(&mut Self) -> Option<Value>) {
        let (next, failed) = (self.builder.block(), self.builder.cold_block());
        self.builder.branch(holds, next, failed);
        self.builder.switch_to(failed);
        report(self);
        self.builder.unreachable();
        self.builder.switch_to(next);
    }

    // Variables.

    /// Brings memory up to date at these addresses.
    pub fn spill(&mut self, addresses: &Addresses) {
        for &(kept, register) in self.kept.iter().filter(|(kept, _)| kept.written && addresses.contains(kept.address)) {
            let (state, value) = (self.builder.state(), self.builder.get(register));
            self.builder.store(Access::Word, state, offset(kept.address), value);
        }
    }

    /// Brings the registers up to date with these addresses.
    pub fn reload(&mut self, addresses: &Addresses) {
        for &(kept, register) in self.kept.iter().filter(|(kept, _)| addresses.contains(kept.address)) {
            let state = self.builder.state();
            let value = self.builder.load(Access::Word, state, offset(kept.address));
            self.builder.set(register, value);
        }
    }

    /// Emits something that works on memory.
    pub fn through_memory<T>(&mut self, effects: &Effects, emit: impl FnOnce(&mut Self) -> T) -> T {
        self.spill(&effects.used);
        let result = emit(self);
        self.reload(&effects.written);
        result
    }

    pub fn register(&self, variable: &Variable) -> Option<tercet_ir::Variable> {
        let Place::Fixed(address) = variable.place() else { return None };
        self.kept.iter().find(|(kept, _)| kept.address == address).map(|&(_, register)| register)
    }

    pub fn locate<'e>(&mut self, variable: &'e Variable) -> Home<'e> {
        match variable.place() {
            Place::Fixed(address) => self.register(variable).map_or(Home::Fixed(address), Home::Register),
            place @ Place::Computed(base, index) => {
                let index = self.whole(index);
                if index.possible >= ROW.into() {
                    let in_row = self.builder.binary_imm(Opcode::LtUnsigned, index.value, ROW.into());
                    self.require(in_row, |words| words.call_with_site(calls::bad_index, &[index.value]));
                }
                let (state, bytes) = (self.builder.state(), self.builder.binary_imm(Opcode::Shl, index.value, 3));
                Home::Computed { place, pointer: self.builder.binary(Opcode::Add, state, bytes), offset: offset(base) }
            }
        }
    }

    pub fn store(&mut self, home: Home, value: Value) {
        match home {
            Home::Register(register) => self.builder.set(register, value),
            Home::Fixed(address) => {
                let state = self.builder.state();
                self.builder.store(Access::Word, state, offset(address), value);
            }
            Home::Computed { place, pointer, offset } => {
                let effects = Effects::of_variable(place, true);
                self.through_memory(&effects, |words| words.builder.store(Access::Word, pointer, offset, value));
            }
        }
    }

    fn load(&mut self, home: Home) -> Value {
        match home {
            Home::Register(register) => self.builder.get(register),
            Home::Fixed(address) => {
                let state = self.builder.state();
                self.builder.load(Access::Word, state, offset(address))
            }
            Home::Computed { place, pointer, offset } => {
                self.spill(&Addresses::of(place));
                self.builder.load(Access::Word, pointer, offset)
            }
        }
    }

    // Expressions.

    /// The value, cut to the word length.
    pub fn value(&mut self, expr: &Expr) -> Value {
        self.whole(expr).value
    }

    /// Whether the lowest bit of `expr` is `one`.
    pub fn lowest_bit_is(&mut self, expr: &Expr, one: bool) -> Value {
        let (operand, turn, inverted) = self.without_monadics(expr);
        let word = self.bits(operand, 1 << turn).value;
        // An instruction's own constant has 32 bits, with a sign.
        let (shift, bit) = if turn < 31 { (0, turn) } else { (turn, 0) };
        let word = self.builder.binary_imm(Opcode::ShrUnsigned, word, shift.into());
        let word = self.builder.binary_imm(Opcode::And, word, 1 << bit);
        self.builder.binary_imm(if one == inverted { Opcode::Eq } else { Opcode::Ne }, word, 0)
    }

    /// The value of `expr`, if it is a number that is safe to divide by.
    pub fn nonzero_number(&self, expr: &Expr) -> Option<u64> {
        let Expr::Number(number) = expr else { return None };
        Some(number.low & self.mask).filter(|&value| value != 0)
    }

    fn whole(&mut self, expr: &Expr) -> Bits {
        let bits = self.bits(expr, self.mask);
        self.cut(bits)
    }

    fn bits(&mut self, expr: &Expr, wanted: u64) -> Bits {
        match expr {
            Expr::Number(number) => {
                let possible = number.low & self.mask;
                Bits { value: self.builder.word(possible as i64), possible }
            }
            Expr::Variable(variable) => {
                let home = self.locate(variable);
                Bits { value: self.load(home), possible: self.mask }
            }
            Expr::Monadic(..) => {
                let (operand, turn, inverted) = self.without_monadics(expr);
                let turned_back = wanted << turn | wanted.checked_shr(self.length - turn).unwrap_or(0);
                let operand = self.bits(operand, turned_back & self.mask);
                let turned = self.rotate(operand, turn, wanted);
                if inverted { self.invert(turned) } else { turned }
            }
            Expr::Chain(first, rest) => self.chain(first, rest, wanted),
        }
    }

    /// Any stack of monadic operators is a rotation to the right, and perhaps an inversion.
    fn without_monadics<'e>(&self, mut expr: &'e Expr) -> (&'e Expr, u32, bool) {
        let (mut turn, mut inverted) = (0, false);
        while let Expr::Monadic(operators, operand) = expr {
            for operator in operators {
                match operator {
                    Monadic::Not => inverted = !inverted,
                    Monadic::Shift => turn = (turn + 1) % self.length,
                    Monadic::ShiftLeft => turn = (turn + self.length - 1) % self.length,
                }
            }
            expr = operand;
        }
        (expr, turn, inverted)
    }

    fn rotate(&mut self, word: Bits, turn: u32, wanted: u64) -> Bits {
        let (back, low) = (self.length - turn, self.mask >> turn);
        let right = |words: &mut Self, word: Bits| words.with(Opcode::ShrUnsigned, word, turn, word.possible >> turn);
        let left = |words: &mut Self, word: Bits| words.with(Opcode::Shl, word, back, word.possible << back);
        if turn == 0 {
            word
        } else if wanted & !low == 0 {
            right(self, word)
        } else if wanted & low == 0 {
            left(self, word)
        } else if self.length == u64::BITS {
            self.with(Opcode::RotateRight, word, turn, word.possible.rotate_right(turn))
        } else {
            let word = self.cut(word);
            let (low, high) = (right(self, word), left(self, word));
            self.dyadic(Dyadic::Or, low, high)
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Dyadic, Expr)], wanted: u64) -> Bits {
        // What is wanted of the result is known, so the operands' shares are found from the right.
        let mut of_left = wanted;
        let mut of_right = vec![0; rest.len()];
        for ((operator, right), of_right) in rest.iter().zip(&mut of_right).rev() {
            *of_right = match operator {
                Dyadic::Add | Dyadic::Sub | Dyadic::Mult => and_below(of_left),
                Dyadic::Div => self.mask,
                _ => of_left,
            };
            of_left = match (operator, right) {
                (Dyadic::And, Expr::Number(number)) => *of_right & number.low,
                _ => *of_right,
            };
        }
        let mut left = self.bits(first, of_left);
        for ((operator, expr), wanted) in rest.iter().zip(of_right) {
            let right = self.bits(expr, wanted);
            left = match (operator, self.nonzero_number(expr)) {
                (Dyadic::Div, Some(divisor)) => self.quotient(left, right.value, divisor),
                _ => self.dyadic(*operator, left, right),
            };
        }
        left
    }

    fn dyadic(&mut self, operator: Dyadic, left: Bits, right: Bits) -> Bits {
        let (x, y) = (left.possible, right.possible);
        let (opcode, possible) = match operator {
            Dyadic::And => (Opcode::And, x & y),
            Dyadic::Or => (Opcode::Or, x | y),
            Dyadic::Nonequi => (Opcode::Xor, x | y),
            Dyadic::Add => (Opcode::Add, and_below(x.saturating_add(y))),
            Dyadic::Sub => (Opcode::Sub, u64::MAX),
            Dyadic::Mult => (Opcode::Mul, and_below(x.saturating_mul(y))),
            Dyadic::Nand => return self.inverse_of(Dyadic::And, left, right),
            Dyadic::Nor => return self.inverse_of(Dyadic::Or, left, right),
            Dyadic::Equi => return self.inverse_of(Dyadic::Nonequi, left, right),
            Dyadic::Excl => {
                let inverted = Bits { value: self.builder.unary(Opcode::Not, right.value), possible: u64::MAX };
                return self.dyadic(Dyadic::And, left, inverted);
            }
            Dyadic::Incl => {
                let inverted = self.invert(left);
                return self.dyadic(Dyadic::Or, inverted, right);
            }
            Dyadic::Div => {
                let divisor = self.cut(right).value;
                let is_not_zero = self.builder.binary_imm(Opcode::Ne, divisor, 0);
                self.require(is_not_zero, |words| words.call_with_site(calls::division_by_zero, &[]));
                return self.quotient(left, divisor, 1);
            }
        };
        Bits { value: self.builder.binary(opcode, left.value, right.value), possible }
    }

    /// The divisor is at least `least`, which is not 0.
    fn quotient(&mut self, dividend: Bits, divisor: Value, least: u64) -> Bits {
        let Bits { value, possible } = self.cut(dividend);
        Bits { value: self.builder.binary(Opcode::DivUnsigned, value, divisor), possible: and_below(possible / least) }
    }

    fn inverse_of(&mut self, operator: Dyadic, left: Bits, right: Bits) -> Bits {
        let result = self.dyadic(operator, left, right);
        self.invert(result)
    }

    fn invert(&mut self, word: Bits) -> Bits {
        self.with(Opcode::Xor, word, self.mask, word.possible | self.mask)
    }

    fn cut(&mut self, word: Bits) -> Bits {
        if word.possible <= self.mask {
            word
        } else {
            self.with(Opcode::And, word, self.mask, word.possible & self.mask)
        }
    }

    fn with(&mut self, opcode: Opcode, word: Bits, constant: impl Into<u64>, possible: u64) -> Bits {
        Bits { value: self.builder.binary_imm(opcode, word.value, constant.into() as i64), possible }
    }
}

/// The highest bit of `bits`, and all below it.
fn and_below(bits: u64) -> u64 {
    u64::MAX.checked_shr(bits.leading_zeros()).unwrap_or(0)
}

fn offset(address: u32) -> i32 {
    (offset_of!(Shared, words) + address as usize * size_of::<u64>()) as i32
}
