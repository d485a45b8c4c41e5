//! The runtime's own frames and choice points, and walks over the whole stack.
//!
//! They are laid out as compiled code's are, with `Native::returned` or `Native::failed` for their code and, in their
//! first cell, a [`Frame`] or [`Choice`] or the address of an instruction of the clause interpreter.
//!
//! Invariant: `e` and `b` lead to well-formed records, and so do the links in them, up to a [`Frame::Stop`] and a
//! [`Choice::Stop`]. The stack's region reaches megabytes past `stack_limit`. Whatever pushes a record goes on to
//! [`Machine::check_stack`] before it can come round to push again: a call does so, as does a branch.

use tercet_abi::prolog::machine::choice;

use super::{Machine, Step};
use crate::{
    cell::{Cell, INT, LINK, TAG_MASK, Term},
    database::code::Instruction,
    error::{Kind, Result},
    row::{Cells, Row, copy_few},
};

/// A built-in, or the rest of one, that takes its arguments from `args` and may push frames and choice points.
pub type Resumption = fn(&mut Machine) -> Result<Step>;

/// What to do on success, with the cells that each frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Frame {
    /// Choice point: end a run of the control loop.
    Stop,
    /// Goal, module, cut: run the rest of a conjunction.
    Then,
    /// Goal, module, cut, choice point: cut to the choice point, then run the goal.
    Commit,
    /// Goal, module, cut, choice point: disable the choice point, then run the goal.
    SoftCommit,
    /// Choice point: leave `catch/3`.
    Caught,
    /// Bag, template: add a solution and fail.
    Gather,
    /// Choice point, goal, clean-up: the set-up of `setup_call_cleanup/3` has succeeded.
    SetUp,
    /// Choice point: the goal of `setup_call_cleanup/3` has succeeded.
    CleanUp,
    /// Nothing: a clean-up goal that a cut or an exception started has ended.
    Cleaned,
    /// Choice point, answer: say whether a goal has left a choice point.
    Determinism,
}

/// What to do on failure, with the cells that each choice point holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Choice {
    /// Goal: end a run of the control loop.
    Stop,
    /// Search (predicate, generation, two links), arguments: try the next clause.
    Call,
    /// Search, head, body: as for `clause/2`.
    Clause,
    /// Search, head, body: as for `retract/1`.
    Retract,
    /// Goal, module, cut: run the other branch.
    Else,
    /// Anything: fail on.
    Disabled,
    /// Variable that is bound while the goal has been left, catcher, recovery, number of bags.
    Catch,
    /// Bag, list, tail: `findall/4` has all its solutions.
    Gathered,
    /// Goal, the choice point of the clean-up before it, number of bags.
    CleanUp,
    /// Choice point to go back to, whether for an exception, number of bags: a clean-up goal is running.
    Cleaning,
    /// Variable, next value, last value: as for `between/3`.
    Between,
    /// Function, arguments: call a built-in again.
    Redo,
    /// Table, variables: the clauses of a tabled call, or one of its consumers, have no more solutions.
    Evaluation,
    /// Consumer, variables: give it the next answer of an open table.
    Consumer,
    /// Table, row, variables: give the next answer of a complete table.
    Answers,
}

/// The first cell of one of the runtime's records.
pub enum Purpose<T> {
    Own(T),
    Code(*const Instruction),
}

/// A purpose below this is a [`Frame`] or a [`Choice`], and not the address of an instruction.
const LEAST_ADDRESS: u64 = 256;

/// An address with its low three bits clear, as a cell that the collector leaves alone.
#[inline(always)]
pub fn address_cell<T>(address: *const T) -> Cell {
    Cell(address as u64 | INT)
}

impl From<Frame> for Cell {
    #[inline(always)]
    fn from(kind: Frame) -> Cell {
        Cell::int(kind as i64)
    }
}

impl From<Choice> for Cell {
    #[inline(always)]
    fn from(kind: Choice) -> Cell {
        Cell::int(kind as i64)
    }
}

/// A choice point of either origin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point(pub *mut u64);

impl Point {
    #[inline(always)]
    pub fn from_cell(cell: Cell) -> Point {
        Point(cell.address().cast())
    }

    #[inline(always)]
    pub fn to_cell(self) -> Cell {
        address_cell(self.0)
    }

    #[inline(always)]
    pub fn word(self, offset: usize) -> u64 {
        // SAFETY: the module's invariant.
        unsafe { *self.0.add(offset) }
    }

    #[inline(always)]
    pub fn set_word(self, offset: usize, value: u64) {
        // SAFETY: the module's invariant.
        unsafe { *self.0.add(offset) = value };
    }

    /// The code that failure jumps to.
    #[inline(always)]
    pub fn alternative(self) -> u64 {
        self.word(choice::ALTERNATIVE)
    }

    /// The first `count` cells after the purpose of one of the runtime's choice points.
    #[inline(always)]
    pub fn cells(self, count: usize) -> Row {
        // SAFETY: the module's invariant.
        unsafe { Row::new(self.0.add(choice::CELLS + 1).cast(), count) }
    }

