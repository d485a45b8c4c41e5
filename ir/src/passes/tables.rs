//! Turns a switch that only chooses constants into a look-up, which has no jump to mispredict.
//!
//! Assumes that no later block uses a value of a case but through the arguments of its jump. That holds when there are
//! two different cases, since neither dominates the block that they jump to; debug builds verify the module afterwards.

use crate::builder::Builder;
use crate::entities::{Block, DataId, FuncId, Symbol, Type, Value};
use crate::instruction::{Access, Op, Opcode, Terminator};
use crate::module::{BlockData, Body, Linkage, Module};

const FEWEST_CASES: usize = 5;
/// A table may have this many rows for each case.
const SPARSENESS: u64 = 4;

/// A word that is known when linking: an address in some data, or a number.
type Entry = (Option<DataId>, u64);

/// A switch whose cases all jump on to `target`.
struct Choice {
    value: Value,
    default: Block,
    target: Block,
    lowest: i64,
    /// For each key from the lowest up, what its case passes.
    rows: Vec<Option<Vec<Entry>>>,
}

/// Leaves the cases' blocks unreachable, and adds data.
pub fn make_tables(module: &mut Module) {
    for index in 0..module.functions.len() {
        let Some(body) = &module.functions[index].body else { continue };
        let choices: Vec<_> =
            (0..).zip(&body.blocks).filter_map(|(at, block)| Some((Block(at), choice(body, block)?))).collect();
        if !choices.is_empty() {
            let mut builder = Builder::reopen(module, FuncId(index as u32));
            for (block, choice) in choices {
                builder.switch_to(block);
                look_up(module, &mut builder, &choice);
            }
            builder.finish(module);
        }
    }
}

fn choice(body: &Body, block: &BlockData) -> Option<Choice> {
    let Terminator::Switch { value, cases, default } = &block.terminator else { return None };
    let (lowest, highest) = (cases.iter().map(|case| case.0).min()?, cases.iter().map(|case| case.0).max()?);
    if cases.len() < FEWEST_CASES || highest.abs_diff(lowest) >= cases.len() as u64 * SPARSENESS {
        return None;
    }
    let (mut rows, mut target) = (vec![None; highest.abs_diff(lowest) as usize + 1], None);
    for &(key, case) in cases {
        let case = &body.blocks[case.index()];
        let Terminator::Jump(edge) = &case.terminator else { return None };
        let is_alike = *target.get_or_insert(edge.block) == edge.block;
        if !is_alike || edge.args.iter().any(|arg| body.values[arg.index()] != Type::Word) {
            return None;
        }
        let known = constants(case)?;
        let entry = |arg: &Value| known.iter().find(|known| known.0 == *arg).map(|known| known.1);
        rows[key.abs_diff(lowest) as usize] = Some(edge.args.iter().map(entry).collect::<Option<_>>()?);
    }
    // A case's values may be used further on only if it is the one way there.
    let is_shared = cases.iter().any(|case| case.1 != cases[0].1);
    is_shared.then_some(Choice { value: *value, default: *default, target: target?, lowest, rows })
}

/// The values of a block that computes nothing but constants.
fn constants(block: &BlockData) -> Option<Vec<(Value, Entry)>> {
    let mut known: Vec<(Value, Entry)> = Vec::new();
    for inst in &block.insts {
        let entry = match inst.op {
            Op::Const(bits) => (None, bits),
            Op::Address(Symbol::Data(id)) => (Some(id), 0),
            Op::Pure(Opcode::Add, operands) => {
                let [left, right] =
                    operands.map(|operand| known.iter().find(|known| known.0 == operand).map(|known| known.1));
                let (Some((data, offset)), Some((None, more))) = (left, right) else { return None };
                (data, offset.wrapping_add(more))
            }
            _ => return None,
        };
        known.push((inst.first_result, entry));
    }
    Some(known)
}

/// Each row is a word that says whether the key has a case, then the entries.
fn look_up(module: &mut Module, builder: &mut Builder, choice: &Choice) {
    let width = choice.rows.iter().flatten().map(Vec::len).max().unwrap_or(0);
    let table = module.declare_data("cases", Linkage::Local);
    let data = module.data_mut(table);
    for row in &choice.rows {
        data.push_word(row.is_some().into());
        for entry in row.clone().unwrap_or_else(|| vec![(None, 0); width]) {
            match entry {
                (Some(id), offset) => data.push_address(Symbol::Data(id), offset as i64),
                (None, word) => data.push_word(word),
            }
        }
    }
    let index = builder.binary_imm(Opcode::Add, choice.value, choice.lowest.wrapping_neg());
    let is_within = builder.binary_imm(Opcode::LtUnsigned, index, choice.rows.len() as i64);
    builder.exit_unless(is_within, choice.default);
    let (start, offset) = (builder.data_address(table), builder.binary_imm(Opcode::Mul, index, 8 * (1 + width as i64)));
    let row = builder.binary(Opcode::Add, start, offset);
    if choice.rows.contains(&None) {
        let flag = builder.load(Access::Word, row, 0);
        let has_case = builder.binary_imm(Opcode::Ne, flag, 0);
        builder.exit_unless(has_case, choice.default);
    }
    let args: Vec<Value> = (1..=width as i32).map(|column| builder.load(Access::Word, row, 8 * column)).collect();
    builder.jump(choice.target, &args);
}
