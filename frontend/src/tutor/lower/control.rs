//! The steps of a unit, with the registers and counters that were planned for them.

use std::mem::offset_of;
use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;
use tercet_abi::tutor::calls::{self, Routine, Stop};
use tercet_abi::tutor::expression::Expr;
use tercet_abi::tutor::memory::{CELLS, Header, MAX_CALL_DEPTH, Space};
use tercet_abi::tutor::screen::{CELL_HEIGHT, CELL_WIDTH, LINE, SIDE};
use tercet_abi::tutor::word;
use tercet_ir::Opcode::*;
use tercet_ir::{Access, Block, Edge, Type};

use super::counters::{Counter, Fill, Watch};
use super::emitter::{Emitter, Register};
use super::registers::{self, Choice, Plan};
use crate::tutor::program::{Action, Label, Operand};

/// A unit of this size has a frame of at most some 4 KiB, so the limit on depth keeps it within the machine's stack.
const SMALL_UNIT: usize = 250;
const EVERY_ADDRESS: Range<usize> = 0..usize::MAX;

/// The blocks of a unit's labels.
struct Labels<'p> {
    plan: &'p Plan,
    blocks: Vec<Block>,
    /// For a label within a loop that caches, the block that loads the cache for a jump from outside.
    entrances: FxHashMap<Label, Block>,
}

impl Labels<'_> {
    fn loop_at(&self, at: usize) -> Option<&(RangeInclusive<usize>, Choice)> {
        self.plan
            .loops
            .get(self.plan.loops.partition_point(|(steps, _)| *steps.end() < at))
            .filter(|(steps, _)| steps.contains(&at))
    }

    fn is_entered(&self, label: Label, from: usize) -> bool {
        self.loop_at(self.plan.places[label.0 as usize]).is_some_and(|(steps, _)| !steps.contains(&from))
    }

    fn target(&self, label: Label, from: usize) -> Block {
        if self.is_entered(label, from) { self.entrances[&label] } else { self.blocks[label.0 as usize] }
    }
}

fn type_of(form: word::Type) -> Type {
    if form == word::Type::Float { Type::Float } else { Type::Word }
}

