//! Input of lines, fields and whatever has arrived.

use crate::{
    builtins::{
        stream_arguments::{Content, Named},
        text::Unit,
    },
    cell::{Cell, NIL, Term},
    error::{Expect, Outcome, Result},
    io::{Ahead, Input},
    machine::Machine,
};

/// The next line with its end, or `None` at the end of the file.
fn take_line(machine: &mut Machine, stream: Cell) -> Result<Option<String>> {
    let named = machine.input_stream(Some(stream), Content::Text)?;
    let mut ahead = Ahead::default();
    machine.read_with(named, |input| input.look_past(&mut ahead, b'\n'))?;
    if ahead.text.is_empty() {
        machine.input(named).pass_end();
        return Ok(None);
    }
    machine.input(named).take_ahead(&ahead, ahead.text.len());
    Ok(Some(ahead.text))
}

fn without_end(line: &str) -> &str {
    line.strip_suffix("\r\n").or(line.strip_suffix('\n')).unwrap_or(line)
}

pub fn read_line_to_codes(machine: &mut Machine, [stream, codes]: [Cell; 2]) -> Outcome {
    match take_line(machine, stream)? {
        Some(line) => machine.unify_text_list(codes, without_end(&line), Unit::Code),
        None => Ok(machine.unify_atom(codes, "end_of_file")),
    }
}

pub fn read_line_to_string(machine: &mut Machine, [stream, string]: [Cell; 2]) -> Outcome {
    let Some(line) = take_line(machine, stream)? else { return Ok(machine.unify_atom(string, "end_of_file")) };
    let line = without_end(&line);
    Ok(machine.unify_string(
        string,
        if machine.syntax.dialect.has_lenient_streams() { line.trim_matches('\r') } else { line },
    ))
}

/// Looks at characters until `is_enough` says so of one, or the file ends. Gives them, and whether it did end.
fn look_until(machine: &mut Machine, named: Named, is_enough: &mut dyn FnMut(char) -> bool) -> Result<(Ahead, bool)> {
    let mut ahead = Ahead::default();
    let has_ended = machine.read_with(named, |input| {
        while let Some(character) = input.look_at_next(&mut ahead)? {
            if is_enough(character) {
                return Ok(false);
            }
        }
        Ok(true)
    })?;
    machine.ensure_text(ahead.text.len())?;
    Ok((ahead, has_ended))
}

fn look_at(machine: &mut Machine, named: Named, mut most: usize) -> Result<(Ahead, bool)> {
    if most == 0 {
        return Ok(Default::default());
    }
    look_until(machine, named, &mut |_| {
        most -= 1;
        most == 0
    })
}

fn take(input: &mut Input, (ahead, has_ended): (Ahead, bool)) -> String {
    input.take_ahead(&ahead, ahead.text.len());
    if has_ended {
        input.pass_end();
    }
    ahead.text
}

pub fn read_string(machine: &mut Machine, [stream, length, string]: [Cell; 3]) -> Outcome {
    let named = machine.input_stream(Some(stream), Content::Text)?;
    let seen = look_at(machine, named, length.optional(Cell::expect_count)?.unwrap_or(usize::MAX))?;
    let text = take(machine.input(named), seen);
    Ok((!length.is_var() || machine.unify_count(length, text.chars().count())) && machine.unify_string(string, &text))
}

pub fn peek_string(machine: &mut Machine, [stream, length, string]: [Cell; 3]) -> Outcome {
    let named = machine.input_stream(Some(stream), Content::Text)?;
    let (ahead, _) = look_at(machine, named, length.expect_count()?)?;
    Ok(machine.unify_string(string, &ahead.text))
}

pub fn read_field(machine: &mut Machine, [stream, separators, padding, end, string]: [Cell; 5]) -> Outcome {
    let named = machine.input_stream(Some(stream), Content::Text)?;
    let (separators, padding) = (machine.any_text(separators)?, machine.any_text(padding)?);
    let mut is_in_padding = machine.syntax.dialect.has_lenient_streams();
    let seen = look_until(machine, named, &mut |character| {
        is_in_padding &= padding.contains(character);
        !is_in_padding && separators.contains(character)
    })?;
    let has_ended = seen.1;
    let mut text = take(machine.input(named), seen);
    let separator = if has_ended { None } else { text.pop() };
    Ok(machine.unify(end, Cell::int(separator.map_or(-1, |character| character as i64)))
        && machine.unify_string(string, text.trim_matches(|character| padding.contains(character))))
}

/// Gives at least one character, unless the file has ended. Then the list is closed.
pub fn read_pending(machine: &mut Machine, [stream, list, tail]: [Cell; 3], unit: Unit) -> Outcome {
    /// A stream in memory holds more, but a lazy list is to take little room.
    const MOST_BYTES: usize = 8 << 10;
    let named = machine.input_stream(Some(stream), Content::Text)?;
    let mut ahead = Ahead::default();
    machine.read_with(named, |input| {
        input.peek()?;
        let waiting = input.source.waiting().len().min(MOST_BYTES);
        while ahead.bytes < waiting && input.look_at_next(&mut ahead)?.is_some() {}
        Ok(())
    })?;
    let text = take(machine.input(named), (ahead, false));
    let made = machine.text_list(&text, unit, tail)?;
    Ok(machine.unify(list, made) && (!text.is_empty() || machine.unify(tail.deref(), NIL)))
}

pub fn fill_buffer(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    let named = machine.input_stream(Some(stream), Content::Any)?;
    machine.look_with(named, Input::peek).map(|_| true)
}
