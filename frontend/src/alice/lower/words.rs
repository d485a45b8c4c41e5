//! Variables and expressions as IR.
//!
//! A stored word has no bit set above the word length, but a result on its way there may. Each part of an expression is
//! told which of its bits are wanted, and tells which may be set. So a word is cut once, a rotation of which only one
//! end is wanted is a shift, and an index that is known to be small is not checked.
//!
//! Assumes that every word in memory, in a register or from the runtime has been cut. A bit that is not wanted may be
//! wrong, so only a whole word is stored, printed, used as an index or has its bounds remembered.

use std::mem::offset_of;

use tercet_abi::Call;
use tercet_abi::alice::calls;
use tercet_abi::alice::memory::{NO_LINE, ROW, Shared, Site};
use tercet_abi::alice::settings::Settings;
use tercet_ir::{Access, Block, Builder, FuncId, Module, Opcode, Type, Value};

use super::call_graph::{Addresses, Effects};
use super::known::{Fact, Known};
use super::registers::Kept;
use crate::alice::ast::{Dyadic, Expr, Monadic, Place, Variable};
use crate::emit::runtime_call;

/// What a variable or an address takes in memory.
pub const WORD_BYTES: i32 = 8;

/// Builds the straight-line code of one function.
pub struct Words<'a> {
    pub module: &'a mut Module,
    pub builder: Builder,
    /// The line that a run-time error names.
    pub site: Site,
    pub known: Known,
    /// The state pointer, if it has been fetched since the last label or call.
    state: Option<Value>,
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
    /// It is no larger, and this is no larger than `possible`.
    most: u64,
}

impl Bits {
    fn new(value: Value, possible: u64, most: u64) -> Bits {
        Bits { value, possible: possible & and_below(most), most: most.min(possible) }
    }
}

/// Whether any of some bits of a variable is set, or whether any is clear.
#[derive(Clone, Copy)]
pub struct BitTest {
    pub address: u32,
    pub bits: u64,
    pub if_set: bool,
}

/// Where a variable is, once its index has been worked out.
#[derive(Clone, Copy)]
enum Home<'e> {
    Fixed(u32),
    Computed { place: Place<'e>, pointer: Value, offset: i32 },
}

