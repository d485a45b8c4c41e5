//! Address space for the heap, the trail and the stack. Pages cost nothing until they are touched.
//!
//! Invariant: each [`Region`] is a private mapping that its owner alone uses, until it is dropped.

use std::{io, ptr};
use tercet_abi::prolog::machine::MARGIN;

const DEFAULT_LIMIT: usize = 2 << 30;
/// What is reserved for each area where nothing forbids it, so that a program can raise its own limit.
const ROOMY: usize = 16 << 30;
pub const LEAST_LIMIT: usize = 1 << 20;
/// Room past the limit: compiled code's margin, as much again for the runtime's unchecked allocations, some
/// overdraft, and the guard.
const SLACK: usize = 4 * MARGIN;
/// The far end of each region cannot be touched, so that a push that escaped its check could harm nothing else. This is
/// whole pages of any usual size.
const GUARD: usize = MARGIN / 4;
const HUGE_PAGE: usize = 2 << 20;

pub struct Memory {
    /// The records of attributed variables, just below the heap. It has no guard, since each is checked.
    pub records: Region,
    pub heap: Region,
    /// As large as the heap, since no cell is on the trail twice.
    pub trail: Region,
    pub stack: Region,
    /// The bytes that the three may take together.
    limit: usize,
    /// The bytes that they may take beyond that, while clean-up goals run after memory has run out.
    pub overdraft: usize,
}

pub struct Region {
    pub start: usize,
    pub end: usize,
}

impl Memory {
    pub fn new() -> io::Result<Memory> {
        let limit = match std::env::var("TERCET_STACK_LIMIT") {
            Ok(text) => parse_size(&text).filter(|&size| size >= LEAST_LIMIT).ok_or_else(|| {
                io::Error::other(format!("TERCET_STACK_LIMIT is `{text}`; give a size from 1m up, such as 512m or 4g"))
            })?,
            Err(_) => DEFAULT_LIMIT,
        };
        // A quarter of a capped address space is left for clauses, atoms and the executable itself. The rest
        // goes to three areas, and the eighth of one that lies below the heap.
        let mut size = ROOMY.max(limit.saturating_add(SLACK)).min(address_space() / 25 * 6);
        loop {
            size = (size - size % HUGE_PAGE).max(2 * SLACK);
            match Self::reserve(size, limit.min(size - SLACK)) {
                Err(_) if size > 2 * SLACK => size /= 2,
                result => return result,
            }
        }
    }

    fn reserve(size: usize, limit: usize) -> io::Result<Memory> {
        let below = (size / 8).next_multiple_of(HUGE_PAGE);
        let (mut heap, trail) = (Region::new(below + size, below + size - GUARD)?, Region::new(size, size - GUARD)?);
        heap.start += below;
        let records = Region { start: heap.start - below, end: heap.start };
        let memory = Memory { records, heap, trail, stack: Region::new(size, 0)?, limit, overdraft: 0 };
        // Small programs never touch a huge page, which would take longer to clear than they take to run.
        advise(memory.heap.start + HUGE_PAGE / 2, memory.heap.end, libc::MADV_HUGEPAGE);
        advise(memory.trail.start + HUGE_PAGE / 2, memory.trail.end, libc::MADV_HUGEPAGE);
        advise(memory.stack.start, memory.stack.end - HUGE_PAGE / 2, libc::MADV_HUGEPAGE);
        Ok(memory)
    }

    #[inline]
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// The limit with any overdraft.
    #[inline]
    pub fn allowed(&self) -> usize {
        self.limit + self.overdraft
    }

    /// The most that any one of the three may take, whatever is allowed.
    pub fn capacity(&self) -> usize {
        self.heap.end - self.heap.start - SLACK + MARGIN
    }

    /// A number for the variable at an address, which no other has.
    #[inline]
    pub fn number_of(&self, address: usize) -> u64 {
        let offset = address.checked_sub(self.heap.start);
        (offset.unwrap_or_else(|| self.heap.end - self.heap.start + address - self.records.start) / size_of::<u64>())
            as u64
    }

