//! A program's data in binary form: the clauses and goals that the compiler hands to the runtime, in order.
//!
//! ```text
//! image = version, count of names, names, items
//! name  = length, UTF-8
//! item  = term, GOAL | term, CLAUSES, count, length, (term, END)*
//! term  = nodes, each after its arguments; a node is a tag and its operands
//! ```
//!
//! Counts and operands have seven bits to a byte, lowest first. An image is made and used by the same build of the
//! toolchain, so a damaged one is an internal error.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::terms::{Mark, Shape, TermBuilder, TermView};

const VERSION: u64 = 1;

const GOAL: u8 = 0;
const CLAUSES: u8 = 1;
/// The variable's number within the item, in order of first occurrence.
const VARIABLE: u8 = 2;
/// The name's number.
const ATOM: u8 = 3;
/// The value, with its sign moved to the lowest bit.
const INTEGER: u8 = 4;
/// A length, and that many bytes of two's complement, lowest first.
const BIG: u8 = 5;
/// The bits, most significant byte lowest.
const FLOAT: u8 = 6;
/// The name's number and the arity.
const COMPOUND: u8 = 7;
const END: u8 = 8;
/// The name's number and the mark.
const MARKED: u8 = 9;
/// The numerator and the denominator, each as for [`BIG`].
const RATIONAL: u8 = 10;

#[derive(Debug)]
pub enum Item<'a, T> {
    /// A goal to be run once.
    Goal(T),
    /// Clauses for the end of the predicate `/(:(Module, Name), Arity)`, which becomes static if it is new.
    Clauses(T, Block<'a>),
}

/// Clauses that are not yet decoded. Each is `Head :- Body` or `Head`, and the head has no module.
#[derive(Clone, Debug)]
pub struct Block<'a> {
    pub count: usize,
    rest: Bytes<'a>,
}

#[derive(Debug, Default)]
pub struct Encoder {
    numbers: FxHashMap<Box<str>, u64>,
    names: Vec<u8>,
    items: Vec<u8>,
}

impl Encoder {
    /// Adds an [`Item::Goal`]. No term given to an encoder may be cyclic.
    pub fn goal<V: TermView>(&mut self, view: &V, goal: V::Term) {
        self.term(view, goal, GOAL);
    }

    /// Adds an [`Item::Clauses`].
    pub fn clauses<V: TermView>(&mut self, view: &V, predicate: V::Term, clauses: &[V::Term]) {
        self.term(view, predicate, CLAUSES);
        let start = self.items.len();
        clauses.iter().for_each(|&clause| self.term(view, clause, END));
        let block = self.items.split_off(start);
        put(&mut self.items, clauses.len() as u64);
        put(&mut self.items, block.len() as u64);
        self.items.extend(block);
    }

    fn term<V: TermView>(&mut self, view: &V, term: V::Term, closing: u8) {
        let mut variables = FxHashMap::default();
        // Each term has the number of its arguments that are done.
        let mut unfinished = vec![(term, 0)];
        while let Some((term, done)) = unfinished.pop() {
            match view.shape(term) {
                Shape::Compound(_, arity) if done < arity => {
                    unfinished.extend([(term, done + 1), (view.argument(term, done), 0)]);
                }
                Shape::Compound(name, arity) => {
                    let name = self.name(name);
                    self.node(COMPOUND, name);
                    put(&mut self.items, arity as u64);
                }
                Shape::Variable(variable) => {
                    let fresh = variables.len() as u64;
                    self.node(VARIABLE, *variables.entry(variable).or_insert(fresh));
                }
                Shape::Atom(name) => {
                    let name = self.name(name);
                    self.node(ATOM, name);
                }
                Shape::Marked(mark, name) => {
                    let name = self.name(name);
                    self.node(MARKED, name);
                    put(&mut self.items, mark.byte().into());
                }
                Shape::Integer(value) => self.node(INTEGER, (value << 1 ^ value >> 63) as u64),
                Shape::Float(value) => self.node(FLOAT, value.to_bits().swap_bytes()),
                Shape::Big(value) => self.big_node(BIG, &[value]),
                Shape::Rational(parts) => self.big_node(RATIONAL, &*parts),
            }
        }
        self.items.push(closing);
    }

    pub fn finish(self) -> Vec<u8> {
        let mut image = Vec::new();
        put(&mut image, VERSION);
        put(&mut image, self.numbers.len() as u64);
        image.extend(self.names);
        image.extend(self.items);
        image
    }

