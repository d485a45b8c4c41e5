//! The devices that show a screen and send keys.

pub(crate) mod ascii;
pub(crate) mod browser;
pub(crate) mod protocol;
mod replay;
pub(crate) mod script;
pub(crate) mod terminal;
