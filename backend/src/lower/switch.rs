//! Lowers a switch to a search tree whose dense stretches are jump tables.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value, types};
use cranelift_frontend::FunctionBuilder;

/// Up to this many cases, comparing with each in turn beats an indirect jump.
const LINEAR: usize = 4;
/// A table may have this many entries for each case.
const SPARSENESS: u64 = 8;

/// `cases` must be sorted. Ends the current block.
pub fn lower_switch(builder: &mut FunctionBuilder, value: Value, cases: &[(i64, Block)], default: Block, cold: bool) {
    let new_block = |builder: &mut FunctionBuilder| {
        let block = builder.create_block();
        if cold {
            builder.set_cold_block(block);
        }
        block
    };
    if cases.len() <= LINEAR {
        for &(key, target) in cases {
            let (next, matches) = (new_block(builder), builder.ins().icmp_imm_s(IntCC::Equal, value, key));
            builder.ins().brif(matches, target, &[], next, &[]);
            builder.switch_to_block(next);
        }
        builder.ins().jump(default, &[]);
        return;
    }
    let lowest = cases[0].0;
    let span = cases[cases.len() - 1].0.abs_diff(lowest);
    if span < cases.len() as u64 * SPARSENESS {
        let index = builder.ins().iadd_imm_s(value, lowest.wrapping_neg());
        let outside = builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, index, span as i64);
        let lookup = new_block(builder);
        builder.ins().brif(outside, default, &[], lookup, &[]);
        builder.switch_to_block(lookup);
        let mut targets = vec![default; span as usize + 1];
        for &(key, target) in cases {
            targets[key.abs_diff(lowest) as usize] = target;
        }
        let targets: Vec<_> = targets.into_iter().map(|target| builder.func.dfg.block_call(target, &[])).collect();
        let otherwise = builder.func.dfg.block_call(default, &[]);
        let table = builder.create_jump_table(JumpTableData::new(otherwise, &targets));
        let index = builder.ins().ireduce(types::I32, index);
        builder.ins().br_table(index, table);
        return;
    }
    let (low, high) = cases.split_at(cases.len() / 2);
    let (below, above) = (new_block(builder), new_block(builder));
    let is_below = builder.ins().icmp_imm_s(IntCC::SignedLessThan, value, high[0].0);
    builder.ins().brif(is_below, below, &[], above, &[]);
    for (block, half) in [(below, low), (above, high)] {
        builder.switch_to_block(block);
        lower_switch(builder, value, half, default, cold);
    }
}
