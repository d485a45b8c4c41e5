//! The atom table.
//!
//! Invariant: an atom's text never moves, and is freed only by [`Atoms::sweep`], during a collection. So the `&str`
//! that [`Atoms::text`] gives outlives the borrow of the table, and is good for as long as a cell is.

use rustc_hash::{FxBuildHasher, FxHashMap};
use std::{cmp::Ordering, hash::BuildHasher};

use crate::cell::{Atom, names::WELL_KNOWN};

pub struct Atoms {
    entries: Vec<Entry>,
    /// A hash table with linear probing, at most half full, whose size is a power of two. It keeps the hashes, so a text
    /// is hashed once however long it is, and however often the table grows or is swept.
    slots: Vec<Slot>,
    free: Vec<Atom>,
    /// The atom of each ASCII character, or 0 until it is first needed.
    characters: [Atom; 128],
    /// For a long atom that is not ASCII and has been taken apart, the offset of every [`STRIDE`]th character.
    landmarks: FxHashMap<Atom, Box<[usize]>>,
    /// Roughly the bytes taken by the atoms made since the last sweep.
    pub growth: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct Slot {
    hash: u32,
    atom: Atom,
}

const VACANT: Slot = Slot { hash: 0, atom: Atom::MAX };

#[derive(Clone, Copy)]
struct Entry {
    text: &'static str,
    /// The first eight bytes, big-endian, which settle most comparisons.
    prefix: u64,
    characters: u32,
    life: Life,
}

#[derive(Clone, Copy, PartialEq)]
enum Life {
    /// The text is the executable's.
    Permanent,
    /// The text is a leaked box.
    Owned,
    Marked,
    Free,
}

const STRIDE: usize = 16;

/// What an atom costs beside its text.
const OVERHEAD: usize = 80;

/// Room for the atoms that a short run makes.
const SPARE: usize = 100;

impl Atoms {
    /// `program` is the atoms that are numbered after the well-known ones.
    pub fn new(program: &[&'static str]) -> Atoms {
        let capacity = WELL_KNOWN.len() + program.len() + SPARE;
        let mut atoms = Atoms::default();
        atoms.entries.reserve(capacity);
        atoms.rehash(2 * capacity);
        for text in WELL_KNOWN.iter().chain(program) {
            atoms.add(text, hash_of(text), Life::Permanent);
        }
        atoms
    }

    #[inline]
    pub fn intern(&mut self, text: &str) -> Atom {
        match text.as_bytes() {
            &[byte] => self.of_character(byte.into()),
            _ => self.find_or_add(text),
        }
    }

    fn find_or_add(&mut self, text: &str) -> Atom {
        let hash = hash_of(text);
        self.find(text, hash).unwrap_or_else(|| {
            self.growth += text.len() + OVERHEAD;
            self.add(Box::leak(text.into()), hash, Life::Owned)
        })
    }

    #[inline]
    fn find(&self, text: &str, hash: u32) -> Option<Atom> {
        let mask = self.slots.len().checked_sub(1)?;
        let mut probed = (hash as usize..).map(|at| self.slots[at & mask]).take_while(|&slot| slot != VACANT);
        probed.find(|slot| slot.hash == hash && self.entries[slot.atom as usize].text == text).map(|slot| slot.atom)
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        let mask = self.slots.len() - 1;
        let mut at = slot.hash as usize & mask;
        while self.slots[at] != VACANT {
            at = (at + 1) & mask;
        }
        self.slots[at] = slot;
    }

    /// Makes a table of at least this size, without the atoms that have been freed.
    fn rehash(&mut self, size: usize) {
        for slot in std::mem::replace(&mut self.slots, vec![VACANT; size.next_power_of_two()]) {
            if slot != VACANT && self.entries[slot.atom as usize].life != Life::Free {
                self.place(slot);
            }
        }
    }

    /// The atom is never reclaimed, provided that no atom has yet been made by `intern`.
    pub fn intern_static(&mut self, text: &'static str) -> Atom {
        let hash = hash_of(text);
        self.find(text, hash).unwrap_or_else(|| self.add(text, hash, Life::Permanent))
    }

    fn add(&mut self, text: &'static str, hash: u32, life: Life) -> Atom {
        if 2 * self.count() + 2 > self.slots.len() {
            self.rehash(2 * self.count() + 2);
        }
        let characters = if text.is_ascii() { text.len() } else { text.chars().count() } as u32;
        let prefix =
            text.bytes().take(8).zip((0..8).rev()).fold(0, |sum, (byte, at)| sum | u64::from(byte) << (8 * at));
        let entry = Entry { text, prefix, characters, life };
        let atom = self.free.pop().unwrap_or_else(|| {
            self.entries.push(entry);
            self.entries.len() as Atom - 1
        });
        self.entries[atom as usize] = entry;
        self.place(Slot { hash, atom });
        atom
    }

    #[inline(always)]
    pub fn of_character(&mut self, character: char) -> Atom {
        match self.characters.get(character as usize) {
            Some(&atom) if atom != 0 => atom,
            _ => self.of_new_character(character),
        }
    }

    fn of_new_character(&mut self, character: char) -> Atom {
        let atom = self.find_or_add(character.encode_utf8(&mut [0; 4]));
        if let Some(cached) = self.characters.get_mut(character as usize) {
            *cached = atom;
        }
        atom
    }

    /// The character of an atom that has just one.
    #[inline(always)]
    pub fn character(&self, atom: Atom) -> Option<char> {
        let entry = &self.entries[atom as usize];
        entry.text.chars().next().filter(|_| entry.characters == 1)
    }

    #[inline]
    pub fn text<'a>(&self, atom: Atom) -> &'a str {
        self.entries[atom as usize].text
    }

    /// The number of characters.
    #[inline]
    pub fn length(&self, atom: Atom) -> usize {
        self.entries[atom as usize].characters as usize
    }

    /// The offset in bytes of a character, or of the end.
    #[inline]
    pub fn offset(&mut self, atom: Atom, index: usize) -> usize {
        let Entry { text, characters, .. } = self.entries[atom as usize];
        if text.len() == characters as usize {
            return index;
        }
        let offsets = |from: usize| text[from..].char_indices().map(move |(at, _)| from + at).chain([text.len()]);
        let (known, ahead) = if index < 2 * STRIDE {
            (0, index)
        } else {
            let landmarks = self.landmarks.entry(atom).or_insert_with(|| offsets(0).step_by(STRIDE).collect());
            (landmarks[index / STRIDE], index % STRIDE)
        };
        offsets(known).nth(ahead).expect("the index is within the atom")
    }

    #[inline]
    pub fn compare(&self, left: Atom, right: Atom) -> Ordering {
        let (left, right) = (&self.entries[left as usize], &self.entries[right as usize]);
        left.prefix.cmp(&right.prefix).then_with(|| left.text.cmp(right.text))
    }

    /// A number that is in the same order as the atoms are, though two may share one.
    #[inline]
    pub fn prefix(&self, atom: Atom) -> u64 {
        self.entries[atom as usize].prefix
    }

    pub fn count(&self) -> usize {
        self.entries.len() - self.free.len()
    }

    /// Keeps an atom through the next sweep. A number that is no atom's is ignored.
    #[inline]
    pub fn mark(&mut self, atom: Atom) {
        if let Some(Entry { life: life @ Life::Owned, .. }) = self.entries.get_mut(atom as usize) {
            *life = Life::Marked;
        }
    }

    /// Frees the atoms that are not marked, and gives the bytes that the rest take.
    pub fn sweep(&mut self) -> usize {
        for atom in self.characters {
            self.mark(atom);
        }
        self.landmarks.retain(|atom, _| self.entries[*atom as usize].life != Life::Owned);
        let mut kept = 0;
        for (atom, entry) in self.entries.iter_mut().enumerate() {
            if entry.life == Life::Owned {
                entry.release();
                self.free.push(atom as Atom);
            } else if entry.life != Life::Free {
                kept += entry.text.len() + OVERHEAD;
                if entry.life == Life::Marked {
                    entry.life = Life::Owned;
                }
            }
        }
        self.rehash(self.slots.len());
        self.growth = 0;
        kept
    }
}

#[inline]
fn hash_of(text: &str) -> u32 {
    (FxBuildHasher.hash_one(text).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

/// A table with no atoms at all.
impl Default for Atoms {
    fn default() -> Atoms {
        let (entries, slots, free, landmarks) = Default::default();
        Atoms { entries, slots, free, characters: [0; 128], landmarks, growth: 0 }
    }
}

impl Entry {
    fn release(&mut self) {
        self.life = Life::Free;
        let text = std::mem::take(&mut self.text);
        // SAFETY: an owned text came from `Box::leak`, and nothing refers to its atom any more.
        drop(unsafe { Box::from_raw(std::ptr::from_ref(text).cast_mut()) });
    }
}

impl Drop for Atoms {
    fn drop(&mut self) {
        self.entries.iter_mut().filter(|entry| entry.life == Life::Owned).for_each(Entry::release);
    }
}
