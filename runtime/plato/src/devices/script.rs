//! Key scripts: a file stands in for the student, and time is simulated.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::failure::{Failure, print};
use crate::key::{Key, NAMED_KEYS};
use crate::link::Halt;
use crate::screen::panel::Panel;
use crate::screen::picture;
use crate::system;

const MAX_LINE_BYTES: usize = 65_536;

/// The simulated clock starts at nine in the morning of 2 January 1980.
const START: Duration = Duration::from_secs(3653 * 86_400 + 9 * 3600);

/// A lesson that reads the clock this often while it stands still is watching it, so it begins to move.
const STILL_READINGS: u32 = 16;

/// A lesson that has paused both this often and this long, and never asked for a key, is an endless animation.
const ENDLESS_PAUSES: u32 = 1000;
const ENDLESS_TIME: Duration = Duration::from_secs(3600);

/// When the lesson has ended, this many more lines are searched for `@screen` and `@png`.
const LINES_AFTER_THE_END: usize = 100_000;

enum Step {
    Press(Key),
    Wait(Duration),
    PrintScreen,
    SavePicture(PathBuf),
}

/// The steps of one line of a script.
fn parse_line(line: &str) -> Result<Vec<Step>, String> {
    let typed = |text: &str| -> Result<Vec<Step>, String> {
        let press = |character| {
            let refusal = || format!("the control character U+{:04X} cannot be typed", u32::from(character));
            Key::typing(character).map(Step::Press).ok_or_else(refusal)
        };
        tercet_text::plain(text).chars().map(press).collect()
    };
    let Some(command) = line.strip_prefix('@').filter(|rest| !rest.starts_with('@')) else {
        let mut steps = typed(line.strip_prefix('@').unwrap_or(line))?;
        steps.push(Step::Press(Key::Next));
        return Ok(steps);
    };
    let (name, text) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
    let (name, argument) = (name.to_ascii_lowercase(), text.trim());
    let step = match (name.as_str(), Key::named(&name)) {
        ("type", _) => return typed(text),
        ("touch", _) => Step::Press(
            Key::touching(argument).ok_or("`@touch` takes X,Y with both from 0 to 511, as in `@touch 256,100`")?,
        ),
        ("wait", _) => {
            let time = argument.parse().ok().filter(|seconds| (0.0..=1e6).contains(seconds));
            Step::Wait(Duration::from_secs_f64(
                time.ok_or("`@wait` takes from 0 to 1000000 seconds, as in `@wait 2.5`")?,
            ))
        }
        ("png", _) if argument.is_empty() => return Err("`@png` takes the name of a file".into()),
        ("png", _) => Step::SavePicture(argument.into()),
        ("screen", _) | (_, Some(_)) if !argument.is_empty() => {
            return Err(format!("`@{name}` takes nothing after it"));
        }
        ("screen", _) => Step::PrintScreen,
        (_, Some(key)) => Step::Press(key),
        (_, None) => {
            let keys: Vec<&str> = NAMED_KEYS.iter().map(|entry| entry.0).collect();
            return Err(format!(
                "there is no `@{}`; write `@@` to type an `@`\nthe commands are type, touch, wait, screen and png, and \
                 the keys are {}",
                name.escape_debug(),
                keys.join(" ")
            ));
        }
    };
    Ok(vec![step])
}

pub(crate) struct Script {
    name: String,
    /// `None` once it is used up.
    source: Option<Box<dyn BufRead>>,
    line: usize,
    steps: VecDeque<Step>,
    output: Box<dyn Write>,
    lesson_ended: Arc<AtomicBool>,
    elapsed: Duration,
    readings: u32,
    /// The pauses since the lesson last asked for a key: how many, and how long.
    pauses: u32,
    paused_for: Duration,
}

/// Standard input, which counts as ended if it falls silent after the lesson has.
struct Input {
    lesson_ended: Arc<AtomicBool>,
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_silent = || system::readable([io::stdin().as_fd()], Some(Duration::from_millis(100))) == [false];
        if self.lesson_ended.load(Ordering::Relaxed) && is_silent() {
            return Ok(0);
        }
        io::stdin().read(buffer)
    }
}

impl Script {
    pub fn new(name: &str, source: impl BufRead + 'static, output: impl Write + 'static) -> Script {
        Script {
            name: name.into(),
            source: Some(Box::new(source)),
            line: 0,
            steps: VecDeque::new(),
            output: Box::new(output),
            lesson_ended: Arc::default(),
            elapsed: Duration::ZERO,
            readings: 0,
            pauses: 0,
            paused_for: Duration::ZERO,
        }
    }

    /// Follows standard input a line at a time, so that another program can hold a conversation with the lesson.
    pub fn from_standard_input() -> Script {
        let lesson_ended = Arc::<AtomicBool>::default();
        // Larger than the standard library's own buffer, which is then bypassed and can hide nothing from `poll`.
        let input = BufReader::with_capacity(1 << 16, Input { lesson_ended: lesson_ended.clone() });
        Script { lesson_ended, ..Script::new("standard input", tercet_text::Reader::new(input), io::stdout()) }
    }

