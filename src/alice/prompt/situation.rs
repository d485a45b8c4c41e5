//! The whole state as a file: what `OUTSITUATE` writes and `INSITUATE` reads.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tercet_abi::{
    alice::{memory::STACK_TOP, settings::Language},
    alice_message as message,
};
use tercet_frontend::alice::{Dialect, Keywords};

use super::{parameters::Parameters, store::Store};

pub const EXTENSION: &str = "situation";
/// The name to use when none is given.
pub const DEFAULT_NAME: &str = "alice";
/// Of the format. `tests/alice/prompt/version1.situation` must always open.
const VERSION: u64 = 1;

pub struct Situation {
    pub parameters: Parameters,
    pub store: Store,
    pub memory: Vec<u64>,
}

/// All that every version must have.
#[derive(Deserialize)]
struct Header {
    alice_situation_version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    alice_situation_version: u64,
    parameters: BTreeMap<String, String>,
    /// `STANDARD,NEW` for each keyword that has been renamed.
    keywords: Vec<String>,
    /// The words that are not zero, by address.
    memory: BTreeMap<u32, u64>,
    program: Vec<String>,
}

pub fn encode(parameters: &Parameters, store: &Store, memory: &[u64]) -> String {
    let contents = Contents {
        alice_situation_version: VERSION,
        parameters: parameters.values().map(|(name, value)| (name.to_owned(), value)).collect(),
        keywords: parameters.dialect.keywords.renamed().map(|(standard, name)| format!("{standard},{name}")).collect(),
        memory: (0..).zip(memory.iter().copied()).filter(|&(_, word)| word != 0).collect(),
        program: store.text().lines().map(str::to_owned).collect(),
    };
    serde_json::to_string_pretty(&contents).expect("a situation holds only text and numbers") + "\n"
}

/// The error says what is wrong with the text.
pub fn decode(text: &str, language: Language) -> Result<Situation, String> {
    let damaged = |error| message!(language, "it is not a situation ({error})", "DET ER IKKE EN SITUATION ({error})");
    let Header { alice_situation_version: version } = serde_json::from_str(text).map_err(damaged)?;
    if version != VERSION {
        return Err(message!(
            language,
            "it has format version {version}, and this ALICE reads version {VERSION}",
            "FORMATET ER VERSION {version}, OG DENNE ALICE LÆSER VERSION {VERSION}"
        ));
    }
    let contents: Contents = serde_json::from_str(text).map_err(damaged)?;
    let keywords = Keywords::with_renamed(contents.keywords.iter().map(String::as_str), language)?;
    let parameters = Parameters { dialect: Dialect { keywords, ..Dialect::default() }, notice: 0 };
    let parameters = parameters.with(contents.parameters)?;
    let mut memory = vec![0; STACK_TOP as usize];
    for (address, word) in contents.memory {
        let place = memory.get_mut(address as usize).filter(|_| word <= parameters.dialect.settings.mask());
        *place.ok_or_else(|| {
            message!(language, "{word} does not fit at address {address}", "{word} KAN IKKE STÅ I ADRESSE {address}")
        })? = word;
    }
    Ok(Situation { parameters, store: Store::from_text(&contents.program.join("\n"), language)?, memory })
}
