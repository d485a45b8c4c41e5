//! Inline arithmetic on small integers.
//!
//! ```text
//! Z is X + Y       (8x + 1) + 8y            the cell of X, plus that of Y less its tag
//! Z is X * Y       8x * y, then + 1         one is shifted down, and the tag is put back last
//! ```
//!
//! A cell is the value times 8, plus the tag. The values stay shifted, so a result overflows the machine's word just
//! when it is no longer a small integer, and the processor's own flag is the test. [`Integer`] says which form a value
//! is in, so that a tag is not put on only to be taken off.

use tercet_abi::prolog::cell::{Cell, INT, TAG_BITS, TAG_MASK};
use tercet_ir::{Block, Opcode, Value};
use tercet_reader::Dialect;

use super::{
    expression::{Expression, Function, Kind},
    floats::Floats,
};
use crate::prolog::{
    lower::generate::{
        machine::Code,
        state::{State, node::Id},
    },
    tuning,
};

const WORD_BITS: i64 = i64::BITS as i64;
/// Shifting right by this much leaves the sign: 0 or -1.
const TOP_BIT: i64 = WORD_BITS - 1;
/// A reciprocal is scaled to lie between 2^62 and 2^63: as precise as a positive word can be.
const RECIPROCAL_BITS: u32 = 62;

/// A small integer, in whichever form it came.
#[derive(Clone, Copy)]
pub enum Integer {
    Constant(i64),
    Tagged(Value),
    /// With zeros for its tag.
    Shifted(Value),
    Plain(Value),
}

/// One straight run of integer code. The operands must have been loaded.
pub struct Integers<'c, 'm> {
    pub code: &'c mut Code<'m>,
    pub state: &'c State,
    /// The operands that are known to be small integers.
    pub checked: &'c [Id],
    /// Where to go on anything unusual.
    pub slow: Block,
    /// Where to go if `/` has a remainder.
    pub inexact: Block,
    pub dialect: Dialect,
}

impl Integers<'_, '_> {
    /// Leaves for `slow` unless the result is a small integer.
    pub fn integer(&mut self, expression: &Expression) -> Integer {
        use Function::*;
        let (function, args) = match expression {
            Expression::Integer(value) => return Integer::Constant(*value),
            Expression::Operand(id) if self.checked.contains(id) => return Integer::Tagged(self.state.loaded(*id)),
            Expression::Operand(id) => {
                let value = self.state.loaded(*id);
                let value = self.code.follow(value, true);
                let is_integer = self.code.has_tag(value, INT);
                self.code.exit_unless(is_integer, self.slow);
                return Integer::Tagged(value);
            }
            Expression::Apply(Truncate | Floor | Ceiling | Round, _, args) if args[0].kind() == Kind::Integer => {
                return self.integer(&args[0]);
            }
            Expression::Apply(function @ (Truncate | Floor | Ceiling | Round), _, args) => {
                return Integer::Plain(
                    Floats::new(self.code, self.state, self.dialect, self.slow).rounded(*function, &args[0]),
                );
            }
            Expression::Apply(function, _, args) => (*function, args),
            Expression::Float(_) | Expression::Unboxed(_) => unreachable!("a float is not of the integer kind"),
        };
        let args: Vec<Integer> = args.iter().map(|arg| self.integer(arg)).collect();
        let (left, right) = (args[0], args[args.len() - 1]);
        match function {
            // `add` keeps the tag of its left operand, so a tagged one goes there.
            Add if matches!(right, Integer::Tagged(_)) => self.add(Opcode::AddChecked, right, left),
            Add => self.add(Opcode::AddChecked, left, right),
            Subtract => self.add(Opcode::SubChecked, left, right),
            Negate => self.add(Opcode::SubChecked, Integer::Constant(0), left),
            Multiply => self.multiply(left, right),
            Raise => self.raise(left, right),
            Abs => self.absolute(left),
            Sign => {
                let at_most_one = self.extreme(Opcode::Lt, left, Integer::Constant(1));
                self.extreme(Opcode::Gt, at_most_one, Integer::Constant(-1))
            }
            Gcd => self.gcd([left, right]),
            HighestBit | BitCount => self.count_bits(function, left),
            Min => self.extreme(Opcode::Lt, left, right),
            Max => self.extreme(Opcode::Gt, left, right),
            Quotient | Div | Mod | Rem => self.divide(function, left, right),
            Divide => self.divide_exactly(left, right),
            ShiftLeft | ShiftRight => self.shift(function, left, right),
            And | Or | Xor => {
                let (left, right) = (self.tagged(left), self.tagged(right));
                match function {
                    // The two tags are the same, so `and` and `or` keep one, and `xor` clears it.
                    And => Integer::Tagged(self.code.binary(Opcode::And, left, right)),
                    Or => Integer::Tagged(self.code.binary(Opcode::Or, left, right)),
                    _ => Integer::Shifted(self.code.binary(Opcode::Xor, left, right)),
                }
            }
            Complement => {
                let value = self.tagged(left);
                Integer::Tagged(self.code.binary_imm(Opcode::Xor, value, !TAG_MASK as i64))
            }
            _ => unreachable!("the function gives a float"),
        }
    }