    pub fn from_file(path: &Path) -> Result<Script, Failure> {
        const MAX_BYTES: u64 = 64 << 20;
        let refuse = |cause: String| Failure::Misuse(format!("cannot read the key script {}: {cause}", path.display()));
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(|error| refuse(error.to_string()))? as u64 > MAX_BYTES {
            return Err(refuse(format!("it is larger than the limit of {} MiB", MAX_BYTES >> 20)));
        }
        let text = tercet_text::decode(&bytes).map_err(|error| refuse(error.to_string()))?;
        Ok(Script::new(&path.display().to_string(), io::Cursor::new(text), io::stdout()))
    }

    /// Gives the next key, or `None` if a `@wait` outlasts the time-out. The outer error ends the run.
    pub fn wait(&mut self, timeout: Option<Duration>, panel: &Panel) -> Result<Result<Option<Key>, Halt>, Failure> {
        let mut remaining = timeout.unwrap_or(Duration::MAX);
        (self.pauses, self.paused_for) = (0, Duration::ZERO);
        loop {
            match self.next_step()? {
                None => return Ok(Err(Halt::Ended)),
                Some(Step::Press(Key::Stop1)) => return Ok(Err(Halt::Left)),
                Some(Step::Press(key)) => return Ok(Ok(Some(key))),
                Some(Step::Wait(time)) if time < remaining => {
                    self.advance(time);
                    remaining -= time;
                }
                Some(Step::Wait(time)) => {
                    // Even a wait of no length uses up some of the `@wait`, or a polling loop would never get past it.
                    let taken = remaining.max(Duration::from_millis(1));
                    self.advance(taken);
                    if time > taken {
                        self.steps.push_front(Step::Wait(time - taken));
                    }
                    return Ok(Ok(None));
                }
                Some(step) => self.show(&step, panel)?,
            }
        }
    }

    pub fn sleep(&mut self, time: Duration) -> Result<(), Halt> {
        if !time.is_zero() {
            self.advance(time);
            self.pauses = self.pauses.saturating_add(1);
            self.paused_for = self.paused_for.saturating_add(time);
        }
        if self.pauses >= ENDLESS_PAUSES && self.paused_for >= ENDLESS_TIME { Err(Halt::Ended) } else { Ok(()) }
    }

    /// Simulated time since the start.
    pub fn read_elapsed(&mut self) -> Duration {
        self.readings = self.readings.saturating_add(1);
        if self.readings > STILL_READINGS {
            self.elapsed = self.elapsed.saturating_add(Duration::from_millis(1));
        }
        self.elapsed
    }

    pub fn read_clock(&mut self) -> Duration {
        START.saturating_add(self.read_elapsed())
    }

    /// Obeys the `@screen` and `@png` lines that the lesson did not get to, and prints the last screen.
    pub fn finish(&mut self, panel: &Panel) -> Result<(), Failure> {
        self.lesson_ended.store(true, Ordering::Relaxed);
        let last_line = self.line + LINES_AFTER_THE_END;
        while self.line < last_line
            && let Some(step) = self.next_step()?
        {
            self.show(&step, panel)?;
        }
        self.show(&Step::PrintScreen, panel)
    }

    fn advance(&mut self, time: Duration) {
        self.elapsed = self.elapsed.saturating_add(time);
        self.readings = 0;
    }

    fn show(&mut self, step: &Step, panel: &Panel) -> Result<(), Failure> {
        match step {
            Step::PrintScreen => print(&mut self.output, &panel.text()),
            Step::SavePicture(path) => {
                let saved = picture::png(panel).map_err(io::Error::other).and_then(|png| std::fs::write(path, png));
                saved.map_err(|error| Failure::Error(self.located(&format!("cannot save {}: {error}", path.display()))))
            }
            Step::Press(_) | Step::Wait(_) => Ok(()),
        }
    }

    fn next_step(&mut self) -> Result<Option<Step>, Failure> {
        while self.steps.is_empty()
            && let Some(source) = &mut self.source
        {
            let mut bytes = Vec::new();
            self.line += 1;
            let steps = match source.take(MAX_LINE_BYTES as u64 + 1).read_until(b'\n', &mut bytes) {
                Ok(0) => {
                    self.source = None;
                    break;
                }
                Ok(_) => match bytes.strip_suffix(b"\n").unwrap_or(&bytes) {
                    line if line.len() > MAX_LINE_BYTES => {
                        Err(format!("a line may have at most {MAX_LINE_BYTES} bytes"))
                    }
                    line if self.line == 1 && line.starts_with(b"#!/") => Ok(Vec::new()),
                    line => parse_line(&String::from_utf8_lossy(line)),
                },
                Err(error) => Err(format!("cannot read the key script: {error}")),
            };
            self.steps = steps.map_err(|message| Failure::Misuse(self.located(&message)))?.into();
        }
        Ok(self.steps.pop_front())
    }

    fn located(&self, message: &str) -> String {
        format!("{}:{}: {message}", self.name, self.line)
    }
}
