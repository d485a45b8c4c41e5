//! Conversions between atoms, numbers and lists of characters.

use tercet_reader::read_number;

use super::text::{Form, Unit};
use crate::{
    cell::{Cell, NIL, Term},
    error::{Expect, Kind, Outcome},
    machine::Machine,
    number::Number,
};

entries! {
    deterministic "atom_chars" / 2 => |machine, args| atom_units(machine, args, Unit::Char);
    deterministic "atom_codes" / 2 => |machine, args| atom_units(machine, args, Unit::Code);
    deterministic "number_chars" / 2 => |machine, args| number_units(machine, args, Unit::Char);
    deterministic "number_codes" / 2 => |machine, args| number_units(machine, args, Unit::Code);
    deterministic "char_code" / 2 => char_code;
    deterministic "atom_number" / 2 => atom_number;
    deterministic "name" / 2 => name;
}

fn atom_units(machine: &mut Machine, [atom, list]: [Cell; 2], unit: Unit) -> Outcome {
    if atom.is_var() {
        let text = machine.list_text(list, unit)?;
        return Ok(machine.unify_as(atom, &text, Form::Atom));
    }
    let text = machine.constant_text(atom, "atom")?;
    unify_units(machine, list, &text, unit)
}

/// Where any text will do, a list that is given may be a string, or have the other unit.
#[inline]
fn unify_units(machine: &mut Machine, list: Cell, text: &str, unit: Unit) -> Outcome {
    if !list.is_var()
        && machine.syntax.dialect.takes_any_text()
        && let Some(given) = machine.known_list_text(list, unit)?
    {
        return Ok(given == text);
    }
    machine.unify_text_list(list, text, unit)
}

fn number_units(machine: &mut Machine, [number, list]: [Cell; 2], unit: Unit) -> Outcome {
    if !number.is_var() && !number.is_number() {
        return Kind::Type("number", number).into();
    }
    let Some(text) = machine.known_list_text(list, unit)? else {
        let text = machine.atomic_text(number)?;
        return machine.unify_text_list(list, &text, unit);
    };
    let value = if machine.syntax.dialect.has_standard_errors() {
        read_number(&text, &machine.syntax)
    } else {
        bare_number(machine, text.trim_start())
    };
    let value = value.ok_or_else(|| Kind::Syntax("illegal_number".into()).error())?;
    machine.unify_number(number, value)
}

fn char_code(machine: &mut Machine, [character, code]: [Cell; 2]) -> Outcome {
    let expect_code = |code: Cell| match code.expect_code() {
        Err(_) if code.is_integer() && !machine.syntax.dialect.has_standard_errors() => {
            Kind::Type("character_code", code).into()
        }
        known => known,
    };
    match (character.optional(|character| machine.expect_char(character))?, code.optional(expect_code)?) {
        (Some(known), _) => Ok(machine.unify_count(code, known as usize)),
        (None, Some(known)) => {
            let atom = machine.unit(known, Unit::Char);
            Ok(machine.unify_immediate(character, atom))
        }
        (None, None) => Kind::Instantiation.into(),
    }
}

fn atom_number(machine: &mut Machine, [atom, number]: [Cell; 2]) -> Outcome {
    if !atom.is_var() {
        let text = match atom {
            _ if atom.is_number() => return Kind::Type("atom", atom).into(),
            // Where there are no strings, double quotes make a list.
            _ if atom.is_cons() && !machine.syntax.dialect.has_marked_terms() => machine.any_text(atom)?,
            _ => machine.constant_text(atom, "atom")?,
        };
        let value = bare_number(machine, &text);
        return value.map_or(Ok(false), |value| machine.unify_number(number, value));
    }
    if !number.bound()?.is_number() {
        return Kind::Type("number", number).into();
    }
    let text = machine.atomic_text(number)?;
    Ok(machine.unify_atom(atom, &text))
}

fn name(machine: &mut Machine, [atomic, codes]: [Cell; 2]) -> Outcome {
    if !atomic.is_var() {
        if atomic == NIL && !machine.syntax.dialect.empty_list_is_atom() {
            return Kind::Type("atomic", atomic).into();
        }
        let text = machine.atomic_text(atomic)?;
        return unify_units(machine, codes, &text, Unit::Code);
    }
    let text = machine.list_text(codes, Unit::Code)?;
    match bare_number(machine, &text) {
        Some(value) => machine.unify_number(atomic, value),
        None => Ok(machine.unify_as(atomic, &text, Form::Atom)),
    }
}

/// The number that a text spells with no layout or comment before its digits.
pub(super) fn bare_number(machine: &Machine, text: &str) -> Option<Number> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.starts_with(|c: char| c.is_ascii_digit()) { read_number(text, &machine.syntax) } else { None }
}
