//! Streams and option lists as arguments of built-ins, with the standard's errors.
//!
//! Where a built-in's stream is an `Option`, `None` means the current input or output.

use std::io;

use crate::{
    cell::{Cell, EQUATION, Term, items},
    error::{Error, Expect, Kind, Result, mismatch, out_of_memory},
    io::{Channel, Encoding, EofAction, Handle, Input, Output, Place, STANDARD_ERROR, Stream},
    machine::Machine,
    signals,
};

/// A stream that is known to be open, and how the caller named it.
#[derive(Clone, Copy)]
pub struct Named {
    pub handle: Handle,
    term: Option<Cell>,
}

/// What a built-in needs a stream to carry.
#[derive(Clone, Copy)]
pub enum Content {
    Text,
    Bytes,
    Any,
}

/// The items of a list of options, none of them a variable.
pub fn options(list: Cell) -> Result<impl Iterator<Item = Cell>> {
    list.expect_length()?;
    items(list).try_for_each(|option| option.bound().map(drop))?;
    Ok(items(list))
}

impl Machine {
    /// As [`options`], each in the form `Name(Value)` if the dialect allows others.
    pub fn options(&mut self, list: Cell) -> Result<Vec<Cell>> {
        let mut found: Vec<_> = options(list)?.collect();
        self.ensure(2 * found.len())?;
        for option in found.iter_mut().filter(|_| self.syntax.dialect.has_lenient_options()).collect::<Vec<_>>() {
            let (name, value) = match *option {
                atom if atom.is_atom() => (atom, self.truth(true)),
                pair if pair.principal() == EQUATION && pair.arg(0).is_atom() => (pair.arg(0), pair.arg(1)),
                other if other.is_compound() => continue,
                other => return Kind::Type("option", other).into(),
            };
            *option = self.compound(Cell::functor(name.name(), 1), &[value]);
        }
        Ok(found)
    }

    /// For an option that means nothing.
    pub fn pass_over(&self, option: Cell, domain: &'static str) -> Result<()> {
        if self.syntax.dialect.has_lenient_options() { Ok(()) } else { Kind::Domain(domain, option).into() }
    }

    pub fn stream_term(&mut self, handle: Handle) -> Cell {
        self.compound(self.stream_functor, &[Cell::int(handle)])
    }

    /// The handle in a stream term, whether or not it is open.
    #[inline]
    pub fn handle_in(&self, term: Cell) -> Option<Handle> {
        (term.principal() == self.stream_functor && term.arg(0).is_small()).then(|| term.arg(0).int_value())
    }

    /// An open stream, by its term or an alias.
    #[inline(always)]
    pub fn named_stream(&mut self, term: Cell) -> Result<Named> {
        match self.handle_in(term) {
            Some(handle) if self.streams.get(handle).is_some() => Ok(Named { handle, term: Some(term) }),
            _ => self.aliased_stream(term),
        }
    }

    /// As `named_stream`, with the error of the built-ins that ask about streams.
    pub fn asked_stream(&mut self, term: Cell) -> Result<Named> {
        match self.named_stream(term) {
            Err(_) if !self.syntax.dialect.has_lenient_streams() => Kind::Domain("stream", term).into(),
            named => named,
        }
    }

    /// The value of the property `position`.
    pub fn position_term(&mut self, bytes: u64, place: Place) -> Cell {
        let parts = [bytes as usize, place.line, place.column(), place.line_start];
        self.structure("$stream_position", &parts.map(|part| Cell::int(part as i64)))
    }

    fn aliased_stream(&self, term: Cell) -> Result<Named> {
        let handle = match self.atom_text(term.bound()?) {
            Some(alias) => self.streams.aliased(alias).or(match alias {
                _ if !self.syntax.dialect.has_lenient_streams() => None,
                "current_input" => Some(self.streams.input),
                "current_output" => Some(self.streams.output),
                _ => None,
            }),
            None if self.handle_in(term).is_some() => None,
            None => return Kind::Domain("stream_or_alias", term).into(),
        };
        Ok(Named { handle: handle.ok_or_else(|| Kind::Existence("stream", term).error())?, term: Some(term) })
    }

    #[inline]
    pub fn stream(&mut self, named: Named) -> &mut Stream {
        self.streams.get(named.handle).expect("a named stream is open")
    }

    #[cold]
    fn culprit(&mut self, named: Named) -> Cell {
        named.term.unwrap_or_else(|| self.stream_term(named.handle))
    }

    /// Checks a stream's direction and its type.
    #[inline(always)]
    fn directed(&mut self, term: Option<Cell>, is_input: bool, content: Content) -> Result<Named> {
        let named = match term {
            Some(term) => self.named_stream(term)?,
            None => Named { handle: if is_input { self.streams.input } else { self.streams.output }, term: None },
        };
        let stream = self.stream(named);
        let encoding = stream.encoding();
        let kind = match content {
            _ if matches!(stream.channel, Channel::Input(_)) != is_input => "stream",
            Content::Text if stream.is_binary => "binary_stream",
            Content::Bytes if !stream.is_binary && encoding != Encoding::Octet => "text_stream",
            _ => return Ok(named),
        };
        if kind != "stream" && encoding.last_character() <= '\u{ff}' && self.syntax.dialect.has_lenient_streams() {
            return Ok(named);
        }
        Kind::Permission(if is_input { "input" } else { "output" }, kind, self.culprit(named)).into()
    }

