//! Joining atoms and strings, and taking them apart.

use std::borrow::Cow;

use super::{
    characters::{lower, upper},
    strings::string_length,
    text::Form,
};
use crate::{
    cell::{Cell, NIL, Term, items, skip_list},
    error::{Expect, Kind, Outcome, Result, mismatch},
    machine::{Machine, Step},
};

entries! {
    deterministic "atom_length" / 2 => atom_length;
    control "atom_concat" / 3 => |machine, args| concat(machine, args, Form::Atom);
    control "string_concat" / 3 => |machine, args| concat(machine, args, Form::String);
    control "sub_atom" / 5 => |machine, args| sub_text(machine, args, Form::Atom);
    control "sub_string" / 5 => |machine, args| sub_text(machine, args, Form::String);
    deterministic "atomic_list_concat" / 2 => |machine, [list, atom]| join(machine, list, "", atom);
    deterministic "atomic_list_concat" / 3 => join_or_split;
    deterministic "upcase_atom" / 2 => |machine, args| recase(machine, args, Case::Upper, Form::Atom);
    deterministic "downcase_atom" / 2 => |machine, args| recase(machine, args, Case::Lower, Form::Atom);
    deterministic "string_upper" / 2 => |machine, args| recase(machine, args, Case::Upper, Form::String);
    deterministic "string_lower" / 2 => |machine, args| recase(machine, args, Case::Lower, Form::String);
}

fn atom_length(machine: &mut Machine, [atom, length]: [Cell; 2]) -> Outcome {
    if machine.syntax.dialect.takes_any_text() && !machine.syntax.strict {
        return string_length(machine, [atom, length]);
    }
    let atom = atom.expect_atom()?;
    length.optional(Cell::expect_count)?;
    Ok(machine.unify_count(length, machine.atoms.length(atom)))
}

/// The text of an argument of a built-in for this form. Where there are no strings, a list stands for one.
#[inline]
fn text_for<'a>(machine: &Machine, term: Cell, form: Form, expected: &'static str) -> Result<Cow<'a, str>> {
    if form == Form::String && !machine.syntax.dialect.has_marked_terms() {
        machine.any_text(term)
    } else {
        machine.constant_text(term, expected)
    }
}

/// An argument in the form that its parts are to have, unless it is unbound.
#[inline]
fn in_form(machine: &mut Machine, term: Cell, form: Form, expected: &'static str) -> Result<Cell> {
    if term.is_var() || if form == Form::Atom { term.is_atom() && term != NIL } else { term.is_string() } {
        return Ok(term);
    }
    let text = text_for(machine, term, form, expected)?;
    Ok(machine.text_as(&text, form))
}

fn concat(machine: &mut Machine, [left, right, whole]: [Cell; 3], form: Form) -> Result<Step> {
    if whole.is_var() {
        left.bound()?;
        right.bound()?;
    }
    let text_of = |term: Cell| term.optional(|term| text_for(machine, term, form, "atomic"));
    let (front, back) = (text_of(left)?, text_of(right)?);
    let whole = in_form(machine, whole, form, "atomic")?;
    let all = machine.atom_or_string_text(whole).unwrap_or_default();
    Ok(Step::from(match (front, back) {
        (Some(front), Some(back)) if !whole.is_var() => all.strip_prefix(&*front) == Some(&back),
        (Some(front), Some(back)) => {
            machine.ensure_text(front.len() + back.len())?;
            machine.with_spare_text(|machine, text| {
                text.reserve(front.len() + back.len());
                text.push_str(&front);
                text.push_str(&back);
                Ok(machine.unify_as(whole, text, form))
            })?
        }
        (Some(front), None) => all.strip_prefix(&*front).is_some_and(|back| machine.unify_as(right, back, form)),
        (None, Some(back)) => all.strip_suffix(&*back).is_some_and(|front| machine.unify_as(left, front, form)),
        (None, None) => {
            machine.set_args(&[left, right, whole, Cell::int(0)]);
            return next_split(machine);
        }
    }))
}

