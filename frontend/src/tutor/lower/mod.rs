//! Lowers a checked lesson to the IR: a function for each unit, and the data through which the runtime finds them.
//!
//! A unit's function takes the depth of call, and gives a `Flow`. One that judges, or is a part of a
//! long unit, also takes the point to start at.
//!
//! Each file opens with what its optimisations assume, and [`checks`] tests those assumptions in a debug build.

mod arithmetic;
mod checks;
mod control;
mod counters;
mod emitter;
mod expression;
mod parts;
mod ranges;
mod registers;
mod variables;

use tercet_abi::tutor::calls;
use tercet_abi::tutor::tables::VERSION;
use tercet_ir::{Access, Builder, Convention, DataId, FuncId, Linkage, Module, Opcode, Signature, Symbol};

use self::emitter::{Emitter, Shared};
use self::parts::Split;
use super::program::{Action, Lesson, Unit};
use crate::emit;
use crate::source::Sources;

/// Makes a module with no `main`, which exports one symbol named after the lesson.
pub fn lower(sources: &Sources, lesson: &Lesson) -> Module {
    let mut module = Module::new();
    let positions = lesson.spans.iter().map(|&span| emit::position(&mut module, sources, span)).collect();
    let mut next_point = lesson.tables.points.len() as u32;
    let splits: Vec<_> = lesson.units.iter().map(|unit| parts::split(unit, &mut next_point)).collect();
    let functions = declare_functions(&mut module, lesson, &splits);
    let mut points: Vec<FuncId> = functions[..lesson.units.len()].iter().map(|function| function.id).collect();
    points.resize(next_point as usize, points[0]);
    for function in &functions {
        function.code.points().for_each(|point| points[point as usize] = function.id);
    }

    let has_exit = lesson.units.iter().flat_map(|unit| &unit.steps).any(|step| matches!(step.action, Action::Exit(_)));
    let mut shared = Shared { module, tables: &lesson.tables, points, positions, has_exit, helpers: Vec::new() };
    for Function { id, code, is_part } in functions {
        // Every endless computation passes a loop's head, or the start of a unit that calls.
        let calls = code.steps.iter().any(|step| matches!(step.action, Action::Call(_) | Action::Goto(_)));
        Emitter::new(&mut shared, id, code).lower(calls && !is_part);
    }

    let Shared { mut module, points, .. } = shared;
    let run = define_run(&mut module, &points[..lesson.tables.points.len()]);
    let described = module.declare_data(&symbol(&lesson.name), Linkage::Export);
    module.data_mut(described).push_word(VERSION);
    push_bytes(&mut module, described, "tables", &lesson.tables.to_bytes());
    module.data_mut(described).push_address(Symbol::Function(run), 0);
    module
}

/// A unit, the head of a long one, or a part of that.
struct Function<'a> {
    id: FuncId,
    code: &'a Unit,
    is_part: bool,
}

/// Gives a function for each unit, in order, and then those of the parts.
fn declare_functions<'a>(module: &mut Module, lesson: &'a Lesson, splits: &'a [Option<Split>]) -> Vec<Function<'a>> {
    let mut declare = |name: &str, takes_point: bool| {
        module.declare(name, Linkage::Local, Signature::words(Convention::Internal, 1 + usize::from(takes_point), 1))
    };
    let (mut units, mut parts) = (Vec::new(), Vec::new());
    for ((unit, described), split) in lesson.units.iter().zip(&lesson.tables.units).zip(splits) {
        let name = format!("{}.{}", lesson.name, if described.name.is_empty() { "ieu" } else { &described.name });
        let code = split.as_ref().map_or(unit, |split| &split.head);
        units.push(Function { id: declare(&name, described.judges), code, is_part: false });
        for (number, code) in (1..).zip(split.iter().flat_map(|split| &split.parts)) {
            parts.push(Function { id: declare(&format!("{name}.{number}"), true), code, is_part: true });
        }
    }
    units.extend(parts);
    units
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
fn define_run(module: &mut Module, points: &[FuncId]) -> FuncId {
    let table = module.declare_data("points", Linkage::Local);
    for &function in points {
        module.data_mut(table).push_address(Symbol::Function(function), 0);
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
