//! What a caller may ask of the writer.

use crate::operators::MAX_PRIORITY;

/// The options of `write_term/2`. The default is that of an empty list.
#[derive(Clone, Copy, Debug)]
pub struct WriteOptions {
    pub quoted: bool,
    pub ignore_ops: bool,
    pub numbervars: bool,
    /// `'$VARNAME'(Name)` is written as the variable of that name, and with `numbervars` so is `'$VAR'(Name)`.
    pub namevars: bool,
    /// The last character that the stream can hold. With `quoted`, later ones are written as escape sequences.
    pub last_character: char,
    /// `spacing(next_argument)`: a blank follows each comma, and stands on both sides of an operator that is a word.
    pub spaced: bool,
    /// Subterms deeper than this, and elements past this many, are written `...`.
    pub max_depth: usize,
    /// A term of higher priority gets parentheses.
    pub priority: u16,
    /// `'$TEXT'(Atom)` is written as the atom's text, which a hook has made.
    pub verbatim: bool,
    /// From here on, only a dialect with extended writing heeds the options.
    pub escapes: Escapes,
    /// The name to write list cells with, in place of brackets.
    pub list_name: Option<&'static str>,
    /// Whether `{a}` is written so even with `ignore_ops`.
    pub brace_terms: bool,
    /// Whether an atom needs quotes if it has a character beyond Latin-1.
    pub quotes_foreign: bool,
    /// If the term is a part of a larger one, the character that was written before it.
    pub after: Option<char>,
}

impl Default for WriteOptions {
    fn default() -> WriteOptions {
        let max_depth = usize::MAX;
        WriteOptions {
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            namevars: false,
            last_character: char::MAX,
            spaced: false,
            max_depth,
            priority: MAX_PRIORITY,
            verbatim: false,
            escapes: Escapes::Hexadecimal,
            list_name: None,
            brace_terms: true,
            quotes_foreign: false,
            after: None,
        }
    }
}

/// How a character that cannot be shown is written in quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escapes {
    /// `\x1B\`
    Hexadecimal,
    /// `\u001B`
    Unicode,
    /// As itself.
    None,
}
