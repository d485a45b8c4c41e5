//! Converting to and from strings. In a dialect that has none, atoms take their place.

use super::{
    conversions::bare_number,
    text::{Form, Unit},
};
use crate::{
    cell::{Cell, NIL, Term},
    error::{Expect, Kind, Outcome, Result, mismatch},
    machine::{Machine, Step},
};

entries! {
    deterministic "string" / 1 => |_, [term]| Ok(term.is_string());
    deterministic "string_length" / 2 => string_length;
    deterministic "string_chars" / 2 => |machine, args| string_units(machine, args, Unit::Char);
    deterministic "string_codes" / 2 => |machine, args| string_units(machine, args, Unit::Code);
    deterministic "atom_string" / 2 => |machine, [atom, string]| convert(machine, [atom, string], Form::Atom);
    deterministic "string_to_atom" / 2 => |machine, [string, atom]| convert(machine, [string, atom], Form::String);
    deterministic "text_to_string" / 2 => text_to_string;
    deterministic "number_string" / 2 => number_string;
    deterministic "$string_code" / 3 => string_code;
    control "$each_string_code" / 3 => each_string_code;
    deterministic "split_string" / 4 => split_string;
}

pub(super) fn string_length(machine: &mut Machine, [text, length]: [Cell; 2]) -> Outcome {
    let count = match text {
        _ if text != NIL && (text.is_atom() || text.is_string()) => machine.atoms.length(text.name()),
        _ => machine.any_text(text)?.chars().count(),
    };
    if machine.syntax.dialect.has_standard_errors() {
        length.optional(Cell::expect_count)?;
    }
    length.optional(Cell::expect_integer)?;
    Ok(machine.unify_count(length, count))
}

fn string_units(machine: &mut Machine, [string, list]: [Cell; 2], unit: Unit) -> Outcome {
    let is_lenient = machine.syntax.dialect.takes_any_text();
    if string.is_var() {
        let text = if is_lenient { machine.list_text(list, unit)?.into() } else { machine.any_text(list)? };
        return Ok(machine.unify_as(string, &text, Form::String));
    }
    let text = machine.any_text(string)?;
    if is_lenient && let Some(Ok(given)) = (!list.is_var()).then(|| machine.any_text(list)) {
        return Ok(given == text);
    }
    machine.unify_text_list(list, &text, unit)
}

/// `first` has the given form, and `second` the other.
fn convert(machine: &mut Machine, [first, second]: [Cell; 2], form: Form) -> Outcome {
    let other = if form == Form::Atom { Form::String } else { Form::Atom };
    let (known, known_form, wanted, wanted_form) =
        if first.is_var() { (second, other, first, form) } else { (first, form, second, other) };
    let text = machine.any_text(known).map_err(|error| {
        if machine.syntax.dialect.has_standard_errors() { error } else { mismatch(known_form.name(), known) }
    })?;
    Ok(machine.unify_text(wanted, &text, wanted_form))
}

fn text_to_string(machine: &mut Machine, [text, string]: [Cell; 2]) -> Outcome {
    let text = machine.proper_text(text)?;
    Ok(machine.unify_text(string, &text, Form::String))
}

fn number_string(machine: &mut Machine, [number, string]: [Cell; 2]) -> Outcome {
    let is_lenient = machine.syntax.dialect.takes_any_text();
    if is_lenient && !number.is_var() && !number.is_number() {
        return Kind::Type("number", number).into();
    }
    if string.is_var() {
        let text = machine.any_text(number)?;
        return Ok(machine.unify_as(string, &text, Form::String));
    }
    let value = if is_lenient {
        bare_number(machine, &machine.list_text(string, Unit::Code)?)
    } else {
        bare_number(machine, machine.any_text(string)?.trim_matches([' ', '\t', '\n']))
    };
    value.map_or(Ok(false), |value| machine.unify_number(number, value))
}

/// An atom with the text of a term, so that its characters can be found by their places.
fn indexed(machine: &mut Machine, term: Cell) -> Result<Cell> {
    if term != NIL && (term.is_atom() || term.is_string()) {
        return Ok(term);
    }
    let text = machine.proper_text(term)?;
    Ok(machine.atom(&text))
}

fn string_code(machine: &mut Machine, [index, text, code]: [Cell; 3]) -> Outcome {
    let atom = indexed(machine, text)?.name();
    let is_standard = machine.syntax.dialect.has_standard_errors();
    let index = if is_standard { index.expect_integer()? as usize } else { index.expect_count()? };
    if !(1..=machine.atoms.length(atom)).contains(&index) {
        return Ok(false);
    }
    let found = machine.atoms.text(atom)[machine.atoms.offset(atom, index - 1)..].chars().next();
    Ok(found.is_some_and(|found| machine.unify_count(code, found as usize)))
}

/// The first argument is unbound.
fn each_string_code(machine: &mut Machine, [index, text, code]: [Cell; 3]) -> Result<Step> {
    fn next(machine: &mut Machine) -> Result<Step> {
        let [index, atom, code, place] = machine.args();
        if (place.int_value() as usize) < machine.atoms.length(atom.name()) {
            machine.push_redo(next, &[index, atom, code, Cell::int(place.int_value() + 1)]);
        }
        Ok((machine.unify(index, place) && string_code(machine, [place, atom, code.deref()])?).into())
    }
    let atom = indexed(machine, text)?;
    machine.set_args(&[index, atom, code, Cell::int(1)]);
    next(machine)
}

/// Padding is taken from the ends of the whole text first, and then from those of each field, so a separator that is
/// also padding may be repeated.
fn split_string(machine: &mut Machine, [text, separators, padding, fields]: [Cell; 4]) -> Outcome {
    let (text, separators, padding) =
        (machine.proper_text(text)?, machine.proper_text(separators)?, machine.proper_text(padding)?);
    let (is_separator, is_padding) = (|c| separators.chars().any(|it| it == c), |c| padding.chars().any(|it| it == c));
    let (mut rest, mut found) = (Some(text.trim_end_matches(is_padding)), Vec::new());
    while let Some(start) = rest.map(|rest| rest.trim_start_matches(is_padding)) {
        let (field, later) = start.split_once(is_separator).unzip();
        found.push(machine.string(field.unwrap_or(start).trim_end_matches(is_padding)));
        rest = later;
    }
    if machine.syntax.dialect.has_marked_terms() {
        fields.expect_list_or_partial()?;
        return machine.unify_list(fields, &found);
    }
    // A field that is given may be any text, since double quotes make no atom.
    let mut rest = fields;
    for (place, field) in found.iter().enumerate() {
        if !rest.is_cons() {
            return machine.unify_list(rest, &found[place..]);
        }
        if !machine.unify_text(rest.arg(0), machine.atoms.text(field.name()), Form::String) {
            return Ok(false);
        }
        rest = rest.arg(1);
    }
    Ok(machine.unify(rest, NIL))
}
