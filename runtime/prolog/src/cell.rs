//! Looking at terms through their cells.
//!
//! Invariant: a [`Cell`] with a pointer tag leads to live heap cells or to the executable's data. That holds until the
//! machine next collects or backtracks, and the runtime keeps no cell across either, except in the roots.

pub use tercet_abi::prolog::atoms as names;
pub use tercet_abi::prolog::cell::*;

use crate::row::{Cells, Row};

/// The index of an atom.
pub type Atom = u32;

pub const NIL: Cell = Cell::atom(names::NIL);
/// The atom `'[]'`, in a dialect where that is not the empty list.
pub const BRACKETS: Cell = Cell::marked(BRACKETS_LOW as u8, names::NIL);
pub const TRUE: Cell = Cell::atom(names::TRUE);
pub const FAIL: Cell = Cell::atom(names::FAIL);
pub const CUT: Cell = Cell::atom(names::CUT);
pub const CONS: Cell = Cell::functor(names::DOT, 2);
pub const CONJUNCTION: Cell = Cell::functor(names::COMMA, 2);
pub const DISJUNCTION: Cell = Cell::functor(names::SEMICOLON, 2);
pub const BAR: Cell = Cell::functor(names::BAR, 2);
pub const IF_THEN: Cell = Cell::functor(names::ARROW, 2);
pub const SOFT_IF_THEN: Cell = Cell::functor(names::SOFT_ARROW, 2);
pub const NEGATION: Cell = Cell::functor(names::NOT, 1);
pub const QUALIFIED: Cell = Cell::functor(names::COLON, 2);
pub const RULE: Cell = Cell::functor(names::NECK, 2);
pub const CALL: Cell = Cell::functor(names::CALL, 1);
pub const PAIR: Cell = Cell::functor(names::MINUS, 2);
pub const INDICATOR: Cell = Cell::functor(names::SLASH, 2);
pub const EQUATION: Cell = Cell::functor(names::EQUAL, 2);

/// The cell that stands for a name and an arity: a functor, or the atom itself.
#[inline]
pub const fn functor_or_atom(name: Atom, arity: usize) -> Cell {
    if arity == 0 { Cell::atom(name) } else { Cell::functor(name, arity as u32) }
}

#[inline]
pub fn pointer(address: *const Cell, tag: u64) -> Cell {
    Cell(address as u64 | tag)
}

/// All but `deref` expect a dereferenced cell.
pub trait Term: Copy {
    fn cell(self) -> Cell;

    /// Follows references to a value or an unbound variable.
    #[inline(always)]
    fn deref(self) -> Cell {
        let mut cell = self.cell();
        while cell.tag() == REF {
            // SAFETY: the module's invariant.
            let next = unsafe { *(cell.0 as *const Cell) };
            if next == cell {
                break;
            }
            cell = next;
        }
        cell
    }

    #[inline(always)]
    fn address(self) -> *mut Cell {
        (self.cell().0 & !TAG_MASK) as *mut Cell
    }

    #[inline(always)]
    fn has_tag_in(self, tags: u32) -> bool {
        tags >> self.cell().tag() & 1 != 0
    }

    #[inline(always)]
    fn is_var(self) -> bool {
        self.cell().tag() == REF
    }

    /// The empty list counts, as it can be a name in every dialect.
    #[inline(always)]
    fn is_atom(self) -> bool {
        self.cell().low_byte() & !(BRACKETS_LOW ^ ATOM_LOW) == ATOM_LOW
    }

    #[inline(always)]
    fn is_string(self) -> bool {
        self.cell().low_byte() == STRING_LOW
    }

    /// Whether this is a term such as `f()`.
    #[inline(always)]
    fn has_no_arguments(self) -> bool {
        self.cell().low_byte() == NO_ARGUMENTS_LOW
    }

    #[inline(always)]
    fn is_small(self) -> bool {
        self.cell().tag() == INT
    }

    #[inline(always)]
    fn is_float(self) -> bool {
        self.cell().tag() == FLOAT
    }

    #[inline(always)]
    fn is_cons(self) -> bool {
        self.cell().tag() == LIST
    }

    /// Whether the cell is the whole term: an atom, a marked term or a small integer.
    #[inline(always)]
    fn is_immediate(self) -> bool {
        const { assert!(INT == 1 && ATOM == 2) };
        self.cell().0.wrapping_sub(INT) & (TAG_MASK - 1) == 0
    }

    #[inline(always)]
    fn is_integer(self) -> bool {
        self.is_small() || self.cell().tag() == BIG && !self.is_fraction()
    }

    /// Whether this is a rational that is not an integer.
    #[inline(always)]
    fn is_fraction(self) -> bool {
        // SAFETY: the module's invariant.
        self.cell().tag() == BIG && unsafe { *self.address().add(1) }.0 >> NUMERATOR_SHIFT != 0
    }

    #[inline(always)]
    fn is_number(self) -> bool {
        self.has_tag_in(1 << INT | 1 << BIG | 1 << FLOAT)
    }

