//! The names of predicates.

use std::fmt;

use super::{Name, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub module: Name,
    pub name: Name,
    pub arity: usize,
}

impl Key {
    pub fn new(module: impl Into<Name>, name: impl Into<Name>, arity: usize) -> Key {
        Key { module: module.into(), name: name.into(), arity }
    }

    /// `Module:(Name/Arity)`, which is how the library's facts name a predicate.
    pub fn pattern(&self) -> Term {
        Term::make("/", [Term::Atom(self.name.clone()), Term::Int(self.arity as i64)]).within(self.module.clone())
    }

    /// `Module:Name/Arity`.
    pub fn indicator(&self) -> Term {
        Term::make("/", [Term::Atom(self.name.clone()).within(self.module.clone()), Term::Int(self.arity as i64)])
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !matches!(&*self.module, "user" | "system") {
            write!(f, "{}:", self.module)?;
        }
        tercet_reader::write_atom(f, &self.name)?;
        write!(f, "/{}", self.arity)
    }
}
