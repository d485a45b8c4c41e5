//! What the compiler shows on standard error: diagnostics and progress.

use std::{
    env,
    io::{self, BufWriter, IsTerminal, Write},
};

use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};
use tercet_frontend::diagnostic::{Message, Place};

use super::arguments::{Arguments, MessageFormat};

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
        _ = messages.into_iter().try_for_each(|message| stderr.write_all(self.text(&message).as_bytes()));
    }

    pub fn text(self, message: &Message) -> String {
        match self.format {
            MessageFormat::Human => message.render(self.color),
            MessageFormat::Json => format!("{}\n", to_json(message)),
        }
    }

    /// A bar that shows only on a terminal, and leaves nothing behind.
    pub fn progress_bar(self) -> ProgressBar {
        if self.format == MessageFormat::Json {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("Compiling [{bar:40}] {pos}/{len} lessons").expect("a valid template");
        ProgressBar::no_length().with_style(style.progress_chars("=> "))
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
