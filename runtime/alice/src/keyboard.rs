//! Lines of input.

use std::borrow::Cow;
use std::io::{self, BufReader, IsTerminal, Stdin, Write};

use tercet_text::Reader;

use crate::message::{MAX_INPUT_LINE, Stop};
use crate::output::Output;

/// Where typed lines come from.
pub trait Keyboard {
    /// Appends the next line, without its end, to the empty `line`, and tells whether there was one. `prompt` is shown
    /// only to a person, and `output` is written out before any waiting. Ctrl-C gives [`Stop::Interrupted`].
    fn read_line(&mut self, prompt: &str, output: &mut Output, line: &mut String) -> Result<bool, Stop>;
}

/// Standard input, in any of the encodings that a source file may have.
pub struct StandardInput {
    reader: Reader<BufReader<Stdin>>,
    terminal: bool,
}

impl Default for StandardInput {
    fn default() -> StandardInput {
        let reader = Reader::new(BufReader::new(io::stdin()));
        StandardInput { reader, terminal: io::stdin().is_terminal() }
    }
}

impl Keyboard for StandardInput {
    fn read_line(&mut self, prompt: &str, output: &mut Output, line: &mut String) -> Result<bool, Stop> {
        if self.terminal {
            output.flush()?;
            let _ = io::stderr().write_all(prompt.as_bytes());
        }
        loop {
            if !self.reader.has_text() {
                output.flush()?;
            }
            let piece = self.reader.take_to_line_end().map_err(|error| Stop::cannot_read(&error))?;
            if piece.is_empty() && line.is_empty() {
                return Ok(false);
            }
            let last_piece = piece.strip_suffix('\n');
            line.push_str(last_piece.unwrap_or(piece));
            if line.len() > MAX_INPUT_LINE {
                return Err(Stop::InputLineTooLong);
            }
            if last_piece.is_some() || piece.is_empty() {
                if let Cow::Owned(plain) = tercet_text::plain(line) {
                    *line = plain;
                }
                return Ok(true);
            }
        }
    }
}
