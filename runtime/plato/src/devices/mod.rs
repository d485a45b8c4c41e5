//! The devices that show a screen and send keys.

pub(crate) mod script;
