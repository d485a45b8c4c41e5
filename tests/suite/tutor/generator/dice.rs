//! Random choices that can be made again with one of them changed, which gives a near copy of what they made.

use fastrand::Rng;

pub struct Dice {
    random: Rng,
    /// How many choices are left before the one that is changed.
    twist: Option<usize>,
    pub thrown: usize,
}

impl Dice {
    pub fn new(seed: u64, twist: Option<usize>) -> Dice {
        Dice { random: Rng::with_seed(seed), twist, thrown: 0 }
    }

    /// Every choice takes one number, so those after a changed one stay as they were.
    pub fn seed(&mut self) -> u64 {
        let (number, is_twisted) = (self.random.u64(..), self.twist == Some(self.thrown));
        self.thrown += 1;
        number.wrapping_add(is_twisted.into())
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.seed() % count as u64) as usize
    }

    pub fn between(&mut self, least: i64, most: i64) -> i64 {
        least + self.below((most - least + 1) as usize) as i64
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// One of the words of `choices`.
    pub fn word(&mut self, choices: &str) -> String {
        self.pick(&choices.split_whitespace().collect::<Vec<_>>()).into()
    }
}