    pub fn tagged(&mut self, integer: Integer) -> Value {
        match integer {
            Integer::Constant(value) => self.code.cell(Cell::int(value)),
            Integer::Tagged(value) => value,
            _ => {
                let shifted = self.shifted(integer);
                self.code.plus(shifted, INT as i64)
            }
        }
    }

    fn shifted(&mut self, integer: Integer) -> Value {
        match integer {
            Integer::Constant(value) => self.code.word(value << TAG_BITS),
            Integer::Tagged(value) => self.code.plus(value, -(INT as i64)),
            Integer::Shifted(value) => value,
            Integer::Plain(value) => self.code.binary_imm(Opcode::Shl, value, TAG_BITS.into()),
        }
    }

    pub fn plain(&mut self, integer: Integer) -> Value {
        match integer {
            Integer::Constant(value) => self.code.word(value),
            Integer::Tagged(value) | Integer::Shifted(value) => self.code.untag_integer(value),
            Integer::Plain(value) => value,
        }
    }

    /// Two words that compare as the integers do.
    pub fn alike(&mut self, both: [Integer; 2]) -> [Value; 2] {
        match both {
            [Integer::Plain(_) | Integer::Constant(_), Integer::Plain(_) | Integer::Constant(_)] => {
                both.map(|one| self.plain(one))
            }
            [Integer::Tagged(_), _] | [_, Integer::Tagged(_)] => both.map(|one| self.tagged(one)),
            _ => both.map(|one| self.shifted(one)),
        }
    }

    fn unless_overflow(&mut self, opcode: Opcode, left: Value, right: Value) -> Value {
        let ((result, overflowed), next) = (self.code.checked(opcode, left, right), self.code.block());
        self.code.branch(overflowed, self.slow, next);
        self.code.switch_to(next);
        result
    }

    /// Adds or subtracts.
    fn add(&mut self, opcode: Opcode, left: Integer, right: Integer) -> Integer {
        // The tags cancel.
        if let (Opcode::SubChecked, Integer::Tagged(left), Integer::Tagged(right)) = (opcode, left, right) {
            return Integer::Shifted(self.unless_overflow(opcode, left, right));
        }
        if let (Integer::Tagged(left), Integer::Constant(step)) = (left, right) {
            // Cranelift makes better code of this comparison than of a checked sum.
            let step = if opcode == Opcode::AddChecked { step } else { -step };
            let sum = self.code.plus(left, step.wrapping_shl(TAG_BITS));
            let is_right = self.code.binary(if step < 0 { Opcode::Le } else { Opcode::Ge }, sum, left);
            self.code.exit_unless(is_right, self.slow);
            return Integer::Tagged(sum);
        }
        let right = self.shifted(right);
        if matches!(left, Integer::Tagged(_) | Integer::Constant(_)) {
            let left = self.tagged(left);
            return Integer::Tagged(self.unless_overflow(opcode, left, right));
        }
        let left = self.shifted(left);
        Integer::Shifted(self.unless_overflow(opcode, left, right))
    }

