//! PLATO terminals and their emulators, such as Pterm and PLATOTerm: the ASCII protocol over TCP.

mod input;
mod output;
mod pacing;
mod telnet;

use std::time::Instant;

use super::protocol::{Protocol, Request, Ticket};
use crate::link::Output;

#[derive(Default)]
pub(crate) struct PlatoTerminal {
    keyset: input::Keyset,
    pen: output::Pen,
    pacing: pacing::Pacing,
    greeted: bool,
}

impl Protocol for PlatoTerminal {
    fn receive(&mut self, bytes: &[u8], outbox: &mut Vec<u8>) -> Vec<Request> {
        if !std::mem::replace(&mut self.greeted, true) {
            outbox.extend(output::OPENING);
            return vec![Request::Session(None)];
        }
        // Any web page can make a browser send a request here, and its bytes must not become keys.
        if [&b"GET /"[..], b"HEAD /", b"POST /", b"OPTIONS /"].iter().any(|start| bytes.starts_with(start)) {
            return vec![Request::Close];
        }
        let keys = self.keyset.keys(bytes);
        self.pacing.answered(std::mem::take(&mut self.keyset.echoes));
        keys.into_iter().map(Request::Press).collect()
    }

    fn welcome(&mut self, _ticket: Ticket, _keys: u64, _outbox: &mut Vec<u8>) {}

    fn is_ready(&mut self) -> bool {
        self.pacing.is_ready(Instant::now())
    }

    fn show(&mut self, output: &mut Output, outbox: &mut Vec<u8>) {
        let start = outbox.len();
        self.pen.enable_touch(output.touch_enabled, outbox);
        self.pen.draw_changes(&mut output.panel, outbox);
        self.pacing.sent(outbox.len() - start, outbox);
    }

    fn farewell(&mut self, reason: &str, outbox: &mut Vec<u8>) {
        self.pen.write_at_the_foot(reason, outbox);
    }

    fn can_resume(&self) -> bool {
        false
    }
}
