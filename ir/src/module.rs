//! Modules, and the functions and data in them.

use std::collections::HashMap;

use crate::entities::{DataId, FuncId, Position, Signature, Symbol, Type, Value};
use crate::instruction::{Inst, Terminator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Seen only in this module, and removed when nothing uses it.
    Local,
    Export,
    /// Defined in another object of the same executable.
    Import,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub linkage: Linkage,
    pub signature: Signature,
    /// An import has none.
    pub body: Option<Body>,
}

#[derive(Clone, Debug, Default)]
pub struct Body {
    /// The first is the entry. Its parameters are the function's, and nothing jumps to it.
    pub blocks: Vec<BlockData>,
    pub values: Vec<Type>,
    pub variables: Vec<Type>,
    /// Each slot's size in bytes.
    pub slots: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct BlockData {
    pub params: Vec<Value>,
    pub insts: Vec<Inst>,
    pub terminator: Terminator,
    /// The terminator's position.
    pub position: Position,
    /// Rarely run: placed out of line.
    pub cold: bool,
}

/// A word of data that holds a symbol's address plus `addend`. A function takes no addend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relocation {
    pub offset: u32,
    pub symbol: Symbol,
    pub addend: i64,
}

/// Read-only bytes, aligned to a word. What changes at run time lives behind the state pointer.
#[derive(Clone, Debug)]
pub struct Data {
    pub name: String,
    pub linkage: Linkage,
    pub bytes: Vec<u8>,
    pub relocations: Vec<Relocation>,
}

impl Data {
    pub fn push_word(&mut self, word: u64) {
        self.bytes.extend(word.to_le_bytes());
    }

    pub fn push_address(&mut self, symbol: Symbol, addend: i64) {
        self.relocations.push(Relocation { offset: self.bytes.len() as u32, symbol, addend });
        self.push_word(0);
    }
}

/// What becomes one object file.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub functions: Vec<Function>,
    pub data: Vec<Data>,
    /// The source files that positions name.
    pub files: Vec<String>,
    symbols: HashMap<String, Symbol>,
    renamed: usize,
}

impl Module {
    pub fn new() -> Self {
        Module::default()
    }

    /// Declares a function. A local one whose name is taken gets a suffix. Declaring an import or export again gives
    /// the same function, and exporting an import makes it this module's own.
    pub fn declare(&mut self, name: &str, linkage: Linkage, signature: Signature) -> FuncId {
        if let (Some(Symbol::Function(id)), true) = (self.symbol(name), linkage != Linkage::Local)
            && merge_linkage(&mut self.functions[id.index()].linkage, linkage)
        {
            return id;
        }
        let id = FuncId(self.functions.len() as u32);
        let name = self.claim(name, linkage, Symbol::Function(id));
        self.functions.push(Function { name, linkage, signature, body: None });
        id
    }

    /// Declares data, empty until filled through [`Module::data_mut`]. Names behave as for [`Module::declare`].
    pub fn declare_data(&mut self, name: &str, linkage: Linkage) -> DataId {
        if let (Some(Symbol::Data(id)), true) = (self.symbol(name), linkage != Linkage::Local)
            && merge_linkage(&mut self.data[id.index()].linkage, linkage)
        {
            return id;
        }
        let id = DataId(self.data.len() as u32);
        let name = self.claim(name, linkage, Symbol::Data(id));
        self.data.push(Data { name, linkage, bytes: Vec::new(), relocations: Vec::new() });
        id
    }

    /// Declares local data with these bytes.
    pub fn bytes(&mut self, name: &str, bytes: impl Into<Vec<u8>>) -> DataId {
        let id = self.declare_data(name, Linkage::Local);
        self.data_mut(id).bytes = bytes.into();
        id
    }

    pub fn function(&self, id: FuncId) -> &Function {
        &self.functions[id.index()]
    }

    pub fn data_mut(&mut self, id: DataId) -> &mut Data {
        &mut self.data[id.index()]
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Function(id) => &self.functions[id.index()].name,
            Symbol::Data(id) => &self.data[id.index()].name,
        }
    }

    /// The index of a source file, added if it is new.
    pub fn file(&mut self, path: &str) -> u32 {
        let index = self.files.iter().position(|file| file == path).unwrap_or_else(|| {
            self.files.push(path.to_string());
            self.files.len() - 1
        });
        index as u32
    }

    /// Gives `symbol` a name of its own. A global name must be exact, so a local holder of it is renamed instead.
    fn claim(&mut self, name: &str, linkage: Linkage, symbol: Symbol) -> String {
        let mut name = name.replace('\0', "");
        if let Some(holder) = self.symbol(&name) {
            let mut other = name.clone();
            while self.symbols.contains_key(&other) {
                self.renamed += 1;
                other = format!("{name}.{}", self.renamed);
            }
            if linkage == Linkage::Local {
                name = other;
            } else {
                self.symbols.insert(other.clone(), holder);
                match holder {
                    Symbol::Function(id) => self.functions[id.index()].name = other,
                    Symbol::Data(id) => self.data[id.index()].name = other,
                }
            }
        }
        self.symbols.insert(name.clone(), symbol);
        name
    }
}

/// Whether a global declaration names the symbol that is already there.
fn merge_linkage(present: &mut Linkage, declared: Linkage) -> bool {
    if *present == Linkage::Import {
        *present = declared;
    }
    *present != Linkage::Local
}
