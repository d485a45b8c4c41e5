//! `randu` and the permutation commands.

use tercet_abi::tutor::calls::{Bits, Flow};
use tercet_abi::tutor::memory::Address;

use crate::chance::{Generator, MAX_POOL, Pool};
use crate::state::State;

/// A private pair of pools takes four words, each with this many numbers.
const PER_WORD: u32 = 60;

impl State<'_> {
    fn generator(&mut self) -> &mut Generator {
        self.stores.seeded.as_mut().unwrap_or(&mut self.luggage.generator)
    }

    pub fn random_fraction(&mut self) {
        let fraction = self.generator().fraction();
        self.give_float(fraction);
    }

    /// The result is 0 if `most` is below 1.
    pub fn random_integer(&mut self, most: i64) {
        let number = self.generator().below(most.max(0) as u64) as i64 + i64::from(most > 0);
        self.give(number);
    }

    pub fn seed(&mut self, Bits(seed): Bits) {
        self.stores.seeded = Some(Generator(seed as u64));
    }

    pub fn unseed(&mut self) {
        self.stores.seeded = None;
    }

    /// Changes the session's own pools, or those in the variables at `address`.
    fn with_pools(&mut self, address: i64, change: impl FnOnce(&mut Self, &mut [Pool; 2])) -> Flow {
        let Ok(first) = usize::try_from(address) else {
            let mut pools = self.stores.pools;
            change(self, &mut pools);
            self.stores.pools = pools;
            return Ok(());
        };
        self.check(self.memory.run(Address(first), 4))?;
        let mask = (1 << PER_WORD) - 1;
        let half = |word: usize| self.memory.bits(first + word) as u128 & mask;
        let mut pools = [0, 2].map(|word| Pool(half(word) | half(word + 1) << PER_WORD));
        change(self, &mut pools);
        for (word, half) in (first..).zip(pools.iter().flat_map(|pool| [pool.0 & mask, pool.0 >> PER_WORD])) {
            self.memory.set_bits(word, half as i64);
        }
        Ok(())
    }

    pub fn setperm(&mut self, count: i64, pool: i64) -> Flow {
        if !(0..=MAX_POOL).contains(&count) {
            return self.fail(format!("`setperm` takes from 0 to {MAX_POOL} numbers, not {count}"));
        }
        self.with_pools(pool, |_, pools| *pools = [Pool::of(count); 2])
    }

    pub fn randp(&mut self, pool: i64) -> Flow {
        self.with_pools(pool, |state, pools| {
            let number = pools[0].draw(state.generator());
            state.give(number);
        })
    }

    pub fn remove(&mut self, number: i64, pool: i64) -> Flow {
        self.with_pools(pool, |_, pools| pools[1].remove(number))
    }

    pub fn modperm(&mut self, pool: i64) -> Flow {
        self.with_pools(pool, |_, pools| pools[0] = pools[1])
    }
}
