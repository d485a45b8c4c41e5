//! The blocks of one function, and the jumps between its steps.
//!
//! Steps are lowered in order, and what is known about variables goes along each jump forward. A step that is reached
//! from behind is a *head*, where nothing is known. A jump goes past any test whose outcome is known, so a flag that a
//! callee sets for its caller to test costs nothing.
//!
//! Assumes that every jump to a step that is no head is made before the step is lowered, and that `ways_in` counts
//! every way to a step: tests are joined only where nothing enters between them.

use std::ops::Range;

use tercet_ir::Block;

use super::known::Known;
use super::steps::{Action, Layout, Piece};
use super::words::{BitTest, Words};
use crate::alice::ast::Statement;

/// How many steps a jump is followed through.
const MOST_SKIPPED: usize = 16;
/// The most orders that are repeated to save a test.
const REPEATED_ORDERS: usize = 16;

pub struct Flow<'a> {
    layout: &'a Layout<'a>,
    steps: Range<usize>,
    optimize: bool,
    /// One for each step that a jump may lead to.
    labels: Vec<Option<Label>>,
    /// The first step that has not been begun.
    next: usize,
    /// Steps of other pieces, each with a block that leads there.
    pub exits: Vec<(usize, Block)>,
}

pub struct WayToTest {
    /// The steps on the way that do something.
    pub assignments: Vec<usize>,
    /// Where the test leads.
    pub after: usize,
}

struct Label {
    block: Block,
    is_head: bool,
    /// What holds on every way in so far; `None` while there is none.
    known: Option<Known>,
}

impl<'a> Flow<'a> {
    pub fn new(layout: &'a Layout<'a>, piece: &Piece, optimize: bool, words: &mut Words) -> Flow<'a> {
        let steps = piece.steps.clone();
        let label = |place: usize| {
            let is_target = place == steps.start
                || layout.ways_in[place] > 1
                || matches!(layout.steps[place - 1].action, Action::Jump(_) | Action::Branch { .. } | Action::Return);
            is_target.then(|| Label { block: words.builder.block(), is_head: false, known: None })
        };
        let labels = steps.clone().map(label).collect();
        let mut flow = Flow { layout, steps: steps.clone(), optimize, labels, next: steps.start, exits: Vec::new() };
        piece.entries.iter().for_each(|&entry| flow.make_head(entry));
        for place in steps.clone() {
            if let Some(head) = layout.steps[place].action.target().filter(|head| (steps.start..=place).contains(head))
            {
                flow.make_head(head);
            }
        }
        flow
    }

    /// Begins the step at `place`, and tells whether it can be reached.
    pub fn begin(&mut self, place: usize, words: &mut Words) -> bool {
        if self.label(place).is_some() {
            self.go_to(place, words);
        }
        self.next = place + 1;
        if let Some(label) = self.label(place) {
            let known = label.known.take();
            if let Some(known) = if label.is_head { Some(Known::default()) } else { known } {
                words.begin_block(label.block, known);
            }
        }
        words.builder.current().is_some()
    }

    pub fn go_to(&mut self, step: usize, words: &mut Words) {
        if words.builder.current().is_some() {
            let block = self.edge(step, words);
            words.builder.jump(block, &[]);
        }
    }

    /// The block for a jump from here to `step`.
    pub fn edge(&mut self, step: usize, words: &mut Words) -> Block {
        debug_assert!(self.allows(step), "step {step} has no label, or has been lowered on what was known before");
        let Some(label) = self.label(step) else {
            let block = words.builder.block();
            self.exits.push((step, block));
            return block;
        };
        label.known.get_or_insert_with(|| words.known.clone()).meet(&words.known);
        label.block
    }

    /// Whether a jump from here may lead to `step`.
    pub fn allows(&self, step: usize) -> bool {
        let label = || self.labels[step - self.steps.start].as_ref();
        !self.steps.contains(&step) || label().is_some_and(|label| label.is_head || step >= self.next)
    }

    /// The run of steps from `place` that jump to one target on bits of one variable, as one test, and the step after
    /// them. This is how ALICE asks whether a word is zero.
    pub fn joint_test(&self, place: usize, words: &Words) -> Option<(BitTest, usize)> {
        let (mut test, target) = self.bit_test(place, words).filter(|_| self.optimize)?;
        let mut next = place + 1;
        while self.steps.contains(&next)
            && self.layout.ways_in[next] == 1
            && self.allows(next + 1)
            && let Some((more, other_target)) = self.bit_test(next, words)
            && (more.address, more.if_set, other_target) == (test.address, test.if_set, target)
        {
            test.bits |= more.bits;
            next += 1;
        }
        (next > place + 1).then_some((test, next))
    }

    /// The way from `step` to the next test, if it is short, leaves the tested variable alone, and the outcome is
    /// known.
    pub fn way_to_test(&self, mut step: usize, words: &Words) -> Option<WayToTest> {
        let (mut assignments, mut assigned, mut orders) = (Vec::new(), Vec::new(), 0);
        for _ in 0..MOST_SKIPPED {
            step = match self.layout.steps[step].action {
                _ if !self.steps.contains(&step) || !self.optimize => return None,
                Action::Nothing => step + 1,
                Action::Jump(target) => target,
                Action::Plain(Statement::Assign(variable, _)) => {
                    assignments.push(step);
                    assigned.push(variable.address()?);
                    orders += self.layout.steps[step].size;
                    step + 1
                }
                _ => break,
            };
        }
        let (test, target) = self.bit_test(step, words).filter(|_| self.steps.contains(&step))?;
        let after = if words.outcome(test)? { target } else { step + 1 };
        let is_short = orders <= REPEATED_ORDERS && !assigned.contains(&test.address);
        (is_short && self.allows(after)).then_some(WayToTest { assignments, after })
    }

    fn bit_test(&self, step: usize, words: &Words) -> Option<(BitTest, usize)> {
        let Action::Branch { condition, when, target } = self.layout.steps[step].action else { return None };
        Some((words.bit_test(condition, when)?, target))
    }

    fn make_head(&mut self, step: usize) {
        if let Some(label) = self.label(step) {
            label.is_head = true;
        }
    }

    fn label(&mut self, step: usize) -> Option<&mut Label> {
        self.labels.get_mut(step.checked_sub(self.steps.start)?)?.as_mut()
    }
}
