//! One piece of a program as one function.
//!
//! Its arguments are the step to begin at and how deep calls nest. It goes to another piece by a tail call.
//!
//! Assumes that another piece is entered only at one of its `entries`, and that a main program which nothing calls
//! starts on a memory of zeros and is the last to see it: its registers start as 0 and are never stored. Without
//! recursion or a `FINDORDER`, calls cannot nest deeper than there are programs, so their depth is not checked.

use std::mem::offset_of;
use std::ops::Range;

use tercet_abi::alice::calls;
use tercet_abi::alice::memory::{MAX_CALL_DEPTH, Shared, Site};
use tercet_abi::alice::settings::Settings;
use tercet_ir::{Access, Block, Convention, DataId, FuncId, Module, Opcode, Position, Signature, Slot, Type, Value};

use super::call_graph::{Addresses, CallGraph};
use super::choice::Choice;
use super::flow::{Flow, WayToTest};
use super::known::Known;
use super::registers;
use super::statement::Statements;
use super::steps::{Action, Layout, Step};
use super::words::{WORD_BYTES, Words};
use crate::alice::ast::Expr;
use crate::source::Sources;

/// What all the functions of a module share.
pub struct Whole<'a> {
    pub settings: Settings,
    pub sources: &'a Sources,
    /// For each program, its place in the module's table of files.
    pub files: Vec<u32>,
    pub graph: CallGraph,
    pub functions: Functions,
    pub optimize: bool,
}

pub struct Functions {
    /// For each program, the function of each piece.
    pub pieces: Vec<Vec<FuncId>>,
    /// If there is a `FINDORDER`, the address of each program's first piece.
    pub table: DataId,
}

/// The piece to lower.
pub struct Subject<'a> {
    pub program: usize,
    /// If not, it begins with a memory of zeros, and nothing looks at the memory that it leaves.
    pub is_called: bool,
    pub layout: &'a Layout<'a>,
    pub piece: usize,
}

pub fn signature() -> Signature {
    Signature::words(Convention::Internal, 2, 0)
}

pub fn define(module: &mut Module, whole: &Whole, subject: Subject) {
    let Subject { program, layout, piece, .. } = subject;
    let steps = layout.pieces[piece].steps.clone();
    let kept = if whole.optimize { registers::choose(layout, steps.clone(), &whole.graph) } else { Vec::new() };
    let mut words = Words::new(module, whole.functions.pieces[program][piece], &whole.settings, kept);
    let flow = Flow::new(layout, &layout.pieces[piece], whole.optimize, &mut words);
    let builder = &mut words.builder;
    let mut function = Function {
        flow,
        depth: builder.params()[1],
        leave: builder.block_with(&[Type::Word; 2]),
        finish: builder.block(),
        frame: None,
        statements: Statements::new(whole.settings),
        steps: steps.clone(),
        words,
        whole,
        subject,
    };
    function.enter();
    steps.for_each(|place| function.step(place));
    function.close();
}

struct Function<'a> {
    words: Words<'a>,
    statements: Statements,
    whole: &'a Whole<'a>,
    subject: Subject<'a>,
    steps: Range<usize>,
    flow: Flow<'a>,
    /// How many calls are unfinished, not counting those that are written in place in this program.
    depth: Value,
    /// Stores the registers and goes on in another piece. Its arguments are that function and the step.
    leave: Block,
    /// Stores the registers and returns.
    finish: Block,
    /// A slot whose address tells how much of the machine's stack is in use.
    frame: Option<Slot>,
}

