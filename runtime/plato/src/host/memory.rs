//! Keeping within a limit on address space, as set by `ulimit -v`.
//!
//! An allocation that fails aborts the process, and the whole class with it. So whatever can grow large is refused
//! while there is still room: an eighth of the space goes to commons and datasets, and the rest to sessions.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::system;

/// The stack of a session's thread. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 32 << 20;

/// The most that a session needs. Checking its password takes 19 MiB, and the largest lesson's variables less.
const SESSION_BYTES: usize = STACK_BYTES + (20 << 20);

/// For the other threads, the connections and the database.
const OTHER_BYTES: usize = 32 << 20;

const SHARED_PART: usize = 8;

/// A shared word is in memory this often at most: in use, waiting to be saved, and being saved.
const COPIES: usize = 3;

/// How many sessions there is room for. It is an error if there is none for any.
pub(crate) fn affordable_sessions() -> Result<usize, String> {
    let Some(free) = system::free_address_space() else { return Ok(usize::MAX) };
    system::share_one_heap();
    match (free - free / SHARED_PART).saturating_sub(OTHER_BYTES) / SESSION_BYTES {
        0 => Err(format!("the limit on memory (ulimit -v) leaves {} MiB, too little for a lesson", free >> 20)),
        sessions => Ok(sessions),
    }
}

/// The words that commons and datasets may yet take.
pub(crate) struct Allowance(AtomicUsize);

impl Allowance {
    pub fn new() -> Allowance {
        let bytes = system::free_address_space().map_or(usize::MAX, |free| free / SHARED_PART);
        Allowance(AtomicUsize::new(bytes / size_of::<u64>() / COPIES))
    }

    pub fn take(&self, words: usize) -> Result<(), String> {
        let taken = self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(words));
        taken
            .map(drop)
            .map_err(|_| "the limit on memory (ulimit -v) leaves no more room for commons and datasets".into())
    }

    pub fn give_back(&self, words: usize) {
        self.0.fetch_add(words, Ordering::Relaxed);
    }
}
