//! Why an order was not carried out.

use std::{io, path::Path};

use tercet_abi::{alice::settings::Language, alice_message as message};
use tercet_alice::Stop;
use tercet_frontend::source::{LoadError, reason};

pub type Outcome<T = ()> = Result<T, Refusal>;

pub enum Refusal {
    /// The cause, in the user's language.
    Because(String),
    /// The program has errors, which have been shown.
    Rejected,
    Stopped(Stop),
}

impl Refusal {
    pub fn cannot_write(path: &Path, error: &io::Error, language: Language) -> Refusal {
        let (path, reason) = (path.display(), reason(error));
        message!(language, "cannot write `{path}`: {reason}", "KAN IKKE SKRIVE {path}: {reason}").into()
    }

    pub fn cannot_load(error: &LoadError, language: Language) -> Refusal {
        Refusal::Because(match error {
            LoadError::NotFound { name, .. } => {
                message!(language, "there is no program named `{name}`", "NAVNET {name} FINDES IKKE")
            }
            LoadError::Ambiguous { name, paths } => {
                let [a, b] = paths.each_ref().map(|path| path.display());
                message!(language, "`{name}` could mean `{a}` or `{b}`", "{name} KAN BETYDE {a} ELLER {b}")
            }
            LoadError::Unreadable { path, reason } => {
                let path = path.display();
                message!(language, "cannot read `{path}`: {reason}", "KAN IKKE LÆSE {path}: {reason}")
            }
        })
    }
}

impl From<String> for Refusal {
    fn from(cause: String) -> Refusal {
        Refusal::Because(cause)
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}
