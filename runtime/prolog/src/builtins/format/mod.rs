//! `format/1,2,3`, and output that is captured as a term.

mod directives;
mod numerals;

use super::{stream_arguments::Content, text::Unit};
use crate::{
    cell::{Cell, IF_THEN, NIL, Term, items, names, skip_list},
    error::{Expect, Kind, Outcome, Result},
    io::{Channel, Output, STANDARD_OUTPUT},
    machine::{Machine, Step},
};

entries! {
    deterministic "format" / 1 => |machine, [template]| format(machine, None, template, NIL);
    deterministic "format" / 2 => |machine, [template, args]| format(machine, None, template, args);
    deterministic "format" / 3 => |machine, [sink, template, args]| format(machine, Some(sink), template, args);
    control "with_output_to" / 2 meta 0b10 => with_output_to;
    deterministic "$start_capture" / 1 => start_capture;
    deterministic "$captured" / 2 => captured;
    deterministic "$end_capture" / 2 => end_capture;
}

fn format(machine: &mut Machine, sink: Option<Cell>, template: Cell, args: Cell) -> Outcome {
    let is_extended = machine.syntax.dialect.has_extended_format();
    if is_extended && template.is_number() {
        return Kind::Type("text", template).into();
    }
    let template = machine.any_text(template)?;
    // There the arguments belong to a module, for the sake of `~@`.
    let args = if is_extended { machine.strip_module(args, names::USER).map_or(args, |plain| plain.1) } else { args };
    let args: Vec<_> = if skip_list(args).1 == NIL { items(args).collect() } else { vec![args] };
    if let Some(sink) = sink.filter(|&sink| is_term_sink(machine, sink)) {
        let mut text = String::new();
        directives::render(machine, &mut text, &template, &args, 0)?;
        return deliver(machine, sink, &text);
    }
    let named = machine.output_stream(sink, Content::Text)?;
    let column = machine.output(named).column;
    machine.with_spare_text(|machine, text| {
        let rendered = directives::render(machine, text, &template, &args, column);
        if rendered.is_ok() || is_extended {
            machine.put(named, text.as_bytes())?;
        }
        rendered.map(|()| true)
    })
}

fn is_term_sink(machine: &Machine, sink: Cell) -> bool {
    matches!(machine.name_and_arity(sink), Some(("atom" | "string", 1) | ("codes" | "chars", 1 | 2)))
}

fn deliver(machine: &mut Machine, sink: Cell, text: &str) -> Outcome {
    let tail = sink.arguments().get(1).unwrap_or(NIL);
    let result = match machine.atoms.text(sink.principal().name()) {
        "codes" => machine.text_list(text, Unit::Code, tail)?,
        "chars" => machine.text_list(text, Unit::Char, tail)?,
        "string" => machine.string(text),
        _ => machine.text_atom(text),
    };
    Ok(machine.unify(sink.arg(0), result))
}

fn with_output_to(machine: &mut Machine, [sink, goal]: [Cell; 2]) -> Result<Step> {
    let (stream, before) = (machine.fresh(), Cell::int(machine.streams.output));
    if !is_term_sink(machine, sink.bound()?) {
        if !machine.syntax.dialect.has_lenient_streams() {
            return Kind::Domain("output_sink", sink).into();
        }
        let (start, body) = (machine.structure("set_output", &[sink]), machine.structure("once", &[goal]));
        let end = machine.structure("$end_capture", &[NIL, before]);
        return machine.setup_call_cleanup(start, body, end);
    }
    let start = machine.structure("$start_capture", &[stream]);
    let called = machine.structure("call", &[goal]);
    let result = machine.structure("$captured", &[stream, sink]);
    let body = machine.compound(IF_THEN, &[called, result]);
    let end = machine.structure("$end_capture", &[stream, before]);
    machine.setup_call_cleanup(start, body, end)
}

fn start_capture(machine: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    machine.streams.output = machine.streams.add("write", Channel::Output(Output::to_memory())).handle;
    let term = machine.stream_term(machine.streams.output);
    Ok(machine.unify(stream, term))
}

fn captured(machine: &mut Machine, [stream, sink]: [Cell; 2]) -> Outcome {
    let named = machine.output_stream(Some(stream), Content::Text)?;
    let bytes = machine.output(named).buffer.take();
    Ok(is_term_sink(machine, sink) && deliver(machine, sink, &String::from_utf8_lossy(&bytes))?)
}

fn end_capture(machine: &mut Machine, [stream, before]: [Cell; 2]) -> Outcome {
    if let Some(handle) = machine.handle_in(stream) {
        machine.streams.remove(handle);
    }
    let before = machine.streams.get(before.expect_integer()?).filter(|it| matches!(it.channel, Channel::Output(_)));
    machine.streams.output = before.map_or(STANDARD_OUTPUT, |stream| stream.handle);
    Ok(true)
}
