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

    /// Whether numbers and quoted text have SWI-Prolog's forms, and block comments nest.
    pub fn has_extended_tokens(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether the next token alone decides if an operator is an atom, and arguments may have any priority.
    pub fn reads_operators_eagerly(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether terms are written with SWI-Prolog's spacing, escapes and names for variables.
    pub fn has_extended_writing(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether options may be `Name = Value` or a bare name, and those that mean nothing are passed over.
    pub fn has_lenient_options(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether bytes and text go through any stream, and what is to be read is not checked beforehand.
    pub fn has_lenient_streams(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether `format` has SWI-Prolog's errors, evaluates for `~d`, and writes what came before an error.
    pub fn has_extended_format(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether there are SWI-Prolog's flags, and a flag that does not exist is no error.
    pub fn has_extended_flags(self) -> bool {
        self == Dialect::Swi
    }
}
