//! Making terms, binding variables and undoing bindings.
//!
//! Invariant: the heap's region reaches megabytes past `heap_end`, so a built-in may make a few small terms unchecked.
//! Whatever grows with its input calls [`Machine::ensure`] first. The trail has room for every heap cell.

use std::{ptr, sync::atomic::Ordering::Relaxed};
use tercet_abi::prolog::machine::choice;

use super::Machine;
use crate::{
    cell::{self, Atom, CONS, Cell, FLOAT, INDICATOR, LIST, MAX_ARITY, NIL, STRUCT, Term, pointer},
    error::{Kind, Result, out_of_memory},
    row::{Cells, Row},
};

impl Machine {
    /// Checks that the heap has room for this many more cells.
    #[inline(always)]
    pub fn ensure(&self, cells: usize) -> Result<()> {
        let room = (self.heap_end as usize).saturating_sub(self.regs.h as usize) / size_of::<Cell>();
        if cells <= room { Ok(()) } else { Err(out_of_memory()) }
    }

    /// Takes cells from the heap, which the caller must fill.
    #[inline(always)]
    pub fn allocate(&mut self, count: usize) -> Row {
        let start = self.regs.h;
        // SAFETY: the module's invariant.
        unsafe {
            self.regs.h = start.add(count);
            Row::new(start, count)
        }
    }

    #[inline(always)]
    pub fn fresh(&mut self) -> Cell {
        let cells = self.allocate(1);
        let variable = pointer(cells.start(), cell::REF);
        cells.set(0, variable);
        variable
    }

    #[inline(always)]
    pub fn float(&mut self, value: f64) -> Cell {
        let cells = self.allocate(2);
        cells.copy_from(&[Cell::box_header(1), Cell(value.to_bits())]);
        pointer(cells.start(), FLOAT)
    }

    /// A compound term, and its arguments for the caller to fill.
    #[inline(always)]
    pub fn open_compound(&mut self, functor: Cell) -> (Cell, Row) {
        if functor == CONS {
            let cells = self.allocate(2);
            return (pointer(cells.start(), LIST), cells);
        }
        let cells = self.allocate(1 + functor.arity() as usize);
        cells.set(0, functor);
        (pointer(cells.start(), STRUCT), cells.after(1))
    }

    #[inline(always)]
    pub fn compound(&mut self, functor: Cell, args: &[Cell]) -> Cell {
        let (term, places) = self.open_compound(functor);
        assert!(places.count() == args.len(), "a functor has its arity");
        places.copy_from(args);
        term
    }

    /// The functor for a name and an arity above 0, once there is room for a term that has it.
    #[inline]
    pub fn checked_functor(&self, name: Atom, arity: usize) -> Result<Cell> {
        if arity > MAX_ARITY as usize {
            return Kind::Representation("max_arity").into();
        }
        self.ensure(arity + 1)?;
        Ok(Cell::functor(name, arity as u32))
    }

    #[inline]
    pub fn atom(&mut self, text: &str) -> Cell {
        let atom = Cell::atom(self.atoms.intern(text));
        if self.atoms.growth > self.generations.atom_limit {
            self.request_collection();
        }
        atom
    }

    pub fn truth(&self, value: bool) -> Cell {
        Cell::atom(if value { cell::names::TRUE } else { cell::names::FALSE })
    }

    pub fn structure(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.atom(name).name();
        self.compound(Cell::functor(name, args.len() as u32), args)
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, functor: Cell) -> Cell {
        self.compound(INDICATOR, &[Cell::atom(functor.name()), Cell::int(functor.arity().into())])
    }

    /// A list of `length` items before `tail`. `item` gets the address of each in turn, and must not allocate.
    #[inline(always)]
    pub fn list_with(
        &mut self,
        length: usize,
        tail: Cell,
        mut item: impl FnMut(&mut Machine, *const Cell) -> Cell,
    ) -> Result<Cell> {
        self.ensure(length.saturating_mul(2))?;
        let cells = self.allocate(2 * length);
        for place in (0..length).map(|index| cells.start().wrapping_add(2 * index)) {
            let pair = [item(self, place), pointer(place.wrapping_add(2), LIST)];
            // SAFETY: these are two of the new cells.
            unsafe { *place.cast() = pair };
        }
        if length == 0 {
            return Ok(tail);
        }
        cells.set(2 * length - 1, tail);
        Ok(pointer(cells.start(), LIST))
    }

