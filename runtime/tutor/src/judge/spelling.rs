//! Whether a student's word is the author's, or a slip for it.

use tercet_abi::tutor::names::Specs;
use tercet_abi::tutor::response::{self, CURLY_APOSTROPHE};
use tercet_abi::tutor::word::{ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE};

/// The parts of a number by which `specs toler` lets it be off, and by which it may be off and count as misspelled.
const TOLERATED: f64 = 0.01;
const NEAR: f64 = 0.1;

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Same,
    /// Only the capitals differ.
    Capital,
    Misspelled,
}

pub fn fit(typed: &str, wanted: &str, specs: i64) -> Option<Fit> {
    if typed == wanted {
        return Some(Fit::Same);
    }
    if let Some(wanted) = response::value(wanted) {
        let error = (response::value(typed)? - wanted).abs();
        let within = |part: f64| error <= ((part + RELATIVE_TOLERANCE) * wanted.abs()).max(ABSOLUTE_TOLERANCE);
        if within(if Specs::Toler.is_in(specs) { TOLERATED } else { 0.0 }) {
            return Some(Fit::Same);
        }
        return (within(NEAR) && !Specs::Nodiff.is_in(specs) && !Specs::Nospell.is_in(specs))
            .then_some(Fit::Misspelled);
    }
    if !typed.chars().next()?.to_lowercase().eq(wanted.chars().next()?.to_lowercase()) {
        return None;
    }
    if typed.contains(CURLY_APOSTROPHE) || wanted.contains(CURLY_APOSTROPHE) {
        return fit(&typed.replace(CURLY_APOSTROPHE, "'"), &wanted.replace(CURLY_APOSTROPHE, "'"), specs);
    }
    let (lower_typed, lower_wanted) = (typed.to_lowercase(), wanted.to_lowercase());
    if lower_typed == lower_wanted {
        let only_adds =
            typed.chars().zip(wanted.chars()).all(|(typed, wanted)| typed == wanted || wanted.is_lowercase());
        return Some(if Specs::Okcap.is_in(specs) && only_adds { Fit::Same } else { Fit::Capital });
    }
    let slips = match wanted.chars().count() {
        0..4 => 0,
        4..9 => 1,
        _ => 2,
    };
    let is_near = || strsim::osa_distance(&lower_typed, &lower_wanted) <= slips;
    (!Specs::Nospell.is_in(specs) && typed.len().abs_diff(wanted.len()) <= 2 * slips && is_near())
        .then_some(Fit::Misspelled)
}

/// How `phrase` fits the start of `words`: as its worst word does.
pub fn phrase_fit(words: &[&str], phrase: &[String], specs: i64) -> Option<Fit> {
    let words = words.get(..phrase.len())?;
    words.iter().zip(phrase).try_fold(Fit::Same, |worst, (typed, wanted)| Some(worst.max(fit(typed, wanted, specs)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_slips_pass_for_triangle() {
        assert_eq!(
            ["tringle", "triangel", "triangl"].map(|typed| fit(typed, "triangle", 0)),
            [Some(Fit::Misspelled); 3]
        );
        assert_eq!(["rectangle", "trial"].map(|typed| fit(typed, "triangle", 0)), [None; 2]);
    }

    #[test]
    fn a_curly_apostrophe_is_a_plain_one() {
        assert_eq!(response::words("don’t", ""), [(0, "don’t")]);
        assert_eq!([fit("don’t", "don't", 0), fit("don't", "don’t", 0)], [Some(Fit::Same); 2]);
    }

    #[test]
    fn okcap_works_one_way() {
        let okcap = 1 << Specs::Okcap as u32;
        assert_eq!(fit("Paris", "paris", okcap), Some(Fit::Same));
        assert_eq!(fit("paris", "Paris", okcap), Some(Fit::Capital));
    }
}
