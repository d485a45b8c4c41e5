//! The options of `write_term/2`.

use std::rc::Rc;
use tercet_reader::{Escapes, MAX_PRIORITY, WriteOptions, is_symbol, is_variable_name};

use crate::{
    builtins::stream_arguments::options,
    cell::{Atom, Cell, EQUATION, Term},
    error::{Expect, Kind, Result},
    machine::Machine,
    terms::inspect::{any_variable, is_cyclic},
};

const DOMAIN: &str = "write_option";

/// What an empty list of options means.
pub fn write_term_options() -> WriteOptions {
    WriteOptions { escapes: Escapes::Unicode, ..WriteOptions::default() }
}

/// Adds a term to a text, with the options of `list` on top of `how`.
pub fn write_from(
    machine: &mut Machine,
    text: &mut String,
    term: Cell,
    list: Cell,
    mut how: WriteOptions,
) -> Result<()> {
    let is_lenient = machine.syntax.dialect.has_lenient_options();
    let (mut names, mut module, mut after) = (Vec::new(), None, how.after.take());
    let (mut full_stop, mut new_line) = (false, false);
    for option in machine.options(list)? {
        let wrong = || Kind::Domain(DOMAIN, option).error();
        let count = |most| option.arg(0).bound()?.expect_count().ok().filter(|&count| count <= most).ok_or_else(wrong);
        let is_on = || machine.boolean(option, DOMAIN);
        let Some((name, 1)) = machine.name_and_arity(option) else {
            machine.pass_over(option, DOMAIN)?;
            continue;
        };
        if is_lenient
            && matches!(name, "max_depth" | "priority")
            && option.arg(0).expect_integer()? > 1200
            && name == "priority"
        {
            return Kind::Domain("operator_priority", option.arg(0)).into();
        }
        match name {
            "quoted" => how.quoted = is_on()?,
            "ignore_ops" => how.ignore_ops = is_on()?,
            "numbervars" => how.numbervars = is_on()?,
            "namevars" => how.namevars = is_on()?,
            "$verbatim" => how.verbatim = is_on()?,
            "fullstop" => full_stop = is_on()?,
            "nl" => new_line = is_on()?,
            "spacing" => {
                how.spaced = machine.one_of(option, DOMAIN, &[("standard", false), ("next_argument", true)])?
            }
            "max_depth" => how.max_depth = Some(count(usize::MAX)?).filter(|&depth| depth > 0).unwrap_or(usize::MAX),
            "priority" => how.priority = count(MAX_PRIORITY.into())? as u16,
            "variable_names" => names = variable_names(machine, option)?,
            // A program that has a hook calls the library's `write_term`, which takes this option off.
            "portray" | "portrayed" => how.numbervars |= is_on()?,
            _ if !is_lenient => return Err(wrong()),
            "module" => module = Some(machine.atoms.text(option.arg(0).expect_atom()?)),
            "partial" if is_on()? => how.after = after.take().or(Some(' ')),
            "dotlists" if is_on()? => how.list_name = Some("."),
            "no_lists" if is_on()? => how.list_name = how.list_name.or(Some("[|]")),
            "brace_terms" => how.brace_terms = is_on()?,
            "quote_non_ascii" => how.quotes_foreign = is_on()?,
            "character_escapes" if !is_on()? => how.escapes = Escapes::None,
            "character_escapes_unicode" if how.escapes != Escapes::None => {
                how.escapes = if is_on()? { Escapes::Unicode } else { Escapes::Hexadecimal }
            }
            "cycles" if !is_on()? && is_cyclic(term) => return Kind::Domain("cyclic_term", term).into(),
            "attributes" => match machine.atoms.text(option.arg(0).expect_atom()?) {
                "ignore" => {}
                "dots" | "write" | "portray" if !any_variable(term, |it| it.address() < machine.regs.heap_start) => {}
                _ => return Err(wrong()),
            },
            "portray_goal" => return Err(wrong()),
            "back_quotes" if machine.atom_text(option.arg(0)) == Some("string") => return Err(wrong()),
            _ => {}
        }
    }
    let syntax = Rc::clone(&machine.syntax);
    if let Some(module) = module {
        Rc::make_mut(&mut machine.syntax).enter_module(module);
    }
    let written = machine.write_named(text, term, &names, how);
    machine.syntax = syntax;
    written?;
    if full_stop {
        let is_glued = text.chars().next_back().or(how.after).is_some_and(is_symbol);
        *text += if is_glued { " ." } else { "." };
    }
    text.extend(if new_line { Some('\n') } else { full_stop.then_some(' ') });
    Ok(())
}

fn variable_names(machine: &Machine, option: Cell) -> Result<Vec<(Cell, Atom)>> {
    let is_lenient = machine.syntax.dialect.has_lenient_options();
    let wrong = |closely: Kind| if is_lenient { closely } else { Kind::Domain(DOMAIN, option) }.error();
    option.arg(0).expect_list_or_partial().map_err(|_| wrong(Kind::Type("list", option.arg(0))))?;
    let mut names = Vec::new();
    for equation in options(option.arg(0))? {
        if equation.principal() != EQUATION {
            return Err(wrong(Kind::Type("variable_assignment", equation)));
        }
        let (name, variable) = (equation.arg(0).bound()?, equation.arg(1));
        let text = machine.atom_text(name).ok_or_else(|| wrong(Kind::Type("atom", name)))?;
        if is_lenient && !is_variable_name(text) {
            return Kind::Domain("variable_name", name).into();
        }
        if variable.is_var() {
            names.push((variable, name.name()));
        }
    }
    Ok(names)
}
