//! The command line's grammar: what all three compilers take, and each language's own options.

use std::{ffi::OsString, fmt::Write, num::NonZeroUsize, path::PathBuf};

use clap::{
    Arg, ArgAction, ArgMatches, ColorChoice, Command, CommandFactory, FromArgMatches, Parser, ValueEnum, ValueHint,
    builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser},
};

use crate::{
    driver,
    language::Language,
    settings::{Flag, Settings, Takes},
};

const STAGES: &[&str] = &["ir", "clif", "asm", "obj"];
const LIBRARY_OPTIONS: &str = "Lesson libraries";

#[derive(Parser)]
#[command(version, args_override_self = true)]
pub struct Arguments {
    /// Source files, or what -c made of them
    #[arg(value_name = "FILE")]
    pub inputs: Vec<PathBuf>,
    /// Write the result to FILE [default: named after the first input]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Build and run; keeps the executable only with -o
    #[arg(long, group = "action")]
    pub run: bool,
    /// Run on the interpreter
    #[arg(long, group = "action", conflicts_with = "output")]
    pub interpret: bool,
    /// Only report problems
    #[arg(long, group = "action")]
    pub check: bool,
    /// Stop at a stage; text goes to standard output unless -o is given
    #[arg(long, group = "action", value_name = "STAGE")]
    pub emit: Option<String>,
    /// Make an object; the same as --emit=obj
    #[arg(short = 'c', group = "action")]
    pub object: bool,
    /// -O0 compiles sooner; any other level optimises
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", value_parser = ["0", "1", "2", "3", "s"])]
    optimization: String,
    /// Write line tables for debuggers and profilers
    #[arg(short = 'g')]
    debug: bool,
    /// Also look in DIR for the files that a source asks for
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath)]
    search: Vec<PathBuf>,
    /// Link the C library in too
    #[arg(long = "static")]
    link_statically: bool,
    /// Generate code for another kind of machine
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Link with this build of the runtime, as another target needs
    #[arg(long, value_name = "FILE")]
    runtime: Option<PathBuf>,
    /// Use the instructions of a processor: baseline (the default), native, or a name such as x86-64-v3
    #[arg(long, value_name = "NAME")]
    cpu: Option<String>,
    /// Write a Make rule that lists every input
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
    /// Compile on this many threads [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Show the link command and the linker's warnings
    #[arg(short, long)]
    verbose: bool,
    /// When to colour diagnostics
    #[arg(long, value_name = "WHEN", default_value = "auto", num_args = 1)]
    pub color: ColorChoice,
    /// How to write diagnostics; json gives one object a line
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
    /// Print a completion script for SHELL
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<clap_complete::Shell>,
    /// Arguments for the program, under --run or --interpret
    #[arg(last = true, value_name = "ARGUMENT")]
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

/// Ends the process after `--help` or `--version`, or with status 2 on misuse.
pub fn parse<L: Language>() -> (Arguments, Settings) {
    let matches = command::<L>().get_matches();
    let mut arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let has_action = matches.contains_id("action") || arguments.output.is_some();
    arguments.run |= !has_action && L::RUNNING_FLAGS.iter().any(|flag| matches.get_flag(flag));
    let value = |flag: &Flag| match flag.takes {
        Takes::Nothing => matches.get_flag(flag.name).then(OsString::new),
        _ => matches.get_raw(flag.name)?.next_back().map(OsString::from),
    };
    let mut settings = Settings {
        optimize: arguments.optimization != "0",
        debug: arguments.debug,
        target: arguments.target.clone(),
        cpu: arguments.cpu.clone(),
        link_statically: arguments.link_statically,
        runtime: arguments.runtime.clone(),
        verbose: arguments.verbose,
        search: arguments.search.clone(),
        jobs: arguments.jobs,
        flags: L::FLAGS.iter().filter_map(|flag| Some((flag.name, value(flag)?))).collect(),
        ..Settings::default()
    };
    if L::SEPARATE.is_some() {
        read_library_options(&matches, &arguments.inputs, &mut settings);
    }
    (arguments, settings)
}

pub fn completions<L: Language>(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command::<L>(), L::COMMAND, &mut script);
    script
}

fn command<L: Language>() -> Command {
    let mut examples = String::from("Examples:\n");
    let width = L::EXAMPLES.iter().map(|(line, _)| line.chars().count()).max().unwrap_or(0);
    for (line, effect) in L::EXAMPLES {
        _ = writeln!(examples, "  {line:width$}  {effect}");
    }
    examples += "\nExit status: 0 on success, 1 if the program was rejected, 2 on misuse.";
    let stages = PossibleValuesParser::new(L::VIEWS.iter().map(|(name, _)| name).chain(L::LISTINGS).chain(STAGES));
    let command = Arguments::command()
        .name(L::COMMAND)
        .about(L::ABOUT)
        .after_help(examples)
        .mut_arg("emit", |emit| emit.value_parser(stages))
        .args(L::FLAGS.iter().map(language_option));
    if L::SEPARATE.is_none() {
        return command;
    }
    let option =
        |name: &'static str, help: &'static str| Arg::new(name).long(name).help(help).help_heading(LIBRARY_OPTIONS);
    // `mut_arg` would move the inputs behind the program's arguments.
    let reworded = |it: Arg| if it.get_id() == "inputs" { it.help("Lessons, folders of them, or objects") } else { it };
    command.mut_args(reworded).args([
        option("start", "Open on this lesson [default: the first file, or for a folder an index]").value_name("NAME"),
        option("index", "Open on an index of the lessons").action(ArgAction::SetTrue).conflicts_with("start"),
        option("cache", "Keep compiled lessons in DIR [default for a folder: ~/.cache/tercet]")
            .value_name("DIR")
            .value_parser(clap::value_parser!(PathBuf))
            .value_hint(ValueHint::DirPath),
        option("no-cache", "Compile every lesson afresh").action(ArgAction::SetTrue).conflicts_with("cache"),
    ])
}

fn read_library_options(matches: &ArgMatches, inputs: &[PathBuf], settings: &mut Settings) {
    settings.start = matches.get_one("start").cloned();
    settings.index = matches.get_flag("index");
    let by_default = !matches.get_flag("no-cache") && inputs.iter().any(|input| crate::disk::is_folder(input));
    settings.cache = matches.get_one("cache").cloned().or_else(|| driver::default_cache().filter(|_| by_default));
}

fn language_option(flag: &'static Flag) -> Arg {
    let checked = OsStringValueParser::new().try_map(|value| flag.check(Some(&value)).map(|()| value));
    let option = Arg::new(flag.name).long(flag.name).help(flag.help).help_heading("Language");
    match flag.takes {
        Takes::Nothing => option.action(ArgAction::SetTrue),
        Takes::OneOf(choices) => option.value_name("NAME").value_parser(PossibleValuesParser::new(choices)),
        Takes::Number(..) => option.value_name("N").value_parser(checked),
        Takes::File => option.value_name("FILE").value_parser(checked).value_hint(ValueHint::FilePath),
        Takes::Folder => option.value_name("DIR").value_parser(checked).value_hint(ValueHint::DirPath),
        Takes::Text(name) => option.value_name(name).value_parser(checked),
    }
}
