//! Prints a module. Values are numbered afresh, in the order in which they are defined.

use std::fmt::{self, Display, Formatter, Write};

use super::{CONVENTIONS, LINKAGES, TYPES};
use crate::entities::{Position, Signature, Symbol, Type, Value};
use crate::instruction::{Call, Callee, Edge, Inst, Op, Terminator};
use crate::module::{Body, Data, Module};

fn spelling<T: PartialEq>(table: &[(T, &'static str)], item: T) -> &'static str {
    table.iter().find(|entry| entry.0 == item).map_or("?", |entry| entry.1)
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

struct Quoted<'a>(&'a [u8]);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for &byte in self.0 {
            match byte {
                b' '..=b'~' if byte != b'"' && byte != b'\\' => f.write_char(byte as char)?,
                _ => write!(f, "\\{byte:02x}")?,
            }
        }
        f.write_char('"')
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(spelling(TYPES, *self))
    }
}

impl Display for Signature {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}({}) -> ({})", spelling(CONVENTIONS, self.convention), list(&self.params), list(&self.results))
    }
}

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for file in &self.files {
            writeln!(f, "file {}", Quoted(file.as_bytes()))?;
        }
        for data in &self.data {
            print_data(self, data, f)?;
        }
        for function in &self.functions {
            let (linkage, name) = (spelling(LINKAGES, function.linkage), Quoted(function.name.as_bytes()));
            write!(f, "\nfunction {linkage} {name} {}", function.signature)?;
            match &function.body {
                Some(body) => Printer::new(self, body).body(f)?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}

fn print_data(module: &Module, data: &Data, f: &mut Formatter<'_>) -> fmt::Result {
    writeln!(f, "\ndata {} {} {{", spelling(LINKAGES, data.linkage), Quoted(data.name.as_bytes()))?;
    for line in data.bytes.chunks(32) {
        writeln!(f, "    {}", Quoted(line))?;
    }
    for relocation in &data.relocations {
        let name = Quoted(module.name(relocation.symbol).as_bytes());
        writeln!(f, "    address {}, {name}, {}", relocation.offset, relocation.addend)?;
    }
    writeln!(f, "}}")
}

struct Printer<'a> {
    module: &'a Module,
    body: &'a Body,
    numbers: Vec<usize>,
}

impl<'a> Printer<'a> {
    fn new(module: &'a Module, body: &'a Body) -> Self {
        let mut numbers = vec![usize::MAX; body.values.len()];
        let defined =
            body.blocks.iter().flat_map(|b| b.params.iter().copied().chain(b.insts.iter().flat_map(Inst::results)));
        for (number, value) in defined.enumerate() {
            numbers[value.index()] = number;
        }
        Printer { module, body, numbers }
    }

    fn body(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, " {{")?;
        for (i, ty) in self.body.variables.iter().enumerate() {
            writeln!(f, "    variable x{i}: {ty}")?;
        }
        for (i, size) in self.body.slots.iter().enumerate() {
            writeln!(f, "    slot s{i}: {size}")?;
        }
        let mut current = Position::default();
        let mut line = |f: &mut Formatter<'_>, position: Position, text: String| {
            if std::mem::replace(&mut current, position) != position {
                writeln!(f, "    at {}, {}", position.file, position.line)?;
            }
            writeln!(f, "    {text}")
        };
        for (i, block) in self.body.blocks.iter().enumerate() {
            let cold = if block.cold { " cold" } else { "" };
            writeln!(f, "b{i}({}){cold}:", self.definitions(block.params.iter().copied()))?;
            for inst in &block.insts {
                let equals = if inst.result_count == 0 { "" } else { " = " };
                line(f, inst.position, format!("{}{equals}{}", self.definitions(inst.results()), self.op(inst)))?;
            }
            line(f, block.position, self.terminator(&block.terminator))?;
        }
        writeln!(f, "}}")
    }

    fn value(&self, value: Value) -> String {
        format!("v{}", self.numbers[value.index()])
    }

    fn values(&self, values: &[Value]) -> String {
        list(values.iter().map(|&value| self.value(value)))
    }

    fn definitions(&self, values: impl Iterator<Item = Value>) -> String {
        list(values.map(|value| format!("{}: {}", self.value(value), self.body.values[value.index()])))
    }

    fn symbol(&self, symbol: Symbol) -> Quoted<'a> {
        Quoted(self.module.name(symbol).as_bytes())
    }

    fn call(&self, Call { callee, args }: &Call) -> String {
        match callee {
            Callee::Direct(id) => format!("{}({})", self.symbol(Symbol::Function(*id)), self.values(args)),
            Callee::Indirect(address, signature) => {
                format!("{signature} {}({})", self.value(*address), self.values(args))
            }
        }
    }

    fn op(&self, inst: &Inst) -> String {
        match &inst.op {
            Op::Const(bits) => format!("const {}", *bits as i64),
            Op::Pure(opcode, operands) => {
                format!("{} {}", opcode.name(), self.values(&operands[..opcode.params().len()]))
            }
            Op::Select(operands) => format!("select {}", self.values(operands)),
            Op::Load { access, address, offset } => {
                format!("load {} {}, {offset}", access.name(), self.value(*address))
            }
            Op::Store { access, address, offset, value } => {
                format!("store {} {}, {offset}, {}", access.name(), self.value(*address), self.value(*value))
            }
            Op::Get(variable) => format!("get x{}", variable.0),
            Op::Set(variable, value) => format!("set x{}, {}", variable.0, self.value(*value)),
            Op::State => "state".to_string(),
            Op::Address(symbol) => format!("address {}", self.symbol(*symbol)),
            Op::SlotAddress(slot) => format!("slot_address s{}", slot.0),
            Op::Call(call) => format!("call {}", self.call(call)),
        }
    }

    fn edge(&self, edge: &Edge) -> String {
        format!("b{}({})", edge.block.0, self.values(&edge.args))
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        match terminator {
            Terminator::Jump(edge) => format!("jump {}", self.edge(edge)),
            Terminator::Branch(condition, [then, otherwise]) => {
                format!("branch {}, {}, {}", self.value(*condition), self.edge(then), self.edge(otherwise))
            }
            Terminator::Switch { value, cases, default } => {
                let cases = list(cases.iter().map(|(key, block)| format!("{key}: b{}", block.0)));
                format!("switch {} ({cases}) b{}", self.value(*value), default.0)
            }
            Terminator::Return(values) => format!("return ({})", self.values(values)),
            Terminator::TailCall(call) => format!("tail_call {}", self.call(call)),
            Terminator::Unreachable => "unreachable".to_string(),
        }
    }
}
