//! Calls a target's `check`: from libFuzzer, or in an ordinary build on each file that is named.

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|input: &[u8]| crate::check(input));

#[cfg(not(fuzzing))]
pub fn main() {
    for path in std::env::args().skip(1) {
        crate::check(&std::fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}")));
    }
}
