//! Unit tests. What lies between `begin_tests` and `end_tests` is a module, which sees all that its file does.
//!
//! ```text
//! :- begin_tests(sums).           :- assertz(plunit:unit(sums, plunit_sums, [])).
//! test(one, X == 1) :- p(X).      plunit_sums:'$test 0'(X) :- p(X).
//!                                 :- assertz(plunit:test(sums, one, 'a.pl':2, X == 1, '$test 0'(X))).
//! ```
//!
//! `library(plunit)` runs them. A program that cannot come to call `run_tests` loses its units once it has been read.

use rustc_hash::FxHashSet;
use tercet_reader::DoubleQuotes;

use super::Loader;
use crate::{
    diagnostic::{Diagnostic, Severity},
    prolog::{
        ast::{Goal, Source, Step},
        term::{Key, Name, Term},
        usage::for_names,
    },
    source::{FileId, Span},
};

#[derive(Default)]
pub(super) struct TestUnits {
    all: Vec<TestUnit>,
    /// The places in `all` of those that have not ended, outermost first.
    open: Vec<usize>,
    tests: usize,
    /// How many terms that are no tests could not be compiled.
    other_faults: usize,
    /// Whether the program has a directive `load_test_files`.
    wants_files: bool,
}

struct TestUnit {
    name: Name,
    module: Name,
    parent: Name,
    span: Span,
    /// The parent's value of this flag.
    double_quotes: DoubleQuotes,
}

