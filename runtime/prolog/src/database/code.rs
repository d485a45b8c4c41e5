//! The instructions of the clause interpreter.
//!
//! A clause starts with its arguments in the first slots and, in the next, the choice point that its cut goes back to.
//! A call or a choice point saves the slots that are `live`, which are the only ones that survive it.

use std::cmp::Ordering;

use crate::cell::{Atom, Cell};

/// A place in the table of predicates. Places are never given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id(pub u32);

pub type Slot = u8;
pub const SLOTS: usize = Slot::MAX as usize + 1;

/// How many instructions further on to go.
pub type Distance = u16;

pub struct Code {
    pub instructions: Box<[Instruction]>,
    /// The place after the neck.
    pub body: usize,
    /// Whether a cut stands at the neck.
    pub commits: bool,
    /// The atoms that the instructions need, even when the clause is gone.
    pub atoms: Box<[Atom]>,
}

/// The ways into a rule's code.
#[derive(Clone, Copy)]
pub struct Entries {
    pub head: *const Instruction,
    pub body: *const Instruction,
    pub commits: bool,
}

impl Code {
    #[inline(always)]
    pub fn entries(&self) -> Entries {
        let head = self.instructions.as_ptr();
        Entries { head, body: head.wrapping_add(self.body), commits: self.commits }
    }
}

#[derive(Clone, Copy)]
pub enum Operand {
    /// An atom or a small integer.
    Constant(Cell),
    Slot(Slot),
    /// The first occurrence of a variable.
    Fresh(Slot),
}

pub const LESS: u8 = order_bit(Ordering::Less);
pub const EQUAL: u8 = order_bit(Ordering::Equal);
pub const GREATER: u8 = order_bit(Ordering::Greater);

#[inline(always)]
pub const fn order_bit(order: Ordering) -> u8 {
    1 << (order as i8 + 1)
}

#[derive(Clone, Copy)]
pub enum Test {
    /// Arithmetic comparison, with the bits of the orders that pass.
    Values(u8),
    /// The same in the standard order.
    Order(u8),
    Identical(bool),
    /// The left operand has one of these tags, a bit for each.
    Tags(u8),
}

/// What turns the call of a built-in into an ordinary call, once the program has a predicate of its own by that name.
pub struct Hideable {
    /// The place that the clause names, and the built-in's.
    pub id: Id,
    pub definer: Id,
    pub live: Box<[Slot]>,
}

#[repr(u8)]
pub enum Instruction {
    /// Unifies a slot with a compound term.
    Match {
        slot: Slot,
        wake: Distance,
        functor: Cell,
        args: Box<[Operand]>,
    },
    Unify(Slot, Distance, Operand),
    Set(Slot, Operand),
    /// Sets a slot to a new compound term.
    Build {
        slot: Slot,
        functor: Cell,
        args: Box<[Operand]>,
    },
    /// Sets a slot to a new float or big integer.
    Boxed {
        slot: Slot,
        tag: u8,
        words: Box<[Cell]>,
    },
    /// Sets a slot to the value of an expression.
    Evaluate(Slot, Operand),
    /// Sets a slot to the value of a function of two expressions.
    Apply {
        slot: Slot,
        function: Atom,
        left: Operand,
        right: Operand,
    },
    /// If the test does not hold, jumps, or fails if the distance is 0.
    Test {
        test: Test,
        otherwise: Distance,
        left: Operand,
        right: Operand,
    },
    /// Ends the head and the guard, which call nothing and can be tried without a choice point. A cut there
    /// serves instead.
    Neck,
    Builtin {
        wake: Distance,
        number: usize,
        args: Box<[Operand]>,
        /// Unless no program can define a predicate of this name.
        hideable: Option<Box<Hideable>>,
    },
    Call {
        id: Id,
        args: Box<[Operand]>,
        live: Box<[Slot]>,
    },
    LastCall {
        id: Id,
        args: Box<[Operand]>,
    },
    /// Pushes a choice point whose alternative is a jump.
    Try {
        otherwise: Distance,
        live: Box<[Slot]>,
    },
    /// Sets a slot to the newest choice point.
    Mark(Slot),
    /// If it removes a clean-up, this becomes a call.
    Cut {
        slot: Slot,
        live: Box<[Slot]>,
    },
    /// Takes the alternative from the choice point in a slot.
    Disable(Slot),
    Jump(Distance),
    Proceed,
    Fail,
    /// Wakes goals as if by a call, then goes back. It lies after the rule's own instructions. One that may bind a
    /// variable has the distance to it, or 0 if what comes next wakes them anyway.
    Wake {
        back: Distance,
        live: Box<[Slot]>,
    },
}
