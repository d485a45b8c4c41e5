//! The operator table and the table of character conversions.

use std::rc::Rc;
use tercet_reader::{MAX_PRIORITY, OperatorError, Specifier, Syntax};

use super::text::Unit;
use crate::{
    cell::{Cell, NIL, PAIR, QUALIFIED, Term, names},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step},
};

entries! {
    deterministic "op" / 3 => op;
    control "current_op" / 3 => current_op;
    deterministic "$operator_module" / 2 => operator_module;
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

/// Takes the module off a name or a list of them, where operators belong to modules.
fn scoped(machine: &Machine, term: Cell, module: &str) -> Result<(String, Cell)> {
    if !machine.syntax.dialect.has_local_operators() || term.principal() != QUALIFIED {
        return Ok((module.into(), term));
    }
    let (home, term) = machine.strip_module(term, names::USER)?;
    Ok((machine.atoms.text(home).into(), term))
}

/// Either every name is defined, or none is.
fn op(machine: &mut Machine, [priority, specifier, names]: [Cell; 3]) -> Outcome {
    priority.expect_integer()?;
    specifier.expect_atom()?;
    let (module, names) = scoped(machine, names, machine.syntax.module())?;
    let is_one = names.is_atom() && (names != NIL || machine.syntax.dialect.has_extended_operators());
    let names = if is_one { vec![names] } else { names.expect_list()? };
    let names = names.into_iter().map(|name| scoped(machine, name, &module)).collect::<Result<Vec<_>>>()?;
    names.iter().try_for_each(|(_, name)| name.expect_atom().map(drop))?;
    let (priority, specifier) = (priority_of(priority)?, specifier_of(machine, specifier)?);
    let mut syntax = Syntax::clone(&machine.syntax);
    for (module, name) in names {
        syntax.define_operator(&module, priority, specifier, machine.atoms.text(name.name())).map_err(|error| {
            Kind::Permission(if error == OperatorError::Modify { "modify" } else { "create" }, "operator", name).error()
        })?;
    }
    machine.syntax = Rc::new(syntax);
    Ok(true)
}

/// Gives the module whose operators are in force, and then makes it another.
fn operator_module(machine: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let syntax = Rc::clone(&machine.syntax);
    if !machine.unify_atom(old, syntax.module()) {
        return Ok(false);
    }
    let new = machine.atoms.text(new.deref().expect_atom()?);
    if new != syntax.module() && syntax.dialect.has_local_operators() {
        Rc::make_mut(&mut machine.syntax).enter_module(new);
    }
    Ok(true)
}

fn current_op(machine: &mut Machine, [priority, specifier, name]: [Cell; 3]) -> Result<Step> {
    if machine.syntax.dialect.has_extended_operators() {
        priority.optional(Cell::expect_integer)?;
        specifier.optional(Cell::expect_atom)?;
    }
    priority.optional(priority_of)?;
    specifier.optional(|term| specifier_of(machine, term))?;
    let (module, name) = scoped(machine, name, machine.syntax.module())?;
    let wanted = name.optional(Cell::expect_atom)?.map(|name| machine.atoms.text(name));
    let (syntax, mut found) = (Rc::clone(&machine.syntax), Vec::new());
    let syntax = syntax.in_module(&module);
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
