//! Prolog flags.

mod kept;

use std::rc::Rc;
use tercet_reader::{Dialect, DoubleQuotes, Syntax};

use crate::{
    cell::{Cell, MAX_ARITY, MAX_INT, MIN_INT, NIL, PAIR, Term, names},
    error::{Expect, Kind, Outcome, Result},
    evaluable::ArithmeticFlags,
    flags::Unknown,
    io::{Channel, STANDARD_INPUT},
    machine::{Machine, Step},
};

entries! {
    control "current_prolog_flag" / 2 => current_prolog_flag;
    deterministic "set_prolog_flag" / 2 => set_prolog_flag;
    deterministic "create_prolog_flag" / 3 => create_prolog_flag;
    deterministic "$set_dialect" / 1 => set_dialect;
    deterministic "$dialect_has" / 1 => dialect_has;
}

type Question = fn(Dialect) -> bool;

/// What the library's clauses may ask about the dialect.
const QUESTIONS: &[(&str, Question)] = &[
    ("marked_terms", Dialect::has_marked_terms),
    ("strings", Dialect::has_marked_terms),
    ("rationals", Dialect::has_rationals),
    ("higher_side", Dialect::refills_trees_from_higher_side),
    ("standard_errors", Dialect::has_standard_errors),
    ("no_arguments", Dialect::allows_no_arguments),
    ("local_operators", Dialect::has_local_operators),
    ("static_clauses", Dialect::shows_static_clauses),
    ("extended_writing", Dialect::has_extended_writing),
    ("lenient_streams", Dialect::has_lenient_streams),
    ("autoloading", Dialect::always_autoloads),
    ("extended_loading", Dialect::has_extended_loading),
    ("past_faults", Dialect::loads_past_faults),
];

