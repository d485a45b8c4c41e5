//! The flags that only hold a value: those that a program creates, and those of SWI-Prolog's that programs ask about.

use tercet_reader::Syntax;

use crate::{
    cell::{Cell, Term},
    error::{Expect, Kind, Outcome, Result, mismatch},
    flags::Kept,
    machine::Machine,
    terms::{exchange::canonical, inspect::is_cyclic},
};

/// Flags that cannot be set, with their values.
const FIXED: &str = "version=90004 version_data=swi(9,0,4,[]) emulated_dialect=swi threads=false unix=true cpu_count=1 \
    address_bits=64 max_char_code=1114111 max_procedure_arity=1024 float_max=1.7976931348623157e308 \
    float_min=2.2250738585072014e-308 float_max_integer=9007199254740992.0 traditional=false large_files=true pipe=false";

/// Flags whose other values would mean something that we lack.
const ONLY: &str = "character_escapes=true character_escapes_unicode=true var_prefix=false allow_dot_in_atom=false \
    allow_variable_name_as_functor=false rational_syntax=compatibility write_attributes=ignore float_format='' \
    print_write_options=[portray(true),quoted(true),numbervars(true)] max_rational_size=infinite";

/// Flags that may be set, and that change nothing here.
const IDLE: &str = "verbose=normal verbose_load=silent optimise=false optimise_unify=true gc=true autoload=true \
    generate_debug_info=true last_call_optimisation=true debug_on_error=true report_error=true tty_control=false \
    color_term=false on_error=print on_warning=print protect_static_code=false fileerrors=true xref=false \
    table_space=1073741824 tmp_dir='/tmp' \
    answer_write_options=[quoted(true),portray(true),max_depth(10),spacing(next_argument)]";

fn initial(machine: &Machine, table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    let table = if machine.syntax.dialect.has_extended_flags() { table } else { "" };
    table.split(' ').filter_map(|entry| entry.split_once('='))
}

fn all_initial(machine: &Machine) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    [FIXED, ONLY, IDLE].map(|table| initial(machine, table)).into_iter().flatten()
}

fn place_of(machine: &Machine, name: &str) -> Option<usize> {
    machine.flags.kept.iter().position(|kept| kept.name == name)
}

pub fn names(machine: &Machine) -> Vec<String> {
    let unchanged = all_initial(machine).map(|flag| flag.0).filter(|name| place_of(machine, name).is_none());
    unchanged.chain(machine.flags.kept.iter().map(|kept| &*kept.name)).map(String::from).collect()
}

pub fn value_of(machine: &mut Machine, name: &str) -> Result<Option<Cell>> {
    let changed = place_of(machine, name).map(|place| &*machine.flags.kept[place].value);
    let Some(text) = changed.or_else(|| all_initial(machine).find(|flag| flag.0 == name).map(|flag| flag.1)) else {
        return Ok(None);
    };
    let (text, syntax) = (format!("{text} ."), Syntax::of(machine.syntax.dialect));
    let value = tercet_reader::read(&text, &syntax).result.ok().flatten().map(|parsed| parsed.build(machine).0);
    machine.ensure(1).map(|()| value)
}

fn kind_of(machine: &Machine, value: Cell) -> &'static str {
    match value {
        _ if machine.expect_switch(value).is_ok() => "boolean",
        _ if machine.atom_text(value).is_some_and(|text| text != "[]") => "atom",
        _ if value.is_integer() => "integer",
        _ if value.is_float() => "float",
        _ => "term",
    }
}

fn store(machine: &mut Machine, name: &str, value: Cell, kind: &'static str, is_fixed: bool) -> Outcome {
    let value = match kind {
        "boolean" => machine.truth(machine.expect_switch(value)?),
        "atom" if !value.is_atom() => return Err(mismatch(kind, value)),
        "integer" if !value.is_integer() => return Err(mismatch(kind, value)),
        "float" if !value.is_number() => return Err(mismatch(kind, value)),
        _ if is_cyclic(value) => return Kind::Type("acyclic_term", value).into(),
        _ => value,
    };
    let mut text = String::new();
    machine.write(&mut text, value, canonical())?;
    machine.flags.kept.retain(|kept| kept.name != name);
    machine.flags.kept.push(Kept { name: name.into(), value: text, kind, is_fixed });
    Ok(true)
}

pub fn set(machine: &mut Machine, flag: Cell, value: Cell) -> Outcome {
    let name = machine.atoms.text(flag.name());
    let is_in = |table| initial(machine, table).any(|flag| flag.0 == name);
    let (is_fixed, has_one_value) = (is_in(FIXED), is_in(ONLY));
    let kept = place_of(machine, name).map(|place| &machine.flags.kept[place]).map(|kept| (kept.kind, kept.is_fixed));
    let kind = match (kept, value_of(machine, name)?) {
        _ if is_fixed || kept.is_some_and(|kept| kept.1) => return Kind::Permission("modify", "flag", flag).into(),
        (Some((kind, _)), _) => kind,
        (_, Some(only)) if has_one_value && !machine.is_variant(only, value)? => {
            return Kind::Domain(name, value).into();
        }
        (_, Some(old)) if name != "autoload" => kind_of(machine, old),
        _ if machine.syntax.dialect.has_extended_flags() => kind_of(machine, value),
        _ => return Kind::Domain("prolog_flag", flag).into(),
    };
    store(machine, name, value, kind, false)
}

pub fn create(machine: &mut Machine, [flag, value, list]: [Cell; 3]) -> Outcome {
    const DOMAIN: &str = "prolog_flag_option";
    let name = machine.atoms.text(flag.expect_atom()?);
    let (mut kind, mut is_fixed, mut keeps) = (kind_of(machine, value.bound()?), false, false);
    for option in machine.options(list)? {
        match machine.name_and_arity(option) {
            Some(("type", 1)) => {
                kind = machine.one_of(
                    option,
                    DOMAIN,
                    &["boolean", "atom", "integer", "float", "term"].map(|it| (it, it)),
                )?
            }
            Some(("access", 1)) => {
                is_fixed = machine.one_of(option, DOMAIN, &[("read_only", true), ("read_write", false)])?
            }
            Some(("keep", 1)) => keeps = machine.boolean(option, DOMAIN)?,
            _ => machine.pass_over(option, DOMAIN)?,
        }
    }
    Ok(keeps && value_of(machine, name)?.is_some() || store(machine, name, value, kind, is_fixed)?)
}
