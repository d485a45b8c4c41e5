//! Output of characters, bytes and terms.

mod cycles;
mod options;
mod styles;

use tercet_reader::WriteOptions;

pub use options::{write_from, write_term_options};
pub use styles::Style;

use super::{stream_arguments::Content, text::Unit};
use crate::{
    cell::{Cell, Term},
    error::{Expect, Outcome, mismatch},
    machine::Machine,
};

entries! {
    deterministic "nl" / 0 => |machine, []| put_text(machine, None, "\n");
    deterministic "nl" / 1 => |machine, [stream]| put_text(machine, Some(stream), "\n");
    deterministic "put_char" / 1 => |machine, [item]| put_unit(machine, None, item, Unit::Char);
    deterministic "put_char" / 2 => |machine, [stream, item]| put_unit(machine, Some(stream), item, Unit::Char);
    deterministic "put_code" / 1 => |machine, [item]| put_unit(machine, None, item, Unit::Code);
    deterministic "put_code" / 2 => |machine, [stream, item]| put_unit(machine, Some(stream), item, Unit::Code);
    deterministic "put_byte" / 1 => |machine, [byte]| put_byte(machine, None, byte);
    deterministic "put_byte" / 2 => |machine, [stream, byte]| put_byte(machine, Some(stream), byte);
    deterministic "tab" / 1 => |machine, [count]| tab(machine, None, count);
    deterministic "tab" / 2 => |machine, [stream, count]| tab(machine, Some(stream), count);
    deterministic "write" / 1 => |machine, [term]| write(machine, None, term, Style::Plain);
    deterministic "write" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, Style::Plain);
    deterministic "writeln" / 1 => |machine, [term]| writeln(machine, None, term);
    deterministic "writeln" / 2 => |machine, [stream, term]| writeln(machine, Some(stream), term);
    deterministic "writeq" / 1 => |machine, [term]| write(machine, None, term, Style::Quoted);
    deterministic "writeq" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, Style::Quoted);
    deterministic "print" / 1 => |machine, [term]| write(machine, None, term, Style::Print);
    deterministic "print" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, Style::Print);
    deterministic "write_canonical" / 1 => |machine, [term]| write(machine, None, term, Style::Canonical);
    deterministic "write_canonical" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, Style::Canonical);
    deterministic "write_term" / 2 => |machine, [term, list]| write_term(machine, None, term, list);
    deterministic "write_term" / 3 => |machine, [stream, term, list]| write_term(machine, Some(stream), term, list);
}

#[inline]
fn put_text(machine: &mut Machine, stream: Option<Cell>, text: &str) -> Outcome {
    let named = machine.output_stream(stream, Content::Text)?;
    machine.put(named, text.as_bytes())
}

fn put_unit(machine: &mut Machine, stream: Option<Cell>, item: Cell, unit: Unit) -> Outcome {
    item.bound()?;
    let named = machine.output_stream(stream, Content::Text)?;
    let character = match machine.expect_unit(item, unit) {
        Err(_) if machine.syntax.dialect.has_lenient_streams() => machine.any_character(item)?,
        character => character?,
    };
    machine.put(named, character.encode_utf8(&mut [0; 4]).as_bytes())
}

fn put_byte(machine: &mut Machine, stream: Option<Cell>, byte: Cell) -> Outcome {
    stream.map(Cell::bound).transpose()?;
    let value =
        u8::try_from(byte.int_value()).ok().filter(|_| byte.is_small()).ok_or_else(|| mismatch("byte", byte))?;
    let named = machine.output_stream(stream, Content::Bytes)?;
    machine.output(named).write_byte(value).map(|()| true).map_err(|cause| machine.io_error("write", named, cause))
}

fn tab(machine: &mut Machine, stream: Option<Cell>, count: Cell) -> Outcome {
    let count = machine.value_of(count)?.expect_integer()?.max(0) as usize;
    machine.ensure_text(count)?;
    put_text(machine, stream, &" ".repeat(count))
}

fn write(machine: &mut Machine, stream: Option<Cell>, term: Cell, style: Style) -> Outcome {
    let named = machine.output_stream(stream, Content::Text)?;
    if let Some(text) = machine.atom_or_string_text(term).filter(|_| style == Style::Plain) {
        return machine.put(named, text.as_bytes());
    }
    let last_character = machine.stream(named).encoding().last_character();
    machine.put_made(named, |machine, text| machine.write_in_style(text, term, style, last_character))
}

fn writeln(machine: &mut Machine, stream: Option<Cell>, term: Cell) -> Outcome {
    write(machine, stream, term, Style::Plain)?;
    put_text(machine, stream, "\n")
}

fn write_term(machine: &mut Machine, stream: Option<Cell>, term: Cell, list: Cell) -> Outcome {
    stream.map(Cell::bound).transpose()?;
    let mut text = String::new();
    // A fault in the options is reported before one in the stream.
    let named = machine.output_stream(stream, Content::Text).ok();
    let last_character = named.map_or(char::MAX, |named| machine.stream(named).encoding().last_character());
    let after = named.map(|named| char::from(machine.output(named).last)).filter(char::is_ascii);
    write_from(machine, &mut text, term, list, WriteOptions { last_character, after, ..write_term_options() })?;
    put_text(machine, stream, &text)
}
