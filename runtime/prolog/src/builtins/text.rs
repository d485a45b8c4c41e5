//! Text as an argument or a result of a built-in.

use std::borrow::Cow;

use crate::{
    cell::{Cell, NIL, Term, items, skip_list},
    error::{Expect, Kind, Outcome, Result, mismatch},
    machine::Machine,
    terms::exchange::plain,
};

/// What stands for a character in a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Char,
    Code,
}

/// What a built-in makes of the text that is its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Atom,
    /// An atom too, in a dialect that has no strings.
    String,
}

impl Form {
    #[inline]
    pub fn of(term: Cell) -> Form {
        if term.is_string() { Form::String } else { Form::Atom }
    }

    pub fn name(self) -> &'static str {
        if self == Form::Atom { "atom" } else { "string" }
    }
}

/// What a list that is not empty is taken to hold.
fn unit_of(list: Cell) -> Unit {
    if list.arg(0).is_small() { Unit::Code } else { Unit::Char }
}

impl Machine {
    #[inline]
    pub fn text_as(&mut self, text: &str, form: Form) -> Cell {
        if form == Form::Atom { self.text_atom(text) } else { self.string(text) }
    }

    #[inline]
    pub fn unify_as(&mut self, term: Cell, text: &str, form: Form) -> bool {
        let made = self.text_as(text, form);
        self.unify(term, made)
    }

    /// As `unify_as`, but a term that is bound may have the text in any form.
    #[inline]
    pub fn unify_text(&mut self, term: Cell, text: &str, form: Form) -> bool {
        if term.is_var() {
            self.unify_as(term, text, form)
        } else if term.is_cons() && !self.syntax.dialect.takes_any_text() {
            self.unify_text_list(term, text, unit_of(term)).is_ok_and(|holds| holds)
        } else {
            self.any_text(term).is_ok_and(|it| it == text)
        }
    }

    #[inline(always)]
    pub fn expect_char(&self, term: Cell) -> Result<char> {
        term.is_atom().then(|| self.atoms.character(term.name())).flatten().ok_or_else(|| mismatch("character", term))
    }

    #[inline(always)]
    pub fn expect_unit(&self, term: Cell, unit: Unit) -> Result<char> {
        if unit == Unit::Char { self.expect_char(term) } else { term.expect_code() }
    }

    #[inline(always)]
    pub fn unit(&mut self, character: char, unit: Unit) -> Cell {
        if unit == Unit::Char { Cell::atom(self.atoms.of_character(character)) } else { Cell::int(character as i64) }
    }

