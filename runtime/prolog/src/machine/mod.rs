//! The state of one Prolog engine. Compiled code knows only its first field; see `tercet_abi::prolog::machine`.

pub mod assignments;
pub mod attributes;
mod bags;
pub mod follower;
mod heap;
mod owner;
pub mod stack;

use std::{io, ptr, rc::Rc};
use tercet_abi::prolog::{
    machine::{Exit, MAX_ARGS, MAX_OPERANDS, Registers},
    program::{ASSIGNS, LINKS},
};
use tercet_reader::{Syntax, image::Decoder};

use crate::{
    atoms::Atoms,
    builtins::Parts,
    cell::{Atom, Cell, NIL},
    clocks::Clocks,
    database::{Database, Id, code::SLOTS},
    evaluable,
    flags::Flags,
    globals::Globals,
    io::Streams,
    memory::Memory,
    tables::Tables,
};
use assignments::Assignments;
use attributes::{Attributes, RECORD_BYTES};
use follower::Following;
pub use owner::Owner;

/// The number of bytes behind `Registers::changed`.
const CHANGED_BYTES: usize = 1 << 18;

#[repr(C)]
pub struct Machine {
    pub regs: Registers,
    pub native: Native,
    pub callee: Id,
    /// The heap may not pass this, even between collections.
    pub heap_end: *mut Cell,
    pub database: Database,
    pub atoms: Atoms,
    /// The variables that a walk over a term has marked, and must unmark.
    pub marked: Vec<Cell>,
    /// The variables of the clause that is being interpreted.
    pub slots: [Cell; SLOTS],
    /// Room to gather the roots of a clause that is being stored.
    pub roots: Vec<Cell>,
    /// Room to gather text that is about to be written or made an atom.
    pub text: String,
    pub functions: evaluable::Recent,
    pub bags: Bags,
    pub globals: Globals,
    /// What is on its way to a catcher.
    pub thrown: Option<Thrown>,
    /// What waits to be thrown on after each [`stack::Choice::Cleaning`], oldest first.
    pub postponed: Vec<Option<Thrown>>,
    pub generations: Generations,
    pub memory: Memory,
    pub streams: Streams,
    /// The functor of the terms that stand for streams.
    pub stream_functor: Cell,
    /// Shared only while a term is read, since the parsed term borrows it.
    pub syntax: Rc<Syntax>,
    pub flags: Flags,
    pub clocks: Clocks,
    /// The state of the generator of random numbers, once it has been seeded.
    pub random: Option<u64>,
    pub image: Option<Decoder<'static, Atom, Cell>>,
    /// What `Registers::changed` leads to.
    pub changed: Box<[u8]>,
    pub tables: Tables,
    pub parts: Parts,
    pub attributes: Attributes,
    pub assignments: Assignments,
    pub following: Following,
    /// Whether the program may assign to arguments, and so can tell a term from a copy of it.
    pub may_assign: bool,
    /// Whether it may keep a term from backtracking without copying it. Then it can tell if a binding within that term
    /// is trailed without need.
    pub may_link: bool,
}

/// The way into compiled code. With none, the two code addresses are only marks.
#[derive(Default)]
pub struct Native {
    pub enter: Option<unsafe extern "C" fn(*mut Registers) -> Exit>,
    /// `Descriptor::abilities`. It means nothing where there is no compiled code.
    pub abilities: usize,
    pub returned: u64,
    pub failed: u64,
    /// One for each of `Descriptor::predicates`.
    pub predicates: Vec<Callee>,
    /// One for each of `FLOAT_FUNCTIONS`.
    pub float_functions: Vec<fn(f64) -> f64>,
}

impl Native {
    /// Whether there is compiled code that cannot bear something.
    #[inline]
    pub fn lacks(&self, ability: usize) -> bool {
        self.enter.is_some() && self.abilities & ability == 0
    }
}

#[derive(Clone, Copy)]
pub struct Callee {
    pub id: Id,
    /// The arity, if this is `call/N`; otherwise 0.
    pub call_arity: u32,
}

