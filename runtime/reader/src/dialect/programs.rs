//! How programs are loaded, and what they may ask about themselves.

use super::Dialect;

/// What SWI-Prolog counts among the standard's predicates, beyond those of [`crate::is_core`].
const ALSO_PROTECTED: &[(&str, usize)] = &[
    ("discontiguous", 1),
    ("dynamic", 1),
    ("initialization", 1),
    ("length", 2),
    ("multifile", 1),
    ("numbervars", 3),
    ("phrase", 2),
    ("phrase", 3),
    ("predicate_property", 2),
];

impl Dialect {
    /// Whether `clause/2` and `listing` show static predicates.
    pub fn shows_static_clauses(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether `abolish/1` and `dynamic/1` can be called on a static predicate of the program's.
    pub fn changes_static_predicates(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether a call of a library's predicate that the program does not define is settled when compiling. If not, a
    /// program that could define it while running keeps the choice.
    pub fn always_autoloads(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether `current_predicate/1` is true of a built-in that it is given in full.
    pub fn counts_built_ins_as_current(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether no program may define this predicate.
    pub fn protects(self, name: &str, arity: usize) -> bool {
        crate::is_core(name, arity) || self == Dialect::Swi && ALSO_PROTECTED.contains(&(name, arity))
    }

    /// Whether loading goes on as if nothing had happened after a clause or an import that is not allowed, and after a
    /// directive that fails or throws. They are still reported.
    pub fn loads_past_faults(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether the main goal ends the program with status 1 if it fails, and with 2 if it throws.
    pub fn main_sets_status(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether there are SWI-Prolog's own directives and hooks, `=>` rules, and its freer grammar rules.
    pub fn has_extended_loading(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether a program behaves as if its directives and its expansion hooks had run in one process, in turn.
    pub fn keeps_load_time_effects(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether the flags that say how text is read go back after any file that another loads, not only a module's.
    pub fn has_file_local_flags(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether a meta-predicate of the program's gets just one module on an argument, even if that is `user`.
    pub fn always_qualifies(self) -> bool {
        self == Dialect::Swi
    }
}
