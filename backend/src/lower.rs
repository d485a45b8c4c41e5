//! Translates one IR function into Cranelift's IR, instruction by instruction.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, types};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use rustc_hash::FxHashMap;
use tercet_ir::{
    Access, Body, Callee, Convention, DataId, Edge, FuncId, Inst, Module, Op, Opcode, Position, Signature, Symbol,
    Terminator, Type, Value, reverse_postorder,
};

use crate::code::Role;
use crate::switch::lower_switch;
use crate::threaded::SHARED_FRAME;

const WORD: clif::Type = types::I64;
/// `cranelift-module`'s namespaces for functions and for data.
const FUNCTIONS: u32 = 0;
const DATA: u32 = 1;

fn machine_type(ty: Type) -> clif::Type {
    match ty {
        Type::Word => WORD,
        Type::Float => types::F64,
        Type::Bool => types::I8,
    }
}

pub fn signature(signature: &Signature, isa: &dyn TargetIsa) -> clif::Signature {
    let call_conv = match signature.convention {
        Convention::Internal | Convention::Threaded | Convention::Gate => CallConv::Tail,
        Convention::C | Convention::Entry => isa.default_call_conv(),
        Convention::Preserving => CallConv::PreserveAll,
    };
    let param = |&ty: &Type| {
        let param = clif::AbiParam::new(machine_type(ty));
        if ty == Type::Bool { param.uext() } else { param }
    };
    let (params, returns) =
        (signature.params.iter().map(param).collect(), signature.results.iter().map(param).collect());
    clif::Signature { params, returns, call_conv }
}

/// Also gives the positions and roles that the function's source locations index. An import gives an empty function.
pub fn lower_function(
    module: &Module,
    id: FuncId,
    isa: &dyn TargetIsa,
    scratch: &mut FunctionBuilderContext,
) -> (clif::Function, Vec<(Position, Role)>) {
    let source = module.function(id);
    let name = clif::UserFuncName::user(FUNCTIONS, id.0);
    let mut function = clif::Function::with_name_signature(name, signature(&source.signature, isa));
    let Some(body) = &source.body else { return (function, Vec::new()) };
    let mut builder = FunctionBuilder::new(&mut function, scratch);
    let slot = |&size: &u32| clif::StackSlotData::new(clif::StackSlotKind::ExplicitSlot, size, 3);
    if source.signature.convention == Convention::Gate {
        builder.create_sized_stack_slot(slot(&SHARED_FRAME));
    }
    let mut lowering = Lowering {
        module,
        isa,
        body,
        blocks: body.blocks.iter().map(|_| builder.create_block()).collect(),
        variables: body.variables.iter().map(|&ty| builder.declare_var(machine_type(ty))).collect(),
        slots: body.slots.iter().map(|size| builder.create_sized_stack_slot(slot(size))).collect(),
        values: vec![clif::Value::from_u32(0); body.values.len()],
        negation_of: FxHashMap::default(),
        callees: FxHashMap::default(),
        locations: Vec::new(),
        is_threaded: source.signature.convention.is_threaded(),
        outer_state: None,
        builder,
    };
    lowering.run(source.signature.convention);
    let Lowering { mut builder, locations, .. } = lowering;
    builder.seal_all_blocks();
    builder.finalize(isa.frontend_config());
    (function, locations)
}

struct Lowering<'a> {
    module: &'a Module,
    isa: &'a dyn TargetIsa,
    body: &'a Body,
    builder: FunctionBuilder<'a>,
    blocks: Vec<clif::Block>,
    values: Vec<clif::Value>,
    variables: Vec<cranelift_frontend::Variable>,
    slots: Vec<clif::StackSlot>,
    /// For each comparison, how to make its opposite, so that negating one costs nothing.
    negation_of: FxHashMap<Value, Negation>,
    callees: FxHashMap<FuncId, clif::FuncRef>,
    locations: Vec<(Position, Role)>,
    is_threaded: bool,
    /// In an entry function, what the caller had in the pinned register. Cranelift does not save it.
    outer_state: Option<clif::Value>,
}

#[derive(Clone, Copy)]
enum Negation {
    Words(IntCC, clif::Value, clif::Value),
    Floats(FloatCC, clif::Value, clif::Value),
    Value(clif::Value),
}

