//! What the compiler shows on standard error: diagnostics, progress, and its own faults.

use std::{
    backtrace::{Backtrace, BacktraceStatus},
    env,
    io::{self, BufWriter, IsTerminal, Write},
    panic,
};

use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use tercet_frontend::diagnostic::{Diagnostic, Message, Place};

use super::arguments::{Arguments, MessageFormat};

/// The exit status after a fault of the compiler's own, as with `rustc`.
pub const INTERNAL_ERROR: i32 = 101;

#[derive(Clone, Copy)]
pub struct Console {
    format: MessageFormat,
    color: bool,
}

impl Console {
    pub fn new(arguments: &Arguments) -> Console {
        let color = match arguments.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                io::stderr().is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|value| value != "dumb")
            }
        };
        Console { format: arguments.message_format, color }
    }

    /// If standard error cannot be written, there is nowhere to say so.
    pub fn show(self, messages: impl IntoIterator<Item = Message>) {
        let mut stderr = BufWriter::new(io::stderr().lock());
        _ = messages.into_iter().try_for_each(|message| match self.format {
            MessageFormat::Human => stderr.write_all(message.render(self.color).as_bytes()),
            MessageFormat::Json => writeln!(stderr, "{}", to_json(&message)),
        });
    }

    /// A bar that shows only on a terminal, and leaves nothing behind.
    pub fn progress_bar(self) -> ProgressBar {
        if self.format == MessageFormat::Json {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("Compiling [{bar:40}] {pos}/{len} lessons").expect("a valid template");
        ProgressBar::no_length().with_style(style.progress_chars("=> "))
    }

    /// From now on a panic says that the fault is the compiler's, and what to report.
    pub fn own_up_to_panics(self, command: &'static str) {
        panic::set_hook(Box::new(move |panic| {
            let what = panic.payload_as_str().unwrap_or("no reason given");
            let at = panic.location().map(|location| format!(" (at {location})")).unwrap_or_default();
            let line: Vec<_> = env::args_os().map(|argument| argument.to_string_lossy().into_owned()).collect();
            let mut fault = Diagnostic::general(format!("internal error in {command}: {what}{at}"))
                .hint("this is a fault in Tercet, not in your program")
                .hint(format!(
                    "please report it with this message, the version ({}) and the source files",
                    env!("CARGO_PKG_VERSION")
                ))
                .hint(format!("the command was: {}", line.join(" ")));
            let backtrace = Backtrace::capture();
            if backtrace.status() == BacktraceStatus::Captured {
                fault = fault.hint(format!("backtrace:\n{backtrace}"));
            }
            self.show([fault.into()]);
        }));
    }
}

fn to_json(message: &Message) -> Value {
    let located = |text: &str, place: Option<&Place>| {
        json!({
            "message": text,
            "file": place.map(|place| &place.file),
            "line": place.map(|place| place.location.line),
            "column": place.map(|place| place.location.column),
            "length": place.map(|place| place.excerpt.get(place.marked.clone()).unwrap_or_default().chars().count()),
        })
    };
    let mut object = located(&message.text, message.place.as_ref());
    object["severity"] = json!(message.severity);
    object["hints"] = json!(message.hints);
    object["related"] = message.related.iter().map(|(place, text)| located(text, Some(place))).collect();
    object["rendered"] = json!(message.render(false));
    object
}
