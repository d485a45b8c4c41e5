//! What is kept between runs, and the one interface behind which it is stored.

pub(crate) mod ledger;
mod store;

pub(crate) use store::{Account, DatasetContents, Store};
pub use store::{Progress, Record, Response, Restart, Verdict};
