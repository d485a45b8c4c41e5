//! Optimisation never changes a result, the order of solutions or an error. `tests/README.md` says how to run more.

mod generator;

use std::{
    env, fs,
    panic::{self, AssertUnwindSafe},
    sync::{
        Mutex,
        atomic::{AtomicU64, Ordering},
    },
    thread,
};

use crate::support::{Folder, Outcome, finish, installed};

/// A program that the interpreter has not finished in this many seconds of CPU time is left out.
const MOST_SECONDS: u32 = 2;

#[test]
fn compiled_code_agrees_with_the_interpreter() {
    for_programs(16, false, |_, _, _| {});
}

#[test]
fn all_agree_with_swi_prolog() {
    if installed("swipl") {
        for_programs(8, true, |folder, program, expected| {
            // SWI-Prolog 9.0 gives wrong answers for some clauses whose unifications it moves into the head.
            folder.write("peer.pl", ":- set_prolog_flag(optimise_unify, false).\n:- include('main.pl').\n");
            let flags = if program.starts_with(generator::SWI_DIALECT) { "" } else { "--traditional" };
            limited(folder, 60, &format!("swipl {flags} -q peer.pl")).prints(expected);
        });
    }
}

/// Checks the programs of a range of seeds on every core, and names all that fail.
fn for_programs(usual_rounds: u64, portable: bool, check_more: impl Fn(&Folder, &str, &str) + Sync) {
    let setting = |name, usual| env::var(name).map_or(usual, |value| value.parse().unwrap());
    let (first, rounds) = (setting("TERCET_SEED", 0), setting("TERCET_ROUNDS", usual_rounds));
    let (next, slow, failed) = (AtomicU64::new(first), Mutex::new(Vec::new()), Mutex::new(Vec::new()));
    let work = || {
        for seed in
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&it| it < first + rounds)
        {
            let files = generator::program(seed, portable);
            match panic::catch_unwind(AssertUnwindSafe(|| check(&files, &check_more))) {
                Ok(true) => {}
                Ok(false) => slow.lock().unwrap().push(seed),
                Err(_) => {
                    eprintln!("seed {seed} fails, and its files are in {}", keep(seed, &files));
                    failed.lock().unwrap().push(seed);
                }
            }
        }
    };
    thread::scope(|scope| {
        (0..thread::available_parallelism().map_or(1, usize::from)).for_each(|_| _ = scope.spawn(work))
    });
    let (slow, failed) = (slow.into_inner().unwrap(), failed.into_inner().unwrap());
    println!("{} programs agree; left out as slow: {slow:?}", rounds as usize - slow.len() - failed.len());
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
    assert!(slow.len() as u64 <= 1 + rounds / 50, "too many programs were left out: {slow:?}");
}

/// Compiles both ways, and runs each way with and without the collector under stress. Gives false if it is too slow.
fn check(files: &[(&str, String)], check_more: &impl Fn(&Folder, &str, &str)) -> bool {
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| folder.write(name, text));
    let interpreted = limited(&folder, MOST_SECONDS, "prologc --interpret main.pl");
    if interpreted.status == Some(OUT_OF_TIME) || interpreted.stdout.contains("resource_error") {
        return false;
    }
    let expected = interpreted.succeeds().stdout;
    assert!(expected.lines().count() > 40, "the program does too little to be a test");
    for level in ["-O2", "-O0"] {
        folder.run(&format!("prologc {level} -j1 main.pl -o program{level}")).succeeds();
    }
    for line in ["./program-O2", "./program-O0"] {
        limited(&folder, 20, line).succeeds().prints(&expected);
    }
    for line in ["./program-O2", "./program-O0", "prologc --interpret main.pl"] {
        limited(&folder, 120, &format!("TERCET_GC_STRESS=1 {line}")).succeeds().prints(&expected);
    }
    check_more(&folder, &files[0].1, &expected);
    true
}

/// The shell's status for a command that `SIGXCPU` has ended.
const OUT_OF_TIME: i32 = 128 + libc::SIGXCPU;

fn limited(folder: &Folder, seconds: u32, line: &str) -> Outcome {
    let script = format!("ulimit -c 0; ulimit -St {seconds}; {line}; exit $?");
    finish(folder.command("sh -c").arg(script).env("TERCET_STACK_LIMIT", "256m"), "")
}

/// Writes a program where it outlasts the test, and gives the folder.
fn keep(seed: u64, files: &[(&str, String)]) -> String {
    let folder = format!("{}/random-{seed}", env!("CARGO_TARGET_TMPDIR"));
    fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(name, text)| fs::write(format!("{folder}/{name}"), text).unwrap());
    folder
}
