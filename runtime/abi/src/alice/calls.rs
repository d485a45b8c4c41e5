//! The runtime calls of ALICE. One that meets a run-time error reports it and ends the process.

use super::memory::Site;

/// Where the high half of the result of [`find_order`] begins.
pub const CALLEE_SHIFT: u32 = 32;

runtime_calls! {
    $ language = "alice", exporter = export_alice_calls;

    /// Prints a word as bits.
    fn print_bits(word: u64);
    /// Prints a word in decimal.
    fn print_number(word: u64);
    /// Prints a word as characters.
    fn print_text(word: u64);
    /// Prints `length` bytes of UTF-8.
    fn print_bytes(bytes: *const u8, length: usize);
    /// Reads a word as bits.
    fn input_bits(site: Site) -> u64;
    /// Reads a word in decimal.
    fn input_number(site: Site) -> u64;
    /// Reads a word as characters.
    fn input_text(site: Site) -> u64;
    /// Executes `word` as an order, with all variables in memory. `line` is the place of the `FINDORDER`'s line in its
    /// program. The low half of the result is the place of the line to go on from, where one past the last ends the
    /// program. The high half is 0, or one more than the place in the image of a program to call first.
    fn find_order(site: Site, line: usize, word: u64) -> u64;
    /// Reports a call that would nest too deep, made in the line that `find_order` last reached.
    fn found_call_too_deep();
    /// Reports an index above 25.
    fn bad_index(site: Site, index: u64);
    /// Reports a division by zero.
    fn division_by_zero(site: Site);
    /// Reports a call that would nest too deep.
    fn too_deep(site: Site);
}
