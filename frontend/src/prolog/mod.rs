//! The prolog front end.