    fn multiply(&mut self, left: Integer, right: Integer) -> Integer {
        // Just one factor must be shifted. One that is plain already stays so.
        let (left, right) =
            if matches!(left, Integer::Constant(_) | Integer::Plain(_)) { (right, left) } else { (left, right) };
        let (left, right) = (self.shifted(left), self.plain(right));
        Integer::Shifted(self.unless_overflow(Opcode::MulChecked, left, right))
    }

    fn raise(&mut self, base: Integer, exponent: Integer) -> Integer {
        match (base, exponent) {
            (_, Integer::Constant(exponent @ 1..=tuning::LARGEST_UNROLLED_POWER)) => {
                return (1..exponent).fold(base, |power, _| self.multiply(power, base));
            }
            (Integer::Constant(2), _) => return self.shift(Function::ShiftLeft, Integer::Constant(1), exponent),
            _ => {}
        }
        let (base, count, one) = (self.plain(base), self.plain(exponent), self.shifted(Integer::Constant(1)));
        // Taken as unsigned, a negative exponent is long too, and goes to the runtime.
        let is_short = self.code.binary_imm(Opcode::LtUnsigned, count, WORD_BITS);
        self.code.exit_unless(is_short, self.slow);
        let ((header, params), done) = (self.code.loop_header(&[one, count]), self.code.block());
        let (power, count) = (params[0], params[1]);
        let has_more = self.code.binary_imm(Opcode::Ne, count, 0);
        self.code.exit_unless(has_more, done);
        let next = [self.unless_overflow(Opcode::MulChecked, power, base), self.code.plus(count, -1)];
        self.code.jump(header, &next);
        self.code.switch_to(done);
        Integer::Shifted(power)
    }

    fn absolute(&mut self, value: Integer) -> Integer {
        // The least integer has no small negation, and overflows here.
        let negated = self.add(Opcode::SubChecked, Integer::Constant(0), value);
        self.extreme(Opcode::Gt, value, negated)
    }

    /// By Euclid's method.
    fn gcd(&mut self, both: [Integer; 2]) -> Integer {
        let both = both.map(|one| {
            let absolute = self.absolute(one);
            self.plain(absolute)
        });
        let ((header, params), done) = (self.code.loop_header(&both), self.code.block());
        let has_more = self.code.binary_imm(Opcode::Ne, params[1], 0);
        self.code.exit_unless(has_more, done);
        let remainder = self.code.binary(Opcode::RemUnsigned, params[0], params[1]);
        self.code.jump(header, &[params[1], remainder]);
        self.code.switch_to(done);
        Integer::Plain(params[0])
    }

    /// `msb` or `popcount`. Only a positive argument is inline.
    fn count_bits(&mut self, function: Function, value: Integer) -> Integer {
        let value = self.plain(value);
        let is_positive = self.code.binary_imm(Opcode::Gt, value, 0);
        self.code.exit_unless(is_positive, self.slow);
        if function == Function::BitCount {
            return Integer::Plain(self.code.unary(Opcode::CountOnes, value));
        }
        let zeros = self.code.unary(Opcode::LeadingZeros, value);
        // For a count up to 63, this is 63 less the count.
        Integer::Plain(self.code.binary_imm(Opcode::Xor, zeros, TOP_BIT))
    }

    fn extreme(&mut self, wins: Opcode, left: Integer, right: Integer) -> Integer {
        let (left, right) = (self.tagged(left), self.tagged(right));
        let left_wins = self.code.binary(wins, left, right);
        Integer::Tagged(self.code.select(left_wins, left, right))
    }

