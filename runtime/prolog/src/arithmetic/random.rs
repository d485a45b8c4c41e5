//! Random numbers, by the SplitMix64 generator. Unless the program seeds it, each run gives other numbers.

use num_bigint::BigInt;
use std::hash::{BuildHasher, RandomState};

use crate::machine::Machine;

impl Machine {
    fn random_word(&mut self) -> u64 {
        let state = self.random.get_or_insert_with(|| RandomState::new().hash_one(0));
        *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (*state ^ *state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    /// A float strictly between 0 and 1.
    pub fn random_float(&mut self) -> f64 {
        ((self.random_word() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// As `random_below`, for a bound of one word.
    pub(super) fn random_small(&mut self, bound: i64) -> i64 {
        ((u128::from(self.random_word()) * bound as u128) >> 64) as i64
    }

    /// An integer from 0 up to, but not including, a positive bound.
    pub(super) fn random_below(&mut self, bound: BigInt) -> BigInt {
        // A word more than the bound has makes the remainder's bias too small to see.
        (0..bound.bits().div_ceil(64) + 1).fold(BigInt::ZERO, |bits, _| (bits << 64) + self.random_word()) % bound
    }
}
