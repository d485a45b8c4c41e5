//! A term as the parser leaves it: a flat list of nodes, each after its arguments.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::{borrow::Cow, ops::Range};

use crate::syntax::DoubleQuotes;
use crate::terms::{Mark, TermBuilder};

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    /// Outside the range of `i64`.
    Big(BigInt),
    Float(f64),
    /// A numerator and a denominator above 1, in lowest terms.
    Rational(Box<[BigInt; 2]>),
}

impl Number {
    pub(crate) fn from_big(value: BigInt) -> Number {
        i64::try_from(&value).map_or(Number::Big(value), Number::Integer)
    }

    pub(crate) fn from_digits(digits: &str, radix: u32) -> Number {
        i64::from_str_radix(digits, radix).map(Number::Integer).unwrap_or_else(|_| {
            Number::from_big(BigInt::parse_bytes(digits.as_bytes(), radix).expect("the lexer took only digits"))
        })
    }

    /// The negative of a number that is not negative.
    pub(crate) fn negated(self) -> Number {
        match self {
            Number::Integer(value) => Number::Integer(-value),
            Number::Big(value) => Number::from_big(-value),
            Number::Float(value) => Number::Float(if value.is_nan() { value } else { -value }),
            Number::Rational(mut parts) => {
                parts[0] = -std::mem::take(&mut parts[0]);
                Number::Rational(parts)
            }
        }
    }

