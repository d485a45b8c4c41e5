//! What the server needs of a device at the far end of a connection. A protocol does no input or output of its own.

use crate::key::Key;
use crate::link::Output;

/// The secret with which a browser finds its session again.
pub(crate) type Ticket = u128;

/// What a device wants.
#[derive(Debug, PartialEq)]
pub(crate) enum Request {
    /// The session with that ticket, or else a new one. It is asked for at most once, before any key.
    Session(Option<Ticket>),
    Press(Key),
    /// Send what is in the outbox, then close.
    Close,
}

/// Each method appends to `outbox` the bytes to be sent.
pub(crate) trait Protocol {
    /// Takes the next bytes from the device. It is first called with none, when the connection opens.
    fn receive(&mut self, bytes: &[u8], outbox: &mut Vec<u8>) -> Vec<Request>;

    /// Tells the device which session it has, and how many keys that has been sent so far.
    fn welcome(&mut self, ticket: Ticket, keys: u64, outbox: &mut Vec<u8>);

    /// Whether the device can take more to draw. If not, this is asked again after input, and once a second.
    fn is_ready(&mut self) -> bool {
        true
    }

    /// Draws a batch of what has changed. The rest stays marked on the panel.
    fn show(&mut self, output: &mut Output, outbox: &mut Vec<u8>);

    /// Says why the connection is about to close.
    fn farewell(&mut self, reason: &str, outbox: &mut Vec<u8>);

    /// Shows a quiet connection to be alive, if the device cares.
    fn heartbeat(&mut self, _outbox: &mut Vec<u8>) {}

    /// Whether the device may come back for its session after the connection drops.
    fn can_resume(&self) -> bool;
}
