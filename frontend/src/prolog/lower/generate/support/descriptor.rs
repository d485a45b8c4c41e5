//! What the executable hands to the runtime: `tercet_abi::prolog::program::Descriptor`, and `main`.

use tercet_abi::prolog::{calls, machine::Exit, program::HIDDEN_ENTRY};
use tercet_ir::{Convention, DataId, FuncId, Linkage, Module, Signature, Symbol};

use super::{Routine, Routines};
use crate::{
    emit,
    prolog::lower::{
        generate::machine::{self, Code, E, H, IN_REGISTERS, TARGET},
        procedure::{Entry, Unit},
    },
};

/// `entries` has the general entry of each compiled predicate of the table, in order.
pub fn describe_program(module: &mut Module, routines: &mut Routines, unit: &Unit, entries: &[FuncId], image: &[u8]) {
    // The runtime calls `$enter`, which calls `$gate`, which jumps. So a return from any compiled function ends here.
    let gate = define(module, "$gate", Signature::words(Convention::Gate, 0, 1), |code| {
        let registers = [H, E].into_iter().chain((0..IN_REGISTERS).map(machine::argument));
        let (args, target) = (registers.map(|register| code.read(register)).collect::<Vec<_>>(), code.read(TARGET));
        code.tail_call_indirect(&machine::jump_signature(IN_REGISTERS), target, &args);
    });
    let enter = define(module, "$enter", Signature::words(Convention::Entry, 1, 1), |code| {
        let exit = code.call_function(gate);
        code.ret(&exit);
    });
    // The runtime's own frames and choice points need code to name, and these two only leave.
    let returned = routines.function(module, Routine::Leave(Exit::Returned, 0));
    let failed = define(module, "$failed", machine::retry_signature(), |code| {
        let exit = code.word(Exit::Failed as i64);
        code.ret(&[exit]);
    });
    let texts = unit.constants.own_atoms().iter();
    let atoms: Vec<u8> =
        texts.flat_map(|text| (text.len() as u32).to_le_bytes().into_iter().chain(text.bytes())).collect();
    let tables = [
        (atoms.len(), module.bytes("atoms", atoms)),
        (unit.table.len(), predicates(module, unit, entries)),
        (image.len(), module.bytes("image", image)),
        (unit.parts.len(), parts(module, unit)),
    ];

    // In the order of the fields of `Descriptor`.
    let program = module.declare_data("program", Linkage::Local);
    let data = module.data_mut(program);
    [enter, returned, failed].into_iter().for_each(|function| data.push_address(Symbol::Function(function), 0));
    for (length, table) in tables {
        data.push_address(Symbol::Data(table), 0);
        data.push_word(length as u64);
    }
    data.push_word(unit.abilities.bits() as u64);
    emit::define_main(module, calls::start, program);
}

fn parts(module: &mut Module, unit: &Unit) -> DataId {
    let table = module.declare_data("parts", Linkage::Local);
    for &part in &unit.parts {
        let function = emit::import(module, part);
        module.data_mut(table).push_address(Symbol::Function(function), 0);
    }
    table
}

fn predicates(module: &mut Module, unit: &Unit, entries: &[FuncId]) -> DataId {
    let (table, mut entries) = (module.declare_data("predicates", Linkage::Local), entries.iter().copied());
    let data = module.data_mut(table);
    for listed in &unit.table {
        [listed.module.into(), listed.name.into(), listed.arity as u64]
            .into_iter()
            .for_each(|word| data.push_word(word));
        match listed.entry {
            Entry::Runtime => data.push_word(0),
            Entry::Hidden => data.push_word(HIDDEN_ENTRY as u64),
            Entry::Compiled(_) => data.push_address(Symbol::Function(entries.next().expect("each has one")), 0),
        }
    }
    table
}

fn define(module: &mut Module, name: &str, signature: Signature, body: impl FnOnce(&mut Code)) -> FuncId {
    let id = module.declare(name, Linkage::Local, signature);
    let mut code = Code::new(module, id);
    body(&mut code);
    code.finish();
    id
}
