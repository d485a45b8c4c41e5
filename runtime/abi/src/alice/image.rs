//! Translated programs: what the order machine runs, and what an executable tells the runtime about itself.

use super::order::{Code, Order};
use super::settings::{Language, Settings};

/// A main program, which comes first, and then every program that it can reach, in order of number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub settings: Settings,
    pub programs: Vec<Program>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub name: String,
    /// What a call order names it by, or 0 if nothing can call it.
    pub number: u32,
    /// The last is an end order. An executable keeps them only for a program that has a `FINDORDER`.
    pub orders: Vec<Order>,
    /// The words from address 1000 up.
    pub constants: Vec<u64>,
}

impl Program {
    /// The orders of each line. The last line also has the end order that follows it.
    pub fn lines(&self) -> impl Iterator<Item = &[Order]> {
        self.orders.chunk_by(|_, next| next.code() != Some(Code::Line))
    }
}

/// The argument of the runtime call `start`. Every field is one word.
#[repr(C)]
pub struct Executable {
    /// Runs the main program.
    pub enter: unsafe extern "C" fn(state: *mut super::memory::Shared),
    /// Whether the code makes calls, and so needs a stack with room for the deepest nest of them.
    pub calls: u64,
    /// The result of [`Image::encode`].
    pub image: *const u64,
    pub image_len: usize,
}

impl Image {
    /// The words never leave the executable that holds their reader, so they need no version.
    pub fn encode(&self) -> Vec<u64> {
        let Settings { word_length, bit_true, bit_false, keep_blanks, language } = self.settings;
        let mut words =
            vec![word_length.into(), bit_true.into(), bit_false.into(), keep_blanks.into(), language.pick(0, 1)];
        for program in &self.programs {
            let name: Vec<u64> = program.name.chars().map(u64::from).collect();
            let orders: Vec<u64> = program.orders.iter().map(|order| order.0).collect();
            words.push(program.number.into());
            for list in [&name, &orders, &program.constants] {
                words.push(list.len() as u64);
                words.extend(list);
            }
        }
        words
    }

    pub fn decode(words: &[u64]) -> Option<Image> {
        let character = |&word: &u64| char::from_u32(word as u32);
        let ([word_length, bit_true, bit_false, keep_blanks, language], mut rest) = words.split_first_chunk()?;
        let settings = Settings {
            word_length: *word_length as u32,
            bit_true: character(bit_true)?,
            bit_false: character(bit_false)?,
            keep_blanks: *keep_blanks != 0,
            language: if *language == 0 { Language::English } else { Language::Danish },
        };
        let mut programs = Vec::new();
        while let Some(&number) = rest.split_off_first() {
            let mut list = || {
                let length = *rest.split_off_first()? as usize;
                rest.split_off(..length)
            };
            programs.push(Program {
                number: number as u32,
                name: list()?.iter().map(character).collect::<Option<_>>()?,
                orders: list()?.iter().copied().map(Order).collect(),
                constants: list()?.to_vec(),
            });
        }
        Some(Image { settings, programs })
    }
}
