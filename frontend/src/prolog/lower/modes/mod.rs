//! The text of `--emit=modes`: what became of each predicate. `docs/prolog.md` has the legend.
//!
//! ```text
//! colour(red).          colour/1 (colours.pl:1)
//! colour(blue).           colour(++) is semidet
//!                         colour(--) is nondet  % 1 in a register
//!                           clause 1 (colours.pl:1) leaves clause 2 to try
//! ```
//!
//! Versions, calls and choice points all come from the generator's [`Trace`], so they are those of the code.

mod names;
mod summary;

use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;
use tercet_abi::prolog::cell::Cell;
use tercet_ir::FuncId;

pub use self::names::Notation;
use self::{
    names::{Names, made_up},
    summary::{Leaves, Summary},
};
use super::{
    generate::{
        trace::{Action, Event, Push, Terseness, Trace, Version},
        versions::Mode,
    },
    procedure::{Listed, Opening, ProcedureId, Provenance, Unit},
};
use crate::{
    prolog::{ast::Source, program::Program, term::Key},
    source::{Sources, Span},
};

/// How many clauses of a version are named for their choice points. A table of facts would fill the screen.
const MOST_CLAUSES_SHOWN: usize = 4;

struct Report<'a> {
    names: Names<'a>,
    unit: &'a Unit,
    trace: &'a Trace,
    summary: Summary<'a>,
    /// The entries of each procedure's versions, in the order that they were made.
    versions: Vec<Vec<FuncId>>,
    /// The procedures that are inlined in other predicates.
    inlined: FxHashSet<ProcedureId>,
}

/// A predicate, a directive, a lambda, or a goal that was compiled for the runtime to call.
struct Subject {
    key: Key,
    span: Option<Span>,
    /// On the part of it that is not code.
    note: Option<&'static str>,
    procedures: Vec<ProcedureId>,
}

pub fn report(
    source: &Source,
    program: &Program,
    unit: &Unit,
    trace: &Trace,
    sources: &Sources,
    notation: Notation,
) -> String {
    let report = Report::new(Names { source, unit, sources, notation }, trace);
    let sections = subjects(report.names, program).into_iter().filter_map(|subject| report.subject(&subject));
    report.preface().into_iter().chain(report.abilities()).chain(sections).collect::<Vec<_>>().join("\n")
}

/// The program's own, in the order of the source, and then the library's.
fn subjects(names: Names, program: &Program) -> Vec<Subject> {
    let compiled: FxHashMap<&Key, usize> = program.predicates.iter().map(|it| (&it.key, it.clauses.len())).collect();
    let (mut subjects, mut places) = (Vec::<Subject>::new(), FxHashMap::default());
    let mut add = |key: Key, span: Option<Span>, note, procedure: Option<ProcedureId>| {
        let place = *places.entry(key.clone()).or_insert_with(|| {
            subjects.push(Subject { key, span, note, procedures: Vec::new() });
            subjects.len() - 1
        });
        let subject = &mut subjects[place];
        subject.procedures.extend(procedure);
        subject.note = subject.note.or(note);
        subject.span = span
            .filter(|&span| names.is_own(span) && !subject.span.is_some_and(|it| names.is_own(it)))
            .or(subject.span);
    };
    for definition in &names.source.definitions {
        let note = match compiled.get(&definition.key) {
            _ if definition.is_dynamic() => Some("dynamic: the clause interpreter runs it"),
            None => Some("a table of facts: data that the runtime searches, with an index on any argument"),
            Some(&clauses) if clauses < definition.rules.len() => {
                Some("its long runs of facts are tables, which the runtime searches")
            }
            Some(_) => None,
        };
        let spans = definition.rules.iter().map(|rule| rule.span);
        add(names.as_written(&definition.key), spans.min_by_key(|&span| !names.is_own(span)), note, None);
    }
    for (id, procedure) in names.unit.procedures.iter().enumerate() {
        names.owner(id).into_iter().for_each(|key| add(key, Some(procedure.clauses[0].span), None, Some(id)));
    }
    let is_own = |subject: &Subject| subject.span.is_none_or(|span| names.is_own(span));
    if names.notation == Notation::Nilsson {
        // A form is a goal with no arguments. All else that is not one of the program's predicates is support.
        let is_form = |key: &Key| key.arity == 0 && matches!(made_up(&key.name), Some(("goal", _)));
        subjects.retain(|it| is_own(it) && (it.key.module.is_empty() || is_form(&it.key)));
    }
    subjects.sort_by_key(|subject| (!is_own(subject), subject.span.map(|span| (span.file, span.start))));
    subjects
}

