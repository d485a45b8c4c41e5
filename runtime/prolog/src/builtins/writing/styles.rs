//! The ways of writing a term that have a predicate and a directive of `format` each.

use rustc_hash::FxHashMap;
use tercet_reader::{Escapes, WriteOptions};

use crate::{
    cell::{Atom, Cell, Term},
    error::Result,
    machine::Machine,
    terms::{
        exchange::{View, canonical, plain, quoted},
        inspect::{any_variable, is_cyclic},
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    Quoted,
    Print,
    Canonical,
}

impl Machine {
    #[inline]
    pub fn write_in_style(&mut self, text: &mut String, term: Cell, style: Style, last_character: char) -> Result<()> {
        let options = match style {
            Style::Plain => plain(),
            Style::Quoted => quoted(),
            Style::Print => WriteOptions { escapes: Escapes::Unicode, ..quoted() },
            Style::Canonical => WriteOptions { brace_terms: false, quotes_foreign: true, ..canonical() },
        };
        let options = WriteOptions { last_character, ..options };
        if term.is_small() || !self.syntax.dialect.has_extended_writing() {
            return self.write(text, term, options);
        }
        let names = if style == Style::Canonical && !is_cyclic(term) { self.letters(term) } else { Vec::new() };
        self.write_named(text, term, &names, options)
    }

    /// Writes a term with names for some of its variables.
    pub(super) fn write_named(
        &mut self,
        text: &mut String,
        mut term: Cell,
        names: &[(Cell, Atom)],
        mut options: WriteOptions,
    ) -> Result<()> {
        if options.max_depth == usize::MAX && self.syntax.dialect.has_extended_writing() {
            if is_cyclic(term) {
                term = self.cut_cycles(term, options.numbervars)?;
            }
            // With any limit, cycles are not looked for again.
            options.max_depth -= 1;
        }
        View { machine: self, names }.write(text, term, options)
    }

    /// `_` for each variable that occurs once, and `A`, `B` and so on for the others.
    fn letters(&mut self, term: Cell) -> Vec<(Cell, Atom)> {
        let (mut order, mut is_repeated) = (Vec::new(), FxHashMap::default());
        any_variable(term, |variable| {
            is_repeated.entry(variable).and_modify(|it| *it = true).or_insert_with(|| {
                order.push(variable);
                false
            });
            false
        });
        let mut letters = (0..).map(|number: usize| {
            let letter = char::from(b'A' + (number % 26) as u8);
            if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) }
        });
        let name = |variable| {
            let name = if is_repeated[&variable] { letters.next() } else { None };
            (variable, self.atom(name.as_deref().unwrap_or("_")).name())
        };
        order.into_iter().map(name).collect()
    }
}
