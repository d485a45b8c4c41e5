//! Terms as the front end holds them, and the bridges to the reader, the writer and the image.

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{fmt, marker::PhantomData, rc::Rc};
use tercet_reader::{Operators, Shape, TermBuilder, TermView, WriteOptions};

/// How many levels a term may have, each element of a list counting as one. The compiler recurses this deep.
pub const MAX_DEPTH: usize = 250_000;

pub type Name = Rc<str>;

/// A list is `Compound(".", [head, tail])` and ends in `Atom("[]")`.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// Numbered from 0 within a clause.
    Var(u32),
    Atom(Name),
    Int(i64),
    /// Outside the range of `i64`.
    Big(Rc<BigInt>),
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

    pub fn conjunction(goals: impl Into<Vec<Term>>) -> Term {
        let goals = goals.into().into_iter().rev();
        goals.reduce(|rest, goal| Term::make(",", [goal, rest])).unwrap_or_else(|| Term::system("true", []))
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

/// Names a predicate.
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

/// Makes terms that share their names.
#[derive(Default)]
pub struct Builder {
    names: FxHashSet<Name>,
    /// The number of the next variable.
    pub variables: u32,
}

impl TermBuilder for Builder {
    type Name = Name;
    type Term = Term;

    fn name(&mut self, text: &str) -> Name {
        self.names.get(text).cloned().unwrap_or_else(|| {
            let name = Name::from(text);
            self.names.insert(name.clone());
            name
        })
    }

    fn variable(&mut self) -> Term {
        self.variables += 1;
        Term::Var(self.variables - 1)
    }

    fn atom(&mut self, name: &Name) -> Term {
        Term::Atom(name.clone())
    }

    fn integer(&mut self, value: i64) -> Term {
        Term::Int(value)
    }

    fn big(&mut self, value: BigInt) -> Term {
        Term::Big(Rc::new(value))
    }

    fn float(&mut self, value: f64) -> Term {
        Term::Float(value)
    }

    fn compound(&mut self, name: &Name, arguments: &[Term]) -> Term {
        Term::Compound(name.clone(), arguments.into())
    }
}

#[derive(Default)]
pub struct View<'a>(PhantomData<&'a Term>);

impl<'a> TermView for View<'a> {
    type Term = &'a Term;

    fn shape(&self, term: &'a Term) -> Shape<'_> {
        match term {
            Term::Var(number) => Shape::Variable(u64::from(*number)),
            Term::Atom(name) => Shape::Atom(name),
            Term::Int(value) => Shape::Integer(*value),
            Term::Big(value) => Shape::Big(BigInt::clone(value)),
            Term::Float(value) => Shape::Float(*value),
            Term::Compound(name, args) => Shape::Compound(name, args.len()),
        }
    }

    fn argument(&self, term: &'a Term, index: usize) -> &'a Term {
        &term.parts().1[index]
    }
}

/// Copies a term from one representation to another. Gives `None` if it is deeper than [`MAX_DEPTH`], or cyclic.
pub fn transfer<V: TermView, B: TermBuilder>(view: &V, term: V::Term, builder: &mut B) -> Option<B::Term> {
    let mut variables = FxHashMap::default();
    let mut made: Vec<B::Term> = Vec::new();
    // Each term has the number of its arguments that are done.
    let mut unfinished = vec![(term, 0)];
    while let Some((term, done)) = unfinished.pop() {
        let copy = match view.shape(term) {
            _ if unfinished.len() > MAX_DEPTH => return None,
            Shape::Compound(_, arity) if done < arity => {
                unfinished.extend([(term, done + 1), (view.argument(term, done), 0)]);
                continue;
            }
            Shape::Compound(name, arity) => {
                let (name, arguments) = (builder.name(name), made.split_off(made.len() - arity));
                builder.compound(&name, &arguments)
            }
            Shape::Variable(number) => variables.entry(number).or_insert_with(|| builder.variable()).clone(),
            Shape::Atom(name) => {
                let name = builder.name(name);
                builder.atom(&name)
            }
            Shape::Integer(value) => builder.integer(value),
            Shape::Big(value) => builder.big(value),
            Shape::Float(value) => builder.float(value),
        };
        made.push(copy);
    }
    made.pop()
}
