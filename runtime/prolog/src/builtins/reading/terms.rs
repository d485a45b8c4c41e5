//! Input of terms, from streams and from text.

use std::{io, rc::Rc};
use tercet_reader::{ClauseEnd, DoubleQuotes, Parsed, Problem, Syntax, Variable, WriteOptions};

use crate::{
    builtins::{
        stream_arguments::{Content, Named},
        writing::write_from,
    },
    cell::{Cell, EQUATION, Term},
    error::{Error, Expect, Kind, Outcome, Result},
    io::{Ahead, Input, Place, STANDARD_INPUT},
    machine::Machine,
    terms::exchange::quoted,
};

/// What a list of options asks for.
struct Request {
    syntax: Rc<Syntax>,
    /// The options that are given a value.
    answers: Vec<Cell>,
    on_error: OnError,
}

#[derive(Clone, Copy, PartialEq)]
enum OnError {
    Throw,
    Fail,
    ReportAndFail,
    ReportAndGoOn,
}

fn request(machine: &mut Machine, list: Cell) -> Result<Request> {
    const DOMAIN: &str = "read_option";
    const ON_ERROR: &[(&str, OnError)] = &[
        ("error", OnError::Throw),
        ("quiet", OnError::Fail),
        ("fail", OnError::ReportAndFail),
        ("dec10", OnError::ReportAndGoOn),
    ];
    let mut request = Request { syntax: Rc::clone(&machine.syntax), answers: Vec::new(), on_error: OnError::Throw };
    let dialect = machine.syntax.dialect;
    for option in machine.options(list)? {
        let quotes = || {
            let meaning = DoubleQuotes::named(machine.atoms.text(option.arg(0).expect_atom()?), dialect);
            meaning.ok_or_else(|| Kind::Domain("double_quotes", option.arg(0)).error())
        };
        match machine.name_and_arity(option) {
            Some(("variables" | "variable_names" | "singletons", 1)) => request.answers.push(option),
            _ if !dialect.has_lenient_options() => return Kind::Domain(DOMAIN, option).into(),
            Some(("term_position", 1)) => request.answers.push(option),
            Some(("double_quotes", 1)) => Rc::make_mut(&mut request.syntax).double_quotes = quotes()?,
            Some(("back_quotes", 1)) => Rc::make_mut(&mut request.syntax).back_quotes = Some(quotes()?),
            Some(("module", 1)) => {
                Rc::make_mut(&mut request.syntax).enter_module(machine.atoms.text(option.arg(0).expect_atom()?))
            }
            Some(("syntax_errors", 1)) => request.on_error = machine.one_of(option, DOMAIN, ON_ERROR)?,
            Some(("var_prefix" | "dotlists" | "cycles" | "backquoted_string", 1))
                if !machine.boolean(option, DOMAIN)? => {}
            Some(("character_escapes", 1)) if machine.boolean(option, DOMAIN)? => {}
            // These have a meaning, which we lack.
            Some(("var_prefix" | "dotlists" | "cycles" | "backquoted_string" | "character_escapes", 1))
            | Some(("subterm_positions" | "comments", 1)) => return Kind::Domain(DOMAIN, option).into(),
            _ => {}
        }
    }
    Ok(request)
}

