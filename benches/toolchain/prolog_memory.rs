//! What a Prolog program needs to be shipped: a collector, deep recursion, large fact tables, and a small, quick start.
//! A row fails if it misses its target.

use std::{fs, process::Command};

use tempfile::TempDir;

use crate::{
    measure::{Run, measure, median},
    table::{Row, Table},
    tools::{compiler, installed, scratch},
};

type Outcome = Result<(), String>;

const FACTS: usize = 200_000;

/// Each turn makes a term of 1,000 bytes, and keeps only the latest.
const GARBAGE: &str = "
    main :- turn(10000000, none), statistics(garbage_collection, [_, Freed]), write(Freed).
    turn(0, _) :- !.
    turn(N, Before) :- functor(Term, garbage, 124), arg(1, Term, N), Term \\== Before, M is N - 1, turn(M, Term).";

const RECURSION: &str = "
    main :- numlist(1, 5000000, List), total(List, Total), write(Total).
    total([], 0).
    total([X|Xs], Total) :- total(Xs, Rest), Total is Rest + X.";

const HELLO: &str = ":- initialization((write(hello), nl, halt)).\n";

pub fn run(table: &mut Table) {
    let benchmarks = [garbage_loop, deep_recursion, fact_table, hello_world];
    for (name, benchmark) in ["garbage loop", "deep recursion", "fact table", "hello world"].iter().zip(benchmarks) {
        let name = format!("prolog/{name}");
        table.run(&name, |table| benchmark(table, &name));
    }
}

struct Program {
    folder: TempDir,
    compilation: Run,
}

impl Program {
    fn build(mut compiler: Command, source: &str) -> Result<Program, String> {
        let folder = scratch()?;
        fs::write(folder.path().join("program.pl"), source).map_err(|error| error.to_string())?;
        let compilation = measure(compiler.args(["program.pl", "-o", "program"]).current_dir(folder.path()), b"")?;
        Ok(Program { folder, compilation })
    }

    fn command(&self) -> Command {
        Command::new(self.folder.path().join("program"))
    }

    fn row<'a>(&self, name: &'a str, system: &'a str, run: &Run, note: String) -> Row<'a> {
        Row { compile_seconds: Some(self.compilation.cpu), note, ..Row::of(name, system, run) }
    }
}

fn require(holds: bool, target: &str) -> Outcome {
    if holds { Ok(()) } else { Err(format!("missed the target: {target}")) }
}

fn garbage_loop(table: &mut Table, name: &str) -> Outcome {
    let program = Program::build(compiler("prologc"), GARBAGE)?;
    let run = measure(&mut program.command(), b"")?;
    let freed = run.stdout.parse::<f64>().map_err(|error| error.to_string())? / 1e9;
    table.add(program.row(name, "native", &run, format!("{freed:.1} GB collected")));
    require(freed > 9.9 && run.peak_bytes < 64_000_000, "10 GB of garbage in under 64 MB")
}

fn deep_recursion(table: &mut Table, name: &str) -> Outcome {
    let program = Program::build(compiler("prologc"), RECURSION)?;
    let run = median(&mut program.command(), b"")?;
    table.add(program.row(name, "native", &run, "five million deep".into()));
    require(run.stdout == (5_000_000u64 * 5_000_001 / 2).to_string(), "the right sum")
}

/// Looks each fact up by its second argument. With a scan that would take minutes.
fn fact_table(table: &mut Table, name: &str) -> Outcome {
    let facts: String = (0..FACTS).map(|at| format!("part(p{at}, {}, \"x\").\n", at * 7 % FACTS)).collect();
    let main = format!("main :- aggregate_all(count, ( between(0, {FACTS}, N), part(_, N, _) ), Found), write(Found).");
    let program = Program::build(compiler("prologc"), &(facts + &main))?;
    let run = median(&mut program.command(), b"")?;
    table.add(program.row(name, "native", &run, format!("{FACTS} facts, each found by its second argument")));
    require(run.stdout == FACTS.to_string() && run.cpu < 1.0, "every fact found without a scan")?;
    require(program.compilation.cpu < 5.0, "compiled in under 5 s")
}

fn hello_world(table: &mut Table, name: &str) -> Outcome {
    let mut start = |system, compiler| {
        let program = Program::build(compiler, HELLO)?;
        let mut runs = (0..101).map(|_| measure(&mut program.command(), b"")).collect::<Result<Vec<_>, _>>()?;
        runs.sort_by(|a, b| a.cpu.total_cmp(&b.cpu));
        let run = &runs[runs.len() / 2];
        let size = fs::metadata(program.command().get_program()).map_err(|error| error.to_string())?.len();
        table.add(program.row(name, system, run, format!("{:.2} ms, {:.2} MB", run.cpu * 1e3, size as f64 / 1e6)));
        Ok::<_, String>((run.cpu, size))
    };
    let (seconds, size) = start("native", compiler("prologc"))?;
    require(size < 2_000_000, "under 2 MB")?;
    require(!installed("gplc") || seconds < start("gplc", Command::new("gplc"))?.0, "a start faster than gplc's")
}
