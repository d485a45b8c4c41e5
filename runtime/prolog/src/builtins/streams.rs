//! Opening, closing and choosing streams.

use std::{fs::OpenOptions, io::ErrorKind};

use super::{
    files::{file_name, refusal},
    stream_arguments::Content,
};
use crate::{
    cell::{Cell, NIL, Term},
    error::{Expect, Kind, Outcome, Result},
    io::{Buffering, Channel, Encoding, EofAction, Handle, Input, Output, single_key},
    machine::Machine,
};

entries! {
    deterministic "open" / 3 => |machine, [file, mode, stream]| open(machine, [file, mode, stream, NIL]);
    deterministic "open" / 4 => open;
    deterministic "open_string" / 2 => open_string;
    deterministic "open_null_stream" / 1 => |machine, [stream]| give(machine, stream, "write", Channel::Output(Output::to_nowhere()));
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
    deterministic "is_stream" / 1 => |machine, [stream]| Ok(machine.named_stream(stream).is_ok());
    deterministic "$single_key" / 1 => key;
}

struct Opening<'a> {
    is_binary: bool,
    can_reposition: Option<bool>,
    encoding: Encoding,
    has_mark: Option<bool>,
    eof_action: EofAction,
    buffering: Option<Buffering>,
    /// Each with its option.
    aliases: Vec<(&'a str, Cell)>,
}