impl Lowering<'_> {
    fn run(&mut self, convention: Convention) {
        for (data, &block) in self.body.blocks.iter().zip(&self.blocks) {
            for param in &data.params {
                let ty = machine_type(self.body.values[param.index()]);
                self.values[param.index()] = self.builder.append_block_param(block, ty);
            }
        }
        let uses = if self.is_threaded { count_uses(self.body) } else { Vec::new() };
        let is_only_use = |value: Value, inst: &Inst| {
            matches!(inst.op, Op::Load { address, .. } | Op::Store { address, .. } if address == value)
                && uses.get(value.index()) == Some(&1)
        };
        for block in reverse_postorder(self.body) {
            let data = &self.body.blocks[block.index()];
            self.builder.switch_to_block(self.blocks[block.index()]);
            if block.0 > 0 && data.cold {
                self.builder.set_cold_block(self.blocks[block.index()]);
            }
            if block.0 == 0 && convention == Convention::Entry {
                self.outer_state = Some(self.builder.ins().get_pinned_reg(WORD));
                let state = self.value(data.params[0]);
                self.builder.ins().set_pinned_reg(state);
            }
            let mut insts = data.insts.iter().peekable();
            while let Some(inst) = insts.next() {
                let access = insts.next_if(|next| inst.op == Op::State && is_only_use(inst.first_result, next));
                self.locate(inst.position, if access.is_some() { Role::StateAccess } else { Role::Other });
                [inst].into_iter().chain(access).for_each(|inst| self.inst(inst));
            }
            let is_marked = self.is_threaded && matches!(data.terminator, Terminator::TailCall(..));
            self.locate(data.position, if is_marked { Role::TailCall } else { Role::Other });
            self.terminator(&data.terminator, data.cold);
        }
    }

    fn locate(&mut self, position: Position, role: Role) {
        if position.line == 0 && role == Role::Other {
            return self.builder.set_srcloc(clif::SourceLoc::default());
        }
        if role != Role::Other || self.locations.last() != Some(&(position, role)) {
            self.locations.push((position, role));
        }
        self.builder.set_srcloc(clif::SourceLoc::new(self.locations.len() as u32 - 1));
    }

    fn value(&self, value: Value) -> clif::Value {
        self.values[value.index()]
    }

    fn value_list(&self, values: &[Value]) -> Vec<clif::Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn external_name(&mut self, namespace: u32, index: u32) -> clif::ExternalName {
        let name = clif::UserExternalName { namespace, index };
        clif::ExternalName::user(self.builder.func.declare_imported_user_function(name))
    }

    fn callee(&mut self, id: FuncId) -> clif::FuncRef {
        if let Some(&callee) = self.callees.get(&id) {
            return callee;
        }
        let name = self.external_name(FUNCTIONS, id.0);
        let signature = self.signature(&self.module.function(id).signature);
        let callee =
            self.builder.import_function(clif::ExtFuncData { name, signature, colocated: true, patchable: false });
        self.callees.insert(id, callee);
        callee
    }

    fn signature(&mut self, source: &Signature) -> clif::SigRef {
        self.builder.import_signature(signature(source, self.isa))
    }

    fn data_address(&mut self, id: DataId) -> clif::Value {
        let name = self.external_name(DATA, id.0);
        let symbol = clif::GlobalValueData::Symbol { name, offset: 0.into(), colocated: true, tls: false };
        let global = self.builder.create_global_value(symbol);
        self.builder.ins().symbol_value(WORD, global)
    }

    fn inst(&mut self, inst: &Inst) {
        let first = inst.first_result.index();
        let flags = MemFlagsData::new().with_notrap();
        let result = match inst.op {
            Op::Const(bits) => match self.body.values[first] {
                Type::Float => self.builder.ins().f64const(f64::from_bits(bits)),
                ty => self.builder.ins().iconst(machine_type(ty), bits as i64),
            },
            Op::Pure(opcode, operands) => self.pure(opcode, operands, inst.first_result),
            Op::Select(operands) => {
                let [condition, then, otherwise] = operands.map(|operand| self.value(operand));
                self.builder.ins().select(condition, then, otherwise)
            }
            Op::Load { access, address, offset } => {
                let address = self.value(address);
                let ins = self.builder.ins();
                match access {
                    Access::U8 => ins.uload8(WORD, flags, address, offset),
                    Access::U16 => ins.uload16(WORD, flags, address, offset),
                    Access::U32 => ins.uload32(flags, address, offset),
                    Access::Word | Access::Float => ins.load(machine_type(access.value_type()), flags, address, offset),
                }
            }
            Op::Store { access, address, offset, value } => {
                let (address, value) = (self.value(address), self.value(value));
                let ins = self.builder.ins();
                match access {
                    Access::U8 => ins.istore8(flags, value, address, offset),
                    Access::U16 => ins.istore16(flags, value, address, offset),
                    Access::U32 => ins.istore32(flags, value, address, offset),
                    Access::Word | Access::Float => ins.store(flags, value, address, offset),
                };
                return;
            }
            Op::Get(variable) => self.builder.use_var(self.variables[variable.index()]),
            Op::Set(variable, value) => {
                return self.builder.def_var(self.variables[variable.index()], self.values[value.index()]);
            }
            Op::State => self.builder.ins().get_pinned_reg(WORD),
            Op::Address(Symbol::Data(id)) => self.data_address(id),
            Op::Address(Symbol::Function(id)) => {
                let callee = self.callee(id);
                self.builder.ins().func_addr(WORD, callee)
            }
            Op::SlotAddress(slot) => self.builder.ins().stack_addr(WORD, self.slots[slot.index()], 0),
            Op::Call(Callee::Direct(id), ref args)
                if self.module.function(id).signature.convention == Convention::Gate =>
            {
                let results = self.call_gate(id, args);
                return self.values[first..first + results.len()].copy_from_slice(&results);
            }
            Op::Call(ref callee, ref args) => {
                let call = self.call(callee, args, false);
                let results = self.builder.inst_results(call);
                self.values[first..first + results.len()].copy_from_slice(results);
                return;
            }
        };
        self.values[first] = result;
    }

    fn call(&mut self, callee: &Callee, args: &[Value], tail: bool) -> clif::Inst {
        let args = self.value_list(args);
        match callee {
            Callee::Direct(id) => {
                let callee = self.callee(*id);
                if tail {
                    self.builder.ins().return_call(callee, &args)
                } else {
                    self.builder.ins().call(callee, &args)
                }
            }
            Callee::Indirect(address, signature) => {
                let (signature, address) = (self.signature(signature), self.value(*address));
                if tail {
                    self.builder.ins().return_call_indirect(signature, address, &args)
                } else {
                    self.builder.ins().call_indirect(signature, address, &args)
                }
            }
        }
    }

    /// As a `try_call` with no handlers, which is how to tell Cranelift that no register comes back.
    fn call_gate(&mut self, id: FuncId, args: &[Value]) -> Vec<clif::Value> {
        let (callee, args, after) = (self.callee(id), self.value_list(args), self.builder.create_block());
        let types = &self.module.function(id).signature.results;
        let results = types.iter().map(|&ty| self.builder.append_block_param(after, machine_type(ty))).collect();
        let returned: Vec<_> = (0..types.len() as u32).map(clif::BlockArg::TryCallRet).collect();
        let dfg = &mut self.builder.func.dfg;
        let table =
            clif::ExceptionTableData::new(dfg.ext_funcs[callee].signature, dfg.block_call(after, &returned), []);
        let table = dfg.exception_tables.push(table);
        self.builder.ins().try_call(callee, &args, table);
        self.builder.switch_to_block(after);
        results
    }

    /// Gives the first result, and records a second one itself.
    fn pure(&mut self, opcode: Opcode, operands: [Value; 2], result: Value) -> clif::Value {
        use Opcode::*;
        use cranelift_codegen::ir::condcodes::CondCode;
        let [a, b] = operands.map(|operand| self.value(operand));
        let ins = self.builder.ins();
        match opcode {
            Add => ins.iadd(a, b),
            Sub => ins.isub(a, b),
            Mul => ins.imul(a, b),
            Neg => ins.ineg(a),
            MulHigh => ins.smulhi(a, b),
            Div => ins.sdiv(a, b),
            Rem => ins.srem(a, b),
            DivUnsigned => ins.udiv(a, b),
            RemUnsigned => ins.urem(a, b),
            AddChecked | SubChecked | MulChecked => {
                let (value, overflowed) = match opcode {
                    AddChecked => ins.sadd_overflow(a, b),
                    SubChecked => ins.ssub_overflow(a, b),
                    _ => ins.smul_overflow(a, b),
                };
                self.values[result.index() + 1] = overflowed;
                value
            }
            And | BoolAnd => ins.band(a, b),
            Or | BoolOr => ins.bor(a, b),
            Xor => ins.bxor(a, b),
            Not => ins.bnot(a),
            Shl => ins.ishl(a, b),
            Shr => ins.sshr(a, b),
            ShrUnsigned => ins.ushr(a, b),
            RotateLeft => ins.rotl(a, b),
            RotateRight => ins.rotr(a, b),
            CountOnes => ins.popcnt(a),
            LeadingZeros => ins.clz(a),
            Eq | Ne | Lt | Le | Gt | Ge | LtUnsigned | LeUnsigned | GtUnsigned | GeUnsigned => {
                let condition = word_condition(opcode);
                self.negation_of.insert(result, Negation::Words(condition.complement(), a, b));
                ins.icmp(condition, a, b)
            }
            FAdd => ins.fadd(a, b),
            FSub => ins.fsub(a, b),
            FMul => ins.fmul(a, b),
            FDiv => ins.fdiv(a, b),
            FNeg => ins.fneg(a),
            FAbs => ins.fabs(a),
            Sqrt => ins.sqrt(a),
            Floor => ins.floor(a),
            Ceil => ins.ceil(a),
            Trunc => ins.trunc(a),
            Nearest => ins.nearest(a),
            FEq | FNe | FLt | FLe | FGt | FGe => {
                let condition = float_condition(opcode);
                // Cranelift has no "unordered or less" and its like for AArch64.
                if matches!(opcode, FEq | FNe) || self.isa.name() == "x64" {
                    self.negation_of.insert(result, Negation::Floats(condition.complement(), a, b));
                }
                ins.fcmp(condition, a, b)
            }
            ToFloat => ins.fcvt_from_sint(types::F64, a),
            ToInteger => ins.fcvt_to_sint_sat(WORD, a),
            FloatBits => ins.bitcast(WORD, MemFlagsData::new(), a),
            FloatFromBits => ins.bitcast(types::F64, MemFlagsData::new(), a),
            BoolToWord => ins.uextend(WORD, a),
            BoolNot => {
                self.negation_of.insert(result, Negation::Value(a));
                self.negated(operands[0])
            }
        }
    }

    fn negated(&mut self, condition: Value) -> clif::Value {
        let (value, ins) = (self.values[condition.index()], self.builder.ins());
        match self.negation_of.get(&condition) {
            Some(&Negation::Words(condition, a, b)) => ins.icmp(condition, a, b),
            Some(&Negation::Floats(condition, a, b)) => ins.fcmp(condition, a, b),
            Some(&Negation::Value(value)) => value,
            None => ins.icmp_imm_u(IntCC::Equal, value, 0),
        }
    }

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

    fn terminator(&mut self, terminator: &Terminator, cold: bool) {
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
            Terminator::TailCall(callee, args) => {
                self.call(callee, args, true);
            }
            Terminator::Unreachable => {
                self.builder.ins().trap(clif::TrapCode::unwrap_user(1));
            }
        }
    }
}

