//! Changing the arguments of terms.

entries! {}
