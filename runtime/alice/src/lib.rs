//! The runtime of compiled ALICE programs.