impl<'a> Function<'a> {
    fn enter(&mut self) {
        let Subject { program, is_called, layout, piece } = self.subject;
        let entries = &layout.pieces[piece].entries;
        self.begin_line(&layout.steps[self.steps.start]);
        let wanted = self.words.builder.params()[0];
        let pieces = &self.whole.functions.pieces[program];
        if self.whole.graph.finds_orders[program] && pieces.len() > 1 {
            // A FINDORDER cannot know which piece has the line that it goes to, so each passes it on to the next.
            let builder = &mut self.words.builder;
            let (here, elsewhere) = (builder.block(), builder.cold_block());
            let offset = builder.binary_imm(Opcode::Sub, wanted, self.steps.start as i64);
            let is_here = builder.binary_imm(Opcode::LtUnsigned, offset, self.steps.len() as i64);
            builder.branch(is_here, here, elsewhere);
            builder.switch_to(elsewhere);
            builder.tail_call(pieces[(piece + 1) % pieces.len()], &[wanted, self.depth]);
            builder.switch_to(here);
        }
        debug_assert!(is_called || program == 0, "only the main program starts on a memory of zeros");
        if is_called || piece > 0 || !entries.is_empty() {
            self.words.reload(&Addresses::ALL);
        }
        let others = entries.iter().filter(|&&entry| entry != self.steps.start);
        let cases: Vec<_> = others.map(|&entry| (entry as i64, self.flow.edge(entry, &mut self.words))).collect();
        if !cases.is_empty() {
            let first = self.flow.edge(self.steps.start, &mut self.words);
            self.words.builder.switch(wanted, cases, first);
        }
    }

    fn step(&mut self, place: usize) {
        let step = &self.subject.layout.steps[place];
        if !self.flow.begin(place, &mut self.words) {
            return;
        }
        self.begin_line(step);
        match step.action {
            Action::Nothing => {}
            Action::Plain(statement) => self.statements.lower(&mut self.words, statement),
            Action::Jump(target) => self.go_to(target),
            Action::Branch { .. } => match self.choice(place) {
                Some(choice) => {
                    choice.lower(&mut self.words);
                    self.go_to(choice.join);
                }
                None => self.branch(place),
            },
            Action::Call(callee) => {
                let depth = self.deeper(step, true, |words| words.call_with_site(calls::too_deep, &[]));
                let function = self.whole.functions.pieces[callee][0];
                let first_step = self.words.builder.word(0);
                self.words.call_program(function, &[first_step, depth], &self.whole.graph.effects[callee]);
            }
            Action::InlinedCall => _ = self.deeper(step, false, |words| words.call_with_site(calls::too_deep, &[])),
            Action::FindOrder(word) => self.find_order(place, word),
            Action::Return => self.words.builder.jump(self.finish, &[]),
        }
    }

    /// Fills in the blocks that lead out of the function.
    fn close(mut self) {
        self.flow.go_to(self.steps.end, &mut self.words);
        let Function { mut words, subject: Subject { program, is_called, layout, .. }, .. } = self;
        for (step, block) in self.flow.exits {
            debug_assert!(layout.pieces[layout.piece_of(step)].entries.binary_search(&step).is_ok());
            words.builder.switch_to(block);
            let function = words.builder.function_address(self.whole.functions.pieces[program][layout.piece_of(step)]);
            let step = words.builder.word(step as i64);
            words.builder.jump(self.leave, &[function, step]);
        }
        words.begin_block(self.leave, Known::default());
        words.spill(&Addresses::ALL);
        let params = words.builder.block_params(self.leave);
        words.builder.tail_call_indirect(&signature(), params[0], &[params[1], self.depth]);
        words.begin_block(self.finish, Known::default());
        if is_called {
            words.spill(&Addresses::ALL);
        }
        words.builder.ret(&[]);
        words.builder.finish(words.module);
    }

    fn begin_line(&mut self, step: &Step) {
        if let Some(line) = step.line {
            self.words.site = Site::new(step.program, line.number);
            let position = Position { file: self.whole.files[step.program], line: self.whole.sources.line(line.span) };
            self.words.builder.set_position(position);
        }
    }

    /// If a few assignments are all that lies before a test whose outcome is known, they are made here.
    fn go_to(&mut self, mut target: usize) {
        if let Some(WayToTest { assignments, after }) = self.flow.way_to_test(target, &self.words) {
            for step in assignments.into_iter().map(|place| &self.subject.layout.steps[place]) {
                self.begin_line(step);
                if let Action::Plain(statement) = step.action {
                    self.statements.lower(&mut self.words, statement);
                }
            }
            target = after;
        }
        self.flow.go_to(target, &mut self.words);
    }

