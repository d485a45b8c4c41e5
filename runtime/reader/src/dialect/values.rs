//! What terms there are, their order, and their arithmetic.

use super::Dialect;

impl Dialect {
    /// Whether any term can be [marked](crate::Mark).
    pub fn has_marked_terms(self) -> bool {
        self == Dialect::Swi
    }

    pub fn has_rationals(self) -> bool {
        self == Dialect::Swi
    }
}