    #[inline(always)]
    pub fn input_stream(&mut self, term: Option<Cell>, content: Content) -> Result<Named> {
        self.directed(term, true, content)
    }

    #[inline]
    pub fn output_stream(&mut self, term: Option<Cell>, content: Content) -> Result<Named> {
        self.directed(term, false, content)
    }

    #[inline]
    pub fn input(&mut self, named: Named) -> &mut Input {
        let Channel::Input(input) = &mut self.stream(named).channel else { unreachable!("the direction was checked") };
        input
    }

    #[inline]
    pub fn output(&mut self, named: Named) -> &mut Output {
        let Channel::Output(output) = &mut self.stream(named).channel else {
            unreachable!("the direction was checked")
        };
        output
    }

    /// Reads from a stream that may not be past its end.
    #[inline(always)]
    pub fn read_with<T>(&mut self, named: Named, read: impl FnMut(&mut Input) -> io::Result<T>) -> Result<T> {
        let input = self.input(named);
        if input.is_past_end && input.eof_action == EofAction::Error {
            return Kind::Permission("input", "past_end_of_stream", self.culprit(named)).into();
        }
        self.look_with(named, read)
    }

    /// Looks at an input stream. A prompt is shown before the program can wait for its answer, and `read` then starts
    /// again.
    #[inline(always)]
    pub fn look_with<T>(&mut self, named: Named, mut read: impl FnMut(&mut Input) -> io::Result<T>) -> Result<T> {
        loop {
            match read(self.input(named)) {
                Ok(found) => return Ok(found),
                Err(cause) => self.prepare_to_wait(named, cause)?,
            }
        }
    }

    #[cold]
    fn prepare_to_wait(&mut self, named: Named, cause: io::Error) -> Result<()> {
        if !self.input(named).source.is_about_to_wait() {
            return Err(self.io_error("read", named, cause));
        }
        self.streams.flush_standard();
        Ok(())
    }

    #[inline]
    pub fn put(&mut self, named: Named, bytes: &[u8]) -> Result<bool> {
        if named.handle == STANDARD_ERROR {
            self.streams.flush_standard();
        }
        self.output(named).write(bytes).map(|()| true).map_err(|cause| self.io_error("write", named, cause))
    }

    /// Writes the text that `make` adds to an empty string, unless it fails.
    #[inline]
    pub fn put_made(
        &mut self,
        named: Named,
        make: impl FnOnce(&mut Machine, &mut String) -> Result<()>,
    ) -> Result<bool> {
        self.with_spare_text(|machine, text| {
            make(machine, text)?;
            machine.put(named, text.as_bytes())
        })
    }

    #[cold]
    pub fn io_error(&mut self, action: &'static str, named: Named, cause: io::Error) -> Error {
        match cause.kind() {
            io::ErrorKind::OutOfMemory => out_of_memory(),
            io::ErrorKind::Interrupted if signals::take_interrupt() => Kind::Interrupt.error(),
            _ => Kind::Io(action, self.culprit(named), cause).error(),
        }
    }

    /// The value of an option that is `true` or `false`.
    pub fn boolean(&self, option: Cell, domain: &'static str) -> Result<bool> {
        if self.syntax.dialect.has_lenient_options() {
            return self.expect_switch(option.arg(0));
        }
        self.one_of(option, domain, &[("true", true), ("false", false)])
    }

    /// A character as a code, an atom or a string.
    pub fn any_character(&self, item: Cell) -> Result<char> {
        if item.is_small() && item.int_value() >= 0 {
            return item.expect_code();
        }
        self.atom_or_string_text(item).and_then(|text| text.parse().ok()).ok_or_else(|| mismatch("character", item))
    }

    pub fn expect_switch(&self, value: Cell) -> Result<bool> {
        match self.atom_text(value) {
            Some("true" | "on") => Ok(true),
            Some("false" | "off") => Ok(false),
            _ => Err(mismatch("bool", value)),
        }
    }

    /// The value of the option `encoding/1`.
    pub fn encoding(&self, option: Cell) -> Result<Encoding> {
        option.arg(0).bound()?;
        self.one_of(option, "", &Encoding::NAMED).map_err(|_| Kind::Domain("encoding", option.arg(0)).error())
    }

    /// The meaning of the atom in an option.
    pub fn one_of<T: Copy>(&self, option: Cell, domain: &'static str, meanings: &[(&str, T)]) -> Result<T> {
        let text = self.atom_text(option.arg(0).bound()?);
        let found = meanings.iter().find(|meaning| Some(meaning.0) == text);
        found.map(|meaning| meaning.1).ok_or_else(|| match self.name_and_arity(option) {
            Some((name, _)) if name != "type" && self.syntax.dialect.has_lenient_options() => {
                Kind::Domain(name, option.arg(0)).error()
            }
            _ => Kind::Domain(domain, option).error(),
        })
    }
}
