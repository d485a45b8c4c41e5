//! Takes telnet's commands out of what a terminal sends. A PLATO terminal sends none, but a telnet client does, and so
//! may a bridge from a serial line. None is answered, which leaves every option off.
//!
//! ```text
//! FF F1        FF FB 18        FF FA 18 00 41 FF F0        FF FF
//! a command    a negotiation   a subnegotiation            the data byte FF
//! ```

const IAC: u8 = 0xff;
const SB: u8 = 0xfa;

#[derive(Default)]
pub(super) struct Telnet {
    state: State,
    /// Whether the far end has negotiated, and so ends a line as telnet does: CR NUL, or CR LF.
    has_negotiated: bool,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    AfterReturn,
    Command,
    /// After WILL, WON'T, DO or DON'T.
    Option,
    Subnegotiation,
    CommandWithin,
}

impl Telnet {
    pub fn data(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut data = Vec::new();
        for &byte in bytes {
            self.state = match (self.state, byte) {
                (State::Data | State::AfterReturn, IAC) => State::Command,
                (State::AfterReturn, _) if matches!(byte & 0x7f, b'\0' | b'\n') => State::Data,
                (State::Data | State::AfterReturn, _) | (State::Command, IAC) => {
                    data.push(byte);
                    if self.has_negotiated && byte & 0x7f == b'\r' { State::AfterReturn } else { State::Data }
                }
                (State::Option, _) => {
                    self.has_negotiated = true;
                    State::Data
                }
                (State::Subnegotiation, IAC) => State::CommandWithin,
                (State::Subnegotiation, _) | (State::CommandWithin, IAC) => State::Subnegotiation,
                // Any command ends a subnegotiation, so that one that is cut short does not swallow every key.
                (State::Command | State::CommandWithin, SB) => State::Subnegotiation,
                (State::Command | State::CommandWithin, 0xfb..=0xfe) => State::Option,
                (State::Command | State::CommandWithin, 0xec..=0xf9) => State::Data,
                // No command has this code: the terminal knows nothing of telnet, and its FF was 7F with parity.
                (State::Command | State::CommandWithin, _) => {
                    data.extend([IAC, byte]);
                    State::Data
                }
            };
        }
        data
    }
}