fn opening<'a>(machine: &mut Machine, list: Cell) -> Result<Opening<'a>> {
    const DOMAIN: &str = "stream_option";
    let mut opening = Opening {
        is_binary: false,
        can_reposition: None,
        encoding: Encoding::Utf8,
        has_mark: None,
        eof_action: EofAction::EofCode,
        buffering: None,
        aliases: Vec::new(),
    };
    for option in machine.options(list)? {
        match machine.name_and_arity(option) {
            Some(("type", 1)) => {
                opening.is_binary = machine.one_of(option, DOMAIN, &[("text", false), ("binary", true)])?
            }
            Some(("reposition", 1)) => opening.can_reposition = Some(machine.boolean(option, DOMAIN)?),
            Some(("eof_action", 1)) => opening.eof_action = machine.one_of(option, DOMAIN, &EofAction::NAMED)?,
            Some(("encoding", 1)) => opening.encoding = machine.encoding(option)?,
            Some(("bom", 1)) => opening.has_mark = Some(machine.boolean(option, DOMAIN)?),
            Some(("alias", 1)) if option.arg(0).bound()?.is_atom() => {
                opening.aliases.push((machine.atoms.text(option.arg(0).name()), option));
            }
            Some(("buffer", 1)) if machine.syntax.dialect.has_lenient_options() => {
                opening.buffering = Some(machine.one_of(option, DOMAIN, &Buffering::NAMED)?)
            }
            // These have a meaning, which we lack.
            Some(("lock" | "newline", 1)) if !matches!(machine.atom_text(option.arg(0)), Some("none" | "posix")) => {
                return Kind::Domain(DOMAIN, option).into();
            }
            _ => machine.pass_over(option, DOMAIN)?,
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
    let path = file_name(machine, source)?;
    let is_lenient = machine.syntax.dialect.has_lenient_streams();
    let mut how = OpenOptions::new();
    let (mode_name, how) = match mode_name {
        "read" => ("read", how.read(true)),
        "write" => ("write", how.write(true).create(true).truncate(true)),
        "append" => ("append", how.append(true).create(true)),
        "update" if is_lenient => ("update", how.write(true).create(true)),
        _ => return Kind::Domain("io_mode", mode).into(),
    };
    if let Some(&(_, taken)) = opening.aliases.iter().find(|alias| machine.streams.aliased(alias.0).is_some()) {
        return Kind::Permission("open", "source_sink", taken).into();
    }
    if opening.can_reposition == Some(true) && mode_name == "append" {
        let option = machine.structure("reposition", &[machine.truth(true)]);
        return Kind::Permission("open", "source_sink", option).into();
    }
    let opened = how.open(&*path).and_then(|file| match file.metadata()? {
        kind if kind.is_dir() => Err(ErrorKind::IsADirectory.into()),
        kind => Ok((file, kind)),
    });
    let (file, kind) = opened.map_err(|cause| refusal("open", source, cause))?;
    let mut channel = match mode_name {
        "read" => Channel::Input(Input::from_file(file, !kind.is_file(), opening.eof_action)),
        _ => Channel::Output(Output::to_file(file)),
    };
    match &mut channel {
        Channel::Input(input) if is_lenient => input.take_literally(),
        Channel::Input(_) => {}
        Channel::Output(output) => output.buffering = opening.buffering,
    }
    let opened = machine.streams.add(mode_name, channel);
    opened.is_binary = opening.is_binary;
    opened.can_reposition = opening.can_reposition.unwrap_or(kind.is_file() && mode_name != "append");
    opened.set_encoding(if opening.is_binary { Encoding::Octet } else { opening.encoding });
    match (&mut opened.channel, opening.has_mark) {
        (Channel::Input(input), Some(false)) => input.keep_mark(),
        (Channel::Output(output), Some(true)) if kind.len() == 0 => output.write_mark(),
        _ => {}
    }
    opened.file_name = Some(path.into());
    let handle = opened.handle;
    machine.streams.aliases.extend(opening.aliases.iter().map(|alias| (alias.0.into(), handle)));
    let term = match opening.aliases.first() {
        Some((_, option)) if is_lenient => option.arg(0),
        _ => machine.stream_term(handle),
    };
    Ok(machine.unify(stream, term))
}

fn open_string(machine: &mut Machine, [text, stream]: [Cell; 2]) -> Outcome {
    let input = Input::from_text(&machine.any_text(text)?);
    give(machine, stream, "read", Channel::Input(input))
}

/// Opens a stream that has no file.
fn give(machine: &mut Machine, stream: Cell, mode: &'static str, channel: Channel) -> Outcome {
    if !stream.is_var() {
        return Kind::Uninstantiation(stream).into();
    }
    let opened = machine.streams.add(mode, channel);
    opened.can_reposition = mode == "read";
    let handle = opened.handle;
    let term = machine.stream_term(handle);
    Ok(machine.unify(stream, term))
}

fn close(machine: &mut Machine, [stream, list]: [Cell; 2]) -> Outcome {
    stream.bound()?;
    let mut force = false;
    for option in machine.options(list)? {
        match machine.name_and_arity(option) {
            Some(("force", 1)) => force = machine.boolean(option, "close_option")?,
            _ => machine.pass_over(option, "close_option")?,
        }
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
        let named = machine.asked_stream(stream)?;
        return Ok(named.handle == handle);
    }
    let term = machine.stream_term(handle);
    Ok(machine.unify(stream, term))
}

fn set_input(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    machine.streams.input = machine.input_stream(Some(stream), Content::Any)?.handle;
    Ok(true)
}

fn set_output(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    machine.streams.output = machine.output_stream(Some(stream), Content::Any)?.handle;
    Ok(true)
}

fn flush_output(machine: &mut Machine, stream: Option<Cell>) -> Outcome {
    let named = machine.output_stream(stream, Content::Any)?;
    machine.output(named).flush().map(|()| true).map_err(|cause| machine.io_error("write", named, cause))
}

fn at_end_of_stream(machine: &mut Machine, stream: Option<Cell>) -> Outcome {
    if let Some(stream) = stream
        && let named = machine.named_stream(stream)?
        && matches!(machine.stream(named).channel, Channel::Output(_))
    {
        return Ok(false);
    }
    let named = machine.input_stream(stream, Content::Any)?;
    Ok(machine.look_with(named, Input::peek)?.is_none())
}

fn key(machine: &mut Machine, [character]: [Cell; 1]) -> Outcome {
    machine.streams.flush_standard();
    Ok(single_key().is_some_and(|key| machine.unify_atom(character, key.encode_utf8(&mut [0; 4]))))
}
