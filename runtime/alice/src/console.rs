//! Words to and from text: the `PRINT` and `INPUT` orders.

use tercet_abi::alice::characters::{self, is_blank};
use tercet_abi::alice::image::Image;
use tercet_abi::alice::memory::Site;
use tercet_abi::alice::settings::Settings;

use crate::keyboard::Keyboard;
use crate::message::{Stop, Warning};
use crate::output::Output;

pub struct Console {
    pub output: Output,
    keyboard: Box<dyn Keyboard>,
    /// The line that `INPUT` orders are taking from, and how much of it they have taken.
    line: String,
    taken: usize,
}

/// What the start of the rest of the line gives: a word, with the bytes it took and whether it lost bits.
struct Item {
    word: u64,
    length: usize,
    cut: bool,
}

enum Refusal {
    Slash,
    AskAgain(Warning),
}

impl Console {
    pub fn new(keyboard: Box<dyn Keyboard>) -> Console {
        Console { output: Output::default(), keyboard, line: String::new(), taken: 0 }
    }

    /// Reads a whole line. What `INPUT` orders left of the one before is dropped.
    pub fn read_line(&mut self, prompt: &str) -> Result<Option<String>, Stop> {
        self.taken = self.line.len();
        self.keyboard.line(prompt, &mut self.output)
    }

    pub(crate) fn print_bits(&mut self, word: u64, settings: &Settings) -> Result<(), Stop> {
        let digits = [settings.bit_false, settings.bit_true];
        if !digits.iter().all(char::is_ascii) {
            return self.print_characters((0..settings.word_length).rev().map(|at| digits[(word >> at & 1) as usize]));
        }
        // Eight bits at a time: the product spreads them over the bytes of a word, highest first.
        const ONES: u64 = 0x0101_0101_0101_0101;
        let [zero, one] = digits.map(u64::from);
        let bytes = word.to_be_bytes().map(|byte| {
            let bits = u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & ONES;
            (bits * one + (bits ^ ONES) * zero).to_le_bytes()
        });
        self.output.write(&bytes.as_flattened()[64 - settings.word_length as usize..])
    }

    pub(crate) fn print_number(&mut self, mut word: u64) -> Result<(), Stop> {
        let mut digits = [0; 20];
        let mut start = digits.len();
        loop {
            start -= 1;
            digits[start] = b'0' + (word % 10) as u8;
            word /= 10;
            if word == 0 {
                return self.output.write(&digits[start..]);
            }
        }
    }

    /// Prints the lowest `count` characters of a word.
    pub(crate) fn print_text(&mut self, word: u64, count: u32) -> Result<(), Stop> {
        self.print_characters(characters::unpack(word, count))
    }

    /// Prints up to 64 characters.
    fn print_characters(&mut self, text: impl Iterator<Item = char>) -> Result<(), Stop> {
        let mut bytes = [0; 64 * 4];
        let mut length = 0;
        for character in text {
            length += character.encode_utf8(&mut bytes[length..]).len();
        }
        self.output.write(&bytes[..length])
    }

    pub(crate) fn input_bits(&mut self, image: &Image, site: Site) -> Result<u64, Stop> {
        let Settings { word_length, bit_true, bit_false, .. } = image.settings;
        self.input(image, site, |text| {
            let mut rest = text.chars();
            let mut word = 0;
            for _ in 0..word_length {
                let next = rest.next().filter(|&next| !is_blank(next));
                let (is_true, is_false) = (next == Some(bit_true), next == Some(bit_false));
                let bit = match next {
                    _ if is_true | is_false => u64::from(is_true),
                    Some('0') => 0,
                    Some('1') => 1,
                    Some('/') => return Err(Refusal::Slash),
                    _ => return Err(Refusal::AskAgain(Warning::NotBits)),
                };
                word = word << 1 | bit;
            }
            Ok(Item { word, length: text.len() - rest.as_str().len(), cut: false })
        })
    }

    pub(crate) fn input_number(&mut self, image: &Image, site: Site) -> Result<u64, Stop> {
        let digit = |character: char| character.to_digit(10).map(u64::from).ok_or(Warning::NotDigits);
        self.input(image, site, |text| digits(text, 10, image.settings.mask(), digit))
    }

    pub(crate) fn input_text(&mut self, image: &Image, site: Site) -> Result<u64, Stop> {
        let code = |character| characters::code(character).map(u64::from).ok_or(Warning::NoSuchCharacter(character));
        self.input(image, site, |text| digits(text, 1 << characters::BITS, image.settings.mask(), code))
    }

    /// Skips blanks and line ends, and offers what follows to `take` until it gives a word.
    fn input(&mut self, image: &Image, site: Site, take: impl Fn(&str) -> Result<Item, Refusal>) -> Result<u64, Stop> {
        loop {
            let rest = self.line[self.taken..].trim_start_matches(is_blank);
            if rest.is_empty() {
                self.line = self.read_line(":")?.ok_or(Stop::EndOfInput)?;
                self.taken = 0;
                continue;
            }
            match take(rest) {
                Ok(item) => {
                    self.taken = self.line.len() - rest.len() + item.length;
                    if item.cut {
                        self.output.tell(&Warning::Cut.text(image, site))?;
                    }
                    return Ok(item.word);
                }
                Err(Refusal::Slash) => return Err(Stop::Interrupted),
                Err(Refusal::AskAgain(warning)) => {
                    self.taken = self.line.len();
                    self.output.tell(&warning.text(image, site))?;
                }
            }
        }
    }
}

/// Reads the characters up to the first blank as the digits of a number in `base`.
fn digits(text: &str, base: u64, mask: u64, digit: impl Fn(char) -> Result<u64, Warning>) -> Result<Item, Refusal> {
    let typed = text.split(is_blank).next().unwrap_or(text);
    if typed.contains('/') {
        return Err(Refusal::Slash);
    }
    let mut item = Item { word: 0, length: typed.len(), cut: false };
    for character in typed.chars() {
        let whole = u128::from(item.word) * u128::from(base) + u128::from(digit(character).map_err(Refusal::AskAgain)?);
        item.word = whole as u64 & mask;
        item.cut |= whole > u128::from(mask);
    }
    Ok(item)
}
