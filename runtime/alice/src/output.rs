//! Buffered standard output, which a signal handler can empty.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering, compiler_fence};

use crate::message::{Stop, tell};

const CAPACITY: usize = 1 << 16;

/// Bytes that wait to be written. They are atomic so that a signal handler on the writing thread may read them, and
/// `length` only ever counts bytes that are complete and that nobody has begun to write.
pub(crate) struct Pending {
    length: AtomicUsize,
    bytes: [AtomicU8; CAPACITY],
}

impl Pending {
    /// Writes what waits. It calls only `write` and `poll`, so it is safe in a signal handler.
    pub(crate) fn write_out(&self) -> Result<(), Stop> {
        let mut rest = &self.bytes[..self.length.swap(0, Ordering::Relaxed)];
        while !rest.is_empty() {
            // SAFETY: `rest` is that many readable bytes, and only this thread changes them.
            let written = unsafe { libc::write(libc::STDOUT_FILENO, rest.as_ptr().cast(), rest.len()) };
            match usize::try_from(written) {
                Ok(written) => rest = &rest[written..],
                Err(_) => match io::Error::last_os_error().raw_os_error().unwrap_or(libc::EIO) {
                    libc::EINTR => return Err(Stop::Interrupted),
                    libc::EAGAIN => wait_until_writable(),
                    number => return Err(Stop::CannotWrite(number)),
                },
            }
        }
        Ok(())
    }
}

fn wait_until_writable() {
    let mut wanted = libc::pollfd { fd: libc::STDOUT_FILENO, events: libc::POLLOUT, revents: 0 };
    // SAFETY: one valid `pollfd` is passed. If the call fails, the next write tells why.
    unsafe { libc::poll(&mut wanted, 1, -1) };
}

/// Standard output. On a terminal nothing is held back.
pub struct Output {
    pub(crate) pending: Box<Pending>,
    terminal: bool,
    in_mid_line: bool,
}

impl Default for Output {
    fn default() -> Output {
        let pending = Box::new(Pending { length: AtomicUsize::new(0), bytes: [const { AtomicU8::new(0) }; CAPACITY] });
        Output { pending, terminal: io::stdout().is_terminal(), in_mid_line: false }
    }
}

impl Output {
    pub fn write(&mut self, text: &[u8]) -> Result<(), Stop> {
        for piece in text.chunks(CAPACITY) {
            if self.pending.length.load(Ordering::Relaxed) + piece.len() > CAPACITY {
                self.flush()?;
            }
            let start = self.pending.length.load(Ordering::Relaxed);
            let free = &self.pending.bytes[start..start + piece.len()];
            // SAFETY: atomics may be written through a shared reference, and the handler reads only up to `length`.
            unsafe { free.as_ptr().cast::<u8>().cast_mut().copy_from_nonoverlapping(piece.as_ptr(), piece.len()) };
            compiler_fence(Ordering::Release);
            self.pending.length.store(start + piece.len(), Ordering::Relaxed);
        }
        if self.terminal {
            self.in_mid_line = text.last().map_or(self.in_mid_line, |&last| last != b'\n');
            self.flush()?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.pending.write_out()
    }

    /// On a terminal, moves to the start of a line, so that a prompt that redraws its line wipes nothing out.
    pub fn finish_line(&mut self) -> Result<(), Stop> {
        if self.in_mid_line { self.write(b"\n") } else { Ok(()) }
    }

    /// Writes a line to standard error, after what was printed before it.
    pub fn tell(&mut self, line: &str) -> Result<(), Stop> {
        let flushed = self.flush();
        tell(line);
        flushed
    }
}
