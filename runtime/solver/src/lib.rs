//! Constraints over integers: domains, propagators and search. It knows nothing of Prolog's terms.
