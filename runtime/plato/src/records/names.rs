//! When two spellings are the same student's name.

/// A name as it is stored: accents composed, one blank between words, and none around them.
pub(crate) fn tidied(name: &str) -> String {
    tercet_text::plain(name).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What names that differ only in their capitals have in common.
pub(crate) fn folded(name: &str) -> String {
    name.to_lowercase()
}
