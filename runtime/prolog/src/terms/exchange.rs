//! The heap's terms, as the reader and the writer see them.

use num_bigint::BigInt;
use std::fmt;
use tercet_reader::{Mark, Shape, TermBuilder, TermView, WriteOptions};

use super::inspect::is_cyclic;
use crate::{
    cell::{Atom, BRACKETS, Cell, MAX_ARITY, NIL, Term},
    error::{Result, out_of_memory},
    machine::Machine,
    number::{Number, normalized, number_value},
};

/// How deep a cyclic term is written.
const CYCLIC_DEPTH: usize = 10;

/// The options of `write/1`.
pub fn plain() -> WriteOptions {
    WriteOptions { numbervars: true, ..WriteOptions::default() }
}

/// The options of `writeq/1`.
pub fn quoted() -> WriteOptions {
    WriteOptions { quoted: true, ..plain() }
}

/// The options of `write_canonical/1`.
pub fn canonical() -> WriteOptions {
    WriteOptions { quoted: true, ignore_ops: true, ..WriteOptions::default() }
}

/// When the heap is full the term comes out wrong, so whoever builds one calls `ensure(1)` afterwards.
impl TermBuilder for Machine {
    type Name = Atom;
    type Term = Cell;

    fn name(&mut self, text: &str) -> Atom {
        self.atom(text).name()
    }

    fn variable(&mut self) -> Cell {
        self.if_room(1, Machine::fresh)
    }

    fn atom(&mut self, name: &Atom) -> Cell {
        Cell::atom(*name)
    }

    fn integer(&mut self, value: i64) -> Cell {
        self.if_room(3, |machine| machine.integer(value))
    }

    fn big(&mut self, value: BigInt) -> Cell {
        self.if_room(3 + value.iter_u64_digits().len(), |machine| machine.number(normalized(value)).unwrap_or(NIL))
    }

    fn marked(&mut self, mark: Mark, name: &Atom) -> Cell {
        Cell::marked(mark.byte(), *name)
    }

    fn rational(&mut self, parts: [BigInt; 2]) -> Cell {
        let cells = 2 + parts.iter().map(|part| part.iter_u64_digits().len()).sum::<usize>();
        self.if_room(cells, |machine| machine.boxed_rational(&parts))
    }

    fn float(&mut self, value: f64) -> Cell {
        self.if_room(2, |machine| machine.float(value))
    }

    fn compound(&mut self, name: &Atom, args: &[Cell]) -> Cell {
        assert!(!args.is_empty(), "a compound term has an argument");
        // No heap has room for a term with too many arguments.
        let cells = if args.len() <= MAX_ARITY as usize { 1 + args.len() } else { usize::MAX };
        self.if_room(cells, |machine| machine.compound(Cell::functor(*name, args.len() as u32), args))
    }
}

/// The heap, with names for some of its variables.
pub struct View<'a> {
    pub machine: &'a Machine,
    pub names: &'a [(Cell, Atom)],
}

impl TermView for View<'_> {
    type Term = Cell;

    #[inline(always)]
    fn shape(&self, term: Cell) -> Shape<'_> {
        self.machine.shape(term)
    }

    #[inline]
    fn argument(&self, term: Cell, index: usize) -> Cell {
        term.deref().arg(index)
    }

    fn variable_name(&self, number: u64) -> Option<&str> {
        let named = self.names.iter().find(|&&(variable, _)| self.machine.variable_number(variable) == number);
        named.map(|&(_, name)| self.machine.atoms.text(name))
    }
}

/// Text that refuses to outgrow the memory limit, as that of a term with much sharing would.
struct Bounded<'a> {
    text: &'a mut String,
    limit: usize,
}

impl fmt::Write for Bounded<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.reserve(text.len()).map(|()| self.text.push_str(text))
    }

    #[inline]
    fn write_char(&mut self, character: char) -> fmt::Result {
        self.reserve(character.len_utf8()).map(|()| self.text.push(character))
    }
}