impl<'a> Report<'a> {
    fn new(names: Names<'a>, trace: &'a Trace) -> Self {
        let (unit, summary) = (names.unit, Summary::new(names.unit, trace));
        let (mut versions, mut inlined) = (vec![Vec::new(); unit.procedures.len()], FxHashSet::default());
        for (&entry, version) in &trace.versions {
            versions[version.procedure].push(entry);
            let Some(owner) = names.owner(version.procedure) else { continue };
            for event in summary.events(entry) {
                if let Action::Inline(id) = event.action
                    && names.clauses_of(id).is_some_and(|other| other != owner)
                {
                    inlined.insert(id);
                }
            }
        }
        versions.iter_mut().for_each(|entries| entries.sort_by_key(|entry| entry.index()));
        Report { names, unit, trace, summary, versions, inlined }
    }

    /// What holds for the whole program.
    fn preface(&self) -> Option<String> {
        if self.names.notation == Notation::Nilsson {
            return Some(
                "% This holds while a predicate has just its compiled clauses. Otherwise the database is searched.\n"
                    .into(),
            );
        }
        let reason = match self.unit.opening? {
            Opening::TopLevel => "the program opens the top level".to_string(),
            Opening::InterpretedRules => "the clause interpreter has rules, which may call any".to_string(),
            Opening::Goal(span) => {
                let has_it =
                    |&id: &ProcedureId| self.unit.procedures[id].clauses.iter().any(|clause| clause.span == span);
                // The directive that calls `main` has the place of `main` too, and comes first.
                let key = (0..self.unit.procedures.len()).rev().filter(has_it).find_map(|id| self.names.owner(id))?;
                format!("{} ({}) makes a goal at run time", self.names.predicate(&key), self.names.place(span))
            }
        };
        Some(format!("% Every predicate compiled from the source has a general entry, since {reason}.\n"))
    }

    fn abilities(&self) -> Option<String> {
        let abilities = self.unit.abilities;
        let lines = [
            (
                abilities.wakes,
                "% Variables may have attributes, so binding one that is not an output may wake goals.\n",
            ),
            (abilities.assigns, "% Arguments may be assigned to, so no compound term is taken to stay ground.\n"),
        ];
        lines.iter().filter(|line| line.0).map(|line| line.1.to_string()).reduce(|all, line| all + &line)
    }

    /// None for a predicate of the library that is not used.
    fn subject(&self, subject: &Subject) -> Option<String> {
        let mut text = subject.note.map(|note| format!("  {note}\n")).unwrap_or_default();
        let is_copy = |id: &ProcedureId| matches!(self.unit.procedures[*id].provenance, Provenance::Copy(..));
        let (copies, plain): (Vec<_>, Vec<_>) = subject.procedures.iter().copied().partition(is_copy);
        text += &self.code(&plain, "  ");
        for id in copies {
            let code = self.code(&[id], "    ");
            if !code.is_empty() {
                _ = write!(
                    text,
                    "  a copy for {}\n{code}",
                    self.names.goal(id, |position| self.names.letter(id, position))
                );
            }
        }
        let is_own = subject.span.is_none_or(|span| self.names.is_own(span));
        if text.is_empty() {
            text = is_own.then_some("  no code: nothing that can run calls it\n")?.into();
        }
        let place = match subject.span {
            Some(span) => format!(" ({}{})", if is_own { "" } else { "library, " }, self.names.place(span)),
            None => String::new(),
        };
        Some(format!("{}{place}\n{text}", self.names.predicate(&subject.key)))
    }

