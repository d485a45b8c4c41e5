//! The terminators.

use cranelift_codegen::ir::{self as clif, InstBuilder};
use tercet_ir::{Edge, Terminator, Value};

use super::{Lowering, switch::lower_switch};

impl Lowering<'_> {
    fn branch(&mut self, condition: Value, mut edges: [&Edge; 2], cold: bool) {
        let is_cold = |edge: &Edge| self.body.blocks[edge.block.index()].cold;
        // Cranelift lays out a branch's second target next, and the IR asks for the first.
        let condition = if is_cold(edges[0]) || !self.negation_of.contains_key(&condition) {
            self.value(condition)
        } else {
            edges.reverse();
            self.negated(condition)
        };
        // The block that Cranelift adds on an edge is cold only if the target is, and would interrupt the usual path.
        let detours = edges.map(|edge| (cold && !is_cold(edge)).then(|| self.builder.create_block()));
        let [then, otherwise] =
            [0, 1].map(|at| detours[at].map_or_else(|| self.edge(edges[at]), |block| (block, Vec::new())));
        self.builder.ins().brif(condition, then.0, &then.1, otherwise.0, &otherwise.1);
        for (edge, detour) in edges.into_iter().zip(detours) {
            if let Some(detour) = detour {
                let (block, args) = self.edge(edge);
                self.builder.switch_to_block(detour);
                self.builder.set_cold_block(detour);
                self.builder.ins().jump(block, &args);
            }
        }
    }

    fn edge(&self, edge: &Edge) -> (clif::Block, Vec<clif::BlockArg>) {
        (self.blocks[edge.block.index()], edge.args.iter().map(|&arg| self.value(arg).into()).collect())
    }

    pub(super) fn terminator(&mut self, terminator: &Terminator, cold: bool) {
        match terminator {
            Terminator::Jump(edge) => {
                let (block, args) = self.edge(edge);
                self.builder.ins().jump(block, &args);
            }
            Terminator::Branch(condition, [then, otherwise]) => {
                self.branch(*condition, [then, otherwise], cold);
            }
            Terminator::Switch { value, cases, default } => {
                let mut cases: Vec<_> = cases.iter().map(|&(key, block)| (key, self.blocks[block.index()])).collect();
                cases.sort_unstable();
                let (value, default) = (self.value(*value), self.blocks[default.index()]);
                lower_switch(&mut self.builder, value, &cases, default, cold);
            }
            Terminator::Return(values) => {
                if let Some(outer) = self.outer_state {
                    self.builder.ins().set_pinned_reg(outer);
                }
                let values = self.value_list(values);
                self.builder.ins().return_(&values);
            }
            Terminator::TailCall(call) => {
                self.call(call, true);
            }
            Terminator::Unreachable => {
                self.builder.ins().trap(clif::TrapCode::unwrap_user(1));
            }
        }
    }
}
