//! `char_type/2` and `code_type/2`.

use super::text::Unit;
use crate::{
    cell::{Cell, Term},
    error::{Expect, Kind, Result},
    machine::{Machine, Step},
};
use Class::{Case, Converted, Plain, Weight};

entries! {
    control "char_type" / 2 => |machine, args| character_type(machine, args, Unit::Char);
    control "code_type" / 2 => |machine, args| character_type(machine, args, Unit::Code);
}

/// What a class says of a character.
#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    /// Its argument is the character's weight as a digit in this radix.
    Weight(u32),
    /// Its argument is the letter in the other case, or the other bracket.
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

/// The classes of a dialect that has them all, in the order that they are tried.
const ALL_CLASSES: &[(&str, Class)] = &[
    ("alnum", Plain(is_alphanumeric)),
    ("alpha", Plain(|c| is_alphanumeric(c) && !c.is_ascii_digit())),
    ("csym", Plain(|c| is_alphanumeric(c) || c == '_')),
    ("csymf", Plain(|c| c.is_alphabetic() || c == '_')),
    ("prolog_var_start", Plain(|c| c.is_uppercase() || c == '_')),
    ("prolog_atom_start", Plain(|c| c.is_alphabetic() && !c.is_uppercase())),
    ("prolog_identifier_continue", Plain(|c| is_alphanumeric(c) || c == '_')),
    ("prolog_symbol", Plain(is_symbol)),
    ("decimal", Plain(|c| c.is_ascii_digit())),
    ("decimal", Weight(10)),
    ("ascii", Plain(|c| c.is_ascii())),
    ("white", Plain(|c| c == ' ' || c == '\t')),
    ("cntrl", Plain(char::is_control)),
    ("digit", Plain(|c| c.is_ascii_digit())),
    ("print", Plain(|c| !c.is_control())),
    ("space", Plain(is_space)),
    ("graph", Plain(|c| !is_space(c) && !c.is_control())),
    ("lower", Plain(char::is_lowercase)),
    ("upper", Plain(char::is_uppercase)),
    ("punct", Plain(|c| !is_alphanumeric(c) && !is_space(c) && !c.is_control())),
    ("end_of_line", Plain(|c| ('\n'..='\r').contains(&c))),
    ("newline", Plain(|c| c == '\n')),
    ("period", Plain(|c| ".?!".contains(c))),
    ("quote", Plain(|c| "'\"`".contains(c))),
    ("lower", Case(|c| c.is_lowercase().then(|| upper(c)))),
    ("upper", Case(|c| c.is_uppercase().then(|| lower(c)))),
    ("to_lower", Converted(lower, upper)),
    ("to_upper", Converted(upper, lower)),
    ("paren", Case(|c| "([{".find(c).and_then(|at| ")]}".chars().nth(at)))),
    ("digit", Weight(10)),
    ("xdigit", Weight(16)),
];

/// Superscripts and fractions are not digits.
fn is_alphanumeric(character: char) -> bool {
    let is_figure = matches!(character, '\u{80}'..='\u{ff}' | '\u{2070}'..='\u{2fff}');
    character.is_alphabetic() || character.is_numeric() && !is_figure
}

/// A space that must not be broken is not one.
fn is_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

fn is_symbol(character: char) -> bool {
    let is_other = !character.is_alphanumeric() && !character.is_whitespace() && !character.is_control();
    if character.is_ascii() { "#$&*+-./:<=>?@\\^~".contains(character) } else { is_other }
}

pub(super) fn lower(character: char) -> char {
    only(character.to_lowercase()).unwrap_or(character)
}

pub(super) fn upper(character: char) -> char {
    only(character.to_uppercase()).unwrap_or(character)
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.len() == 0)
}

fn all_classes(machine: &Machine) -> &'static [(&'static str, Class)] {
    if machine.syntax.dialect.has_all_character_types() { ALL_CLASSES } else { CLASSES }
}