fn next_split(machine: &mut Machine) -> Result<Step> {
    let [left, right, whole, at] = machine.args();
    let (front, back) = machine.atoms.text(whole.name()).split_at(at.int_value() as usize);
    if let Some(first) = back.chars().next() {
        machine.push_redo(next_split, &[left, right, whole, Cell::int(at.int_value() + first.len_utf8() as i64)]);
    }
    let form = Form::of(whole);
    Ok((machine.unify_as(left, front, form) && machine.unify_as(right, back, form)).into())
}

fn sub_text(machine: &mut Machine, [atom, before, length, after, sub]: [Cell; 5], form: Form) -> Result<Step> {
    let atom = in_form(machine, atom.bound()?, form, form.name())?;
    if form == Form::Atom && !machine.syntax.dialect.takes_any_text() {
        sub.optional(Cell::expect_atom)?;
    }
    let sub = in_form(machine, sub, form, form.name())?;
    let wanted = (!sub.is_var()).then(|| machine.atoms.length(sub.name()));
    let [start, count, rest] = [before, length, after].map(|number| number.optional(Cell::expect_count));
    let (start, count, rest, total) = (start?, count?.or(wanted), rest?, machine.atoms.length(atom.name()));
    let fixed = match (start, count, rest) {
        (None, Some(count), Some(rest)) => Some(total.checked_sub(count + rest).unwrap_or(usize::MAX)),
        _ => start,
    };
    let Some(first) = Some(fixed.unwrap_or(0)).filter(|&first| first <= total) else { return Ok(Step::Fail) };
    if fixed.is_some() && !machine.unify_count(before, first) {
        return Ok(Step::Fail);
    }
    machine.set_args(&[atom, before, length, after, sub, Cell::int(first as i64), Cell::int(0)]);
    next_sub_atom(machine)
}

/// After the five arguments come the next start and the next length to try.
fn next_sub_atom(machine: &mut Machine) -> Result<Step> {
    let [atom, before, length, after, sub, start, count] = machine.args();
    let (text, total) = (machine.atoms.text(atom.name()), machine.atoms.length(atom.name()));
    let (mut start, wanted) = (start.int_value() as usize, machine.atom_or_string_text(sub));
    if let Some(wanted) = wanted.filter(|_| before.is_var()) {
        let rest = &text[machine.atoms.offset(atom.name(), start)..];
        let Some(skipped) = find(rest, wanted) else { return Ok(Step::Fail) };
        start += if text.len() == total { skipped } else { rest[..skipped].chars().count() };
    }
    let fixed = match (wanted, length.optional(Cell::expect_count)?, after.optional(Cell::expect_count)?) {
        (Some(_), ..) => Some(machine.atoms.length(sub.name())),
        (None, Some(length), _) => Some(length),
        (None, None, Some(after)) => Some((total - start).checked_sub(after).unwrap_or(total + 1)),
        (None, None, None) => None,
    };
    let count = fixed.unwrap_or(count.int_value() as usize);
    if start + count > total {
        return Ok(Step::Fail);
    }
    let next = if fixed.is_none() && start + count < total {
        Some([start, count + 1])
    } else if before.is_var() && start < total {
        let has_more = match (wanted, after.is_var()) {
            (Some(wanted), _) => {
                // To spare a choice point is worth only a short search, since no more answers may be asked for.
                const LONGEST_SEARCH: usize = 1024;
                let rest = &text[machine.atoms.offset(atom.name(), start + 1)..];
                rest.len() > LONGEST_SEARCH || find(rest, wanted).is_some()
            }
            (None, true) => start + fixed.unwrap_or(0) < total,
            (None, false) => count > 0,
        };
        has_more.then_some([start + 1, 0])
    } else {
        None
    };
    if let Some([start, count]) = next.map(|next| next.map(|number| Cell::int(number as i64))) {
        machine.push_redo(next_sub_atom, &[atom, before, length, after, sub, start, count]);
    }
    let piece = &text[machine.atoms.offset(atom.name(), start)..machine.atoms.offset(atom.name(), start + count)];
    let numbers = [(before, start), (length, count), (after, total - start - count)];
    let fits = numbers.into_iter().all(|(term, number)| machine.unify_count(term, number));
    Ok((fits && wanted.map_or_else(|| machine.unify_as(sub, piece, Form::of(atom)), |wanted| wanted == piece)).into())
}

