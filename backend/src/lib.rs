//! Tercet's IR to object code, through Cranelift.
