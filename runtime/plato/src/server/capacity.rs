//! How large a class the process's limits leave room for.

use crate::failure::notice;
use crate::host::memory;
use crate::system;

/// Connections allowed beyond one for each session: those that are fetching the page, or being turned away.
const SPARE_CONNECTIONS: usize = 256;

/// File descriptors that connections must leave for listeners, the standard streams, the records and their journal.
const OTHER_FILES: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Capacity {
    pub sessions: usize,
    pub connections: usize,
}

impl Capacity {
    /// Room for as many of the sessions as can be had, with a warning if that is not all. It is an error if it is none.
    pub fn for_sessions(wanted: usize, program: &str) -> Result<Capacity, String> {
        let files = system::allow_open_files(wanted + SPARE_CONNECTIONS + OTHER_FILES);
        let sockets = files.saturating_sub(OTHER_FILES);
        let spare = SPARE_CONNECTIONS.min(sockets.div_ceil(2));
        let (by_files, by_memory) = (sockets - spare, memory::affordable_sessions()?);
        let sessions = wanted.min(by_files).min(by_memory);
        if sessions == 0 {
            return Err(format!("a limit of {files} open files (ulimit -n) is too low for a server"));
        }
        if sessions < wanted {
            let limit = if sessions == by_files { "open files (ulimit -n)" } else { "memory (ulimit -v)" };
            notice(&format!("{program}: warning: the limit on {limit} leaves room for only {sessions} sessions"));
        }
        Ok(Capacity { sessions, connections: sessions + spare })
    }
}
