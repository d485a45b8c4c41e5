//! Taking turns: the queues that sessions wait in, and the ticker that ends their time slices.
//!
//! Each session has a thread, and the system schedules those. Two things are added. A common has a gate with one pass,
//! so that statements are not interrupted. Sessions that compute without rest queue at a gate with a pass fewer than
//! there are processors, so that a key press always finds a processor free.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Weak};
use std::thread::{self, Thread};
use std::time::Duration;

use parking_lot::Mutex;

/// Who goes first at a gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Priority {
    /// A student is waiting for the answer.
    Prompt,
    /// The session has had a slice already.
    Patient,
}

/// After this many prompt waiters in a row a patient one goes, so that none waits for ever.
const PROMPT_RUN: u32 = 256;

/// Lets a fixed number of threads through at once, in order of priority and then of arrival.
pub(crate) struct Gate(Mutex<Queues>);

#[derive(Default)]
struct Queues {
    free: usize,
    prompt: VecDeque<Arc<Waiter>>,
    patient: VecDeque<Arc<Waiter>>,
    prompt_run: u32,
}

struct Waiter {
    thread: Thread,
    admitted: AtomicBool,
}

/// Leave to be inside a gate. Dropping it admits the next waiter.
pub(crate) struct Pass(Arc<Gate>);

impl Gate {
    pub fn new(passes: usize) -> Arc<Gate> {
        Arc::new(Gate(Mutex::new(Queues { free: passes, ..Queues::default() })))
    }

    pub fn enter(self: &Arc<Gate>, priority: Priority) -> Pass {
        let mut queues = self.0.lock();
        if queues.free > 0 {
            queues.free -= 1;
        } else {
            let waiter = Arc::new(Waiter { thread: thread::current(), admitted: AtomicBool::new(false) });
            match priority {
                Priority::Prompt => queues.prompt.push_back(waiter.clone()),
                Priority::Patient => queues.patient.push_back(waiter.clone()),
            }
            drop(queues);
            while !waiter.admitted.load(Ordering::Acquire) {
                thread::park();
            }
        }
        Pass(self.clone())
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        let mut queues = self.0.0.lock();
        queues.prompt_run += 1;
        let next = if queues.prompt.is_empty() || queues.prompt_run > PROMPT_RUN {
            queues.prompt_run = 0;
            queues.patient.pop_front().or_else(|| queues.prompt.pop_front())
        } else {
            queues.prompt.pop_front()
        };
        let Some(waiter) = next else {
            queues.free += 1;
            return;
        };
        drop(queues);
        waiter.admitted.store(true, Ordering::Release);
        waiter.thread.unpark();
    }
}

const TICK: Duration = Duration::from_millis(1);

/// Ticks with nobody running before the ticker sleeps. Waking it for every key would cost more than they do.
const IDLE_TICKS: u32 = 50;

type Flags = Mutex<Vec<Arc<AtomicU64>>>;

/// Raises the attention flag of every running session once a tick.
pub(crate) struct Ticker {
    running: Arc<Flags>,
    thread: Thread,
}

impl Ticker {
    pub fn start() -> std::io::Result<Ticker> {
        let running = Arc::<Flags>::default();
        let flags = Arc::downgrade(&running);
        let thread = thread::Builder::new().name("ticker".into()).spawn(move || tick(&flags))?.thread().clone();
        Ok(Ticker { running, thread })
    }

    pub fn watch(&self, flag: &Arc<AtomicU64>) {
        self.running.lock().push(flag.clone());
        self.thread.unpark();
    }

    pub fn ignore(&self, flag: &Arc<AtomicU64>) {
        self.running.lock().retain(|other| !Arc::ptr_eq(other, flag));
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        self.running = Arc::default();
        self.thread.unpark();
    }
}

fn tick(flags: &Weak<Flags>) {
    let mut idle = 0;
    loop {
        thread::sleep(TICK);
        let Some(running) = flags.upgrade() else { return };
        let raised = running.lock().iter().map(|flag| flag.store(1, Ordering::Relaxed)).count();
        drop(running);
        idle = if raised == 0 { idle + 1 } else { 0 };
        if idle > IDLE_TICKS {
            thread::park();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prompt_waiters_go_first_and_equals_go_in_order() {
        let (gate, order) = (Gate::new(1), Mutex::new(Vec::new()));
        thread::scope(|scope| {
            let _held = gate.enter(Priority::Prompt);
            let arrivals = [Priority::Patient, Priority::Prompt, Priority::Patient, Priority::Prompt];
            for (index, priority) in arrivals.into_iter().enumerate() {
                let (gate, order) = (&gate, &order);
                scope.spawn(move || {
                    let _pass = gate.enter(priority);
                    order.lock().push(index);
                });
                let waiting = |queues: &Queues| queues.prompt.len() + queues.patient.len();
                while waiting(&gate.0.lock()) <= index {
                    thread::yield_now();
                }
            }
        });
        assert_eq!(*order.lock(), [1, 3, 0, 2]);
    }
}