/// As `str::find`, which takes longer to prepare than a short text takes to search.
fn find(text: &str, wanted: &str) -> Option<usize> {
    const SHORT: usize = 64;
    match wanted.as_bytes() {
        bytes @ [first, ..] if text.len() < SHORT => {
            text.as_bytes().windows(bytes.len()).position(|window| window[0] == *first && window == bytes)
        }
        _ => text.find(wanted),
    }
}

/// Where there are no strings, a list may stand for one.
#[inline]
fn part_text<'a>(machine: &Machine, term: Cell, expected: &'static str) -> Result<Cow<'a, str>> {
    match term {
        _ if term.is_number() || !machine.syntax.dialect.has_marked_terms() => machine.name_text(term),
        _ => machine.constant_text(term, expected),
    }
}

fn join(machine: &mut Machine, list: Cell, separator: &str, atom: Cell) -> Outcome {
    let is_standard = machine.syntax.dialect.has_standard_errors();
    list.expect_length().map_err(|error| if is_standard { error } else { mismatch("list", skip_list(list).1) })?;
    let joined = machine.atom_made(|machine, text| {
        for (index, item) in items(list).enumerate() {
            *text += if index == 0 { "" } else { separator };
            if item.is_small() {
                *text += itoa::Buffer::new().format(item.int_value());
            } else {
                *text += &part_text(machine, item, "text")?;
            }
            machine.ensure_text(text.len())?;
        }
        Ok(())
    })?;
    if (atom.is_number() || atom.is_cons()) && !machine.syntax.dialect.has_marked_terms() {
        return Ok(machine.name_text(atom)? == machine.atoms.text(joined.name()));
    }
    Ok(machine.unify(atom, joined))
}

fn join_or_split(machine: &mut Machine, [list, separator, atom]: [Cell; 3]) -> Outcome {
    let between = part_text(machine, separator, "text")?;
    if atom.is_var() || skip_list(list).1 == NIL && items(list).all(|item| !item.is_var()) {
        return join(machine, list, &between, atom);
    }
    if between.is_empty() {
        return Kind::Domain("non_empty_atom", separator).into();
    }
    let whole = part_text(machine, atom, "atomic")?;
    let parts: Vec<_> = whole.split(&*between).map(|part| machine.text_atom(part)).collect();
    machine.unify_list(list, &parts)
}

#[derive(Clone, Copy)]
enum Case {
    Lower,
    Upper,
}

fn recase(machine: &mut Machine, [term, result]: [Cell; 2], case: Case, form: Form) -> Outcome {
    let text =
        if form == Form::Atom { part_text(machine, term, "atomic") } else { text_for(machine, term, form, "atomic") }?;
    let is_lenient = machine.syntax.dialect.takes_any_text();
    let changed = match case {
        // Character for character, so that `ß` stays.
        Case::Upper if is_lenient && !text.is_ascii() => text.chars().map(upper).collect(),
        Case::Lower if is_lenient && !text.is_ascii() => text.chars().map(lower).collect(),
        Case::Upper => text.to_uppercase(),
        Case::Lower => text.to_lowercase(),
    };
    Ok(if is_lenient { machine.unify_text(result, &changed, form) } else { machine.unify_as(result, &changed, form) })
}
