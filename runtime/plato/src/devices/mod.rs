//! The devices that show a screen and send keys.

pub(crate) mod ascii;
pub(crate) mod browser;
#[cfg(test)]
mod fuzz;
pub(crate) mod protocol;
pub(crate) mod script;
pub(crate) mod terminal;
