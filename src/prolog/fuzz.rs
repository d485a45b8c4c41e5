//! Seeded mutations of valid programs, through both front ends. `TERCET_FUZZ_SECONDS` makes each test run longer.

use std::{env, time::Instant};

use fastrand::Rng;
use tercet_frontend::{
    diagnostic::has_errors,
    prolog::nilsson::{lexer, parse},
    source::{FileId, Spelling},
};

use super::Prolog;
use crate::{job::Job, language::Language, settings::Settings};

/// None has an expansion hook, which a mutation could make run for ever.
const STANDARD: &[&str] = &[
    include_str!("../../tests/prolog/loading/directives.pl"),
    include_str!("../../tests/prolog/loading/lambdas.pl"),
    include_str!("../../tests/prolog/loading/own_library_names.pl"),
    include_str!("../../tests/prolog/loading/parts/shapes.pl"),
];

const NILSSON: &[&str] = &[
    include_str!("../../tests/prolog/nilsson/database.plg"),
    include_str!("../../tests/prolog/nilsson/lisp.plg"),
    include_str!("../../tests/prolog/nilsson/shapes.plg"),
];

const PIECES: &str = "( ) [ ] { } ' \" . , | : ; :- --> -> \\+ ! ^ >> / _ X ?x ? 0 -1 1.5 99999999999999999999 nil [] é \
    \n \u{a0} \0 call user system lisp if setof assert quote";

fn for_each_seed(least: u64, check: impl Fn(&mut Rng)) {
    let seconds: u64 = env::var("TERCET_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let start = Instant::now();
    let seeds = (0..).take_while(|&seed| seed < least || start.elapsed().as_secs() < seconds);
    seeds.for_each(|seed| check(&mut Rng::with_seed(seed)));
}

/// Replaces a few words or marks, which often leaves the program valid.
fn mutated(rng: &mut Rng, programs: &[&str]) -> String {
    let lines = rng.choice(programs).unwrap().lines();
    let mut text = lines.filter(|line| !line.starts_with(['%', ';'])).collect::<Vec<_>>().join("\n");
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    for _ in 0..rng.usize(1..4) {
        let at = text.floor_char_boundary(rng.usize(..text.len()));
        let start = text[..at].trim_end_matches(char::is_alphanumeric).len();
        let end = text.len() - text[at..].trim_start_matches(char::is_alphanumeric).len();
        text.replace_range(start..end, &format!(" {}", rng.choice(&pieces).unwrap()));
    }
    text
}

/// Checks a program, and lowers it if it is valid.
fn compile(name: &str, text: &str) {
    let mut job = Job::new(&Settings { optimize: true, ..Settings::default() }, Spelling::Exact);
    let file = job.sources.add(name, text);
    let program = Prolog::check(&mut job, &[file]).unwrap();
    if !has_errors(&job.diagnostics) {
        let verdict = tercet_ir::verify(&Prolog::lower(&mut job, &program));
        assert!(verdict.is_ok(), "{text}");
    }
    assert!(job.take_messages().len() <= text.len());
}

#[test]
fn no_mutation_of_a_standard_program_panics() {
    for_each_seed(20, |rng| compile("mutant.pl", &mutated(rng, STANDARD)));
}

#[test]
fn no_mutation_of_a_nilsson_program_panics() {
    for_each_seed(4, |rng| compile("mutant.plg", &mutated(rng, NILSSON)));
}

#[test]
fn an_s_expression_is_read_back_as_it_was_printed() {
    let printed = |text: &str| -> Vec<String> {
        let mut tokens = lexer::tokens(text);
        std::iter::from_fn(|| parse::datum(FileId::default(), &mut tokens)).flatten().map(|it| it.to_string()).collect()
    };
    for_each_seed(200, |rng| {
        let first = printed(&mutated(rng, NILSSON));
        assert_eq!(printed(&first.join("\n")), first);
    });
}
