//! A linked program in, an IR module out.
//!
//! `call_graph` finds what each program may do to memory. `steps` lays a program out flat, with small callees written
//! in place, and cuts it into pieces of a size that compiles in linear time. Each piece becomes one function:
//! `registers` chooses the variables that it keeps out of memory, `function`, `flow` and `choice` make its control
//! flow, and `statement` and `words` the code between the jumps, with the help of what is `known` about values.

mod call_graph;
mod choice;
mod flow;
mod function;
mod known;
mod registers;
mod statement;
mod steps;
mod words;

use tercet_abi::alice::calls::start;
use tercet_abi::alice::image::{self, Image};
use tercet_ir::{Builder, Convention, DataId, FuncId, Linkage, Module, Signature, Symbol};

use self::call_graph::CallGraph;
use self::function::{Functions, Whole};
use self::steps::Layout;
use super::program::Linked;
use crate::emit::define_main;
use crate::source::Sources;

/// Without `optimize`, each line becomes code of its own that works on memory. With `debug`, every call stays a call,
/// so that a debugger can show it.
pub fn lower(linked: &Linked, sources: &Sources, optimize: bool, debug: bool) -> Module {
    let mut module = Module::new();
    let graph = CallGraph::new(&linked.programs);
    let layouts = steps::lay_out(linked, &graph, optimize && !debug);
    let functions = declare(&mut module, linked, &layouts, graph.any_finds_orders());
    let files = linked.programs.iter().map(|program| module.file(sources.name(program.file))).collect();
    let whole = Whole { settings: linked.image.settings, sources, files, graph, functions, optimize };
    for (program, layout) in layouts.iter().enumerate() {
        let is_called = linked.programs[program].is_called();
        for piece in 0..layout.pieces.len() {
            function::define(&mut module, &whole, function::Subject { program, is_called, layout, piece });
        }
    }
    let makes_calls = linked.programs[0].is_called() || layouts[1..].iter().any(|layout| !layout.pieces.is_empty());
    let executable = describe(&mut module, linked, whole.functions.pieces[0][0], makes_calls);
    define_main(&mut module, start, executable);
    module
}

fn declare(module: &mut Module, linked: &Linked, layouts: &[Layout], with_table: bool) -> Functions {
    let mut pieces: Vec<Vec<FuncId>> = Vec::new();
    for (program, layout) in linked.programs.iter().zip(layouts) {
        let name = format!("alice_{}", program.name.replace(|character: char| !character.is_alphanumeric(), "_"));
        let functions = layout.pieces.iter().map(|_| module.declare(&name, Linkage::Local, function::signature()));
        pieces.push(functions.collect());
    }
    let table = module.declare_data("programs", Linkage::Local);
    if with_table {
        pieces.iter().for_each(|pieces| module.data_mut(table).push_address(Symbol::Function(pieces[0]), 0));
    } else {
        module.data_mut(table).push_word(0);
    }
    Functions { pieces, table }
}

/// Lays out an [`image::Executable`].
fn describe(module: &mut Module, linked: &Linked, main: FuncId, makes_calls: bool) -> DataId {
    let enter = module.declare("enter", Linkage::Local, Signature::words(Convention::Entry, 1, 0));
    let mut builder = Builder::new(module, enter);
    let zero = builder.word(0);
    builder.call(module, main, &[zero, zero]);
    builder.ret(&[]);
    builder.finish(module);

    let words = carried_image(linked).encode();
    let image = module.bytes("image", words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
    let executable = module.declare_data("executable", Linkage::Local);
    let data = module.data_mut(executable);
    data.push_address(Symbol::Function(enter), 0);
    data.push_word(makes_calls.into());
    data.push_address(Symbol::Data(image), 0);
    data.push_word(words.len() as u64);
    executable
}

/// The settings and the programs' names. Only a `FINDORDER` needs its program's orders.
fn carried_image(Linked { programs, image }: &Linked) -> Image {
    let carried = programs.iter().zip(&image.programs).map(|(program, translated)| match program.finds_orders() {
        true => translated.clone(),
        false => image::Program { name: program.name.clone(), number: program.number, ..image::Program::default() },
    });
    Image { settings: image.settings, programs: carried.collect() }
}
