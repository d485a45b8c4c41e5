//! ALICE: what the programs and sessions under `tests/alice` cannot show.

mod examples;
mod files;
mod generator;
mod limits;
mod mutation;
mod prompt;
mod random;
mod saved_files;
mod signals;

use std::time::{Duration, Instant};

/// The first `count` seeds, and then more for as many seconds as `TERCET_FUZZ_SECONDS` says.
fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let seconds = std::env::var("TERCET_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(seconds);
    (0..).take_while(move |&seed| seed < count || Instant::now() < end)
}
