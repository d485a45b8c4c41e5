//! Checks a module. The rules:
//!
//! 1. An import has no body, and every other function has one. Only `Internal` has several results, `Preserving` has
//!    none, and `Entry` takes a word first.
//! 2. The entry block's parameters are the function's, and nothing jumps to it.
//! 3. Every value is defined once, and its definition dominates each use.
//! 4. Operands, results, edge arguments and returned values have the types that their place asks for.
//! 5. A switch's cases are distinct, and its targets take no arguments.
//! 6. A tail call goes from `Internal` to `Internal`, or from `Gate` or `Threaded` to `Threaded`, with the same
//!    results. A plain call does not go to `Threaded`, nor indirectly to `Gate`; those two take at most six parameters.
//! 7. Every block, variable, slot, symbol and file that is named exists, and a relocation lies within its data.

use std::collections::HashSet;
use std::fmt;

use crate::entities::{Block, Convention, Position, Signature, Symbol, Type, Value};
use crate::graph::{Dominance, reverse_postorder};
use crate::instruction::{Call, Callee, Edge, Inst, Op, Terminator};
use crate::module::{Body, Data, Function, Linkage, Module};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    pub symbol: String,
    pub message: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid IR in {}: {}", self.symbol, self.message)
    }
}

impl std::error::Error for VerifyError {}

type Checked<T = ()> = Result<T, String>;

pub fn verify(module: &Module) -> Result<(), VerifyError> {
    let within = |name: &str, result: Checked| result.map_err(|message| VerifyError { symbol: name.into(), message });
    module.functions.iter().try_for_each(|function| within(&function.name, check_function(module, function)))?;
    module.data.iter().try_for_each(|data| within(&data.name, check_data(module, data)))
}

fn require(holds: bool, message: &str) -> Checked {
    if holds { Ok(()) } else { Err(message.to_string()) }
}

fn check_symbol(module: &Module, symbol: Symbol) -> Checked {
    let exists = match symbol {
        Symbol::Function(id) => id.index() < module.functions.len(),
        Symbol::Data(id) => id.index() < module.data.len(),
    };
    require(exists, "no such symbol")
}

fn check_data(module: &Module, data: &Data) -> Checked {
    require(data.linkage != Linkage::Import || data.bytes.is_empty(), "an import has contents")?;
    data.relocations.iter().try_for_each(|relocation| {
        require(relocation.offset as usize + 8 <= data.bytes.len(), "a relocation lies outside its data")?;
        let plain = matches!(relocation.symbol, Symbol::Data(_)) || relocation.addend == 0;
        require(plain, "a function's address has an addend")?;
        check_symbol(module, relocation.symbol)
    })
}

fn check_signature(signature: &Signature) -> Checked {
    let most = match signature.convention {
        Convention::Internal => 6,
        Convention::C | Convention::Entry | Convention::Threaded | Convention::Gate => 1,
        Convention::Preserving => 0,
    };
    require(signature.results.len() <= most, "too many results for the convention")?;
    let has_state = signature.params.first() == Some(&Type::Word);
    require(!signature.convention.is_threaded() || signature.params.len() <= 6, "too many threaded parameters")?;
    require(signature.convention != Convention::Entry || has_state, "an entry must take the state pointer first")
}

fn check_function(module: &Module, function: &Function) -> Checked {
    check_signature(&function.signature)?;
    let imported = function.linkage == Linkage::Import;
    let Some(body) = &function.body else { return require(imported, "declared but never defined") };
    require(!imported, "an import has a body")?;
    require(!body.blocks.is_empty(), "no entry block")?;

    let mut definitions = vec![None; body.values.len()];
    for (block, data) in (0..).map(Block).zip(&body.blocks) {
        let params = data.params.iter().map(|&value| (value, 0));
        let results = (1..).zip(&data.insts).flat_map(|(place, inst)| inst.results().map(move |value| (value, place)));
        for (value, place) in params.chain(results) {
            let entry = definitions.get_mut(value.index()).ok_or("no such value")?;
            if entry.replace((block, place)).is_some() {
                return Err(format!("v{} is defined twice", value.0));
            }
        }
        let mut valid = true;
        data.terminator.for_targets(|target| valid &= (1..body.blocks.len()).contains(&target.index()));
        require(valid, "a jump to the entry block, or to no block")?;
    }

    let order = reverse_postorder(body);
    let dominance = Dominance::new(body, &order);
    let checker = Checker { module, signature: &function.signature, body, definitions, dominance };
    checker.expect(&body.blocks[0].params, &function.signature.params)?;
    order.into_iter().try_for_each(|block| checker.block(block).map_err(|message| format!("b{}: {message}", block.0)))
}

struct Checker<'a> {
    module: &'a Module,
    signature: &'a Signature,
    body: &'a Body,
    /// Each value's block, and its place there: 0 for a parameter, then the instructions from 1.
    definitions: Vec<Option<(Block, usize)>>,
    dominance: Dominance,
}

