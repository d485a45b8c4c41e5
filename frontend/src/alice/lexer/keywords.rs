//! The keywords of the language and of the operating system, under whatever names `CHANGELIBRARY` has given them.

use tercet_abi::alice::characters::{self, is_blank};
use tercet_abi::alice::settings::Language;
use tercet_abi::alice_message as message;

use super::name::{MAX_NAME, key};
use super::trie::Trie;
use crate::alice::ast::{Dyadic, Form, Monadic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Command(Command),
    /// `PRINT=text=`.
    Print,
    PrintAs(Form),
    InputAs(Form),
    Goto,
    If,
    Then,
    While,
    EndWhile,
    End,
    Exeq,
    FindOrder,
    Rem,
    Reg,
    Monadic(Monadic),
    Dyadic(Dyadic),
}

/// An order of the operating system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    List,
    Delete,
    Run,
    Zero,
    Save,
    Get,
    NoName,
    Rename,
    Files,
    Param,
    Translate,
    ChangeLibrary,
    OutSituate,
    InSituate,
    TestA,
    TestB,
    TestC,
    TestD,
    TestE,
    Teach,
    Native,
    Compile,
    Help,
    Quit,
}

/// A keyword's value in the trie is its place here, from 1. The first four are the first of the report's `TESTB`.
const STANDARD: &[(&str, Keyword)] = &[
    ("OUTSITUATE", Keyword::Command(Command::OutSituate)),
    ("INSITUATE", Keyword::Command(Command::InSituate)),
    ("SAVE", Keyword::Command(Command::Save)),
    ("GET", Keyword::Command(Command::Get)),
    ("RUN", Keyword::Command(Command::Run)),
    ("LIST", Keyword::Command(Command::List)),
    ("DELETE", Keyword::Command(Command::Delete)),
    ("ZERO", Keyword::Command(Command::Zero)),
    ("NONAME", Keyword::Command(Command::NoName)),
    ("RENAME", Keyword::Command(Command::Rename)),
    ("FILES", Keyword::Command(Command::Files)),
    ("PARAM", Keyword::Command(Command::Param)),
    ("TRANSLATE", Keyword::Command(Command::Translate)),
    ("CHANGELIBRARY", Keyword::Command(Command::ChangeLibrary)),
    ("CHANGLIBRARY", Keyword::Command(Command::ChangeLibrary)),
    ("TESTA", Keyword::Command(Command::TestA)),
    ("TESTB", Keyword::Command(Command::TestB)),
    ("TESTC", Keyword::Command(Command::TestC)),
    ("TESTD", Keyword::Command(Command::TestD)),
    ("TESTE", Keyword::Command(Command::TestE)),
    ("TEACH", Keyword::Command(Command::Teach)),
    ("NATIVE", Keyword::Command(Command::Native)),
    ("COMPILE", Keyword::Command(Command::Compile)),
    ("HELP", Keyword::Command(Command::Help)),
    ("QUIT", Keyword::Command(Command::Quit)),
    ("PRINT", Keyword::Print),
    ("PRINTBIT", Keyword::PrintAs(Form::Bits)),
    ("PRINTTEXT", Keyword::PrintAs(Form::Text)),
    ("PRINTINTEGER", Keyword::PrintAs(Form::Number)),
    ("PRINTTAL", Keyword::PrintAs(Form::Number)),
    ("INPUTBIT", Keyword::InputAs(Form::Bits)),
    ("INPUTTEXT", Keyword::InputAs(Form::Text)),
    ("INPUTINTEGER", Keyword::InputAs(Form::Number)),
    ("INPUTTAL", Keyword::InputAs(Form::Number)),
    ("GOTO", Keyword::Goto),
    ("IF", Keyword::If),
    ("THEN", Keyword::Then),
    ("WHILE", Keyword::While),
    ("ENDWHILE", Keyword::EndWhile),
    ("END", Keyword::End),
    ("EXEQ", Keyword::Exeq),
    ("UDFØR", Keyword::Exeq),
    ("UDFOR", Keyword::Exeq),
    ("FINDORDER", Keyword::FindOrder),
    ("REM", Keyword::Rem),
    ("REG", Keyword::Reg),
    ("NOT", Keyword::Monadic(Monadic::Not)),
    ("SHIFT", Keyword::Monadic(Monadic::Shift)),
    ("SHIFTLEFT", Keyword::Monadic(Monadic::ShiftLeft)),
    ("AND", Keyword::Dyadic(Dyadic::And)),
    ("OR", Keyword::Dyadic(Dyadic::Or)),
    ("NOR", Keyword::Dyadic(Dyadic::Nor)),
    ("NAND", Keyword::Dyadic(Dyadic::Nand)),
    ("EQUI", Keyword::Dyadic(Dyadic::Equi)),
    ("NONEQUI", Keyword::Dyadic(Dyadic::Nonequi)),
    ("EXCL", Keyword::Dyadic(Dyadic::Excl)),
    ("INCL", Keyword::Dyadic(Dyadic::Incl)),
    ("ADD", Keyword::Dyadic(Dyadic::Add)),
    ("SUB", Keyword::Dyadic(Dyadic::Sub)),
    ("MULT", Keyword::Dyadic(Dyadic::Mult)),
    ("DIV", Keyword::Dyadic(Dyadic::Div)),
];

