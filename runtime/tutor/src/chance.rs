//! Random numbers, and the pools of `setperm`.

/// How many numbers a pool can hold.
pub const MAX_POOL: i64 = 120;

/// SplitMix64. Any state is a good seed.
#[derive(Clone, Copy)]
pub struct Generator(pub u64);

impl Generator {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// From 0 up to 1, which is left out.
    pub fn fraction(&mut self) -> f64 {
        (self.next() >> 16) as f64 / (1u64 << 48) as f64
    }

    /// From 0 up to `count`, which is left out.
    pub fn below(&mut self, count: u64) -> u64 {
        ((u128::from(self.next()) * u128::from(count)) >> 64) as u64
    }
}

/// The numbers not yet drawn. Bit 0 stands for 1.
#[derive(Clone, Copy, Default)]
pub struct Pool(pub u128);

impl Pool {
    pub fn of(count: i64) -> Pool {
        Pool((1 << count) - 1)
    }

    /// Gives 0 when the pool is empty.
    pub fn draw(&mut self, generator: &mut Generator) -> i64 {
        let chosen = generator.below(self.0.count_ones().into()) as usize;
        let number = (1..=MAX_POOL).filter(|number| self.0 >> (number - 1) & 1 != 0).nth(chosen).unwrap_or(0);
        self.remove(number);
        number
    }

    pub fn remove(&mut self, number: i64) {
        if (1..=MAX_POOL).contains(&number) {
            self.0 &= !(1 << (number - 1));
        }
    }
}
