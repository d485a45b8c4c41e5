//! How terms are read and written.

use super::Dialect;
use crate::syntax::DoubleQuotes;

impl Dialect {
    /// Whether `f()` is a term.
    pub fn allows_no_arguments(self) -> bool {
        self == Dialect::Swi
    }

    /// The first value of the flag `double_quotes`.
    pub fn double_quotes(self) -> DoubleQuotes {
        if self == Dialect::Swi { DoubleQuotes::String } else { DoubleQuotes::Codes }
    }

    /// The first value of the flag `back_quotes`, if there is such a flag.
    pub fn back_quotes(self) -> Option<DoubleQuotes> {
        (self == Dialect::Swi).then_some(DoubleQuotes::Codes)
    }

    /// Whether an operator belongs to the module that declares it, and to those that import it.
    pub fn has_local_operators(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether the first operators are SWI-Prolog's, and one name can be both infix and postfix.
    pub fn has_extended_operators(self) -> bool {
        self == Dialect::Swi
    }
}
