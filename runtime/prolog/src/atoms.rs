//! The atom table.
//!
//! Invariant: an atom's text never moves, and is freed only by [`Atoms::sweep`], during a collection. So the `&str`
//! that [`Atoms::text`] gives outlives the borrow of the table, and is good for as long as a cell is.

use rustc_hash::FxHashMap;
use std::cmp::Ordering;

use crate::cell::{Atom, names::WELL_KNOWN};

pub struct Atoms {
    entries: Vec<Entry>,
    by_text: FxHashMap<&'static str, Atom>,
    free: Vec<Atom>,
    /// The atom of each ASCII character, or 0 until it is first needed.
    characters: [Atom; 128],
    /// For a long atom that is not ASCII and has been taken apart, the offset of every [`STRIDE`]th character.
    landmarks: FxHashMap<Atom, Box<[usize]>>,
    /// Roughly the bytes taken by the atoms made since the last sweep.
    pub growth: usize,
}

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
        atoms.by_text.reserve(capacity);
        for text in WELL_KNOWN.iter().chain(program) {
            atoms.add(text, Life::Permanent);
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
        if let Some(&atom) = self.by_text.get(text) {
            return atom;
        }
        self.growth += text.len() + OVERHEAD;
        self.add(Box::leak(text.into()), Life::Owned)
    }

    /// The atom is never reclaimed, provided that no atom has yet been made by `intern`.
    pub fn intern_static(&mut self, text: &'static str) -> Atom {
        self.by_text.get(text).copied().unwrap_or_else(|| self.add(text, Life::Permanent))
    }

    fn add(&mut self, text: &'static str, life: Life) -> Atom {
        let prefix =
            text.bytes().take(8).zip((0..8).rev()).fold(0, |sum, (byte, at)| sum | u64::from(byte) << (8 * at));
        let entry = Entry { text, prefix, characters: text.chars().count() as u32, life };
        let atom = self.free.pop().unwrap_or_else(|| {
            self.entries.push(entry);
            self.entries.len() as Atom - 1
        });
        self.entries[atom as usize] = entry;
        self.by_text.insert(text, atom);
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
        self.by_text.retain(|_, atom| self.entries[*atom as usize].life != Life::Owned);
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
        self.growth = 0;
        kept
    }
}

/// A table with no atoms at all.
impl Default for Atoms {
    fn default() -> Atoms {
        let (entries, by_text, free, landmarks) = Default::default();
        Atoms { entries, by_text, free, characters: [0; 128], landmarks, growth: 0 }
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
        self.by_text.clear();
        self.entries.iter_mut().filter(|entry| entry.life == Life::Owned).for_each(Entry::release);
    }
}
