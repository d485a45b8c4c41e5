//! `char_type/2` and `code_type/2`.

use super::text::Unit;
use crate::{
    cell::{Cell, PAIR, Term},
    error::{Expect, Kind, Result},
    machine::{Machine, Step},
};
use Class::{Case, Converted, Plain, Weight};

entries! {
    control "char_type" / 2 => |machine, args| character_type(machine, args, Unit::Char);
    control "code_type" / 2 => |machine, args| character_type(machine, args, Unit::Code);
}

/// The characters that are tried when none is given.
const ENUMERATED: std::ops::RangeInclusive<char> = '\0'..='\u{ff}';

/// What a class says of a character.
#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    /// Its argument is the character's weight as a digit in this radix.
    Weight(u32),
    /// Its argument is the letter in the other case.
    Case(fn(char) -> Option<char>),
    /// The first function makes the character of the argument, and the second goes back.
    Converted(fn(char) -> char, fn(char) -> char),
}

const CLASSES: &[(&str, Class)] = &[
    ("alnum", Plain(char::is_alphanumeric)),
    ("alpha", Plain(char::is_alphabetic)),
    ("digit", Plain(|c| c.is_ascii_digit())),
    ("digit", Weight(10)),
    ("space", Plain(char::is_whitespace)),
    ("lower", Plain(char::is_lowercase)),
    ("lower", Case(|c| c.is_lowercase().then(|| upper(c)))),
    ("upper", Plain(char::is_uppercase)),
    ("upper", Case(|c| c.is_uppercase().then(|| lower(c)))),
    ("to_lower", Converted(lower, upper)),
    ("to_upper", Converted(upper, lower)),
    ("csym", Plain(|c| c.is_alphanumeric() || c == '_')),
    ("csymf", Plain(|c| c.is_alphabetic() || c == '_')),
    ("ascii", Plain(|c| c.is_ascii())),
    ("white", Plain(|c| c == ' ' || c == '\t')),
    ("cntrl", Plain(char::is_control)),
    ("punct", Plain(|c| !c.is_alphanumeric() && !c.is_whitespace() && !c.is_control())),
    ("graph", Plain(|c| !c.is_whitespace() && !c.is_control())),
    ("print", Plain(|c| !c.is_control())),
    ("end_of_line", Plain(|c| c == '\n' || c == '\r')),
    ("newline", Plain(|c| c == '\n')),
    ("period", Plain(|c| ".?!".contains(c))),
    ("quote", Plain(|c| "'\"`".contains(c))),
    ("paren", Plain(|c| "()[]{}".contains(c))),
    ("xdigit", Weight(16)),
];

fn lower(character: char) -> char {
    only(character.to_lowercase()).unwrap_or(character)
}

fn upper(character: char) -> char {
    only(character.to_uppercase()).unwrap_or(character)
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.len() == 0)
}

fn character_type(machine: &mut Machine, [term, class]: [Cell; 2], unit: Unit) -> Result<Step> {
    const END_OF_FILE: Cell = Cell::int(-1);
    let classes = match machine.name_and_arity(class) {
        Some(("end_of_file", 0)) => return Ok(machine.unify(term, END_OF_FILE).into()),
        None if class.is_var() => CLASSES,
        wanted => {
            let arity = |class| usize::from(!matches!(class, Plain(_)));
            let found = CLASSES.iter().find(|&&(name, class)| wanted == Some((name, arity(class))));
            std::slice::from_ref(found.ok_or_else(|| Kind::Domain("char_type", class).error())?)
        }
    };
    if term == END_OF_FILE {
        return Ok(Step::Fail);
    }
    let given = term.optional(|term| any_character(machine, term))?;
    let partner = match classes {
        [(_, Case(_) | Converted(..))] => class.arg(0).optional(|term| any_character(machine, term))?,
        _ => None,
    };
    Ok(Step::from(match (given, classes, partner) {
        (_, &[(_, Converted(convert, _))], Some(partner)) => {
            let made = machine.unit(convert(partner), unit);
            given.map_or_else(|| machine.unify(term, made), |given| given == convert(partner))
        }
        (Some(given), &[(_, Case(other))], Some(partner)) => other(given) == Some(partner),
        (None, &[(_, Case(other))], Some(partner)) => {
            let found = [upper(partner), lower(partner)].into_iter().find(|&letter| other(letter) == Some(partner));
            found.map(|letter| machine.unit(letter, unit)).is_some_and(|letter| machine.unify(term, letter))
        }
        (Some(given), &[(_, Plain(holds))], _) => holds(given),
        (Some(given), &[(_, only)], _) => {
            argument(machine, only, given, unit).is_some_and(|argument| machine.unify(class.arg(0), argument))
        }
        _ => {
            let (pattern, found) = (machine.compound(PAIR, &[term, class]), solutions(machine, term, classes, unit)?);
            return machine.each_of(pattern, found);
        }
    }))
}

/// The argument of a class that has one, if the character is of that class.
fn argument(machine: &mut Machine, class: Class, character: char, unit: Unit) -> Option<Cell> {
    match class {
        Plain(_) => None,
        Weight(radix) => character.to_digit(radix).map(|weight| Cell::int(weight.into())),
        Case(other) => other(character).map(|other| machine.unit(other, unit)),
        Converted(_, back) => Some(machine.unit(back(character), unit)),
    }
}

/// A list of `Character-Class`, for the character that `term` is or else for each that is enumerated.
fn solutions(machine: &mut Machine, term: Cell, classes: &[(&str, Class)], unit: Unit) -> Result<Cell> {
    let given = term.optional(|term| any_character(machine, term))?;
    let mut found = Vec::new();
    for character in given.map_or(ENUMERATED, |given| given..=given) {
        let shown = if given.is_some() { term } else { machine.unit(character, unit) };
        for &(name, class) in classes {
            let class = match class {
                Plain(holds) => holds(character).then(|| machine.atom(name)),
                _ => argument(machine, class, character, unit).map(|argument| machine.structure(name, &[argument])),
            };
            found.extend(class.map(|class| machine.compound(PAIR, &[shown, class])));
        }
    }
    machine.list(&found)
}

/// Both predicates take a character in either form.
fn any_character(machine: &Machine, term: Cell) -> Result<char> {
    machine.expect_unit(term, if term.is_integer() { Unit::Code } else { Unit::Char })
}