    #[inline(always)]
    pub fn get<const N: usize>(self) -> [Cell; N] {
        self.cells(N).array()
    }

    /// Only for the runtime's own.
    #[inline(always)]
    pub fn purpose(self) -> Purpose<Choice> {
        match Cell(self.word(choice::CELLS)) {
            // SAFETY: a small number here was made from a `Choice`.
            cell if cell.0 < LEAST_ADDRESS => {
                Purpose::Own(unsafe { std::mem::transmute::<u8, Choice>(cell.int_value() as u8) })
            }
            cell => Purpose::Code(cell.address().cast()),
        }
    }

    #[inline]
    pub fn disable(self) {
        self.set_word(choice::CELLS, Cell::from(Choice::Disabled).0);
    }

    /// All its cells, and the choice point before it.
    #[inline]
    pub fn contents(self) -> (Row, Point) {
        // SAFETY: the module's invariant.
        let (cells, link) = unsafe { up_to_link(self.0.add(choice::CELLS)) };
        (cells, Point(link))
    }
}

#[inline(always)]
unsafe fn up_to_link(first: *mut u64) -> (Row, *mut u64) {
    let mut count = 0;
    // SAFETY: the caller gives the first cell of a record.
    unsafe {
        while *first.add(count) & TAG_MASK != LINK {
            count += 1;
        }
        (Row::new(first.cast(), count), (*first.add(count) - LINK) as *mut u64)
    }
}

impl Machine {
    #[inline(always)]
    pub fn stack_top(&self) -> *mut u64 {
        self.regs.e.min(self.regs.b)
    }

    #[inline(always)]
    pub fn stack_is_full(&self) -> bool {
        self.stack_top() < self.regs.stack_limit
    }

    #[inline(always)]
    pub fn check_stack(&self) -> Result<()> {
        if self.stack_is_full() { Kind::Resource("stack").into() } else { Ok(()) }
    }

    #[inline(always)]
    pub fn newest(&self) -> Point {
        Point(self.regs.b)
    }

    /// Pushes a frame, and gives its cells for the caller to fill.
    #[inline(always)]
    pub fn open_frame(&mut self, purpose: Cell, count: usize) -> Row {
        // SAFETY: the module's invariant.
        unsafe {
            let frame = self.stack_top().sub(count + 3);
            *frame = self.native.returned;
            *frame.add(1) = purpose.0;
            *frame.add(count + 2) = self.regs.e as u64 | LINK;
            self.regs.e = frame;
            Row::new(frame.add(2).cast(), count)
        }
    }

    #[inline(always)]
    pub fn push_frame(&mut self, kind: Frame, cells: &[Cell]) {
        self.open_frame(kind.into(), cells.len()).copy_from(cells);
    }

    /// Pushes a frame with the code of one from [`Machine::frames_newer_than`], and gives all its cells to fill.
    #[inline]
    pub fn open_frame_of(&mut self, code: u64, count: usize) -> Row {
        // SAFETY: the module's invariant.
        unsafe {
            let frame = self.stack_top().sub(count + 2);
            *frame = code;
            *frame.add(count + 1) = self.regs.e as u64 | LINK;
            self.regs.e = frame;
            Row::new(frame.add(1).cast(), count)
        }
    }

    /// The continuation as far as a choice point, innermost first: the code of each frame, its kind if it is the
    /// control loop's own, and all its cells.
    pub fn frames_newer_than(&self, point: Point) -> impl Iterator<Item = (u64, Option<Frame>, Row)> + use<> {
        let (mut frame, returned) = (self.regs.e, self.native.returned);
        std::iter::from_fn(move || {
            // SAFETY: the module's invariant; a small purpose was made from a `Frame`.
            (frame < point.0).then(|| unsafe {
                let (code, first, (cells, parent)) = (*frame, Cell(*frame.add(1)), up_to_link(frame.add(1)));
                let is_own = code == returned && first.0 < LEAST_ADDRESS;
                frame = parent;
                (code, is_own.then(|| std::mem::transmute::<u8, Frame>(first.int_value() as u8)), cells)
            })
        })
    }

    /// The code that success jumps to.
    #[inline(always)]
    pub fn continuation(&self) -> u64 {
        // SAFETY: the module's invariant.
        unsafe { *self.regs.e }
    }

    /// The current frame must be the runtime's own.
    #[inline(always)]
    pub fn frame_purpose(&self) -> Purpose<Frame> {
        // SAFETY: the module's invariant; a small number here was made from a `Frame`.
        unsafe {
            match Cell(*self.regs.e.add(1)) {
                cell if cell.0 < LEAST_ADDRESS => {
                    Purpose::Own(std::mem::transmute::<u8, Frame>(cell.int_value() as u8))
                }
                cell => Purpose::Code(cell.address().cast()),
            }
        }
    }

    /// Pops one of the runtime's frames, which has `count` cells. They are good until the next push.
    #[inline(always)]
    pub fn close_frame(&mut self, count: usize) -> Row {
        // SAFETY: the module's invariant.
        unsafe {
            let cells = self.regs.e.add(2);
            self.regs.e = (*cells.add(count) - LINK) as *mut u64;
            Row::new(cells.cast(), count)
        }
    }

