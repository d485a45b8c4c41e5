//! Input of characters, bytes, lines and terms.

use std::rc::Rc;
use tercet_reader::{ClauseEnd, Parsed, Syntax, SyntaxError, Variable};

use super::{
    stream_arguments::{Content, options},
    text::Unit,
};
use crate::{
    cell::{Cell, EQUATION, NIL, Term},
    error::{Error, Expect, Kind, Outcome, Result},
    io::{Input, STANDARD_INPUT},
    machine::Machine,
    terms::exchange::quoted,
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
    deterministic "read_line_to_codes" / 2 => read_line_to_codes;
    deterministic "read" / 1 => |machine, [term]| read_term(machine, None, term, NIL);
    deterministic "read" / 2 => |machine, [stream, term]| read_term(machine, Some(stream), term, NIL);
    deterministic "read_term" / 2 => |machine, [term, list]| read_term(machine, None, term, list);
    deterministic "read_term" / 3 => |machine, [stream, term, list]| read_term(machine, Some(stream), term, list);
    deterministic "read_term_from_atom" / 3 => |machine, [text, term, list]| read_text(machine, text, term, list);
    deterministic "atom_to_term" / 3 => atom_to_term;
    deterministic "term_to_atom" / 2 => term_to_atom;
}

/// A line with more bytes than this may hold very many clauses.
const LONG_LINE: usize = 4096;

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
    if !item.is_var() {
        check_item(machine, item, unit)?;
    }
    let named = machine.input_stream(stream, if unit.is_some() { Content::Text } else { Content::Bytes })?;
    let found = machine.read_with(named, |input| {
        let found = input.peek()?;
        match found {
            Some((_, length)) if takes => input.consume(length),
            None if takes => input.pass_end(),
            _ => {}
        }
        Ok(found.and_then(|(code, _)| char::from_u32(code)))
    })?;
    let value = match (found, unit.unwrap_or(Unit::Code)) {
        (Some(character), unit) => machine.unit(character, unit),
        (None, Unit::Char) => machine.atom("end_of_file"),
        (None, Unit::Code) => END,
    };
    Ok(machine.unify_immediate(item, value))
}

fn check_item(machine: &Machine, item: Cell, unit: Option<Unit>) -> Result<()> {
    match unit {
        Some(Unit::Char) if machine.expect_char(item).is_err() && machine.atom_text(item) != Some("end_of_file") => {
            Kind::Type("in_character", item).into()
        }
        Some(Unit::Code) if item.expect_integer()? != -1 && item.expect_code().is_err() => {
            Kind::Representation("in_character_code").into()
        }
        None if !item.is_small() || !(-1..256).contains(&item.int_value()) => Kind::Type("in_byte", item).into(),
        _ => Ok(()),
    }
}

fn read_line_to_codes(machine: &mut Machine, [stream, codes]: [Cell; 2]) -> Outcome {
    let named = machine.input_stream(Some(stream), Content::Text)?;
    let length = machine.read_with(named, |input| input.line_end(0))?;
    if length == 0 {
        machine.input(named).pass_end();
        return Ok(machine.unify_atom(codes, "end_of_file"));
    }
    let line = machine.input(named).text(length).to_owned();
    machine.input(named).consume(length);
    machine.unify_text_list(codes, line.strip_suffix('\n').unwrap_or(&line), Unit::Code)
}

fn check_read_options(machine: &Machine, list: Cell) -> Result<()> {
    options(list)?.try_for_each(|option| match machine.name_and_arity(option) {
        Some(("variables" | "variable_names" | "singletons", 1)) => Ok(()),
        _ => Kind::Domain("read_option", option).into(),
    })
}

