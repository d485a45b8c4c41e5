//! The runtime of compiled TUTOR lessons.
