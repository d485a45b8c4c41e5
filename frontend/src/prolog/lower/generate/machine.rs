//! The machine's registers and cells, as instructions.

use std::{
    mem::offset_of,
    ops::{Deref, DerefMut},
};
use tercet_abi::{
    Call,
    prolog::{
        cell::{ARITY_SHIFT, ATOM, Cell, INT, MAX_ARITY, REF, STRUCT, TAG_BITS, TAG_MASK},
        machine::{Exit, HEAP_LIMIT_OFFSET, Registers, choice},
    },
};
use tercet_ir::{Access, Block, Builder, Convention, Edge, FuncId, Module, Opcode, Signature, Type, Value};

use crate::{emit, prolog::lower::procedure::Tags};

/// The arguments that a jump passes in registers, after `h` and `e`.
pub const IN_REGISTERS: usize = 4;
pub const WORD: i32 = 8;
/// The bits that are clear once a tag is taken from a cell that has that tag or the next.
const PAIR_MASK: u64 = TAG_MASK & !1;

/// A field of [`Registers`].
#[derive(Clone, Copy)]
pub struct Register(usize);

pub const SCRATCH: Register = Register(offset_of!(Registers, scratch));
pub const B: Register = Register(offset_of!(Registers, b));
pub const TR: Register = Register(offset_of!(Registers, tr));
pub const H: Register = Register(offset_of!(Registers, h));
pub const E: Register = Register(offset_of!(Registers, e));
pub const HEAP_LIMIT: Register = Register(HEAP_LIMIT_OFFSET as usize);
pub const STACK_LIMIT: Register = Register(offset_of!(Registers, stack_limit));
pub const TARGET: Register = Register(offset_of!(Registers, target));
pub const DETAIL: Register = Register(offset_of!(Registers, detail));
pub const CLEANUP: Register = Register(offset_of!(Registers, cleanup));
pub const CHANGED: Register = Register(offset_of!(Registers, changed));
pub const HEAP_START: Register = Register(offset_of!(Registers, heap_start));
pub const WOKEN: Register = Register(offset_of!(Registers, woken));
const ASSIGNED: Register = Register(offset_of!(Registers, assigned));

pub fn scratch(index: usize) -> Register {
    Register(SCRATCH.0 + index * WORD as usize)
}

pub fn operand(index: usize) -> Register {
    Register(offset_of!(Registers, operands) + index * WORD as usize)
}

pub fn argument(index: usize) -> Register {
    Register(offset_of!(Registers, args) + index * WORD as usize)
}

/// The byte offset of a word.
pub fn word(index: usize) -> i32 {
    index as i32 * WORD
}

/// Of a function that takes `h`, `e` and this many cells.
pub fn jump_signature(cells: usize) -> Signature {
    Signature::words(Convention::Threaded, 2 + cells.min(IN_REGISTERS), 1)
}

pub fn retry_signature() -> Signature {
    Signature::words(Convention::Threaded, 0, 1)
}

/// The routines that trailing and undoing call on, in a program that needs them.
#[derive(Clone, Copy, Default)]
pub struct TrailRoutines {
    pub note_binding: Option<FuncId>,
    pub undo: Option<FuncId>,
}

/// One function under construction: the IR's builder, with the short sequences that work on cells and registers. It
/// knows nothing of clauses, or of what is known about a term.
pub struct Code<'m> {
    ir: Builder,
    pub module: &'m mut Module,
    pub trail_routines: TrailRoutines,
    /// Where a jump to this same function goes.
    header: Option<Block>,
    /// The blocks that fail to the newest real choice point, and that leave with an `Exit`. `finish` fills them.
    backtrack: Option<Block>,
    exits: Vec<(Exit, Block)>,
}

impl Deref for Code<'_> {
    type Target = Builder;

    fn deref(&self) -> &Builder {
        &self.ir
    }
}

impl DerefMut for Code<'_> {
    fn deref_mut(&mut self) -> &mut Builder {
        &mut self.ir
    }
}

