//! Buffered output to a file, or to memory.

use std::{
    fs::File,
    io::{self, IsTerminal, Seek, SeekFrom, Write},
};

use super::descriptor::Descriptor;

const BUFFER_SIZE: usize = 16 << 10;

pub struct Output {
    /// With none, all that is written stays in `buffer`.
    file: Option<Descriptor>,
    pub buffer: Vec<u8>,
    /// Found out when the first line is written.
    buffering: Option<Buffering>,
    pub column: usize,
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Buffering {
    None,
    Lines,
    Full,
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
        Output { file, buffer: Vec::new(), buffering, column: 0, line: 1 }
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

    pub fn is_terminal(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.file().is_terminal())
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.buffer.try_reserve(bytes.len())?;
        match bytes {
            &[byte] => self.buffer.push(byte),
            _ => self.buffer.extend_from_slice(bytes),
        }
        let mut lines = 0;
        for &byte in bytes {
            self.column = next_column(self.column, byte);
            lines += usize::from(byte == b'\n');
        }
        self.line += lines;
        if lines > 0 && self.buffering.is_none() {
            self.buffering = Some(if self.is_terminal() { Buffering::Lines } else { Buffering::Full });
        }
        match self.buffering {
            Some(Buffering::None) => self.flush(),
            Some(Buffering::Lines) if lines > 0 => self.flush(),
            _ if self.buffer.len() >= BUFFER_SIZE => self.flush(),
            _ => Ok(()),
        }
    }

    /// What cannot be written stays in the buffer.
    pub fn flush(&mut self) -> io::Result<()> {
        let Some(descriptor) = &self.file else { return Ok(()) };
        let (mut buffer, mut done) = (std::mem::take(&mut self.buffer), 0);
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
        self.buffer = buffer;
        result
    }

    pub fn position(&self) -> u64 {
        let written = self.file.as_ref().and_then(|file| file.file().stream_position().ok());
        written.unwrap_or(0) + self.buffer.len() as u64
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        self.flush()?;
        self.file.iter().try_for_each(|file| file.file().seek(SeekFrom::Start(position)).map(drop))
    }
}
