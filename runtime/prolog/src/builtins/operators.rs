//! The operator table and the table of character conversions.

use std::rc::Rc;
use tercet_reader::{MAX_PRIORITY, OperatorError, Specifier};

use super::text::Unit;
use crate::{
    cell::{Cell, NIL, PAIR, Term},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step},
};

entries! {
    deterministic "op" / 3 => op;
    control "current_op" / 3 => current_op;
    deterministic "char_conversion" / 2 => char_conversion;
    control "current_char_conversion" / 2 => current_char_conversion;
}

fn priority_of(term: Cell) -> Result<u16> {
    let priority = u16::try_from(term.int_value()).ok().filter(|&priority| term.is_small() && priority <= MAX_PRIORITY);
    priority.ok_or_else(|| Kind::Domain("operator_priority", term).error())
}

fn specifier_of(machine: &Machine, term: Cell) -> Result<Specifier> {
    machine
        .atom_text(term)
        .and_then(Specifier::from_name)
        .ok_or_else(|| Kind::Domain("operator_specifier", term).error())
}

/// Either every name is defined, or none is.
fn op(machine: &mut Machine, [priority, specifier, names]: [Cell; 3]) -> Outcome {
    priority.expect_integer()?;
    specifier.expect_atom()?;
    let names = if names.is_atom() && names != NIL { vec![names] } else { names.expect_list()? };
    names.iter().try_for_each(|name| name.expect_atom().map(drop))?;
    let (priority, specifier) = (priority_of(priority)?, specifier_of(machine, specifier)?);
    let mut operators = machine.syntax.operators.clone();
    for name in names {
        operators.define(priority, specifier, machine.atoms.text(name.name())).map_err(|error| {
            Kind::Permission(if error == OperatorError::Modify { "modify" } else { "create" }, "operator", name).error()
        })?;
    }
    Rc::make_mut(&mut machine.syntax).operators = operators;
    Ok(true)
}

fn current_op(machine: &mut Machine, [priority, specifier, name]: [Cell; 3]) -> Result<Step> {
    priority.optional(priority_of)?;
    specifier.optional(|term| specifier_of(machine, term))?;
    let wanted = name.optional(Cell::expect_atom)?.map(|name| machine.atoms.text(name));
    let (syntax, mut found) = (Rc::clone(&machine.syntax), Vec::new());
    let definitions: Vec<_> = match wanted {
        Some(name) => syntax.operators.named(name).collect(),
        None => syntax.operators.iter().collect(),
    };
    for (text, operator) in definitions {
        let args = [Cell::int(operator.priority.into()), machine.atom(operator.specifier.name()), machine.atom(text)];
        found.push(machine.structure("op", &args));
    }
    let (pattern, found) = (machine.structure("op", &[priority, specifier, name]), machine.list(&found)?);
    machine.each_of(pattern, found)
}

fn char_conversion(machine: &mut Machine, [from, to]: [Cell; 2]) -> Outcome {
    let character = |term| machine.expect_char(term).map_err(|_| Kind::Representation("character").error());
    let (from, to) = (from.bound()?, to.bound()?);
    let (from, to) = (character(from)?, character(to)?);
    let conversions = &mut Rc::make_mut(&mut machine.syntax).conversions;
    conversions.insert(from, to);
    conversions.retain(|from, to| from != to);
    Ok(true)
}

/// When no character is given, those of Latin-1 and those that are converted are tried.
fn current_char_conversion(machine: &mut Machine, [from, to]: [Cell; 2]) -> Result<Step> {
    let given = [from, to].map(|term| term.optional(|term| machine.expect_char(term)));
    let syntax = Rc::clone(&machine.syntax);
    let mut characters: Vec<_> = ('\0'..='\u{ff}').chain(syntax.conversions.keys().copied()).collect();
    for character in given {
        characters.extend(character?);
    }
    characters.sort_unstable();
    characters.dedup();
    let conversion = |character: char| {
        let converted = syntax.conversions.get(&character).copied().unwrap_or(character);
        let pair = [character, converted].map(|character| machine.unit(character, Unit::Char));
        machine.compound(PAIR, &pair)
    };
    let found: Vec<_> = characters.into_iter().map(conversion).collect();
    let (pattern, found) = (machine.compound(PAIR, &[from, to]), machine.list(&found)?);
    machine.each_of(pattern, found)
}
