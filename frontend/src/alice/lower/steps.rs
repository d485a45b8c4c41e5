//! Lays each program out as a flat list of steps, with small callees written in place, and cuts the list into pieces.
//!
//! Assumes that a call does nothing but run the callee's lines and count towards the depth, which `nesting` keeps. A
//! `FINDORDER` jumps by the place of a line, so a program that has one is never written in place and has nothing
//! written into it.

use std::ops::Range;

use super::call_graph::CallGraph;
use crate::alice::ast::{Expr, Line, Part, Statement};
use crate::alice::program::Linked;

/// The most orders in a callee that is written in place, and in all such copies together.
const INLINE_ORDERS: usize = 600;
const INLINE_BUDGET: usize = 30_000;
const INLINE_NESTING: u64 = 16;
/// The same limits for a callee that leads to recursion, which is so unrolled a little.
const RECURSIVE_ORDERS: usize = 80;
const RECURSIVE_NESTING: u64 = 2;
/// The most orders in a piece of several lines. The time to compile a function grows faster than its size.
const PIECE_ORDERS: usize = 3000;

/// One line, at one of the places where it is written out.
pub struct Step<'a> {
    pub action: Action<'a>,
    pub program: usize,
    /// The return that closes a program has none.
    pub line: Option<&'a Line>,
    /// How many orders the line translates to, as a measure of its size.
    pub size: usize,
    /// How many calls that were written in place it lies in.
    pub nesting: u64,
}

/// Targets are places in the list of steps.
#[derive(Clone, Copy)]
pub enum Action<'a> {
    Nothing,
    /// An assignment, or printing or reading.
    Plain(&'a Statement),
    Jump(usize),
    /// Jumps if the lowest bit of the condition is `when`.
    Branch {
        condition: &'a Expr,
        when: bool,
        target: usize,
    },
    Call(usize),
    /// The callee's steps follow.
    InlinedCall,
    FindOrder(&'a Expr),
    Return,
}

impl<'a> Action<'a> {
    pub fn walk(&self, visit: &mut impl FnMut(Part<'a>)) {
        match *self {
            Action::Plain(statement) => statement.walk(visit),
            Action::Branch { condition: expr, .. } | Action::FindOrder(expr) => expr.walk(visit),
            _ => {}
        }
    }

    pub fn target(&self) -> Option<usize> {
        match *self {
            Action::Jump(target) | Action::Branch { target, .. } => Some(target),
            _ => None,
        }
    }

    fn successors(&self, place: usize) -> impl Iterator<Item = usize> {
        let goes_on = !matches!(self, Action::Jump(_) | Action::Return);
        self.target().into_iter().chain(goes_on.then_some(place + 1))
    }
}

/// A program that has a `FINDORDER` has one step for each line. One that is only ever written in place has none.
#[derive(Default)]
pub struct Layout<'a> {
    pub steps: Vec<Step<'a>>,
    /// For each step, how many loops it lies in.
    pub loop_depths: Vec<u32>,
    /// For each step, how many ways lead to it.
    pub ways_in: Vec<u32>,
    pub pieces: Vec<Piece>,
}

pub struct Piece {
    pub steps: Range<usize>,
    /// The steps that another piece or a `FINDORDER` may go to, in order.
    pub entries: Vec<usize>,
}

impl Layout<'_> {
    pub fn piece_of(&self, step: usize) -> usize {
        self.pieces.partition_point(|piece| piece.steps.end <= step)
    }
}

/// Gives a layout for each program.
pub fn lay_out<'a>(linked: &'a Linked, graph: &CallGraph, inline: bool) -> Vec<Layout<'a>> {
    let mut layouts: Vec<Layout> = linked.programs.iter().map(|_| Layout::default()).collect();
    let mut wanted: Vec<usize> = if graph.any_finds_orders() { (0..layouts.len()).rev().collect() } else { vec![0] };
    let mut budget = if inline { INLINE_BUDGET } else { 0 };
    while let Some(program) = wanted.pop() {
        if !layouts[program].steps.is_empty() {
            continue;
        }
        let mut writer = Writer { linked, graph, budget: &mut budget, steps: Vec::new() };
        writer.write(program, 0, linked.programs[program].is_called());
        let mut steps = writer.steps;
        steps.push(Step { action: Action::Return, program, line: None, size: 1, nesting: 0 });
        wanted.extend(
            steps.iter().filter_map(|step| if let Action::Call(callee) = step.action { Some(callee) } else { None }),
        );
        debug_assert!(steps.iter().all(|step| step.nesting == 0 || !graph.finds_orders[step.program]));
        debug_assert!(!graph.finds_orders[program] || steps.len() == linked.programs[program].lines.len() + 1);
        layouts[program] = cut(steps, graph.finds_orders[program]);
    }
    layouts
}

struct Writer<'a, 'b> {
    linked: &'a Linked,
    graph: &'b CallGraph,
    budget: &'b mut usize,
    steps: Vec<Step<'a>>,
}

