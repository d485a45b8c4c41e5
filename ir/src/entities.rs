//! What instructions refer to: indexes, types, signatures and source lines.

macro_rules! indexes {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indexes! {
    FuncId,
    DataId,
    Block,
    /// Defined once, by an instruction or as a block's parameter.
    Value,
    /// A mutable local, which the back end keeps in a register where it can. It starts as zero.
    Variable,
    /// Memory in a function's own stack frame.
    Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// 64 bits: an integer or an address.
    Word,
    /// An IEEE double.
    Float,
    Bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Convention {
    /// Among compiled functions. It has tail calls, and may have several results. An indirect call may pass more words
    /// than the callee takes, if it passes at most six in all.
    Internal,
    /// As `Internal`, for a local function of at most six words that is reached only by tail calls. Such functions may
    /// share one stack frame, so a slot lasts only until the next tail call.
    Threaded,
    /// The way in to `Threaded` functions: it is called directly, and tail-calls one of them.
    Gate,
    /// The C convention, for the runtime's routines and `main`.
    C,
    /// The C convention, for a function that the runtime calls. Its first parameter becomes the state pointer until it
    /// returns.
    Entry,
    /// Changes none of the caller's registers, so a rare call costs the common path nothing. It has no results.
    Preserving,
}

impl Convention {
    pub fn is_threaded(self) -> bool {
        matches!(self, Convention::Threaded | Convention::Gate)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub convention: Convention,
    pub params: Vec<Type>,
    pub results: Vec<Type>,
}

impl Signature {
    pub fn new(convention: Convention, params: &[Type], results: &[Type]) -> Self {
        Signature { convention, params: params.to_vec(), results: results.to_vec() }
    }

    /// A signature of words alone.
    pub fn words(convention: Convention, params: usize, results: usize) -> Self {
        Signature { convention, params: vec![Type::Word; params], results: vec![Type::Word; results] }
    }
}

/// A source line. The default, line 0, is no position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    /// An index into [`Module::files`](crate::Module::files).
    pub file: u32,
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Function(FuncId),
    Data(DataId),
}
