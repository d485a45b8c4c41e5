//! Lines of input.

use std::io::{self, BufRead, BufReader, IsTerminal, Stdin, Write};

use tercet_text::Reader;

use crate::message::{MAX_INPUT_LINE, Stop};
use crate::output::Output;

/// Where typed lines come from.
pub trait Keyboard {
    /// The next line, without its end, or `None` when there are no more. `prompt` is shown only to a person, and
    /// `output` is written out before any waiting. Ctrl-C gives [`Stop::Interrupted`].
    fn line(&mut self, prompt: &str, output: &mut Output) -> Result<Option<String>, Stop>;
}

/// Standard input, in any of the encodings that a source file may have.
pub struct StandardInput {
    reader: Reader<BufReader<Stdin>>,
    terminal: bool,
    /// Whether `reader` can give a byte without waiting.
    buffered: bool,
}

impl Default for StandardInput {
    fn default() -> StandardInput {
        let reader = Reader::new(BufReader::new(io::stdin()));
        StandardInput { reader, terminal: io::stdin().is_terminal(), buffered: false }
    }
}

impl Keyboard for StandardInput {
    fn line(&mut self, prompt: &str, output: &mut Output) -> Result<Option<String>, Stop> {
        if self.terminal {
            output.flush()?;
            let _ = io::stderr().write_all(prompt.as_bytes());
        }
        let mut line = Vec::new();
        loop {
            if !self.buffered {
                output.flush()?;
            }
            let bytes = self.reader.fill_buf().map_err(|error| Stop::cannot_read(&error))?;
            let end = bytes.iter().position(|&byte| byte == b'\n');
            line.extend_from_slice(&bytes[..end.unwrap_or(bytes.len())]);
            let (taken, exhausted) = (end.map_or(bytes.len(), |end| end + 1), bytes.is_empty());
            self.buffered = taken < bytes.len();
            self.reader.consume(taken);
            if line.len() > MAX_INPUT_LINE {
                return Err(Stop::InputLineTooLong);
            }
            if exhausted && line.is_empty() {
                return Ok(None);
            }
            if exhausted || end.is_some() {
                let line = String::from_utf8(line).map_err(|_| Stop::NotUtf8)?;
                return Ok(Some(if line.is_ascii() { line } else { tercet_text::plain(&line).into_owned() }));
            }
        }
    }
}
