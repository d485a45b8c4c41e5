//! The link between a session's thread and a live device: keys go one way, and a copy of the screen the other.
//!
//! Neither side ever waits for the other to keep up. The device takes what has changed when it is ready for more.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use parking_lot::{Condvar, Mutex, MutexGuard};

use crate::key::Key;
use crate::screen::panel::Panel;

/// Keys typed further ahead than this are dropped.
const MAX_WAITING_KEYS: usize = 1024;

/// Why a lesson must stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The student pressed shift-STOP or went away. Run the `finish` unit, save, and return.
    Left,
    /// The session is over, as when a key script is used up. Return at once.
    Ended,
}

pub(crate) struct Link {
    input: Mutex<Input>,
    input_changed: Condvar,
    output: Mutex<Output>,
    /// Tells the device that there is output.
    wake_device: Box<dyn Fn() + Send + Sync>,
}

#[derive(Default)]
struct Input {
    keys: VecDeque<Key>,
    stop_pressed: bool,
    /// Once the student has gone for good, why; empty if they are not there to be told.
    hung_up: Option<&'static str>,
}

/// What the device should be showing.
pub(crate) struct Output {
    pub panel: Panel,
    pub touch_enabled: bool,
    /// Once the session is over, a sentence that says why.
    pub farewell: Option<String>,
}

impl Input {
    fn check(&mut self) -> Result<(), Halt> {
        if self.hung_up.is_some() || std::mem::take(&mut self.stop_pressed) { Err(Halt::Left) } else { Ok(()) }
    }
}

impl Link {
    pub fn new(wake_device: impl Fn() + Send + Sync + 'static) -> Arc<Link> {
        Arc::new(Link {
            input: Mutex::default(),
            input_changed: Condvar::new(),
            output: Mutex::new(Output { panel: Panel::new(), touch_enabled: false, farewell: None }),
            wake_device: Box::new(wake_device),
        })
    }

    /// For the device: passes on a key. Shift-STOP overtakes the others, so that it works in an endless loop.
    pub fn press(&self, key: Key) {
        let mut input = self.input.lock();
        if key == Key::Stop1 {
            input.keys.clear();
            input.stop_pressed = true;
        } else if input.keys.len() < MAX_WAITING_KEYS {
            input.keys.push_back(key);
        }
        drop(input);
        self.input_changed.notify_one();
    }

    /// Makes the session end as if the student had left.
    pub fn hang_up(&self, reason: &'static str) {
        self.input.lock().hung_up.get_or_insert(reason);
        self.input_changed.notify_one();
    }

    pub fn is_hung_up(&self) -> bool {
        self.hang_up_reason().is_some()
    }

    pub fn hang_up_reason(&self) -> Option<&'static str> {
        self.input.lock().hung_up
    }

    /// For the device.
    pub fn output(&self) -> MutexGuard<'_, Output> {
        self.output.lock()
    }

    /// For the session: whether the student wants it to go on.
    pub fn check(&self) -> Result<(), Halt> {
        self.input.lock().check()
    }

    /// For the session: waits until the deadline, or for a key if it takes keys.
    pub fn wait(&self, deadline: Option<Instant>, takes_keys: bool) -> Result<Option<Key>, Halt> {
        let mut input = self.input.lock();
        loop {
            input.check()?;
            if takes_keys && !input.keys.is_empty() {
                return Ok(input.keys.pop_front());
            }
            match deadline {
                Some(deadline) if deadline <= Instant::now() => return Ok(None),
                Some(deadline) => _ = self.input_changed.wait_until(&mut input, deadline),
                None => self.input_changed.wait(&mut input),
            }
        }
    }

    /// For the session: hands over what has changed on its screen.
    pub fn show(&self, panel: &mut Panel, touch_enabled: bool) {
        let mut output = self.output();
        if panel.has_changes() || output.touch_enabled != touch_enabled {
            panel.pass_changes_to(&mut output.panel);
            output.touch_enabled = touch_enabled;
            drop(output);
            (self.wake_device)();
        }
    }

    /// For the session: there will be no more output.
    pub fn finish(&self, farewell: &str) {
        self.output().farewell = Some(farewell.into());
        (self.wake_device)();
    }
}
