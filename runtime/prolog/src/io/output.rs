//! Buffered output to a file, or to memory.

use std::{
    fs::File,
    io::{self, IsTerminal, Seek, SeekFrom, Write},
    os::fd::AsRawFd,
};

use super::{buffer::Buffer, descriptor::Descriptor, encoding::Encoding};

const BUFFER_SIZE: usize = 16 << 10;

pub struct Output {
    /// It is dropped before the file is closed.
    pub buffer: Buffer,
    /// With none, all that is written stays in `buffer`.
    file: Option<Descriptor>,
    /// Found out when the first line is written.
    pub buffering: Option<Buffering>,
    pub(super) encoding: Encoding,
    pub has_mark: bool,
    pub column: usize,
    pub line: usize,
    /// How many characters have been written, and the last byte of them.
    pub characters: usize,
    pub last: u8,
    /// Whether what is written to memory is dropped.
    discards: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Buffering {
    None,
    Lines,
    Full,
}

impl Buffering {
    pub const NAMED: [(&str, Buffering); 3] =
        [("false", Buffering::None), ("line", Buffering::Lines), ("full", Buffering::Full)];
}

/// The column in which the next character will stand, from 0.
pub fn column_after(column: usize, bytes: &[u8]) -> usize {
    bytes.iter().copied().fold(column, next_column)
}

#[inline(always)]
fn next_column(column: usize, byte: u8) -> usize {
    match byte {
        b' '..0x80 => column + 1,
        b'\n' => 0,
        b'\t' => (column | 7) + 1,
        0x80..0xC0 => column,
        _ => column + 1,
    }
}

impl Output {
    fn new(file: Option<Descriptor>, buffering: Option<Buffering>) -> Output {
        let buffer = Buffer::new(file.as_ref().map(|file| file.file().as_raw_fd()));
        Output {
            buffer,
            file,
            buffering,
            encoding: Encoding::Utf8,
            has_mark: false,
            column: 0,
            line: 1,
            characters: 0,
            last: b' ',
            discards: false,
        }
    }

    pub(super) fn standard_output() -> Output {
        Output::new(Some(Descriptor::standard(1)), None)
    }

    pub(super) fn standard_error() -> Output {
        Output::new(Some(Descriptor::standard(2)), Some(Buffering::None))
    }

    pub fn to_file(file: File) -> Output {
        Output::new(Some(Descriptor::Own(file.into())), None)
    }

    pub fn to_memory() -> Output {
        Output::new(None, Some(Buffering::Full))
    }

    pub fn to_nowhere() -> Output {
        Output { discards: true, ..Output::to_memory() }
    }

    pub fn file_number(&self) -> Option<i32> {
        self.file.as_ref().map(|file| file.file().as_raw_fd())
    }

    pub fn is_terminal(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.file().is_terminal())
    }

    /// Memory holds UTF-8, whatever it is told.
    pub(super) fn set_encoding(&mut self, encoding: Encoding) {
        if self.file.is_some() {
            self.encoding = encoding;
        }
    }

    /// Writes the byte-order mark, if the encoding has one.
    pub fn write_mark(&mut self) {
        self.has_mark = !self.encoding.mark().is_empty();
        self.buffer.change(|bytes| bytes.extend_from_slice(self.encoding.mark()));
    }

    pub fn write_byte(&mut self, byte: u8) -> io::Result<()> {
        self.buffer.append(&[byte])?;
        self.wrote(&[byte])
    }

    /// Writes text that is given as UTF-8.
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.encoding == Encoding::Utf8 {
            self.buffer.append(bytes)?;
        } else {
            self.encode(bytes)?;
        }
        self.wrote(bytes)
    }

    #[cold]
    fn encode(&mut self, bytes: &[u8]) -> io::Result<()> {
        let text = String::from_utf8_lossy(bytes);
        if let Some(character) = text.chars().find(|&character| character > self.encoding.last_character()) {
            let (name, code) = (self.encoding.name(), u32::from(character));
            return Err(io::Error::other(format!("the encoding {name} has no character U+{code:04X}")));
        }
        text.chars().try_for_each(|it| self.buffer.append(self.encoding.encode(it, &mut [0; 4])))
    }

    #[inline(always)]
    fn wrote(&mut self, bytes: &[u8]) -> io::Result<()> {
        let (mut lines, mut characters) = (0, bytes.len());
        for &byte in bytes {
            if (b' '..0x80).contains(&byte) {
                self.column += 1;
                continue;
            }
            self.column = next_column(self.column, byte);
            lines += usize::from(byte == b'\n');
            characters -= usize::from((0x80..0xC0).contains(&byte) && bytes.len() > 1);
        }
        self.characters += characters;
        self.last = bytes.last().copied().unwrap_or(self.last);
        self.line += lines;
        if lines > 0 && self.buffering.is_none() {
            self.buffering = Some(if self.is_terminal() { Buffering::Lines } else { Buffering::Full });
        }
        match self.buffering {
            Some(Buffering::None) => self.flush(),
            Some(Buffering::Lines) if lines > 0 => self.flush(),
            _ if self.buffer.length() >= BUFFER_SIZE => self.flush(),
            _ => Ok(()),
        }
    }

    /// What cannot be written stays in the buffer.
    pub fn flush(&mut self) -> io::Result<()> {
        let Some(descriptor) = &self.file else {
            if self.discards {
                self.buffer.change(Vec::clear);
            }
            return Ok(());
        };
        self.buffer.change(|buffer| {
            let mut done = 0;
            let result = loop {
                if done == buffer.len() {
                    break Ok(());
                }
                match descriptor.file().write(&buffer[done..]) {
                    Ok(0) => break Err(io::ErrorKind::WriteZero.into()),
                    Ok(count) => done += count,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => break Err(error),
                }
            };
            buffer.drain(..done);
            result
        })
    }

    pub fn position(&self) -> u64 {
        let written = self.file.as_ref().and_then(|file| file.file().stream_position().ok());
        written.unwrap_or(0) + self.buffer.length() as u64
    }

    pub fn size(&mut self) -> io::Result<u64> {
        self.flush()?;
        self.file.as_ref().map_or(Ok(0), |file| Ok(file.file().metadata()?.len()))
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        self.flush()?;
        self.file.iter().try_for_each(|file| file.file().seek(SeekFrom::Start(position)).map(drop))
    }
}
