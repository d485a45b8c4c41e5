//! The code for control: which clause runs next, and how functions pass to one another.
//!
//! A [`function`] starts in [`select`], which picks a clause with the help of an [`index`], or in the middle of a
//! clause's [`body`]. Each [`call`] in that is either run [`inline`] or ends the function with a jump to a version of
//! the callee. The clauses not yet tried wait in a [`choice`], which its [`failures`] lead to. Branches that go on to
//! the same goal meet in a [`join`]. After a binding, goals may have to [`wake`].

mod assumptions;
mod body;
mod call;
mod choice;
pub mod failures;
pub mod function;
mod index;
pub mod inline;
mod join;
mod select;
mod wake;
