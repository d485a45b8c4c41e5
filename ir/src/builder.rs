//! Builds one function's body.

use crate::entities::{Block, DataId, FuncId, Position, Signature, Slot, Symbol, Type, Value, Variable};
use crate::instruction::{Access, Call, Callee, Edge, Inst, Op, Opcode, Terminator};
use crate::module::{BlockData, Body, Module};

/// Appends instructions to the current block. It does not borrow the module, so several functions can be under way.
///
/// A terminator ends the current block. Whatever is emitted before the next [`Builder::switch_to`] is unreachable and
/// harmless, so a front end needs no special case for code after a jump. A block may be left and taken up again.
pub struct Builder {
    id: FuncId,
    body: Body,
    current: Option<Block>,
    position: Position,
}

impl Builder {
    /// Starts in the entry block of a declared function.
    pub fn new(module: &Module, id: FuncId) -> Builder {
        let mut builder = Builder { id, body: Body::default(), current: None, position: Position::default() };
        let entry = builder.block_with(&module.function(id).signature.params);
        builder.switch_to(entry);
        builder
    }

    /// Takes back a finished body. Switching to one of its blocks and ending that again replaces its terminator.
    pub(crate) fn reopen(module: &mut Module, id: FuncId) -> Builder {
        let body = module.functions[id.index()].body.take().unwrap_or_default();
        Builder { id, body, current: None, position: Position::default() }
    }

    /// Gives the function its body, less the blocks that cannot be reached.
    pub fn finish(mut self, module: &mut Module) {
        crate::graph::prune_blocks(&mut self.body);
        self.body.blocks.iter_mut().for_each(|block| block.insts.shrink_to_fit());
        self.body.values.shrink_to_fit();
        module.functions[self.id.index()].body = Some(self.body);
    }

    pub fn id(&self) -> FuncId {
        self.id
    }

    /// The function's parameters.
    pub fn params(&self) -> Vec<Value> {
        self.block_params(Block(0))
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.body.values[value.index()]
    }

    /// The source line of what is emitted from now on.
    pub fn set_position(&mut self, position: Position) {
        self.position = position;
    }

    // Blocks.

    pub fn block(&mut self) -> Block {
        self.block_with(&[])
    }

