//! What `PARAM` shows and sets.

use tercet_abi::{
    alice::{characters::is_blank, settings::Settings},
    alice_message as message,
};
use tercet_frontend::alice::Dialect;

const NOTICE: &str = "notice";

#[derive(Clone)]
pub struct Parameters {
    pub dialect: Dialect,
    /// After how many orders a run says that it is still going; 0 for never.
    pub notice: u64,
}

impl Parameters {
    /// Each name and its value.
    pub fn values(&self) -> impl Iterator<Item = (&'static str, String)> + use<> {
        self.dialect.settings.values().into_iter().chain([(NOTICE, self.notice.to_string())])
    }

    /// Whether a line begins by naming a parameter.
    pub fn is_assignment(&self, line: &str) -> bool {
        pairs(line).first().is_some_and(|(name, _)| self.values().any(|(known, _)| known == name))
    }

    /// The parameters after `wordlength=36,bittrue=X`.
    pub fn changed_by(&self, text: &str) -> Result<Parameters, String> {
        self.with(pairs(text))
    }

    pub fn with(&self, pairs: impl IntoIterator<Item = (String, String)>) -> Result<Parameters, String> {
        let mut changed = self.clone();
        let Settings { language, .. } = self.dialect.settings;
        for (name, value) in pairs {
            if name == NOTICE {
                changed.notice = value.parse().map_err(|_| {
                    message!(language, "`notice` is a number of orders, or 0", "notice ER ET ANTAL ORDRER, ELLER 0")
                })?;
            } else {
                changed.dialect.settings.set(&name, &value)?;
            }
        }
        changed.dialect.settings.check()?;
        Ok(changed)
    }
}

fn pairs(text: &str) -> Vec<(String, String)> {
    let pair = |text: &str| {
        let (name, value) = text.split_once('=').unwrap_or((text, ""));
        (name.to_lowercase(), value.to_owned())
    };
    text.replace(is_blank, "").split_terminator(',').map(pair).collect()
}
