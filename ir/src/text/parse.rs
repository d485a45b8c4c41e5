//! Parses a module from text. It checks only syntax and names; the rest is the verifier's.

use std::collections::HashMap;
use std::fmt;

use super::lexer::tokens;
use super::{CONVENTIONS, LINKAGES, TYPES};
use crate::entities::{Block, Position, Signature, Slot, Symbol, Value, Variable};
use crate::instruction::{Access, Call, Callee, Edge, Inst, Op, Opcode, Terminator};
use crate::module::{BlockData, Body, Module, Relocation};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    pub line: usize,
    pub message: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for ParseError {}

type Parsed<T = ()> = Result<T, ParseError>;

/// Reads the text twice: first for the symbols, so that a body can name one that comes later.
pub fn parse(text: &str) -> Result<Module, ParseError> {
    let mut parser = Parser { tokens: tokens(text), next: 0, module: Module::new(), values: HashMap::new() };
    let mut contents = Vec::new();
    while parser.next < parser.tokens.len() {
        contents.extend(parser.declaration()?);
    }
    for (symbol, start) in contents {
        parser.next = start;
        parser.contents(symbol)?;
    }
    Ok(parser.module)
}

struct Parser<'a> {
    tokens: Vec<(usize, &'a str)>,
    next: usize,
    module: Module,
    /// The values of the function being read, by their number in the text.
    values: HashMap<u32, Value>,
}

impl<'a> Parser<'a> {
    fn error<T>(&self, message: impl Into<String>) -> Parsed<T> {
        let line = self.tokens.get(self.next).or(self.tokens.last()).map_or(1, |token| token.0);
        Err(ParseError { line, message: message.into() })
    }

