//! Turns a template and its arguments into text.

use num_bigint::BigInt;

use super::numerals;
use crate::{
    arithmetic::functions::to_float,
    builtins::{
        text::Unit,
        writing::{Style, write_from, write_term_options},
    },
    cell::{Cell, NIL, Term},
    error::{Error, Expect, Kind, Result},
    io::column_after,
    machine::Machine,
    number::{Number, big_value, fraction_parts, number_value},
};

struct Renderer<'a> {
    machine: &'a mut Machine,
    args: &'a [Cell],
    text: &'a mut String,
    /// Where in `text` the current column starts, and at which position on the line.
    column_start: (usize, usize),
    /// The places in the current column that may be padded, and with what.
    fills: Vec<(usize, char)>,
    /// The position that the last column was asked to end at.
    last_stop: usize,
    is_extended: bool,
}

fn fault(message: &str) -> Error {
    Kind::Format(message.into()).error()
}

/// Fills an empty text. `column` is the position on the line at which it will start.
pub fn render(machine: &mut Machine, text: &mut String, template: &str, args: &[Cell], column: usize) -> Result<()> {
    let is_extended = machine.syntax.dialect.has_extended_format();
    let mut renderer =
        Renderer { machine, args, text, column_start: (0, column), fills: Vec::new(), last_stop: 0, is_extended };
    let mut rest = template;
    while let Some((literal, directive)) = rest.split_once('~') {
        *renderer.text += literal;
        let mut characters = directive.chars();
        let mut next =
            || characters.next().or(is_extended.then_some('\0')).ok_or_else(|| fault("truncated format specification"));
        let (mut letter, mut count) = (next()?, None);
        match letter {
            '*' => (count, letter) = (Some(renderer.count()?), next()?),
            '`' => (count, letter) = (Some(next()? as usize), next()?),
            _ => {
                while let Some(digit) = letter.to_digit(10) {
                    count = Some(count.unwrap_or(0usize).saturating_mul(10).saturating_add(digit as usize));
                    letter = next()?;
                }
            }
        }
        // The colon asks for the locale's grouping of digits, and there is only the locale that has none.
        if letter == ':' {
            letter = next()?;
        }
        renderer.machine.ensure_text(count.unwrap_or(0).saturating_add(renderer.text.len()))?;
        renderer.directive(letter, count)?;
        rest = characters.as_str();
    }
    *renderer.text += rest;
    if renderer.args.is_empty() { Ok(()) } else { Err(fault("too many arguments")) }
}

