//! What is known about the values of variables at one point of a function.
//!
//! Assumes that it is told of every write: `set` for a fixed address, and `forget` for whatever a call, a `FINDORDER`
//! or a computed index may write. Where paths join only what holds on each is kept, and at the head of a loop nothing.

use super::call_graph::Addresses;

/// How many variables are followed at once. The oldest fact makes way.
const MOST_FACTS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fact {
    pub most: u64,
    /// Whether the value is `most` itself.
    pub exact: bool,
}

#[derive(Clone, Default)]
pub struct Known(Vec<(u32, Fact)>);

impl Known {
    pub fn get(&self, address: u32) -> Option<Fact> {
        self.0.iter().find(|&&(other, _)| other == address).map(|&(_, fact)| fact)
    }

    pub fn set(&mut self, address: u32, fact: Option<Fact>) {
        self.0.retain(|&(other, _)| other != address);
        self.0.extend(fact.map(|fact| (address, fact)));
        self.0.drain(..self.0.len().saturating_sub(MOST_FACTS));
    }

    pub fn forget(&mut self, addresses: &Addresses) {
        self.0.retain(|&(address, _)| !addresses.contains(address));
    }

    /// Keeps what also holds on another path.
    pub fn meet(&mut self, other: &Known) {
        self.0.retain_mut(|(address, fact)| {
            let Some(theirs) = other.get(*address) else { return false };
            *fact = Fact { most: fact.most.max(theirs.most), exact: fact.exact && *fact == theirs };
            true
        });
    }
}
