//! The runtime of compiled Prolog programs.
