//! What every front end's lowering shares: runtime calls, `main`, and source positions.

use tercet_abi::{Call, Kind};
use tercet_ir::{Builder, Convention, DataId, FuncId, Linkage, Module, Position, Signature, Type, Value};

use crate::source::{Sources, Span};

/// Calls an entry of the runtime table, passing the state pointer first. Gives its result, if it has one.
pub fn runtime_call(module: &mut Module, builder: &mut Builder, call: Call, args: &[Value]) -> Option<Value> {
    let callee = import(module, call);
    let state = call.takes_state.then(|| builder.state());
    let args: Vec<Value> = state.into_iter().chain(args.iter().copied()).collect();
    builder.call(module, callee, &args).pop()
}

/// Defines the executable's `main`, which hands `program` to the language's `start` and exits with its result.
pub fn define_main(module: &mut Module, start: Call, program: DataId) {
    let main = module.declare("main", Linkage::Export, Signature::words(Convention::C, 0, 1));
    let mut builder = Builder::new(module, main);
    let program = builder.data_address(program);
    let status = runtime_call(module, &mut builder, start, &[program]);
    builder.ret(status.as_slice());
    builder.finish(module);
}

pub fn position(module: &mut Module, sources: &Sources, span: Span) -> Position {
    Position { file: module.file(sources.name(span.file)), line: sources.line(span) }
}

fn ir_type(kind: Kind) -> Type {
    match kind {
        Kind::Word => Type::Word,
        Kind::Float => Type::Float,
        Kind::Bool => Type::Bool,
    }
}

pub fn import(module: &mut Module, call: Call) -> FuncId {
    let state = call.takes_state.then_some(Type::Word);
    let params = state.into_iter().chain(call.params.iter().copied().map(ir_type)).collect();
    let results = call.results.iter().copied().map(ir_type).collect();
    module.declare(call.symbol, Linkage::Import, Signature { convention: Convention::C, params, results })
}
