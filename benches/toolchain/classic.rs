//! The classic Prolog benchmarks that GNU Prolog ships, beside its native code: the figure that the README gives.
//!
//! Both compilers get the same text, and must print the same answers. A ratio is the median, over runs in pairs, of
//! `gplc`'s CPU time over ours, start-up included.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use crate::{
    measure::{Run, measure},
    table::{Row, Table},
    tools::{GPLC_STACKS, compiler, installed, scratch},
};

/// Where Debian's `gprolog-doc` puts the programs. `TERCET_BENCH_CLASSIC` names another folder.
const FOLDER: &str = "/usr/share/doc/gprolog-doc/examples/ExamplesPl";

/// Each program, and how many turns of it take `gplc` about half a second.
const PROGRAMS: &[(&str, u32)] = &[
    ("boyer", 27),
    ("browse", 20),
    ("cal", 220),
    ("chat_parser", 170),
    ("crypt", 5800),
    ("ham", 33),
    ("meta_qsort", 3300),
    ("nand", 690),
    ("nrev", 21),
    ("poly_10", 460),
    ("qsort", 29000),
    ("queens", 37),
    ("queensn", 10),
    ("query", 7400),
    ("reducer", 520),
    ("sendmore", 300),
    ("tak", 270),
    ("zebra", 540),
];

/// A program, a text in it, and what stands there instead.
const REPAIRS: &[(&str, &str, &str)] = &[
    // As shipped it times the system's `append/3`, and not the one that it defines.
    ("nrev", "\tappend(L,", "\tmy_append(L,"),
    // As shipped it does no work until the last turn.
    ("query", "query(fail)", "query(false)"),
];

const PAIRS: usize = 3;

pub fn run(table: &mut Table) {
    let folder = env::var_os("TERCET_BENCH_CLASSIC").map_or_else(|| FOLDER.into(), PathBuf::from);
    let mut wanted: Vec<_> =
        PROGRAMS.iter().map(|&(name, turns)| (format!("prolog/classic/{name}"), name, turns)).collect();
    wanted.retain(|(benchmark, ..)| table.wants(benchmark));
    if wanted.is_empty() {
        return;
    }
    let summary = Row { benchmark: "prolog/classic", system: "gplc", ..Row::default() };
    if !installed("gplc") || !folder.join("common.pl").exists() {
        let needs = format!("`gplc` and the programs in {}", folder.display());
        return table
            .add(Row { note: format!("SKIPPED: needs {needs}; Debian has `gprolog` and `gprolog-doc`"), ..summary });
    }
    let mut ratios = Vec::new();
    for (benchmark, name, turns) in &wanted {
        table.run(benchmark, |table| {
            ratios.push(compare(table, benchmark, &source(&folder, name, *turns)?)?);
            Ok(())
        });
    }
    table.add_mean(summary.benchmark, summary.system, &ratios, PROGRAMS.len());
}

/// The program with its driver, and in place of the `hook.pl` that each system is to supply, one that suits both.
fn source(folder: &Path, name: &str, turns: u32) -> Result<String, String> {
    let read = |name: &str| {
        let path = folder.join(name).with_extension("pl");
        let latin_1 = fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok::<String, String>(latin_1.into_iter().map(char::from).collect())
    };
    let replaced = |text: String, old: &str, new: &str| match text.contains(old) {
        true => Ok(text.replace(old, new)),
        false => Err(format!("this edition of the programs has no `{}`", old.trim())),
    };
    let mut program = replaced(read(name)?, ":- include(common).", "")?;
    for (_, old, new) in REPAIRS.iter().filter(|repair| repair.0 == name) {
        program = replaced(program, old, new)?;
    }
    let driver = replaced(read("common")?, ":- include(hook).", "")?;
    Ok(format!(
        "{program}{driver}\nget_count({turns}).\nget_cpu_time(T) :- statistics(runtime, [T, _]).\n\
         main :- q, halt.\n:- initialization(main).\n"
    ))
}

/// Adds the rows of the median pair, and gives its ratio.
fn compare(table: &mut Table, benchmark: &str, text: &str) -> Result<f64, String> {
    let scratch = scratch()?;
    let [source, ours, theirs] = ["program.pl", "ours", "theirs"].map(|name| scratch.path().join(name));
    fs::write(&source, text).map_err(|error| error.to_string())?;
    let our_build = measure(compiler("prologc").arg(&source).arg("-o").arg(&ours), b"")?;
    let their_build = measure(Command::new("gplc").arg(&source).arg("-o").arg(&theirs), b"")?;

    let mut pairs = Vec::new();
    for _ in 0..PAIRS {
        let gplc = measure(Command::new(&theirs).envs(GPLC_STACKS), b"")?;
        let native = measure(&mut Command::new(&ours), b"")?;
        let (found, expected) = (answer(&native), answer(&gplc));
        if found != expected {
            return Err(format!("native code answers `{found:.100}`, and gplc `{expected:.100}`"));
        }
        pairs.push((gplc.cpu / native.cpu, native, gplc));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (ratio, native, gplc) = pairs.swap_remove(PAIRS / 2);
    for (system, run, build, relative) in [("native", native, our_build, 1.0), ("gplc", gplc, their_build, ratio)] {
        let (relative, compile_seconds) = (Some(relative), Some(build.cpu));
        table.add(Row { relative, compile_seconds, ..Row::of(benchmark, system, &run) });
    }
    Ok(ratio)
}

/// What a run printed, without the lines that tell its speed, and with `_` for the name of each variable.
fn answer(run: &Run) -> String {
    let lines = run.stdout.lines().filter(|line| !["msec", "lips"].iter().any(|it| line.to_lowercase().contains(it)));
    let text = lines.collect::<Vec<_>>().join(" ");
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let unnamed = |piece: &str| match piece.starts_with('_') {
        true => format!("_{}", piece.trim_start_matches(is_in_name)),
        false => piece.to_owned(),
    };
    text.split_inclusive(|c| !is_in_name(c)).map(unnamed).collect()
}
