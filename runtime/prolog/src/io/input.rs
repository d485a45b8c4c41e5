//! An input stream. Its bytes become characters only as they are read, so the encoding may change at any point, a
//! position is one in the file, and nothing waits for more than the next character.
//!
//! Every read may fail with the announcement of a wait (see [`Source`]), and can then be tried again.

use std::{fs::File, io};
use tercet_text::{ByteOrder, utf16_order};

use super::{descriptor::Descriptor, encoding::Encoding, source::Source};

const CTRL_Z: char = '\x1A';

pub struct Input {
    pub source: Source,
    encoding: Encoding,
    /// Whether text is taken as people save it: CR and CRLF are line ends, and a closing Ctrl-Z goes.
    tidies: bool,
    /// Whether it never is.
    is_literal: bool,
    /// A byte below this, other than CR and Ctrl-Z, is a character by itself.
    plain_limit: u8,
    /// The length of the byte-order mark, once it has been looked for.
    mark_length: Option<usize>,
    /// Whether the last thing to come from a pipe was a CR, which ended a line. An LF after it must not.
    owes_line_feed: bool,
    /// Before this position no Ctrl-Z is a closing one.
    closes_after: u64,
    /// Whether a read has given the end of the file.
    pub is_past_end: bool,
    pub eof_action: EofAction,
    pub place: Place,
}

/// How much text has been read.
#[derive(Clone, Copy)]
pub struct Place {
    pub line: usize,
    pub characters: usize,
    /// The characters before the line.
    pub line_start: usize,
}

