//! How an executable describes its program to the runtime.

/// The argument of the runtime call `start`. Every field is one word.
#[repr(C)]
pub struct Descriptor {
    /// Jumps to `target` with `h`, `e` and the first four of `args`, and gives an `Exit` when compiled code returns.
    pub enter: unsafe extern "C" fn(registers: *mut super::machine::Registers) -> super::machine::Exit,
    /// The continuation of the runtime's own frames.
    pub returned: usize,
    /// The alternative of the runtime's own choice points.
    pub failed: usize,
    /// The atoms after the well-known ones, in order of index: each a 32-bit little-endian length, then UTF-8. They are
    /// never reclaimed.
    pub atoms: *const u8,
    pub atoms_len: usize,
    pub predicates: *const Predicate,
    pub predicates_len: usize,
    /// What the loader hands to the runtime: data clauses, fact tables, declarations and start-up goals.
    pub image: *const u8,
    pub image_len: usize,
    /// Some of [`PARTS`](super::calls::PARTS).
    pub parts: *const unsafe extern "C" fn(registers: *mut super::machine::Registers),
    pub parts_len: usize,
    /// What the compiled code can bear, as a sum of [`WAKES`], [`ASSIGNS`] and [`LINKS`]. The runtime refuses the rest.
    pub abilities: usize,
}

/// The code heeds `heap_start`, `woken` and `assigned`, so variables may have attributes.
pub const WAKES: usize = 1;
/// The code heeds `assigned`, and takes no term to be unchanging, so arguments may be assigned to.
pub const ASSIGNS: usize = 2;
/// The program may call `nb_linkarg/3` or `nb_linkval/2`. This asks nothing more of the code, but changes how the
/// runtime collects from the start, and not only from the first such call.
pub const LINKS: usize = 4;

/// A predicate that the program defines in machine code, or that its machine code calls through `Exit::Call`.
#[repr(C)]
pub struct Predicate {
    /// Atom indexes.
    pub module: u64,
    pub name: u64,
    pub arity: u64,
    /// The general entry. If 0, the runtime finds the predicate as it would for `call/1` in `module`.
    pub entry: usize,
}

/// The entry of a static predicate that, as the compiler has found, no goal made at run time can name.
pub const HIDDEN_ENTRY: usize = 1;
