//! The state of lowering one unit, and its ways out: to the runtime, and on an error.

use std::collections::BTreeMap;
use std::mem::offset_of;

use tercet_abi::Call;
use tercet_abi::Kind;
use tercet_abi::tutor::memory::{Header, SLOTS};
use tercet_abi::tutor::tables::Tables;
use tercet_abi::tutor::word::{self, Words};
use tercet_ir::{
    Access, Block, Builder, Convention, Edge, FuncId, Linkage, Module, Opcode, Position, Signature, Type, Value,
    Variable,
};

use super::ranges::Ranges;
use crate::emit::runtime_call;
use crate::tutor::program::Unit;

/// Native code's own slot. The result of a rare call comes back in it.
pub const SPARE_SLOT: u16 = SLOTS - 1;

/// What the units of a lesson share.
pub struct Shared<'a> {
    pub module: Module,
    pub tables: &'a Tables,
    /// The function that has each point.
    pub points: Vec<FuncId>,
    /// For each site.
    pub positions: Vec<Position>,
    pub has_exit: bool,
    /// The wrappers that [`Emitter::rare_call`] has made.
    pub helpers: Vec<(Call, FuncId)>,
}

/// A variable that is in a register.
#[derive(Clone, Copy)]
pub struct Register {
    pub variable: Variable,
    pub form: word::Type,
    /// A private variable has no cell.
    pub is_private: bool,
}

pub struct Emitter<'a, 'b> {
    pub shared: &'a mut Shared<'b>,
    pub builder: Builder,
    pub unit: &'a Unit,
    pub words: Words,
    pub depth: Value,
    pub site: u32,
    /// Counts the binary operations whose results no store has yet needed.
    pub put_off: u32,
    /// By address.
    pub registers: BTreeMap<usize, Register>,
    /// IR variables that no register has now.
    pub spare: Vec<(Type, Variable)>,
    pub ranges: Ranges,
    /// The indexes of loops whose cells are out of date: each an address and its register.
    pub unsaved: Vec<(usize, Variable)>,
    /// Returns the flow that it is given.
    pub leave: Block,
    /// The blocks that report each kind of fault. They take the site, and then the call's operands.
    failures: Vec<(Call, Block)>,
}

pub fn slot_offset(slot: u16) -> usize {
    offset_of!(Header, slots) + 8 * usize::from(slot)
}

impl<'a, 'b> Emitter<'a, 'b> {
    pub fn new(shared: &'a mut Shared<'b>, function: FuncId, unit: &'a Unit) -> Self {
        let mut builder = Builder::new(&shared.module, function);
        let (depth, leave, words) = (builder.params()[0], builder.block_with(&[Type::Word]), shared.tables.words);
        builder.set_cold(leave);
        Emitter {
            shared,
            builder,
            unit,
            words,
            depth,
            site: 0,
            put_off: 0,
            registers: BTreeMap::new(),
            spare: Vec::new(),
            ranges: Ranges::default(),
            unsaved: Vec::new(),
            leave,
            failures: Vec::new(),
        }
    }

    pub fn finish(mut self) {
        for (call, block) in std::mem::take(&mut self.failures) {
            self.builder.switch_to(block);
            let params = self.builder.block_params(block);
            self.set_field(offset_of!(Header, site), params[0]);
            let flow = self.call(call, &params[1..]);
            self.builder.ret(flow.as_slice());
        }
        self.builder.switch_to(self.leave);
        self.builder.ret(&self.builder.block_params(self.leave));
        self.builder.finish(&mut self.shared.module);
    }

    pub fn word(&mut self, value: i64) -> Value {
        self.builder.word(value)
    }

    pub fn unary(&mut self, opcode: Opcode, operand: Value) -> Value {
        self.builder.unary(opcode, operand)
    }

    pub fn binary(&mut self, opcode: Opcode, left: Value, right: Value) -> Value {
        self.builder.binary(opcode, left, right)
    }

    /// Applies each opcode in turn, with its constant on the right.
    pub fn chain<const N: usize>(&mut self, value: Value, steps: [(Opcode, i64); N]) -> Value {
        steps.into_iter().fold(value, |value, (opcode, constant)| self.builder.binary_imm(opcode, value, constant))
    }

    pub fn with_float(&mut self, opcode: Opcode, left: Value, right: f64) -> Value {
        let right = self.builder.float(right);
        self.binary(opcode, left, right)
    }