impl Checker<'_> {
    fn block(&self, block: Block) -> Checked {
        let data = &self.body.blocks[block.index()];
        let mut undefined = None;
        let mut note = |value: Value, place: usize| match self.definitions.get(value.index()) {
            Some(&Some((home, at))) if self.dominance.dominates(home, block) && (home != block || at < place) => {}
            _ => undefined = Some(value),
        };
        for (place, inst) in (1..).zip(&data.insts) {
            inst.op.for_operands(|&value| note(value, place));
        }
        data.terminator.for_operands(|&value| note(value, usize::MAX));
        if let Some(value) = undefined {
            return Err(format!("v{} is used where it may not be defined", value.0));
        }
        data.insts
            .iter()
            .try_for_each(|inst| self.inst(inst).map_err(|message| format!("{:?}: {message}", inst.op)))?;
        self.position(data.position)?;
        self.terminator(&data.terminator)
    }

    fn position(&self, position: Position) -> Checked {
        require(position.line == 0 || (position.file as usize) < self.module.files.len(), "no such file")
    }

    fn expect(&self, values: &[Value], types: &[Type]) -> Checked {
        let found = values.iter().map(|value| self.body.values[value.index()]);
        if found.clone().eq(types.iter().copied()) {
            return Ok(());
        }
        Err(format!("expected {types:?}, found {:?}", found.collect::<Vec<_>>()))
    }

    fn inst(&self, inst: &Inst) -> Checked {
        self.position(inst.position)?;
        let results: Vec<Value> = inst.results().collect();
        let variable = |index: usize| self.body.variables.get(index).copied().ok_or("no such variable");
        match &inst.op {
            Op::Const(bits) => {
                require(results.len() == 1, "a constant has one result")?;
                require(self.body.values[results[0].index()] != Type::Bool || *bits < 2, "a bool is 0 or 1")
            }
            Op::Pure(opcode, operands) => {
                self.expect(&operands[..opcode.params().len()], opcode.params())?;
                self.expect(&results, opcode.results())
            }
            Op::Select(operands) => {
                let ty = self.body.values[operands[1].index()];
                self.expect(operands, &[Type::Bool, ty, ty])?;
                self.expect(&results, &[ty])
            }
            Op::Load { access, address, .. } => {
                self.expect(&[*address], &[Type::Word])?;
                self.expect(&results, &[access.value_type()])
            }
            Op::Store { access, address, value, .. } => {
                self.expect(&[*address, *value], &[Type::Word, access.value_type()])?;
                self.expect(&results, &[])
            }
            Op::Get(source) => self.expect(&results, &[variable(source.index())?]),
            Op::Set(target, value) => {
                self.expect(&[*value], &[variable(target.index())?])?;
                self.expect(&results, &[])
            }
            Op::State => self.expect(&results, &[Type::Word]),
            Op::Address(symbol) => {
                check_symbol(self.module, *symbol)?;
                self.expect(&results, &[Type::Word])
            }
            Op::SlotAddress(slot) => {
                require(slot.index() < self.body.slots.len(), "no such slot")?;
                self.expect(&results, &[Type::Word])
            }
            Op::Call(call) => {
                let signature = self.call(call)?;
                let is_gate = matches!((signature.convention, &call.callee), (Convention::Gate, Callee::Direct(_)));
                require(is_gate || !signature.convention.is_threaded(), "threaded code is entered by calling a gate")?;
                self.expect(&results, &signature.results)
            }
        }
    }

    fn call<'s>(&'s self, Call { callee, args }: &'s Call) -> Checked<&'s Signature> {
        let signature = match callee {
            Callee::Direct(id) => &self.module.functions.get(id.index()).ok_or("no such function")?.signature,
            Callee::Indirect(address, signature) => {
                self.expect(&[*address], &[Type::Word])?;
                check_signature(signature)?;
                signature
            }
        };
        self.expect(args, &signature.params)?;
        Ok(signature)
    }

    fn edge(&self, edge: &Edge) -> Checked {
        let params = &self.body.blocks[edge.block.index()].params;
        self.expect(&edge.args, &params.iter().map(|param| self.body.values[param.index()]).collect::<Vec<_>>())
    }

    fn terminator(&self, terminator: &Terminator) -> Checked {
        match terminator {
            Terminator::Jump(edge) => self.edge(edge),
            Terminator::Branch(condition, edges) => {
                self.expect(&[*condition], &[Type::Bool])?;
                edges.iter().try_for_each(|edge| self.edge(edge))
            }
            Terminator::Switch { value, cases, default } => {
                self.expect(&[*value], &[Type::Word])?;
                let mut seen = HashSet::new();
                require(cases.iter().all(|(key, _)| seen.insert(key)), "a switch repeats a case")?;
                cases.iter().map(|(_, block)| block).chain([default]).try_for_each(|&block| self.edge(&block.into()))
            }
            Terminator::Return(values) => self.expect(values, &self.signature.results),
            Terminator::TailCall(call) => {
                let callee = self.call(call)?;
                let is_allowed = match callee.convention {
                    Convention::Internal => self.signature.convention == Convention::Internal,
                    Convention::Threaded => self.signature.convention.is_threaded(),
                    _ => false,
                };
                require(is_allowed, "a tail call needs the internal convention, or the threaded one, on both sides")?;
                require(callee.results == self.signature.results, "a tail call changes the results")
            }
            Terminator::Unreachable => Ok(()),
        }
    }
}
