//! What a test program says of itself, in lines of the form `KEY: VALUE`. `tests/README.md` lists the keys.

use std::{fs, path::Path};

use serde_json::Value;

use crate::support::Outcome;

const KEYS: &[&str] = &[
    "stdout", "shows", "hides", "screen", "stderr", "status", "error", "warning", "stdin", "flags", "args", "env",
    "skip",
];

pub struct Expectations(Vec<(String, String)>);

impl Expectations {
    /// Reads the lines of `program` that start with `comment`, and `NAME.expect` beside it. `None` if there is nothing
    /// in either: the file is a part of some other test.
    pub fn read(program: &Path, comment: Option<&str>) -> Option<Expectations> {
        let text = |path: &Path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
        let (source, beside) = (text(program), text(&program.with_extension("expect")));
        let inside = source.lines().filter_map(|line| entry(line.strip_prefix(comment?)?.strip_prefix(' ')?));
        let lines = beside.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let beside =
            lines.map(|line| entry(line).unwrap_or_else(|| panic!("{}: bad line `{line}`", program.display())));
        let entries: Vec<_> = inside.chain(beside).collect();
        (!entries.is_empty()).then_some(Expectations(entries))
    }

    pub fn all(&self, key: &'static str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(found, _)| found == key).map(|(_, value)| value.as_str())
    }

    pub fn has(&self, key: &'static str) -> bool {
        self.all(key).next().is_some()
    }

    /// The values of `key`, each followed by `end`.
    pub fn joined(&self, key: &'static str, end: &str) -> String {
        self.all(key).flat_map(|value| [value, end]).collect()
    }

    pub fn skips(&self, way: &str) -> bool {
        self.all("skip").flat_map(str::split_whitespace).any(|skipped| skipped == way)
    }

    /// Checks a compilation under `--message-format=json`. Warnings count only if the test names some.
    pub fn check_build(&self, built: Outcome) {
        let built = built.exits(self.has("error").into());
        let messages: Vec<Value> = built.stderr.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
        for severity in ["error", "warning"].into_iter().filter(|severity| self.has(severity)) {
            let found: Vec<_> = messages.iter().filter(|message| message["severity"] == severity).collect();
            let wanted: Vec<_> = self.all(severity).collect();
            built.require(found.len() == wanted.len(), &format!("give {} of severity `{severity}`", wanted.len()));
            for (found, wanted) in found.into_iter().zip(wanted) {
                built.require(is_message(found, wanted), &format!("give the {severity} `{wanted}`"));
            }
        }
    }

    /// `warned` says that standard error may hold the compiler's warnings too.
    pub fn check_run(&self, run: Outcome, warned: bool) {
        let mut run = run.exits(self.all("status").next().map_or(0, |status| status.parse().unwrap()));
        if self.has("stdout") || !["shows", "hides", "screen", "stderr"].iter().any(|key| self.has(key)) {
            run = run.prints(&self.joined("stdout", "\n"));
        }
        run = self.all("shows").fold(run, Outcome::shows);
        run = self.all("stderr").fold(run, Outcome::reports);
        for text in self.all("hides") {
            run.require(!run.stdout.contains(text), &format!("not print `{text}`"));
        }
        for check in self.all("screen") {
            run.require(is_on_screen(&run.stdout, check), &format!("end with `{check}` on the screen"));
        }
        if !self.has("stderr") && !warned {
            run.reports_nothing();
        }
    }
}

fn entry(line: &str) -> Option<(String, String)> {
    let (key, value) = line.split_once(':').filter(|(key, _)| KEYS.contains(key))?;
    Some((key.into(), value.strip_prefix(' ').unwrap_or(value).into()))
}

/// `wanted` is `LINE TEXT` or `LINE:COLUMN TEXT`, or only a text.
fn is_message(message: &Value, wanted: &str) -> bool {
    let (place, text) = wanted.split_once(' ').unwrap_or((wanted, ""));
    let (place, text) = if place.starts_with(|c: char| c.is_ascii_digit()) { (place, text) } else { ("", wanted) };
    let found = [&message["line"], &message["column"]].map(Value::to_string);
    let said = [&message["message"]].into_iter().chain(message["hints"].as_array().unwrap());
    place.split_terminator(':').zip(found).all(|(wanted, found)| wanted == found)
        && said.filter_map(Value::as_str).any(|said| said.contains(text))
}

/// `check` is a coarse position and a text, which must stand there with a blank after it.
fn is_on_screen(output: &str, check: &str) -> bool {
    let (position, text) = check.split_once(' ').expect("`screen:` takes a position and a text");
    let position: usize = position.parse().expect("a coarse position");
    let Some(row) = output.lines().rev().nth(32 - position / 100) else { return false };
    let rest: String = row.chars().skip(position % 100 - 1).chain([' ']).collect();
    rest.starts_with(&format!("{text} "))
}
