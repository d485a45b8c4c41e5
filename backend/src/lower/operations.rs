//! Arithmetic, comparisons and conversions.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, types};
use tercet_ir::{Opcode, Value};

use super::{Lowering, WORD};

/// How to make the opposite of a condition.
#[derive(Clone, Copy)]
pub enum Negation {
    Words(IntCC, clif::Value, clif::Value),
    Floats(FloatCC, clif::Value, clif::Value),
    Value(clif::Value),
}

impl Lowering<'_> {
    /// Gives the first result, and records a second one itself.
    pub(super) fn pure(&mut self, opcode: Opcode, operands: [Value; 2], result: Value) -> clif::Value {
        use Opcode::*;
        let [a, b] = operands.map(|operand| self.value(operand));
        let ins = self.builder.ins();
        match opcode {
            Add => ins.iadd(a, b),
            Sub => ins.isub(a, b),
            Mul => ins.imul(a, b),
            Neg => ins.ineg(a),
            MulHigh => ins.smulhi(a, b),
            Div => ins.sdiv(a, b),
            Rem => ins.srem(a, b),
            DivUnsigned => ins.udiv(a, b),
            RemUnsigned => ins.urem(a, b),
            AddChecked | SubChecked | MulChecked => {
                let (value, overflowed) = match opcode {
                    AddChecked => ins.sadd_overflow(a, b),
                    SubChecked => ins.ssub_overflow(a, b),
                    _ => ins.smul_overflow(a, b),
                };
                self.values[result.index() + 1] = overflowed;
                value
            }
            And | BoolAnd => ins.band(a, b),
            Or | BoolOr => ins.bor(a, b),
            Xor => ins.bxor(a, b),
            Not => ins.bnot(a),
            Shl => ins.ishl(a, b),
            Shr => ins.sshr(a, b),
            ShrUnsigned => ins.ushr(a, b),
            RotateLeft => ins.rotl(a, b),
            RotateRight => ins.rotr(a, b),
            CountOnes => ins.popcnt(a),
            LeadingZeros => ins.clz(a),
            Eq | Ne | Lt | Le | Gt | Ge | LtUnsigned | LeUnsigned | GtUnsigned | GeUnsigned => {
                let condition = word_condition(opcode);
                self.negation_of.insert(result, Negation::Words(condition.complement(), a, b));
                ins.icmp(condition, a, b)
            }
            FAdd => ins.fadd(a, b),
            FSub => ins.fsub(a, b),
            FMul => ins.fmul(a, b),
            FDiv => ins.fdiv(a, b),
            FNeg => ins.fneg(a),
            FAbs => ins.fabs(a),
            Sqrt => ins.sqrt(a),
            FEq | FNe | FLt | FLe | FGt | FGe => {
                let condition = float_condition(opcode);
                // Cranelift has no "unordered or less" and its like for AArch64.
                if matches!(opcode, FEq | FNe) || self.isa.name() == "x64" {
                    self.negation_of.insert(result, Negation::Floats(condition.complement(), a, b));
                }
                ins.fcmp(condition, a, b)
            }
            ToFloat => ins.fcvt_from_sint(types::F64, a),
            ToInteger => ins.fcvt_to_sint_sat(WORD, a),
            FloatBits => ins.bitcast(WORD, MemFlagsData::new(), a),
            FloatFromBits => ins.bitcast(types::F64, MemFlagsData::new(), a),
            BoolToWord => ins.uextend(WORD, a),
            BoolNot => {
                self.negation_of.insert(result, Negation::Value(a));
                self.negated(operands[0])
            }
        }
    }

    pub(super) fn negated(&mut self, condition: Value) -> clif::Value {
        let (value, ins) = (self.values[condition.index()], self.builder.ins());
        match self.negation_of.get(&condition) {
            Some(&Negation::Words(condition, a, b)) => ins.icmp(condition, a, b),
            Some(&Negation::Floats(condition, a, b)) => ins.fcmp(condition, a, b),
            Some(&Negation::Value(value)) => value,
            None => ins.icmp_imm_u(IntCC::Equal, value, 0),
        }
    }
}

fn word_condition(opcode: Opcode) -> IntCC {
    match opcode {
        Opcode::Eq => IntCC::Equal,
        Opcode::Ne => IntCC::NotEqual,
        Opcode::Lt => IntCC::SignedLessThan,
        Opcode::Le => IntCC::SignedLessThanOrEqual,
        Opcode::Gt => IntCC::SignedGreaterThan,
        Opcode::Ge => IntCC::SignedGreaterThanOrEqual,
        Opcode::LtUnsigned => IntCC::UnsignedLessThan,
        Opcode::LeUnsigned => IntCC::UnsignedLessThanOrEqual,
        Opcode::GtUnsigned => IntCC::UnsignedGreaterThan,
        _ => IntCC::UnsignedGreaterThanOrEqual,
    }
}

fn float_condition(opcode: Opcode) -> FloatCC {
    match opcode {
        Opcode::FEq => FloatCC::Equal,
        Opcode::FNe => FloatCC::NotEqual,
        Opcode::FLt => FloatCC::LessThan,
        Opcode::FLe => FloatCC::LessThanOrEqual,
        Opcode::FGt => FloatCC::GreaterThan,
        _ => FloatCC::GreaterThanOrEqual,
    }
}