    #[inline(always)]
    pub fn pop_frame<const N: usize>(&mut self) -> [Cell; N] {
        self.close_frame(N).array()
    }

    /// Pushes a choice point, and gives its cells for the caller to fill.
    #[inline(always)]
    pub fn open_choice(&mut self, purpose: Cell, count: usize) -> Row {
        let point = Point(self.stack_top().wrapping_sub(choice::CELLS + count + 2));
        point.set_word(choice::ALTERNATIVE, self.native.failed);
        point.set_word(choice::HEAP, self.regs.h as u64);
        point.set_word(choice::TRAIL, self.regs.tr as u64);
        point.set_word(choice::FRAME, self.regs.e as u64);
        point.set_word(choice::CELLS, purpose.0);
        point.set_word(choice::CELLS + 1 + count, self.regs.b as u64 | LINK);
        self.regs.b = point.0;
        point.cells(count)
    }

    #[inline(always)]
    pub fn push_choice(&mut self, kind: Choice, cells: &[Cell]) -> Point {
        self.open_choice(kind.into(), cells.len()).copy_from(cells);
        self.newest()
    }

    /// Has failure call `again` on these arguments.
    #[inline]
    pub fn push_redo(&mut self, again: Resumption, args: &[Cell]) {
        let cells = self.open_choice(Choice::Redo.into(), 1 + args.len());
        cells.set(0, Cell::int(again as usize as i64));
        cells.after(1).copy_from(args);
    }

    /// Pops a [`Choice::Redo`], putting its arguments in `args`.
    #[inline]
    pub fn pop_redo(&mut self) -> Resumption {
        let (cells, previous) = self.newest().contents();
        self.regs.b = previous.0;
        self.set_args(cells.after(2));
        // SAFETY: `push_redo` made this cell from a function of that type.
        unsafe { std::mem::transmute::<usize, Resumption>(cells.at(1).int_value() as usize) }
    }

    #[inline(always)]
    pub fn set_args(&mut self, args: impl Cells) {
        copy_few(&mut self.regs.args, args);
    }

    /// The first of `args`, dereferenced.
    #[inline(always)]
    pub fn args<const N: usize>(&self) -> [Cell; N] {
        std::array::from_fn(|index| self.regs.args[index].deref())
    }

    /// Puts the bindings, the heap and the frame back as they were when the newest choice point was pushed.
    #[inline(always)]
    pub fn restore(&mut self) {
        let point = self.newest();
        self.undo(point.word(choice::TRAIL) as *mut *mut Cell);
        self.regs.h = point.word(choice::HEAP) as *mut Cell;
        self.regs.e = point.word(choice::FRAME) as *mut u64;
    }

    /// Pops one of the runtime's choice points, which has `count` cells. They are good until the next push.
    #[inline(always)]
    pub fn close_choice(&mut self, count: usize) -> Row {
        let point = self.newest();
        self.regs.b = (point.word(choice::CELLS + 1 + count) - LINK) as *mut u64;
        point.cells(count)
    }

    #[inline(always)]
    pub fn pop_choice<const N: usize>(&mut self) -> [Cell; N] {
        self.close_choice(N).array()
    }

    /// The kind of a choice point, if it is the runtime's and not the clause interpreter's.
    #[inline]
    pub fn kind_of(&self, point: Point) -> Option<Choice> {
        match (point.alternative() == self.native.failed).then(|| point.purpose()) {
            Some(Purpose::Own(kind)) => Some(kind),
            _ => None,
        }
    }

    /// The address above every record.
    #[inline]
    pub fn stack_bottom(&self) -> *mut u64 {
        (self.memory.stack.end - 8) as *mut u64
    }

    /// The choice points, newest first.
    #[inline]
    pub fn choices(&self) -> impl Iterator<Item = Point> + use<> {
        let (mut next, bottom) = (self.newest(), Point(self.stack_bottom()));
        std::iter::from_fn(move || {
            let point = (next != bottom).then_some(next)?;
            next = point.contents().1;
            Some(point)
        })
    }

    /// Visits the cells of every frame and choice point once.
    ///
    /// A frame that is older than a choice point, and that anything newer reaches, is also reached from that choice
    /// point. So each chain of frames is followed only as far as the next choice point.
    #[inline]
    pub fn visit_stack(&mut self, mut visit: impl FnMut(&mut [Cell])) {
        // SAFETY: the machine is borrowed, so nothing else reaches a record while it is visited.
        let mut visit = |cells: Row| visit(unsafe { std::slice::from_raw_parts_mut(cells.start(), cells.count()) });
        let (mut frame, mut point) = (self.regs.e, self.newest());
        loop {
            while frame < point.0 {
                // SAFETY: the module's invariant.
                let (cells, parent) = unsafe { up_to_link(frame.add(1)) };
                visit(cells);
                frame = parent;
            }
            if point.0 == self.stack_bottom() {
                return;
            }
            let (cells, previous) = point.contents();
            visit(cells);
            (frame, point) = (point.word(choice::FRAME) as *mut u64, previous);
        }
    }
}
