//! Dates and times.

entries! {}
