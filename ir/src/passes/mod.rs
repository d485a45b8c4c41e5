//! The passes. They shrink what Cranelift is given, and do what it does not: fold branches and make tables.
//! Value numbering, code motion and register allocation are Cranelift's.

mod dead_code;
mod fold;
mod layout;
mod tables;

use crate::graph::{prune_blocks, reverse_postorder};
use crate::module::{Body, Module};

/// Needs verified IR, and leaves it so. Renumbers blocks.
pub fn optimize(module: &mut Module) {
    for body in module.functions.iter_mut().filter_map(|function| function.body.as_mut()) {
        prune_blocks(body);
        fold::fold_constants(body);
        layout::skip_empty_blocks(body);
        prune_blocks(body);
        layout::spread_cold(body);
        layout::merge_blocks(body);
        prune_blocks(body);
        dead_code::remove_dead_code(body);
    }
    tables::make_tables(module);
}

/// Whether every block is reachable and in reverse postorder, as `prune_blocks` leaves them.
fn is_pruned(body: &Body) -> bool {
    reverse_postorder(body).iter().map(|block| block.index()).eq(0..body.blocks.len())
}