impl Loader<'_> {
    /// Acts on a test, or on a directive about tests, and gives false for any other term.
    pub(super) fn test_term(&mut self, term: &Term, span: Span) -> bool {
        let (head, body) = match term.parts() {
            (":-" | "?-", [goal]) => return self.test_directive(goal, span),
            (":-" | "=>", [head, body]) => (head, body),
            _ => (term, &Term::atom("true")),
        };
        let (Some(_), ("test", [name, options @ ..])) = (self.open_unit(), head.parts()) else { return false };
        let options = match options {
            [] => Term::list([]),
            [options] => options.clone(),
            _ => return false,
        };
        let shared = Term::make("v", Term::make("v", [name.clone(), options.clone()]).variables());
        let head = Term::make(format!("$test {}", self.test_units.tests), [shared]);
        self.test_units.tests += 1;
        let known = self.diagnostics.len();
        self.clause(&Term::make(":-", [head.clone(), body.clone()]), span);
        if !self.diagnostics[known..].iter().any(Diagnostic::is_error) {
            self.add_test(name.clone(), options, head, span);
        }
        true
    }

    fn test_directive(&mut self, goal: &Term, span: Span) -> bool {
        let (name, args) = goal.parts();
        match (name, args) {
            _ if self.is_programs_own(name, args.len()) => return false,
            ("begin_tests", [unit]) => self.begin_tests(unit, Term::list([]), span),
            ("begin_tests", [unit, options]) => self.begin_tests(unit, options.clone(), span),
            ("end_tests", [unit]) => match self.open_unit() {
                Some(open) if *open.name == *unit_name(unit) => self.end_tests(),
                Some(open) => self.error(span, format!("the unit that must end here is `{}`", open.name)),
                None => self.error(span, "this `end_tests` has no `begin_tests` before it"),
            },
            ("load_test_files", [_]) => self.test_units.wants_files = true,
            _ => return false,
        }
        true
    }

    fn is_programs_own(&self, name: &str, arity: usize) -> bool {
        let meaning = self.source.names.find(&self.unit.module, name, arity);
        meaning.is_some_and(|key| !self.source.names.bundled.contains(&key.module))
    }

    fn open_unit(&self) -> Option<&TestUnit> {
        let unit = &self.test_units.all[*self.test_units.open.last()?];
        (unit.module == self.unit.module).then_some(unit)
    }

    fn begin_tests(&mut self, unit: &Term, options: Term, span: Span) {
        let name = unit_name(unit);
        let module = Name::from(format!("plunit_{name}"));
        if !unit.variables().is_empty() {
            return self.error(span, "the name of a unit of tests cannot have a variable");
        }
        let is_new = self.source.names.modules.insert(module.clone());
        let parent = std::mem::replace(&mut self.unit.module, module.clone());
        self.unit.has_begun = true;
        self.test_units.open.push(self.test_units.all.len());
        let double_quotes = self.syntax.double_quotes;
        self.test_units.all.push(TestUnit { name: name.clone(), module: module.clone(), parent, span, double_quotes });
        if is_new {
            self.tell_plunit(Term::make("unit", [Term::Atom(name), Term::Atom(module), options]), span);
        }
    }

    fn end_tests(&mut self) {
        let place = self.test_units.open.pop().expect("a unit is open");
        let TestUnit { ref parent, span, double_quotes, .. } = self.test_units.all[place];
        self.unit.module = parent.clone();
        self.set_double_quotes(double_quotes, span);
    }

    /// At the end of a file.
    pub(super) fn end_open_units(&mut self) {
        while let Some(unit) = self.open_unit() {
            self.diagnostics.push(Diagnostic::warning(unit.span, "this has no `end_tests` after it"));
            self.end_tests();
        }
    }

    fn add_test(&mut self, name: Term, options: Term, goal: Term, span: Span) {
        let unit = Term::Atom(self.open_unit().expect("a test is in a unit").name.clone());
        let line = Term::Int(self.sources.line(span).into());
        let place = Term::make(":", [Term::atom(self.sources.file_name(span.file)), line]);
        self.tell_plunit(Term::make("test", [unit, name, place, options, goal]), span);
    }

    fn tell_plunit(&mut self, fact: Term, span: Span) {
        let term = Term::make("assertz", [fact.within("plunit")]).within(self.unit.module.clone());
        self.source.steps.push(Step::SetUp(Goal { term, span }));
    }

    /// When the tests are to be run, lets them go on past a term that could not be compiled, and has it fail if it is
    /// a test. `known` diagnostics came before it.
    pub(super) fn excuse_term(&mut self, known: usize, span: Span) {
        if !self.source.tests || !excuse(&mut self.diagnostics[known..]) {
            return;
        }
        let text = without_layout(self.sources.slice(span));
        match text.strip_prefix("test(").filter(|_| self.open_unit().is_some()) {
            Some(rest) => {
                let name = Term::atom(rest.split([',', ')', '\n']).next().unwrap_or(rest).trim().trim_matches('\''));
                let start = span.end - text.len() as u32;
                self.add_test(name, Term::list([]), Term::atom("$not_compiled"), Span { start, ..span });
            }
            None => self.test_units.other_faults += 1,
        }
    }

    /// After a file that the command line names. Where flags belong to a file, its tests are read without them.
    pub(super) fn reset_for_tests(&mut self, file: FileId) {
        if self.source.tests && self.source.dialect.has_file_local_flags() {
            self.set_double_quotes(self.source.dialect.double_quotes(), Span::new(file, 0, 0));
        }
    }

    /// Once the program has been read, has it run its tests, or keep them for `run_tests`, or lose them.
    pub(super) fn finish_tests(&mut self, files: &[FileId]) {
        if self.test_units.wants_files || mentions(&self.source, "load_test_files") {
            let mut files: Vec<_> = self.loaded.keys().copied().collect();
            files.sort_unstable_by_key(|file| file.index());
            self.load_test_files(&files);
        } else if self.source.tests {
            self.load_test_files(files);
        }
        let units = std::mem::take(&mut self.test_units.all);
        if !self.source.tests {
            if units.is_empty() {
                return;
            } else if !self.source.opens_top_level() && !mentions(&self.source, "run_tests") {
                return remove_modules(&mut self.source, &units.iter().map(|unit| &*unit.module).collect());
            }
        }
        units.iter().for_each(|unit| self.inherit(unit));
        self.bundled_file("plunit").and_then(|file| self.load(file));
        if self.source.tests {
            let steps = std::mem::take(&mut self.source.steps).into_iter();
            let starts = |step: &Step| matches!(step, Step::Run(goal) if is_start(&self.source, "user", &goal.term, 3));
            self.source.steps = steps.filter(|step| !starts(step)).collect();
            let term = Term::make("run_and_halt", [Term::Int(self.test_units.other_faults as i64)]).within("plunit");
            self.source.main = Some(Goal { term, span: Span::new(files.first().copied().unwrap_or_default(), 0, 0) });
        }
    }

    /// Loads the `.plt` file that is beside each of `files`, into the module of that file.
    fn load_test_files(&mut self, files: &[FileId]) {
        for &file in files {
            let path = self.sources.path(file).map(|path| path.with_extension("plt"));
            if let Some(tests) = path.and_then(|path| self.sources.load(&path).ok()) {
                let module = self.loaded.get(&file).cloned().flatten().unwrap_or_else(|| "user".into());
                let outer = std::mem::replace(&mut self.unit.module, module);
                self.load(tests);
                self.unit.module = outer;
            }
        }
    }

    /// Every module sees what `user` has. A unit in any other imports what its parent has and it has not.
    fn inherit(&mut self, TestUnit { module, parent, span, .. }: &TestUnit) {
        let names = &self.source.names;
        let seen = names.iter().filter(|(within, _)| within == parent && &**parent != "user").map(|(_, key)| key);
        let mut keys: Vec<Key> =
            seen.filter(|key| names.own(module, &key.name, key.arity).is_none()).cloned().collect();
        keys.sort_unstable_by(|a, b| (&a.name, a.arity).cmp(&(&b.name, b.arity)));
        let outer = std::mem::replace(&mut self.unit.module, module.clone());
        self.import(parent, Some(keys), *span);
        self.unit.module = outer;
    }
}

