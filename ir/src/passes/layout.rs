//! Passes that tidy the control-flow graph.
//!
//! They assume that a block with no parameters and no instructions defines nothing, and that a block with one way in is
//! dominated by it. Coldness is advice on placement, and never changes what a program does.

use crate::entities::{Block, Value};
use crate::instruction::Terminator;
use crate::module::Body;

/// Sends jumps past blocks that only jump on. Follows only forward jumps, so it ends; leaves those blocks unreachable.
pub fn skip_empty_blocks(body: &mut Body) {
    let mut destination: Vec<Block> = (0..body.blocks.len() as u32).map(Block).collect();
    for (i, block) in body.blocks.iter().enumerate().skip(1).rev() {
        if let Terminator::Jump(edge) = &block.terminator
            && block.params.is_empty()
            && block.insts.is_empty()
            && edge.args.is_empty()
            && edge.block.index() > i
            && !block.cold
        {
            destination[i] = destination[edge.block.index()];
        }
    }
    for block in &mut body.blocks {
        block.terminator.for_targets_mut(|target| *target = destination[target.index()]);
    }
}

/// Makes cold every block that only cold blocks lead to. Needs the blocks in reverse postorder.
pub fn spread_cold(body: &mut Body) {
    debug_assert!(super::is_pruned(body));
    let mut warm = vec![false; body.blocks.len()];
    warm[0] = true;
    for (i, block) in body.blocks.iter_mut().enumerate() {
        block.cold |= !warm[i];
        if !block.cold {
            block.terminator.for_targets(|target| warm[target.index()] = true);
        }
    }
}

/// Joins each block to its only predecessor, if that has no other successor. Needs the blocks in reverse postorder;
/// leaves the joined ones unreachable.
pub fn merge_blocks(body: &mut Body) {
    debug_assert!(super::is_pruned(body));
    let mut entries = vec![0u32; body.blocks.len()];
    for block in &body.blocks {
        block.terminator.for_targets(|target| entries[target.index()] += 1);
    }
    let mut same_as: Vec<Value> = (0..body.values.len() as u32).map(Value).collect();
    for i in 0..body.blocks.len() {
        while let Terminator::Jump(edge) = &body.blocks[i].terminator
            && entries[edge.block.index()] == 1
            && edge.block.index() > i
        {
            let edge = edge.clone();
            let next = std::mem::take(&mut body.blocks[edge.block.index()]);
            for (param, arg) in next.params.iter().zip(&edge.args) {
                same_as[param.index()] = *arg;
            }
            let block = &mut body.blocks[i];
            block.insts.extend(next.insts);
            block.terminator = next.terminator;
            block.position = next.position;
            block.cold |= next.cold && i > 0;
        }
    }
    let mut resolve = |value: &mut Value| {
        let start = *value;
        while same_as[value.index()] != *value {
            *value = same_as[value.index()];
        }
        same_as[start.index()] = *value;
    };
    for block in &mut body.blocks {
        block.insts.iter_mut().for_each(|inst| inst.op.for_operands_mut(&mut resolve));
        block.terminator.for_operands_mut(&mut resolve);
    }
}