    #[inline]
    pub fn list(&mut self, items: impl Cells) -> Result<Cell> {
        let mut rest = items.each();
        self.list_with(items.count(), NIL, |_, _| rest.next().unwrap_or(NIL))
    }

    /// Whether a term that is not immediate lies on the heap, and not among constants or in a table.
    #[inline(always)]
    pub fn is_on_heap(&self, term: Cell) -> bool {
        (self.regs.heap_start..self.regs.h).contains(&term.address())
    }

    /// Gives a global variable a value, until backtracking.
    pub fn set_global(&mut self, name: Atom, value: Cell) {
        /// About the memory that the value takes off the heap.
        const VERSION_CELLS: usize = 8;
        // The trail may grow only as the heap does, and this brings on the collections that free old values.
        self.allocate(VERSION_CELLS);
        let flag = self.globals.by_name.entry(name).or_default().push(name, value);
        self.trail(flag);
    }

    /// Bindings of the cells below this must be trailed.
    #[inline(always)]
    pub fn boundary(&self) -> *mut Cell {
        // SAFETY: a goal always runs under a choice point.
        unsafe { *self.regs.b.add(choice::HEAP) as *mut Cell }
    }

    /// Binds an unbound variable.
    #[inline(always)]
    pub fn bind(&mut self, variable: Cell, value: Cell) {
        self.bind_below(variable, value, self.boundary());
    }

    #[inline(always)]
    pub fn bind_below(&mut self, variable: Cell, value: Cell, boundary: *mut Cell) {
        debug_assert!(variable.is_var());
        let address = variable.0 as *mut Cell;
        // SAFETY: a variable is a heap cell.
        unsafe { *address = value };
        if address < boundary {
            self.trail(address);
            if address < self.regs.heap_start {
                self.note_binding(variable);
            }
        }
    }

    /// Writes a variable's cell, with no entry on the trail.
    #[inline(always)]
    pub fn overwrite(&mut self, variable: Cell, value: Cell) {
        self.bind_below(variable, value, ptr::null_mut());
    }

    /// Has backtracking make a cell refer to itself.
    #[inline(always)]
    pub fn trail(&mut self, address: *mut Cell) {
        // SAFETY: the module's invariant.
        unsafe {
            *self.regs.tr = address;
            self.regs.tr = self.regs.tr.add(1);
        }
    }

    /// Undoes the bindings and the assignments made since the trail's top was `mark`.
    #[inline(always)]
    pub fn undo(&mut self, mark: *mut *mut Cell) {
        if mark < self.regs.assigned {
            self.undo_assignments(mark);
        }
        let mut entry = self.regs.tr;
        while entry > mark {
            // SAFETY: the trail holds addresses of cells.
            unsafe {
                entry = entry.sub(1);
                **entry = Cell(*entry as u64);
            }
        }
        self.regs.tr = mark;
    }

    /// Drops the entries since `mark` that the newest choice point does not need. They must all be bindings.
    #[inline]
    pub fn tidy_trail(&mut self, mark: *mut *mut Cell) {
        let (end, boundary) = (std::mem::replace(&mut self.regs.tr, mark), self.boundary());
        // SAFETY: the entries lie between two tops of the trail, and each is read before its place is written.
        for index in 0..unsafe { end.offset_from_unsigned(mark) } {
            let address = unsafe { *mark.add(index) };
            if address < boundary {
                self.trail(address);
            }
        }
    }

    /// Has the next call collect.
    #[inline]
    pub fn request_collection(&mut self) {
        self.heap_limit().store(ptr::null_mut(), Relaxed);
    }

    #[inline(always)]
    pub fn wants_collection(&self) -> bool {
        self.regs.h > self.heap_limit().load(Relaxed)
    }
}
