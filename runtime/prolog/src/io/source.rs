//! The bytes of an input stream: those that have come and are not yet read, and how to get more.

use std::{
    io::{self, IsTerminal, Read, Seek, SeekFrom},
    os::fd::AsRawFd,
};

use super::descriptor::Descriptor;

const READ_SIZE: usize = 8 << 10;

pub struct Source {
    /// With none, the buffer is all that there is.
    file: Option<Descriptor>,
    buffer: Vec<u8>,
    /// How much of the buffer has been read.
    taken: usize,
    /// The position of the buffer's start.
    offset: u64,
    /// Whether the file has ended, though no read may have said so yet.
    pub is_drained: bool,
    wait: Wait,
}

/// Before a program waits for input, whoever gives it must have seen the output so far. So a fill that could wait first
/// fails, and its caller flushes and tries again.
#[derive(Clone, Copy, PartialEq)]
enum Wait {
    /// A regular file.
    Never,
    Unannounced,
    Announced,
}

impl Source {
    pub fn new(file: Descriptor, may_wait: bool) -> Source {
        let wait = if may_wait { Wait::Unannounced } else { Wait::Never };
        Source { file: Some(file), buffer: Vec::new(), taken: 0, offset: 0, is_drained: false, wait }
    }

    pub fn in_memory(buffer: Vec<u8>) -> Source {
        Source { file: None, buffer, taken: 0, offset: 0, is_drained: false, wait: Wait::Never }
    }

    pub fn file_number(&self) -> Option<i32> {
        self.file.as_ref().map(|file| file.file().as_raw_fd())
    }

    pub fn is_terminal(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.file().is_terminal())
    }

    pub fn may_wait(&self) -> bool {
        self.wait != Wait::Never
    }

    /// Whether the last error only said that the next fill may wait.
    pub fn is_about_to_wait(&self) -> bool {
        self.wait == Wait::Announced
    }

    #[inline]
    pub fn waiting(&self) -> &[u8] {
        &self.buffer[self.taken..]
    }

    pub fn waiting_mut(&mut self) -> &mut [u8] {
        &mut self.buffer[self.taken..]
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.taken += count;
    }

    /// Takes bytes out from among those that are waiting.
    pub fn remove(&mut self, at: usize, count: usize) {
        self.buffer.drain(self.taken + at..self.taken + at + count);
        self.offset += count as u64;
    }

    /// Adds to what is waiting with one read, and gives false at the end of the file.
    pub fn fill(&mut self) -> io::Result<bool> {
        let Some(file) = self.file.as_mut().filter(|_| !self.is_drained) else {
            self.is_drained = true;
            return Ok(false);
        };
        match self.wait {
            Wait::Never => {}
            Wait::Announced => self.wait = Wait::Unannounced,
            Wait::Unannounced => {
                self.wait = Wait::Announced;
                return Err(io::ErrorKind::WouldBlock.into());
            }
        }
        self.buffer.drain(..self.taken);
        self.offset += std::mem::take(&mut self.taken) as u64;
        let length = self.buffer.len();
        self.buffer.try_reserve(READ_SIZE)?;
        self.buffer.resize(length + READ_SIZE, 0);
        let count = file.read(&mut self.buffer[length..]);
        self.buffer.truncate(length + count.as_ref().unwrap_or(&0));
        self.is_drained = count? == 0;
        Ok(!self.is_drained)
    }

    pub fn position(&self) -> u64 {
        self.offset + self.taken as u64
    }

    pub fn size(&self) -> io::Result<u64> {
        self.file.as_ref().map_or(Ok(self.buffer.len() as u64), |file| Ok(file.file().metadata()?.len()))
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        if !(self.offset..=self.offset + self.buffer.len() as u64).contains(&position) {
            self.offset =
                self.file.as_ref().ok_or(io::ErrorKind::InvalidInput)?.file().seek(SeekFrom::Start(position))?;
            self.buffer.clear();
        }
        (self.taken, self.is_drained) = ((position - self.offset) as usize, false);
        Ok(())
    }
}
