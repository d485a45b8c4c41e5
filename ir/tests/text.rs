//! The IR tested through its text: each file under `invalid/` breaks one rule, and each under `passes/` shows a module
//! before and after optimisation.

use std::path::{Path, PathBuf};

use tercet_ir::{optimize, parse, verify};

fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect();
    assert!(!files.is_empty());
    files
}

#[test]
fn each_broken_rule_is_named() {
    for (path, text) in files("invalid") {
        let expected = text.lines().next().unwrap().strip_prefix("; error: ").unwrap();
        let message = match parse(&text) {
            Ok(module) => verify(&module).expect_err(&path.to_string_lossy()).to_string(),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(expected), "{}: {message}", path.display());
    }
}

#[test]
fn passes_give_the_expected_module() {
    for (path, text) in files("passes") {
        let (before, after) = text.split_once("; becomes\n").unwrap();
        let mut module = parse(before).unwrap();
        verify(&module).unwrap();
        optimize(&mut module);
        verify(&module).unwrap();
        assert_eq!(module.to_string(), parse(after).unwrap().to_string(), "{}", path.display());
    }
}

/// `TERCET_FUZZ_ROUNDS` makes a longer run.
#[test]
fn mutated_text_never_panics_and_what_verifies_round_trips() {
    let rounds = std::env::var("TERCET_FUZZ_ROUNDS").map_or(4000, |rounds| rounds.parse().unwrap());
    let texts: Vec<String> =
        files("passes").iter().map(|file| file.1.split("; becomes").next().unwrap().into()).collect();
    let words: Vec<Vec<&str>> =
        texts.iter().map(|text| text.split_inclusive([' ', '(', ')', ',', ':', '\n']).collect()).collect();
    let all = words.concat();
    let mut random = fastrand::Rng::with_seed(1);
    let mut below = |bound: usize| random.usize(..bound);
    let mut valid = 0;
    for _ in 0..rounds {
        let mut mutant = words[below(words.len())].clone();
        for _ in 0..=below(2) {
            let place = below(mutant.len());
            let alike: Vec<_> = all.iter().filter(|word| word.chars().next() == mutant[place].chars().next()).collect();
            match below(4) {
                0 => drop(mutant.remove(place)),
                1 => mutant.insert(place, all[below(all.len())]),
                _ => mutant[place] = alike[below(alike.len())],
            }
        }
        let Ok(mut module) = parse(&mutant.concat()) else { continue };
        if verify(&module).is_ok() {
            valid += 1;
            let text = module.to_string();
            assert_eq!(parse(&text).unwrap().to_string(), text);
            optimize(&mut module);
            assert_eq!(verify(&module), Ok(()), "{text}");
        }
    }
    assert!(valid > rounds / 20);
}
