//! Words to and from text: the `PRINT` and `INPUT` orders.

use std::mem;

use tercet_abi::alice::characters::{self, is_blank};
use tercet_abi::alice::image::Image;
use tercet_abi::alice::memory::Site;
use tercet_abi::alice::settings::{MAX_WORD_LENGTH, Settings};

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
        Ok(self.next_line(prompt)?.then(|| mem::take(&mut self.line)))
    }

    /// Tells whether there was another line. One that was broken off is dropped.
    fn next_line(&mut self, prompt: &str) -> Result<bool, Stop> {
        self.line.clear();
        self.taken = 0;
        self.keyboard.read_line(prompt, &mut self.output, &mut self.line).inspect_err(|_| self.line.clear())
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
        self.output.write(&bytes.as_flattened()[(MAX_WORD_LENGTH - settings.word_length) as usize..])
    }

    pub(crate) fn print_number(&mut self, mut word: u64) -> Result<(), Stop> {
        let mut digits = [0; u64::MAX.ilog10() as usize + 1];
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

    /// Prints up to one character for each bit of the longest word.
    fn print_characters(&mut self, text: impl Iterator<Item = char>) -> Result<(), Stop> {
        let mut bytes = [0; MAX_WORD_LENGTH as usize * char::MAX_LEN_UTF8];
        let mut length = 0;
        for character in text {
            length += character.encode_utf8(&mut bytes[length..]).len();
        }
        self.output.write(&bytes[..length])
    }

    pub(crate) fn input_bits(&mut self, image: &Image, site: Site) -> Result<u64, Stop> {
        self.input(image, site, |text| bits(text, &image.settings))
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
                if !self.next_line(":")? {
                    return Err(Stop::EndOfInput);
                }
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

/// Reads one word's bits, each as the character that it is printed as, or as 0 or 1.
fn bits(text: &str, &Settings { word_length, bit_true, bit_false, .. }: &Settings) -> Result<Item, Refusal> {
    if (bit_false, bit_true) == ('0', '1')
        && let Some(digits) = text.get(..word_length as usize)
        && digits.bytes().fold(true, |all, digit| all & matches!(digit, b'0' | b'1'))
    {
        let word = digits.bytes().fold(0, |word, digit| word << 1 | u64::from(digit - b'0'));
        return Ok(Item { word, length: digits.len(), cut: false });
    }
    let mut rest = text.chars();
    let mut word = 0;
    for _ in 0..word_length {
        let bit = match rest.next().filter(|&next| !is_blank(next)) {
            Some(next) if next == bit_true || next == bit_false => next == bit_true,
            Some(next @ ('0' | '1')) => next == '1',
            Some('/') => return Err(Refusal::Slash),
            _ => return Err(Refusal::AskAgain(Warning::NotBits)),
        };
        word = word << 1 | u64::from(bit);
    }
    Ok(Item { word, length: text.len() - rest.as_str().len(), cut: false })
}

/// Reads the characters up to the first blank as the digits of a number in `base`.
fn digits(text: &str, base: u64, mask: u64, digit: impl Fn(char) -> Result<u64, Warning>) -> Result<Item, Refusal> {
    let (mut word, mut length, mut overflowed) = (0_u64, 0, false);
    for character in text.chars() {
        match digit(character) {
            _ if is_blank(character) => break,
            Ok(digit) if character != '/' => {
                let whole = u128::from(word) * u128::from(base) + u128::from(digit);
                (word, overflowed) = (whole as u64, overflowed | (whole >> u64::BITS != 0));
                length += character.len_utf8();
            }
            Err(warning) if !text.split(is_blank).take(1).any(|typed| typed.contains('/')) => {
                return Err(Refusal::AskAgain(warning));
            }
            _ => return Err(Refusal::Slash),
        }
    }
    Ok(Item { word: word & mask, length, cut: overflowed || word > mask })
}
