//! `char_type/2` and `code_type/2`.

use super::text::Unit;
use crate::{
    cell::{Cell, PAIR, Term},
    error::{Expect, Kind, Result},
    machine::{Machine, Step},
};

entries! {
    control "char_type" / 2 => |machine, args| character_type(machine, args, Unit::Char);
    control "code_type" / 2 => |machine, args| character_type(machine, args, Unit::Code);
}

/// The characters that are tried when none is given.
const ENUMERATED: std::ops::RangeInclusive<char> = '\0'..='\u{ff}';

/// A name, and what it says of a character.
type Class<T> = (&'static str, fn(char) -> T);

const CLASSES: &[Class<bool>] = &[
    ("alnum", char::is_alphanumeric),
    ("alpha", char::is_alphabetic),
    ("csym", |c| c.is_alphanumeric() || c == '_'),
    ("csymf", |c| c.is_alphabetic() || c == '_'),
    ("ascii", |c| c.is_ascii()),
    ("white", |c| c == ' ' || c == '\t'),
    ("cntrl", char::is_control),
    ("digit", |c| c.is_ascii_digit()),
    ("space", char::is_whitespace),
    ("lower", char::is_lowercase),
    ("upper", char::is_uppercase),
    ("punct", |c| !c.is_alphanumeric() && !c.is_whitespace() && !c.is_control()),
    ("graph", |c| !c.is_whitespace() && !c.is_control()),
    ("print", |c| !c.is_control()),
    ("end_of_line", |c| c == '\n' || c == '\r'),
    ("newline", |c| c == '\n'),
    ("period", |c| ".?!".contains(c)),
    ("quote", |c| "'\"`".contains(c)),
    ("paren", |c| "()[]{}".contains(c)),
];

const WEIGHTS: &[(&str, u32)] = &[("digit", 10), ("xdigit", 16)];

/// Each gives the character that goes with one of its class.
const PARTNERS: &[Class<Option<char>>] = &[
    ("upper", |c| c.is_uppercase().then(|| lower(c))),
    ("lower", |c| c.is_lowercase().then(|| upper(c))),
    ("to_lower", |c| Some(upper(c))),
    ("to_upper", |c| Some(lower(c))),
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
    let wanted = machine.name_and_arity(class);
    let is_wanted = |name: &str, arity| class.is_var() || wanted == Some((name, arity));
    let is_known = CLASSES.iter().any(|class| is_wanted(class.0, 0))
        || WEIGHTS.iter().any(|class| is_wanted(class.0, 1))
        || PARTNERS.iter().any(|class| is_wanted(class.0, 1));
    if wanted == Some(("end_of_file", 0)) || term == Cell::int(-1) && is_known {
        return Ok((wanted == Some(("end_of_file", 0)) && machine.unify(term, Cell::int(-1))).into());
    }
    if !is_known {
        return Kind::Domain("char_type", class).into();
    }
    let given = term.optional(|term| any_character(machine, term))?;
    if let Some(character) = given
        && let Some((_, holds)) = CLASSES.iter().find(|class| wanted == Some((class.0, 0)))
    {
        return Ok(holds(character).into());
    }

    let is_partner = class.is_compound() && PARTNERS.iter().any(|class| is_wanted(class.0, 1));
    let partner = if is_partner { class.arg(0).optional(|term| any_character(machine, term))? } else { None };
    if let (Some(partner), Some((name @ ("to_lower" | "to_upper"), _))) = (partner, wanted) {
        let converted = if name == "to_lower" { lower(partner) } else { upper(partner) };
        let made = machine.unit(converted, unit);
        return Ok(given.map_or_else(|| machine.unify(term, made), |given| given == converted).into());
    }
    let characters = match (given, partner) {
        (Some(given), _) => vec![given],
        (None, Some(partner)) if lower(partner) == upper(partner) => vec![partner],
        (None, Some(partner)) => vec![upper(partner), lower(partner)],
        (None, None) => ENUMERATED.collect(),
    };
    let mut found = Vec::new();
    for character in characters {
        let mut classes = Vec::new();
        for (name, _) in CLASSES.iter().filter(|(name, holds)| is_wanted(name, 0) && holds(character)) {
            classes.push(machine.atom(name));
        }
        for &(name, radix) in WEIGHTS.iter().filter(|class| is_wanted(class.0, 1)) {
            classes
                .extend(character.to_digit(radix).map(|weight| machine.structure(name, &[Cell::int(weight.into())])));
        }
        for (name, partner_of) in PARTNERS.iter().filter(|class| is_wanted(class.0, 1)) {
            let Some(other) = partner_of(character) else { continue };
            let other = if partner == Some(other) { class.arg(0) } else { machine.unit(other, unit) };
            classes.push(machine.structure(name, &[other]));
        }
        let shown = if given.is_some() { term } else { machine.unit(character, unit) };
        found.extend(classes.into_iter().map(|class| machine.compound(PAIR, &[shown, class])));
    }
    let (pattern, found) = (machine.compound(PAIR, &[term, class]), machine.list(&found)?);
    machine.each_of(pattern, found)
}

/// Both predicates take a character in either form.
fn any_character(machine: &Machine, term: Cell) -> Result<char> {
    machine.expect_unit(term, if term.is_integer() { Unit::Code } else { Unit::Char })
}
