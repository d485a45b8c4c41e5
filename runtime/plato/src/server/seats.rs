//! The server's sessions, which outlast their connections for a while.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use mio::{Token, Waker};
use parking_lot::Mutex;

use crate::devices::protocol::Ticket;
use crate::failure::notice;
use crate::link::Link;
use crate::system;

/// How long a session waits for its browser to come back.
const RESUME_TIME: Duration = Duration::from_secs(120);

const FULL: &str = "The class is full. Try again in a little while.";
const STOPPED: &str = "The server has been stopped.";

/// Starts a thread that runs a session on the link, and finishes the link.
pub(super) type StartSession<'a> = dyn Fn(Arc<Link>) -> io::Result<()> + 'a;

pub(super) struct Seat {
    pub link: Arc<Link>,
    /// How many keys have arrived, so that a browser that comes back knows which to send again.
    pub keys: u64,
    pub connection: Option<Token>,
    vacated_at: Instant,
}

pub(super) struct Seats<'a> {
    seats: HashMap<Ticket, Seat>,
    limit: usize,
    is_closed: bool,
    /// Whether the teacher has been told that students are being turned away.
    has_warned: bool,
    start_session: &'a StartSession<'a>,
    /// The sessions that have new output.
    changed: Arc<Mutex<Vec<Ticket>>>,
    waker: Arc<Waker>,
}

impl<'a> Seats<'a> {
    pub fn new(limit: usize, waker: Waker, start_session: &'a StartSession<'a>) -> Seats<'a> {
        Seats {
            seats: HashMap::new(),
            limit,
            is_closed: false,
            has_warned: false,
            start_session,
            changed: Arc::default(),
            waker: Arc::new(waker),
        }
    }

    pub fn get(&mut self, ticket: Option<Ticket>) -> Option<&mut Seat> {
        self.seats.get_mut(&ticket?)
    }

    pub fn is_empty(&self) -> bool {
        self.seats.is_empty()
    }

    /// The seat with that ticket, or else a new one. The error is for the student.
    pub fn find_or_start(&mut self, ticket: Option<Ticket>) -> Result<(Ticket, &mut Seat), &'static str> {
        let ticket = match ticket.filter(|ticket| self.seats.get(ticket).is_some_and(|seat| !seat.link.is_hung_up())) {
            Some(ticket) => ticket,
            None if self.is_closed => return Err(STOPPED),
            None if self.seats.len() >= self.limit => return Err(self.turn_away("there is room for no more")),
            None => self.start().map_err(|error| self.turn_away(&format!("cannot start another thread: {error}")))?,
        };
        self.seats.get_mut(&ticket).map(|seat| (ticket, seat)).ok_or(FULL)
    }

    fn turn_away(&mut self, cause: &str) -> &'static str {
        if !std::mem::replace(&mut self.has_warned, true) {
            notice(&format!("turned a student away at {} sessions: {cause}", self.seats.len()));
        }
        FULL
    }

    fn start(&mut self) -> io::Result<Ticket> {
        let ticket = Ticket::from_le_bytes(system::random());
        let (changed, waker) = (self.changed.clone(), self.waker.clone());
        let link = Link::new(move || {
            let mut changed = changed.lock();
            changed.push(ticket);
            let is_first = changed.len() == 1;
            drop(changed);
            if is_first {
                let _ = waker.wake();
            }
        });
        (self.start_session)(link.clone())?;
        self.seats.insert(ticket, Seat { link, keys: 0, connection: None, vacated_at: Instant::now() });
        Ok(ticket)
    }

    /// Notes that a seat has lost its connection, for now or for good.
    pub fn vacate(&mut self, ticket: Ticket, may_return: bool) {
        if let Some(seat) = self.seats.get_mut(&ticket) {
            (seat.connection, seat.vacated_at) = (None, Instant::now());
            if !may_return {
                seat.link.hang_up("");
            }
            self.clear_if_over(ticket);
        }
    }

    /// The connections whose sessions have new output.
    pub fn take_changed(&mut self) -> Vec<Token> {
        let changed = std::mem::take(&mut *self.changed.lock());
        changed.iter().for_each(|&ticket| self.clear_if_over(ticket));
        changed.iter().filter_map(|ticket| self.seats.get(ticket)?.connection).collect()
    }

    /// Ends the sessions whose browsers have not come back.
    pub fn keep_time(&mut self, now: Instant) {
        self.seats.retain(|_, seat| {
            if seat.connection.is_none() && now > seat.vacated_at + RESUME_TIME {
                seat.link.hang_up("");
            }
            !seat.is_over()
        });
    }

    /// Ends every session, and starts no more.
    pub fn close(&mut self) {
        self.is_closed = true;
        self.seats.values().for_each(|seat| seat.link.hang_up(STOPPED));
        self.keep_time(Instant::now());
    }

    /// How many sessions have yet to return.
    pub fn running(&self) -> usize {
        self.seats.values().filter(|seat| seat.link.output().farewell.is_none()).count()
    }

    fn clear_if_over(&mut self, ticket: Ticket) {
        if self.seats.get(&ticket).is_some_and(Seat::is_over) {
            self.seats.remove(&ticket);
        }
    }
}

impl Seat {
    fn is_over(&self) -> bool {
        self.connection.is_none() && self.link.is_hung_up() && self.link.output().farewell.is_some()
    }
}
