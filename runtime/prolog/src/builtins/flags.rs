//! Prolog flags.

use std::rc::Rc;
use tercet_reader::{Dialect, DoubleQuotes, Syntax};

use crate::{
    cell::{Cell, MAX_ARITY, MAX_INT, MIN_INT, PAIR, Term, names},
    error::{Expect, Kind, Outcome, Result},
    flags::Unknown,
    machine::{Machine, Step},
};

entries! {
    control "current_prolog_flag" / 2 => current_prolog_flag;
    deterministic "set_prolog_flag" / 2 => set_prolog_flag;
    deterministic "$set_dialect" / 1 => set_dialect;
    deterministic "$dialect_has" / 1 => dialect_has;
}

/// What the library's clauses may ask about the dialect.
const QUESTIONS: &[(&str, fn(Dialect) -> bool)] = &[
    ("marked_terms", Dialect::has_marked_terms),
    ("strings", Dialect::has_marked_terms),
    ("rationals", Dialect::has_rationals),
    ("no_arguments", Dialect::allows_no_arguments),
    ("local_operators", Dialect::has_local_operators),
    ("static_clauses", Dialect::shows_static_clauses),
    ("autoloading", Dialect::always_autoloads),
];

fn set_dialect(machine: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let dialect = Dialect::from_name(machine.atoms.text(name.expect_atom()?));
    machine.syntax = Rc::new(Syntax::of(dialect.ok_or_else(|| Kind::Domain("dialect", name).error())?));
    Ok(true)
}

fn dialect_has(machine: &mut Machine, [question]: [Cell; 1]) -> Outcome {
    let name = machine.atoms.text(question.expect_atom()?);
    let found = QUESTIONS.iter().find(|known| known.0 == name);
    Ok(found.ok_or_else(|| Kind::Domain("dialect_question", question).error())?.1(machine.syntax.dialect))
}

const FLAGS: &[&str] = &[
    "bounded",
    "max_integer",
    "min_integer",
    "max_tagged_integer",
    "min_tagged_integer",
    "integer_rounding_function",
    "char_conversion",
    "debug",
    "max_arity",
    "unknown",
    "double_quotes",
    "iso",
    "stack_limit",
    "argv",
    "dialect",
    "encoding",
    "occurs_check",
];

const UNKNOWN: [(&str, Unknown); 3] =
    [("error", Unknown::Error), ("fail", Unknown::Fail), ("warning", Unknown::Warning)];

fn flag_name<'a>(machine: &Machine, flag: Cell) -> Result<&'a str> {
    let name = machine.atoms.text(flag.expect_atom()?);
    if FLAGS.contains(&name) { Ok(name) } else { Kind::Domain("prolog_flag", flag).into() }
}

fn value_of(machine: &mut Machine, flag: &str) -> Result<Cell> {
    let switch = |is_on| if is_on { "on" } else { "off" };
    let text = match flag {
        "max_integer" => return Ok(machine.integer(i64::MAX)),
        "min_integer" => return Ok(machine.integer(i64::MIN)),
        "max_tagged_integer" => return Ok(Cell::int(MAX_INT)),
        "min_tagged_integer" => return Ok(Cell::int(MIN_INT)),
        "max_arity" => return Ok(Cell::int(MAX_ARITY.into())),
        "stack_limit" => return Ok(Cell::int(machine.memory.limit() as i64)),
        "iso" => return Ok(machine.truth(machine.syntax.strict)),
        "argv" => {
            let args: Vec<_> = machine.flags.argv.clone().iter().map(|arg| machine.atom(arg)).collect();
            return machine.list(&args);
        }
        "integer_rounding_function" => "toward_zero",
        "char_conversion" => switch(machine.syntax.convert_characters),
        "debug" => switch(machine.flags.debug),
        "unknown" => UNKNOWN[machine.flags.unknown as usize].0,
        "double_quotes" => machine.syntax.double_quotes.name(),
        "dialect" => "tercet",
        "encoding" => "utf8",
        _ => "false",
    };
    Ok(machine.atom(text))
}

fn current_prolog_flag(machine: &mut Machine, [flag, value]: [Cell; 2]) -> Result<Step> {
    if !flag.is_var() {
        let found = value_of(machine, flag_name(machine, flag)?)?;
        return Ok(machine.unify(value, found).into());
    }
    let mut found = Vec::new();
    for name in FLAGS {
        let pair = [machine.atom(name), value_of(machine, name)?];
        found.push(machine.compound(PAIR, &pair));
    }
    let (pattern, found) = (machine.compound(PAIR, &[flag, value]), machine.list(&found)?);
    machine.each_of(pattern, found)
}

fn set_prolog_flag(machine: &mut Machine, [flag, value]: [Cell; 2]) -> Outcome {
    flag.bound()?;
    let text = machine.atom_text(value.bound()?).unwrap_or_default();
    let either = |yes, no| (text == yes || text == no).then_some(text == yes);
    let is_set = match flag_name(machine, flag)? {
        "debug" => either("on", "off").map(|is_on| machine.flags.debug = is_on),
        "char_conversion" => {
            either("on", "off").map(|is_on| Rc::make_mut(&mut machine.syntax).convert_characters = is_on)
        }
        "iso" => either("true", "false").map(|is_on| Rc::make_mut(&mut machine.syntax).strict = is_on),
        "unknown" => UNKNOWN.iter().find(|named| named.0 == text).map(|named| machine.flags.unknown = named.1),
        "double_quotes" => DoubleQuotes::named(text, machine.syntax.dialect)
            .map(|it| Rc::make_mut(&mut machine.syntax).double_quotes = it),
        "stack_limit" => value.expect_count().ok().map(|bytes| {
            machine.memory.set_limit(bytes);
            machine.request_collection();
        }),
        "encoding" => (text == "utf8").then_some(()),
        "occurs_check" => (text == "false").then_some(()),
        _ => return Kind::Permission("modify", "flag", flag).into(),
    };
    is_set.map(|()| true).ok_or_else(|| {
        Kind::Domain("flag_value", machine.compound(Cell::functor(names::PLUS, 2), &[flag, value])).error()
    })
}