impl Emitter<'_, '_> {
    /// If it `gives_way`, the function starts by looking whether other students are waiting.
    pub fn lower(mut self, gives_way: bool) {
        let (steps, plan) = (&self.unit.steps, registers::plan(self.unit, self.words));
        let labels = self.declare_labels(&plan);
        self.enter_site(steps[0].site);
        self.keep_in_registers(&plan.private, true);
        if gives_way {
            self.poll();
        }
        if self.unit.size() > SMALL_UNIT && steps.iter().any(|step| matches!(step.action, Action::Call(_))) {
            self.note_site();
            let flow = self.call_for_value(calls::check_stack, &[]);
            self.heed(flow);
        }
        let points = self.go_to_point();
        // The counted loops under way, each with how many indexes were unsaved before it.
        let mut open = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            self.enter_site(step.site);
            self.ranges.advance(at);
            let (counter, cached) = (plan.counters.get(&at), labels.loop_at(at));
            if let Some((_, choice)) = cached.filter(|(steps, _)| *steps.start() == at) {
                self.keep_in_registers(choice, false);
                self.refresh(EVERY_ADDRESS);
            }
            if let Some(counter) = counter {
                open.push((counter, self.unsaved.len()));
                self.begin_counting(counter);
            }
            debug_assert!(
                cached.is_none() || !registers::may_change_cells(&step.action),
                "a cached loop calls nothing"
            );
            debug_assert!(
                self.unsaved.is_empty() || !matches!(step.action, Action::Return | Action::Goto(_) | Action::Exit(_)),
                "no loop is left while its index is unsaved"
            );
            match (&step.action, open.pop_if(|(counter, _)| counter.increase + 1 == at)) {
                (&Action::Branch { target, .. }, Some((counter, outer))) => {
                    let again = Action::Branch { condition: counter.goes_on.clone(), when: true, target };
                    self.action(&again, |label| labels.target(label, at));
                    self.save_from(outer);
                    self.unsaved.truncate(outer);
                }
                (&Action::Label(label), _) => {
                    self.label(&labels, label);
                    counter.into_iter().for_each(|counter| self.check_bounds(&counter.index));
                }
                (Action::Point(point), _) => self.fall_into(points[point]),
                (action, _) => self.action(action, |label| labels.target(label, at)),
            }
            if cached.is_some_and(|(steps, _)| *steps.end() == at) {
                self.drop_cache();
            }
        }
        debug_assert!(open.is_empty() && self.unsaved.is_empty(), "counted loops nest, and end in their tests");
        self.finish();
    }

    fn declare_labels<'p>(&mut self, plan: &'p Plan) -> Labels<'p> {
        let blocks = plan.places.iter().map(|_| self.builder.block()).collect();
        let mut labels = Labels { plan, blocks, entrances: FxHashMap::default() };
        for (at, step) in self.unit.steps.iter().enumerate() {
            for &label in step.action.targets() {
                if labels.is_entered(label, at) {
                    labels.entrances.entry(label).or_insert_with(|| self.builder.block());
                }
            }
        }
        labels
    }

    /// Comes just before the head of a counted loop.
    fn begin_counting(&mut self, counter: &Counter) {
        self.ranges.assume(counter.address, counter.bounds, counter.increase);
        if counter.watch == Watch::AtStart {
            self.poll();
        }
        if let Some(fill) = &counter.fill {
            self.fill(fill);
        }
        let register = self.registers.get(&counter.address).filter(|_| counter.is_unseen && counter.address < CELLS);
        self.unsaved.extend(register.map(|register| (counter.address, register.variable)));
    }

    fn enter_site(&mut self, site: u32) {
        self.site = site;
        self.builder.set_position(self.shared.positions.get(site as usize).copied().unwrap_or_default());
    }

    /// Tells the runtime which statement is under way, for its errors.
    fn note_site(&mut self) {
        let site = self.word(self.site.into());
        self.set_field(offset_of!(Header, site), site);
    }

    fn keep_in_registers(&mut self, choice: &Choice, is_private: bool) {
        for &(address, form) in choice {
            let ty = type_of(form);
            let spare = self.spare.iter().position(|&(other, _)| other == ty).map(|at| self.spare.remove(at).1);
            let variable = spare.unwrap_or_else(|| self.builder.variable(ty));
            self.registers.insert(address, Register { variable, form, is_private });
        }
    }

    /// Does at once what the loop would, and leaves it only its last round.
    fn fill(&mut self, Fill { cells, bits, skip }: &Fill) {
        let args = [cells.start as i64, cells.len() as i64, *bits].map(|constant| self.word(constant));
        self.call(calls::fill_cells, &args);
        self.refresh(cells.clone());
        self.value(skip);
    }

    /// The next loop uses the same IR variables, since each costs memory for every block of the unit.
    fn drop_cache(&mut self) {
        let cached = self.registers.extract_if(.., |_, register| !register.is_private);
        self.spare.extend(cached.map(|(_, register)| (type_of(register.form), register.variable)));
    }

    /// Goes to the point that was asked for, and gives the blocks of all.
    fn go_to_point(&mut self) -> FxHashMap<u32, Block> {
        let points: Vec<(i64, Block)> = self.unit.points().map(|point| (point.into(), self.builder.block())).collect();
        if !points.is_empty() {
            let (point, top) = (self.builder.params()[1], self.builder.block());
            self.builder.switch(point, points.clone(), top);
            self.builder.switch_to(top);
        }
        points.into_iter().map(|(point, block)| (point as u32, block)).collect()
    }

    fn fall_into(&mut self, block: Block) {
        self.builder.jump(block, &[]);
        self.builder.switch_to(block);
    }

    fn label(&mut self, labels: &Labels, label: Label) {
        let block = labels.blocks[label.0 as usize];
        if let Some(&entrance) = labels.entrances.get(&label) {
            self.builder.jump(block, &[]);
            self.builder.switch_to(entrance);
            self.refresh(EVERY_ADDRESS);
        }
        self.fall_into(block);
        let is_brief = labels
            .plan
            .counters
            .get(&labels.plan.places[label.0 as usize])
            .is_some_and(|counter| counter.watch != Watch::EachRound);
        if labels.plan.loop_heads[label.0 as usize] && !is_brief {
            self.poll();
        }
    }

    /// Other students may change the common meanwhile.
    fn poll(&mut self) {
        let attention = self.field(Access::Word, offset_of!(Header, attention));
        let flag = self.builder.load(Access::Word, attention, 0);
        let is_calm = self.chain(flag, [(Eq, 0)]);
        self.unless_rare(is_calm, &[], |this| {
            this.save_from(0);
            let flow = this.rare_call(calls::poll, &[]);
            this.heed(flow);
            this.refresh(Space::Window.cells());
            Vec::new()
        });
    }

    fn action(&mut self, action: &Action, target: impl Fn(Label) -> Block) {
        match action {
            Action::Evaluate(expr) => _ = self.value(expr),
            Action::Perform(routine, operands) => self.perform(*routine, operands),
            Action::Jump(label) => self.builder.jump(target(*label), &[]),
            Action::Branch { condition, when, target: label } => {
                let next = self.builder.block();
                let (then, otherwise) = if *when { (target(*label), next) } else { (next, target(*label)) };
                self.branch_on(condition, then, otherwise, *when);
                self.builder.switch_to(next);
            }
            Action::Select(selector, labels) => {
                self.select(selector, labels.iter().map(|&label| target(label)).collect())
            }
            Action::OnStatus { all, none, target: label } => {
                let status = self.field(Access::Word, offset_of!(Header, status));
                let holds = self.chain(status, [(And, (all | none).into()), (Eq, (*all).into())]);
                self.builder.exit_if(holds, target(*label));
            }
            Action::Call(unit) => self.call_unit(*unit as usize),
            Action::Goto(point) => {
                let function = self.shared.points[*point as usize];
                let args = [self.depth, self.word((*point).into())];
                let wanted = self.shared.module.function(function).signature.params.len();
                self.builder.tail_call(function, &args[..wanted]);
            }
            Action::Return => {
                let carries_on = self.word(0);
                self.builder.ret(&[carries_on]);
            }
            Action::Exit(depth) => {
                let depth = self.value(depth);
                let (is_outer, flow) =
                    (self.binary(Lt, depth, self.depth), self.chain(depth, [(Add, Stop::EXIT as i64)]));
                self.builder.exit_if(is_outer, Edge { block: self.leave, args: vec![flow] });
            }
            Action::Label(_) | Action::Point(_) => unreachable!("`lower` places these"),
        }
    }

    fn select(&mut self, selector: &Expr, mut targets: Vec<Block>) {
        if let [then, otherwise] = targets[..] {
            return self.branch_on(selector, then, otherwise, false);
        }
        let selector = self.value(selector);
        let is_negative = self.chain(selector, [(Lt, 0)]);
        self.builder.exit_if(is_negative, targets.remove(0));
        let last = targets[targets.len() - 1];
        self.builder.switch(selector, (0..).zip(targets).filter(|&(_, target)| target != last).collect(), last);
    }

    fn perform(&mut self, routine: Routine, operands: &[Operand]) {
        debug_assert!(routine.may_stop() || !routine.operands().contains(&None), "it could reach a variable unseen");
        let mut args = Vec::new();
        for operand in operands {
            match operand {
                Operand::Value(expr) => args.push(self.value(expr)),
                Operand::Coarse(expr) => {
                    let coarse = self.value(expr);
                    args.extend([
                        self.chain(coarse, [(Rem, LINE), (Mul, CELL_WIDTH), (Add, -CELL_WIDTH)]),
                        self.chain(coarse, [(Div, LINE), (Mul, -CELL_HEIGHT), (Add, SIDE)]),
                    ]);
                }
            }
        }
        if routine.may_stop() {
            self.note_site();
        }
        match self.call(routine.call(), &args) {
            Some(flow) if matches!(routine, Routine::end_state | Routine::call_unit | Routine::jump) => {
                self.builder.ret(&[flow])
            }
            Some(flow) => self.heed(flow),
            None => {}
        }
    }

    fn call_unit(&mut self, unit: usize) {
        let has_room = self.chain(self.depth, [(Lt, MAX_CALL_DEPTH as i64)]);
        self.require(has_room, calls::fail_depth, &[]);
        let deeper = self.chain(self.depth, [(Add, 1)]);
        let flow = self.builder.call(&self.shared.module, self.shared.points[unit], &[deeper])[0];
        if !self.shared.has_exit {
            return self.heed(flow);
        }
        let carries_on = self.chain(flow, [(Eq, 0)]);
        self.unless_rare(carries_on, &[], |this| {
            let own = this.chain(this.depth, [(Add, Stop::EXIT as i64)]);
            let ends_here = this.binary(Eq, flow, own);
            this.builder.exit_unless(ends_here, Edge { block: this.leave, args: vec![flow] });
            Vec::new()
        });
    }
}
