//! The flags that are not about syntax.

#[derive(Default)]
pub struct Flags {
    pub unknown: Unknown,
    pub debug: bool,
    pub arithmetic: crate::evaluable::ArithmeticFlags,
    pub argv: Vec<String>,
    /// What `halt/0` and the end of the program give.
    pub exit_status: i32,
    /// Whether Ctrl-C throws, rather than ending the program.
    pub is_interruptible: bool,
    /// The flags that only hold a value, as far as the program has made or changed them.
    pub kept: Vec<Kept>,
}

pub struct Kept {
    pub name: String,
    /// As text, which the collectors need not know of.
    pub value: String,
    /// `boolean`, `atom`, `integer`, `float` or `term`.
    pub kind: &'static str,
    pub is_fixed: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Unknown {
    #[default]
    Error,
    Fail,
    Warning,
}