    /// The text of an atom, a string or a number. With the flag `iso`, not of a number. The error for anything else
    /// names the type `atom` if it is the standard's, and otherwise `expected`.
    #[inline]
    pub fn constant_text<'a>(&self, term: Cell, expected: &'static str) -> Result<Cow<'a, str>> {
        match self.atom_or_string_text(term) {
            Some(text) if term != NIL || self.syntax.dialect.empty_list_is_atom() => Ok(text.into()),
            _ if term.is_number() && !self.syntax.strict => self.atomic_text(term),
            _ if self.syntax.dialect.has_standard_errors() || term == NIL && expected == "atomic" => {
                Err(mismatch("atom", term))
            }
            _ => Err(mismatch(expected, term)),
        }
    }

    #[inline]
    pub fn atomic_text<'a>(&self, term: Cell) -> Result<Cow<'a, str>> {
        if let Some(text) = self.atom_or_string_text(term) {
            return Ok(text.into());
        }
        if term.is_small() {
            return Ok(itoa::Buffer::new().format(term.int_value()).to_owned().into());
        }
        if !term.is_number() {
            return Err(mismatch("atomic", term));
        }
        let mut text = String::new();
        self.write(&mut text, term, plain())?;
        Ok(text.into())
    }

    /// The text of a list, or `None` if it has variables that might still make it one.
    pub fn known_list_text(&self, list: Cell, unit: Unit) -> Result<Option<String>> {
        if self.syntax.dialect.takes_any_text() {
            return self.known_text(list, "list");
        }
        let (length, rest) = skip_list(list);
        if rest != NIL && !rest.is_var() {
            return Kind::Type("list", list).into();
        }
        let (mut text, mut is_known) = (String::with_capacity(length), rest == NIL);
        for item in items(list) {
            match item.optional(|item| self.expect_unit(item, unit)) {
                Ok(Some(character)) => text.push(character),
                Ok(None) => is_known = false,
                Err(error) if rest == NIL => return Err(error),
                Err(_) => break,
            }
        }
        Ok(is_known.then_some(text))
    }

    /// The same for a string, or for a list whose first item says whether it has characters or codes.
    fn known_text(&self, list: Cell, expected: &'static str) -> Result<Option<String>> {
        if list.is_string() {
            return Ok(Some(self.atoms.text(list.name()).into()));
        }
        let (length, rest) = skip_list(list);
        let has_chars = list.is_cons() && self.expect_char(list.arg(0)).is_ok();
        let mut text = String::with_capacity(length);
        for item in items(list).take(length) {
            text.push(match item {
                _ if item.is_var() => return Ok(None),
                _ if has_chars => self.expect_char(item)?,
                _ => item.expect_code().map_err(|_| Kind::Type("character_code", item).error())?,
            });
        }
        if rest == NIL || rest.is_var() { Ok((rest == NIL).then_some(text)) } else { Kind::Type(expected, list).into() }
    }

    pub fn list_text(&self, list: Cell, unit: Unit) -> Result<String> {
        self.known_list_text(list, unit)?.ok_or_else(|| Kind::Instantiation.error())
    }

    /// The text of an atom, a string, a number, or a list of characters or codes. The empty list has none.
    pub fn any_text<'a>(&self, term: Cell) -> Result<Cow<'a, str>> {
        match term {
            NIL => Ok("".into()),
            _ if term.is_cons() && self.syntax.dialect.takes_any_text() => {
                self.known_text(term, "text")?.map(Cow::from).ok_or_else(|| Kind::Instantiation.error())
            }
            _ if term.is_cons() => self.list_text(term, unit_of(term)).map(Cow::from),
            _ if term.is_compound() || term.has_no_arguments() => {
                Kind::Type(if self.syntax.dialect.has_standard_errors() { "list" } else { "text" }, term).into()
            }
            _ => self.atomic_text(term),
        }
    }

    /// As `any_text`, but a number is not text in a dialect that has strings.
    pub fn proper_text<'a>(&self, term: Cell) -> Result<Cow<'a, str>> {
        let is_refused = term.is_number() && self.syntax.dialect.has_marked_terms();
        if is_refused { Kind::Type("text", term).into() } else { self.any_text(term) }
    }

    /// As `any_text`, where an atom is what is expected, so that `[]` is one.
    #[inline]
    pub fn name_text<'a>(&self, term: Cell) -> Result<Cow<'a, str>> {
        if term.is_cons() { self.any_text(term) } else { self.atomic_text(term) }
    }

    pub fn text_list(&mut self, text: &str, unit: Unit, tail: Cell) -> Result<Cell> {
        if text.is_ascii() {
            let mut bytes = text.bytes();
            return self.list_with(text.len(), tail, |machine, _| machine.unit(bytes.next().unwrap_or(0).into(), unit));
        }
        let mut characters = text.chars();
        self.list_with(text.chars().count(), tail, |machine, _| {
            machine.unit(characters.next().unwrap_or_default(), unit)
        })
    }

    pub fn unify_text_list(&mut self, list: Cell, text: &str, unit: Unit) -> Outcome {
        let made = self.text_list(text, unit, NIL)?;
        Ok(self.unify(list, made))
    }

    /// Gives `make` an empty string, whose room is kept for the next time.
    #[inline(always)]
    pub fn with_spare_text<T>(&mut self, make: impl FnOnce(&mut Machine, &mut String) -> Result<T>) -> Result<T> {
        const MOST_KEPT: usize = 1 << 16;
        let mut text = std::mem::take(&mut self.text);
        let made = make(self, &mut text);
        text.clear();
        text.shrink_to(MOST_KEPT);
        self.text = text;
        made
    }

    /// The atom of the text that `make` adds to an empty string.
    #[inline(always)]
    pub fn atom_made(&mut self, make: impl FnOnce(&mut Machine, &mut String) -> Result<()>) -> Result<Cell> {
        self.with_spare_text(|machine, text| make(machine, text).map(|()| machine.text_atom(text)))
    }

    /// Checks that text of this many bytes may be made.
    pub fn ensure_text(&self, bytes: usize) -> Result<()> {
        self.ensure(bytes / 2)
    }
}
