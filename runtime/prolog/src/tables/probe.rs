//! Where a hashed index of the tables looks for a run of cells.
//!
//! ```text
//! d(7, 40)  d(7, 41)  d(7, 42)      slots s+40, s+41, s+42; where one is taken, s+t+40 and so on
//! ```
//!
//! A lookup mostly waits for memory. But programs tend to ask for neighbours in turn: the next number, atom or term in
//! the last argument. So the low bits of that cell are left out of the hash and added to the slot, and neighbours share
//! cache lines. That makes runs of full slots, which is why the search leaps on rather than stepping.

use crate::cell::{ATOM, Cell, INT, NAME_SHIFT, REF, TAG_BITS};

/// One less than the number of keys that count as neighbours.
const NEAR: u64 = 255;

#[derive(Clone, Copy, Default)]
pub struct Probe {
    place: u32,
    /// Bits that have nothing to do with the slot, for telling entries apart without fetching their cells.
    pub check: u32,
    /// Odd, so that it comes to every slot.
    leap: u32,
}

impl Probe {
    #[inline(always)]
    pub fn new(cells: &[Cell]) -> Probe {
        let (mut hash, mut last) = (0, Cell::NONE);
        for &cell in cells {
            // Variables are numbered by their order, so one at the end would make a poor last cell.
            let word = if cell.tag() == REF { cell } else { std::mem::replace(&mut last, cell) };
            hash = mix(hash, word.0);
        }
        let shift = match last.tag() {
            INT => TAG_BITS,
            ATOM => NAME_SHIFT,
            _ => TAG_BITS + 1,
        };
        let hash = mix(hash, last.0 & !(NEAR << shift)).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(32);
        let (near, other) = ((last.0 >> shift & NEAR) as u32, (hash >> u32::BITS) as u32);
        Probe { place: (hash as u32).wrapping_add(near), check: other ^ near << 24, leap: other | 1 }
    }

    /// `length` is a power of two.
    #[inline(always)]
    pub fn slot(self, length: usize) -> usize {
        self.place as usize & (length - 1)
    }

    #[inline(always)]
    pub fn next(self) -> Probe {
        Probe { place: self.place.wrapping_add(self.leap), ..self }
    }
}

/// Atoms differ in their high bits and integers in their low ones, so both halves of the product are used.
#[inline(always)]
fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash.rotate_left(23) ^ word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
