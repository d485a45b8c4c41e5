//! The names of saved programs.

use tercet_abi::alice::characters::{self, describe, is_blank};
use tercet_abi::alice::settings::Language;
use tercet_abi::alice_message as message;

/// The most characters in a name. Any name fits in a file name.
pub const MAX_NAME: usize = 100;

/// What two spellings of one name have in common: case, blanks, `-` and `_` mean nothing.
pub fn key(name: &str) -> String {
    name.chars().filter(|&character| !is_filler(character)).flat_map(char::to_uppercase).collect()
}

/// Why `name` is no name, if it is none. A name has no `.` or `/`, so it cannot lead out of a folder.
pub fn fault(name: &str, language: Language) -> Option<String> {
    if let Some(other) = name.chars().find(|&c| !is_filler(c) && characters::name_code(c).is_none()) {
        let other = describe(other);
        return Some(message!(
            language,
            "a name is letters and digits, not {other}",
            "ET NAVN ER BOGSTAVER OG CIFRE, IKKE {other}"
        ));
    }
    if name.chars().all(is_filler) {
        return Some(message!(language, "a name is missing", "NAVN MANGLER"));
    }
    (name.chars().filter(|&character| !is_blank(character)).count() > MAX_NAME)
        .then(|| message!(language, "a name has at most {MAX_NAME} characters", "ET NAVN HAR HØJST {MAX_NAME} TEGN"))
}

fn is_filler(character: char) -> bool {
    is_blank(character) || matches!(character, '-' | '_')
}
