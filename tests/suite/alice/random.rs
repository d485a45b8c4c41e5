//! Random programs do the same at `-O2`, at `-O0` and on the order machine, however their blanks fall.

use fastrand::Rng;

use super::{generator, seeds};
use crate::support::Folder;

#[test]
fn short_words() {
    seeds(32).for_each(|seed| compare(2 * seed, (seed % 32) as u32 + 1));
}

#[test]
fn long_words() {
    seeds(32).for_each(|seed| compare(2 * seed + 1, (seed % 32) as u32 + 33));
}

fn compare(seed: u64, word_length: u32) {
    let sample = generator::sample(seed, word_length);
    let mut rng = Rng::with_seed(seed);
    let mut spellings = [as_written, without_blanks, with_stray_blanks];
    rng.shuffle(&mut spellings);
    let mut outcomes = ["--interpret", "-O2 --run", "-O0 --run"].into_iter().zip(spellings).map(|(way, spell)| {
        let folder = Folder::new();
        sample.files.iter().for_each(|(name, text)| folder.write(name, spell(text, &mut rng)));
        let line = format!("alicec p0.alice --word-length {word_length} --message-format=json {way}");
        let mut outcome = folder.feed(&line, &sample.input);
        // Wide numbers are there on purpose, and their warnings show the spelling.
        outcome.stderr = outcome.stderr.split_inclusive('\n').filter(|line| !line.contains("is too wide")).collect();
        outcome
    });
    let machine = outcomes.next().unwrap();
    machine.require(
        matches!(machine.status, Some(0 | 1)) && !machine.stderr.contains("severity"),
        &format!("run seed {seed}"),
    );
    for native in outcomes {
        let agrees =
            (native.status, &native.stdout, &native.stderr) == (machine.status, &machine.stdout, &machine.stderr);
        native.require(agrees, &format!("do for seed {seed} what the order machine does: {}", machine.stderr));
    }
}

fn as_written(text: &str, _: &mut Rng) -> String {
    text.to_owned()
}

fn without_blanks(text: &str, _: &mut Rng) -> String {
    text.replace(' ', "")
}

fn with_stray_blanks(text: &str, rng: &mut Rng) -> String {
    text.to_lowercase().chars().flat_map(|next| [Some(next), (rng.u8(..4) == 0).then_some(' ')]).flatten().collect()
}
