//! What the generator needs to know of a procedure before it has compiled it.

mod calls;
mod groundness;
mod scale;

pub use calls::{Calls, analyse_calls};
pub use groundness::Groundness;
pub use scale::Scale;

/// A set of argument positions. Those past 63 are never in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Positions(u64);

impl Positions {
    const ALL: Positions = Positions(u64::MAX);

    pub fn contains(self, position: usize) -> bool {
        position < 64 && self.0 >> position & 1 == 1
    }
}

impl FromIterator<bool> for Positions {
    fn from_iter<I: IntoIterator<Item = bool>>(members: I) -> Positions {
        Positions((0..64).zip(members).map(|(position, member)| u64::from(member) << position).sum())
    }
}
