//! How the reader and the writer reach terms, whose representation is the caller's business.

use num_bigint::BigInt;

/// Makes terms. Arguments are always made before the term that holds them.
pub trait TermBuilder {
    /// An interned atom or functor name.
    type Name: Clone;
    type Term: Clone;

    fn name(&mut self, text: &str) -> Self::Name;
    /// A fresh variable.
    fn variable(&mut self) -> Self::Term;
    fn atom(&mut self, name: &Self::Name) -> Self::Term;
    fn marked(&mut self, mark: Mark, name: &Self::Name) -> Self::Term;
    fn integer(&mut self, value: i64) -> Self::Term;
    /// An integer outside the range of `i64`.
    fn big(&mut self, value: BigInt) -> Self::Term;
    /// A numerator and a denominator above 1, in lowest terms.
    fn rational(&mut self, parts: [BigInt; 2]) -> Self::Term;
    fn float(&mut self, value: f64) -> Self::Term;
    /// There is at least one argument. A list cell has the name `.` and two.
    fn compound(&mut self, name: &Self::Name, arguments: &[Self::Term]) -> Self::Term;
}

/// Takes terms apart.
pub trait TermView {
    type Term: Copy;

    /// The principal part of a term, after following any bindings.
    fn shape(&self, term: Self::Term) -> Shape<'_>;
    /// An argument, counted from 0, of a term whose shape is [`Shape::Compound`]. It may have bindings to follow too.
    fn argument(&self, term: Self::Term, index: usize) -> Self::Term;

    /// The name to write for a variable in place of `_` and its number.
    fn variable_name(&self, _number: u64) -> Option<&str> {
        None
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape<'a> {
    /// The number tells one variable from another.
    Variable(u64),
    Atom(&'a str),
    Marked(Mark, &'a str),
    Integer(i64),
    Big(BigInt),
    Rational(Box<[BigInt; 2]>),
    Float(f64),
    /// A name and an arity. A list cell is `Compound(".", 2)`.
    Compound(&'a str, usize),
}

/// The kinds of term that are only a name, as an atom is, and yet differ from the atom of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Mark {
    /// `"text"`.
    String = 26,
    /// `f()`.
    NoArguments = 34,
    /// The atom `'[]'`, where it is not the empty list.
    Brackets = 130,
}

impl Mark {
    /// The low byte of such a term's cell.
    pub const fn byte(self) -> u8 {
        self as u8
    }

    #[inline]
    pub fn from_byte(byte: u8) -> Option<Mark> {
        [Mark::String, Mark::NoArguments, Mark::Brackets].into_iter().find(|mark| mark.byte() == byte)
    }
}
