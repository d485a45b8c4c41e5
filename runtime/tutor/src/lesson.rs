//! A lesson as the runtime holds it.

use std::sync::OnceLock;

use tercet_abi::tutor::tables::Tables;

/// A lesson's name and constants. All sessions share it.
pub struct Lesson {
    pub name: String,
    bytes: &'static [u8],
    tables: OnceLock<Tables>,
}

impl Lesson {
    pub fn new(name: &str, tables: Tables) -> Lesson {
        Lesson { name: name.into(), bytes: &[], tables: tables.into() }
    }

    /// The tables are decoded when the first student enters, so that a large course starts at once.
    pub(crate) fn encoded(name: &str, bytes: &'static [u8]) -> Lesson {
        Lesson { name: name.into(), bytes, tables: OnceLock::new() }
    }

    pub fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| Tables::from_bytes(self.bytes).expect("the compiler wrote these tables"))
    }

    pub(crate) fn unit_named(&self, name: &str) -> Option<u32> {
        self.tables().units.iter().skip(1).position(|unit| unit.name == name).map(|at| at as u32 + 1)
    }
}
