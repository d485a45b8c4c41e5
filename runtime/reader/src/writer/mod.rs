//! Terms to text. With `quoted`, the text reads back as the same term.

mod extended;
mod float;
mod options;
mod standard;

use std::fmt::{self, Write};

use crate::{operators::Operators, terms::TermView};

pub use options::{Escapes, WriteOptions};
pub use standard::write_atom;

/// Writes a term in the dialect of `operators`. It must not be cyclic unless `max_depth` is set. Only `out` can fail.
pub fn write<V: TermView>(
    out: &mut impl Write,
    view: &V,
    term: V::Term,
    operators: &Operators,
    options: &WriteOptions,
) -> fmt::Result {
    match operators.dialect.has_extended_writing() {
        true => extended::write(out, view, term, operators, options),
        false => standard::write(out, view, term, operators, options),
    }
}