impl Writer<'_, '_> {
    /// Appends a program's lines. `repeats` is whether it may run more than once.
    fn write(&mut self, program: usize, nesting: u64, repeats: bool) {
        let (source, translated) = (&self.linked.programs[program], &self.linked.image.programs[program]);
        let end = source.lines.len();
        // Until they are mended below, targets are places of lines.
        let actions = source.lines.iter().zip(&source.links).map(|(line, &link)| match &line.statement {
            Statement::Nothing | Statement::Broken(_) => Action::Nothing,
            Statement::Goto(_) | Statement::EndWhile => Action::Jump(link),
            Statement::If(condition, _) => Action::Branch { condition, when: true, target: link },
            Statement::While(condition) => Action::Branch { condition, when: false, target: link + 1 },
            Statement::End if nesting > 0 => Action::Jump(end),
            Statement::End => Action::Return,
            Statement::Exeq(_) => Action::Call(link),
            Statement::FindOrder(word) => Action::FindOrder(word),
            plain => Action::Plain(plain),
        });
        let depths = loop_depths(actions.clone().map(|action| action.target()).collect());
        let mut starts = Vec::with_capacity(end + 1);
        for (((action, line), orders), depth) in actions.zip(&source.lines).zip(translated.lines()).zip(depths) {
            let start = self.steps.len();
            starts.push(start);
            self.steps.push(Step { action, program, line: Some(line), size: orders.len(), nesting });
            if let Action::Call(callee) = action
                && (repeats || depth > 0)
                && nesting < INLINE_NESTING
                && !self.graph.finds_orders[program]
                && self.can_afford(callee, nesting)
            {
                self.steps[start].action = Action::InlinedCall;
                self.write(callee, nesting + 1, true);
            }
        }
        starts.push(self.steps.len());
        for &start in &starts[..end] {
            if let Action::Jump(target) | Action::Branch { target, .. } = &mut self.steps[start].action {
                *target = starts[*target];
            }
        }
    }

    /// Whether a callee may be written in place. If so, it is charged to the budget.
    fn can_afford(&mut self, callee: usize, nesting: u64) -> bool {
        let size = self.linked.image.programs[callee].orders.len();
        let most = match (self.graph.bottoms_out[callee], self.graph.finds_orders[callee]) {
            (true, _) => INLINE_ORDERS,
            (false, false) if nesting < RECURSIVE_NESTING => RECURSIVE_ORDERS,
            _ => 0,
        };
        let fits = size <= most.min(*self.budget);
        *self.budget -= if fits { size } else { 0 };
        fits
    }
}

/// Takes where each place jumps to. A loop runs from a place to the last jump back to it.
fn loop_depths(targets: Vec<Option<usize>>) -> Vec<u32> {
    let mut is_head = vec![false; targets.len()];
    let mut depths = vec![0; targets.len()];
    let mut depth = 0;
    for (place, target) in targets.into_iter().enumerate().rev() {
        if let Some(head) = target.filter(|&head| head <= place && !is_head[head]) {
            is_head[head] = true;
            depth += 1;
        }
        depths[place] = depth;
        depth -= u32::from(is_head[place]);
    }
    depths
}

fn cut(steps: Vec<Step>, enter_anywhere: bool) -> Layout {
    let loop_depths = loop_depths(steps.iter().map(|step| step.action.target()).collect());
    let mut pieces = Vec::new();
    let mut start = 0;
    while start < steps.len() {
        let mut orders = 0;
        let fits = |step: &&Step| {
            orders += step.size;
            orders <= PIECE_ORDERS
        };
        let most = steps[start..].iter().take_while(fits).count().max(1);
        let mut end = start + most;
        if end < steps.len() {
            // The cut goes through as few loops as it can.
            let cuts = (start + most.div_ceil(4)..=end).rev();
            end = cuts.min_by_key(|&cut| loop_depths[cut].min(loop_depths[cut - 1])).unwrap_or(end);
        }
        pieces.push(Piece { steps: start..end, entries: Vec::new() });
        start = end;
    }
    let mut layout = Layout { ways_in: vec![0; steps.len()], steps, loop_depths, pieces };
    let mut is_entry = vec![enter_anywhere; layout.steps.len()];
    for (place, step) in layout.steps.iter().enumerate() {
        for next in step.action.successors(place) {
            layout.ways_in[next] += 1;
            is_entry[next] |= layout.piece_of(next) != layout.piece_of(place);
        }
    }
    layout.ways_in[0] += 1;
    for piece in &mut layout.pieces {
        piece.entries = piece.steps.clone().filter(|&step| is_entry[step]).collect();
        piece.entries.iter().for_each(|&entry| layout.ways_in[entry] += 1);
    }
    layout
}

#[cfg(test)]
mod tests {
    use super::loop_depths;

    #[test]
    fn two_jumps_back_to_one_line_make_one_loop() {
        let targets = vec![None, None, Some(6), Some(2), Some(1), Some(1), None, Some(7)];
        assert_eq!(loop_depths(targets), [0, 1, 2, 2, 1, 1, 0, 1]);
    }
}
