//! One run of a compiler: does what the arguments ask, and puts the results where they belong.

use std::{
    collections::HashSet,
    fs::File,
    io::{self, Write},
    marker::PhantomData,
    os::{fd::AsRawFd, unix::process::CommandExt},
    path::{Path, PathBuf},
    process::Command,
};

use tercet_frontend::{diagnostic::Diagnostic, source::reason};

use super::{
    arguments::{self, Arguments},
    console::Console,
};
use crate::{
    compilers::command_for,
    driver::{Driver, Failure, Report},
    job::Job,
    language::Language,
    link::Linked,
    output::{self, Mode},
    pipeline,
    settings::Settings,
};

/// What `-o` calls it.
const STANDARD_OUTPUT: &str = "-";

pub struct Session<'a, L> {
    arguments: &'a Arguments,
    settings: &'a Settings,
    console: Console,
    report: Report,
    language: PhantomData<L>,
}

impl<'a, L: Language> Session<'a, L> {
    /// Gives the exit status.
    pub fn run(arguments: &'a Arguments, settings: &'a Settings, console: Console) -> i32 {
        let mut session = Self { arguments, settings, console, report: Report::default(), language: PhantomData };
        let result = session.act();
        session.show_messages();
        match result {
            Ok(status) => status,
            Err(Failure::Rejected) => 1,
            Err(Failure::Misuse) => 2,
        }
    }

    fn act(&mut self) -> Result<i32, Failure> {
        let arguments = self.arguments;
        if let Some(shell) = arguments.completions {
            return self.print(&arguments::completions::<L>(shell)).map(|()| 0);
        }
        self.check_request().map_err(|problem| self.report.misuse(problem))?;
        if let (Some(prompt), []) = (L::PROMPT, &arguments.inputs[..]) {
            return Ok(self.with_job(Job::new(self.settings, L::SPELLING), prompt));
        }
        match arguments.emit.as_deref().or(arguments.object.then_some("obj")) {
            Some("obj") => self.write_objects()?,
            Some(stage) => self.write_listing(stage)?,
            None if arguments.check => {
                self.drive(|driver| driver.check())?;
                self.write(&[], Mode::Data)?;
            }
            None if arguments.interpret => {
                let (job, programs) = self.drive(|driver| driver.programs())?;
                self.write(&[], Mode::Data)?;
                return Ok(self.with_job(job, |job| L::interpret(job, programs, &arguments.arguments)));
            }
            None => self.build_executable()?,
        }
        Ok(0)
    }

    /// Refuses what can be seen to make no sense before any work is done.
    fn check_request(&self) -> Result<(), Diagnostic> {
        let Arguments { inputs, run, interpret, check, object, emit, output, depfile, arguments, .. } = self.arguments;
        let has_action = *run || *interpret || *check || *object || emit.is_some();
        let wants_result = has_action || output.is_some() || depfile.is_some();
        if inputs.is_empty() && (L::PROMPT.is_none() || wants_result) {
            return Err(Diagnostic::general("no input files").hint(format!("`{} --help` has examples", L::COMMAND)));
        }
        if !arguments.is_empty() && !run && !interpret {
            return Err(Diagnostic::general("arguments after `--` need `--run` or `--interpret`"));
        }
        for input in inputs {
            if let Some(other) = command_for(input).filter(|&other| other != L::COMMAND) {
                let problem = Diagnostic::general(format!("`{}` is in another language", input.display()));
                return Err(problem.hint(format!("compile it with `{other}`")));
            }
        }
        for path in output.iter().chain(depfile) {
            output::check_is_no_input(path, inputs)?;
            if command_for(path).is_some() {
                let problem = Diagnostic::general(format!("the output `{}` is named like a source", path.display()));
                return Err(problem.hint("the name after `-o` is that of the file to write"));
            }
        }
        if output.as_deref() == Some(Path::new(STANDARD_OUTPUT)) && emit.as_deref().is_none_or(|stage| stage == "obj") {
            return Err(Diagnostic::general("only the text of an `--emit` stage can go to standard output"));
        }
        L::check_request(inputs, self.settings)?;
        pipeline::check_settings(self.settings)
    }

    fn drive<T>(&mut self, step: impl FnOnce(Driver<L>) -> Result<T, Failure>) -> Result<T, Failure> {
        let bar = self.console.progress_bar();
        let progress = |done: usize, known: usize| {
            if known > 1 {
                bar.set_length(known as u64);
                bar.set_position(done as u64);
            }
            if done == known && known > 1 {
                bar.finish_and_clear();
                bar.reset();
            }
        };
        let result = step(Driver::new(&self.arguments.inputs, self.settings, &progress, &mut self.report));
        if bar.length().is_some() {
            bar.finish_and_clear();
        }
        result
    }

