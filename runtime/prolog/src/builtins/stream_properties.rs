//! The properties and positions of streams.

use super::stream_arguments::Content;
use crate::{
    cell::{Cell, PAIR, Term},
    error::{Expect, Kind, Outcome, Result},
    io::{Channel, EofAction, Handle, STANDARD_INPUT},
    machine::{Machine, Step},
};

entries! {
    control "stream_property" / 2 => stream_property;
    deterministic "set_stream_position" / 2 => set_stream_position;
    deterministic "line_count" / 2 => line_count;
    deterministic "line_position" / 2 => line_position;
    deterministic "$is_terminal" / 1 => is_terminal;
    deterministic "set_stream" / 2 => set_stream;
}

fn stream_property(machine: &mut Machine, [stream, property]: [Cell; 2]) -> Result<Step> {
    let handles: Vec<_> = match stream.is_var() {
        true => machine.streams.open.iter().map(|stream| stream.handle).collect(),
        false => vec![machine.named_stream(stream).map_err(|_| Kind::Domain("stream", stream).error())?.handle],
    };
    let wanted: Vec<_> = match machine.name_and_arity(property) {
        None if property.is_var() => PROPERTIES.iter().collect(),
        found => PROPERTIES.iter().filter(|&&property| Some(property) == found).collect(),
    };
    if wanted.is_empty() {
        return Kind::Domain("stream_property", property).into();
    }
    let mut found = Vec::new();
    for handle in handles {
        let term = if stream.is_var() { machine.stream_term(handle) } else { stream };
        for &&(name, arity) in &wanted {
            for value in property_values(machine, handle, name) {
                let property = if arity == 0 { value } else { machine.structure(name, &[value]) };
                found.push(machine.compound(PAIR, &[term, property]));
            }
        }
    }
    let (pattern, found) = (machine.compound(PAIR, &[stream, property]), machine.list(&found)?);
    machine.each_of(pattern, found)
}

const PROPERTIES: &[(&str, usize)] = &[
    ("file_name", 1),
    ("mode", 1),
    ("input", 0),
    ("output", 0),
    ("alias", 1),
    ("position", 1),
    ("end_of_stream", 1),
    ("eof_action", 1),
    ("reposition", 1),
    ("type", 1),
];

/// The arguments that a stream's property of this name can have. One with no argument gives itself.
fn property_values(machine: &mut Machine, handle: Handle, name: &str) -> Vec<Cell> {
    let aliases: Vec<_> = machine.streams.aliases.iter().filter(|alias| alias.1 == handle).cloned().collect();
    let Some(stream) = machine.streams.get(handle) else { return Vec::new() };
    let text = match (name, &mut stream.channel) {
        ("alias", _) => return aliases.iter().map(|alias| machine.atom(&alias.0)).collect(),
        ("position", channel) if stream.can_reposition => {
            let (position, line) = match channel {
                Channel::Input(input) => (input.position(), input.line),
                Channel::Output(output) => (output.position(), output.line),
            };
            return vec![machine.structure("$stream_position", &[Cell::int(position as i64), Cell::int(line as i64)])];
        }
        ("file_name", _) => stream.file_name.as_deref(),
        ("mode", _) => Some(stream.mode),
        ("input", Channel::Input(_)) | ("output", Channel::Output(_)) => Some(name),
        ("end_of_stream", Channel::Input(input)) if input.is_past_end => Some("past"),
        // Asking must not wait for someone to type.
        ("end_of_stream", Channel::Input(input)) => {
            Some(if handle != STANDARD_INPUT && matches!(input.peek(), Ok(None)) { "at" } else { "not" })
        }
        ("eof_action", Channel::Input(input)) => {
            EofAction::NAMED.iter().find(|named| named.1 == input.eof_action).map(|named| named.0)
        }
        ("eof_action", Channel::Output(_)) => Some("reset"),
        ("reposition", _) => Some(if stream.can_reposition { "true" } else { "false" }),
        ("type", _) => Some(if stream.is_binary { "binary" } else { "text" }),
        _ => None,
    };
    text.map(String::from).iter().map(|text| machine.atom(text)).collect()
}

fn set_stream_position(machine: &mut Machine, [stream, position]: [Cell; 2]) -> Outcome {
    position.bound()?;
    let named = machine.named_stream(stream)?;
    let wrong = || Kind::Domain("stream_position", position).error();
    if machine.name_and_arity(position) != Some(("$stream_position", 2)) {
        return Err(wrong());
    }
    let offset = position.arg(0).expect_count().map_err(|_| wrong())? as u64;
    let line = position.arg(1).expect_count().map_err(|_| wrong())?;
    let opened = machine.stream(named);
    let sought = match &mut opened.channel {
        _ if !opened.can_reposition => return Kind::Permission("reposition", "stream", stream).into(),
        Channel::Input(input) => input.seek(offset).map(|()| input.line = line),
        Channel::Output(output) => output.seek(offset).map(|()| output.line = line),
    };
    sought.map(|()| true).map_err(|cause| machine.io_error("reposition", named, cause))
}

fn line_count(machine: &mut Machine, [stream, count]: [Cell; 2]) -> Outcome {
    let named = machine.named_stream(stream)?;
    let line = match &machine.stream(named).channel {
        Channel::Input(input) => input.line,
        Channel::Output(output) => output.line,
    };
    Ok(machine.unify_count(count, line))
}

fn line_position(machine: &mut Machine, [stream, position]: [Cell; 2]) -> Outcome {
    let named = machine.output_stream(Some(stream), Content::Any)?;
    let column = machine.output(named).column;
    Ok(machine.unify_count(position, column))
}

fn is_terminal(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    let named = machine.named_stream(stream)?;
    Ok(match &machine.stream(named).channel {
        Channel::Input(input) => input.is_terminal(),
        Channel::Output(output) => output.is_terminal(),
    })
}

/// An input stream's type can change only until it is first read.
fn set_stream(machine: &mut Machine, [stream, property]: [Cell; 2]) -> Outcome {
    const DOMAIN: &str = "stream_property";
    let named = machine.named_stream(stream)?;
    match machine.name_and_arity(property.bound()?) {
        Some(("alias", 1)) => {
            let alias = machine.atoms.text(property.arg(0).expect_atom()?);
            machine.streams.aliases.retain(|(name, _)| name != alias);
            machine.streams.aliases.push((alias.into(), named.handle));
        }
        Some(("type", 1)) => {
            let is_binary = machine.one_of(property, DOMAIN, &[("text", false), ("binary", true)])?;
            let opened = machine.stream(named);
            if let Channel::Input(input) = &mut opened.channel
                && !input.set_text(!is_binary)
            {
                return Kind::Permission("modify", "stream", stream).into();
            }
            opened.is_binary = is_binary;
        }
        Some(("eof_action", 1)) => {
            let named = machine.input_stream(Some(stream), Content::Any)?;
            machine.input(named).eof_action = machine.one_of(property, DOMAIN, &EofAction::NAMED)?;
        }
        Some(("encoding", 1)) => machine.one_of(property, DOMAIN, &[("utf8", ()), ("text", ())])?,
        _ => return Kind::Domain(DOMAIN, property).into(),
    }
    Ok(true)
}