fn read_term(machine: &mut Machine, stream: Option<Cell>, term: Cell, list: Cell) -> Outcome {
    stream.map(Cell::bound).transpose()?;
    check_read_options(machine, list)?;
    let named = machine.input_stream(stream, Content::Text)?;
    let syntax = Rc::clone(&machine.syntax);
    // A line that ends in a full stop almost always ends a clause, which saves cutting its tokens twice.
    let mut end = ClauseEnd::default();
    let seems_whole = |text: &str| text.ends_with(".\n") || end.is_in(text, &syntax);
    let mut text = machine.read_with(named, |input| clause_text(input, &syntax, seems_whole))?;
    let mut reading = tercet_reader::read(&text, &syntax);
    if reading.length == text.len() {
        drop(reading);
        end = ClauseEnd::default();
        text = machine.read_with(named, |input| clause_text(input, &syntax, |text| end.is_in(text, &syntax)))?;
        reading = tercet_reader::read(&text, &syntax);
    }
    let input = machine.input(named);
    // The top level counts on the end of a typed line going with its full stop.
    let ends_line = named.handle == STANDARD_INPUT && text[reading.length..].starts_with('\n');
    input.consume(reading.length + usize::from(ends_line));
    if matches!(reading.result, Ok(None)) {
        input.pass_end();
    }
    deliver(machine, reading.result, term, list)
}

/// The text of the next clause, which is not yet consumed, and a little more. Lines are added until it is whole.
fn clause_text(input: &mut Input, syntax: &Syntax, mut is_whole: impl FnMut(&str) -> bool) -> std::io::Result<String> {
    let mut length = 0;
    loop {
        let before = length;
        length = input.line_end(before)?;
        if length == before || is_whole(input.text(length)) {
            let text = input.text(length);
            // A long line may hold many clauses, and is not copied for each.
            let needed =
                if length - before > LONG_LINE { tercet_reader::read(text, syntax).length + 1 } else { length };
            return Ok(text[..text.ceil_char_boundary(needed)].into());
        }
    }
}

fn syntax_error(error: SyntaxError) -> Error {
    Kind::Syntax(error.problem.name().into()).error()
}

/// Builds what was read, and answers the options.
fn deliver(
    machine: &mut Machine,
    read: std::result::Result<Option<Parsed>, SyntaxError>,
    term: Cell,
    list: Cell,
) -> Outcome {
    let parsed = read.map_err(syntax_error)?;
    let (built, variables) = match &parsed {
        Some(parsed) => parsed.build(machine),
        None => (machine.atom("end_of_file"), Vec::new()),
    };
    machine.ensure(1 + 3 * variables.len())?;
    let named = parsed.iter().flat_map(|parsed| &parsed.variables).zip(&variables);
    for option in options(list)? {
        let kind = machine.atoms.text(option.principal().name());
        let wanted = named.clone().filter(|(it, _)| it.name != "_" && (kind != "singletons" || it.occurrences == 1));
        let equation = |(variable, &cell): (&Variable, &Cell)| {
            let name = machine.atom(&variable.name);
            machine.compound(EQUATION, &[name, cell])
        };
        let items = if kind == "variables" { variables.clone() } else { wanted.map(equation).collect() };
        if !machine.unify_list(option.arg(0), &items)? {
            return Ok(false);
        }
    }
    Ok(machine.unify(term, built))
}

/// The full stop may be left out.
fn read_text(machine: &mut Machine, text: Cell, term: Cell, list: Cell) -> Outcome {
    check_read_options(machine, list)?;
    let text = machine.name_text(text)?;
    let (text, syntax) = (format!("{text}\n."), Rc::clone(&machine.syntax));
    deliver(machine, tercet_reader::read(&text, &syntax).result, term, list)
}

fn atom_to_term(machine: &mut Machine, [text, term, bindings]: [Cell; 3]) -> Outcome {
    let option = machine.structure("variable_names", &[bindings]);
    let list = machine.list(&[option])?;
    read_text(machine, text, term, list)
}

fn term_to_atom(machine: &mut Machine, [term, atom]: [Cell; 2]) -> Outcome {
    if !atom.is_var() {
        return read_text(machine, atom, term, NIL);
    }
    let mut text = String::new();
    machine.write(&mut text, term, quoted())?;
    Ok(machine.unify_atom(atom, &text))
}
