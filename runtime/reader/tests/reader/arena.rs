//! Terms for the tests, kept flat so that nothing recurses.

use num_bigint::BigInt;
use tercet_reader::{Dialect, Mark, Shape, Syntax, SyntaxError, TermBuilder, TermView, WriteOptions};

enum Node {
    Variable(u64),
    Atom(String),
    Integer(i64),
    Big(BigInt),
    Marked(Mark, String),
    Rational(Box<[BigInt; 2]>),
    Float(f64),
    Compound(String, Vec<usize>),
}

#[derive(Default)]
pub struct Arena {
    nodes: Vec<Node>,
    variables: u64,
}

impl Arena {
    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The first clause of `text`, whose variables are numbered from 0.
    pub fn read(&mut self, text: &str, syntax: &Syntax) -> Result<Option<usize>, SyntaxError> {
        self.variables = 0;
        Ok(tercet_reader::read(text, syntax).result?.map(|parsed| parsed.build(self).0))
    }

    pub fn written(&self, term: usize, syntax: &Syntax, options: WriteOptions) -> String {
        let mut text = String::new();
        tercet_reader::write(&mut text, self, term, &syntax.operators, &options).unwrap();
        text
    }

    pub fn quoted(&self, term: usize, syntax: &Syntax) -> String {
        self.written(term, syntax, WriteOptions { quoted: true, ..Default::default() })
    }

    pub fn canonical(&self, term: usize) -> String {
        self.canonical_in(term, Dialect::default())
    }

    pub fn canonical_in(&self, term: usize, dialect: Dialect) -> String {
        self.written(term, &Syntax::of(dialect), WriteOptions { quoted: true, ignore_ops: true, ..Default::default() })
    }
}

impl TermBuilder for Arena {
    type Name = String;
    type Term = usize;

    fn name(&mut self, text: &str) -> String {
        text.to_owned()
    }

    fn variable(&mut self) -> usize {
        self.variables += 1;
        self.push(Node::Variable(self.variables - 1))
    }

    fn atom(&mut self, name: &String) -> usize {
        self.push(Node::Atom(name.clone()))
    }

    fn integer(&mut self, value: i64) -> usize {
        self.push(Node::Integer(value))
    }

    fn big(&mut self, value: BigInt) -> usize {
        self.push(Node::Big(value))
    }

    fn marked(&mut self, mark: Mark, name: &String) -> usize {
        self.push(Node::Marked(mark, name.clone()))
    }

    fn rational(&mut self, parts: [BigInt; 2]) -> usize {
        self.push(Node::Rational(parts.into()))
    }

    fn float(&mut self, value: f64) -> usize {
        self.push(Node::Float(value))
    }

    fn compound(&mut self, name: &String, arguments: &[usize]) -> usize {
        self.push(Node::Compound(name.clone(), arguments.to_vec()))
    }
}

impl TermView for Arena {
    type Term = usize;

    fn shape(&self, term: usize) -> Shape<'_> {
        match &self.nodes[term] {
            Node::Variable(number) => Shape::Variable(*number),
            Node::Atom(name) => Shape::Atom(name),
            Node::Integer(value) => Shape::Integer(*value),
            Node::Big(value) => Shape::Big(value.clone()),
            Node::Marked(mark, name) => Shape::Marked(*mark, name),
            Node::Rational(parts) => Shape::Rational(parts.clone()),
            Node::Float(value) => Shape::Float(*value),
            Node::Compound(name, arguments) => Shape::Compound(name, arguments.len()),
        }
    }

    fn argument(&self, term: usize, index: usize) -> usize {
        let Node::Compound(_, arguments) = &self.nodes[term] else { panic!("not a compound term") };
        arguments[index]
    }
}