fn character_type(machine: &mut Machine, [term, class]: [Cell; 2], unit: Unit) -> Result<Step> {
    const END_OF_FILE: Cell = Cell::int(-1);
    let (classes, is_standard) = (all_classes(machine), machine.syntax.dialect.has_standard_errors());
    let place = match machine.name_and_arity(class) {
        Some(("end_of_file", 0)) => {
            let is_named = !is_standard && unit == Unit::Char && term != END_OF_FILE;
            return Ok(machine.unify(term, if is_named { class } else { END_OF_FILE }).into());
        }
        None if class.is_var() && term.is_var() && !is_standard => return Kind::Instantiation.into(),
        None if class.is_var() => None,
        wanted => {
            let arity = |class| usize::from(!matches!(class, Plain(_)));
            let found = classes.iter().position(|&(name, class)| wanted == Some((name, arity(class))));
            Some(found.ok_or_else(|| if is_standard { Kind::Domain } else { Kind::Type }("char_type", class).error())?)
        }
    };
    if term == END_OF_FILE || !is_standard && machine.atom_text(term) == Some("end_of_file") {
        return Ok(Step::Fail);
    }
    let (given, only) = (term.optional(|term| any_character(machine, term))?, place.map(|place| classes[place].1));
    let partner = match only {
        Some(Case(_) | Converted(..)) => class.arg(0).optional(|term| any_character(machine, term))?,
        _ => None,
    };
    let found = match (given, only, partner) {
        (Some(given), Some(Converted(convert, back)), Some(partner)) => {
            return Ok((given == convert(partner) || !is_standard && back(given) == partner).into());
        }
        (Some(given), Some(Case(other)), Some(partner)) => return Ok((other(given) == Some(partner)).into()),
        (Some(given), Some(Plain(holds)), _) => return Ok(holds(given).into()),
        (Some(given), Some(only), _) => {
            let argument = argument(machine, only, given, unit);
            return Ok(argument.is_some_and(|argument| machine.unify(class.arg(0), argument)).into());
        }
        (None, Some(Converted(convert, _)), Some(partner)) => Some(convert(partner)),
        (None, Some(Case(other)), Some(partner)) => {
            [upper(partner), lower(partner), '(', '[', '{'].into_iter().find(|&letter| other(letter) == Some(partner))
        }
        (None, Some(Weight(radix)), _) if !is_standard && class.arg(0).is_small() => {
            class.arg(0).int_value().try_into().ok().and_then(|weight| char::from_digit(weight, radix))
        }
        _ => {
            let last = match only {
                Some(Plain(_) | Case(_) | Converted(..)) if machine.syntax.dialect.has_all_character_types() => {
                    char::MAX
                }
                _ => '\u{ff}',
            };
            let (first, last) = given.map_or(('\0', last), |given| (given, given));
            let (start, end) = (trial(first, place.unwrap_or(0)), trial(last, classes.len()));
            let step = if place.is_some() { TRIALS } else { 1 };
            let Some(start) = next_trial(classes, start, end, step) else { return Ok(Step::Fail) };
            let [start, end, step, unit] = [start, end, step, unit as usize].map(|it| Cell::int(it as i64));
            machine.set_args(&[term, class, start, end, step, unit]);
            return next_solution(machine);
        }
    };
    Ok(found.map(|found| machine.unit(found, unit)).is_some_and(|found| machine.unify(term, found)).into())
}

/// More than there are classes.
const TRIALS: usize = 64;

/// A character and the place of a class, as one number.
fn trial(character: char, place: usize) -> usize {
    character as usize * TRIALS + place
}

fn parts_of(classes: &'static [(&str, Class)], trial: usize) -> Option<(char, (&'static str, Class))> {
    char::from_u32((trial / TRIALS) as u32).zip(classes.get(trial % TRIALS).copied())
}

/// The first trial from `start` on whose character is of its class.
fn next_trial(classes: &'static [(&str, Class)], start: usize, end: usize, step: usize) -> Option<usize> {
    (start..end).step_by(step).find(|&trial| {
        parts_of(classes, trial).is_some_and(|(character, (_, class))| match class {
            Plain(holds) => holds(character),
            Weight(radix) => character.is_digit(radix),
            Case(other) => other(character).is_some(),
            Converted(..) => true,
        })
    })
}

fn next_solution(machine: &mut Machine) -> Result<Step> {
    let mut args @ [term, pattern, start, end, step, unit] = machine.args();
    let [start, end, step] = [start, end, step].map(|number| number.int_value() as usize);
    let unit = if unit.int_value() == Unit::Char as i64 { Unit::Char } else { Unit::Code };
    let classes = all_classes(machine);
    if let Some(next) = next_trial(classes, start + step, end, step) {
        args[2] = Cell::int(next as i64);
        machine.push_redo(next_solution, &args);
    }
    let Some((character, (name, class))) = parts_of(classes, start) else { return Ok(Step::Fail) };
    let shown = if term.is_var() { machine.unit(character, unit) } else { term };
    let class = match argument(machine, class, character, unit) {
        Some(argument) => machine.structure(name, &[argument]),
        None => machine.atom(name),
    };
    Ok((machine.unify(term, shown) && machine.unify(pattern, class)).into())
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

/// Both predicates take a character in either form, or as a string.
fn any_character(machine: &Machine, term: Cell) -> Result<char> {
    if let Some(character) = term.is_string().then(|| machine.atoms.character(term.name())).flatten() {
        return Ok(character);
    }
    machine.expect_unit(term, if term.is_integer() { Unit::Code } else { Unit::Char })
}
