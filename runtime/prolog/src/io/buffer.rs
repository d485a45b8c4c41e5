//! Output that has not yet been written, kept so that a signal handler can still write it.
//!
//! A handler may break in anywhere, so it cannot look at a stream. Instead each file's buffer keeps a [`Notice`] up to
//! date, which is nothing but atomics.
//!
//! Invariant: a notice is never freed. The bytes that it shows do not change or move until it has been withdrawn.

use std::{
    io,
    os::fd::RawFd,
    ptr,
    sync::atomic::{
        AtomicBool, AtomicI32, AtomicPtr, AtomicUsize,
        Ordering::{Release, SeqCst},
    },
};

pub struct Buffer {
    bytes: Vec<u8>,
    /// Output to memory has none.
    notice: Option<&'static Notice>,
}

#[derive(Default)]
struct Notice {
    /// [`VACANT`] if no buffer has this notice.
    descriptor: AtomicI32,
    start: AtomicPtr<u8>,
    length: AtomicUsize,
    older: AtomicPtr<Notice>,
}

const VACANT: RawFd = -1;

static NEWEST: AtomicPtr<Notice> = AtomicPtr::new(ptr::null_mut());
static IS_ENDING: AtomicBool = AtomicBool::new(false);

/// Writes what waits for each file, and does only what a signal handler may. The process must end straight afterwards.
/// A second call does nothing, so that one that breaks into a blocked write returns.
pub fn write_all_waiting() {
    if IS_ENDING.swap(true, SeqCst) {
        return;
    }
    for notice in notices() {
        let (mut left, mut start) = (notice.length.swap(0, SeqCst), notice.start.load(SeqCst));
        // SAFETY: the module's invariant.
        while left > 0
            && let count @ 1.. = unsafe { libc::write(notice.descriptor.load(SeqCst), start.cast(), left) }
        {
            (left, start) = (left - count as usize, start.wrapping_offset(count));
        }
    }
}

fn notices() -> impl Iterator<Item = &'static Notice> {
    // SAFETY: the module's invariant.
    let follow = |link: &AtomicPtr<Notice>| unsafe { link.load(SeqCst).as_ref() };
    std::iter::successors(follow(&NEWEST), move |notice| follow(&notice.older))
}

fn claim_notice(descriptor: RawFd) -> &'static Notice {
    let claims = |notice: &&Notice| notice.descriptor.compare_exchange(VACANT, descriptor, SeqCst, SeqCst).is_ok();
    notices().find(claims).unwrap_or_else(|| {
        let notice: &Notice = Box::leak(Box::new(Notice { descriptor: descriptor.into(), ..Notice::default() }));
        notice.older.store(NEWEST.swap(ptr::from_ref(notice).cast_mut(), SeqCst), SeqCst);
        notice
    })
}

impl Buffer {
    pub fn new(descriptor: Option<RawFd>) -> Buffer {
        Buffer { bytes: Vec::new(), notice: descriptor.map(claim_notice) }
    }

    #[inline]
    pub fn length(&self) -> usize {
        self.bytes.len()
    }

    #[inline(always)]
    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.bytes.capacity() - self.bytes.len() < bytes.len() {
            self.grow(bytes.len())?;
        }
        match bytes {
            &[byte] => self.bytes.push(byte),
            _ => self.bytes.extend_from_slice(bytes),
        }
        if let Some(notice) = self.notice {
            notice.length.store(self.bytes.len(), Release);
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, more: usize) -> io::Result<()> {
        Ok(self.change(|bytes| bytes.try_reserve(more))?)
    }

    pub fn take(&mut self) -> Vec<u8> {
        self.change(std::mem::take)
    }

    /// Lends the bytes. Meanwhile a handler finds none.
    pub fn change<T>(&mut self, work: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        let Some(notice) = self.notice else { return work(&mut self.bytes) };
        notice.length.store(0, SeqCst);
        // A handler on another thread may be writing the bytes, and will end the process.
        while IS_ENDING.load(SeqCst) {
            std::thread::yield_now();
        }
        let result = work(&mut self.bytes);
        notice.start.store(self.bytes.as_mut_ptr(), Release);
        notice.length.store(self.bytes.len(), Release);
        result
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.take();
        self.notice.inspect(|notice| notice.descriptor.store(VACANT, SeqCst));
    }
}