    /// Sets the limit, or the most that the reserved space allows.
    pub fn set_limit(&mut self, bytes: usize) {
        self.limit = bytes.clamp(LEAST_LIMIT, self.heap.end - self.heap.start - SLACK);
    }
}

impl Region {
    /// `guard` is the offset of the guard.
    fn new(size: usize, guard: usize) -> io::Result<Region> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new anonymous mapping disturbs nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), size, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        let region = Region { start: start as usize, end: start as usize + size };
        // SAFETY: these pages are part of the new mapping.
        if unsafe { libc::mprotect(start.byte_add(guard), GUARD, libc::PROT_NONE) } != 0 {
            return Err(io::Error::last_os_error());
        }
        Ok(region)
    }

    /// Gives back the pages between two addresses. What they held is lost.
    pub fn release(&self, from: usize, to: usize) {
        advise(from.max(self.start), to.min(self.end), libc::MADV_DONTNEED);
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: the module's invariant.
        unsafe { libc::munmap(self.start as *mut _, self.end - self.start) };
    }
}

/// Asks for huge pages under a vector that is read at random, if it is large.
pub fn prefer_huge_pages<T>(vector: &Vec<T>) {
    const PAGE: usize = 4096;
    let (start, bytes) = (vector.as_ptr().addr(), vector.capacity() * size_of::<T>());
    if bytes >= HUGE_PAGE {
        // All its pages are named, since the allocator could not move a mapping that advice had split.
        // SAFETY: this advice changes no contents, and it does no harm if it is refused.
        unsafe { libc::madvise((start - start % PAGE) as *mut _, bytes + start % PAGE, libc::MADV_HUGEPAGE) };
    }
}

/// Starts fetching something that will be read soon.
#[inline(always)]
pub fn prefetch<T>(_address: *const T) {
    // SAFETY: a prefetch cannot fault.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}

/// Advises on the huge pages that lie wholly between two addresses of a region. Refused advice does no harm.
fn advise(from: usize, to: usize, advice: i32) {
    let (from, to) = (from.next_multiple_of(HUGE_PAGE), to - to % HUGE_PAGE);
    if from < to {
        // SAFETY: the module's invariant.
        unsafe { libc::madvise(from as *mut _, to - from, advice) };
    }
}

/// The cap on this process's address space.
fn address_space() -> usize {
    let cap = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: `limit` is a valid place to write.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    };
    cap(libc::RLIMIT_AS).min(cap(libc::RLIMIT_DATA))
}

fn parse_size(text: &str) -> Option<usize> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let shift = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" => 0,
        "k" => 10,
        "m" => 20,
        "g" => 30,
        _ => return None,
    };
    digits.parse::<usize>().ok()?.checked_mul(1 << shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_region_ends_in_a_guard() {
        let memory = Memory::reserve(2 * SLACK, LEAST_LIMIT).unwrap();
        let mut pipe = [0; 2];
        // SAFETY: there is room for two descriptors. The kernel refuses to read an address that cannot be touched.
        let is_readable = unsafe {
            assert_eq!(libc::pipe(pipe.as_mut_ptr()), 0);
            |address: usize| libc::write(pipe[1], address as *const _, 1) == 1
        };
        for Region { end, .. } in [&memory.heap, &memory.trail] {
            assert!(is_readable(end - GUARD - 1) && !is_readable(end - GUARD) && !is_readable(end - 1));
        }
        let start = memory.stack.start;
        assert!(is_readable(start + GUARD) && !is_readable(start + GUARD - 1) && !is_readable(start));
    }

    #[test]
    fn sizes_take_a_unit() {
        assert_eq!(parse_size("4096"), Some(4096));
        assert_eq!(parse_size("512m"), Some(512 << 20));
        assert_eq!(parse_size("4G"), Some(4 << 30));
        for bad in ["", "m", "1.5g", "-1", "3 apples", "99999999999999999999g"] {
            assert_eq!(parse_size(bad), None, "{bad}");
        }
    }
}
