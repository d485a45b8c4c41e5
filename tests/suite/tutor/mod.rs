//! TUTOR beyond whole programs: the bytecode's listing, the examples, random lessons, and mutated ones.
//!
//! `TERCET_ROUNDS` makes the seeded tests long, and `TERCET_SEED` makes them different.

mod generator;
mod random;

use std::{env, fs, panic, sync::Arc, thread};

use fastrand::Rng;
use tercet_frontend::source::{MemoryFiles, Sources, Spelling};
use tercet_frontend::tutor::{self, Options, bytecode};

use crate::support::{Folder, files_under, project};

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// The instructions and operands that the listing gives for one statement.
fn listed(statement: &str) -> String {
    let listing = Folder::with(&[("a.tutor", statement)]).run("tutorc a.tutor --emit=bytecode").succeeds().stdout;
    listing.lines().skip(1).filter_map(|line| line.split_whitespace().nth(1)).collect::<Vec<_>>().join(" ")
}

#[test]
fn bytecode_is_that_of_appendix_c() {
    let expression = "#20 <n1> #49 #28 #20 <n2> #49 #28 #27 =1 #55 #32 #21 <n> #28 #55 #32 #48 ";
    assert!(listed("calc    n1:=n1+n(n2:=n2+1)\n").starts_with(expression));
    assert!(listed("at      1010\n").starts_with("#26 =1010 #105 #255 <at> "));
}

#[test]
fn a_long_lesson_gets_wider_addresses() {
    let lesson = format!("unit    u\ndoto    1again,n2⇐1,2\n{}1again\nshow    n1\n", "add1    n1\n".repeat(7000));
    Folder::with(&[("a.tutor", &lesson)]).run("tutorc a.tutor --interpret").succeeds().shows("14000");
}

/// Native code has such a unit in several functions, and each of these lessons crosses between them.
#[test]
fn a_long_unit_runs_as_a_short_one_does() {
    let lines = |line: &dyn Fn(usize) -> String| (1..=1200).map(line).collect::<String>();
    let lessons = [
        // The sum of 1 to 1200, three times over, in a local variable.
        (
            format!(
                "do      sum(;n1)\nshow    n1\nunit    sum\n        total\nloop    n2<3\nadd1    n2\n{}endloop\nreturn  total\n",
                lines(&|at| format!("calc    total⇐total+{at}\n"))
            ),
            "",
            "2161800",
        ),
        // Every label is visited once, in steps of 601, which is prime to 1200.
        (
            format!(
                "{}0end\nshow    n1\n",
                lines(&|at| format!("{at}       n1⇐n1+{at}\nbranch  {at}=600,0end,{}\n", (at + 600) % 1200 + 1))
            ),
            "",
            "720600",
        ),
        (
            format!(
                "arrow   101\nspecs\nadd1    n2\n{}ok\nendarrow\nwrite   «s,n1» «s,n2»\n",
                lines(&|at| format!("wrongv  {at}\ncalc    n1⇐n1+{at}\n"))
            ),
            "1100\n\n7\n\nend\n",
            "1107 3",
        ),
    ];
    for (unit, keys, answer) in lessons {
        let folder = Folder::with(&[("a.tutor", &format!("unit    long\n{unit}"))]);
        let ir = folder.run("tutorc a.tutor --emit=ir").succeeds().stdout;
        assert!(ir.contains("a.long.3") || ir.contains("a.sum.3"));
        folder.feed("tutorc a.tutor -O0 --run", keys).succeeds().shows(answer);
    }
}

#[test]
fn deep_calls_of_a_unit_with_a_large_frame_end_in_an_error() {
    let sum: String = (0..400).map(|at| format!("v(n1+{})+(", at % 100 + 2)).collect();
    let lesson = format!("unit    u\ncalc    v150⇐{sum}1{}\ndo      u\n", ")".repeat(400));
    Folder::with(&[("a.tutor", &lesson)]).run("tutorc a.tutor --run").exits(1).reports("nested too deep");
}

#[test]
fn blocks_nest_only_so_deep() {
    let folder = Folder::with(&[("a.tutor", &("loop\n".repeat(201) + &"endloop\n".repeat(200)))]);
    folder.run("tutorc a.tutor --check").exits(1).reports("a.tutor:201:1").reports("at most 200 deep");
}

#[test]
fn the_drill_explains_a_slip() {
    let folder = Folder::copy_of(&project("examples/tutor"));
    folder.run("tutorc fractions.tutor").succeeds().reports_nothing();
    folder.feed("./fractions", "@touch 100,270\n").succeeds().shows("one third full");
    folder.feed("./fractions", "b\n\n1/2+1/3\n").succeeds().shows("Problem 1 of 5").shows("single fraction");
    folder.feed("./fractions", "b\n\n9\n").succeeds().shows("Too large");
}

fn mutate(random: &mut Rng, lessons: &[Vec<char>]) -> String {
    let pieces: Vec<&str> =
        "( ) < > , ; : = ⇐ « » ‡ ' \" $$ {^54} {'67} \n . 0 - 99999999999999999999 x q é".split(' ').collect();
    let mut text = random.choice(lessons).unwrap().clone();
    for _ in 0..random.u32(1..6) {
        let (at, other) = (random.usize(..=text.len()), random.choice(lessons).unwrap());
        let (end, from) = ((at + random.usize(..12)).min(text.len()), random.usize(..other.len()));
        match random.u32(..4) {
            0 => _ = text.drain(at..end),
            1 => _ = text.splice(at..end, other[from..].iter().copied().take(random.usize(..40))),
            2 => _ = text.splice(at..at, "\n        ".chars()),
            _ => _ = text.splice(at..at, random.choice(&pieces).unwrap().chars()),
        }
    }
    text.into_iter().collect()
}

/// Whatever is left of a lesson under `--keep-going` must make sound code of both kinds.
fn compile(text: &str) {
    let mut sources = Sources::new(Arc::new(MemoryFiles::default()), Vec::new(), Spelling::Plain);
    let (file, options, mut diagnostics) = (sources.add("a.tutor", text), Options::default(), Vec::new());
    let tree = tutor::parse(&mut sources, file, &options, &mut diagnostics);
    let lesson = tutor::check(&sources, &tree, &options, &mut diagnostics);
    diagnostics.into_iter().for_each(|diagnostic| _ = diagnostic.resolve(&sources));
    tercet_ir::verify(&tutor::lower(&sources, &lesson)).unwrap();
    assert!(!bytecode::listing(&sources, &lesson, &bytecode::compile(&lesson)).is_empty());
}

#[test]
fn no_mutation_of_a_lesson_panics() {
    let files = ["tests/tutor", "examples/tutor"].into_iter().flat_map(|folder| files_under(&project(folder)));
    let texts = files.filter_map(|file| fs::read_to_string(file).ok()).filter(|text| !text.contains("expand too far"));
    let lessons: Vec<Vec<char>> = texts.map(|text| text.chars().collect()).collect();
    let mutate_and_compile = move || {
        let mut random = Rng::with_seed(setting("TERCET_SEED", 0));
        for _ in 0..setting("TERCET_ROUNDS", 300) {
            let text = mutate(&mut random, &lessons);
            assert!(panic::catch_unwind(|| compile(&text)).is_ok(), "{text}");
        }
    };
    thread::Builder::new().stack_size(64 << 20).spawn(mutate_and_compile).unwrap().join().unwrap();
}