    fn build_executable(&mut self) -> Result<(), Failure> {
        let keep = self.arguments.output.is_some() || !self.arguments.run;
        let path = self.executable_path();
        if keep {
            output::check_is_no_input(&path, &self.arguments.inputs)
                .map_err(|problem| self.report.misuse(problem.hint("`-o FILE` names the executable")))?;
        }
        let linked = self.drive(|driver| driver.link())?;
        let mut outputs = Vec::new();
        if keep {
            outputs.push((path.clone(), linked.bytes().map_err(|problem| self.report.reject(problem))?));
        }
        self.write(&outputs, Mode::Executable)?;
        if self.arguments.run {
            self.show_messages();
            let error = self.become_program(linked, &path);
            let problem = Diagnostic::general(format!("cannot run the program: {}", reason(&error)));
            return Err(self.report.reject(problem.hint("`TMPDIR` must name a folder that allows programs to run")));
        }
        Ok(())
    }

    /// Replaces this process by the program, which so gets the signals and gives the exit status. The executable is
    /// deleted first, and so is left behind by no way of ending.
    fn become_program(&self, linked: Linked, name: &Path) -> io::Error {
        let file = match File::open(linked.path()) {
            Ok(file) => file,
            Err(error) => return error,
        };
        drop(linked);
        Command::new(format!("/proc/self/fd/{}", file.as_raw_fd())).arg0(name).args(&self.arguments.arguments).exec()
    }

    fn write_objects(&mut self) -> Result<(), Failure> {
        let mut objects = self.drive(|driver| driver.objects())?;
        if self.arguments.output.is_some() && objects.len() > 1 {
            return Err(self.report.misuse(Diagnostic::general("`-o` cannot name the objects of several lessons")));
        }
        for (path, _) in &mut objects {
            *path = self.arguments.output.clone().unwrap_or_else(|| named_after(path).with_added_extension("o"));
        }
        let mut names = HashSet::new();
        if let Some((path, _)) = objects.iter().find(|(path, _)| !names.insert(path)) {
            let problem = format!("two lessons would both be written to `{}`", path.display());
            return Err(self.report.misuse(Diagnostic::general(problem)));
        }
        self.write(&objects, Mode::Data)
    }

    fn write_listing(&mut self, stage: &str) -> Result<(), Failure> {
        let text = self.drive(|driver| driver.listing(stage))?.into_bytes();
        if let Some(path) = self.arguments.output.clone().filter(|path| path != Path::new(STANDARD_OUTPUT)) {
            return self.write(&[(path, text)], Mode::Data);
        }
        self.write(&[], Mode::Data)?;
        self.print(&text)
    }

    /// A reader that has seen enough and closed its pipe is no error.
    fn print(&mut self, text: &[u8]) -> Result<(), Failure> {
        match io::stdout().write_all(text).and_then(|()| io::stdout().flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(self.report.reject(Diagnostic::general(format!("cannot write the output: {}", reason(&error)))))
            }
            _ => Ok(()),
        }
    }

    /// Writes the depfile, if one is wanted, and then `outputs`. Nothing is written if any would replace an input.
    fn write(&mut self, outputs: &[(PathBuf, Vec<u8>)], mode: Mode) -> Result<(), Failure> {
        let mut targets: Vec<PathBuf> = outputs.iter().map(|(path, _)| path.clone()).collect();
        for path in targets.iter().chain(&self.arguments.depfile) {
            output::check_is_no_input(path, &self.report.inputs).map_err(|problem| self.report.misuse(problem))?;
        }
        if let Some(path) = &self.arguments.depfile {
            if targets.iter().any(|target| output::is_same_file(target, path)) {
                return Err(self.report.misuse(Diagnostic::general("the depfile would overwrite the output")));
            }
            if targets.is_empty() {
                targets.push(self.executable_path());
            }
            let rule = output::depfile(&targets, &self.report.inputs);
            output::write(path, &rule, Mode::Data).map_err(|problem| self.report.reject(problem))?;
        }
        let written = outputs.iter().try_for_each(|(path, bytes)| output::write(path, bytes, mode));
        written.map_err(|problem| self.report.reject(problem))
    }

    fn executable_path(&self) -> PathBuf {
        self.arguments.output.clone().unwrap_or_else(|| named_after(&self.arguments.inputs[0]))
    }

    /// Hands the terminal to an interpreter or a prompt.
    fn with_job(&mut self, mut job: Job, work: impl FnOnce(&mut Job) -> i32) -> i32 {
        self.show_messages();
        let status = work(&mut job);
        self.report.messages = job.take_messages();
        status
    }

    fn show_messages(&mut self) {
        self.console.show(self.report.messages.drain(..));
    }
}

/// A name in the current folder.
fn named_after(input: &Path) -> PathBuf {
    input.file_stem().map_or_else(|| "a.out".into(), PathBuf::from)
}
