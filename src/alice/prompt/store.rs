//! The program being edited, kept as the linked list of Punkt VIII.
//!
//! Word 2 holds the address of the first line. A line is its number, the address of the next line or 0, and its text at
//! six characters a word. A new line is always put at the end and linked in, so one that is replaced or deleted stays
//! behind as garbage until the store is collected.

use std::{collections::BTreeMap, iter, ops::RangeInclusive};

use tercet_abi::{
    alice::{characters::is_blank, settings::Language},
    alice_message as message,
};
use tercet_frontend::alice::{MAX_LINE_NUMBER, split_number, without_prompt};

pub const CHARACTERS_IN_WORD: usize = 6;
pub const END_OF_LINE: char = '\n';
/// Fills the rest of a line's last word.
pub const FILLER: char = '\0';
/// The address of the word that leads to the first line.
const HEAD: usize = 2;
/// The size of the report's store. A smaller one is never collected.
const COLLECT_ABOVE: usize = 1200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Number(usize),
    Text([char; CHARACTERS_IN_WORD]),
}

pub struct Store {
    /// Addresses count from 1.
    words: Vec<Word>,
    /// The address of each line in the list, which saves a walk along it for every line that is typed.
    addresses: BTreeMap<u32, usize>,
    /// How many words were in use after the last collection.
    collected_size: usize,
}

impl Default for Store {
    fn default() -> Store {
        Store { words: vec![Word::Number(0); HEAD], addresses: BTreeMap::new(), collected_size: 0 }
    }
}

impl Store {
    /// Takes a program as a file holds it.
    pub fn from_text(text: &str, language: Language) -> Result<Store, String> {
        let mut store = Store::default();
        for (place, line) in (1..).zip(text.lines().map(without_prompt)).filter(|(_, line)| !line.is_empty()) {
            if !store.take_if_numbered(line, language)? {
                return Err(message!(
                    language,
                    "line {place} of the file does not begin with a number",
                    "LINIENUMMER MANGLER I FILENS LINIE {place}"
                ));
            }
        }
        store.collect();
        Ok(store)
    }

    /// The program as a file holds it.
    pub fn text(&self) -> String {
        self.lines().map(|(number, text)| format!("{number}{text}\n")).collect()
    }

    pub fn words(&self) -> &[Word] {
        &self.words
    }

    pub fn is_empty(&self) -> bool {
        self.addresses.is_empty()
    }

    /// Each line's number and text, in order. A text begins with a blank, unless it is empty.
    pub fn lines(&self) -> impl Iterator<Item = (u32, String)> {
        let linked = |link: usize| Some(self.number_at(link)).filter(|&address| address != 0);
        iter::successors(linked(HEAD), move |&address| linked(address + 1)).map(|address| {
            let texts = self.words[address + 1..].iter().map_while(|word| match word {
                Word::Text(characters) => Some(characters),
                Word::Number(_) => None,
            });
            (self.number_at(address) as u32, texts.flatten().take_while(|&&next| next != END_OF_LINE).collect())
        })
    }

    /// Stores `line` if it begins with a number, and tells whether it did.
    pub fn take_if_numbered(&mut self, line: &str, language: Language) -> Result<bool, String> {
        let Some((number, order)) = split_number(line) else { return Ok(false) };
        let number = number.ok_or_else(|| {
            message!(language, "a line number is at most {MAX_LINE_NUMBER}", "LINIENUMMER OVER {MAX_LINE_NUMBER}")
        })?;
        if order.contains(FILLER) {
            return Err(message!(language, "unexpected character U+0000", "FORKERT TEGN U+0000"));
        }
        self.insert(number, &if order.is_empty() { String::new() } else { format!(" {order}") });
        if self.words.len() > COLLECT_ABOVE.max(2 * self.collected_size) {
            self.collect();
        }
        Ok(true)
    }

    pub fn delete(&mut self, numbers: RangeInclusive<u32>) {
        let link = self.link_before(*numbers.start());
        for (_, address) in self.addresses.extract_if(numbers, |_, _| true) {
            self.words[link - 1] = self.words[address];
        }
    }

    fn insert(&mut self, number: u32, text: &str) {
        self.delete(number..=number);
        let (link, address) = (self.link_before(number), self.words.len() + 1);
        self.words.extend([Word::Number(number as usize), self.words[link - 1]]);
        let characters: Vec<char> = text.chars().chain([END_OF_LINE]).collect();
        let word =
            |chunk: &[char]| Word::Text(std::array::from_fn(|place| chunk.get(place).copied().unwrap_or(FILLER)));
        self.words.extend(characters.chunks(CHARACTERS_IN_WORD).map(word));
        self.words[link - 1] = Word::Number(address);
        self.addresses.insert(number, address);
    }

    /// Copies the lines that can be reached, in order, to a new store.
    fn collect(&mut self) {
        let mut new = Store::default();
        self.lines().for_each(|(number, text)| new.insert(number, &text));
        *self = Store { collected_size: new.words.len(), ..new };
    }

    /// The address of the word that leads to the first line from `number` on.
    fn link_before(&self, number: u32) -> usize {
        self.addresses.range(..number).next_back().map_or(HEAD, |(_, address)| address + 1)
    }

    fn number_at(&self, address: usize) -> usize {
        match self.words[address - 1] {
            Word::Number(number) => number,
            Word::Text(_) => unreachable!("a line begins with two numbers"),
        }
    }
}

/// Reads `10.50,70`. No text means every line.
pub fn intervals(text: &str, language: Language) -> Result<Vec<RangeInclusive<u32>>, String> {
    if text.is_empty() {
        return Ok(vec![0..=MAX_LINE_NUMBER]);
    }
    let number = |text: &str| split_number(text).filter(|(_, rest)| rest.chars().all(is_blank))?.0;
    let interval = |text: &str| {
        let (first, last) = text.split_once('.').unwrap_or((text, text));
        Some(number(first)?..=number(last)?).filter(|interval| !interval.is_empty())
    };
    text.split(',').map(interval).collect::<Option<_>>().ok_or_else(|| {
        message!(
            language,
            "give line numbers and rising intervals, as in `10.50,70`",
            "SKRIV LINIENUMRE OG STIGENDE INTERVALLER, F.EKS. 10.50,70"
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn garbage_is_collected_and_the_lines_stay() {
        let mut store = Store::from_text("30 END\n10 A=1\n", Language::English).unwrap();
        for round in 0..5000 {
            store.take_if_numbered(&format!("20 B={round}"), Language::English).unwrap();
            assert!(store.words().len() <= COLLECT_ABOVE);
        }
        assert_eq!(store.text(), "10 A=1\n20 B=4999\n30 END\n");
    }
}
