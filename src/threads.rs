//! Threads with room for the recursion that deeply nested sources cause.

use std::{
    fs,
    num::NonZeroUsize,
    panic,
    sync::atomic::{AtomicUsize, Ordering},
    thread::{self, Builder},
};

/// Both are address space only, until they are used. A worker compiles one lesson at a time.
const MAIN_STACK: usize = 256 << 20;
const WORKER_STACK: usize = 64 << 20;

/// Under `ulimit -v`, each thread is allowed this much for its stack, its allocator's arena and its work.
const ADDRESS_SPACE_PER_THREAD: usize = 512 << 20;

/// How many threads to compile on: one for each processor, unless address space is short.
pub fn available() -> usize {
    let limits = fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let limit = limits.lines().find_map(|line| line.strip_prefix("Max address space")?.split_whitespace().next());
    let room = limit.and_then(|bytes| bytes.parse().ok()).unwrap_or(usize::MAX) / ADDRESS_SPACE_PER_THREAD;
    thread::available_parallelism().map_or(1, NonZeroUsize::get).min(room).max(1)
}

/// Runs `work` on a thread with a large stack, or on this one if the system refuses that.
pub fn with_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| match Builder::new().stack_size(MAIN_STACK).spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
        Err(_) => work(),
    })
}

/// Applies `work` to each item, on this thread and as many more as `jobs` and the system allow. Keeps the order.
pub fn map<T: Sync, U: Send>(items: &[T], jobs: usize, work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indexes.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        let spawn = |_| Builder::new().stack_size(WORKER_STACK).spawn_scoped(scope, take_turns).ok();
        let workers: Vec<_> = (1..jobs.min(items.len())).map_while(spawn).collect();
        let mut results = take_turns();
        for worker in workers {
            results.extend(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
