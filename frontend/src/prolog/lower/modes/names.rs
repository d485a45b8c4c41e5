//! Names procedures, versions and clauses in the terms of the source.

use tercet_reader::{Operators, WriteOptions};

use crate::{
    prolog::{
        ast::Source,
        lower::{
            generate::versions::Mode,
            procedure::{ProcedureId, Provenance, Unit},
        },
        term::{Key, Term, View},
    },
    source::{Sources, Span},
};

/// What the program was written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Standard,
    /// Its predicate `p` has become `'(p)'`, which calls the clauses of `'(p) native'`.
    Nilsson,
}

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub source: &'a Source,
    pub unit: &'a Unit,
    pub sources: &'a Sources,
    pub notation: Notation,
}

/// The word in a name that the compiler made up, such as `'$lambda 0'`, and what follows the number.
pub fn made_up(name: &str) -> Option<(&str, &str)> {
    let (word, rest) = name.strip_prefix('$')?.split_once(' ')?;
    let (number, rest) = rest.split_once(' ').unwrap_or((rest, ""));
    number.parse::<usize>().is_ok().then_some((word, rest))
}

impl Names<'_> {
    /// The predicate that a key of a program in Nilsson's dialect stands for, if it is not support.
    pub fn in_dialect(self, key: &Key) -> Option<Key> {
        let (name, _) = key.name.strip_prefix('(').filter(|_| self.notation == Notation::Nilsson)?.split_once(')')?;
        // No module has this name, so support that has the predicate's name stays apart.
        Some(Key::new("", name, key.arity))
    }

    pub fn as_written(self, key: &Key) -> Key {
        self.in_dialect(key).unwrap_or_else(|| key.clone())
    }

    /// The predicate whose clauses a procedure has. In Nilsson's dialect one that only leads to them has none.
    pub fn clauses_of(self, id: ProcedureId) -> Option<Key> {
        let only_leads = |key: &Key| self.in_dialect(key).is_some() && key.name.ends_with(')');
        match &self.unit.procedures[id].provenance {
            Provenance::Predicate(key) | Provenance::Copy(key, _) if only_leads(key) => None,
            _ => self.owner(id),
        }
    }

    /// The predicate that a procedure is, or is a copy of.
    pub fn owner(self, id: ProcedureId) -> Option<Key> {
        match &self.unit.procedures[id].provenance {
            Provenance::Predicate(key) | Provenance::Copy(key, _) => Some(self.as_written(key)),
            Provenance::Construct | Provenance::Rows(_) => None,
        }
    }

    pub fn predicate(self, key: &Key) -> String {
        let key = self.as_written(key);
        match made_up(&key.name) {
            Some(("table", name)) => {
                format!("a table of {}", self.predicate(&Key::new(key.module.clone(), name, key.arity)))
            }
            Some((word, _)) => format!("a {word}"),
            None if key.module.is_empty() => format!("{}/{}", key.name, key.arity),
            None => key.to_string(),
        }
    }

    /// A goal with a text in the place of each of the procedure's arguments.
    pub fn goal(self, id: ProcedureId, argument: impl Fn(usize) -> String) -> String {
        let procedure = &self.unit.procedures[id];
        let (key, arity) = (self.owner(id).expect("it is a predicate"), procedure.clauses[0].head.len());
        let name = match made_up(&key.name) {
            Some((word, _)) => word.to_string(),
            None if key.module.is_empty() => key.name.to_string(),
            None => Term::Atom(key.name).to_string(),
        };
        let mut placeholder = |number: u32| match number as usize {
            number if number < arity => Term::atom(&argument(number)),
            _ => Term::atom("_"),
        };
        let args: Vec<String> = match &procedure.provenance {
            Provenance::Copy(_, model) => model.substitute(&mut placeholder).parts().1.iter().map(text).collect(),
            _ => (0..arity).map(&argument).collect(),
        };
        if args.is_empty() { name } else { format!("{name}({})", args.join(", ")) }
    }

    /// As `append(++, ++, --)`.
    pub fn version(self, id: ProcedureId, modes: &[Mode]) -> String {
        self.goal(id, |position| {
            let sign = match modes[position] {
                Mode::Any => "?",
                Mode::Ground => "++",
                Mode::Free | Mode::Hole | Mode::Register => "--",
            };
            format!("{sign}{}", self.letter(id, position))
        })
    }

    /// The name of an argument of a copy, where they are not in the order of the goal's. Others have none.
    pub fn letter(self, id: ProcedureId, position: usize) -> String {
        match (&self.unit.procedures[id].provenance, ('A'..='Z').nth(position)) {
            (Provenance::Copy(..), Some(letter)) => letter.into(),
            (Provenance::Copy(..), None) => format!("A{position}"),
            _ => String::new(),
        }
    }

    pub fn argument(self, id: ProcedureId, position: usize) -> String {
        Some(self.letter(id, position))
            .filter(|letter| !letter.is_empty())
            .unwrap_or_else(|| (position + 1).to_string())
    }

    /// A clause's number in the source, from 1. A run of facts that became a table is one clause of the procedure.
    pub fn clause_number(self, id: ProcedureId, index: usize) -> usize {
        let procedure = &self.unit.procedures[id];
        let (Provenance::Predicate(key) | Provenance::Copy(key, _)) = &procedure.provenance else { return index + 1 };
        let rules = self.source.places.get(key).map(|&place| &self.source.definitions[place].rules);
        let rules = rules.filter(|rules| rules.len() != procedure.clauses.len());
        rules
            .and_then(|rules| rules.iter().position(|rule| rule.span == procedure.clauses[index].span))
            .unwrap_or(index)
            + 1
    }

    pub fn place(self, span: Span) -> String {
        format!("{}:{}", self.sources.file_name(span.file), self.sources.line(span))
    }

    /// Whether something is in one of the program's files, and not in one that the compiler carries.
    pub fn is_own(self, span: Span) -> bool {
        self.sources.path(span.file).is_some()
    }
}

/// Unquoted, so that a placeholder is written as it is.
fn text(term: &Term) -> String {
    let (mut text, options) = (String::new(), WriteOptions { spaced: true, ..WriteOptions::default() });
    _ = tercet_reader::write(&mut text, &View::default(), &plain(term), &Operators::default(), &options);
    text
}

/// Without `user:`, and without the numbers of made-up names.
fn plain(term: &Term) -> Term {
    match term.parts() {
        (":", [module, inner]) if module.is("user") => plain(inner),
        (name, args) if let Some((word, _)) = made_up(name) => Term::make(word, args).map_args(plain),
        _ => term.map_args(plain),
    }
}
