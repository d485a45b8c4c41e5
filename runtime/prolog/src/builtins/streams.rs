//! Opening, closing and choosing streams, and their properties.

use std::{
    fs::{File, OpenOptions},
    io::{self, ErrorKind},
};

use super::stream_arguments::options;
use crate::{
    cell::{Cell, NIL, PAIR, Term},
    error::{Error, Expect, Kind, Outcome, Result},
    io::{Channel, EofAction, Handle, Input, Output, STANDARD_INPUT, single_key},
    machine::{Machine, Step},
};

entries! {
    deterministic "open" / 3 => |machine, [file, mode, stream]| open(machine, [file, mode, stream, NIL]);
    deterministic "open" / 4 => open;
    deterministic "close" / 1 => |machine, [stream]| close(machine, [stream, NIL]);
    deterministic "close" / 2 => close;
    deterministic "current_input" / 1 => |machine, [stream]| current(machine, stream, machine.streams.input);
    deterministic "current_output" / 1 => |machine, [stream]| current(machine, stream, machine.streams.output);
    deterministic "set_input" / 1 => set_input;
    deterministic "set_output" / 1 => set_output;
    deterministic "flush_output" / 0 => |machine, []| flush_output(machine, None);
    deterministic "flush_output" / 1 => |machine, [stream]| flush_output(machine, Some(stream));
    deterministic "at_end_of_stream" / 0 => |machine, []| at_end_of_stream(machine, None);
    deterministic "at_end_of_stream" / 1 => |machine, [stream]| at_end_of_stream(machine, Some(stream));
    control "stream_property" / 2 => stream_property;
    deterministic "set_stream_position" / 2 => set_stream_position;
    deterministic "is_stream" / 1 => |machine, [stream]| Ok(machine.named_stream(stream).is_ok());
    deterministic "line_count" / 2 => line_count;
    deterministic "line_position" / 2 => line_position;
    deterministic "$is_terminal" / 1 => is_terminal;
    deterministic "$single_key" / 1 => key;
}

struct Opening<'a> {
    is_binary: bool,
    can_reposition: bool,
    eof_action: EofAction,
    /// Each with its option.
    aliases: Vec<(&'a str, Cell)>,
}

fn opening<'a>(machine: &Machine, list: Cell) -> Result<Opening<'a>> {
    const DOMAIN: &str = "stream_option";
    let mut opening =
        Opening { is_binary: false, can_reposition: false, eof_action: EofAction::Error, aliases: Vec::new() };
    for option in options(list)? {
        match machine.name_and_arity(option) {
            Some(("type", 1)) => {
                opening.is_binary = machine.one_of(option, DOMAIN, &[("text", false), ("binary", true)])?
            }
            Some(("reposition", 1)) => opening.can_reposition = machine.boolean(option, DOMAIN)?,
            Some(("eof_action", 1)) => opening.eof_action = machine.one_of(option, DOMAIN, &EofAction::NAMED)?,
            Some(("encoding", 1)) => machine.one_of(option, DOMAIN, &[("utf8", ()), ("text", ())])?,
            Some(("alias", 1)) if option.arg(0).bound()?.is_atom() => {
                opening.aliases.push((machine.atoms.text(option.arg(0).name()), option));
            }
            _ => return Kind::Domain(DOMAIN, option).into(),
        }
    }
    Ok(opening)
}

