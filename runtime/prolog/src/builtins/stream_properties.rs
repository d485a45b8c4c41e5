//! The properties and positions of streams.

use super::stream_arguments::{Content, Named};
use crate::{
    cell::{Cell, PAIR, Term},
    error::{Expect, Kind, Outcome, Result},
    io::{Buffering, Channel, Encoding, EofAction, Handle, Input, Place},
    machine::{Machine, Step},
};

entries! {
    control "stream_property" / 2 => stream_property;
    deterministic "set_stream_position" / 2 => set_stream_position;
    deterministic "seek" / 4 => seek;
    deterministic "line_count" / 2 => |machine, args| count(machine, args, |_, place| place.line);
    deterministic "line_position" / 2 => |machine, args| count(machine, args, |_, place| place.column());
    deterministic "character_count" / 2 => |machine, args| count(machine, args, |_, place| place.characters);
    deterministic "byte_count" / 2 => |machine, args| count(machine, args, |channel, _| bytes_before(channel) as usize);
    deterministic "$is_terminal" / 1 => is_terminal;
    deterministic "set_stream" / 2 => set_stream;
}

fn stream_property(machine: &mut Machine, [stream, property]: [Cell; 2]) -> Result<Step> {
    let handles: Vec<_> = match stream.is_var() {
        true => machine.streams.open.iter().map(|stream| stream.handle).collect(),
        false => vec![machine.asked_stream(stream)?.handle],
    };
    let is_lenient = machine.syntax.dialect.has_lenient_streams();
    let known = PROPERTIES.iter().chain(if is_lenient { MORE_PROPERTIES } else { &[] });
    let wanted: Vec<_> = match machine.name_and_arity(property) {
        None if property.is_var() => known.collect(),
        found => known.filter(|&&property| Some(property) == found).collect(),
    };
    if wanted.is_empty() && !is_lenient {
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
    ("encoding", 1),
    ("bom", 1),
];

/// Those that only a dialect with lenient streams has.
const MORE_PROPERTIES: &[(&str, usize)] = &[("file_no", 1), ("tty", 1), ("buffer", 1), ("newline", 1), ("error", 1)];

/// The arguments that a stream's property of this name can have. One with no argument gives itself.
fn property_values(machine: &mut Machine, handle: Handle, name: &str) -> Vec<Cell> {
    let aliases: Vec<_> = machine.streams.aliases.iter().filter(|alias| alias.1 == handle).cloned().collect();
    let is_lenient = machine.syntax.dialect.has_lenient_streams();
    let Some(stream) = machine.streams.get(handle) else { return Vec::new() };
    let has_mark = matches!(name, "bom" | "encoding")
        && match &mut stream.channel {
            Channel::Input(input) => input.has_mark(),
            Channel::Output(output) => output.has_mark,
        };
    let encoding = stream.encoding();
    let text = match (name, &mut stream.channel) {
        ("encoding", _) => Some(encoding.name()),
        ("bom", _) => has_mark.then_some("true"),
        ("alias", _) => return aliases.iter().map(|alias| machine.atom(&alias.0)).collect(),
        ("position", channel) if stream.can_reposition || is_lenient => {
            let (bytes, place) = (bytes_before(channel), place_of(channel));
            return vec![machine.position_term(bytes, place)];
        }
        ("file_no", Channel::Input(input)) => {
            return Vec::from_iter(input.source.file_number().map(|it| Cell::int(it.into())));
        }
        ("file_no", Channel::Output(output)) => {
            return Vec::from_iter(output.file_number().map(|it| Cell::int(it.into())));
        }
        ("tty", Channel::Input(input)) => input.source.is_terminal().then_some("true"),
        ("tty", Channel::Output(output)) => output.is_terminal().then_some("true"),
        ("buffer", Channel::Output(output)) => {
            Some(Buffering::NAMED[output.buffering.unwrap_or(Buffering::Full) as usize].0)
        }
        ("buffer", _) => Some("full"),
        ("newline", _) => Some("posix"),
        ("error", _) => Some("false"),
        ("file_name", _) => stream.file_name.as_deref(),
        ("mode", _) => Some(stream.mode),
        ("input", Channel::Input(_)) | ("output", Channel::Output(_)) => Some(name),
        ("end_of_stream", Channel::Input(input)) if input.is_past_end => Some("past"),
        // Asking must not wait for someone to type.
        ("end_of_stream", Channel::Input(input)) => {
            Some(if !input.source.may_wait() && matches!(input.peek(), Ok(None)) { "at" } else { "not" })
        }
        ("eof_action", Channel::Input(input)) => {
            EofAction::NAMED.iter().find(|named| named.1 == input.eof_action).map(|named| named.0)
        }
        ("eof_action", Channel::Output(_)) => Some(if is_lenient { "eof_code" } else { "reset" }),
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
    if machine.name_and_arity(position) != Some(("$stream_position", 4)) {
        return Err(wrong());
    }
    let part = |index| position.arg(index).optional(Cell::expect_count).ok().flatten().filter(|&it| it < 1 << 60);
    let [Some(offset), Some(line), Some(column), Some(line_start)] = [0, 1, 2, 3].map(part) else {
        return Err(wrong());
    };
    reposition(machine, stream, named, offset as u64)?;
    match &mut machine.stream(named).channel {
        Channel::Input(input) => input.place = Place { line, characters: line_start + column, line_start },
        Channel::Output(output) => (output.line, output.column) = (line, column),
    }
    Ok(true)
}

/// Offsets are in bytes. The count of lines is right afterwards only at the start.
fn seek(machine: &mut Machine, [stream, offset, method, reached]: [Cell; 4]) -> Outcome {
    let (named, distance) = (machine.named_stream(stream)?, offset.expect_integer()?);
    let method_name = machine.atoms.text(method.expect_atom()?);
    let is_query = method_name == "current" && distance == 0;
    let base = match (method_name, &mut machine.stream(named).channel) {
        ("bof", _) => Ok(0),
        ("current", Channel::Input(input)) => Ok(input.source.position()),
        ("current", Channel::Output(output)) => Ok(output.position()),
        ("eof", Channel::Input(input)) => input.source.size(),
        ("eof", Channel::Output(output)) => output.size(),
        _ => return Kind::Domain("seek_method", method).into(),
    };
    let base = base.map_err(|cause| machine.io_error("reposition", named, cause))?;
    let position = base.checked_add_signed(distance).filter(|&position| position < 1 << 59);
    let position = position.ok_or_else(|| Kind::Domain("position", offset).error())?;
    if !is_query {
        reposition(machine, stream, named, position)?;
    }
    if let (0, Channel::Input(input)) = (position, &mut machine.stream(named).channel) {
        input.place = Place::START;
    }
    Ok(machine.unify_count(reached, position as usize))
}

fn reposition(machine: &mut Machine, stream: Cell, named: Named, position: u64) -> Result<()> {
    let opened = machine.stream(named);
    match &mut opened.channel {
        _ if !opened.can_reposition => Kind::Permission("reposition", "stream", stream).into(),
        Channel::Input(_) => machine.look_with(named, |input| input.seek(position)),
        Channel::Output(output) => output.seek(position).map_err(|cause| machine.io_error("reposition", named, cause)),
    }
}

fn place_of(channel: &Channel) -> Place {
    match channel {
        Channel::Input(input) => input.place,
        Channel::Output(output) => {
            let characters = output.characters.max(output.column);
            Place { line: output.line, characters, line_start: characters - output.column }
        }
    }
}

fn bytes_before(channel: &Channel) -> u64 {
    match channel {
        Channel::Input(input) => input.source.position(),
        Channel::Output(output) => output.position(),
    }
}

fn count(machine: &mut Machine, [stream, count]: [Cell; 2], measure: fn(&Channel, Place) -> usize) -> Outcome {
    let named = machine.named_stream(stream)?;
    let channel = &machine.stream(named).channel;
    let measured = measure(channel, place_of(channel));
    Ok(machine.unify_count(count, measured))
}

fn is_terminal(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    let named = machine.named_stream(stream)?;
    Ok(match &machine.stream(named).channel {
        Channel::Input(input) => input.source.is_terminal(),
        Channel::Output(output) => output.is_terminal(),
    })
}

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
            if std::mem::replace(&mut opened.is_binary, is_binary) != is_binary {
                opened.set_encoding(if is_binary { Encoding::Octet } else { Encoding::Utf8 });
            }
        }
        Some(("eof_action", 1)) => {
            let named = machine.input_stream(Some(stream), Content::Any)?;
            machine.input(named).eof_action = machine.one_of(property, DOMAIN, &EofAction::NAMED)?;
        }
        Some(("encoding", 1)) => {
            let encoding = machine.encoding(property)?;
            let opened = machine.stream(named);
            opened.is_binary &= encoding == Encoding::Octet;
            opened.set_encoding(encoding);
        }
        _ if !machine.syntax.dialect.has_lenient_streams() => return Kind::Domain(DOMAIN, property).into(),
        Some(("buffer", 1)) => {
            let buffering = machine.one_of(property, DOMAIN, &Buffering::NAMED)?;
            if let Channel::Output(output) = &mut machine.stream(named).channel {
                output.buffering = Some(buffering);
            }
        }
        Some(("file_name", 1)) => machine.stream(named).file_name = Some(machine.any_text(property.arg(0))?.into()),
        Some(("line_position", 1)) => {
            let column = property.arg(0).expect_count()?.min(1 << 40);
            match &mut machine.stream(named).channel {
                Channel::Input(Input { place, .. }) => place.line_start = place.characters.saturating_sub(column),
                Channel::Output(output) => output.column = column,
            }
        }
        // These ask for what is so already, or change nothing that a program can see.
        Some(("newline", 1)) if machine.atom_text(property.arg(0)) == Some("posix") => {}
        Some(("tty" | "record_position" | "close_on_abort" | "close_on_exec", 1)) => {
            _ = machine.boolean(property, DOMAIN)?
        }
        Some(("buffer_size", 1)) => _ = property.arg(0).expect_count()?,
        _ => return Kind::Domain("stream_attribute", property).into(),
    }
    Ok(true)
}
