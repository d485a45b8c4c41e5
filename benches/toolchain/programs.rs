//! Each program in `benches/LANGUAGE/`: as native code, on our interpreter, and on every peer that is installed.
//!
//! Beside `NAME.EXTENSION` may stand `NAME.c`, the same work in C; `NAME.stdin`, the input or key script; and
//! `NAME.flags`, for our compiler. A file whose name starts with `_` is a part of another. All systems must print the
//! same words; the layout may differ, since a lesson prints a screen.

use std::{fs, path::Path, process::Command};

use crate::{
    measure::{Run, measure, median},
    table::{Row, Table},
    tools::{GPLC_STACKS, compiler, installed, programs, scratch},
};

/// Each kind of program: its folder, its extension and its compiler.
const KINDS: &[(&str, &str, &str)] = &[
    #[cfg(feature = "prolog")]
    ("prolog", "pl", "prologc"),
    #[cfg(feature = "prolog")]
    ("prolog", "plg", "prologc"),
    #[cfg(feature = "tutor")]
    ("tutor", "tutor", "tutorc"),
    #[cfg(feature = "alice")]
    ("alice", "alice", "alicec"),
];

/// One way to run a program.
struct System {
    name: &'static str,
    build: Option<Command>,
    run: Command,
}

pub fn run(table: &mut Table) {
    for &(language, extension, compiler) in KINDS {
        for (name, path) in programs(language, extension) {
            table.run(&name, |table| compare(table, &name, &path, compiler));
        }
    }
}

fn compare(table: &mut Table, benchmark: &str, source: &Path, compiler: &str) -> Result<(), String> {
    let scratch = scratch()?;
    let input = fs::read(source.with_extension("stdin")).unwrap_or_default();
    let mut native: Option<Run> = None;
    for System { name, build, mut run } in systems(source, compiler, &scratch.path().join("program")) {
        let built = build.map(|mut build| measure(&mut build, b"")).transpose();
        let result = built.and_then(|built| Ok((built, median(run.current_dir(scratch.path()), &input)?)));
        let (built, run) = match result {
            Ok(result) => result,
            Err(note) if ["gplc", "swipl"].contains(&name) => {
                table.add(Row { benchmark, system: name, note, ..Row::default() });
                continue;
            }
            Err(problem) => return Err(problem),
        };
        let native = native.get_or_insert_with(|| run.clone());
        let [ours, theirs] = [&*native, &run].map(|run| run.stdout.split_whitespace().collect::<Vec<_>>().join(" "));
        if ours != theirs || ours.is_empty() {
            return Err(format!("native code answers `{ours:.100}`, and {name} `{theirs:.100}`"));
        }
        let (relative, compile_seconds) = (Some(run.cpu / native.cpu), built.map(|built| built.cpu));
        table.add(Row { relative, compile_seconds, ..Row::of(benchmark, name, &run) });
    }
    Ok(())
}

/// Native code comes first.
fn systems(source: &Path, ours: &str, executable: &Path) -> Vec<System> {
    let flags = fs::read_to_string(source.with_extension("flags")).unwrap_or_default();
    let with = |mut command: Command, source: &Path, flags: &str| {
        command.args(flags.split_whitespace()).arg(source);
        command
    };
    let compiled = |name, mut build: Command| {
        build.arg("-o").arg(executable);
        System { name, build: Some(build), run: Command::new(executable) }
    };
    let mut systems = vec![
        compiled("native", with(compiler(ours), source, &flags)),
        System { name: "interpreter", build: None, run: with(compiler(ours), source, &format!("--interpret {flags}")) },
    ];
    let is_iso_prolog = source.extension() == Some("pl".as_ref());
    if is_iso_prolog && installed("gplc") {
        let mut gplc = compiled("gplc", with(Command::new("gplc"), source, "--no-top-level"));
        gplc.run.envs(GPLC_STACKS);
        systems.push(gplc);
    }
    if is_iso_prolog && installed("swipl") {
        systems.push(System { name: "swipl", build: None, run: with(Command::new("swipl"), source, "-O -q -t halt") });
    }
    let twin = source.with_extension("c");
    if twin.exists() && installed("gcc") {
        let mut gcc = with(Command::new("gcc"), &twin, "-O2");
        gcc.arg("-lm");
        systems.push(compiled("gcc -O2", gcc));
    }
    systems
}