impl<'a> Words<'a> {
    pub fn new(module: &'a mut Module, function: FuncId, settings: &Settings, kept: Vec<Kept>) -> Words<'a> {
        let mut builder = Builder::new(module, function);
        let kept = kept.into_iter().map(|kept| (kept, builder.variable(Type::Word))).collect();
        let (length, mask) = (settings.word_length, settings.mask());
        Words { module, builder, site: Site::new(0, NO_LINE), known: Known::default(), state: None, length, mask, kept }
    }

    pub fn begin_block(&mut self, block: Block, known: Known) {
        self.builder.switch_to(block);
        (self.known, self.state) = (known, None);
    }

    pub fn call(&mut self, call: Call, args: &[Value]) -> Option<Value> {
        self.state = None;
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
        let state = self.state;
        report(self);
        self.state = state;
        self.builder.unreachable();
        self.builder.switch_to(next);
    }

    // Variables.

    pub fn assign(&mut self, variable: &Variable, value: &Expr) {
        let Bits { value: word, most, .. } = self.whole(value);
        let home = self.locate(variable);
        let exact = matches!(value, Expr::Number(_));
        debug_assert!(most <= self.mask && (!exact || matches!(value, Expr::Number(it) if it.low & self.mask == most)));
        self.store(home, word, (exact || most < self.mask).then_some(Fact { most, exact }));
    }

    /// Assigns the result of the runtime call `input`.
    pub fn read_into(&mut self, variable: &Variable, input: Call) {
        let home = self.locate(variable);
        let word = self.call_with_site(input, &[]).expect("the call has a result");
        self.store(home, word, None);
    }

    /// Brings memory up to date at these addresses.
    pub fn spill(&mut self, addresses: &Addresses) {
        for (kept, register) in self.kept_among(addresses).into_iter().filter(|(kept, _)| kept.written) {
            let (state, value) = (self.state(), self.builder.get(register));
            self.builder.store(Access::Word, state, offset(kept.address), value);
        }
    }

    /// Takes note that memory may have changed at these addresses.
    pub fn reload(&mut self, addresses: &Addresses) {
        self.known.forget(addresses);
        for (kept, register) in self.kept_among(addresses) {
            let state = self.state();
            let value = self.builder.load(Access::Word, state, offset(kept.address));
            self.builder.set(register, value);
        }
    }

    /// Emits a call of another program.
    pub fn call_program(&mut self, function: FuncId, args: &[Value], effects: &Effects) {
        self.spill(&effects.used);
        self.builder.call(self.module, function, args);
        self.state = None;
        self.reload(&effects.written);
    }

    pub fn register(&self, variable: &Variable) -> Option<tercet_ir::Variable> {
        self.register_at(variable.address()?)
    }

    fn register_at(&self, address: u32) -> Option<tercet_ir::Variable> {
        self.kept.iter().find(|(kept, _)| kept.address == address).map(|&(_, register)| register)
    }

    fn kept_among(&self, addresses: &Addresses) -> Vec<(Kept, tercet_ir::Variable)> {
        self.kept.iter().copied().filter(|(kept, _)| addresses.contains(kept.address)).collect()
    }

    fn state(&mut self) -> Value {
        *self.state.get_or_insert_with(|| self.builder.state())
    }

    fn locate<'e>(&mut self, variable: &'e Variable) -> Home<'e> {
        let (place, base, expr) = match variable.place() {
            Place::Fixed(address) => return Home::Fixed(address),
            place @ Place::Computed(base, index) => (place, base, index),
        };
        let index = self.whole(expr);
        if index.most >= ROW.into() {
            let in_row = self.builder.binary_imm(Opcode::LtUnsigned, index.value, ROW.into());
            self.require(in_row, |words| words.call_with_site(calls::bad_index, &[index.value]));
            if let Some(address) = expr.address() {
                self.known.set(address, Some(Fact { most: u64::from(ROW - 1), exact: false }));
            }
        }
        let state = self.state();
        let bytes = self.builder.binary_imm(Opcode::Shl, index.value, WORD_BYTES.ilog2().into());
        Home::Computed { place, pointer: self.builder.binary(Opcode::Add, state, bytes), offset: offset(base) }
    }

    fn store(&mut self, home: Home, value: Value, fact: Option<Fact>) {
        match home {
            Home::Fixed(address) => {
                self.known.set(address, fact);
                if let Some(register) = self.register_at(address) {
                    return self.builder.set(register, value);
                }
                let state = self.state();
                self.builder.store(Access::Word, state, offset(address), value);
            }
            Home::Computed { place, pointer, offset } => {
                self.spill(&Addresses::of(place));
                self.builder.store(Access::Word, pointer, offset, value);
                self.reload(&Addresses::of(place));
            }
        }
    }

    fn load(&mut self, home: Home) -> Bits {
        match home {
            Home::Fixed(address) => {
                let value = self.register_at(address).map(|register| self.builder.get(register)).unwrap_or_else(|| {
                    let state = self.state();
                    self.builder.load(Access::Word, state, offset(address))
                });
                Bits::new(value, self.mask, self.known.get(address).map_or(self.mask, |fact| fact.most))
            }
            Home::Computed { place, pointer, offset } => {
                self.spill(&Addresses::of(place));
                Bits::new(self.builder.load(Access::Word, pointer, offset), self.mask, self.mask)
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
        // An instruction's own constant has 32 bits with a sign, so a higher bit is tested as the sign.
        if turn >= 31 {
            let word = self.builder.binary_imm(Opcode::Shl, word, (63 - turn).into());
            return self.builder.binary_imm(if one == inverted { Opcode::Ge } else { Opcode::Lt }, word, 0);
        }
        let word = self.builder.binary_imm(Opcode::And, word, 1 << turn);
        self.builder.binary_imm(if one == inverted { Opcode::Eq } else { Opcode::Ne }, word, 0)
    }

    /// The test of whether the lowest bit of `expr` is `one`, if that is a bit of a variable with a fixed address.
    pub fn bit_test(&self, expr: &Expr, one: bool) -> Option<BitTest> {
        let (operand, turn, inverted) = self.without_monadics(expr);
        Some(BitTest { address: operand.address()?, bits: 1 << turn, if_set: one != inverted })
    }

    /// The outcome of a test, if it is known.
    pub fn outcome(&self, BitTest { address, bits, if_set }: BitTest) -> Option<bool> {
        let value = self.known.get(address).filter(|fact| fact.exact)?.most;
        Some(value & bits != if if_set { 0 } else { bits })
    }

    pub fn fails(&mut self, BitTest { address, bits, if_set }: BitTest) -> Value {
        let word = self.load(Home::Fixed(address));
        let word = self.with(Opcode::And, word, bits, bits);
        self.builder.binary_imm(Opcode::Eq, word.value, if if_set { 0 } else { bits as i64 })
    }

    /// The value of `expr`, if it is a number other than 0.
    pub fn nonzero_number(&self, expr: &Expr) -> Option<u64> {
        let Expr::Number(number) = expr else { return None };
        Some(number.low & self.mask).filter(|&value| value != 0)
    }

    fn whole(&mut self, expr: &Expr) -> Bits {
        let bits = self.bits(expr, self.mask);
        self.cut(bits)
    }

    fn bits(&mut self, expr: &Expr, wanted: u64) -> Bits {
        debug_assert!(wanted <= self.mask);
        match expr {
            Expr::Number(number) => {
                let possible = number.low & self.mask;
                Bits::new(self.builder.word(possible as i64), possible, possible)
            }
            Expr::Variable(variable) => {
                let home = self.locate(variable);
                self.load(home)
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
                // Processors do this in one quick instruction.
                (Dyadic::Mult, Some(factor @ (3 | 5 | 9))) => {
                    let shifted = self.with(Opcode::Shl, left, factor.ilog2(), u64::MAX).value;
                    let product = self.builder.binary(Opcode::Add, left.value, shifted);
                    Bits::new(product, u64::MAX, left.most.saturating_mul(factor))
                }
                (Dyadic::Div, Some(divisor)) => self.quotient(left, right.value, divisor),
                _ => self.dyadic(*operator, left, right),
            };
        }
        left
    }

    fn dyadic(&mut self, operator: Dyadic, left: Bits, right: Bits) -> Bits {
        let (x, y, any) = (left.possible, right.possible, u64::MAX);
        let (opcode, possible, most) = match operator {
            Dyadic::And => (Opcode::And, x & y, left.most.min(right.most)),
            Dyadic::Or => (Opcode::Or, x | y, any),
            Dyadic::Nonequi => (Opcode::Xor, x | y, any),
            Dyadic::Add => (Opcode::Add, any, left.most.saturating_add(right.most)),
            Dyadic::Sub => (Opcode::Sub, any, any),
            Dyadic::Mult => (Opcode::Mul, any, left.most.saturating_mul(right.most)),
            Dyadic::Nand => return self.inverse_of(Dyadic::And, left, right),
            Dyadic::Nor => return self.inverse_of(Dyadic::Or, left, right),
            Dyadic::Equi => return self.inverse_of(Dyadic::Nonequi, left, right),
            Dyadic::Excl => {
                let inverted = Bits::new(self.builder.unary(Opcode::Not, right.value), any, any);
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
        Bits::new(self.builder.binary(opcode, left.value, right.value), possible, most)
    }

    /// The divisor is at least `least`, which is not 0.
    fn quotient(&mut self, dividend: Bits, divisor: Value, least: u64) -> Bits {
        let Bits { value, most, .. } = self.cut(dividend);
        Bits::new(self.builder.binary(Opcode::DivUnsigned, value, divisor), u64::MAX, most / least)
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
        Bits::new(self.builder.binary_imm(opcode, word.value, constant.into() as i64), possible, possible)
    }
}

/// The highest bit of `bits`, and all below it.
fn and_below(bits: u64) -> u64 {
    u64::MAX.checked_shr(bits.leading_zeros()).unwrap_or(0)
}

fn offset(address: u32) -> i32 {
    offset_of!(Shared, words) as i32 + address as i32 * WORD_BYTES
}