    /// The versions of some procedures that the source has as one.
    fn code(&self, procedures: &[ProcedureId], indent: &str) -> String {
        let mut alike: Vec<Vec<FuncId>> = Vec::new();
        let modes = |entry: &FuncId| &self.trace.versions[entry].modes;
        for &entry in procedures.iter().flat_map(|&id| &self.versions[id]) {
            match alike.iter_mut().find(|entries| modes(&entries[0]) == modes(&entry)) {
                Some(entries) => entries.push(entry),
                None => alike.push(vec![entry]),
            }
        }
        let mut text = String::new();
        if procedures.iter().any(|id| self.inlined.contains(id)) {
            _ = writeln!(
                text,
                "{indent}inlined {}",
                if alike.is_empty() { "wherever it is called" } else { "in some callers" }
            );
        }
        for entries in alike {
            _ = writeln!(text, "{indent}{}", self.heading(&entries));
            self.details(&entries).iter().for_each(|line| _ = writeln!(text, "{indent}  {line}"));
        }
        text
    }

    fn heading(&self, entries: &[FuncId]) -> String {
        let Version { procedure, ref modes } = self.trace.versions[&entries[0]];
        let determinism = match entries.iter().map(|&entry| self.summary.leaves(entry)).max().unwrap_or_default() {
            Leaves::Nothing => "semidet",
            Leaves::Unknown => "unknown",
            Leaves::ChoicePoint => "nondet",
        };
        let output = |(position, mode): (usize, &Mode)| {
            let destination = match mode {
                Mode::Any | Mode::Ground => return None,
                Mode::Register => "register",
                Mode::Hole => "hole",
                Mode::Free => "variable",
            };
            Some(format!("{} in a {destination}", self.names.argument(procedure, position)))
        };
        let mut remarks: Vec<String> = modes.iter().enumerate().filter_map(output).collect();
        remarks.extend(
            entries.iter().any(|entry| self.trace.general_entries.contains(entry)).then(|| "general entry".into()),
        );
        let remarks = if remarks.is_empty() { String::new() } else { format!("  % {}", remarks.join(", ")) };
        format!("{} is {determinism}{remarks}", self.names.version(procedure, modes))
    }

    /// Why a version may leave choice points, and then what else it does that costs or saves time.
    fn details(&self, entries: &[FuncId]) -> Vec<String> {
        let owner = self.names.owner(self.trace.versions[&entries[0]].procedure);
        let [mut calls, mut runtime, mut inlines, mut terse] = [const { Vec::new() }; 4];
        let (mut lasting, mut passing) = (Vec::new(), Vec::new());
        for Event { action, lasts } in entries.iter().flat_map(|&entry| self.summary.events(entry)) {
            match action {
                Action::Push(push) if lasts => lasting.push(push),
                Action::Push(push) => passing.push(push),
                Action::Call(callee, span)
                    if lasts && !entries.contains(&callee) && self.summary.leaves(callee) != Leaves::Nothing =>
                {
                    let Version { procedure, ref modes } = self.trace.versions[&callee];
                    calls.push(format!(
                        "keeps what {} leaves ({})",
                        self.names.version(procedure, modes),
                        self.names.place(span)
                    ));
                }
                Action::Runtime(index, span) => {
                    let kept = if lasts { ", and keeps what it leaves" } else { "" };
                    runtime.push(format!(
                        "has the runtime call {} ({}){kept}",
                        self.listed(index),
                        self.names.place(span)
                    ));
                }
                Action::Wake if lasts => runtime.push("may wake goals, and keeps what they leave".to_string()),
                Action::Wake => runtime.push("may wake goals".to_string()),
                Action::Inline(id) => {
                    inlines.extend(
                        self.names
                            .clauses_of(id)
                            .filter(|key| Some(key) != owner.as_ref())
                            .map(|key| self.names.predicate(&key)),
                    );
                }
                Action::Terse(Terseness::HugeProgram) => {
                    terse.push("has short, slower code, since the program is huge".to_string())
                }
                Action::Terse(Terseness::UnboundArgument) => {
                    terse.push("has short, slower code for when an argument is unbound".to_string())
                }
                Action::Call(..) | Action::GoOn(_) => {}
            }
        }
        passing
            .retain(|push| !lasting.iter().any(|other| (other.procedure, other.tried) == (push.procedure, push.tried)));
        let mut lines = self.pushes(lasting, true, &owner);
        for lines in [&mut calls, &mut runtime, &mut inlines, &mut terse] {
            lines.sort();
            lines.dedup();
        }
        lines.extend(calls.into_iter().chain(runtime).chain(self.pushes(passing, false, &owner)).chain(terse));
        lines.extend((!inlines.is_empty()).then(|| format!("inlines {}", inlines.join(", "))));
        lines
    }

