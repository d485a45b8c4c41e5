//! The routines that commands call, as methods of the state, by topic.

mod blocks;
mod chance;
mod control;
mod course;
mod cycle;
mod figures;
mod files;
mod judging;
mod response;
mod stores;
mod strings;
mod system;
mod text;
mod waiting;

pub use course::{attend, run};
