//! Removes the functions and data that no export leads to.
//!
//! Assumes that a symbol is reached only by name: from a call, an `address` or a relocation, never by its distance from
//! another.

use crate::entities::{DataId, FuncId, Symbol};
use crate::instruction::{Callee, Op, Terminator};
use crate::module::{Linkage, Module};

/// Renumbers the symbols that stay.
pub fn remove_unused_symbols(module: &mut Module) {
    let function_count = module.functions.len();
    let number = |symbol| match symbol {
        Symbol::Function(id) => id.index(),
        Symbol::Data(id) => function_count + id.index(),
    };
    let functions = (0..).zip(&module.functions).map(|(i, f)| (Symbol::Function(FuncId(i)), f.linkage));
    let data = (0..).zip(&module.data).map(|(i, d)| (Symbol::Data(DataId(i)), d.linkage));
    let all: Vec<(Symbol, Linkage)> = functions.chain(data).collect();

    let mut used = vec![false; all.len()];
    let mut pending: Vec<Symbol> = all.iter().filter(|entry| entry.1 == Linkage::Export).map(|entry| entry.0).collect();
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut used[number(symbol)], true) {
            for_references(module, symbol, |other| pending.push(*other));
        }
    }

    let mut renamed = vec![0; all.len()];
    for range in [0..function_count, function_count..all.len()] {
        for (new, old) in (0..).zip(range.filter(|&old| used[old])) {
            renamed[old] = new;
        }
    }
    for &(symbol, _) in all.iter().filter(|entry| used[number(entry.0)]) {
        for_references(module, symbol, |other| {
            let new = renamed[number(*other)];
            *other = match other {
                Symbol::Function(_) => Symbol::Function(FuncId(new)),
                Symbol::Data(_) => Symbol::Data(DataId(new)),
            }
        });
    }
    let mut keep = used.into_iter();
    module.functions.retain(|_| keep.next() == Some(true));
    module.data.retain(|_| keep.next() == Some(true));
    module.reindex();
}

fn for_references(module: &mut Module, symbol: Symbol, mut visit: impl FnMut(&mut Symbol)) {
    let body = match symbol {
        Symbol::Data(id) => return module.data_mut(id).relocations.iter_mut().for_each(|r| visit(&mut r.symbol)),
        Symbol::Function(id) => &mut module.functions[id.index()].body,
    };
    for block in body.iter_mut().flat_map(|body| &mut body.blocks) {
        for inst in &mut block.insts {
            match &mut inst.op {
                Op::Address(symbol) => visit(symbol),
                Op::Call(call) => visit_callee(&mut call.callee, &mut visit),
                _ => {}
            }
        }
        if let Terminator::TailCall(call) = &mut block.terminator {
            visit_callee(&mut call.callee, &mut visit);
        }
    }
}

fn visit_callee(callee: &mut Callee, visit: &mut impl FnMut(&mut Symbol)) {
    if let Callee::Direct(id) = callee {
        let mut symbol = Symbol::Function(*id);
        visit(&mut symbol);
        if let Symbol::Function(new) = symbol {
            *id = new;
        }
    }
}
