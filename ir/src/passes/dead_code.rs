//! Removes instructions and block parameters that nothing needs.
//!
//! Assumes that only a store, a `set` and a call have effects: a front end never counts on a load or a division to
//! trap. Only jumps and branches pass arguments to blocks.

use crate::entities::Value;
use crate::instruction::{Edge, Op, Terminator};
use crate::module::Body;

/// Needs every block reachable. A load whose result is unused goes too.
pub fn remove_dead_code(body: &mut Body) {
    debug_assert!(super::is_pruned(body));
    let live = live_values(body);
    let kept: Vec<Vec<bool>> =
        body.blocks.iter().map(|block| block.params.iter().map(|param| live[param.index()]).collect()).collect();
    for (i, block) in body.blocks.iter_mut().enumerate() {
        block.insts.retain(|inst| has_effect(&inst.op) || inst.results().any(|result| live[result.index()]));
        if i > 0 {
            block.params.retain(|param| live[param.index()]);
        }
        let edges = match &mut block.terminator {
            Terminator::Jump(edge) => std::slice::from_mut(edge),
            Terminator::Branch(_, edges) => edges,
            _ => continue,
        };
        for edge in edges {
            let mut keep = kept[edge.block.index()].iter();
            edge.args.retain(|_| keep.next() == Some(&true));
        }
    }
}

fn has_effect(op: &Op) -> bool {
    matches!(op, Op::Store { .. } | Op::Set(..) | Op::Call(..))
}

fn live_values(body: &Body) -> Vec<bool> {
    // Pairs (value, something that it is made from), and the values that are needed outright.
    let mut sources: Vec<(Value, Value)> = Vec::new();
    let mut needed = Vec::new();
    for block in &body.blocks {
        for inst in &block.insts {
            if has_effect(&inst.op) {
                inst.op.for_operands(|&operand| needed.push(operand));
            } else {
                inst.op.for_operands(|&operand| sources.extend(inst.results().map(|result| (result, operand))));
            }
        }
        let mut pass = |edge: &Edge| {
            sources.extend(body.blocks[edge.block.index()].params.iter().copied().zip(edge.args.iter().copied()));
        };
        match &block.terminator {
            Terminator::Jump(edge) => pass(edge),
            Terminator::Branch(condition, edges) => {
                needed.push(*condition);
                edges.iter().for_each(pass);
            }
            other => other.for_operands(|&operand| needed.push(operand)),
        }
    }
    sources.sort_unstable();
    let mut live = vec![false; body.values.len()];
    while let Some(value) = needed.pop() {
        if !std::mem::replace(&mut live[value.index()], true) {
            let start = sources.partition_point(|pair| pair.0 < value);
            needed.extend(sources[start..].iter().take_while(|pair| pair.0 == value).map(|pair| pair.1));
        }
    }
    live
}
