//! Output of characters, bytes and terms.

use tercet_reader::{MAX_PRIORITY, WriteOptions, is_symbol};

use super::{
    stream_arguments::{Content, options},
    text::Unit,
};
use crate::{
    cell::{Atom, Cell, EQUATION, Term},
    error::{Expect, Kind, Outcome, Result, mismatch},
    machine::Machine,
    terms::exchange::{View, canonical, plain, quoted},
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
    deterministic "write" / 1 => |machine, [term]| write(machine, None, term, plain());
    deterministic "write" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, plain());
    deterministic "writeln" / 1 => |machine, [term]| writeln(machine, None, term);
    deterministic "writeln" / 2 => |machine, [stream, term]| writeln(machine, Some(stream), term);
    deterministic "writeq" / 1 => |machine, [term]| write(machine, None, term, quoted());
    deterministic "writeq" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, quoted());
    deterministic "print" / 1 => |machine, [term]| write(machine, None, term, quoted());
    deterministic "print" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, quoted());
    deterministic "write_canonical" / 1 => |machine, [term]| write(machine, None, term, canonical());
    deterministic "write_canonical" / 2 => |machine, [stream, term]| write(machine, Some(stream), term, canonical());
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
    let character = machine.expect_unit(item, unit)?;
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

fn write(machine: &mut Machine, stream: Option<Cell>, term: Cell, mut options: WriteOptions) -> Outcome {
    let named = machine.output_stream(stream, Content::Text)?;
    if let Some(text) = machine.atom_text(term).filter(|_| !options.quoted) {
        return machine.put(named, text.as_bytes());
    }
    if options.quoted {
        options.last_character = machine.stream(named).encoding().last_character();
    }
    machine.put_made(named, |machine, text| machine.write(text, term, options))
}

fn writeln(machine: &mut Machine, stream: Option<Cell>, term: Cell) -> Outcome {
    write(machine, stream, term, plain())?;
    put_text(machine, stream, "\n")
}

fn write_term(machine: &mut Machine, stream: Option<Cell>, term: Cell, list: Cell) -> Outcome {
    stream.map(Cell::bound).transpose()?;
    let mut text = String::new();
    // A fault in the options is reported before one in the stream.
    let named = machine.output_stream(stream, Content::Text).ok();
    let last_character = named.map_or(char::MAX, |named| machine.stream(named).encoding().last_character());
    write_from(machine, &mut text, term, list, WriteOptions { last_character, ..WriteOptions::default() })?;
    put_text(machine, stream, &text)
}

/// Adds a term to a text as `write_term/2` would write it.
pub fn write_with_options(machine: &Machine, text: &mut String, term: Cell, list: Cell) -> Result<()> {
    write_from(machine, text, term, list, WriteOptions::default())
}

fn write_from(machine: &Machine, text: &mut String, term: Cell, list: Cell, mut how: WriteOptions) -> Result<()> {
    const DOMAIN: &str = "write_option";
    let mut names = Vec::new();
    let (mut full_stop, mut new_line) = (false, false);
    for option in options(list)? {
        let wrong = || Kind::Domain(DOMAIN, option).error();
        let count = |most| option.arg(0).bound()?.expect_count().ok().filter(|&count| count <= most).ok_or_else(wrong);
        match machine.name_and_arity(option) {
            Some(("quoted", 1)) => how.quoted = machine.boolean(option, DOMAIN)?,
            Some(("ignore_ops", 1)) => how.ignore_ops = machine.boolean(option, DOMAIN)?,
            Some(("numbervars", 1)) => how.numbervars = machine.boolean(option, DOMAIN)?,
            Some(("namevars", 1)) => how.namevars = machine.boolean(option, DOMAIN)?,
            Some(("fullstop", 1)) => full_stop = machine.boolean(option, DOMAIN)?,
            Some(("nl", 1)) => new_line = machine.boolean(option, DOMAIN)?,
            Some(("spacing", 1)) => {
                how.spaced = machine.one_of(option, DOMAIN, &[("standard", false), ("next_argument", true)])?;
            }
            Some(("max_depth", 1)) => {
                how.max_depth = Some(count(usize::MAX)?).filter(|&depth| depth > 0).unwrap_or(usize::MAX)
            }
            Some(("priority", 1)) => how.priority = count(MAX_PRIORITY.into())? as u16,
            Some(("variable_names", 1)) => names = variable_names(option)?,
            _ => return Err(wrong()),
        }
    }
    View { machine, names: &names }.write(text, term, how)?;
    if full_stop {
        let is_glued = text.ends_with(is_symbol);
        *text += if is_glued { " ." } else { "." };
    }
    text.extend(if new_line { Some('\n') } else { full_stop.then_some(' ') });
    Ok(())
}

fn variable_names(option: Cell) -> Result<Vec<(Cell, Atom)>> {
    let wrong = || Kind::Domain("write_option", option).error();
    option.arg(0).expect_list_or_partial().map_err(|_| wrong())?;
    let mut names = Vec::new();
    for equation in options(option.arg(0))? {
        if equation.principal() != EQUATION || !equation.arg(0).bound()?.is_atom() {
            return Err(wrong());
        }
        if equation.arg(1).is_var() {
            names.push((equation.arg(1), equation.arg(0).name()));
        }
    }
    Ok(names)
}
