//! Tercet's intermediate representation.
