//! Turns a template and its arguments into text.

use super::numerals;
use crate::{
    arithmetic::functions::to_float,
    builtins::writing::write_with_options,
    cell::{Cell, Term},
    error::{Error, Expect, Kind, Result},
    io::column_after,
    machine::Machine,
    number::{Number, big_value, number_value},
    terms::exchange::{canonical, plain, quoted},
};

struct Renderer<'a> {
    machine: &'a mut Machine,
    args: &'a [Cell],
    text: &'a mut String,
    /// Where in `text` the current column starts, and at which position on the line.
    column_start: (usize, usize),
    /// The places in the current column that may be padded, and with what.
    fills: Vec<(usize, char)>,
}

fn fault(message: &str) -> Error {
    Kind::Format(message.into()).error()
}

/// Fills an empty text. `column` is the position on the line at which it will start.
pub fn render(machine: &mut Machine, text: &mut String, template: &str, args: &[Cell], column: usize) -> Result<()> {
    let mut renderer = Renderer { machine, args, text, column_start: (0, column), fills: Vec::new() };
    let mut rest = template;
    while let Some((literal, directive)) = rest.split_once('~') {
        *renderer.text += literal;
        let mut characters = directive.chars();
        let mut next = || characters.next().ok_or_else(|| fault("truncated format specification"));
        let (mut letter, mut count) = (next()?, None);
        match letter {
            '*' => (count, letter) = (Some(renderer.arg()?.expect_count()?), next()?),
            '`' => (count, letter) = (Some(next()? as usize), next()?),
            _ => {
                while let Some(digit) = letter.to_digit(10) {
                    count = Some(count.unwrap_or(0usize).saturating_mul(10).saturating_add(digit as usize));
                    letter = next()?;
                }
            }
        }
        renderer.machine.ensure_text(count.unwrap_or(0).saturating_add(renderer.text.len()))?;
        renderer.directive(letter, count)?;
        rest = characters.as_str();
    }
    if !renderer.args.is_empty() {
        return Err(fault("too many arguments"));
    }
    *text += rest;
    Ok(())
}

impl Renderer<'_> {
    fn arg(&mut self) -> Result<Cell> {
        self.args.split_off_first().copied().ok_or_else(|| fault("not enough arguments"))
    }

    fn directive(&mut self, letter: char, count: Option<usize>) -> Result<()> {
        match letter {
            '~' => self.text.push('~'),
            'n' => self.repeat('\n', count),
            'N' if self.position() == 0 => {}
            'N' => self.text.push('\n'),
            't' => {
                let fill = count.map_or(Ok(' '), |code| Cell::int(code as i64).expect_code())?;
                self.fills.push((self.text.len(), fill));
            }
            '|' | '+' => self.end_column(letter == '+', count),
            'a' | 'c' | 'd' | 'D' | 'e' | 'f' | 'g' | 'i' | 'k' | 'p' | 'q' | 'r' | 'R' | 's' | 'w' | 'W' => {
                let arg = self.arg()?;
                self.show(letter, count, arg)?;
            }
            _ => return Err(fault(&format!("unknown directive: ~{letter}"))),
        }
        Ok(())
    }

    fn show(&mut self, letter: char, count: Option<usize>, arg: Cell) -> Result<()> {
        match letter {
            'w' | 'a' if arg.is_atom() => *self.text += &self.machine.atomic_text(arg)?,
            'a' | 's' => *self.text += &self.machine.any_text(arg)?,
            'w' => self.machine.write(self.text, arg, plain())?,
            'p' | 'q' => self.machine.write(self.text, arg, quoted())?,
            'k' => self.machine.write(self.text, arg, canonical())?,
            'W' => {
                let options = self.arg()?;
                write_with_options(self.machine, self.text, arg, options)?;
            }
            'c' => self.repeat(arg.expect_code()?, count),
            'd' if count.is_none() && arg.is_small() => self.machine.write(self.text, arg, plain())?,
            'd' | 'D' => {
                arg.expect_integer()?;
                *self.text += &numerals::decimal(&self.machine.atomic_text(arg)?, count.unwrap_or(0), letter == 'D');
            }
            'r' | 'R' => {
                arg.expect_integer()?;
                let radix =
                    count.filter(|radix| (2..=36).contains(radix)).ok_or_else(|| fault("no radix from 2 to 36"))?;
                let digits = big_value(arg).to_str_radix(radix as u32);
                *self.text += &if letter == 'R' { digits.to_uppercase() } else { digits };
            }
            'e' | 'f' | 'g' => {
                let (value, digits) = (self.machine.value_of(arg)?, count.unwrap_or(6));
                let number = number_value(value).unwrap_or(Number::Integer(0));
                *self.text += &match letter {
                    'f' if value.is_integer() => numerals::decimal(
                        &(self.machine.atomic_text(value)?.into_owned() + &"0".repeat(digits)),
                        digits,
                        false,
                    ),
                    'f' => numerals::fixed(to_float(&number)?, digits),
                    'e' => numerals::scientific(to_float(&number)?, digits),
                    _ => numerals::general(to_float(&number)?, digits),
                };
            }
            _ => {}
        }
        Ok(())
    }

    fn repeat(&mut self, character: char, count: Option<usize>) {
        self.text.extend(std::iter::repeat_n(character, count.unwrap_or(1)));
    }

    fn position(&self) -> usize {
        column_after(self.column_start.1, &self.text.as_bytes()[self.column_start.0..])
    }

    /// Pads the current column to a position on the line or, if `is_relative`, to a width.
    fn end_column(&mut self, is_relative: bool, count: Option<usize>) {
        if let Some(offset) = self.text[self.column_start.0..].rfind('\n') {
            self.column_start = (self.column_start.0 + offset + 1, 0);
        }
        let (start, position) = (self.column_start.0, self.position());
        let stop = if is_relative { self.column_start.1 + count.unwrap_or(8) } else { count.unwrap_or(position) };
        let mut fills = std::mem::take(&mut self.fills);
        fills.retain(|&(at, _)| at >= start);
        if fills.is_empty() {
            fills.push((self.text.len(), ' '));
        }
        // What does not divide evenly goes to the last places.
        let padding = stop.saturating_sub(position);
        for (from_last, &(at, fill)) in fills.iter().rev().enumerate() {
            let width = padding / fills.len() + usize::from(from_last < padding % fills.len());
            self.text.insert_str(at, &fill.to_string().repeat(width));
        }
        self.column_start = (self.text.len(), stop.max(position));
    }
}
