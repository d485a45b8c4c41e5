//! Input of characters, bytes, lines and terms.

mod terms;
mod text;

use terms::{atom_to_term, read_term, read_text, term_as_text};

use super::{stream_arguments::Content, text::Unit};
use crate::{
    cell::{Cell, NIL, Term},
    error::{Expect, Kind, Outcome, Result},
    machine::Machine,
};

entries! {
    deterministic "get_char" / 1 => |machine, [item]| get(machine, None, item, Some(Unit::Char));
    deterministic "get_char" / 2 => |machine, [stream, item]| get(machine, Some(stream), item, Some(Unit::Char));
    deterministic "get_code" / 1 => |machine, [item]| get(machine, None, item, Some(Unit::Code));
    deterministic "get_code" / 2 => |machine, [stream, item]| get(machine, Some(stream), item, Some(Unit::Code));
    deterministic "get_byte" / 1 => |machine, [item]| get(machine, None, item, None);
    deterministic "get_byte" / 2 => |machine, [stream, item]| get(machine, Some(stream), item, None);
    deterministic "peek_char" / 1 => |machine, [item]| peek(machine, None, item, Some(Unit::Char));
    deterministic "peek_char" / 2 => |machine, [stream, item]| peek(machine, Some(stream), item, Some(Unit::Char));
    deterministic "peek_code" / 1 => |machine, [item]| peek(machine, None, item, Some(Unit::Code));
    deterministic "peek_code" / 2 => |machine, [stream, item]| peek(machine, Some(stream), item, Some(Unit::Code));
    deterministic "peek_byte" / 1 => |machine, [item]| peek(machine, None, item, None);
    deterministic "peek_byte" / 2 => |machine, [stream, item]| peek(machine, Some(stream), item, None);
    deterministic "read_line_to_codes" / 2 => text::read_line_to_codes;
    deterministic "read_line_to_string" / 2 => text::read_line_to_string;
    deterministic "read_string" / 3 => text::read_string;
    deterministic "read_string" / 5 => text::read_field;
    deterministic "peek_string" / 3 => text::peek_string;
    deterministic "read_pending_codes" / 3 => |machine, args| text::read_pending(machine, args, Unit::Code);
    deterministic "read_pending_chars" / 3 => |machine, args| text::read_pending(machine, args, Unit::Char);
    deterministic "fill_buffer" / 1 => text::fill_buffer;
    deterministic "read" / 1 => |machine, [term]| read_term(machine, None, term, NIL);
    deterministic "read" / 2 => |machine, [stream, term]| read_term(machine, Some(stream), term, NIL);
    deterministic "read_term" / 2 => |machine, [term, list]| read_term(machine, None, term, list);
    deterministic "read_term" / 3 => |machine, [stream, term, list]| read_term(machine, Some(stream), term, list);
    deterministic "read_term_from_atom" / 3 => |machine, [text, term, list]| read_text(machine, text, term, list);
    deterministic "atom_to_term" / 3 => atom_to_term;
    deterministic "term_to_atom" / 2 => |machine, [term, text]| term_as_text(machine, [term, text, NIL], Machine::text_atom);
    deterministic "term_string" / 2 => |machine, [term, text]| term_as_text(machine, [term, text, NIL], Machine::string);
    deterministic "term_string" / 3 => |machine, args| term_as_text(machine, args, Machine::string);
}

const END: Cell = Cell::int(-1);

fn get(machine: &mut Machine, stream: Option<Cell>, item: Cell, unit: Option<Unit>) -> Outcome {
    next(machine, stream, item, unit, true)
}

fn peek(machine: &mut Machine, stream: Option<Cell>, item: Cell, unit: Option<Unit>) -> Outcome {
    next(machine, stream, item, unit, false)
}

/// Looks at the next character or, with no unit, the next byte.
#[inline(always)]
fn next(machine: &mut Machine, stream: Option<Cell>, item: Cell, unit: Option<Unit>, takes: bool) -> Outcome {
    stream.map(Cell::bound).transpose()?;
    let item = if item.is_var() { item } else { expected_item(machine, item, unit)? };
    let named = machine.input_stream(stream, if unit.is_some() { Content::Text } else { Content::Bytes })?;
    let found = machine.read_with(named, |input| {
        let found = input.peek()?;
        match found {
            Some((character, length)) if takes => input.take(character, length),
            None if takes => input.pass_end(),
            _ => {}
        }
        Ok(found.map(|(character, _)| character))
    })?;
    let value = match (found, unit.unwrap_or(Unit::Code)) {
        (Some(character), unit) => machine.unit(character, unit),
        (None, Unit::Char) => machine.atom("end_of_file"),
        (None, Unit::Code) => END,
    };
    Ok(machine.unify_immediate(item, value))
}

fn expected_item(machine: &mut Machine, item: Cell, unit: Option<Unit>) -> Result<Cell> {
    match unit {
        Some(unit) if machine.syntax.dialect.has_lenient_streams() => {
            let is_end = item == END || machine.atom_text(item) == Some("end_of_file");
            match unit {
                Unit::Char if is_end || item.is_small() => Ok(item),
                Unit::Code if is_end => Ok(END),
                _ => machine.any_character(item).map(|character| machine.unit(character, unit)),
            }
        }
        Some(Unit::Char) if machine.expect_char(item).is_err() && machine.atom_text(item) != Some("end_of_file") => {
            Kind::Type("in_character", item).into()
        }
        Some(Unit::Code) if item.expect_integer()? != -1 && item.expect_code().is_err() => {
            Kind::Representation("in_character_code").into()
        }
        None if !item.is_small() || !(-1..256).contains(&item.int_value()) => Kind::Type("in_byte", item).into(),
        _ => Ok(item),
    }
}
