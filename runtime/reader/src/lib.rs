//! The Prolog term reader shared by Tercet's compiler and runtime.
