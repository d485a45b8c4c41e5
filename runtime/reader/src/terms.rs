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
    fn integer(&mut self, value: i64) -> Self::Term;
    /// An integer outside the range of `i64`.
    fn big(&mut self, value: BigInt) -> Self::Term;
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
    Integer(i64),
    Big(BigInt),
    Float(f64),
    /// A name and an arity. A list cell is `Compound(".", 2)`.
    Compound(&'a str, usize),
}
