//! The built-in predicates that are written in Rust. To add one, add a line to the `entries!` of the module it fits.

#[macro_use]
mod entry;

mod assignment;
mod atoms;
mod attributes;
mod bags;
mod characters;
mod clauses;
mod compounds;
mod constraints;
mod control;
mod conversions;
mod dates;
mod files;
mod flags;
mod format;
mod global_variables;
mod lists;
mod numbers;
mod operators;
mod predicates;
mod reading;
mod stream_arguments;
mod stream_properties;
mod streams;
mod strings;
mod system;
mod tabling;
mod terms;
mod text;
mod writing;

use crate::{
    cell::{Cell, INDICATOR, QUALIFIED, functor_or_atom, names},
    database::{Definition, Id},
    error::{Error, Outcome, Result},
    machine::{Machine, Step},
    row::copy_few,
};
use entry::{Entry, Run};

const GROUPS: &[&[Entry]] = &[
    control::ENTRIES,
    bags::ENTRIES,
    terms::ENTRIES,
    compounds::ENTRIES,
    numbers::ENTRIES,
    lists::ENTRIES,
    clauses::ENTRIES,
    predicates::ENTRIES,
    global_variables::ENTRIES,
    atoms::ENTRIES,
    conversions::ENTRIES,
    strings::ENTRIES,
    characters::ENTRIES,
    streams::ENTRIES,
    stream_properties::ENTRIES,
    files::ENTRIES,
    reading::ENTRIES,
    writing::ENTRIES,
    format::ENTRIES,
    operators::ENTRIES,
    flags::ENTRIES,
    system::ENTRIES,
    tabling::ENTRIES,
    attributes::ENTRIES,
    assignment::ENTRIES,
];

/// The built-ins of each of `tercet_abi::prolog::calls::PARTS`. An executable that can reach this holds them all.
const PARTS: [&[Entry]; tercet_abi::prolog::calls::PARTS.len()] = [constraints::ENTRIES, dates::ENTRIES];
/// How many numbers each part has, after those of [`TABLE`].
const PART_SIZE: usize = 256;

/// Those of [`PARTS`] that a machine has.
#[derive(Default)]
pub struct Parts([&'static [Entry]; PARTS.len()]);

impl Parts {
    pub fn all() -> Parts {
        Parts(PARTS)
    }

    pub fn add<const PART: usize>(&mut self) {
        self.0[PART] = const { PARTS[PART] };
    }

    /// Every built-in, with its number.
    fn numbered(&self) -> impl Iterator<Item = (usize, &'static Entry)> + use<> {
        let parts =
            self.0.into_iter().enumerate().flat_map(|(part, entries)| (COUNT + part * PART_SIZE..).zip(entries));
        TABLE.iter().enumerate().chain(parts)
    }

    #[inline(always)]
    fn entry(&self, number: usize) -> &'static Entry {
        TABLE.get(number).unwrap_or_else(|| &self.0[(number - COUNT) / PART_SIZE][(number - COUNT) % PART_SIZE])
    }
}

const COUNT: usize = {
    let (mut count, mut group) = (0, 0);
    while group < GROUPS.len() {
        count += GROUPS[group].len();
        group += 1;
    }
    count
};

/// A built-in's number is its place here.
static TABLE: [Entry; COUNT] = {
    let (mut table, mut filled, mut group) = ([GROUPS[0][0]; COUNT], 0, 0);
    while group < GROUPS.len() {
        table.split_at_mut(filled).1.split_at_mut(GROUPS[group].len()).0.copy_from_slice(GROUPS[group]);
        filled += GROUPS[group].len();
        group += 1;
    }
    table
};

/// A built-in, as the compiler sees it.
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    /// The number for the runtime call `builtin`, if it is deterministic. Any other runs in the control loop.
    pub number: Option<usize>,
    /// The arguments that are goals or otherwise belong to the caller's module, a bit for each.
    pub meta: u32,
    /// Its place in `tercet_abi::prolog::calls::PARTS`, unless every executable has it.
    pub part: Option<usize>,
}

pub fn builtins() -> impl Iterator<Item = Builtin> {
    Parts::all().numbered().map(|(number, entry)| Builtin {
        name: entry.name,
        arity: entry.arity.into(),
        number: matches!(entry.run, Run::Deterministic(_)).then_some(number),
        meta: entry.meta.into(),
        part: number.checked_sub(COUNT).map(|number| number / PART_SIZE),
    })
}

impl Machine {
    /// A built-in's number, and its meta-arguments.
    pub fn find_builtin(&self, functor: Cell) -> Option<(usize, u32)> {
        let name = match self.atoms.text(functor.name()) {
            "arg" if self.syntax.dialect.enumerates_arguments() => "$arg",
            name => name,
        };
        let is_it = |(_, entry): &(usize, &Entry)| u32::from(entry.arity) == functor.arity() && entry.name == name;
        self.parts.numbered().find(is_it).map(|(number, entry)| (number, entry.meta.into()))
    }

    /// The number by which the interpreter may call a built-in directly.
    pub fn deterministic_number(&self, id: Id) -> Option<usize> {
        match self.database[id].definition {
            Definition::Builtin(number) if matches!(self.parts.entry(number).run, Run::Deterministic(_)) => {
                Some(number)
            }
            _ => None,
        }
    }

    /// Runs a deterministic built-in on `operands`. An error that it gives has been raised.
    #[inline(always)]
    pub fn run_deterministic(&mut self, number: usize) -> Outcome {
        let Run::Deterministic(run) = self.parts.entry(number).run else {
            unreachable!("this built-in needs the control loop")
        };
        run(self).map_err(|error| self.blame(number, error))
    }

    /// Runs any built-in on `args`.
    #[inline(always)]
    pub fn run_builtin(&mut self, number: usize) -> Result<Step> {
        let result = match self.parts.entry(number).run {
            Run::Control(run) => run(self),
            Run::Deterministic(run) => {
                copy_few(&mut self.regs.operands, &self.regs.args[..self.parts.entry(number).arity.into()]);
                run(self).map(Step::from)
            }
        };
        result.map_err(|error| self.blame(number, error))
    }

    /// How the context of an error names a built-in.
    pub fn blamed(&mut self, name: &str, arity: usize) -> Cell {
        // SWI-Prolog names most with their module.
        const BARE: [&str; 6] = ["arg", "char_type", "code_type", "length", "number_chars", "number_codes"];
        let is_bare = self.syntax.dialect.has_standard_errors() || BARE.contains(&name);
        let name = self.atom(name);
        let is_bare = is_bare || self.is_evaluable(functor_or_atom(name.name(), arity));
        let indicator = self.compound(INDICATOR, &[name, Cell::int(arity as i64)]);
        if is_bare { indicator } else { self.compound(QUALIFIED, &[Cell::atom(names::SYSTEM), indicator]) }
    }

    #[cold]
    fn blame(&mut self, number: usize, error: Error) -> Error {
        // The compiler's own helpers are blamed as the built-ins that they stand for.
        let context = match self.parts.entry(number).name {
            "$retract_first" => ("retract", 1),
            "$arg" => ("arg", 3),
            "$string_code" | "$each_string_code" => ("string_code", 3),
            "$clause_first" => ("clause", 2),
            "$must_be_list_or_partial" => ("findall", 3),
            name => (name, self.parts.entry(number).arity.into()),
        };
        self.raise(error, Some(context))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn no_built_in_is_declared_twice() {
        let keys: BTreeSet<_> = super::builtins().map(|builtin| (builtin.name, builtin.arity)).collect();
        assert_eq!(keys.len(), super::builtins().count());
    }
}
