//! How terms are read and written.

use super::Dialect;

impl Dialect {
    /// Whether `f()` is a term.
    pub fn allows_no_arguments(self) -> bool {
        self == Dialect::Swi
    }
}
