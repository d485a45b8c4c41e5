//! Decoding a stream as it arrives.

use std::io::{self, BufRead, Read};

use crate::decoder::Decoder;

/// Yields clean UTF-8 from any stream of text. It reads no further than it must to give a line, so it suits a terminal.
pub struct Reader<R> {
    inner: R,
    decoder: Decoder,
    text: String,
    taken: usize,
}

impl<R: BufRead> Reader<R> {
    pub fn new(inner: R) -> Self {
        Reader { inner, decoder: Decoder::default(), text: String::new(), taken: 0 }
    }

    /// Whether the next read has text at hand, and so cannot wait.
    pub fn has_text(&self) -> bool {
        self.taken < self.text.len()
    }

    /// Takes the rest of the line with its end, or as much of it as has arrived. It is empty only at the end of the
    /// stream. Unlike `read_line` it does not check the text again, and gives up when a signal breaks into the read.
    pub fn take_to_line_end(&mut self) -> io::Result<&str> {
        self.fill_buf()?;
        let start = self.text.ceil_char_boundary(self.taken);
        let length = self.text.as_bytes()[start..].iter().position(|&byte| byte == b'\n');
        self.taken = length.map_or(self.text.len(), |length| start + length + 1);
        Ok(&self.text[start..self.taken])
    }
}

impl<R: BufRead> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.taken == self.text.len() {
            self.text.clear();
            self.taken = 0;
            let bytes = self.inner.fill_buf()?;
            let count = bytes.len();
            if count == 0 {
                self.decoder.finish(&mut self.text);
                break;
            }
            self.decoder.feed(bytes, &mut self.text);
            self.inner.consume(count);
        }
        Ok(&self.text.as_bytes()[self.taken..])
    }

    fn consume(&mut self, count: usize) {
        self.taken = (self.taken + count).min(self.text.len());
    }
}

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
