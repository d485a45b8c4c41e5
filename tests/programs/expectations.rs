//! What a test program says of itself, in lines of the form `KEY: VALUE`. `tests/README.md` lists the keys.

use std::{fs, path::Path};

use serde_json::Value;

use crate::support::Outcome;

const KEYS: &[&str] = &[
    "stdout", "shows", "hides", "screen", "stderr", "status", "error", "warning", "stdin", "flags", "args", "env",
    "skip",
];

const WAYS: [&str; 4] = ["O2", "O0", "interpret", "stress"];

pub struct Expectations(Vec<(String, String)>);

impl Expectations {
    /// Reads the lines of `program` that start with `comment`, and `NAME.expect` beside it. `None` if there is nothing
    /// in either: the file is a part of some other test.
    pub fn read(program: &Path, comment: Option<&str>) -> Option<Result<Expectations, String>> {
        let text = |path: &Path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
        let found = Expectations::parse(&text(program), comment, &text(&program.with_extension("expect")));
        found.map(|found| (!found.0.is_empty()).then_some(found)).transpose()
    }

    fn parse(source: &str, comment: Option<&str>, beside: &str) -> Result<Expectations, String> {
        let mut entries = comment.map_or(Ok(Vec::new()), |sign| in_comments(source, sign))?;
        for line in beside.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            entries.push(entry(line).ok_or_else(|| mistyped(line))?);
        }
        let found = Expectations(entries);
        if let Some(word) = found.all("skip").flat_map(str::split_whitespace).find(|word| !WAYS.contains(word)) {
            return Err(format!("`skip:` takes {}, not `{word}`", WAYS.join(", ")));
        }
        // Only a build is checked for errors.
        if found.skips("O2") && found.skips("O0") && (found.skips("interpret") || found.has("error")) {
            return Err("`skip:` leaves nothing to check".into());
        }
        if found.all("status").count() > 1 || found.all("status").any(|status| status.parse::<u8>().is_err()) {
            return Err("`status:` takes a number, once".into());
        }
        Ok(found)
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

/// The expectations among a program's comments. Any other comment is prose, unless it seems meant as one:
///
/// ```text
/// % stdot: a      %stdout: a      % Stdout: a     a key but for one letter, its case or its blanks
/// % output: a     % stdout a                      in lower case, where no prose leads up to it, and either next to
///                                                 an expectation or in a file that has none
/// ```
fn in_comments(source: &str, sign: &str) -> Result<Vec<(String, String)>, String> {
    let lines: Vec<&str> = source.lines().collect();
    let entries: Vec<_> = lines.iter().map(|line| entry(line.strip_prefix(sign)?.strip_prefix(' ')?)).collect();
    let has_none = entries.iter().all(Option::is_none);
    let mut follows_prose = false;
    for (index, line) in lines.iter().enumerate() {
        let Some(text) = line.trim_start().strip_prefix(sign).filter(|_| entries[index].is_none()) else {
            follows_prose = false;
            continue;
        };
        let text = text.trim_start_matches(sign).trim_start();
        let (word, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(text.len()));
        let has_colon = rest.trim_start().starts_with(':') && !rest.trim_start().starts_with(":-");
        let is_near = KEYS.iter().any(|key| word.eq_ignore_ascii_case(key) || strsim::osa_distance(word, key) == 1);
        let has_neighbour = entries[index.saturating_sub(1)..].iter().take(3).any(Option::is_some);
        let has_shape = KEYS.contains(&word) || rest.starts_with(": ") && word.starts_with(char::is_lowercase);
        if is_near && has_colon || has_shape && !follows_prose && (has_neighbour || has_none) {
            return Err(format!("line {}: {}", index + 1, mistyped(line)));
        }
        follows_prose = true;
    }
    Ok(entries.into_iter().flatten().collect())
}

fn mistyped(line: &str) -> String {
    format!("`{line}` looks like an expectation but is none; the keys are {}", KEYS.join(", "))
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

/// A test of this file.
pub fn slips_are_errors_and_prose_is_not() {
    let count = |source: &str, beside| Expectations::parse(source, Some("%"), beside).map(|found| found.0.len());
    let slips = "% stdot: a|% sdtout: a|% Stdout: a|%stdout: a|%% stdout: a| % stdout: a|% stdout : a|% stdout a|\
                 % output: a|% errors: 3 a|% skip: O1|% skip: O2 O0 interpret|% status: one";
    for slip in slips.split('|') {
        assert!(count(slip, "").is_err(), "{slip}");
        assert!(count(&format!("% Prose.\n% stdout: a\n{slip}\nmain."), "").is_err(), "{slip}");
    }
    assert!(count("% Prose.\n% stdot: a", "").is_err());
    assert!(count("", "stdot: a").is_err());
    for prose in ["% Files: two.", "% Errors: none.", "% One\n% thing: a cut.", "% An\n% error is due.", "% arg :- a."]
    {
        assert_eq!(count(prose, ""), Ok(0), "{prose}");
        assert_eq!(count(&format!("{prose}\n% stdout: a"), "# A remark.\nstatus: 1"), Ok(2), "{prose}");
    }
    assert_eq!(count("% stdout: a\nmain.\n% findall: no solution.\nother.", ""), Ok(1));
}
