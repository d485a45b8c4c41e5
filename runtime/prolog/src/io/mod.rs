//! The open streams.

mod buffer;
mod descriptor;
mod encoding;
mod input;
mod output;
mod source;

use std::io;

pub use buffer::write_all_waiting;
pub use descriptor::{may_access_file, single_key};
pub use encoding::Encoding;
pub use input::{Ahead, EofAction, Input, Place};
pub use output::{Buffering, Output, column_after};

/// A stream's number, which is never used again once it is closed.
pub type Handle = i64;

pub const STANDARD_INPUT: Handle = 0;
pub const STANDARD_OUTPUT: Handle = 1;
pub const STANDARD_ERROR: Handle = 2;

/// One that is given to another stream comes back when that is closed.
const STANDARD_ALIASES: [&str; 3] = ["user_input", "user_output", "user_error"];

pub struct Streams {
    /// In order of handle. The standard three are never closed.
    pub open: Vec<Stream>,
    pub aliases: Vec<(String, Handle)>,
    pub input: Handle,
    pub output: Handle,
    next: Handle,
}

pub struct Stream {
    pub handle: Handle,
    pub file_name: Option<String>,
    pub mode: &'static str,
    pub is_binary: bool,
    pub can_reposition: bool,
    pub channel: Channel,
}

pub enum Channel {
    Input(Input),
    Output(Output),
}

/// The operating system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().into()
}

impl Default for Streams {
    fn default() -> Streams {
        let mut streams =
            Streams { open: Vec::new(), aliases: Vec::new(), input: STANDARD_INPUT, output: STANDARD_OUTPUT, next: 0 };
        streams.add("read", Channel::Input(Input::standard()));
        streams.add("append", Channel::Output(Output::standard_output()));
        streams.add("append", Channel::Output(Output::standard_error()));
        streams.aliases.extend(STANDARD_ALIASES.map(String::from).into_iter().zip(0..));
        streams
    }
}

impl Streams {
    /// Adds a text stream with no name.
    pub fn add(&mut self, mode: &'static str, channel: Channel) -> &mut Stream {
        self.next += 1;
        let handle = self.next - 1;
        self.open.push_mut(Stream { handle, file_name: None, mode, is_binary: false, can_reposition: false, channel })
    }

    #[inline]
    pub fn get(&mut self, handle: Handle) -> Option<&mut Stream> {
        // Until one is closed, a stream's place is its handle.
        let place = match self.open.get(handle as usize) {
            Some(stream) if stream.handle == handle => handle as usize,
            _ => self.open.binary_search_by_key(&handle, |stream| stream.handle).ok()?,
        };
        Some(&mut self.open[place])
    }

    pub fn aliased(&self, alias: &str) -> Option<Handle> {
        let given = self.aliases.iter().find(|(name, _)| name == alias).map(|&(_, handle)| handle);
        given.or_else(|| STANDARD_ALIASES.iter().position(|&name| name == alias).map(|place| place as Handle))
    }

    /// Takes a stream out, unless it is a standard one.
    pub fn remove(&mut self, handle: Handle) -> Option<Stream> {
        let place = self.open.iter().position(|stream| stream.handle == handle && handle > STANDARD_ERROR)?;
        self.aliases.retain(|&(_, aliased)| aliased != handle);
        if self.input == handle {
            self.input = STANDARD_INPUT;
        }
        if self.output == handle {
            self.output = STANDARD_OUTPUT;
        }
        Some(self.open.remove(place))
    }

    /// Writes what waits for standard output. If that fails it goes on waiting, and the next write reports the error.
    pub fn flush_standard(&mut self) {
        _ = self.open[STANDARD_OUTPUT as usize].flush();
    }

    pub fn flush_all(&mut self) {
        self.open.iter_mut().for_each(|stream| _ = stream.flush());
    }

    /// Writes a line on standard error.
    pub fn report(&mut self, message: &str) {
        self.flush_standard();
        if let Channel::Output(output) = &mut self.open[STANDARD_ERROR as usize].channel {
            _ = output.write(format!("{message}\n").as_bytes());
        }
    }

    /// Writes all that is waiting, and gives the exit status: `status`, unless that is 0 and output was lost.
    pub fn finish(&mut self, mut status: i32) -> i32 {
        for place in 0..self.open.len() {
            let Err(error) = self.open[place].flush() else { continue };
            if error.kind() == io::ErrorKind::BrokenPipe {
                status = if status == 0 { BROKEN_PIPE_STATUS } else { status };
            } else {
                let name = self.open[place].file_name.as_deref().unwrap_or("standard output");
                self.report(&format!("error: cannot write to {name}: {}", reason(&error)));
                status = if status == 0 { 1 } else { status };
            }
        }
        status
    }
}

/// What a shell reports for a program that a closed pipe has ended.
pub const BROKEN_PIPE_STATUS: i32 = 141;

impl Stream {
    pub fn encoding(&self) -> Encoding {
        match &self.channel {
            Channel::Input(input) => input.encoding(),
            Channel::Output(output) => output.encoding,
        }
    }

    pub fn set_encoding(&mut self, encoding: Encoding) {
        match &mut self.channel {
            Channel::Input(input) => input.set_encoding(encoding),
            Channel::Output(output) => output.set_encoding(encoding),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.channel {
            Channel::Input(_) => Ok(()),
            Channel::Output(output) => output.flush(),
        }
    }
}