    fn peek(&self) -> &'a str {
        self.tokens.get(self.next).map_or("", |token| token.1)
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    /// Takes the next token if `read` makes something of it.
    fn take<T>(&mut self, what: &str, read: impl FnOnce(&'a str) -> Option<T>) -> Parsed<T> {
        let Some(item) = read(self.peek()) else {
            return self.error(format!("expected {what}, found `{}`", self.peek()));
        };
        self.next += 1;
        Ok(item)
    }

    fn expect(&mut self, token: &str) -> Parsed {
        if self.eat(token) { Ok(()) } else { self.error(format!("expected `{token}`, found `{}`", self.peek())) }
    }

    /// Reads an item and the mark after it.
    fn then<T>(&mut self, item: impl FnOnce(&mut Self) -> Parsed<T>, mark: &str) -> Parsed<T> {
        let item = item(self)?;
        self.expect(mark)?;
        Ok(item)
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while !self.eat(")") {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn keyword<T: Copy>(&mut self, what: &str, table: &[(T, &str)]) -> Parsed<T> {
        self.take(what, |token| table.iter().find(|entry| entry.1 == token).map(|entry| entry.0))
    }

    fn number<T: std::str::FromStr>(&mut self) -> Parsed<T> {
        self.take("a number", |token| token.parse().ok())
    }

    fn numbered(&mut self, prefix: &str) -> Parsed<u32> {
        self.take(&format!("`{prefix}` and a number"), |token| token.strip_prefix(prefix)?.parse().ok())
    }

    fn bytes(&mut self) -> Parsed<Vec<u8>> {
        self.take("a string", |token| {
            let mut rest = token.strip_prefix('"')?.strip_suffix('"')?.bytes();
            let mut bytes = Vec::new();
            while let Some(byte) = rest.next() {
                let mut digit = || (rest.next()? as char).to_digit(16);
                bytes.push(if byte == b'\\' { (digit()? * 16 + digit()?) as u8 } else { byte });
            }
            Some(bytes)
        })
    }

    fn string(&mut self) -> Parsed<String> {
        Ok(String::from_utf8_lossy(&self.bytes()?).into_owned())
    }

    fn symbol(&mut self) -> Parsed<Symbol> {
        let name = self.string()?;
        self.module.symbol(&name).map_or_else(|| self.error(format!("no symbol `{name}`")), Ok)
    }

    fn signature(&mut self) -> Parsed<Signature> {
        let convention = self.keyword("a convention", CONVENTIONS)?;
        let params = self.then(|p| p.list(|p| p.keyword("a type", TYPES)), "->")?;
        Ok(Signature { convention, params, results: self.list(|p| p.keyword("a type", TYPES))? })
    }

    /// Gives the symbol and the place of its contents, if it has any.
    fn declaration(&mut self) -> Parsed<Option<(Symbol, usize)>> {
        if self.eat("file") {
            let path = self.string()?;
            self.module.files.push(path);
            return Ok(None);
        }
        let is_data = self.keyword("`file`, `data` or `function`", &[(true, "data"), (false, "function")])?;
        let linkage = self.keyword("a linkage", LINKAGES)?;
        let name = self.string()?;
        if name.is_empty() || name.contains('\0') || self.module.symbol(&name).is_some() {
            return self.error(format!("the name `{name}` is taken or not valid"));
        }
        let symbol = if is_data {
            Symbol::Data(self.module.declare_data(&name, linkage))
        } else {
            let signature = self.signature()?;
            Symbol::Function(self.module.declare(&name, linkage, signature))
        };
        if !self.eat("{") {
            return Ok(None);
        }
        let start = self.next;
        while self.take("`}`", |token| (!token.is_empty()).then_some(token))? != "}" {}
        Ok(Some((symbol, start)))
    }

    fn contents(&mut self, symbol: Symbol) -> Parsed {
        match symbol {
            Symbol::Function(id) => self.module.functions[id.index()].body = Some(self.body()?),
            Symbol::Data(id) => {
                while !self.eat("}") {
                    if self.eat("address") {
                        let (offset, symbol) = (self.then(Self::number, ",")?, self.then(Self::symbol, ",")?);
                        let relocation = Relocation { offset, symbol, addend: self.number()? };
                        self.module.data_mut(id).relocations.push(relocation);
                    } else {
                        let bytes = self.bytes()?;
                        self.module.data_mut(id).bytes.extend(bytes);
                    }
                }
            }
        }
        Ok(())
    }

    fn body(&mut self) -> Parsed<Body> {
        let mut body = Body::default();
        self.number_values(&mut body)?;
        while self.eat("variable") {
            self.label("x", body.variables.len())?;
            self.expect(":")?;
            body.variables.push(self.keyword("a type", TYPES)?);
        }
        while self.eat("slot") {
            self.label("s", body.slots.len())?;
            self.expect(":")?;
            body.slots.push(self.number()?);
        }
        let mut position = Position::default();
        while !self.eat("}") {
            self.label("b", body.blocks.len())?;
            body.blocks.push(self.block(&mut position)?);
        }
        Ok(body)
    }

    /// Looks ahead for every `vN: type`, so that a use can come before its definition.
    fn number_values(&mut self, body: &mut Body) -> Parsed {
        let start = self.next;
        self.values.clear();
        while self.peek() != "}" {
            if self.peek().starts_with('v') && self.tokens.get(self.next + 1).is_some_and(|token| token.1 == ":") {
                let number = self.then(|p| p.numbered("v"), ":")?;
                if self.values.insert(number, Value(body.values.len() as u32)).is_some() {
                    return self.error(format!("v{number} is defined twice"));
                }
                body.values.push(self.keyword("a type", TYPES)?);
            } else {
                self.next += 1;
            }
        }
        self.next = start;
        Ok(())
    }

    fn label(&mut self, prefix: &str, number: usize) -> Parsed {
        self.expect(&format!("{prefix}{number}"))
    }

    fn value(&mut self) -> Parsed<Value> {
        let number = self.numbered("v")?;
        self.values.get(&number).map_or_else(|| self.error(format!("v{number} is not defined")), |&value| Ok(value))
    }

    fn definition(&mut self) -> Parsed<Value> {
        let value = self.then(Self::value, ":")?;
        self.keyword("a type", TYPES)?;
        Ok(value)
    }

    fn block(&mut self, position: &mut Position) -> Parsed<BlockData> {
        let (params, cold) = (self.list(Self::definition)?, self.eat("cold"));
        self.expect(":")?;
        let mut insts = Vec::new();
        loop {
            if self.eat("at") {
                *position = Position { file: self.then(Self::number, ",")?, line: self.number()? };
            }
            if let Some(terminator) = self.terminator()? {
                return Ok(BlockData { params, insts, terminator, position: *position, cold });
            }
            let mut results = Vec::new();
            if self.peek().starts_with('v') {
                results.push(self.definition()?);
                while self.eat(",") {
                    results.push(self.definition()?);
                }
                self.expect("=")?;
            }
            let first_result = results.first().copied().unwrap_or(Value(0));
            insts.push(Inst { op: self.op()?, first_result, result_count: results.len() as u32, position: *position });
        }
    }

    fn call(&mut self) -> Parsed<Call> {
        let callee = if self.peek().starts_with('"') {
            let Symbol::Function(id) = self.symbol()? else { return self.error("data cannot be called") };
            Callee::Direct(id)
        } else {
            let signature = Box::new(self.signature()?);
            Callee::Indirect(self.value()?, signature)
        };
        Ok(Call { callee, args: self.list(Self::value)? })
    }

    fn place(&mut self) -> Parsed<(Access, Value, i32)> {
        let access = self.take("a width", |token| Access::ALL.iter().copied().find(|access| access.name() == token))?;
        Ok((access, self.then(Self::value, ",")?, self.number()?))
    }

    fn op(&mut self) -> Parsed<Op> {
        Ok(match self.take("an instruction", Some)? {
            "const" => Op::Const(self.number::<i64>()? as u64),
            "select" => Op::Select([self.then(Self::value, ",")?, self.then(Self::value, ",")?, self.value()?]),
            "load" => self.place().map(|(access, address, offset)| Op::Load { access, address, offset })?,
            "store" => {
                let (access, address, offset) = self.then(Self::place, ",")?;
                Op::Store { access, address, offset, value: self.value()? }
            }
            "get" => Op::Get(Variable(self.numbered("x")?)),
            "set" => Op::Set(Variable(self.then(|p| p.numbered("x"), ",")?), self.value()?),
            "state" => Op::State,
            "address" => Op::Address(self.symbol()?),
            "slot_address" => Op::SlotAddress(Slot(self.numbered("s")?)),
            "call" => Op::Call(Box::new(self.call()?)),
            name => {
                let Some(&opcode) = Opcode::ALL.iter().find(|opcode| opcode.name() == name) else {
                    self.next -= 1;
                    return self.error(format!("expected an instruction, found `{name}`"));
                };
                let mut operands = [self.value()?; 2];
                if opcode.params().len() == 2 {
                    self.expect(",")?;
                    operands[1] = self.value()?;
                }
                Op::Pure(opcode, operands)
            }
        })
    }

    fn target(&mut self) -> Parsed<Block> {
        self.numbered("b").map(Block)
    }

    fn edge(&mut self) -> Parsed<Edge> {
        Ok(Edge { block: self.target()?, args: self.list(Self::value)? })
    }

    fn terminator(&mut self) -> Parsed<Option<Terminator>> {
        Ok(Some(if self.eat("jump") {
            Terminator::Jump(self.edge()?)
        } else if self.eat("branch") {
            Terminator::Branch(self.then(Self::value, ",")?, [self.then(Self::edge, ",")?, self.edge()?])
        } else if self.eat("switch") {
            let value = self.value()?;
            let cases = self.list(|p| Ok((p.then(Self::number, ":")?, p.target()?)))?;
            Terminator::Switch { value, cases, default: self.target()? }
        } else if self.eat("return") {
            Terminator::Return(self.list(Self::value)?)
        } else if self.eat("tail_call") {
            Terminator::TailCall(self.call()?)
        } else if self.eat("unreachable") {
            Terminator::Unreachable
        } else {
            return Ok(None);
        }))
    }
}