impl Keyword {
    pub(crate) fn begins_order(self) -> bool {
        !matches!(self, Keyword::Command(_) | Keyword::Monadic(_)) && !self.follows_operand()
    }

    pub(super) fn begins_operand(self) -> bool {
        matches!(self, Keyword::Reg | Keyword::Monadic(_))
    }

    pub(super) fn follows_operand(self) -> bool {
        matches!(self, Keyword::Dyadic(_) | Keyword::Then)
    }
}

#[derive(Clone, Debug)]
pub struct Keywords {
    trie: Trie,
    /// The present name of each entry of `STANDARD`.
    names: Vec<String>,
}

impl Default for Keywords {
    fn default() -> Keywords {
        let mut trie = Trie::default();
        for (value, (name, _)) in (1..).zip(STANDARD) {
            trie.set(name, value);
        }
        Keywords { trie, names: STANDARD.iter().map(|(name, _)| name.to_string()).collect() }
    }
}

impl Keywords {
    pub fn trie(&self) -> &Trie {
        &self.trie
    }

    /// The longest keyword that `text` begins with, of those that `fits`, and its length in bytes. Blanks are skipped.
    pub(super) fn longest(&self, text: &str, fits: impl Fn(Keyword) -> bool) -> Option<(Keyword, usize)> {
        let mut cursor = Trie::START;
        let mut longest = None;
        for (offset, character) in text.char_indices().filter(|&(_, character)| !is_blank(character)) {
            let Some(next) = characters::name_code(character).and_then(|code| self.trie.advance(cursor, code)) else {
                break;
            };
            cursor = next;
            if let Some(&(_, keyword)) = cursor.value.checked_sub(1).map(|place| &STANDARD[place as usize])
                && fits(keyword)
            {
                longest = Some((keyword, offset + character.len_utf8()));
            }
        }
        longest
    }