pub fn read_term(machine: &mut Machine, stream: Option<Cell>, term: Cell, list: Cell) -> Outcome {
    stream.map(Cell::bound).transpose()?;
    let request = request(machine, list)?;
    let named = machine.input_stream(stream, Content::Text)?;
    loop {
        let syntax = &request.syntax;
        let mut ahead = Ahead::default();
        let mut has_stop = machine.read_with(named, |input| look_past_stop(input, &mut ahead))?;
        // The first point that could end the clause nearly always does, which saves cutting its tokens twice.
        let mut reading = tercet_reader::read(&ahead.text, syntax);
        if has_stop && !matches!(reading.result, Ok(Some(_))) {
            drop(reading);
            let mut end = ClauseEnd::default();
            while has_stop && !end.is_in(&ahead.text, syntax) {
                has_stop = machine.read_with(named, |input| look_past_stop(input, &mut ahead))?;
            }
            reading = tercet_reader::read(&ahead.text, syntax);
        }
        let input = machine.input(named);
        let start = (input.place, input.source.position());
        input.take_ahead(&ahead, reading.length);
        if matches!(reading.result, Ok(None)) {
            input.pass_end();
        }
        let error = match reading.result {
            Ok(parsed) => return deliver(machine, parsed, term, &request, &ahead.text, start),
            Err(error) => error,
        };
        let place = start.0.after(&ahead.text[..error.span.start]);
        match request.on_error {
            OnError::Throw => return Err(error_in_stream(machine, named, error.problem, place)),
            OnError::Fail => {}
            _ => machine.streams.report(&format!("error: line {}: {error}", place.line)),
        }
        if request.on_error != OnError::ReportAndGoOn {
            return Ok(false);
        }
    }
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

/// The context is `file(Name, Line, Column, Characters)`, or else `stream(Stream, ...)`.
#[cold]
fn error_in_stream(machine: &mut Machine, named: Named, problem: Problem, place: Place) -> Error {
    let (kind, source) = match machine.stream(named).file_name.clone() {
        Some(name) => ("file", machine.atom(&name)),
        None if named.handle == STANDARD_INPUT => ("stream", machine.atom("user_input")),
        None => ("stream", machine.stream_term(named.handle)),
    };
    let [line, column, characters] = [place.line, place.column(), place.characters].map(|it| Cell::int(it as i64));
    let context = machine.structure(kind, &[source, line, column, characters]);
    syntax_error(machine, problem, context)
}

fn syntax_error(machine: &mut Machine, problem: Problem, context: Cell) -> Error {
    let problem = machine.atom(problem.name_in(machine.syntax.dialect));
    let formal = machine.structure("syntax_error", &[problem]);
    Kind::Ball(machine.structure("error", &[formal, context])).error()
}

/// Builds what was read from a text that starts at this place and byte, and answers the options.
fn deliver(
    machine: &mut Machine,
    parsed: Option<Parsed>,
    term: Cell,
    request: &Request,
    text: &str,
    start: (Place, u64),
) -> Outcome {
    let (built, variables) = match &parsed {
        Some(parsed) => parsed.build(machine),
        None => (machine.atom("end_of_file"), Vec::new()),
    };
    machine.ensure(1 + 3 * variables.len())?;
    let named = parsed.iter().flat_map(|parsed| &parsed.variables).zip(&variables);
    for &option in &request.answers {
        let kind = machine.atoms.text(option.principal().name());
        let wanted = named.clone().filter(|(it, _)| it.name != "_" && (kind != "singletons" || it.occurrences == 1));
        let equation = |(variable, &cell): (&Variable, &Cell)| {
            let name = machine.atom(&variable.name);
            machine.compound(EQUATION, &[name, cell])
        };
        let answer = match kind {
            "term_position" => {
                let before = &text[..parsed.as_ref().map_or(text.len(), |parsed| parsed.span.start)];
                machine.position_term(start.1 + before.len() as u64, start.0.after(before))
            }
            "variables" => machine.list(&variables)?,
            _ => {
                let items: Vec<_> = wanted.map(equation).collect();
                machine.list(&items)?
            }
        };
        let is_warning = kind == "singletons" && machine.atom_text(option.arg(0)) == Some("warning");
        if !(is_warning && machine.syntax.dialect.has_lenient_options() || machine.unify(option.arg(0), answer)) {
            return Ok(false);
        }
    }
    Ok(machine.unify(term, built))
}

/// The full stop may be left out.
pub fn read_text(machine: &mut Machine, text: Cell, term: Cell, list: Cell) -> Outcome {
    let request = request(machine, list)?;
    let (given, is_lenient) = (machine.name_text(text)?, machine.syntax.dialect.has_lenient_streams());
    let text = format!("{given}\n.");
    let error = match tercet_reader::read(&text, &request.syntax).result {
        Ok(parsed) => return deliver(machine, parsed, term, &request, &text, (Place::START, 0)),
        Err(error) if !is_lenient => return Kind::Syntax(error.problem.name().into()).into(),
        Err(_) if matches!(tercet_reader::read(&given, &request.syntax).result, Ok(None)) => {
            return deliver(machine, None, term, &request, &given, (Place::START, 0));
        }
        Err(error) => error,
    };
    if request.on_error != OnError::Throw {
        if request.on_error != OnError::Fail {
            machine.streams.report(&format!("error: {error}"));
        }
        return Ok(false);
    }
    // The place is that of the last character before the fault.
    let place = text[..error.span.start].chars().count().saturating_sub(1);
    let parts = [machine.string(&format!("{given} . ")), Cell::int(place as i64)];
    let context = machine.structure("string", &parts);
    Err(syntax_error(machine, error.problem, context))
}

pub fn atom_to_term(machine: &mut Machine, [text, term, bindings]: [Cell; 3]) -> Outcome {
    let option = machine.structure("variable_names", &[bindings]);
    let list = machine.list(&[option])?;
    read_text(machine, text, term, list)
}

/// Reads the text if it is given, and otherwise writes the term.
pub fn term_as_text(
    machine: &mut Machine,
    [term, text, list]: [Cell; 3],
    make: fn(&mut Machine, &str) -> Cell,
) -> Outcome {
    if !text.is_var() {
        return read_text(machine, text, term, list);
    }
    let mut written = String::new();
    write_from(machine, &mut written, term, list, WriteOptions { numbervars: false, ..quoted() })?;
    let made = make(machine, &written);
    Ok(machine.unify(text, made))
}