/// What the control loop does next. It is a word with no fields, so that a `Result` of it stays in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Step {
    /// Call `callee` on `args`, then succeed to `e`.
    Call,
    /// Succeed to `e`.
    Proceed,
    Fail,
    /// Look for a catcher of `thrown`.
    Throw,
    /// End this run of the loop, whose goal has succeeded.
    Solved,
    /// End this run of the loop, whose goal has failed or thrown.
    Unsolved,
}

impl From<bool> for Step {
    #[inline]
    fn from(succeeded: bool) -> Step {
        if succeeded { Step::Proceed } else { Step::Fail }
    }
}

pub enum Thrown {
    /// A stored term with one root.
    Ball(Vec<Cell>),
    /// A resource error, for which there may be no room until the catcher is reached.
    Exhausted(&'static str),
    Halt(i32),
}

/// The solutions that the running calls of `findall/3` have gathered, innermost last.
#[derive(Default)]
pub struct Bags {
    /// Each bag is a stored term: a list, whose first cell is at its start.
    pub cells: Vec<Cell>,
    pub open: Vec<Bag>,
    /// By bag, the tally of `aggregate_all/3`: a stored term with one root, or nothing. Later bags may have no entry.
    pub tallies: Vec<Vec<Cell>>,
}

pub struct Bag {
    pub start: usize,
    /// Where the tail of the last list cell is.
    pub tail: usize,
}

/// What the collector keeps from one collection to the next. Sizes are in bytes.
#[derive(Default)]
pub struct Generations {
    /// The heap below this has survived a collection.
    pub old_end: usize,
    /// The size of the old heap at which it is next collected.
    pub old_limit: usize,
    /// The room for new terms between collections.
    pub nursery: usize,
    /// The growth of the atom table at which it is next swept.
    pub atom_limit: usize,
    /// The number of erased rules at which their code is next freed.
    pub retired_limit: usize,
    pub is_stressed: bool,
    pub collections: u64,
    pub freed: usize,
}

impl Machine {
    #[inline(always)]
    pub fn calling(&mut self, id: Id) -> Step {
        self.callee = id;
        Step::Call
    }

    /// A machine with nothing on its stack and no predicates.
    pub fn empty(mut atoms: Atoms, native: Native) -> io::Result<Owner> {
        let memory = Memory::new()?;
        let stream_functor = Cell::functor(atoms.intern_static("$stream"), 1);
        let attributes = Attributes::new(memory.records.start + RECORD_BYTES, &mut atoms);
        let may_assign = native.enter.is_some() && !native.lacks(ASSIGNS);
        let may_link = native.abilities & LINKS != 0;
        let mut changed = vec![0; CHANGED_BYTES].into_boxed_slice();
        let (heap, bottom) = (memory.heap.start as *mut Cell, (memory.stack.end - 8) as *mut u64);
        let regs = Registers {
            scratch: [0; 3],
            b: bottom,
            tr: memory.trail.start as *mut *mut Cell,
            stack_limit: bottom,
            h: heap,
            e: bottom,
            target: 0,
            detail: 0,
            cleanup: ptr::without_provenance_mut(usize::MAX),
            changed: changed.as_mut_ptr(),
            heap_start: heap,
            woken: 0,
            assigned: ptr::null_mut(),
            operands: [NIL; MAX_OPERANDS],
            args: [NIL; MAX_ARGS],
        };
        Ok(Owner::new(Machine {
            regs,
            native,
            callee: Id(0),
            heap_end: heap,
            database: Database::default(),
            atoms,
            marked: Vec::new(),
            slots: [NIL; SLOTS],
            roots: Vec::new(),
            text: String::new(),
            functions: evaluable::Recent::default(),
            bags: Bags::default(),
            globals: Globals::default(),
            thrown: None,
            postponed: Vec::new(),
            generations: Generations { old_end: memory.heap.start, ..Generations::default() },
            memory,
            streams: Streams::default(),
            stream_functor,
            syntax: Rc::default(),
            flags: Flags::default(),
            clocks: Clocks::new(),
            random: None,
            image: None,
            changed,
            tables: Tables::default(),
            parts: Parts::default(),
            attributes,
            assignments: Assignments::default(),
            following: Following::default(),
            may_assign,
            may_link,
        }))
    }
}
