//! Noticing, at almost no cost, that a walk over a term has come back to where it has been.

use rustc_hash::FxHashSet;

use crate::cell::Cell;

/// Steps before the first sample, and between samples.
const QUIET_STEPS: u32 = 4096;
const SAMPLE_STEPS: u32 = 127;

/// Remembers a sample of the places that a walk passes. An endless walk must pass one of them twice; from then on every
/// place is remembered. So a walk that skips the places it is told it has seen ends, and shared subterms do not make it
/// exponential.
pub struct Revisits {
    countdown: u32,
    seen: Option<Box<Seen>>,
}

#[derive(Default)]
struct Seen {
    places: FxHashSet<(Cell, Cell)>,
    repeated: bool,
}

impl Revisits {
    #[inline(always)]
    pub fn new() -> Revisits {
        Revisits { countdown: QUIET_STEPS, seen: None }
    }

    /// True only if this term was passed before.
    #[inline(always)]
    pub fn seen(&mut self, term: Cell) -> bool {
        self.seen_pair(term, Cell::NONE)
    }

    /// True only if this pair of terms was passed before.
    #[inline(always)]
    pub fn seen_pair(&mut self, left: Cell, right: Cell) -> bool {
        self.countdown -= 1;
        if self.countdown != 0 {
            return false;
        }
        let seen = self.seen.get_or_insert_with(Seen::new);
        let again = seen.note(left, right);
        self.countdown = if seen.repeated { 1 } else { SAMPLE_STEPS };
        again
    }
}

impl Seen {
    #[cold]
    fn new() -> Box<Seen> {
        Box::default()
    }

    #[cold]
    fn note(&mut self, left: Cell, right: Cell) -> bool {
        let again = !self.places.insert((left, right));
        self.repeated |= again;
        again
    }
}