    pub fn build<B: TermBuilder>(&self, builder: &mut B) -> B::Term {
        match self {
            Number::Integer(value) => builder.integer(*value),
            Number::Big(value) => builder.big(value.clone()),
            Number::Float(value) => builder.float(*value),
            Number::Rational(parts) => builder.rational((**parts).clone()),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Variable<'t> {
    /// Each `_` is a variable of its own.
    pub name: Cow<'t, str>,
    pub occurrences: usize,
    /// The byte offset of the first occurrence.
    pub position: usize,
}

/// A place in the list of nodes.
pub(crate) type NodeId = usize;

#[derive(Debug)]
pub(crate) enum Node<'t> {
    /// A place in the list of variables.
    Variable(usize),
    Atom(Cow<'t, str>),
    Marked(Mark, Cow<'t, str>),
    Number(Number),
    Text(Cow<'t, str>, DoubleQuotes),
    /// The range is in `Parsed::arguments`.
    Compound(Cow<'t, str>, Range<usize>),
    /// The elements, then the tail.
    List(Range<usize>),
}

/// A term that has been read, and can now be built.
#[derive(Debug)]
pub struct Parsed<'t> {
    /// From the first token to the full stop.
    pub span: Range<usize>,
    /// In order of first occurrence.
    pub variables: Vec<Variable<'t>>,
    nodes: Vec<Node<'t>>,
    arguments: Vec<NodeId>,
    named: FxHashMap<Cow<'t, str>, usize>,
}

/// The nodes that a clause is given room for at the start.
pub(crate) const USUAL_SIZE: usize = 16;

/// This many variables are searched, and only later ones are hashed.
const FEW_VARIABLES: usize = 8;

impl<'t> Parsed<'t> {
    pub(crate) fn new() -> Parsed<'t> {
        let (nodes, arguments) = (Vec::with_capacity(USUAL_SIZE), Vec::with_capacity(USUAL_SIZE));
        Parsed { span: 0..0, variables: Vec::new(), nodes, arguments, named: FxHashMap::default() }
    }

    /// Gives the term, and the term of each of [`Parsed::variables`].
    pub fn build<B: TermBuilder>(&self, builder: &mut B) -> (B::Term, Vec<B::Term>) {
        let variables: Vec<_> = self.variables.iter().map(|_| builder.variable()).collect();
        let mut terms: Vec<B::Term> = Vec::with_capacity(self.nodes.len());
        let mut arguments = Vec::with_capacity(USUAL_SIZE);
        for node in &self.nodes {
            let term = match node {
                Node::Variable(index) => variables[*index].clone(),
                Node::Atom(text) | Node::Text(text, DoubleQuotes::Atom) => atom(builder, text),
                Node::Number(number) => number.build(builder),
                Node::Marked(mark, text) => marked(builder, *mark, text),
                Node::Text(text, DoubleQuotes::String) => marked(builder, Mark::String, text),
                Node::Text(text, meaning) => {
                    arguments.extend(text.chars().map(|c| match meaning {
                        DoubleQuotes::Codes => builder.integer(c as i64),
                        _ => atom(builder, c.encode_utf8(&mut [0; 4])),
                    }));
                    arguments.push(atom(builder, "[]"));
                    list(builder, &arguments)
                }
                Node::Compound(name, range) => {
                    arguments.extend(self.arguments[range.clone()].iter().map(|&id| terms[id].clone()));
                    let name = builder.name(name);
                    builder.compound(&name, &arguments)
                }
                Node::List(range) => {
                    arguments.extend(self.arguments[range.clone()].iter().map(|&id| terms[id].clone()));
                    list(builder, &arguments)
                }
            };
            arguments.clear();
            terms.push(term);
        }
        (terms.pop().expect("a term has a node"), variables)
    }

    /// How deep the term is: first without counting steps into last arguments, such as along a list, then with them.
    pub fn depth(&self) -> (usize, usize) {
        let mut depths: Vec<(usize, usize)> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            depths.push(match node {
                Node::Variable(_) | Node::Atom(_) | Node::Marked(..) | Node::Number(_) => (0, 0),
                Node::Text(_, DoubleQuotes::Atom | DoubleQuotes::String) => (0, 0),
                Node::Text(text, _) => (1, text.chars().count()),
                Node::Compound(_, range) | Node::List(range) => {
                    let below = self.arguments[range.clone()].iter().enumerate().map(|(place, &id)| {
                        let steps = if matches!(node, Node::List(_)) { place + 1 } else { 1 };
                        (depths[id].0 + usize::from(place + 1 < range.len()), depths[id].1 + steps)
                    });
                    below.fold((0, 0), |most, depth| (most.0.max(depth.0), most.1.max(depth.1)))
                }
            });
        }
        depths.pop().unwrap_or_default()
    }

    pub(crate) fn push(&mut self, node: Node<'t>) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub(crate) fn compound(&mut self, name: Cow<'t, str>, arguments: &[NodeId]) -> NodeId {
        let range = self.keep(arguments);
        self.push(Node::Compound(name, range))
    }

    pub(crate) fn list(&mut self, elements_and_tail: &[NodeId]) -> NodeId {
        let range = self.keep(elements_and_tail);
        self.push(Node::List(range))
    }

    pub(crate) fn variable(&mut self, name: Cow<'t, str>, position: usize) -> NodeId {
        let fresh = self.variables.len();
        let index = match self.variables.iter().take(FEW_VARIABLES).position(|variable| variable.name == name) {
            _ if name == "_" => fresh,
            Some(index) => index,
            None if fresh < FEW_VARIABLES => fresh,
            None => *self.named.entry(name.clone()).or_insert(fresh),
        };
        if index == fresh {
            self.variables.push(Variable { name, occurrences: 0, position });
        }
        self.variables[index].occurrences += 1;
        self.push(Node::Variable(index))
    }

    /// The same term, borrowing nothing.
    pub(crate) fn into_owned(self) -> Parsed<'static> {
        let own = |text: Cow<str>| Cow::Owned(text.into_owned());
        let nodes = self.nodes.into_iter().map(|node| match node {
            Node::Variable(index) => Node::Variable(index),
            Node::Atom(text) => Node::Atom(own(text)),
            Node::Marked(mark, text) => Node::Marked(mark, own(text)),
            Node::Number(number) => Node::Number(number),
            Node::Text(text, meaning) => Node::Text(own(text), meaning),
            Node::Compound(name, range) => Node::Compound(own(name), range),
            Node::List(range) => Node::List(range),
        });
        let variables = self.variables.into_iter().map(|Variable { name, occurrences, position }| Variable {
            name: own(name),
            occurrences,
            position,
        });
        let (span, arguments, named) = (self.span, self.arguments, FxHashMap::default());
        Parsed { span, variables: variables.collect(), nodes: nodes.collect(), arguments, named }
    }

    fn keep(&mut self, arguments: &[NodeId]) -> Range<usize> {
        self.arguments.extend_from_slice(arguments);
        self.arguments.len() - arguments.len()..self.arguments.len()
    }
}

fn atom<B: TermBuilder>(builder: &mut B, text: &str) -> B::Term {
    let name = builder.name(text);
    builder.atom(&name)
}

fn marked<B: TermBuilder>(builder: &mut B, mark: Mark, text: &str) -> B::Term {
    let name = builder.name(text);
    builder.marked(mark, &name)
}

fn list<B: TermBuilder>(builder: &mut B, elements_and_tail: &[B::Term]) -> B::Term {
    let dot = builder.name(".");
    let (tail, elements) = elements_and_tail.split_last().expect("a list has a tail");
    elements.iter().rfold(tail.clone(), |tail, head| builder.compound(&dot, &[head.clone(), tail]))
}
