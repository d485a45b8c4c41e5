//! What the processes that share a file agree among themselves, by locking bytes of it that SQLite never locks.
//!
//! The system lifts the locks when their process ends, however it ends. Lessons compiled by different releases may
//! share a file, so which byte means what is part of the format.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::thread;
use std::time::{Duration, Instant};

use crate::records::names;
use crate::records::store::Item;
use crate::system::{self, Lock};

/// Held by the process that is next to use the file. The bytes for claims follow it.
const QUEUE: i64 = 1 << 32;

/// After this long the process at the head of the queue is taken to have been suspended.
const QUEUE_PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct Locks {
    file: File,
    /// A file that is open only for reading can take no other lock than a shared one.
    queue_lock: Lock,
}

/// The head of the queue, until this is dropped.
pub(super) struct Turn<'a>(&'a Locks);

impl Locks {
    pub fn new(file: File, is_writable: bool) -> Locks {
        Locks { file, queue_lock: if is_writable { Lock::Exclusive } else { Lock::Shared } }
    }

    /// Waits to be next. SQLite has no queue: a waiter just tries again now and then, so that a server that saves
    /// without a break would keep everyone else out for good.
    pub fn queue(&self) -> Turn<'_> {
        let began = Instant::now();
        while matches!(self.set(QUEUE, self.queue_lock), Ok(false)) && began.elapsed() < QUEUE_PATIENCE {
            thread::sleep(Duration::from_millis(1));
        }
        Turn(self)
    }

    /// Gives false if another process has claimed the item.
    pub fn claim(&self, item: Item) -> io::Result<bool> {
        self.set(byte_of(item), Lock::Exclusive)
    }

    pub fn release(&self, item: Item) {
        let _ = self.set(byte_of(item), Lock::None);
    }

    fn set(&self, byte: i64, lock: Lock) -> io::Result<bool> {
        system::lock_byte(self.file.as_fd(), byte, lock)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let _ = self.0.set(QUEUE, Lock::None);
    }
}

/// One of 2⁶² bytes, by the item's FNV-1a hash. The standard library's hashes may change from release to release.
fn byte_of(item: Item) -> i64 {
    const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let key = match item {
        Item::Record(student) => format!("record {}", names::folded(student)),
        Item::Common(name) => format!("common {name}"),
        Item::Dataset(name) => format!("dataset {name}"),
    };
    let hash = key.bytes().fold(BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME));
    QUEUE + 1 + (hash >> 2) as i64
}
