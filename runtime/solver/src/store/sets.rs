//! Narrowing one domain by others: a word at a time where it is small, and else range by range.

use super::{Outcome, SMALL, Store};
use crate::model::{INF, Range, SUP, Var};
use crate::ranges::normalize;

const SMALL_WORDS: usize = SMALL as usize / 64;

impl Store {
    /// Keeps `y` within `x + offset`, or within `offset - x` if `negated`.
    #[inline]
    pub fn follow(&mut self, y: Var, x: Var, negated: bool, offset: i64) -> Outcome {
        let (low, high) = moved(self.bounds(x), negated, offset);
        self.set_bounds(y, low, high)?;
        if self.has_holes(x) { self.follow_holes(y, x, negated, offset) } else { Ok(()) }
    }

    fn follow_holes(&mut self, y: Var, x: Var, negated: bool, offset: i64) -> Outcome {
        if !self.fits(y, SMALL) || !self.is_finite(x) {
            return self.keep_image(y, x, &|range, image| image.push(moved(range, negated, offset)));
        }
        self.keep_windows(y, |store, base| {
            if negated { store.mirrored_window(x, base - offset) } else { store.window(x, base - offset) }
        })
    }

    /// Narrows each to the other.
    pub fn equate(&mut self, x: Var, y: Var) -> Outcome {
        self.follow(y, x, false, 0)?;
        self.follow(x, y, false, 0)
    }

    /// Keeps `y` within `x` and `-x`.
    pub fn follow_either_sign(&mut self, y: Var, x: Var) -> Outcome {
        if !self.fits(y, SMALL) {
            return self.keep_image(y, x, &|(low, high), image| image.extend([(low, high), (-high, -low)]));
        }
        self.keep_windows(y, |store, base| store.window(x, base) | store.mirrored_window(x, base))
    }

    /// The window on `-x`.
    fn mirrored_window(&self, x: Var, base: i64) -> u64 {
        self.window(x, -base - 63).reverse_bits()
    }

    #[inline]
    fn keep_windows(&mut self, x: Var, kept: impl Fn(&Store, i64) -> u64) -> Outcome {
        let mut base = self.min(x);
        while base <= self.max(x) {
            self.remove_window(x, base, !kept(self, base))?;
            base += 64;
        }
        Ok(())
    }

    /// Keeps `y` within the ranges that `map` makes from those of `x`.
    pub fn keep_image(&mut self, y: Var, x: Var, map: &dyn Fn(Range, &mut Vec<Range>)) -> Outcome {
        let mut image = std::mem::take(&mut self.spare[1]);
        image.clear();
        self.ranges(x).for_each(|range| map(range, &mut image));
        normalize(&mut image);
        let outcome = self.intersect(y, &image);
        self.spare[1] = image;
        outcome
    }
}

#[inline]
fn moved((low, high): Range, negated: bool, offset: i64) -> Range {
    let (low, high) = if negated { (-high, -low) } else { (low, high) };
    (if low == INF { i64::MIN } else { low + offset }, if high == SUP { i64::MAX } else { high + offset })
}

/// Gathers the values that one variable may keep.
#[derive(Default)]
pub(crate) struct Union {
    base: i64,
    /// How many of `words` are in use. With none, `ranges` is.
    length: usize,
    words: [u64; SMALL_WORDS],
    ranges: Vec<Range>,
}

impl Union {
    pub fn start(&mut self, store: &Store, target: Var) {
        let (min, max) = store.bounds(target);
        self.base = min;
        self.length = if store.fits(target, SMALL) { (max - min) as usize / 64 + 1 } else { 0 };
        self.words = [0; SMALL_WORDS];
        self.ranges.clear();
    }

    /// The value must be one of the target's.
    #[inline]
    pub fn add_value(&mut self, value: i64) {
        if self.length == 0 {
            return self.ranges.push((value, value));
        }
        let offset = (value - self.base) as usize;
        self.words[offset / 64] |= 1 << (offset % 64);
    }

    #[inline]
    pub fn add_domain(&mut self, store: &Store, x: Var) {
        if self.length == 0 {
            self.ranges.extend(store.ranges(x));
        }
        for (i, word) in self.words[..self.length].iter_mut().enumerate() {
            *word |= store.window(x, self.base + 64 * i as i64);
        }
    }

    pub fn narrow(&mut self, store: &mut Store, target: Var) -> Outcome {
        if self.length == 0 {
            normalize(&mut self.ranges);
            return store.intersect(target, &self.ranges);
        }
        (0..self.length).try_for_each(|i| store.remove_window(target, self.base + 64 * i as i64, !self.words[i]))
    }
}
