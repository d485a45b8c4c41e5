//! Constant folding, of values and of branches.
//!
//! Assumes that a value is met before its uses, that a bool is 0 or 1, and that words wrap and shift counts are taken
//! modulo 64, as in the back end. A division that would trap is left alone.

use crate::entities::Value;
use crate::instruction::{Op, Opcode, Terminator};
use crate::module::Body;

/// Needs the blocks in reverse postorder. May leave blocks unreachable and values unused.
pub fn fold_constants(body: &mut Body) {
    debug_assert!(super::is_pruned(body));
    let mut constants: Vec<Option<u64>> = vec![None; body.values.len()];
    let mut same_as: Vec<Value> = (0..body.values.len() as u32).map(Value).collect();
    // For a value that is another plus a constant, those two.
    let mut sums: Vec<Option<(Value, u64)>> = vec![None; body.values.len()];
    for block in &mut body.blocks {
        for inst in &mut block.insts {
            inst.op.for_operands_mut(|value| *value = same_as[value.index()]);
            let result = inst.first_result.index();
            match inst.op {
                Op::Const(bits) => constants[result] = Some(bits),
                Op::Pure(opcode, [left, right]) => match (constants[left.index()], constants[right.index()]) {
                    (Some(a), Some(b)) => {
                        if let Some(bits) = evaluate(opcode, a, b) {
                            inst.op = Op::Const(bits);
                            constants[result] = Some(bits);
                        }
                    }
                    (None, Some(b)) if right_identity(opcode) == Some(b) => same_as[result] = left,
                    (None, Some(b)) if opcode == Opcode::Add => match sums[left.index()] {
                        Some((base, a)) if a.wrapping_add(b) == 0 => same_as[result] = base,
                        _ => sums[result] = Some((left, b)),
                    },
                    _ => {}
                },
                Op::Select([condition, then, otherwise]) => {
                    if let Some(bits) = constants[condition.index()] {
                        same_as[result] = if bits != 0 { then } else { otherwise };
                    }
                }
                _ => {}
            }
        }
        block.terminator.for_operands_mut(|value| *value = same_as[value.index()]);
        let taken = match &block.terminator {
            Terminator::Branch(_, [then, otherwise]) if then == otherwise => Some(then.clone()),
            Terminator::Branch(condition, edges) => {
                constants[condition.index()].map(|bits| edges[usize::from(bits == 0)].clone())
            }
            Terminator::Switch { value, cases, default } => constants[value.index()]
                .map(|bits| cases.iter().find(|case| case.0 == bits as i64).map_or(*default, |case| case.1).into()),
            _ => None,
        };
        if let Some(edge) = taken {
            block.terminator = Terminator::Jump(edge);
        }
    }
}

fn right_identity(opcode: Opcode) -> Option<u64> {
    use Opcode::*;
    match opcode {
        Add | Sub | Or | Xor | Shl | Shr | ShrUnsigned | RotateLeft | RotateRight | BoolOr => Some(0),
        Mul | Div | DivUnsigned | BoolAnd => Some(1),
        And => Some(u64::MAX),
        _ => None,
    }
}

/// Words and bools only: floats are left to the machine that will run the program.
fn evaluate(opcode: Opcode, a: u64, b: u64) -> Option<u64> {
    use Opcode::*;
    let (x, y, count) = (a as i64, b as i64, (b % 64) as u32);
    Some(match opcode {
        Add => a.wrapping_add(b),
        Sub => a.wrapping_sub(b),
        Mul => a.wrapping_mul(b),
        Neg => a.wrapping_neg(),
        MulHigh => ((i128::from(x) * i128::from(y)) >> 64) as u64,
        Div => x.checked_div(y)? as u64,
        Rem => x.checked_rem(y)? as u64,
        DivUnsigned => a.checked_div(b)?,
        RemUnsigned => a.checked_rem(b)?,
        And | BoolAnd => a & b,
        Or | BoolOr => a | b,
        Xor => a ^ b,
        Not => !a,
        Shl => a << count,
        Shr => (x >> count) as u64,
        ShrUnsigned => a >> count,
        RotateLeft => a.rotate_left(count),
        RotateRight => a.rotate_right(count),
        CountOnes => a.count_ones().into(),
        LeadingZeros => a.leading_zeros().into(),
        Eq => (a == b).into(),
        Ne => (a != b).into(),
        Lt => (x < y).into(),
        Le => (x <= y).into(),
        Gt => (x > y).into(),
        Ge => (x >= y).into(),
        LtUnsigned => (a < b).into(),
        LeUnsigned => (a <= b).into(),
        GtUnsigned => (a > b).into(),
        GeUnsigned => (a >= b).into(),
        BoolToWord => a,
        BoolNot => a ^ 1,
        _ => return None,
    })
}
