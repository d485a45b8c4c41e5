//! The alice front end.
