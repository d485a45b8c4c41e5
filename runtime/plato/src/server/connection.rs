//! One connection: a socket that never blocks, the protocol spoken on it, and the bytes not yet sent.

use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::time::{Duration, Instant};

use mio::net::TcpStream;
use socket2::{SockRef, TcpKeepalive};

use crate::devices::protocol::{Protocol, Request, Ticket};
use crate::link::Link;

/// The most that is read from one connection before the others have a turn.
const READ_BYTES: usize = 2048;

/// A connection with more output than this waiting is dropped. Drawing alone never comes near it.
const MAX_OUTBOX_BYTES: usize = 64 << 10;

/// How much the system may queue. More would only show a slow device older screens.
const SEND_BUFFER_BYTES: usize = 64 << 10;

/// How long a connection may last without a session, when it opens and when it closes.
const LOITERING: Duration = Duration::from_secs(10);

const HEARTBEAT: Duration = Duration::from_secs(15);

pub(super) struct Connection {
    stream: TcpStream,
    protocol: Box<dyn Protocol>,
    outbox: Vec<u8>,
    /// Whether the socket may have something to read.
    pub is_readable: bool,
    /// Whether drawing is waiting for the device to catch up.
    pub is_held: bool,
    state: State,
    /// When the state began or, with a session, when something was last sent.
    since: Instant,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Opening,
    Seated(Ticket),
    Closing,
    /// Everything is sent. Closing before the device does would reset the connection, and it could lose the last words.
    Closed,
}

impl Connection {
    pub fn open(stream: TcpStream, mut protocol: Box<dyn Protocol>) -> io::Result<(Connection, Vec<Request>)> {
        stream.set_nodelay(true)?;
        let socket = SockRef::from(&stream);
        socket.set_send_buffer_size(SEND_BUFFER_BYTES)?;
        socket.set_tcp_keepalive(&TcpKeepalive::new().with_time(4 * HEARTBEAT).with_interval(HEARTBEAT))?;
        let mut outbox = Vec::new();
        let requests = protocol.receive(&[], &mut outbox);
        let (state, since) = (State::Opening, Instant::now());
        Ok((Connection { stream, protocol, outbox, is_readable: true, is_held: false, state, since }, requests))
    }

    pub fn ticket(&self) -> Option<Ticket> {
        if let State::Seated(ticket) = self.state { Some(ticket) } else { None }
    }

    pub fn can_resume(&self) -> bool {
        self.protocol.can_resume()
    }

    pub fn seat(&mut self, ticket: Ticket, keys: u64) {
        self.state = State::Seated(ticket);
        self.protocol.welcome(ticket, keys, &mut self.outbox);
    }

    pub fn close(&mut self, reason: Option<&str>) {
        if let State::Opening | State::Seated(_) = self.state {
            reason.inspect(|reason| self.protocol.farewell(reason, &mut self.outbox));
            (self.state, self.since) = (State::Closing, Instant::now());
        }
    }

    /// Reads a little. An error means that the connection is over.
    pub fn read(&mut self) -> io::Result<Vec<Request>> {
        let mut buffer = [0; READ_BYTES];
        while self.is_readable {
            match self.stream.read(&mut buffer) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(_) if matches!(self.state, State::Closing | State::Closed) => break,
                Ok(count) => return Ok(self.protocol.receive(&buffer[..count], &mut self.outbox)),
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.is_readable = false,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Vec::new())
    }

    /// Sends what is waiting and then, if the device has taken it all, one batch of its session's screen or the
    /// session's farewell. Tells whether there is more to send at once.
    pub fn write(&mut self, link: Option<&Link>) -> io::Result<bool> {
        let (true, Some(link)) = (self.flush()?, link) else { return Ok(false) };
        self.is_held = !self.protocol.is_ready();
        if self.is_held {
            return Ok(false);
        }
        let mut output = link.output();
        self.protocol.show(&mut output, &mut self.outbox);
        let has_more = output.panel.has_changes();
        if !has_more && output.farewell.is_some() {
            self.close(output.farewell.as_deref());
        }
        drop(output);
        Ok(self.flush()? && has_more)
    }

    /// Does what is due by now. An error means that the connection has outstayed its time.
    pub fn keep_time(&mut self, now: Instant) -> io::Result<()> {
        match self.state {
            State::Seated(_) if now > self.since + HEARTBEAT && self.outbox.is_empty() => {
                self.protocol.heartbeat(&mut self.outbox);
                self.flush().map(drop)
            }
            State::Seated(_) => Ok(()),
            _ if now > self.since + LOITERING => Err(ErrorKind::TimedOut.into()),
            _ => Ok(()),
        }
    }

    /// Tells whether the outbox is now empty.
    fn flush(&mut self) -> io::Result<bool> {
        while !self.outbox.is_empty() {
            match self.stream.write(&self.outbox) {
                Ok(count) => _ = self.outbox.drain(..count),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock && self.outbox.len() <= MAX_OUTBOX_BYTES => {
                    return Ok(false);
                }
                Err(error) => return Err(error),
            }
            if self.ticket().is_some() {
                self.since = Instant::now();
            }
        }
        if self.state == State::Closing {
            self.state = State::Closed;
            self.stream.shutdown(Shutdown::Write)?;
        }
        Ok(true)
    }
}