    /// The order of the operating system that a typed line begins with, and the rest of the line.
    pub fn command<'a>(&self, line: &'a str) -> Option<(Command, &'a str)> {
        match self.longest(line, |keyword| keyword.begins_order() || matches!(keyword, Keyword::Command(_)))? {
            (Keyword::Command(command), length) => Some((command, line[length..].trim_matches(is_blank))),
            _ => None,
        }
    }

    /// The first of a keyword's present names.
    pub fn name(&self, keyword: Keyword) -> &str {
        self.names(move |other| other == keyword).next().unwrap_or_default()
    }

    /// The present names of the keywords that `fits`.
    pub(crate) fn names(&self, fits: impl Fn(Keyword) -> bool) -> impl Iterator<Item = &str> {
        STANDARD.iter().zip(&self.names).filter(move |((_, keyword), _)| fits(*keyword)).map(|(_, name)| name.as_str())
    }

    /// The standard and the present name of each keyword that has been renamed.
    pub fn renamed(&self) -> impl Iterator<Item = (&str, &str)> {
        let pairs = STANDARD.iter().zip(&self.names).map(|((standard, _), name)| (*standard, name.as_str()));
        pairs.filter(|(standard, name)| standard != name)
    }

    /// Carries out `OLD,NEW`. A refusal changes nothing, and is worded in `language`.
    pub fn rename(&mut self, pair: &str, language: Language) -> Result<(), String> {
        let (place, new) = self.read_pair(pair, language)?;
        if new != self.names[place] {
            self.require_free(&new, language)?;
            self.trie.set(&self.names[place], 0);
            self.give_name(place, new);
        }
        Ok(())
    }

    /// The keywords whose [`Keywords::renamed`] are these `STANDARD,NEW` pairs. Two keywords may have swapped names.
    pub fn with_renamed<'a>(pairs: impl Iterator<Item = &'a str>, language: Language) -> Result<Keywords, String> {
        let mut keywords = Keywords::default();
        let pairs = pairs.map(|pair| keywords.read_pair(pair, language)).collect::<Result<Vec<_>, _>>()?;
        for &(place, _) in &pairs {
            keywords.trie.set(STANDARD[place].0, 0);
        }
        for (place, new) in pairs {
            keywords.require_free(&new, language)?;
            keywords.give_name(place, new);
        }
        Ok(keywords)
    }

    /// The place of the keyword to rename, and its new name.
    fn read_pair(&self, pair: &str, language: Language) -> Result<(usize, String), String> {
        let Some((old, new)) = pair.split_once(',').map(|(old, new)| (key(old), key(new))) else {
            return Err(message!(
                language,
                "give a keyword and its new name, as in `PRINTBIT,SKRIVBIT`",
                "SKRIV ET NØGLEORD OG DETS NYE NAVN, F.EKS. PRINTBIT,SKRIVBIT"
            ));
        };
        let Some(place) = self.names.iter().position(|name| *name == old) else {
            return Err(message!(language, "`{old}` is not a keyword", "{old} ER IKKE ET NØGLEORD"));
        };
        let length = new.chars().count();
        if !new.starts_with(char::is_alphabetic)
            || new.chars().any(|character| characters::name_code(character).is_none())
            || length > MAX_NAME
        {
            return Err(message!(
                language,
                "a keyword is a letter and then letters or digits, at most {MAX_NAME} in all",
                "ET NØGLEORD ER ET BOGSTAV FULGT AF BOGSTAVER ELLER CIFRE, HØJST {MAX_NAME} I ALT"
            ));
        }
        if length == 1 && !STANDARD[place].1.follows_operand() {
            return Err(message!(language, "`{new}` is the name of a variable", "{new} ER NAVNET PÅ EN VARIABEL"));
        }
        Ok((place, new))
    }

    fn require_free(&self, name: &str, language: Language) -> Result<(), String> {
        match self.trie.get(name) {
            Some(_) => Err(message!(language, "`{name}` is already a keyword", "NAVNET FINDES ALLEREDE")),
            None => Ok(()),
        }
    }

    fn give_name(&mut self, place: usize, name: String) {
        self.trie.set(&name, place as u32 + 1);
        self.names[place] = name;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn swapped_names_can_be_restored() {
        let mut keywords = Keywords::default();
        for pair in ["AND,SPARE", "OR,AND", "spare, o r"] {
            keywords.rename(pair, Language::English).unwrap();
        }
        let pairs: Vec<String> = keywords.renamed().map(|(standard, name)| format!("{standard},{name}")).collect();
        assert_eq!(pairs, ["AND,OR", "OR,AND"]);
        let restored = Keywords::with_renamed(pairs.iter().map(String::as_str), Language::English).unwrap();
        assert_eq!(restored.longest("ORB", Keyword::follows_operand), Some((Keyword::Dyadic(Dyadic::And), 2)));
    }

    #[test]
    fn a_refused_name_changes_nothing() {
        let mut keywords = Keywords::default();
        for pair in ["NOT", "NIX,IKKE", "NOT,AND", "NOT,N", "NOT,1X", "NOT,", "NOT,A.B", "NOT,A,B"] {
            assert!(keywords.rename(pair, Language::English).is_err(), "{pair}");
        }
        assert_eq!(keywords.renamed().count(), 0);
    }
}
