//! Very large sources, compiled under a memory cap of 2 GB. Each is also compiled at a tenth of its size: if time grows
//! in step with the input, the whole costs about ten times as much.

use std::{fs, process::Command};

use crate::{
    measure::{Run, measure},
    table::{Row, Table},
    tools::{compiler, scratch},
};

/// A program that can be made in any size, and prints that size plus one.
struct Shape {
    name: &'static str,
    compiler: &'static str,
    flags: &'static [&'static str],
    size: usize,
    text: fn(size: usize) -> String,
}

const SHAPES: &[Shape] = &[
    #[cfg(feature = "alice")]
    Shape { name: "alice lines", compiler: "alicec", flags: &["--word-length=40"], size: 100_000, text: alice_lines },
    #[cfg(feature = "prolog")]
    Shape { name: "prolog lines", compiler: "prologc", flags: &[], size: 100_000, text: prolog_lines },
    #[cfg(feature = "prolog")]
    Shape { name: "prolog predicate", compiler: "prologc", flags: &[], size: 20_000, text: prolog_predicate },
    #[cfg(feature = "prolog")]
    Shape { name: "prolog list", compiler: "prologc", flags: &[], size: 100_000, text: prolog_list },
    #[cfg(feature = "tutor")]
    Shape { name: "tutor lines", compiler: "tutorc", flags: &[], size: 100_000, text: tutor_lines },
    #[cfg(feature = "tutor")]
    Shape { name: "tutor unit", compiler: "tutorc", flags: &[], size: 20_000, text: tutor_unit },
    #[cfg(feature = "tutor")]
    Shape { name: "tutor loops", compiler: "tutorc", flags: &[], size: 20_000, text: tutor_loops },
];

pub fn run(table: &mut Table) {
    for shape in SHAPES {
        let name = format!("scale/{}", shape.name);
        table.run(&name, |table| {
            let (tenth, whole) = (build(shape, shape.size / 10)?, build(shape, shape.size)?);
            let note = format!("{} of them cost {:.1} times a tenth of them", shape.size, whole.cpu / tenth.cpu);
            let row = Row::of(&name, shape.compiler, &whole);
            table.add(Row { seconds: None, compile_seconds: Some(whole.cpu), note, ..row });
            Ok(())
        });
    }
}

fn build(shape: &Shape, size: usize) -> Result<Run, String> {
    let scratch = scratch()?;
    fs::write(scratch.path().join("source"), (shape.text)(size)).map_err(|error| error.to_string())?;
    let mut capped = Command::new("sh");
    capped.args(["-c", "ulimit -v 2000000; exec \"$0\" source -o program \"$@\""]);
    capped.arg(compiler(shape.compiler).get_program()).args(shape.flags).current_dir(scratch.path());
    let built = measure(&mut capped, b"")?;
    let answer = measure(&mut Command::new(scratch.path().join("program")), b"")?.stdout;
    if answer.trim() != (size + 1).to_string() {
        return Err(format!("at size {size} the answer is `{:.100}`", answer.trim()));
    }
    Ok(built)
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[cfg(feature = "alice")]
fn alice_lines(size: usize) -> String {
    let lines = repeated(size / 2, |at| format!("{} A=B ADD 1\n{} B=A ADD 1\n", 2 * at + 2, 2 * at + 3));
    format!("1 B=1\n{lines}{} PRINTTAL B\n{} END\n", size + 2, size + 3)
}

#[cfg(feature = "prolog")]
fn prolog_lines(size: usize) -> String {
    let step = |at: usize| {
        format!("p{at}([], N, N).\np{at}([_|Rest], N0, N) :-\n    N1 is N0 + 4,\n    p{}(Rest, N1, N).\n", at + 1)
    };
    let count = size / 4;
    format!("{}p{count}(_, N, N).\nmain :- length(L, {count}), p0(L, 1, N), write(N).\n", repeated(count, step))
}

#[cfg(feature = "prolog")]
fn prolog_predicate(size: usize) -> String {
    let clauses = repeated(size, |at| format!("p({at}, N0, N) :- N1 is N0 + 1, p({}, N1, N).\n", at + 1));
    format!("{clauses}p({size}, N, N).\nmain :- p(0, 1, N), write(N).\n")
}

#[cfg(feature = "prolog")]
fn prolog_list(size: usize) -> String {
    format!("main :- length([{}_], N), write(N).\n", repeated(size, |at| format!("item({at}),\n")))
}

/// Five lines that add 5 to `n1`.
#[cfg(feature = "tutor")]
fn tutor_step(at: usize) -> String {
    format!("calc    n2⇐n1+{at}\nif      n2≥{at}\n.       calc    n1⇐n1+5\n.       at      505\nendif\n")
}

#[cfg(feature = "tutor")]
fn tutor_lines(size: usize) -> String {
    let unit = |at: usize| format!("unit    u{at}\n{}goto    u{}\n", repeated(4, tutor_step), at + 1);
    format!("{}unit    u{}\nshow    n1+1,9\n", repeated(size / 20, unit), size / 20)
}

#[cfg(feature = "tutor")]
fn tutor_unit(size: usize) -> String {
    format!("unit    one\n{}show    n1+1,9\n", repeated(size / 5, tutor_step))
}

#[cfg(feature = "tutor")]
fn tutor_loops(size: usize) -> String {
    let four_lines = |at: usize| format!("doto    {at}end,n2⇐1,4\nadd1    n1\ncalc    n3⇐n1+{at}\n{at}end\n");
    format!("unit    one\n{}show    n1+1,9\n", repeated(size / 4, four_lines))
}
