//! Input of characters, bytes, lines and terms.

use std::{io, rc::Rc};
use tercet_reader::{ClauseEnd, Parsed, Variable, WriteOptions};

use super::{
    stream_arguments::{Content, Named, options},
    text::Unit,
};
use crate::{
    cell::{Cell, EQUATION, NIL, Term},
    error::{Error, Expect, Kind, Outcome, Result},
    io::{Ahead, Input, Place},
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
    let mut ahead = Ahead::default();
    machine.read_with(named, |input| input.look_past(&mut ahead, b'\n'))?;
    if ahead.text.is_empty() {
        machine.input(named).pass_end();
        return Ok(machine.unify_atom(codes, "end_of_file"));
    }
    machine.input(named).take_ahead(&ahead, ahead.text.len());
    let line = ahead.text.strip_suffix("\r\n").or(ahead.text.strip_suffix('\n'));
    machine.unify_text_list(codes, line.unwrap_or(&ahead.text), Unit::Code)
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
    let mut ahead = Ahead::default();
    let mut has_stop = machine.read_with(named, |input| look_past_stop(input, &mut ahead))?;
    // The first point that could end the clause nearly always does, which saves cutting its tokens twice.
    let mut reading = tercet_reader::read(&ahead.text, &syntax);
    if has_stop && !matches!(reading.result, Ok(Some(_))) {
        drop(reading);
        let mut end = ClauseEnd::default();
        while has_stop && !end.is_in(&ahead.text, &syntax) {
            has_stop = machine.read_with(named, |input| look_past_stop(input, &mut ahead))?;
        }
        reading = tercet_reader::read(&ahead.text, &syntax);
    }
    let input = machine.input(named);
    let start = input.place;
    input.take_ahead(&ahead, reading.length);
    if matches!(reading.result, Ok(None)) {
        input.pass_end();
    }
    let parsed = reading.result.map_err(|error| {
        syntax_error(machine, named, error.problem.name(), start.after(&ahead.text[..error.span.start]))
    })?;
    deliver(machine, parsed, term, list)
}

/// Looks past the next point that could be a full stop, and the character that says so. Gives false if the file ends.
fn look_past_stop(input: &mut Input, ahead: &mut Ahead) -> io::Result<bool> {
    loop {
        if !ahead.text.ends_with('.') && !input.look_past(ahead, b'.')? {
            return Ok(false);
        }
        match input.look_at_next(ahead)? {
            Some(next) if !ClauseEnd::may_precede(next) => {}
            next => return Ok(next.is_some()),
        }
    }
}

/// The context is `file(Name, Line, Column, Characters)`, or for standard input `stream(user_input, ...)`.
#[cold]
fn syntax_error(machine: &mut Machine, named: Named, problem: &str, place: Place) -> Error {
    let (kind, source) = match machine.stream(named).file_name.clone() {
        Some(name) => ("file", machine.atom(&name)),
        None => ("stream", machine.atom("user_input")),
    };
    let [line, column, characters] = [place.line, place.column(), place.characters].map(|it| Cell::int(it as i64));
    let problem = machine.atom(problem);
    let parts =
        [machine.structure("syntax_error", &[problem]), machine.structure(kind, &[source, line, column, characters])];
    Kind::Ball(machine.structure("error", &parts)).error()
}

/// Builds what was read, and answers the options.
fn deliver(machine: &mut Machine, parsed: Option<Parsed>, term: Cell, list: Cell) -> Outcome {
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
    let read = tercet_reader::read(&text, &syntax).result;
    deliver(machine, read.map_err(|error| Kind::Syntax(error.problem.name().into()).error())?, term, list)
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
    machine.write(&mut text, term, WriteOptions { numbervars: false, ..quoted() })?;
    Ok(machine.unify_atom(atom, &text))
}
