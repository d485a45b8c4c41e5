//! Optimisation never changes a result, the order of solutions or an error.
//!
//! `TERCET_ROUNDS` sets how many programs are tried, and `TERCET_SEED` the first.

mod generator;

use std::ops::Range;

use crate::support::{Folder, finish, installed};

fn seeds(usual_rounds: u64) -> Range<u64> {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let first = setting("TERCET_SEED", 0);
    first..first + setting("TERCET_ROUNDS", usual_rounds)
}

/// Compiles both ways, and runs each executable with and without the collector under stress.
fn check_compiled(folder: &Folder, file: &str, expected: &str) {
    assert!(expected.lines().count() > 70, "{file} does too little to be a test");
    for level in ["-O2", "-O0"] {
        folder.run(&format!("prologc {level} {file} -o program")).succeeds();
        folder.run(&format!("./program {file} {level}")).succeeds().prints(expected);
        let mut stressed = folder.command(&format!("./program {file} {level} stressed"));
        finish(stressed.env("TERCET_GC_STRESS", "1"), "").succeeds().prints(expected);
    }
}

#[test]
fn compiled_code_agrees_with_the_interpreter() {
    for seed in seeds(4) {
        let file = format!("seed{seed}.pl");
        let folder = Folder::with(&[(&file, &generator::program(seed, false))]);
        check_compiled(&folder, &file, &folder.run(&format!("prologc --interpret {file}")).succeeds().stdout);
    }
}

#[test]
fn compiled_code_agrees_with_swi_prolog() {
    for seed in seeds(1).filter(|_| installed("swipl")) {
        let file = format!("seed{seed}.pl");
        // SWI-Prolog 9.0 gives wrong answers for some clauses whose unifications it moves into the head.
        let peer = format!(":- set_prolog_flag(optimise_unify, false).\n:- include('{file}').\n");
        let folder = Folder::with(&[(&file, &generator::program(seed, true)), ("peer.pl", &peer)]);
        check_compiled(&folder, &file, &folder.run("swipl --traditional -q peer.pl").stdout);
    }
}