/// Text that has been decoded and not yet consumed.
#[derive(Default)]
pub struct Ahead {
    pub text: String,
    /// Its length in the stream.
    pub bytes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EofAction {
    Error,
    EofCode,
    Reset,
}

impl EofAction {
    pub const NAMED: [(&str, EofAction); 3] =
        [("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
}

impl Place {
    pub const START: Place = Place { line: 1, characters: 0, line_start: 0 };

    pub fn column(self) -> usize {
        self.characters - self.line_start
    }

    pub fn after(mut self, text: &str) -> Place {
        let count = |text: &str| if text.is_ascii() { text.len() } else { text.chars().count() };
        let (lines, last) = text.split_at(text.rfind('\n').map_or(0, |end| end + 1));
        if let Some(before) = lines.strip_suffix('\n') {
            // There is seldom more than one line end, and a search is faster than a count.
            self.line +=
                1 + if before.contains('\n') { before.bytes().filter(|&byte| byte == b'\n').count() } else { 0 };
            self.characters += count(lines);
            self.line_start = self.characters;
        }
        self.characters += count(last);
        self
    }
}

impl Input {
    fn new(source: Source, eof_action: EofAction) -> Input {
        Input {
            source,
            encoding: Encoding::Utf8,
            tidies: true,
            is_literal: false,
            plain_limit: 0x80,
            mark_length: None,
            owes_line_feed: false,
            closes_after: 0,
            is_past_end: false,
            eof_action,
            place: Place::START,
        }
    }

    pub(super) fn standard() -> Input {
        Input::new(Source::new(Descriptor::standard(0), true), EofAction::Reset)
    }

    pub fn from_file(file: File, may_wait: bool, eof_action: EofAction) -> Input {
        Input::new(Source::new(Descriptor::Own(file.into()), may_wait), eof_action)
    }

    pub fn from_text(text: &str) -> Input {
        let narrow: Option<Vec<u8>> = text.chars().map(|character| u8::try_from(character).ok()).collect();
        let encoding = if narrow.is_some() { Encoding::Latin1 } else { Encoding::Utf8 };
        let mut input = Input::new(Source::in_memory(narrow.unwrap_or_else(|| text.into())), EofAction::EofCode);
        input.take_literally();
        input.keep_mark();
        input.set_encoding(encoding);
        input
    }

    /// Has every character read as it stands, and only a byte-order mark change the encoding.
    pub fn take_literally(&mut self) {
        (self.is_literal, self.tidies) = (true, false);
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// UTF-8 stands for text as people save it. Any other encoding is taken at its word.
    pub fn set_encoding(&mut self, encoding: Encoding) {
        (self.encoding, self.tidies) = (encoding, encoding == Encoding::Utf8 && !self.is_literal);
        self.plain_limit = if encoding.is_wide() { 0 } else { 0x80 };
    }

    /// Has a byte-order mark read as the character that it is.
    pub fn keep_mark(&mut self) {
        self.mark_length = Some(0);
    }

    /// Whether the stream started with a byte-order mark. A pipe is not read to find out.
    pub fn has_mark(&mut self) -> bool {
        if !self.source.may_wait() {
            _ = self.find_mark();
        }
        self.mark_length.is_some_and(|length| length > 0)
    }

    /// Passes over a byte-order mark before the first read. UTF-8 gives way to UTF-16 if the text looks like that.
    fn find_mark(&mut self) -> io::Result<()> {
        if self.mark_length.is_some() {
            return Ok(());
        }
        let candidates = [self.encoding, Encoding::Utf16Be, Encoding::Utf16Le].map(Encoding::mark);
        let marks = &candidates[..if self.encoding == Encoding::Utf8 { 3 } else { 1 }];
        let is_undecided = |start: &[u8]| marks.iter().any(|mark| mark.len() > start.len() && mark.starts_with(start));
        while is_undecided(self.source.waiting()) && self.source.fill()? {}
        let has_mark = marks[1..].iter().any(|mark| self.source.waiting().starts_with(mark));
        if let Some(order) = utf16_order(self.source.waiting()).filter(|_| self.tidies || has_mark) {
            self.set_encoding(if order == ByteOrder::Big { Encoding::Utf16Be } else { Encoding::Utf16Le });
            self.tidies = !self.is_literal;
        }
        let mark = self.encoding.mark();
        let length = if self.source.waiting().starts_with(mark) { mark.len() } else { 0 };
        self.source.consume(length);
        self.mark_length = Some(length);
        Ok(())
    }

    /// Notes that a read has given the end of the file.
    pub fn pass_end(&mut self) {
        self.is_past_end = self.eof_action != EofAction::Reset;
        self.source.is_drained = self.is_past_end;
    }

    /// The next character, with its length in the stream. The bytes of a binary stream are characters too.
    #[inline(always)]
    pub fn peek(&mut self) -> io::Result<Option<(char, usize)>> {
        self.peek_at(0)
    }

    #[inline(always)]
    fn peek_at(&mut self, at: usize) -> io::Result<Option<(char, usize)>> {
        match self.source.waiting().get(at) {
            Some(&byte) if self.is_plain(byte) => Ok(Some((byte.into(), 1))),
            _ => self.character_at(at),
        }
    }

    /// Takes what `peek` gave.
    #[inline(always)]
    pub fn take(&mut self, character: char, length: usize) {
        self.source.consume(length);
        self.place.characters += 1;
        if character == '\n' {
            self.place.line += 1;
            self.place.line_start = self.place.characters;
        }
    }

    #[inline(always)]
    fn is_plain(&self, byte: u8) -> bool {
        byte < self.plain_limit && byte != b'\r' && byte != CTRL_Z as u8
    }

    /// The character that starts this many bytes ahead.
    fn character_at(&mut self, at: usize) -> io::Result<Option<(char, usize)>> {
        match self.encoding.decode_common(&self.source.waiting()[at..]) {
            Some(found) if found.0 >= ' ' && self.mark_length.is_some() => Ok(Some(found)),
            _ => self.any_character_at(at),
        }
    }

    #[inline(never)]
    fn any_character_at(&mut self, at: usize) -> io::Result<Option<(char, usize)>> {
        self.find_mark()?;
        let found = self.decode_at(at)?;
        match found {
            Some(('\r', length)) if self.tidies => self.line_end_at(at, length).map(|length| Some(('\n', length))),
            Some((CTRL_Z, _)) if self.tidies && self.is_closing(at)? => Ok(None),
            _ => Ok(found),
        }
    }

    fn decode_at(&mut self, at: usize) -> io::Result<Option<(char, usize)>> {
        loop {
            let (bytes, is_all) = (&self.source.waiting()[at..], self.source.is_drained);
            match self.encoding.decode(bytes, is_all) {
                None if !is_all => self.fill()?,
                found => return Ok(found),
            }
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        let before = self.source.waiting().len();
        self.source.fill()?;
        if std::mem::take(&mut self.owes_line_feed) {
            // The encoding may have become that of a binary stream, whose bytes start after the whole line end.
            if let Some(('\n', length)) = self.encoding.decode(&self.source.waiting()[before..], true) {
                self.source.remove(before, length);
            }
        }
        Ok(())
    }

    /// The length of the line end that starts with a CR. A pipe is not asked for the LF that may follow.
    fn line_end_at(&mut self, at: usize, length: usize) -> io::Result<usize> {
        if self.source.may_wait() && self.source.waiting().len() == at + length {
            self.source.waiting_mut()[at..].copy_from_slice(self.encoding.encode('\n', &mut [0; 4]));
            self.owes_line_feed = true;
            return Ok(length);
        }
        Ok(if matches!(self.decode_at(at + length)?, Some(('\n', _))) { 2 * length } else { length })
    }

    /// Whether there is nothing but Ctrl-Z from here to the end.
    fn is_closing(&mut self, mut at: usize) -> io::Result<bool> {
        while self.source.position() + at as u64 >= self.closes_after {
            match self.decode_at(at)? {
                None => return Ok(true),
                Some((CTRL_Z, length)) => at += length,
                Some(_) => self.closes_after = self.source.position() + at as u64 + 1,
            }
        }
        Ok(false)
    }

    /// Adds one character to `ahead`, and gives it.
    #[inline(always)]
    pub fn look_at_next(&mut self, ahead: &mut Ahead) -> io::Result<Option<char>> {
        let Some((character, length)) = self.peek_at(ahead.bytes)? else { return Ok(None) };
        ahead.text.try_reserve(character.len_utf8())?;
        ahead.text.push(character);
        ahead.bytes += length;
        Ok(Some(character))
    }

    /// Adds to `ahead` up to and including an ASCII character. Gives false if the file ends first.
    pub fn look_past(&mut self, ahead: &mut Ahead, last: u8) -> io::Result<bool> {
        loop {
            if self.mark_length.is_some() {
                ahead.bytes +=
                    self.encoding.decode_run(&self.source.waiting()[ahead.bytes..], last, &mut ahead.text)?;
            }
            match self.look_at_next(ahead)? {
                Some(character) if character != char::from(last) => {}
                found => return Ok(found.is_some()),
            }
        }
    }

    /// Consumes the first `length` bytes of the text of `ahead`.
    pub fn take_ahead(&mut self, ahead: &Ahead, length: usize) {
        let (taken, left) = ahead.text.split_at(length);
        self.place = self.place.after(taken);
        // What is left is nearly always one blank, whose length in the stream is plain to see.
        let is_plain = |bytes: &[u8]| bytes.iter().all(|&byte| self.is_plain(byte));
        let kept = ahead.bytes.saturating_sub(left.len() + 1);
        if left.is_empty() || left.is_ascii() && is_plain(&self.source.waiting()[kept..ahead.bytes]) {
            return self.source.consume(ahead.bytes - left.len());
        }
        for _ in taken.chars() {
            let length = self.peek().ok().flatten().map_or(0, |(_, length)| length);
            self.source.consume(length);
        }
    }

    /// Goes to a position in the file, but never into its byte-order mark.
    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        self.find_mark()?;
        self.source.seek(position.max(self.mark_length.unwrap_or(0) as u64))?;
        (self.is_past_end, self.owes_line_feed) = (false, false);
        Ok(())
    }
}
