//! Attributed variables.

entries! {}
