//! What compiled code calls: the start of a program, and the runtime calls of `tercet_abi::prolog::calls`.
//!
//! Invariant: the arguments are as that table says, and the [`Descriptor`] is the executable's own, which never goes
//! away.

use std::{io, slice};
use tercet_abi::prolog::{
    calls::{COMPARISON_THREW, COMPARISON_UNORDERED, FLOAT_FUNCTIONS},
    machine::Status,
    program::Descriptor,
};

use crate::{
    atoms::Atoms,
    cell::{Atom, Cell, functor_or_atom, names},
    database::Definition,
    error::Outcome,
    evaluable::float_function,
    machine::{Callee, Machine, Native, Owner},
    startup::run_program,
};

tercet_abi::export_prolog_calls!(Calls, start);

/// The machine, with one method for each runtime call.
#[repr(transparent)]
struct Calls(Machine);

unsafe fn start(program: *const u64) -> i32 {
    // SAFETY: the module's invariant.
    let (machine, image) = unsafe {
        let program = &*program.cast::<Descriptor>();
        (machine_for(program), table(program.image, program.image_len))
    };
    run_program(machine, image, std::env::args_os().map(|arg| arg.to_string_lossy().into()).collect())
}

unsafe fn table<T>(start: *const T, length: usize) -> &'static [T] {
    // SAFETY: the module's invariant. An empty table may have no address.
    if length == 0 { &[] } else { unsafe { slice::from_raw_parts(start, length) } }
}

unsafe fn machine_for(program: &Descriptor) -> io::Result<Owner> {
    // SAFETY: the module's invariant.
    let (mut bytes, predicates) =
        unsafe { (table(program.atoms, program.atoms_len), table(program.predicates, program.predicates_len)) };
    let mut texts = Vec::new();
    while let Some((length, rest)) = bytes.split_first_chunk() {
        let text;
        (text, bytes) = rest.split_at(u32::from_le_bytes(*length) as usize);
        texts.push(str::from_utf8(text).expect("an atom is UTF-8"));
    }
    let (returned, failed) = (program.returned as u64, program.failed as u64);
    let float_functions = FLOAT_FUNCTIONS.iter().map(|name| float_function(name).expect("it is evaluable")).collect();
    let (enter, abilities) = (Some(program.enter), program.abilities);
    let native = Native { float_functions, enter, abilities, returned, failed, predicates: Vec::new() };
    let mut machine = Machine::start(Atoms::new(&texts), native)?;
    // SAFETY: the module's invariant. The machine starts with its registers.
    unsafe { table(program.parts, program.parts_len).iter().for_each(|add| add((&raw mut *machine).cast())) };
    machine.database.reserve(2 * predicates.len());
    for predicate in predicates {
        let functor = functor_or_atom(predicate.name as Atom, predicate.arity as usize);
        let id = machine.lookup(predicate.module as Atom, functor);
        if predicate.entry != 0 {
            machine.database[id].definition = Definition::Native(predicate.entry);
        }
        let is_call = predicate.name == names::CALL.into() && predicate.module == names::SYSTEM.into();
        machine.native.predicates.push(Callee { id, call_arity: if is_call { functor.arity() } else { 0 } });
    }
    Ok(machine)
}

/// Every error that comes here has been raised already.
#[inline(always)]
fn status(outcome: Outcome) -> Status {
    match outcome {
        Ok(true) => Status::Succeeded,
        Ok(false) => Status::Failed,
        Err(_) => Status::Threw,
    }
}

impl Calls {
    #[inline(always)]
    fn unify(&mut self, left: Cell, right: Cell, boundary: *mut Cell) -> bool {
        self.0.unify_below(left, right, boundary)
    }

    #[inline(always)]
    fn compare(&mut self, left: Cell, right: Cell) -> i64 {
        self.0.order(left, right) as i64
    }

    #[inline(always)]
    fn identical(&mut self, left: Cell, right: Cell) -> bool {
        self.0.are_identical(left, right)
    }

    fn evaluate(&mut self, expression: Cell) -> Cell {
        self.0.value_of(expression).unwrap_or(Cell::NONE)
    }

    fn compare_values(&mut self, left: Cell, right: Cell) -> i64 {
        let order = self.0.partial_order_of_values(left, right);
        order.map_or(COMPARISON_THREW, |order| order.map_or(COMPARISON_UNORDERED, |order| order as i64))
    }

    #[inline(always)]
    fn builtin(&mut self, number: usize) -> Status {
        status(self.0.run_deterministic(number))
    }

    #[inline(always)]
    fn float_function(&mut self, number: usize, x: f64) -> f64 {
        self.0.native.float_functions[number](x)
    }

    fn float_power(&mut self, base: f64, exponent: f64) -> f64 {
        base.powf(exponent)
    }

    fn note_binding(&mut self, variable: Cell) {
        self.0.note_binding(variable);
    }

    fn undo(&mut self, mark: *mut *mut Cell) {
        self.0.undo(mark);
    }

    fn add_solver(&mut self) {
        self.0.parts.add::<0>();
    }

    fn add_dates(&mut self) {
        self.0.parts.add::<1>();
    }
}
