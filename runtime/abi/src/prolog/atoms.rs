//! Atoms whose index is the same in every program. A program's own atoms are numbered after these.

macro_rules! atoms {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($name,)* }
        $(pub const $name: u32 = Index::$name as u32;)*
        /// The text of each, by index.
        pub const WELL_KNOWN: &[&str] = &[$($text,)*];
    };
}

atoms! {
    NIL = "[]",
    DOT = ".",
    LESS = "<",
    EQUAL = "=",
    GREATER = ">",
    USER = "user",
    SYSTEM = "system",
}