impl<'m> Code<'m> {
    pub fn new(module: &'m mut Module, id: FuncId) -> Code<'m> {
        Code {
            ir: Builder::new(module, id),
            module,
            trail_routines: TrailRoutines::default(),
            header: None,
            backtrack: None,
            exits: Vec::new(),
        }
    }

    /// Fills the shared blocks, and gives the function its body.
    pub fn finish(mut self) {
        if let Some(block) = self.backtrack {
            self.ir.switch_to(block);
            let point = self.read(B);
            let alternative = self.fetch(point, word(choice::ALTERNATIVE));
            self.ir.tail_call_indirect(&retry_signature(), alternative, &[]);
        }
        for (exit, block) in self.exits {
            self.ir.switch_to(block);
            let exit = self.ir.word(exit as i64);
            self.ir.ret(&[exit]);
        }
        self.ir.finish(self.module);
    }

    /// False after a jump or a failure, until another block is taken up. What is emitted meanwhile is dropped.
    pub fn is_reachable(&self) -> bool {
        self.ir.current().is_some()
    }

    /// The block that fails to the newest real choice point.
    pub fn backtrack(&mut self) -> Block {
        *self.backtrack.get_or_insert_with(|| self.ir.block())
    }

    /// The block that returns to the runtime with nothing but `exit`.
    pub fn exit(&mut self, exit: Exit) -> Block {
        self.exits.iter().find(|known| known.0 == exit).map(|known| known.1).unwrap_or_else(|| {
            let block = self.ir.cold_block();
            self.exits.push((exit, block));
            block
        })
    }

    /// Lets the function jump to itself as a loop. Gives what stands for its parameters from here on.
    pub fn begin_loop(&mut self) -> Vec<Value> {
        let (header, params) = self.loop_header(&self.ir.params());
        self.header = Some(header);
        params
    }

    /// Ends the block with a jump to a function, which may be this one.
    pub fn go_to(&mut self, function: FuncId, args: &[Value]) {
        match self.header {
            Some(header) if function == self.ir.id() => self.ir.jump(header, args),
            _ => self.ir.tail_call(function, args),
        }
    }

    pub fn call_function(&mut self, function: FuncId) -> Vec<Value> {
        self.ir.call(self.module, function, &[])
    }

    pub fn runtime_call(&mut self, call: Call, args: &[Value]) -> Value {
        emit::runtime_call(self.module, &mut self.ir, call, args).expect("the call has a result")
    }

    /// Makes a runtime call that has no result.
    pub fn runtime_effect(&mut self, call: Call, args: &[Value]) {
        emit::runtime_call(self.module, &mut self.ir, call, args);
    }

    /// Checks a new frame or choice point against the stack's limit.
    pub fn check_stack(&mut self, record: Value) {
        // The stack grows downward.
        let (limit, full) = (self.read(STACK_LIMIT), self.exit(Exit::StackFull));
        let has_room = self.ir.binary(Opcode::GeUnsigned, record, limit);
        self.ir.exit_unless(has_room, full);
    }

    pub fn read(&mut self, register: Register) -> Value {
        let state = self.ir.state();
        self.fetch(state, register.0 as i32)
    }

    pub fn write(&mut self, register: Register, value: Value) {
        let state = self.ir.state();
        self.put(state, register.0 as i32, value);
    }

    pub fn write_word(&mut self, register: Register, value: u64) {
        let value = self.ir.word(value as i64);
        self.write(register, value);
    }

    pub fn fetch(&mut self, address: Value, offset: i32) -> Value {
        self.ir.load(Access::Word, address, offset)
    }

    pub fn put(&mut self, address: Value, offset: i32, value: Value) {
        self.ir.store(Access::Word, address, offset, value);
    }

    pub fn cell(&mut self, cell: Cell) -> Value {
        self.ir.word(cell.0 as i64)
    }

    pub fn plus(&mut self, value: Value, offset: impl Into<i64>) -> Value {
        match offset.into() {
            0 => value,
            offset => self.ir.binary_imm(Opcode::Add, value, offset),
        }
    }

    pub fn is_cell(&mut self, value: Value, cell: Cell) -> Value {
        self.ir.binary_imm(Opcode::Eq, value, cell.0 as i64)
    }

    pub fn has_tag(&mut self, value: Value, tag: u64) -> Value {
        // Subtracting and testing leaves `value` as it is, and is two instructions.
        let untagged = self.plus(value, -(tag as i64));
        self.lacks_bits(untagged, TAG_MASK)
    }

    pub fn lacks_bits(&mut self, value: Value, bits: u64) -> Value {
        let masked = self.ir.binary_imm(Opcode::And, value, bits as i64);
        self.ir.binary_imm(Opcode::Eq, masked, 0)
    }

    /// Whether a value that has one of the tags `possible` has one of `wanted`.
    pub fn has_tag_among(&mut self, value: Value, wanted: Tags, possible: Tags) -> Value {
        if let Some(tag) = wanted.and(possible).single() {
            return self.has_tag(value, tag);
        }
        if let Some(tag) = possible.without(wanted).single() {
            let has = self.has_tag(value, tag);
            return self.ir.unary(Opcode::BoolNot, has);
        }
        // Two tags in a row, as those of lists and structures are, need no shift, which would tie up a register.
        for first in 0..TAG_MASK {
            let pair = Tags::of(first).or(Tags::of(first + 1)).and(possible);
            if pair == wanted.and(possible) || pair == possible.without(wanted) {
                let untagged = self.plus(value, -(first as i64));
                let has = self.lacks_bits(untagged, PAIR_MASK);
                return if pair.within(wanted) { has } else { self.ir.unary(Opcode::BoolNot, has) };
            }
        }
        // The set is repeated in each byte, since a shift takes its count from the low six bits.
        let set = self.ir.word(i64::from_le_bytes([!wanted.bits(); 8]));
        let shifted = self.ir.binary(Opcode::ShrUnsigned, set, value);
        self.lacks_bits(shifted, 1)
    }

    /// Whether all are small integers.
    pub fn are_integers(&mut self, values: &[Value]) -> Value {
        self.are_integers_but_for(values, TAG_MASK)
    }

    /// Whether all are small integers or have an atom's tag, which is the next.
    pub fn are_immediate(&mut self, values: &[Value]) -> Value {
        const _: () = assert!(ATOM == INT + 1);
        self.are_integers_but_for(values, PAIR_MASK)
    }

    /// Whether all have an integer's tag, but for the bits outside `mask`.
    fn are_integers_but_for(&mut self, values: &[Value], mask: u64) -> Value {
        let untagged: Vec<Value> = values.iter().map(|&value| self.plus(value, -(INT as i64))).collect();
        let all = untagged[1..].iter().fold(untagged[0], |all, &next| self.ir.binary(Opcode::Or, all, next));
        self.lacks_bits(all, mask)
    }

    pub fn untag_integer(&mut self, cell: Value) -> Value {
        self.ir.binary_imm(Opcode::Shr, cell, TAG_BITS.into())
    }

    pub fn functor_of(&mut self, structure: Value) -> Value {
        self.fetch(structure, -(STRUCT as i32))
    }

    /// The arity times the size of a cell, which is also the arity as an integer less its tag.
    pub fn bytes_of_arguments(&mut self, functor: Value) -> Value {
        let shifted = self.ir.binary_imm(Opcode::ShrUnsigned, functor, (ARITY_SHIFT - TAG_BITS).into());
        self.ir.binary_imm(Opcode::And, shifted, i64::from(MAX_ARITY) << TAG_BITS)
    }

    /// Goes on in a new block that takes `values`, for a loop to come back to. Gives it and its parameters.
    pub fn loop_header(&mut self, values: &[Value]) -> (Block, Vec<Value>) {
        let ir = &mut self.ir;
        let header = ir.block_with(&vec![Type::Word; values.len()]);
        ir.jump(header, values);
        ir.switch_to(header);
        (header, ir.block_params(header))
    }

    /// Takes the reference `value` one step on and goes back to `header`, or else goes on with it unbound.
    pub fn step_or_unbound(&mut self, value: Value, header: Block) {
        let next = self.fetch(value, 0);
        // An unbound variable refers to itself.
        let bound = self.ir.binary(Opcode::Ne, next, value);
        self.ir.exit_if(bound, Edge { block: header, args: vec![next] });
    }

    /// The end of a chain of references.
    pub fn follow(&mut self, value: Value, may_be_unbound: bool) -> Value {
        let (header, params) = self.loop_header(&[value]);
        let (value, step, done) = (params[0], self.ir.block(), self.ir.block());
        let is_reference = self.has_tag(value, REF);
        self.ir.branch(is_reference, step, done);
        self.ir.switch_to(step);
        // Most values are not references.
        self.ir.set_cold(step);
        if may_be_unbound {
            self.step_or_unbound(value, header);
            self.ir.jump(done, &[]);
        } else {
            let next = self.fetch(value, 0);
            self.ir.jump(header, &[next]);
        }
        self.ir.switch_to(done);
        value
    }

    /// Emits `then` for when the condition holds. Both ways go on in one block.
    pub fn when(&mut self, condition: Value, then: impl FnOnce(&mut Self)) {
        let done = self.ir.block();
        self.ir.exit_unless(condition, done);
        then(self);
        self.ir.jump(done, &[]);
        self.ir.switch_to(done);
    }

    fn trail(&mut self, address: Value) {
        let top = self.read(TR);
        self.put(top, 0, address);
        let top = self.plus(top, WORD);
        self.write(TR, top);
    }

    /// Trails the binding of a variable that has no attributes: always, or else if it is below `boundary`.
    pub fn trail_plain(&mut self, address: Value, boundary: Option<Value>) {
        self.if_old(address, boundary, |code| code.trail(address));
    }

    /// The same for any variable. One with attributes lies below the heap, and so is always old.
    pub fn trail_binding(&mut self, address: Value, boundary: Option<Value>) {
        self.if_old(address, boundary, |code| {
            code.trail(address);
            let Some(note_binding) = code.trail_routines.note_binding else { return };
            let (start, done) = (code.read(HEAP_START), code.ir.block());
            let has_attributes = code.ir.binary(Opcode::LtUnsigned, address, start);
            code.call_rarely(has_attributes, note_binding, &[], done);
            code.ir.jump(done, &[]);
            code.ir.switch_to(done);
        });
    }

    fn if_old(&mut self, address: Value, boundary: Option<Value>, then: impl FnOnce(&mut Self)) {
        let Some(boundary) = boundary else { return then(self) };
        // A newer cell is thrown away by backtracking, so it need not be reset.
        let is_old = self.ir.binary(Opcode::LtUnsigned, address, boundary);
        self.when(is_old, then);
    }

    /// If the condition holds, calls a routine and leaves for `done`.
    fn call_rarely(&mut self, condition: Value, routine: FuncId, args: &[Value], done: Block) {
        let (rare, usual) = (self.ir.cold_block(), self.ir.block());
        if self.is_reachable() {
            self.ir.branch(condition, rare, usual);
            self.ir.switch_to(rare);
            args.iter().enumerate().for_each(|(index, &arg)| self.write(scratch(index), arg));
            self.call_function(routine);
            self.ir.jump(done, &[]);
            self.ir.switch_to(usual);
        }
    }

    /// The heap's top at the newest real choice point.
    pub fn boundary(&mut self) -> Value {
        let newest = self.read(B);
        self.fetch(newest, word(choice::HEAP))
    }

    /// Undoes the bindings made since the trail's top was `mark`.
    pub fn undo(&mut self, mark: Value) {
        let top = self.read(TR);
        let any = self.ir.binary(Opcode::Ne, top, mark);
        let done = self.ir.block();
        self.ir.exit_unless(any, done);
        if let Some(undo) = self.trail_routines.undo {
            let assigned = self.read(ASSIGNED);
            let has_assignments = self.ir.binary(Opcode::LtUnsigned, mark, assigned);
            self.call_rarely(has_assignments, undo, &[mark], done);
        }
        self.write(TR, mark);
        let (header, params) = self.loop_header(&[top]);
        let (address, top) = (self.fetch(params[0], -WORD), self.plus(params[0], -WORD));
        // A trail entry is the address of a variable, which is unbound when it holds that address.
        self.put(address, 0, address);
        let more = self.ir.binary(Opcode::Ne, top, mark);
        self.ir.exit_if(more, Edge { block: header, args: vec![top] });
        self.ir.jump(done, &[]);
        self.ir.switch_to(done);
    }

    /// The lower of two stack addresses, below which the stack is free.
    pub fn stack_top(&mut self, frame: Value, choice: Value) -> Value {
        let is_lower = self.ir.binary(Opcode::LtUnsigned, frame, choice);
        self.ir.select(is_lower, frame, choice)
    }
}
