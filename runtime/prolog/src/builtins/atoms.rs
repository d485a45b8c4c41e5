//! Joining atoms and taking them apart.

use crate::{
    cell::{Cell, NIL, Term, items, skip_list},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step},
};

entries! {
    deterministic "atom_length" / 2 => atom_length;
    control "atom_concat" / 3 => atom_concat;
    control "sub_atom" / 5 => sub_atom;
    deterministic "atomic_list_concat" / 2 => |machine, [list, atom]| join(machine, list, "", atom);
    deterministic "atomic_list_concat" / 3 => join_or_split;
    deterministic "$split" / 4 => split;
    deterministic "upcase_atom" / 2 => |machine, args| recase(machine, args, str::to_uppercase);
    deterministic "downcase_atom" / 2 => |machine, args| recase(machine, args, str::to_lowercase);
}

fn atom_length(machine: &mut Machine, [atom, length]: [Cell; 2]) -> Outcome {
    let atom = atom.expect_atom()?;
    length.optional(Cell::expect_count)?;
    Ok(machine.unify_count(length, machine.atoms.length(atom)))
}

/// A number given for an atom stands for the atom of its text.
fn as_atom(machine: &mut Machine, term: Cell) -> Result<Cell> {
    if term.is_var() || term.is_atom() {
        return Ok(term);
    }
    let text = machine.atom_or_number_text(term)?;
    Ok(machine.atom(&text))
}

fn atom_concat(machine: &mut Machine, [left, right, whole]: [Cell; 3]) -> Result<Step> {
    if whole.is_var() {
        left.bound()?;
        right.bound()?;
    }
    let text_of = |term: Cell| term.optional(|term| machine.atom_or_number_text(term));
    let (front, back) = (text_of(left)?, text_of(right)?);
    let whole = as_atom(machine, whole)?;
    let all = machine.atom_text(whole).unwrap_or_default();
    Ok(Step::from(match (front, back) {
        (Some(front), Some(back)) if whole.is_atom() => all.strip_prefix(&*front) == Some(&back),
        (Some(front), Some(back)) => {
            machine.ensure_text(front.len() + back.len())?;
            let atom = machine.atom_made(|_, text| {
                text.push_str(&front);
                text.push_str(&back);
                Ok(())
            })?;
            machine.unify(whole, atom)
        }
        (Some(front), None) => all.strip_prefix(&*front).is_some_and(|back| machine.unify_atom(right, back)),
        (None, Some(back)) => all.strip_suffix(&*back).is_some_and(|front| machine.unify_atom(left, front)),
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
    Ok((machine.unify_atom(left, front) && machine.unify_atom(right, back)).into())
}

fn sub_atom(machine: &mut Machine, [atom, before, length, after, sub]: [Cell; 5]) -> Result<Step> {
    let atom = as_atom(machine, atom.bound()?)?;
    let wanted = sub.optional(Cell::expect_atom)?.map(|sub| machine.atoms.length(sub));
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
    let (mut start, wanted) = (start.int_value() as usize, machine.atom_text(sub));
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
    Ok((fits && wanted.map_or_else(|| machine.unify_atom(sub, piece), |wanted| wanted == piece)).into())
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

fn join(machine: &mut Machine, list: Cell, separator: &str, atom: Cell) -> Outcome {
    list.expect_length()?;
    let joined = machine.atom_made(|machine, text| {
        for (index, item) in items(list).enumerate() {
            *text += if index == 0 { "" } else { separator };
            if item.is_small() {
                *text += itoa::Buffer::new().format(item.int_value());
            } else {
                *text += &machine.name_text(item)?;
            }
            machine.ensure_text(text.len())?;
        }
        Ok(())
    })?;
    if atom.is_number() || atom.is_cons() {
        return Ok(machine.name_text(atom)? == machine.atoms.text(joined.name()));
    }
    Ok(machine.unify(atom, joined))
}

fn join_or_split(machine: &mut Machine, [list, separator, atom]: [Cell; 3]) -> Outcome {
    let between = machine.name_text(separator)?;
    if atom.is_var() || skip_list(list).1 == NIL && items(list).all(|item| !item.is_var()) {
        return join(machine, list, &between, atom);
    }
    if between.is_empty() {
        return Kind::Domain("non_empty_atom", separator).into();
    }
    let parts: Vec<_> = machine.name_text(atom)?.split(&*between).map(|part| machine.atom(part)).collect();
    machine.unify_list(list, &parts)
}

/// The fields of `split_string/4`. Padding is taken from the ends of the whole text first, and then from those of each
/// field, so a separator that is also padding may be repeated.
fn split(machine: &mut Machine, [text, separators, padding, fields]: [Cell; 4]) -> Outcome {
    let (text, separators, padding) =
        (machine.any_text(text)?, machine.any_text(separators)?, machine.any_text(padding)?);
    let (is_separator, is_padding) = (|c| separators.chars().any(|it| it == c), |c| padding.chars().any(|it| it == c));
    let (mut rest, mut found) = (Some(text.trim_end_matches(is_padding)), Vec::new());
    while let Some(start) = rest.map(|rest| rest.trim_start_matches(is_padding)) {
        let (field, later) = start.split_once(is_separator).unzip();
        found.push(machine.atom(field.unwrap_or(start).trim_end_matches(is_padding)));
        rest = later;
    }
    machine.unify_list(fields, &found)
}

fn recase(machine: &mut Machine, [text, atom]: [Cell; 2], change: fn(&str) -> String) -> Outcome {
    let changed = change(&machine.name_text(text)?);
    Ok(machine.unify_atom(atom, &changed))
}
