//! The control-flow graph: orders, reachability and dominance.

use crate::entities::Block;
use crate::module::Body;

/// The reachable blocks, each after all that dominate it, and a branch's first target before its second.
pub fn reverse_postorder(body: &Body) -> Vec<Block> {
    let mut seen = vec![false; body.blocks.len()];
    let mut order = Vec::with_capacity(body.blocks.len());
    let mut stack = vec![(Block(0), false)];
    while let Some((block, finished)) = stack.pop() {
        if finished {
            order.push(block);
        } else if !std::mem::replace(&mut seen[block.index()], true) {
            stack.push((block, true));
            body.blocks[block.index()].terminator.for_targets(|&target| stack.push((target, false)));
        }
    }
    order.reverse();
    order
}

/// Drops unreachable blocks, and renumbers the rest in reverse postorder.
pub(crate) fn prune_blocks(body: &mut Body) {
    let order = reverse_postorder(body);
    let mut renamed = vec![Block(0); body.blocks.len()];
    for (new, old) in (0..).zip(&order) {
        renamed[old.index()] = Block(new);
    }
    body.blocks = order.iter().map(|old| std::mem::take(&mut body.blocks[old.index()])).collect();
    for block in &mut body.blocks {
        block.terminator.for_targets_mut(|target| *target = renamed[target.index()]);
    }
}

/// Answers "does every path to one block pass through another?" in constant time.
pub(crate) struct Dominance {
    /// Each block's interval in a preorder walk of the dominator tree.
    intervals: Vec<(usize, usize)>,
}

impl Dominance {
    /// `order` is the body's reverse postorder. The method is Cooper, Harvey and Kennedy's.
    pub fn new(body: &Body, order: &[Block]) -> Dominance {
        const UNKNOWN: usize = usize::MAX;
        let mut rank = vec![UNKNOWN; body.blocks.len()];
        for (i, block) in order.iter().enumerate() {
            rank[block.index()] = i;
        }
        let mut predecessors = vec![Vec::new(); order.len()];
        for (i, block) in order.iter().enumerate().rev() {
            body.blocks[block.index()].terminator.for_targets(|target| predecessors[rank[target.index()]].push(i));
        }
        let mut parent = vec![UNKNOWN; order.len()];
        parent[0] = 0;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for i in 1..order.len() {
                let common = |mut a: usize, mut b: usize| {
                    while a != b {
                        if a > b { a = parent[a] } else { b = parent[b] }
                    }
                    a
                };
                let known = predecessors[i].iter().copied().filter(|&p| parent[p] != UNKNOWN);
                let found = known.reduce(common).unwrap_or(UNKNOWN);
                changed |= std::mem::replace(&mut parent[i], found) != found;
            }
        }
        let mut size = vec![1; order.len()];
        for i in (1..order.len()).rev() {
            size[parent[i]] += size[i];
        }
        let mut next_child = vec![1; order.len()];
        let mut intervals = vec![(UNKNOWN, UNKNOWN); body.blocks.len()];
        intervals[0] = (0, size[0]);
        for i in 1..order.len() {
            let start = next_child[parent[i]];
            next_child[parent[i]] += size[i];
            next_child[i] = start + 1;
            intervals[order[i].index()] = (start, start + size[i]);
        }
        Dominance { intervals }
    }

    pub fn dominates(&self, above: Block, below: Block) -> bool {
        let (start, end) = self.intervals[above.index()];
        (start..end).contains(&self.intervals[below.index()].0)
    }
}