    pub fn field(&mut self, access: Access, offset: usize) -> Value {
        let state = self.builder.state();
        self.builder.load(access, state, offset as i32)
    }

    pub fn set_field(&mut self, offset: usize, value: Value) {
        let access = if self.builder.type_of(value) == Type::Float { Access::Float } else { Access::Word };
        let state = self.builder.state();
        self.builder.store(access, state, offset as i32, value);
    }

    pub fn call(&mut self, call: Call, args: &[Value]) -> Option<Value> {
        runtime_call(&mut self.shared.module, &mut self.builder, call, args)
    }

    pub fn call_for_value(&mut self, call: Call, args: &[Value]) -> Value {
        self.call(call, args).expect("the call has a result")
    }

    /// Calls through a wrapper that keeps every register, so that the loop around it pays nothing.
    pub fn rare_call(&mut self, call: Call, args: &[Value]) -> Value {
        let Shared { module, helpers, .. } = &mut *self.shared;
        let helper = helpers.iter().find(|(other, _)| *other == call).map(|&(_, helper)| helper).unwrap_or_else(|| {
            let params: Vec<Type> = args.iter().map(|&arg| self.builder.type_of(arg)).collect();
            let helper = module.declare("rare", Linkage::Local, Signature::new(Convention::Preserving, &params, &[]));
            let mut builder = Builder::new(module, helper);
            let params = builder.params();
            let result = runtime_call(module, &mut builder, call, &params).expect("the call has a result");
            let state = builder.state();
            builder.store(result_access(call), state, slot_offset(SPARE_SLOT) as i32, result);
            builder.ret(&[]);
            builder.finish(module);
            helpers.push((call, helper));
            helper
        });
        self.builder.call(module, helper, args);
        self.field(result_access(call), slot_offset(SPARE_SLOT))
    }

    /// Gives `usual` if `is_usual`, and otherwise what `rare` works out, out of line.
    pub fn unless_rare(
        &mut self,
        is_usual: Value,
        usual: &[Value],
        rare: impl FnOnce(&mut Self) -> Vec<Value>,
    ) -> Vec<Value> {
        let types: Vec<Type> = usual.iter().map(|&value| self.builder.type_of(value)).collect();
        let (cold, join) = (self.builder.cold_block(), self.builder.block_with(&types));
        self.builder.branch(is_usual, Edge { block: join, args: usual.to_vec() }, cold);
        self.builder.switch_to(cold);
        let values = rare(self);
        self.builder.jump(join, &values);
        self.builder.switch_to(join);
        self.builder.block_params(join)
    }

    /// Unless `holds`, reports a fault through `call`.
    pub fn require(&mut self, holds: Value, call: Call, operands: &[Value]) {
        let args: Vec<Value> = [self.word(self.site.into())].into_iter().chain(operands.iter().copied()).collect();
        let block =
            self.failures.iter().find(|(other, _)| *other == call).map(|&(_, block)| block).unwrap_or_else(|| {
                let types: Vec<Type> = args.iter().map(|&arg| self.builder.type_of(arg)).collect();
                let block = self.builder.block_with(&types);
                self.builder.set_cold(block);
                self.failures.push((call, block));
                block
            });
        if self.unsaved.is_empty() {
            return self.builder.exit_unless(holds, Edge { block, args });
        }
        self.unless_rare(holds, &[], |this| {
            this.save_from(0);
            this.builder.jump(block, &args);
            Vec::new()
        });
    }

    /// Brings the cells of `unsaved` up to date, from this one on. None is local, and no index is negative.
    pub fn save_from(&mut self, first: usize) {
        for at in first..self.unsaved.len() {
            let (address, variable) = self.unsaved[at];
            let index = self.builder.get(variable);
            self.set_field(offset_of!(Header, cells) + 8 * address, index);
        }
    }

    pub fn is_unsaved(&self, address: usize) -> bool {
        self.unsaved.iter().any(|&(other, _)| other == address)
    }

    /// Leaves the unit unless `flow` says to carry on.
    pub fn heed(&mut self, flow: Value) {
        let carries_on = self.chain(flow, [(Opcode::Eq, 0)]);
        self.builder.exit_unless(carries_on, Edge { block: self.leave, args: vec![flow] });
    }
}

fn result_access(call: Call) -> Access {
    if call.results == [Kind::Float] { Access::Float } else { Access::Word }
}