fn open(machine: &mut Machine, [source, mode, stream, list]: [Cell; 4]) -> Outcome {
    source.bound()?;
    let mode_name = machine.atoms.text(mode.expect_atom()?);
    let opening = opening(machine, list)?;
    if !stream.is_var() {
        return Kind::Uninstantiation(stream).into();
    }
    let path = machine.file_name(source)?;
    let mut how = OpenOptions::new();
    let (mode_name, how) = match mode_name {
        "read" => ("read", how.read(true)),
        "write" => ("write", how.write(true).create(true).truncate(true)),
        "append" => ("append", how.append(true).create(true)),
        _ => return Kind::Domain("io_mode", mode).into(),
    };
    if let Some(&(_, taken)) = opening.aliases.iter().find(|alias| machine.streams.aliased(alias.0).is_some()) {
        return Kind::Permission("open", "source_sink", taken).into();
    }
    if opening.can_reposition && mode_name == "append" {
        let option = machine.structure("reposition", &[machine.truth(true)]);
        return Kind::Permission("open", "source_sink", option).into();
    }
    let file = how.open(&*path).and_then(refuse_folder).map_err(|cause| refusal("open", source, cause))?;
    let channel = match mode_name {
        "read" => Channel::Input(Input::from_file(file, !opening.is_binary, opening.eof_action)),
        _ => Channel::Output(Output::to_file(file)),
    };
    let opened = machine.streams.add(mode_name, channel);
    (opened.is_binary, opened.can_reposition) = (opening.is_binary, opening.can_reposition);
    opened.file_name = Some(path.into());
    let handle = opened.handle;
    machine.streams.aliases.extend(opening.aliases.iter().map(|alias| (alias.0.into(), handle)));
    let term = machine.stream_term(handle);
    Ok(machine.unify(stream, term))
}

fn refuse_folder(file: File) -> io::Result<File> {
    if file.metadata()?.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { Ok(file) }
}

/// The error for a file that the operating system will not act on.
pub fn refusal(action: &'static str, source: Cell, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Kind::Existence("source_sink", source),
        ErrorKind::PermissionDenied | ErrorKind::IsADirectory | ErrorKind::ReadOnlyFilesystem => {
            Kind::Permission(action, "source_sink", source)
        }
        _ => Kind::Io(action, source, cause),
    }
    .error()
}

impl Machine {
    /// An atom, or double-quoted text.
    pub fn file_name<'a>(&self, source: Cell) -> Result<std::borrow::Cow<'a, str>> {
        let text = self.any_text(source.bound()?).ok().filter(|_| !source.is_number());
        text.ok_or_else(|| Kind::Domain("source_sink", source).error())
    }
}

fn close(machine: &mut Machine, [stream, list]: [Cell; 2]) -> Outcome {
    stream.bound()?;
    let mut force = false;
    for option in options(list)? {
        if machine.name_and_arity(option) != Some(("force", 1)) {
            return Kind::Domain("close_option", option).into();
        }
        force = machine.boolean(option, "close_option")?;
    }
    let named = machine.named_stream(stream)?;
    match machine.stream(named).flush() {
        Err(cause) if !force => Err(machine.io_error("write", named, cause)),
        _ => {
            machine.streams.remove(named.handle);
            Ok(true)
        }
    }
}

fn current(machine: &mut Machine, stream: Cell, handle: Handle) -> Outcome {
    if !stream.is_var() {
        let named = machine.named_stream(stream).map_err(|_| Kind::Domain("stream", stream).error())?;
        return Ok(named.handle == handle);
    }
    let term = machine.stream_term(handle);
    Ok(machine.unify(stream, term))
}

fn set_input(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    machine.streams.input = machine.input_stream(Some(stream), None)?.handle;
    Ok(true)
}

fn set_output(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    machine.streams.output = machine.output_stream(Some(stream), None)?.handle;
    Ok(true)
}

fn flush_output(machine: &mut Machine, stream: Option<Cell>) -> Outcome {
    let named = machine.output_stream(stream, None)?;
    machine.output(named).flush().map(|()| true).map_err(|cause| machine.io_error("write", named, cause))
}

fn at_end_of_stream(machine: &mut Machine, stream: Option<Cell>) -> Outcome {
    if let Some(stream) = stream
        && let named = machine.named_stream(stream)?
        && matches!(machine.stream(named).channel, Channel::Output(_))
    {
        return Ok(false);
    }
    let named = machine.input_stream(stream, None)?;
    Ok(machine.look_with(named, Input::peek)?.is_none())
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
    let named = machine.output_stream(Some(stream), None)?;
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

fn key(machine: &mut Machine, [character]: [Cell; 1]) -> Outcome {
    machine.streams.flush_standard();
    Ok(single_key().is_some_and(|key| machine.unify_atom(character, key.encode_utf8(&mut [0; 4]))))
}
