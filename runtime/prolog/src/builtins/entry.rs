//! How a built-in is declared.

use crate::{
    error::Outcome,
    machine::{Machine, stack::Resumption},
};

#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    pub arity: u8,
    /// The arguments that belong to the caller's module, a bit for each.
    pub meta: u8,
    pub run: Run,
}

#[derive(Clone, Copy)]
pub enum Run {
    /// Takes its arguments from `operands`. It calls no goal, and leaves the stack and `args` alone.
    Deterministic(fn(&mut Machine) -> Outcome),
    Control(Resumption),
}

/// Declares the `ENTRIES` of a module. A function gets the machine and its dereferenced arguments.
///
/// ```text
/// entries! {
///     deterministic "atom_length" / 2 => atom_length;
///     control "once" / 1 meta 0b1 => |machine, [goal]| machine.if_then_else(goal, TRUE, FAIL);
/// }
/// ```
macro_rules! entries {
    ($($kind:ident $name:literal / $arity:literal $(meta $meta:literal)? => $function:expr;)*) => {
        pub const ENTRIES: &[$crate::builtins::entry::Entry] = &[$($crate::builtins::entry::Entry {
            name: $name,
            arity: $arity,
            meta: 0 $(+ $meta)?,
            run: entries!(@$kind $arity $function),
        }),*];
    };
    (@deterministic $arity:literal $function:expr) => {
        $crate::builtins::entry::Run::Deterministic(|machine| {
            let function: fn(&mut Machine, [$crate::cell::Cell; $arity]) -> $crate::error::Outcome = $function;
            let args = std::array::from_fn(|index| $crate::cell::Term::deref(machine.regs.operands[index]));
            function(machine, args)
        })
    };
    (@control $arity:literal $function:expr) => {
        $crate::builtins::entry::Run::Control(|machine| {
            let function: fn(&mut Machine, [$crate::cell::Cell; $arity]) -> $crate::error::Result<Step> = $function;
            let args = machine.args();
            function(machine, args)
        })
    };
}
