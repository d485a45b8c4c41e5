//! The tutor front end.
