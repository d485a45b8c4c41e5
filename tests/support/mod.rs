//! What the tests share: a scratch folder to run commands in, and checks on what they did.

#![allow(dead_code, reason = "each test binary, under each set of features, uses a part")]

use std::{
    fs::{self, File},
    io::{Read, Seek, Write},
    path::{Path, PathBuf},
    process::Command,
    thread,
    time::{Duration, Instant},
};

use tempfile::TempDir;

/// A command that takes longer than this is taken to hang.
const PATIENCE: Duration = Duration::from_secs(180);

/// A path in the repository.
pub fn project(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The folder of the compilers under test: those built with the tests, unless `TERCET_COMPILERS` names others.
pub fn compilers() -> PathBuf {
    let test = std::env::current_exe().unwrap();
    std::env::var_os("TERCET_COMPILERS").map_or_else(|| test.ancestors().nth(2).unwrap().to_owned(), project)
}

/// Whether a tool that only some tests need is on the `PATH`. If it is not, says that the test is skipped, or under
/// `TERCET_REQUIRE_TOOLS` fails it.
pub fn installed(tool: &str) -> bool {
    let found = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).any(|it| it.join(tool).is_file());
    if !found {
        assert!(std::env::var_os("TERCET_REQUIRE_TOOLS").is_none(), "`{tool}` is required, and is not installed");
        // The harness would swallow `eprintln!`, as the test passes.
        let notice = format!("SKIPPED {}: `{tool}` is not installed\n", thread::current().name().unwrap_or("a test"));
        _ = std::io::stderr().write_all(notice.as_bytes());
    }
    found
}

/// A temporary folder, deleted when this is dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap())
    }

    /// Takes each file's name and text.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::new();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn copy_of(source: &Path) -> Folder {
        let folder = Folder::new();
        for path in files_under(source) {
            folder.write(path.strip_prefix(source).unwrap(), fs::read(&path).unwrap());
        }
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// A command that runs here. `line` is split at blanks; our compilers come first on its `PATH`.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let program = words.next().unwrap();
        let mut command = Command::new(if program.starts_with("./") { self.path(program) } else { program.into() });
        let path = format!("{}:{}", compilers().display(), std::env::var("PATH").unwrap_or_default());
        command.args(words).current_dir(self.0.path()).env("PATH", path).env("TERCET_CACHE", self.path(".cache"));
        command
    }

    /// Runs [`Folder::command`] with no input.
    pub fn run(&self, line: &str) -> Outcome {
        self.feed(line, "")
    }

    pub fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        finish(&mut self.command(line), input)
    }

    /// Runs `script` with `sh`, for pipes, redirections and limits.
    pub fn shell(&self, script: &str) -> Outcome {
        finish(self.command("sh -c").arg(script), "")
    }
}

/// Every file under `folder`, sorted.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten() {
        let path = entry.unwrap().path();
        if path.is_dir() { files.extend(files_under(&path)) } else { files.push(path) }
    }
    files.sort();
    files
}

/// Runs `command` to its end. Panics if it hangs.
pub fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input.as_ref()).unwrap();
    stdin.rewind().unwrap();
    command.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let words = [command.get_program()].into_iter().chain(command.get_args());
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot run `{line}`: {error}"));
    let started = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait().unwrap() {
            break status;
        }
        if started.elapsed() > PATIENCE {
            _ = child.kill();
            panic!("`{line}` hangs");
        }
        thread::sleep((started.elapsed() / 10).clamp(Duration::from_millis(1), Duration::from_millis(50)));
    };
    let text = |mut file: File| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    Outcome { line, status: status.code(), stdout: text(stdout), stderr: text(stderr) }
}

/// What a command did. The checks can be chained, and panic with all of it.
pub struct Outcome {
    line: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        self.require(self.status == Some(status), &format!("exit with status {status}"));
        self
    }

    /// Standard output is exactly `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        let same = self.stdout.lines().zip(text.lines()).take_while(|(found, wanted)| found == wanted).count();
        self.require(self.stdout == text, &format!("print this, which differs from line {} on:\n{text}", same + 1));
        self
    }

    /// Standard output holds `text`.
    #[track_caller]
    pub fn shows(self, text: &str) -> Self {
        self.require(self.stdout.contains(text), &format!("print `{text}`"));
        self
    }

    /// Standard error holds `text`.
    #[track_caller]
    pub fn reports(self, text: &str) -> Self {
        self.require(self.stderr.contains(text), &format!("report `{text}`"));
        self
    }

    /// Standard error is empty.
    #[track_caller]
    pub fn reports_nothing(self) -> Self {
        self.require(self.stderr.is_empty(), "report nothing");
        self
    }

    #[track_caller]
    pub fn require(&self, holds: bool, duty: &str) {
        let Outcome { line, status, stdout, stderr } = self;
        let status = status.map_or("a signal".into(), |status| format!("status {status}"));
        assert!(
            holds,
            "`{line}` should {duty}\n--- ended with {status}; stdout:\n{stdout:.6000}--- stderr:\n{stderr:.6000}"
        );
    }
}
