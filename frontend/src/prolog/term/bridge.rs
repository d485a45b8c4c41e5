//! Lets the reader, the writer, the image and the engine work on the front end's terms.

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{marker::PhantomData, rc::Rc};
use tercet_reader::{Mark, Shape, TermBuilder, TermView};

use super::{MAX_DEPTH, Name, Term};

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

    fn marked(&mut self, mark: Mark, name: &Name) -> Term {
        Term::Marked(mark, name.clone())
    }

    fn rational(&mut self, parts: [BigInt; 2]) -> Term {
        Term::Rational(Rc::new(parts))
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
            Term::Marked(mark, name) => Shape::Marked(*mark, name),
            Term::Rational(parts) => Shape::Rational(Box::new((**parts).clone())),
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
            Shape::Marked(mark, name) => {
                let name = builder.name(name);
                builder.marked(mark, &name)
            }
            Shape::Rational(parts) => builder.rational(*parts),
            Shape::Integer(value) => builder.integer(value),
            Shape::Big(value) => builder.big(value),
            Shape::Float(value) => builder.float(value),
        };
        made.push(copy);
    }
    made.pop()
}
