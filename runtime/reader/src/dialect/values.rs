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

    /// Whether `atom/1` and `callable/1` are true of the empty list.
    pub fn empty_list_is_atom(self) -> bool {
        self == Dialect::Iso
    }

    /// Whether a program sees a list cell as `'[|]'(Head, Tail)`.
    pub fn renames_list_cells(self) -> bool {
        self == Dialect::Swi
    }

    /// The name that a program sees for a list cell.
    pub fn list_cell_name(self) -> &'static str {
        if self.renames_list_cells() { "[|]" } else { "." }
    }

    /// Whether `/`, `**` and `^` give an integer when they can, so that `4 / 2` is 2.
    pub fn keeps_integers(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether there is the float `nan`, and the flags that say when an infinity or `nan` is no error.
    pub fn has_float_flags(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether the standard order has numbers by value, rather than all floats before all integers.
    pub fn orders_numbers_by_value(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether `arg/3` tries each argument if it is given no index.
    pub fn enumerates_arguments(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether a built-in that takes an atom or a list of characters takes any text.
    pub fn takes_any_text(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether `char_type/2` has the classes of Prolog's syntax too, and tries all of Unicode rather than Latin-1.
    pub fn has_all_character_types(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether `del_assoc/4` puts a key of the higher subtree in a deleted one's place, rather than the next key.
    pub fn refills_trees_from_higher_side(self) -> bool {
        self == Dialect::Swi
    }

    /// Whether built-ins raise the standard's errors, rather than those of SWI-Prolog.
    pub fn has_standard_errors(self) -> bool {
        self == Dialect::Iso
    }
}