    fn node(&mut self, tag: u8, operand: u64) {
        self.items.push(tag);
        put(&mut self.items, operand);
    }

    fn big_node(&mut self, tag: u8, values: &[BigInt]) {
        self.items.push(tag);
        for bytes in values.iter().map(BigInt::to_signed_bytes_le) {
            put(&mut self.items, bytes.len() as u64);
            self.items.extend(bytes);
        }
    }

    fn name(&mut self, name: &str) -> u64 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let number = self.numbers.len() as u64;
        self.numbers.insert(name.into(), number);
        put(&mut self.names, name.len() as u64);
        self.names.extend(name.as_bytes());
        number
    }
}

fn put(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

/// Gives the items of an image one by one, and the clauses of its blocks at any time. It holds interned names
/// throughout, but no term between two calls.
pub struct Decoder<'a, Name, Term> {
    rest: Bytes<'a>,
    names: Vec<Name>,
    stack: Vec<Term>,
    variables: Vec<Term>,
}

impl<'a, Name, Term: Clone> Decoder<'a, Name, Term> {
    /// `intern` must give names that stay valid for as long as the decoder is used.
    pub fn new(image: &'a [u8], mut intern: impl FnMut(&'a str) -> Name) -> Self {
        let mut rest = Bytes(image);
        assert_eq!(rest.number(), VERSION, "the image was made by another version");
        let count = rest.number();
        let names = (0..count).map(|_| intern(str::from_utf8(rest.counted()).expect("a name is UTF-8"))).collect();
        Decoder { rest, names, stack: Vec::new(), variables: Vec::new() }
    }

    pub fn next_item(&mut self, builder: &mut impl TermBuilder<Name = Name, Term = Term>) -> Option<Item<'a, Term>> {
        let mut rest = self.rest.clone();
        let item = match self.term(&mut rest, builder)? {
            (goal, GOAL) => Item::Goal(goal),
            (predicate, _) => {
                Item::Clauses(predicate, Block { count: rest.number() as usize, rest: Bytes(rest.counted()) })
            }
        };
        self.rest = rest;
        Some(item)
    }

    pub fn next_clause(
        &mut self,
        block: &mut Block,
        builder: &mut impl TermBuilder<Name = Name, Term = Term>,
    ) -> Option<Term> {
        self.term(&mut block.rest, builder).map(|(clause, _)| clause)
    }

    /// A term, and the tag that closes it.
    fn term(
        &mut self,
        rest: &mut Bytes,
        builder: &mut impl TermBuilder<Name = Name, Term = Term>,
    ) -> Option<(Term, u8)> {
        self.variables.clear();
        self.stack.clear();
        loop {
            let term = match *rest.0.split_off_first()? {
                closing @ (GOAL | CLAUSES | END) => return Some((self.stack.pop()?, closing)),
                VARIABLE => {
                    let number = rest.number() as usize;
                    if number == self.variables.len() {
                        self.variables.push(builder.variable());
                    }
                    self.variables[number].clone()
                }
                ATOM => builder.atom(&self.names[rest.number() as usize]),
                INTEGER => {
                    let bits = rest.number();
                    builder.integer((bits >> 1) as i64 ^ -((bits & 1) as i64))
                }
                BIG => builder.big(BigInt::from_signed_bytes_le(rest.counted())),
                RATIONAL => builder.rational([(); 2].map(|()| BigInt::from_signed_bytes_le(rest.counted()))),
                MARKED => {
                    let name = &self.names[rest.number() as usize];
                    builder.marked(Mark::from_byte(rest.number() as u8).expect("an image has only real marks"), name)
                }
                FLOAT => builder.float(f64::from_bits(rest.number().swap_bytes())),
                COMPOUND => {
                    let name = &self.names[rest.number() as usize];
                    let first = self.stack.len() - rest.number() as usize;
                    let term = builder.compound(name, &self.stack[first..]);
                    self.stack.truncate(first);
                    term
                }
                tag => unreachable!("no node of an image has the tag {tag}"),
            };
            self.stack.push(term);
        }
    }
}

#[derive(Clone, Debug)]
struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    #[inline]
    fn number(&mut self) -> u64 {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = *self.0.split_off_first().expect("an image does not end within a number");
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return value;
            }
            shift += 7;
        }
    }

    fn counted(&mut self) -> &'a [u8] {
        let length = self.number() as usize;
        self.0.split_off(..length).expect("an image does not end within a name")
    }
}
