//! Where the prompt's lines come from.

use std::io::{self, IsTerminal};

use tercet_alice::{Keyboard, StandardInput};

pub fn is_interactive() -> bool {
    io::stdin().is_terminal()
}

pub fn keyboard() -> Box<dyn Keyboard> {
    Box::<StandardInput>::default()
}
