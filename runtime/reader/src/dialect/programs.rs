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

/// The built-in predicates whose names the first release left to programs.
const YIELDING: &str = "abolish_all_tables/0 abolish_table_subgoals/1 abs/2 acos/2 asin/2 atan/2 atan2/3 attvar/1 \
    byte_count/2 call_cleanup/3 call_dcg/3 call_residue_vars/2 ceiling/2 character_count/2 compile_aux_clauses/1 \
    copy_term/3 copy_term_nat/2 cos/2 create_prolog_flag/3 debug/0 del_attr/2 del_attrs/1 fill_buffer/1 floor/2 \
    freeze/2 frozen/2 genarg/3 get_attr/3 get_attrs/2 log/2 log10/2 nb_delete/1 nb_linkarg/3 nb_linkval/2 nb_setarg/3 \
    on_exception/3 open_null_stream/1 open_string/2 peek_string/3 pow/3 put_attr/3 put_attrs/2 raise_exception/1 \
    rational/1 read_line_to_codes/3 read_pending_chars/3 read_pending_codes/3 read_stream_to_codes/3 round/2 \
    same_term/2 seek/4 setarg/3 setup_call_catcher_cleanup/4 sign/2 simple/1 sin/2 skip_line/0 skip_line/1 sqrt/2 \
    tan/2 term_attvars/2 term_string/3 time_file/2 unifiable/3 when/2";

impl Dialect {
    /// The built-in predicates that only stand in, as autoloaded ones do, until a program comes by its own.
    pub fn yielding(self) -> impl Iterator<Item = (&'static str, usize)> {
        let all = if self.always_autoloads() { "" } else { YIELDING };
        all.split(' ').filter_map(|it| it.split_once('/')).filter_map(|(name, arity)| Some((name, arity.parse().ok()?)))
    }

    /// Whether `clause/2` and `listing` show static predicates.
    pub fn shows_static_clauses(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether `abolish/1` and `dynamic/1` can be called on a static predicate of the program's.
    pub fn changes_static_predicates(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether an autoloaded predicate is there whatever the flag `unknown` says, and until the program first asserts
    /// one of that name.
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
