//! Buffered input. A text stream is decoded as people save it, so its buffer holds whole characters of clean UTF-8.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, IsTerminal, Seek},
    ops::Range,
};

use super::descriptor::Descriptor;

pub struct Input {
    file: Descriptor,
    is_text: bool,
    /// Made at the first read.
    source: Option<Box<dyn BufRead>>,
    buffer: Vec<u8>,
    /// How much of the buffer has been read.
    taken: usize,
    /// The position of the buffer's start.
    offset: u64,
    /// Some positions between which no line ends, so that a long line is searched only once.
    unbroken: Range<u64>,
    /// Whether the source has ended, though no read has said so yet.
    is_drained: bool,
    /// Whether a read has given the end of the file.
    pub is_past_end: bool,
    pub eof_action: EofAction,
    pub line: usize,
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

impl Input {
    fn new(file: Descriptor, is_text: bool, eof_action: EofAction) -> Input {
        let (source, buffer, taken, offset, unbroken, is_drained, is_past_end) = Default::default();
        Input { file, is_text, source, buffer, taken, offset, unbroken, is_drained, is_past_end, eof_action, line: 1 }
    }

    pub(super) fn standard() -> Input {
        Input::new(Descriptor::standard(0), true, EofAction::Reset)
    }

    pub fn from_file(file: File, is_text: bool, eof_action: EofAction) -> Input {
        Input::new(Descriptor::Own(file.into()), is_text, eof_action)
    }

    pub fn is_terminal(&self) -> bool {
        self.file.file().is_terminal()
    }

    /// Gives false if it is too late to change.
    pub fn set_text(&mut self, is_text: bool) -> bool {
        if self.source.is_none() {
            self.is_text = is_text;
        }
        self.is_text == is_text
    }

    /// What has come from the source and is not yet read.
    #[inline]
    pub fn waiting(&self) -> &[u8] {
        &self.buffer[self.taken..]
    }

    /// Adds to what is waiting, and gives false at the end of the file.
    pub fn fill(&mut self) -> io::Result<bool> {
        if self.is_drained {
            return Ok(false);
        }
        self.buffer.drain(..self.taken);
        self.offset += std::mem::take(&mut self.taken) as u64;
        let source = self.source.get_or_insert_with(|| {
            let bytes = BufReader::new(self.file.clone());
            if self.is_text { Box::new(tercet_text::Reader::new(bytes)) } else { Box::new(bytes) }
        });
        let bytes = source.fill_buf()?;
        let count = bytes.len();
        self.buffer.try_reserve(count)?;
        self.buffer.extend_from_slice(bytes);
        source.consume(count);
        self.is_drained = count == 0;
        Ok(count > 0)
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.line += match self.waiting()[..count] {
            [byte] => usize::from(byte == b'\n'),
            ref bytes => bytes.iter().filter(|&&byte| byte == b'\n').count(),
        };
        self.taken += count;
    }

    /// Notes that a read has given the end of the file.
    pub fn pass_end(&mut self) {
        self.is_past_end = self.eof_action != EofAction::Reset;
        self.is_drained = self.is_past_end;
    }

    /// The next character's code, or the next byte, with its length.
    #[inline(always)]
    pub fn peek(&mut self) -> io::Result<Option<(u32, usize)>> {
        if self.waiting().is_empty() && !self.fill()? {
            return Ok(None);
        }
        let waiting = self.waiting();
        if waiting[0].is_ascii() || !self.is_text {
            return Ok(Some((waiting[0].into(), 1)));
        }
        let first = waiting[..waiting.len().min(4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        Ok(first.map(|character| (character.into(), character.len_utf8())))
    }

    /// The length of what is waiting up to the first line end at or after `from`, which is filled in if need be. At the
    /// end of the file it is the length of all that is left.
    pub fn line_end(&mut self, mut from: usize) -> io::Result<usize> {
        let start = self.position() + from as u64;
        if self.unbroken.contains(&start) {
            from = ((self.unbroken.end - self.position()) as usize).min(self.waiting().len());
        }
        loop {
            let found = self.waiting()[from..].iter().position(|&byte| byte == b'\n');
            from = found.map_or(self.waiting().len(), |length| from + length);
            self.unbroken = start..self.position() + from as u64;
            if found.is_some() || !self.fill()? {
                return Ok(from + usize::from(found.is_some()));
            }
        }
    }

    /// The first `length` bytes that are waiting in a text stream, which must end with a line or the file.
    pub fn text(&self, length: usize) -> &str {
        assert!(self.is_text && self.waiting().get(length).is_none_or(|&byte| !(0x80..0xC0).contains(&byte)));
        // SAFETY: the buffer is UTF-8, `taken` moves by whole characters, and `length` is at the start of one.
        unsafe { str::from_utf8_unchecked(&self.waiting()[..length]) }
    }

    pub fn position(&self) -> u64 {
        self.offset + self.taken as u64
    }

    /// Goes to a position that `position` gave. Text must be decoded again from its start.
    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        if position < self.offset || !self.is_text {
            self.offset = if self.is_text { 0 } else { position };
            self.file.file().seek(io::SeekFrom::Start(self.offset))?;
            (self.source, self.buffer, self.is_drained) = Default::default();
        }
        self.taken = self.buffer.len();
        while self.position() < position && self.fill()? {
            self.taken = self.buffer.len();
        }
        self.taken = self.taken.min((position - self.offset) as usize);
        while self.is_text && self.waiting().first().is_some_and(|byte| (0x80..0xC0).contains(byte)) {
            self.taken += 1;
        }
        self.is_past_end = false;
        Ok(())
    }
}