/// Turns errors into warnings, and tells whether there were any.
pub fn excuse(diagnostics: &mut [Diagnostic]) -> bool {
    let errors = diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_error());
    errors.map(|error| error.severity = Severity::Warning).count() > 0
}

fn unit_name(unit: &Term) -> Name {
    match unit {
        Term::Atom(name) => name.clone(),
        _ => unit.to_string().into(),
    }
}

/// The text from its first token on.
fn without_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = [("%", "\n"), ("/*", "*/")].into_iter().find(|(start, _)| text.starts_with(start));
        let Some((_, end)) = end else { return text };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

fn mentions(source: &Source, wanted: &str) -> bool {
    let mut found = false;
    for_names(source, |name| found |= **name == *wanted);
    found
}

/// Whether a directive runs the program or its tests, or halts, itself or within `depth` calls.
fn is_start(source: &Source, module: &str, goal: &Term, depth: usize) -> bool {
    let (module, goal) = goal.unqualified(module);
    match goal.parts() {
        ("main" | "halt" | "run_tests", [] | [_]) => true,
        (",", parts @ [_, _]) => parts.iter().any(|part| is_start(source, module, part, depth)),
        ("catch" | "once" | "ignore" | "time" | "->" | ";", [first, ..]) => is_start(source, module, first, depth),
        (name, args) => {
            let place = source.names.find(module, name, args.len()).and_then(|key| source.places.get(key));
            let Some(definition) = place.filter(|_| depth > 0).map(|&place| &source.definitions[place]) else {
                return false;
            };
            let body = definition.rules.first().and_then(|rule| rule.body.as_ref());
            body.is_some_and(|body| is_start(source, &definition.key.module, body, depth - 1))
        }
    }
}

/// Takes the predicates, imports and directives of some modules out of a program.
fn remove_modules(source: &mut Source, modules: &FxHashSet<&str>) {
    let old: Vec<Key> = source.definitions.iter().map(|definition| definition.key.clone()).collect();
    source.definitions.retain(|definition| !modules.contains(&*definition.key.module));
    source.places = source.definitions.iter().map(|definition| definition.key.clone()).zip(0..).collect();
    let places = &source.places;
    source.steps.retain_mut(|step| match step {
        Step::Clause(place, _) | Step::Dynamic(place) => places.get(&old[*place]).map(|&new| *place = new).is_some(),
        Step::SetUp(goal) | Step::Run(goal) => !modules.contains(goal.term.unqualified("user").0),
        Step::Declare(goal) => {
            let subject = goal.unqualified("user").1.parts().1.first();
            !subject.is_some_and(|subject| modules.contains(subject.parts().0))
        }
        _ => true,
    });
}
