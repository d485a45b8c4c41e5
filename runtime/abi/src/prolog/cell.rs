//! Terms as 64-bit cells. The lowest three bits are the tag.
//!
//! An unbound variable is a heap cell that refers to itself; frames and choice points never hold one, only references
//! to one. A pointer may also lead into the executable's read-only data, where the compiler puts ground terms. Those
//! hold no references, and the collector leaves them alone.

use crate::{Kind, Scalar};

pub const TAG_BITS: u32 = 3;
pub const TAG_MASK: u64 = 7;

/// The address of a heap cell.
pub const REF: u64 = 0;
/// A signed 61-bit integer. An integer that fits is never boxed.
pub const INT: u64 = 1;
/// An atom, a functor or a box header; see [`ATOM_LOW`].
pub const ATOM: u64 = 2;
/// The address of two cells, head and tail. `'.'(H, T)` is always a list, never a structure.
pub const LIST: u64 = 3;
/// The address of a functor cell and the arguments after it.
pub const STRUCT: u64 = 4;
/// The address of a box header and one word, the bits of a double.
pub const FLOAT: u64 = 5;
/// The address of a box header, a sign word (1 if negative) and the magnitude's words, lowest first, the last not zero.
/// For a rational, see [`NUMERATOR_SHIFT`].
pub const BIG: u64 = 6;
/// Never a term. On the stack, the link that ends a frame or a choice point.
pub const LINK: u64 = 7;

/// The low byte of an atom. Its index is in the upper 32 bits.
pub const ATOM_LOW: u64 = ATOM;
/// The low byte of a functor. Its arity is in bits 8 to 31, and its name's index in the upper 32 bits.
pub const FUNCTOR_LOW: u64 = ATOM | 8;
/// The low byte of a box header. The number of raw words that follow is in the bits above it.
pub const BOX_LOW: u64 = ATOM | 16;
/// The low byte of a string. Its text is that of the atom whose index is in the upper 32 bits.
pub const STRING_LOW: u64 = ATOM | 24;
/// The low byte of a compound term with no arguments. Its name's index is in the upper 32 bits.
pub const NO_ARGUMENTS_LOW: u64 = ATOM | 32;
/// The low byte of the atom `'[]'`, where that is not the empty list. Its other bits are those of the empty list.
pub const BRACKETS_LOW: u64 = ATOM | 128;

/// A rational has the tag [`BIG`]. From this bit up, its sign word has the number of the numerator's words, and so is
/// above 1. The denominator's words follow the numerator's.
pub const NUMERATOR_SHIFT: u32 = 1;

pub const ARITY_SHIFT: u32 = 8;
pub const NAME_SHIFT: u32 = 32;
pub const MAX_ARITY: u32 = (1 << 24) - 1;
pub const MAX_INT: i64 = (1 << 60) - 1;
pub const MIN_INT: i64 = -(1 << 60);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Cell(pub u64);

impl Scalar for Cell {
    const KIND: Kind = Kind::Word;
}

impl Cell {
    /// Never a term. Runtime calls that give a term give this when they fail or throw.
    pub const NONE: Cell = Cell(0);

    /// `value` must lie between [`MIN_INT`] and [`MAX_INT`].
    #[inline]
    pub const fn int(value: i64) -> Cell {
        Cell((value << TAG_BITS) as u64 | INT)
    }

    #[inline]
    pub const fn atom(index: u32) -> Cell {
        Cell((index as u64) << NAME_SHIFT | ATOM_LOW)
    }

    /// A term that is all in its name and its low byte.
    #[inline]
    pub const fn marked(low_byte: u8, name: u32) -> Cell {
        Cell((name as u64) << NAME_SHIFT | low_byte as u64)
    }

    /// `arity` must lie between 1 and [`MAX_ARITY`].
    #[inline]
    pub const fn functor(name: u32, arity: u32) -> Cell {
        Cell((name as u64) << NAME_SHIFT | (arity as u64) << ARITY_SHIFT | FUNCTOR_LOW)
    }

    #[inline]
    pub const fn box_header(words: usize) -> Cell {
        Cell((words as u64) << ARITY_SHIFT | BOX_LOW)
    }

    #[inline]
    pub const fn tag(self) -> u64 {
        self.0 & TAG_MASK
    }

    /// What tells an atom, a functor and a box header apart: [`ATOM_LOW`], [`FUNCTOR_LOW`] or [`BOX_LOW`].
    #[inline]
    pub const fn low_byte(self) -> u64 {
        self.0 as u8 as u64
    }

    #[inline]
    pub const fn int_value(self) -> i64 {
        self.0 as i64 >> TAG_BITS
    }

    /// The atom index of an atom or a functor.
    #[inline]
    pub const fn name(self) -> u32 {
        (self.0 >> NAME_SHIFT) as u32
    }

    /// The arity of a functor; 0 for an atom.
    #[inline]
    pub const fn arity(self) -> u32 {
        self.0 as u32 >> ARITY_SHIFT
    }
}
