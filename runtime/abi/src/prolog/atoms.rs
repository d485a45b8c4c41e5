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

    // Control constructs, and the goals that the clause interpreter does in line.
    TRUE = "true",
    FAIL = "fail",
    FALSE = "false",
    CUT = "!",
    COMMA = ",",
    SEMICOLON = ";",
    BAR = "|",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NOT = "\\+",
    COLON = ":",
    NECK = ":-",
    CALL = "call",
    IS = "is",
    AT_MOST = "=<",
    AT_LEAST = ">=",
    SAME_VALUE = "=:=",
    OTHER_VALUE = "=\\=",

    // Evaluable functors that small integers need most.
    PLUS = "+",
    MINUS = "-",
    TIMES = "*",
    SLASH = "/",
    QUOTIENT = "//",
    MOD = "mod",
    REM = "rem",
    DIV = "div",
    MIN = "min",
    MAX = "max",
    ABS = "abs",
    SHIFT_LEFT = "<<",
    SHIFT_RIGHT = ">>",
    AND = "/\\",
    OR = "\\/",
    XOR = "xor",
    CARET = "^",

    // The name of a list cell, in a dialect that does not call it `.`.
    LIST_CELL = "[|]",
}