    fn pushes(&self, mut pushes: Vec<Push>, last: bool, owner: &Option<Key>) -> Vec<String> {
        pushes.sort();
        // One line stands for all the pushes in a clause, so it has a condition only if they all do.
        pushes.dedup_by(|later, first| {
            let is_same = (later.procedure, later.tried) == (first.procedure, first.tried);
            first.unless = first.unless.filter(|_| !is_same || later.unless == first.unless);
            is_same
        });
        let mut seen = FxHashSet::default();
        let mut lines: Vec<String> = pushes
            .into_iter()
            .map(|push| self.push(push, last, owner))
            .filter(|line| seen.insert(line.clone()))
            .collect();
        if lines.len() > MOST_CLAUSES_SHOWN + 1 {
            let more = lines.split_off(MOST_CLAUSES_SHOWN).len();
            lines.push(format!("and the like for {more} more clauses"));
        }
        lines
    }

    fn push(&self, Push { procedure, tried, next, unless }: Push, lasts: bool, owner: &Option<Key>) -> String {
        let place = self.names.place(self.unit.procedures[procedure].clauses[tried].span);
        let of = |id| {
            self.names
                .owner(id)
                .filter(|key| Some(key) != owner.as_ref())
                .map(|key| format!(" of {}", self.names.predicate(&key)))
                .unwrap_or_default()
        };
        let [tried, next] = [tried, next].map(|clause| self.names.clause_number(procedure, clause));
        let (subject, rest) = match self.unit.procedures[procedure].provenance {
            Provenance::Rows(id) => (format!("a loop over the facts{}", of(id)), "the next".to_string()),
            Provenance::Construct if lasts => (format!("branch {tried} of a disjunction"), format!("branch {next}")),
            Provenance::Construct => ("a control construct".to_string(), String::new()),
            _ => (format!("clause {tried}{}", of(procedure)), format!("clause {next}")),
        };
        if !lasts {
            return format!("{subject} ({place}) pushes a choice point, which is gone by the end");
        }
        let unless = unless.map(|position| match self.names.owner(procedure) {
            Some(_) => format!(", unless argument {} rules out the rest", self.names.argument(procedure, position)),
            None => ", unless a variable's value rules out the rest".to_string(),
        });
        format!("{subject} ({place}) leaves {rest} to try{}", unless.unwrap_or_default())
    }

    fn listed(&self, index: usize) -> String {
        let Listed { module, name, arity, .. } = self.unit.table[index];
        let [module, name] = [module, name].map(|atom| self.unit.constants.text(Cell::atom(atom)));
        self.names.predicate(&Key::new(module, name, arity))
    }
}
