//! Lowers a checked lesson to the IR: a function for each unit, and the data through which the runtime finds them.
//!
//! A unit's function takes the depth of call, and gives a `Flow`. One that judges also takes the point to start at.

mod arithmetic;
mod control;
mod counters;
mod emitter;
mod expression;
mod ranges;
mod registers;
mod variables;

use tercet_abi::tutor::calls;
use tercet_abi::tutor::tables::VERSION;
use tercet_ir::{Access, Builder, Convention, DataId, FuncId, Linkage, Module, Opcode, Signature, Symbol};

use self::emitter::{Emitter, Shared};
use super::program::{Action, Lesson};
use crate::emit;
use crate::source::Sources;

/// Makes a module with no `main`, which exports one symbol named after the lesson.
pub fn lower(sources: &Sources, lesson: &Lesson) -> Module {
    let mut module = Module::new();
    let positions = lesson.spans.iter().map(|&span| emit::position(&mut module, sources, span)).collect();
    let units = lesson.tables.units.iter().map(|unit| {
        let name = format!("{}.{}", lesson.name, if unit.name.is_empty() { "ieu" } else { &unit.name });
        module.declare(&name, Linkage::Local, Signature::words(Convention::Internal, 1 + usize::from(unit.judges), 1))
    });
    let units: Vec<FuncId> = units.collect();
    let has_exit = lesson.units.iter().flat_map(|unit| &unit.steps).any(|step| matches!(step.action, Action::Exit(_)));
    let mut shared = Shared { module, tables: &lesson.tables, units, positions, has_exit, helpers: Vec::new() };
    for (number, unit) in lesson.units.iter().enumerate() {
        Emitter::new(&mut shared, number, unit).lower();
    }

    let Shared { mut module, units, .. } = shared;
    let run = define_run(&mut module, lesson, &units);
    let described = module.declare_data(&symbol(&lesson.name), Linkage::Export);
    module.data_mut(described).push_word(VERSION);
    push_bytes(&mut module, described, "tables", &lesson.tables.to_bytes());
    module.data_mut(described).push_address(Symbol::Function(run), 0);
    module
}

/// Makes the module with `main` and the table of `lessons`. With no `start`, the course opens on its index.
pub fn index(lessons: &[&str], start: Option<&str>) -> Module {
    let mut module = Module::new();
    let program = module.declare_data("course", Linkage::Local);
    let first = lessons.iter().position(|&lesson| Some(lesson) == start);
    for word in [VERSION, lessons.len() as u64, first.map_or(u64::MAX, |first| first as u64)] {
        module.data_mut(program).push_word(word);
    }
    push_bytes(&mut module, program, "title", start.unwrap_or("course").as_bytes());
    for lesson in lessons {
        push_bytes(&mut module, program, "name", lesson.as_bytes());
        let described = module.declare_data(&symbol(lesson), Linkage::Import);
        module.data_mut(program).push_address(Symbol::Data(described), 0);
    }
    emit::define_main(&mut module, calls::start, program);
    module
}

fn symbol(lesson: &str) -> String {
    let escape = |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("_{byte:02x}") };
    format!("tercet_lesson_{}", lesson.bytes().map(escape).collect::<String>())
}

/// Adds the address and the length of `bytes` to `data`.
fn push_bytes(module: &mut Module, data: DataId, name: &str, bytes: &[u8]) {
    let id = module.bytes(name, [bytes, &[0]].concat());
    module.data_mut(data).push_address(Symbol::Data(id), 0);
    module.data_mut(data).push_word(bytes.len() as u64);
}

/// The runtime's way in: `run(state, point, depth)`.
fn define_run(module: &mut Module, lesson: &Lesson, units: &[FuncId]) -> FuncId {
    let table = module.declare_data("points", Linkage::Local);
    for &unit in &lesson.tables.points {
        module.data_mut(table).push_address(Symbol::Function(units[unit as usize]), 0);
    }
    let run = module.declare("run", Linkage::Local, Signature::words(Convention::Entry, 3, 1));
    let mut builder = Builder::new(module, run);
    let (point, depth) = (builder.params()[1], builder.params()[2]);
    let (table, offset) = (builder.data_address(table), builder.binary_imm(Opcode::Shl, point, 3));
    let entry = builder.binary(Opcode::Add, table, offset);
    let unit = builder.load(Access::Word, entry, 0);
    let flow = builder.call_indirect(&Signature::words(Convention::Internal, 2, 1), unit, &[depth, point]);
    builder.ret(&flow);
    builder.finish(module);
    run
}
