//! How programs are loaded, and what they may ask about themselves.

use super::Dialect;

impl Dialect {
    /// Whether `clause/2` and `listing` show static predicates.
    pub fn shows_static_clauses(self) -> bool {
        self == Dialect::Swi
    }
}
