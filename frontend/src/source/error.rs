//! Why a file could not be had, in words.

use std::{fmt, io, path::PathBuf};

/// An I/O error in words alone, to follow a colon: no number, and no name of a temporary file.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let mut words = [" (os error", " at path "]
        .iter()
        .fold(&*text, |text, tail| text.split(tail).next().unwrap_or(text))
        .to_owned();
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    words
}

/// Why a file could not be had.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    /// `others` holds the stems of the source files that are there.
    NotFound {
        name: String,
        others: Vec<String>,
    },
    Ambiguous {
        name: String,
        paths: [PathBuf; 2],
    },
    Unreadable {
        path: PathBuf,
        reason: String,
    },
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LoadError::NotFound { name, .. } => write!(f, "cannot find a file for `{name}`"),
            LoadError::Ambiguous { name, paths: [a, b] } => {
                write!(f, "`{name}` could mean `{}` or `{}`", a.display(), b.display())
            }
            LoadError::Unreadable { path, reason } => write!(f, "cannot read `{}`: {reason}", path.display()),
        }
    }
}

impl std::error::Error for LoadError {}