    fn branch(&mut self, place: usize) {
        if let Action::Branch { condition, when, target } = self.subject.layout.steps[place].action {
            let (goes_on, next) = match self.flow.joint_test(place, &self.words) {
                Some((test, next)) => (self.words.fails(test), next),
                None => (self.words.lowest_bit_is(condition, !when), place + 1),
            };
            let is_known = self.flow.way_to_test(target, &self.words).is_some();
            let next = self.flow.edge(next, &mut self.words);
            let jumps = if is_known { self.words.builder.block() } else { self.flow.edge(target, &mut self.words) };
            self.words.builder.branch(goes_on, next, jumps);
            if is_known {
                self.words.builder.switch_to(jumps);
                self.go_to(target);
            }
        }
    }

    fn choice(&self, place: usize) -> Option<Choice<'a>> {
        let choice = self.whole.optimize.then(|| Choice::find(self.subject.layout, &self.steps, place, &self.words))?;
        choice.filter(|choice| self.flow.allows(choice.join))
    }

    /// The depth to give a callee. Under recursion it is checked, and so is the stack if the call `uses_stack`.
    fn deeper(&mut self, step: &Step, uses_stack: bool, report: fn(&mut Words<'a>) -> Option<Value>) -> Value {
        if self.whole.graph.may_run_deep[self.subject.program] {
            let limit = (MAX_CALL_DEPTH - step.nesting) as i64;
            let is_allowed = self.words.builder.binary_imm(Opcode::LtUnsigned, self.depth, limit);
            self.words.require(is_allowed, report);
            if uses_stack {
                let builder = &mut self.words.builder;
                let frame = *self.frame.get_or_insert_with(|| builder.slot(WORD_BYTES as u32));
                let (frame, state) = (builder.slot_address(frame), builder.state());
                let limit = builder.load(Access::Word, state, offset_of!(Shared, stack_limit) as i32);
                let has_room = builder.binary(Opcode::GtUnsigned, frame, limit);
                self.words.require(has_room, report);
            }
        }
        self.words.builder.binary_imm(Opcode::Add, self.depth, step.nesting as i64 + 1)
    }

    /// A word that jumps or calls leaves the function, which is entered again at the line to go on from.
    fn find_order(&mut self, place: usize, word: &Expr) {
        let (word, line) = (self.words.value(word), self.words.builder.word(place as i64));
        self.words.spill(&Addresses::ALL);
        let outcome = self.words.call_with_site(calls::find_order, &[line, word]).expect("the call has a result");
        let builder = &mut self.words.builder;
        let [next, leaves, calls_first, goes_on] = [(); 4].map(|()| builder.block());
        let is_next = builder.binary_imm(Opcode::Eq, outcome, place as i64 + 1);
        builder.branch(is_next, next, leaves);

        builder.switch_to(leaves);
        let callee = builder.binary_imm(Opcode::ShrUnsigned, outcome, calls::CALLEE_SHIFT.into());
        let is_call = builder.binary_imm(Opcode::Ne, callee, 0);
        builder.branch(is_call, calls_first, goes_on);

        builder.switch_to(calls_first);
        let step = &self.subject.layout.steps[place];
        let depth = self.deeper(step, true, |words| words.call(calls::found_call_too_deep, &[]));
        let builder = &mut self.words.builder;
        let table = builder.data_address(self.whole.functions.table);
        let offset = builder.binary_imm(Opcode::Shl, callee, WORD_BYTES.ilog2().into());
        let entry = builder.binary(Opcode::Add, table, offset);
        // `callee` counts from 1.
        let (function, first_step) = (builder.load(Access::Word, entry, -WORD_BYTES), builder.word(0));
        builder.call_indirect(&signature(), function, &[first_step, depth]);
        builder.jump(goes_on, &[]);

        builder.switch_to(goes_on);
        let line = builder.binary_imm(Opcode::And, outcome, u32::MAX.into());
        builder.tail_call(builder.id(), &[line, self.depth]);

        builder.switch_to(next);
        self.words.reload(&Addresses::ALL);
    }
}
