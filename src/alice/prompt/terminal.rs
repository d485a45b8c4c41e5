//! Lines from a terminal, with editing and history.

use std::{
    collections::VecDeque,
    io::{self, IsTerminal},
};

use rustyline::{Behavior, Config, DefaultEditor, error::ReadlineError};
use tercet_alice::{Keyboard, Output, StandardInput, Stop};

const HISTORY_LINES: usize = 1000;

pub fn is_interactive() -> bool {
    io::stdin().is_terminal()
}

pub fn keyboard() -> Box<dyn Keyboard> {
    let editor = || {
        // The prompt and the echo belong on the terminal even when the output goes to a file.
        let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config = Config::builder().behavior(behavior).auto_add_history(true);
        DefaultEditor::with_config(config.max_history_size(HISTORY_LINES).ok()?.build()).ok()
    };
    match is_interactive().then(editor).flatten() {
        Some(editor) => Box::new(Terminal { editor, pasted: VecDeque::new() }),
        None => Box::<StandardInput>::default(),
    }
}

struct Terminal {
    editor: DefaultEditor,
    /// The editor gives several pasted lines as one. These have not been handed on yet.
    pasted: VecDeque<String>,
}

impl Keyboard for Terminal {
    fn read_line(&mut self, prompt: &str, output: &mut Output, line: &mut String) -> Result<bool, Stop> {
        output.finish_line()?;
        output.flush()?;
        if self.pasted.is_empty() {
            match self.editor.readline(prompt) {
                Ok(text) => self.pasted.extend(tercet_text::plain(&text).lines().map(str::to_owned)),
                Err(ReadlineError::Eof) => return Ok(false),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    return Err(Stop::NotUtf8);
                }
                Err(ReadlineError::Io(error)) => return Err(Stop::cannot_read(&error)),
                Err(ReadlineError::Errno(number)) => return Err(Stop::CannotRead(number as i32)),
                Err(_) => return Err(Stop::Interrupted),
            }
        }
        *line = self.pasted.pop_front().unwrap_or_default();
        Ok(true)
    }
}