    fn divide_exactly(&mut self, dividend: Integer, divisor: Integer) -> Integer {
        // The float code can do a negative divisor too.
        let quotient =
            Integers { code: self.code, slow: self.inexact, ..*self }.divide(Function::Quotient, dividend, divisor);
        let [whole, by, times] = [dividend, divisor, quotient].map(|integer| self.plain(integer));
        let product = self.code.binary(Opcode::Mul, times, by);
        let is_exact = self.code.binary(Opcode::Eq, product, whole);
        self.code.exit_unless(is_exact, self.inexact);
        quotient
    }

    /// Only a positive divisor is inline.
    fn divide(&mut self, function: Function, dividend: Integer, divisor: Integer) -> Integer {
        // `mod` has the divisor's sign, so a mask is right for a negative dividend too. It keeps the tag.
        if let (Function::Mod, Integer::Constant(divisor @ 1..)) = (function, divisor)
            && divisor.count_ones() == 1
        {
            let dividend = self.tagged(dividend);
            return Integer::Tagged(self.code.binary_imm(Opcode::And, dividend, Cell::int(divisor - 1).0 as i64));
        }
        let (whole, by) = (self.plain(dividend), self.plain(divisor));
        let (quotient, remainder) = if let Integer::Constant(divisor @ 1..) = divisor {
            let quotient = self.quotient_by_constant(dividend, divisor);
            let product = self.code.binary(Opcode::Mul, quotient, by);
            (quotient, self.code.binary(Opcode::Sub, whole, product))
        } else {
            let is_positive = self.code.binary_imm(Opcode::Gt, by, 0);
            self.code.exit_unless(is_positive, self.slow);
            (self.code.binary(Opcode::Div, whole, by), self.code.binary(Opcode::Rem, whole, by))
        };
        // The machine rounds towards zero. `div` and `mod` round down, which differs just when the remainder is
        // negative.
        let sign = self.code.binary_imm(Opcode::Shr, remainder, TOP_BIT);
        Integer::Plain(match function {
            Function::Quotient => quotient,
            Function::Rem => remainder,
            Function::Div => self.code.binary(Opcode::Add, quotient, sign),
            _ => {
                let correction = self.code.binary(Opcode::And, sign, by);
                self.code.binary(Opcode::Add, remainder, correction)
            }
        })
    }

    /// Multiplies by the divisor's reciprocal, rounded up, as Granlund and Montgomery do.
    fn quotient_by_constant(&mut self, dividend: Integer, divisor: i64) -> Value {
        let bits = (divisor as u64).next_power_of_two().trailing_zeros();
        let reciprocal = (1u128 << (RECIPROCAL_BITS + bits)) / divisor as u128 + 1;
        let dividend = self.shifted(dividend);
        let high = self.code.binary_imm(Opcode::MulHigh, dividend, reciprocal as i64);
        let floor = self.code.binary_imm(Opcode::Shr, high, (RECIPROCAL_BITS + bits + TAG_BITS - u64::BITS).into());
        // For a negative dividend that is one below the quotient rounded towards zero.
        let sign = self.code.binary_imm(Opcode::Shr, dividend, TOP_BIT);
        self.code.binary(Opcode::Sub, floor, sign)
    }

    fn shift(&mut self, function: Function, value: Integer, count: Integer) -> Integer {
        let count = self.plain(count);
        let in_range = self.code.binary_imm(Opcode::LtUnsigned, count, WORD_BITS);
        self.code.exit_unless(in_range, self.slow);
        if function == Function::ShiftRight {
            let value = self.plain(value);
            return Integer::Plain(self.code.binary(Opcode::Shr, value, count));
        }
        let value = self.shifted(value);
        let result = self.code.binary(Opcode::Shl, value, count);
        // A shift sets no flag for overflow. Nothing was lost if shifting back gives the same.
        let back = self.code.binary(Opcode::Shr, result, count);
        let is_whole = self.code.binary(Opcode::Eq, back, value);
        self.code.exit_unless(is_whole, self.slow);
        Integer::Shifted(result)
    }
}