    /// Whether the term is bound and has no parts, so `f()` counts.
    #[inline(always)]
    fn is_atomic(self) -> bool {
        self.has_tag_in(1 << INT | 1 << BIG | 1 << FLOAT | 1 << ATOM)
    }

    /// Whether the term has arguments, so `f()` does not count.
    #[inline(always)]
    fn is_compound(self) -> bool {
        self.has_tag_in(1 << LIST | 1 << STRUCT)
    }

    #[inline(always)]
    fn is_callable(self) -> bool {
        self.has_tag_in(1 << LIST | 1 << STRUCT | 1 << ATOM) && !self.is_string()
    }

    /// The name and the arity of a callable term, by which its predicate is known. That of `f()` is the atom `f`.
    #[inline(always)]
    fn goal_functor(self) -> Cell {
        if self.cell().tag() == ATOM { Cell::atom(self.cell().name()) } else { self.principal() }
    }

    /// The functor cell of a compound term. Any other term gives itself.
    #[inline(always)]
    fn principal(self) -> Cell {
        match self.cell().tag() {
            // SAFETY: the module's invariant.
            STRUCT => unsafe { *self.address() },
            LIST => CONS,
            _ => self.cell(),
        }
    }

    /// The arguments, not dereferenced; none unless the term is compound. Binding a variable may change them.
    #[inline(always)]
    fn arguments(self) -> Row {
        let address = self.address();
        // SAFETY: the module's invariant.
        unsafe {
            match self.cell().tag() {
                STRUCT => Row::new(address.add(1), (*address).arity() as usize),
                LIST => Row::new(address, 2),
                _ => Row::EMPTY,
            }
        }
    }

    #[inline(always)]
    fn argument_count(self) -> usize {
        self.arguments().count()
    }

    /// An argument, counted from 0 and dereferenced.
    #[inline(always)]
    fn arg(self, index: usize) -> Cell {
        self.arguments().at(index).deref()
    }

    /// The head and the tail of a list cell, not dereferenced.
    #[inline(always)]
    fn as_cons(self) -> Option<[Cell; 2]> {
        // SAFETY: the module's invariant.
        self.is_cons().then(|| unsafe { *((self.cell().0 - LIST) as *const [Cell; 2]) })
    }

    /// The header and the raw words of a float or a big integer.
    #[inline(always)]
    fn boxed(self) -> Row {
        assert!(self.has_tag_in(1 << FLOAT | 1 << BIG));
        let address = self.address();
        // SAFETY: the module's invariant.
        unsafe { Row::new(address, 1 + raw_words(*address)) }
    }

    #[inline(always)]
    fn float_value(self) -> f64 {
        assert!(self.is_float());
        // SAFETY: the module's invariant.
        f64::from_bits(unsafe { *self.address().add(1) }.0)
    }

    /// Whether an integer of either size, or a rational, is below zero.
    #[inline]
    fn is_negative(self) -> bool {
        if self.is_small() { self.cell().int_value() < 0 } else { self.boxed().at(1).0 & 1 != 0 }
    }
}

impl Term for Cell {
    #[inline(always)]
    fn cell(self) -> Cell {
        self
    }
}

#[inline(always)]
pub fn is_box_header(cell: Cell) -> bool {
    cell.0 as u8 == BOX_LOW as u8
}

/// The number of raw words after a box header.
#[inline(always)]
pub fn raw_words(header: Cell) -> usize {
    (header.0 >> ARITY_SHIFT) as usize
}

/// The atom that a word names, if it is an atom, a marked term or a functor.
#[inline(always)]
pub fn named_atom(word: Cell) -> Option<Atom> {
    (word.tag() == ATOM && !is_box_header(word)).then(|| word.name())
}

/// Visits the cells of a run of terms, passing over the raw words of boxes.
#[inline]
pub fn for_each_cell(cells: &[Cell], mut visit: impl FnMut(Cell)) {
    let mut index = 0;
    while let Some(&cell) = cells.get(index) {
        visit(cell);
        index += 1 + if is_box_header(cell) { raw_words(cell) } else { 0 };
    }
}

/// Counts the list cells at the start of `term` and gives what follows them. For a cyclic list that is a list cell.
#[inline]
pub fn skip_list(term: Cell) -> (usize, Cell) {
    let (mut rest, mut length) = (term.deref(), 0);
    loop {
        // A cycle is met again within a stretch, once the stretches are long enough.
        let (landmark, end) = (rest, 2 * length + 64);
        while length < end {
            let Some([_, tail]) = rest.as_cons() else { return (length, rest) };
            (rest, length) = (if tail.is_cons() { tail } else { tail.deref() }, length + 1);
            if rest == landmark {
                return (length, rest);
            }
        }
    }
}

/// The dereferenced items of a list that is known not to be cyclic.
#[inline]
pub fn items(list: Cell) -> impl Iterator<Item = Cell> {
    let mut rest = list.deref();
    std::iter::from_fn(move || {
        let [head, tail] = rest.as_cons()?;
        rest = tail.deref();
        Some(head.deref())
    })
}