    /// A block that is rarely run. So is every block that only cold ones lead to.
    pub fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.set_cold(block);
        block
    }

    pub fn block_with(&mut self, params: &[Type]) -> Block {
        let params = params.iter().map(|&ty| self.value(ty)).collect();
        self.body.blocks.push(BlockData { params, ..BlockData::default() });
        Block(self.body.blocks.len() as u32 - 1)
    }

    pub fn block_params(&self, block: Block) -> Vec<Value> {
        self.body.blocks[block.index()].params.clone()
    }

    pub fn block_count(&self) -> usize {
        self.body.blocks.len()
    }

    pub fn set_cold(&mut self, block: Block) {
        self.body.blocks[block.index()].cold = true;
    }

    pub fn switch_to(&mut self, block: Block) {
        self.current = Some(block);
    }

    /// The block being filled; none after a terminator.
    pub fn current(&self) -> Option<Block> {
        self.current
    }

    // Values.

    pub fn word(&mut self, value: i64) -> Value {
        self.emit(Op::Const(value as u64), &[Type::Word])
    }

    pub fn float(&mut self, value: f64) -> Value {
        self.emit(Op::Const(value.to_bits()), &[Type::Float])
    }

    pub fn bool(&mut self, value: bool) -> Value {
        self.emit(Op::Const(value.into()), &[Type::Bool])
    }

    pub fn unary(&mut self, opcode: Opcode, operand: Value) -> Value {
        self.binary(opcode, operand, operand)
    }

    /// Any opcode of two operands, comparisons included.
    pub fn binary(&mut self, opcode: Opcode, left: Value, right: Value) -> Value {
        self.emit(Op::Pure(opcode, [left, right]), opcode.results())
    }

    /// As `binary`, with a constant word on the right.
    pub fn binary_imm(&mut self, opcode: Opcode, left: Value, right: i64) -> Value {
        let right = self.word(right);
        self.binary(opcode, left, right)
    }

    /// A checked opcode: the result, and whether it overflowed.
    pub fn checked(&mut self, opcode: Opcode, left: Value, right: Value) -> (Value, Value) {
        let result = self.binary(opcode, left, right);
        (result, Value(result.0 + 1))
    }

    pub fn select(&mut self, condition: Value, then: Value, otherwise: Value) -> Value {
        self.emit(Op::Select([condition, then, otherwise]), &[self.type_of(then)])
    }

    /// The state pointer. Asking again for each use is nearly free, and ties up no register.
    pub fn state(&mut self) -> Value {
        self.emit(Op::State, &[Type::Word])
    }

    pub fn function_address(&mut self, id: FuncId) -> Value {
        self.emit(Op::Address(Symbol::Function(id)), &[Type::Word])
    }

    pub fn data_address(&mut self, id: DataId) -> Value {
        self.emit(Op::Address(Symbol::Data(id)), &[Type::Word])
    }

    // Variables and memory.

    pub fn variable(&mut self, ty: Type) -> Variable {
        self.body.variables.push(ty);
        Variable(self.body.variables.len() as u32 - 1)
    }

    pub fn get(&mut self, variable: Variable) -> Value {
        self.emit(Op::Get(variable), &[self.body.variables[variable.index()]])
    }

    pub fn set(&mut self, variable: Variable, value: Value) {
        self.emit(Op::Set(variable, value), &[]);
    }

    /// Reserves `size` bytes in the stack frame, aligned to a word and not initialised.
    pub fn slot(&mut self, size: u32) -> Slot {
        self.body.slots.push(size);
        Slot(self.body.slots.len() as u32 - 1)
    }

    pub fn slot_address(&mut self, slot: Slot) -> Value {
        self.emit(Op::SlotAddress(slot), &[Type::Word])
    }

    pub fn load(&mut self, access: Access, address: Value, offset: i32) -> Value {
        self.emit(Op::Load { access, address, offset }, &[access.value_type()])
    }

    pub fn store(&mut self, access: Access, address: Value, offset: i32, value: Value) {
        self.emit(Op::Store { access, address, offset, value }, &[]);
    }

    // Calls.

    pub fn call(&mut self, module: &Module, callee: FuncId, args: &[Value]) -> Vec<Value> {
        self.emit_call(Callee::Direct(callee), args, &module.function(callee).signature.results)
    }

    pub fn call_indirect(&mut self, signature: &Signature, address: Value, args: &[Value]) -> Vec<Value> {
        self.emit_call(Callee::Indirect(address, Box::new(signature.clone())), args, &signature.results)
    }

    // Terminators.

    pub fn jump(&mut self, block: Block, args: &[Value]) {
        self.terminate(Terminator::Jump(Edge { block, args: args.to_vec() }));
    }

    /// Each target is a `Block`, or an `Edge` if it takes arguments.
    pub fn branch(&mut self, condition: Value, then: impl Into<Edge>, otherwise: impl Into<Edge>) {
        self.terminate(Terminator::Branch(condition, [then.into(), otherwise.into()]));
    }

    /// Leaves for `target` if the condition holds, and otherwise goes on in a new block.
    pub fn exit_if(&mut self, condition: Value, target: impl Into<Edge>) {
        let (next, negated) = (self.block(), self.unary(Opcode::BoolNot, condition));
        self.branch(negated, next, target);
        self.switch_to(next);
    }

    /// Goes on in a new block if the condition holds, and otherwise leaves for `target`.
    pub fn exit_unless(&mut self, condition: Value, target: impl Into<Edge>) {
        let next = self.block();
        self.branch(condition, next, target);
        self.switch_to(next);
    }

    pub fn switch(&mut self, value: Value, cases: Vec<(i64, Block)>, default: Block) {
        self.terminate(Terminator::Switch { value, cases, default });
    }

    pub fn ret(&mut self, values: &[Value]) {
        self.terminate(Terminator::Return(values.to_vec()));
    }

    pub fn tail_call(&mut self, callee: FuncId, args: &[Value]) {
        self.terminate(Terminator::TailCall(Call { callee: Callee::Direct(callee), args: args.to_vec() }));
    }

    pub fn tail_call_indirect(&mut self, signature: &Signature, address: Value, args: &[Value]) {
        let callee = Callee::Indirect(address, Box::new(signature.clone()));
        self.terminate(Terminator::TailCall(Call { callee, args: args.to_vec() }));
    }

    pub fn unreachable(&mut self) {
        self.terminate(Terminator::Unreachable);
    }

    fn value(&mut self, ty: Type) -> Value {
        self.body.values.push(ty);
        Value(self.body.values.len() as u32 - 1)
    }

    /// Gives the first result.
    fn emit(&mut self, op: Op, results: &[Type]) -> Value {
        let first_result = Value(self.body.values.len() as u32);
        self.body.values.extend(results);
        if let Some(block) = self.current {
            let inst = Inst { op, first_result, result_count: results.len() as u32, position: self.position };
            self.body.blocks[block.index()].insts.push(inst);
        }
        first_result
    }

    fn emit_call(&mut self, callee: Callee, args: &[Value], results: &[Type]) -> Vec<Value> {
        let first = self.emit(Op::Call(Box::new(Call { callee, args: args.to_vec() })), results).0;
        (first..first + results.len() as u32).map(Value).collect()
    }

    fn terminate(&mut self, terminator: Terminator) {
        if let Some(block) = self.current.take() {
            let block = &mut self.body.blocks[block.index()];
            block.terminator = terminator;
            block.position = self.position;
        }
    }
}
