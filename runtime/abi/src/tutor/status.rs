//! The judging states, as the four status bits of the thesis's appendix B.1.1.

/// No arrow is under way.
pub const REGULAR: u8 = 0b0000_0000;
/// Between an arrow and its first judging command.
pub const AFTER_ARROW: u8 = 0b0001_0000;
/// Looking for a judging command that matches.
pub const JUDGING: u8 = 0b1000_0000;
/// Running the commands after `specs`, with the verdict's bit.
pub const AFTER_SPECS: u8 = 0b0001_0000;
/// Looking for the end of the arrow's block.
pub const SEARCHING: u8 = 0b1101_0000;

/// The verdict "ok". A verdict's bit alone is the state that runs the reply to a match.
pub const OK: u8 = 0b0100_0000;
/// The verdict "wrong" or "no".
pub const NO: u8 = 0b0010_0000;

/// Set in the two states that skip regular commands.
pub const SKIPPING: u8 = 0b1000_0000;
pub const ALL: u8 = 0b1111_0000;
