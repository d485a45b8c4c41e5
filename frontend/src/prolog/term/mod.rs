//! Terms as the front end holds them.

mod bridge;
mod key;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{fmt, rc::Rc};
use tercet_reader::{Mark, Operators, WriteOptions};

pub use bridge::{Builder, View, transfer};
pub use key::Key;

/// How many levels a term may have, each element of a list counting as one. The compiler recurses this deep.
pub const MAX_DEPTH: usize = 250_000;

pub type Name = Rc<str>;

/// A list is `Compound(".", [head, tail])` and ends in `Atom("[]")`.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// Numbered from 0 within a clause.
    Var(u32),
    Atom(Name),
    Marked(Mark, Name),
    Int(i64),
    /// Outside the range of `i64`.
    Big(Rc<BigInt>),
    Rational(Rc<[BigInt; 2]>),
    Float(f64),
    Compound(Name, Rc<[Term]>),
}

impl Term {
    pub fn atom(name: &str) -> Term {
        Term::Atom(name.into())
    }

    /// A compound term, or an atom if there are no arguments.
    pub fn make(name: impl Into<Name>, args: impl Into<Rc<[Term]>>) -> Term {
        let args = args.into();
        if args.is_empty() { Term::Atom(name.into()) } else { Term::Compound(name.into(), args) }
    }

    /// A call of a built-in or of the library, whatever the program defines.
    pub fn system(name: &str, args: impl Into<Rc<[Term]>>) -> Term {
        Term::make(name, args).within("system")
    }

    pub fn conjunction(goals: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        let goals = goals.into_iter().rev();
        goals.reduce(|rest, goal| Term::make(",", [goal, rest])).unwrap_or_else(|| Term::system("true", []))
    }

    /// The goals of a conjunction, however it is bracketed.
    pub fn conjuncts(&self) -> Vec<&Term> {
        let (mut goals, mut waiting) = (Vec::new(), vec![self]);
        while let Some(term) = waiting.pop() {
            match term.parts() {
                (",", [first, rest]) => waiting.extend([rest, first]),
                _ => goals.push(term),
            }
        }
        goals
    }

    pub fn if_then_else(condition: Term, then: Term, otherwise: Term) -> Term {
        Term::make(";", [Term::make("->", [condition, then]), otherwise])
    }

    pub fn list(elements: impl Into<Vec<Term>>) -> Term {
        Term::partial_list(elements, Term::atom("[]"))
    }

    pub fn partial_list(elements: impl Into<Vec<Term>>, tail: Term) -> Term {
        let dot = Name::from(".");
        elements.into().into_iter().rfold(tail, |tail, head| Term::make(dot.clone(), [head, tail]))
    }

    /// `module:self`.
    pub fn within(self, module: impl Into<Name>) -> Term {
        Term::make(":", [Term::Atom(module.into()), self])
    }

    /// The name and arguments of a callable term. Any other has the empty name.
    pub fn parts(&self) -> (&str, &[Term]) {
        match self {
            Term::Atom(name) => (name, &[]),
            Term::Compound(name, args) => (name, args),
            _ => ("", &[]),
        }
    }

    /// The name of a callable term.
    pub fn name(&self) -> Option<&Name> {
        match self {
            Term::Atom(name) | Term::Compound(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether this is the atom `name`.
    pub fn is(&self, name: &str) -> bool {
        matches!(self, Term::Atom(own) if **own == *name)
    }

    /// The elements at the front of a list, and what follows them.
    pub fn elements(&self) -> (Vec<&Term>, &Term) {
        let (mut elements, mut rest) = (Vec::new(), self);
        while let (".", [head, tail]) = rest.parts() {
            elements.push(head);
            rest = tail;
        }
        (elements, rest)
    }

    /// The innermost module prefix, or else `module`, and the term without its prefixes.
    pub fn unqualified<'a>(&'a self, mut module: &'a str) -> (&'a str, &'a Term) {
        let mut term = self;
        while let (":", [Term::Atom(name), inner]) = term.parts() {
            (module, term) = (name, inner);
        }
        (module, term)
    }

    pub fn for_variables(&self, visit: &mut impl FnMut(u32)) {
        match self {
            Term::Var(variable) => visit(*variable),
            _ => {
                for arg in self.parts().1 {
                    arg.for_variables(visit);
                }
            }
        }
    }

    pub fn contains(&self, variable: u32) -> bool {
        let mut found = false;
        self.for_variables(&mut |other| found |= other == variable);
        found
    }

    /// Each variable once, in order of first occurrence.
    pub fn variables(&self) -> Vec<Term> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        self.for_variables(&mut |variable| found.extend(seen.insert(variable).then_some(Term::Var(variable))));
        found
    }

    pub fn map_args(&self, mut change: impl FnMut(&Term) -> Term) -> Term {
        let Term::Compound(name, args) = self else { return self.clone() };
        // A plain loop keeps the frames of a deep recursion few.
        let mut changed = Vec::with_capacity(args.len());
        for arg in args.iter() {
            changed.push(change(arg));
        }
        Term::Compound(name.clone(), changed.into())
    }

    pub fn substitute(&self, value: &mut impl FnMut(u32) -> Term) -> Term {
        match self {
            Term::Var(variable) => value(*variable),
            _ => self.map_args(|arg| arg.substitute(value)),
        }
    }

    /// The same term with its variables numbered from 0, and their count.
    pub fn renumbered(&self) -> (Term, u32) {
        let mut numbers = FxHashMap::default();
        let term = self.substitute(&mut |variable| {
            let next = numbers.len() as u32;
            Term::Var(*numbers.entry(variable).or_insert(next))
        });
        (term, numbers.len() as u32)
    }

    /// As `writeq/1` gives it.
    pub fn text(&self, operators: &Operators, max_depth: usize) -> String {
        let mut text = String::new();
        let options = WriteOptions { quoted: true, spaced: true, max_depth, ..WriteOptions::default() };
        _ = tercet_reader::write(&mut text, &View::default(), self, operators, &options);
        text
    }
}

/// Short enough for a message.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text(&Operators::default(), 8))
    }
}
