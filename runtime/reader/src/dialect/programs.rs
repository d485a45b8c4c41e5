//! How programs are loaded, and what they may ask about themselves.

use super::Dialect;

impl Dialect {
    /// Whether `clause/2` and `listing` show static predicates.
    pub fn shows_static_clauses(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether a call of a library's predicate that the program does not define is settled when compiling. If not, a
    /// program that could define it while running keeps the choice.
    pub fn always_autoloads(self) -> bool {
        self == Dialect::Swi
    }
}