impl Bounded<'_> {
    #[inline]
    fn reserve(&mut self, bytes: usize) -> fmt::Result {
        let has_room = self.text.capacity() - self.text.len() >= bytes
            || self.text.len() < self.limit / 2 && self.text.try_reserve(bytes).is_ok();
        if has_room { Ok(()) } else { Err(fmt::Error) }
    }
}

impl View<'_> {
    pub fn write(&self, out: &mut String, term: Cell, mut options: WriteOptions) -> Result<()> {
        if options.max_depth == usize::MAX && is_cyclic(term) {
            options.max_depth = CYCLIC_DEPTH;
        }
        let mut out = Bounded { text: out, limit: self.machine.memory.limit() };
        tercet_reader::write(&mut out, self, term, &self.machine.syntax.operators, &options)
            .map_err(|_| out_of_memory())
    }
}

impl Machine {
    #[inline]
    fn if_room(&mut self, cells: usize, make: impl FnOnce(&mut Machine) -> Cell) -> Cell {
        if self.ensure(cells).is_ok() {
            return make(self);
        }
        self.regs.h = self.regs.h.max(self.heap_end);
        NIL
    }

    fn variable_number(&self, variable: Cell) -> u64 {
        self.memory.number_of(variable.0 as usize)
    }

    #[inline(always)]
    pub fn shape(&self, term: Cell) -> Shape<'_> {
        let term = term.deref();
        if let Some(mark) = Mark::from_byte(term.0 as u8) {
            return Shape::Marked(mark, self.atoms.text(term.name()));
        } else if term.is_callable() {
            let name = self.atoms.text(term.principal().name());
            return if term.is_atom() { Shape::Atom(name) } else { Shape::Compound(name, term.argument_count()) };
        }
        match number_value(term) {
            Some(Number::Integer(value)) => Shape::Integer(value),
            Some(Number::Big(value)) => Shape::Big(value),
            Some(Number::Rational(parts)) => Shape::Rational(parts),
            Some(Number::Float(value)) => Shape::Float(value),
            None => Shape::Variable(self.variable_number(term)),
        }
    }

    pub fn write(&self, out: &mut String, term: Cell, options: WriteOptions) -> Result<()> {
        if term.is_small() {
            *out += itoa::Buffer::new().format(term.int_value());
            return Ok(());
        }
        View { machine: self, names: &[] }.write(out, term, options)
    }

    /// A term as `writeq/1` gives it, for a message.
    pub fn describe(&self, term: Cell) -> String {
        let mut text = String::new();
        if self.write(&mut text, term, quoted()).is_err() {
            text = "(a term too large to write)".into();
        }
        text
    }

    /// The name and the arity of a dereferenced callable term, for matching options by.
    #[inline]
    pub fn name_and_arity<'a>(&self, term: Cell) -> Option<(&'a str, usize)> {
        term.is_callable().then(|| (self.atoms.text(term.principal().name()), term.argument_count()))
    }

    /// The text of a dereferenced term, if it is an atom or a string.
    #[inline]
    pub fn atom_or_string_text<'a>(&self, term: Cell) -> Option<&'a str> {
        (term.is_atom() || term.is_string()).then(|| self.atoms.text(term.name()))
    }

    /// A string, or an atom in a dialect that has no strings.
    #[inline]
    pub fn string(&mut self, text: &str) -> Cell {
        let atom = self.atom(text);
        if self.syntax.dialect.has_marked_terms() { Cell::marked(Mark::String.byte(), atom.name()) } else { atom }
    }

    /// The atom for text that comes from a program or its input. Unlike `atom`, it knows that `'[]'` may not be `[]`.
    #[inline]
    pub fn text_atom(&mut self, text: &str) -> Cell {
        let atom = self.atom(text);
        if atom == NIL && self.syntax.dialect.has_marked_terms() { BRACKETS } else { atom }
    }

    pub fn unify_string(&mut self, term: Cell, text: &str) -> bool {
        let string = self.string(text);
        self.unify(term, string)
    }

    /// The text of a dereferenced term, if it is an atom.
    #[inline]
    pub fn atom_text<'a>(&self, term: Cell) -> Option<&'a str> {
        term.is_atom().then(|| self.atoms.text(term.name()))
    }
}
