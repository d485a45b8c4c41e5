//! Gathers the changes of all sessions, so that one transaction and one wait for the disk serve many of them.

use parking_lot::{Mutex, MutexGuard};

use super::store::{Changes, Store};

pub(crate) struct Ledger {
    store: Mutex<Box<dyn Store>>,
    pending: Mutex<Changes>,
}

impl Ledger {
    pub fn new(store: Box<dyn Store>) -> Ledger {
        Ledger { store: Mutex::new(store), pending: Mutex::default() }
    }

    /// The changes for the next commit. This never waits for the disk.
    pub fn pending(&self) -> MutexGuard<'_, Changes> {
        self.pending.lock()
    }

    pub fn store(&self) -> MutexGuard<'_, Box<dyn Store>> {
        self.store.lock()
    }

    /// Returns once every change made before the call is on disk. Changes that fail stay pending.
    pub fn commit(&self) -> Result<(), String> {
        let mut store = self.store();
        let mut changes = std::mem::take(&mut *self.pending());
        if changes == Changes::default() {
            return Ok(());
        }
        store.commit(&changes).inspect_err(|_| {
            let mut pending = self.pending();
            changes.extend(std::mem::take(&mut pending));
            *pending = changes;
        })
    }
}