fn set_dialect(machine: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let dialect = Dialect::from_name(machine.atoms.text(name.expect_atom()?));
    machine.syntax = Rc::new(Syntax::of(dialect.ok_or_else(|| Kind::Domain("dialect", name).error())?));
    machine.functions = Default::default();
    if let Some(Channel::Input(input)) = machine.streams.get(STANDARD_INPUT).map(|stream| &mut stream.channel)
        && machine.syntax.dialect.has_lenient_streams()
    {
        input.take_literally();
    }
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

/// The flags that the runtime heeds or works out.
fn own_flags(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    let more = ["back_quotes", "os_argv", "pid"].into_iter().chain(ArithmeticFlags::NAMES);
    FLAGS.iter().copied().chain(more.filter(move |_| dialect.has_extended_flags()))
}

fn is_own(machine: &Machine, name: &str) -> bool {
    own_flags(machine.syntax.dialect).any(|own| own == name)
}

fn value_of(machine: &mut Machine, flag: &str) -> Result<Cell> {
    let is_extended = machine.syntax.dialect.has_extended_flags();
    let switch = |is_on| if is_extended { ["false", "true"] } else { ["off", "on"] }[usize::from(is_on)];
    let text = match flag {
        "max_integer" => return Ok(machine.integer(i64::MAX)),
        "min_integer" => return Ok(machine.integer(i64::MIN)),
        "max_tagged_integer" => return Ok(Cell::int(MAX_INT)),
        "min_tagged_integer" => return Ok(Cell::int(MIN_INT)),
        "max_arity" if is_extended => "unbounded",
        "pid" => return Ok(Cell::int(std::process::id().into())),
        "back_quotes" => machine.syntax.back_quotes.map_or("symbol_char", DoubleQuotes::name),
        "dialect" if is_extended => machine.syntax.dialect.name(),
        "max_arity" => return Ok(Cell::int(MAX_ARITY.into())),
        "stack_limit" => return Ok(Cell::int(machine.memory.limit() as i64)),
        "iso" => return Ok(machine.truth(machine.syntax.strict)),
        "argv" | "os_argv" => {
            let given = machine.flags.argv.clone();
            let args: Vec<_> =
                given.iter().skip(usize::from(is_extended && flag == "argv")).map(|arg| machine.atom(arg)).collect();
            return machine.list(&args);
        }
        "integer_rounding_function" => "toward_zero",
        "char_conversion" => switch(machine.syntax.convert_characters),
        "debug" => switch(machine.flags.debug),
        "unknown" => UNKNOWN[machine.flags.unknown as usize].0,
        "double_quotes" => machine.syntax.double_quotes.name(),
        "dialect" => "tercet",
        "encoding" => "utf8",
        _ => machine.flags.arithmetic.get(flag).unwrap_or("false"),
    };
    Ok(machine.atom(text))
}

fn find(machine: &mut Machine, name: &str) -> Result<Option<Cell>> {
    if is_own(machine, name) || name == "os_argv" {
        value_of(machine, name).map(Some)
    } else {
        kept::value_of(machine, name)
    }
}

fn current_prolog_flag(machine: &mut Machine, [flag, value]: [Cell; 2]) -> Result<Step> {
    if !flag.is_var() {
        return match find(machine, machine.atoms.text(flag.expect_atom()?))? {
            None if !machine.syntax.dialect.has_extended_flags() => Kind::Domain("prolog_flag", flag).into(),
            found => Ok(found.is_some_and(|found| machine.unify(value, found)).into()),
        };
    }
    let mut found = Vec::new();
    for name in own_flags(machine.syntax.dialect).map(String::from).chain(kept::names(machine)) {
        let pair = [machine.atom(&name), find(machine, &name)?.unwrap_or(NIL)];
        found.push(machine.compound(PAIR, &pair));
    }
    let (pattern, found) = (machine.compound(PAIR, &[flag, value]), machine.list(&found)?);
    machine.each_of(pattern, found)
}

fn create_prolog_flag(machine: &mut Machine, [flag, value, list]: [Cell; 3]) -> Outcome {
    match is_own(machine, machine.atoms.text(flag.expect_atom()?)) {
        true => set_prolog_flag(machine, [flag, value]),
        false => kept::create(machine, [flag, value, list]),
    }
}

fn set_prolog_flag(machine: &mut Machine, [flag, value]: [Cell; 2]) -> Outcome {
    flag.bound()?;
    let text = machine.atom_text(value.bound()?).unwrap_or_default();
    let (name, dialect) = (machine.atoms.text(flag.expect_atom()?), machine.syntax.dialect);
    if !is_own(machine, name) {
        return kept::set(machine, flag, value);
    }
    let is_extended = dialect.has_extended_flags();
    let is_switch = is_extended && matches!(name, "debug" | "char_conversion" | "iso" | "prefer_rationals");
    let switch = is_switch.then(|| machine.expect_switch(value)).transpose()?;
    let either = |yes, no| switch.or((text == yes || text == no).then_some(text == yes));
    let is_set = match name {
        "back_quotes" => {
            DoubleQuotes::named(text, dialect).map(|it| Rc::make_mut(&mut machine.syntax).back_quotes = Some(it))
        }
        "argv" if is_extended => {
            let args = value.expect_list()?.into_iter().map(|arg| Ok(machine.atomic_text(arg)?.into_owned()));
            let args = args.collect::<Result<Vec<_>>>()?;
            machine.flags.argv.truncate(1);
            machine.flags.argv.extend(args);
            Some(())
        }
        _ if ArithmeticFlags::NAMES.contains(&name) => {
            let text = switch.map_or(text, |is_on| if is_on { "true" } else { "false" });
            machine.flags.arithmetic.set(name, text).then_some(())
        }
        "debug" => either("on", "off").map(|is_on| machine.flags.debug = is_on),
        "char_conversion" => {
            either("on", "off").map(|is_on| Rc::make_mut(&mut machine.syntax).convert_characters = is_on)
        }
        "iso" => either("true", "false").map(|is_on| Rc::make_mut(&mut machine.syntax).strict = is_on),
        "unknown" => UNKNOWN.iter().find(|named| named.0 == text).map(|named| machine.flags.unknown = named.1),
        "double_quotes" => {
            DoubleQuotes::named(text, dialect).map(|it| Rc::make_mut(&mut machine.syntax).double_quotes = it)
        }
        "stack_limit" => value.expect_count().ok().map(|bytes| {
            machine.memory.set_limit(bytes);
            machine.request_collection();
        }),
        "encoding" => (text == "utf8").then_some(()),
        "occurs_check" => (text == "false").then_some(()),
        _ => return Kind::Permission("modify", "flag", flag).into(),
    };
    is_set.map(|()| true).ok_or_else(|| {
        if is_extended {
            return Kind::Domain(name, value).error();
        }
        Kind::Domain("flag_value", machine.compound(Cell::functor(names::PLUS, 2), &[flag, value])).error()
    })
}