fn count_uses(body: &Body) -> Vec<u32> {
    let mut uses = vec![0; body.values.len()];
    for block in &body.blocks {
        block.insts.iter().for_each(|inst| inst.op.for_operands(|value| uses[value.index()] += 1));
        block.terminator.for_operands(|value| uses[value.index()] += 1);
    }
    uses
}

fn word_condition(opcode: Opcode) -> IntCC {
    match opcode {
        Opcode::Eq => IntCC::Equal,
        Opcode::Ne => IntCC::NotEqual,
        Opcode::Lt => IntCC::SignedLessThan,
        Opcode::Le => IntCC::SignedLessThanOrEqual,
        Opcode::Gt => IntCC::SignedGreaterThan,
        Opcode::Ge => IntCC::SignedGreaterThanOrEqual,
        Opcode::LtUnsigned => IntCC::UnsignedLessThan,
        Opcode::LeUnsigned => IntCC::UnsignedLessThanOrEqual,
        Opcode::GtUnsigned => IntCC::UnsignedGreaterThan,
        _ => IntCC::UnsignedGreaterThanOrEqual,
    }
}

fn float_condition(opcode: Opcode) -> FloatCC {
    match opcode {
        Opcode::FEq => FloatCC::Equal,
        Opcode::FNe => FloatCC::NotEqual,
        Opcode::FLt => FloatCC::LessThan,
        Opcode::FLe => FloatCC::LessThanOrEqual,
        Opcode::FGt => FloatCC::GreaterThan,
        _ => FloatCC::GreaterThanOrEqual,
    }
}