impl Renderer<'_> {
    fn arg(&mut self) -> Result<Cell> {
        self.args.split_off_first().copied().ok_or_else(|| fault("not enough arguments"))
    }

    fn count(&mut self) -> Result<usize> {
        match self.arg()?.expect_count() {
            Err(_) if self.is_extended => Err(fault("no or negative integer for `*' argument")),
            count => count,
        }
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
            'a' | 'c' | 'd' | 'D' | 'e' | 'f' | 'g' | 'i' | 'I' | 'k' | 'p' | 'q' | 'r' | 'R' | 's' | 'w' | 'W' => {
                let arg = self.arg()?;
                let arg = if self.is_extended { self.checked(letter, arg)? } else { arg };
                self.show(letter, count, arg)?;
            }
            // A program that has `~@` in its text calls the library's `format`.
            '@' => return Err(fault("~@ is supported only if it stands in the program's text")),
            _ if self.is_extended => {
                return Kind::Existence("format_character", self.machine.unit(letter, Unit::Char)).into();
            }
            _ => return Err(fault(&format!("unknown directive: ~{letter}"))),
        }
        Ok(())
    }

    /// The value to show for a directive, or SWI-Prolog's error.
    fn checked(&mut self, letter: char, mut arg: Cell) -> Result<Cell> {
        let fits = match letter {
            'a' => arg.is_atomic() && arg != NIL,
            's' => !arg.is_number() && self.machine.any_text(arg).is_ok(),
            'c' => arg.expect_code().is_ok(),
            'd' | 'D' | 'I' | 'r' | 'R' => {
                arg = if arg.is_small() { arg } else { self.machine.value_of(arg)? };
                arg.is_integer()
            }
            _ => true,
        };
        if fits {
            return Ok(arg);
        }
        let letter = self.machine.unit(letter, Unit::Char);
        let parts = [self.machine.structure("format_argument_type", &[letter, arg]), self.machine.fresh()];
        Kind::Ball(self.machine.structure("error", &parts)).into()
    }

    fn write(&mut self, term: Cell, style: Style) -> Result<()> {
        self.machine.write_in_style(self.text, term, style, char::MAX)
    }

    fn show(&mut self, letter: char, count: Option<usize>, arg: Cell) -> Result<()> {
        match letter {
            'w' | 'a' if arg.is_atom() => *self.text += &self.machine.atomic_text(arg)?,
            'a' | 's' => *self.text += &self.machine.any_text(arg)?,
            'w' => self.write(arg, Style::Plain)?,
            'p' => self.write(arg, Style::Print)?,
            'q' => self.write(arg, Style::Quoted)?,
            'k' => self.write(arg, Style::Canonical)?,
            'W' => {
                let options = self.arg()?;
                write_from(self.machine, self.text, arg, options, write_term_options())?;
            }
            'c' => self.repeat(arg.expect_code()?, count),
            'd' if count.is_none() && arg.is_small() => self.write(arg, Style::Plain)?,
            'd' | 'D' => {
                arg.expect_integer()?;
                *self.text += &numerals::decimal(
                    &self.machine.atomic_text(arg)?,
                    count.unwrap_or(0),
                    (letter == 'D').then_some((',', 3)),
                );
            }
            'I' => {
                arg.expect_integer()?;
                let groups = Some(('_', count.unwrap_or(3))).filter(|groups| groups.1 > 0);
                *self.text += &numerals::decimal(&self.machine.atomic_text(arg)?, 0, groups);
            }
            'r' | 'R' => {
                arg.expect_integer()?;
                let radix = match count.or(self.is_extended.then_some(8)) {
                    Some(radix @ 2..=36) => radix,
                    Some(radix) if self.is_extended => return Kind::Domain("radix", Cell::int(radix as i64)).into(),
                    _ => return Err(fault("no radix from 2 to 36")),
                };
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
                        None,
                    ),
                    'f' if value.is_fraction() => numerals::fixed_fraction(fraction_parts(value), digits),
                    _ if value.is_float() && !value.float_value().is_finite() => {
                        value.float_value().to_string().to_lowercase()
                    }
                    'e' if self.is_extended && value.is_fraction() => {
                        numerals::scientific_fraction(fraction_parts(value), digits)
                    }
                    'e' if self.is_extended && value.is_integer() => {
                        numerals::scientific_fraction([big_value(value), BigInt::from(1)], digits)
                    }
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
        if let Some(offset) = self.text[self.column_start.0..].rfind('\n').filter(|_| !self.is_extended) {
            self.column_start = (self.column_start.0 + offset + 1, 0);
        }
        let (start, position) = (self.column_start.0, self.position());
        let base = if self.is_extended { self.last_stop } else { self.column_start.1 };
        let stop = if is_relative { base + count.unwrap_or(8) } else { count.unwrap_or(position) };
        let mut fills = std::mem::take(&mut self.fills);
        fills.retain(|&(at, _)| at >= start);
        if fills.is_empty() {
            fills.push((self.text.len(), ' '));
        }
        // What does not divide evenly goes to the last places.
        let padding = stop.saturating_sub(position);
        let mut widths = vec![padding / fills.len(); fills.len()];
        for turn in 0..padding % fills.len() {
            // SWI-Prolog starts in the middle, and goes to either side in turn.
            let (middle, last) = (fills.len() / 2, fills.len() - 1);
            let around = if turn % 2 == 1 { middle + turn } else { middle.saturating_sub(turn) };
            widths[if self.is_extended { around.min(last) } else { last - turn }] += 1;
        }
        for (&(at, fill), width) in fills.iter().zip(widths).rev() {
            self.text.insert_str(at, &fill.to_string().repeat(width));
        }
        // To SWI-Prolog, a column that has overflowed ends at its stop all the same.
        self.column_start = (self.text.len(), if self.is_extended { stop } else { stop.max(position) });
        self.last_stop = stop;
    }
}
