//! Reads source files term by term, as `consult/1` would, into a [`Source`].
//!
//! Declarations take effect here. Other directives become steps that the program takes when it starts.

mod bundled;
mod clauses;
mod dialect;
mod directives;
mod engine;
mod expand;
mod hints;
mod lambdas;
mod library;
mod macros;
mod modules;
mod replacements;
mod rules;
mod tabling;
mod transparent;
mod units;

use rustc_hash::FxHashMap;
use tercet_reader::{Dialect, Parsed, Syntax, SyntaxError};

pub(super) use dialect::setting as dialect_setting;
pub use engine::Evaluator;
pub use library::{Native, Runtime};
pub(super) use units::excuse;

use super::{
    ast::{Goal, Source, Step},
    term::{Builder, Key, MAX_DEPTH, Name, Term},
};
use crate::{
    diagnostic::Diagnostic,
    source::{FileId, Sources, Span},
};

/// How deep brackets and left operands may nest.
const MAX_NESTING: usize = 25_000;

/// What the command line asks of a program.
#[derive(Clone, Copy, Default)]
pub struct Request {
    /// If there is none, the first file may ask for one.
    pub dialect: Option<Dialect>,
    /// Whether to run the program's unit tests in place of the program.
    pub tests: bool,
    /// Whether the files only support a program in Nilsson's dialect, and so need no bundled library.
    pub is_support: bool,
}

/// Reads `files` of standard Prolog, and the files that they ask for.
pub fn parse(
    files: &[FileId],
    request: Request,
    runtime: &Runtime,
    evaluator: &mut dyn Evaluator,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Source {
    let dialect = request.dialect.or_else(|| dialect::expected_by(&sources.text(*files.first()?))).unwrap_or_default();
    evaluator.start_with(dialect::setting(dialect));
    let mut loader = Loader::new(dialect, runtime, evaluator, sources, diagnostics);
    loader.source.tests = request.tests;
    loader.source.names.always_qualifies = dialect.always_qualifies();
    loader.literals.has_chosen = request.dialect.is_some();
    for &file in files {
        loader.consult(file);
        loader.reset_for_tests(file);
    }
    loader.source.initializations.extend(loader.program_goals.iter().map(|goal| goal.span));
    loader.source.steps.extend(loader.program_goals.drain(..).map(Step::Run));
    loader.finish_rules();
    loader.finish_transparent();
    loader.warn_of_literals();
    loader.finish_tests(files);
    // Files of tests may have come in.
    loader.finish_rules();
    if !request.is_support {
        loader.autoload();
    }
    loader.source
}

struct Loader<'a> {
    source: Source,
    sources: &'a mut Sources,
    diagnostics: &'a mut Vec<Diagnostic>,
    evaluator: &'a mut dyn Evaluator,
    /// How many steps the evaluator has been told of.
    evaluated: usize,
    rehearsals: engine::Rehearsals,
    /// What the hooks reach, until a clause may have changed that.
    hook_reach: Option<engine::Reach>,
    /// Whether a directive may have added a hook that no clause shows.
    has_asserted_hooks: bool,
    /// The predicates of libraries that were loaded for the evaluator's sake, until it is told of them.
    lent: Vec<Key>,
    autoloadable: Option<bundled::Index>,
    /// Whether libraries leave their modules' names to the files that the program may load while it runs.
    leaves_names: bool,
    rules: rules::Rules,
    transparent: Vec<Key>,
    /// The goals of `initialization(Goal, program)`.
    program_goals: Vec<Goal>,
    literals: hints::Literals,
    /// Whether a hook may ask for the names of the variables in a term.
    asks_for_names: bool,
    syntax: Syntax,
    builder: Builder,
    unit: Unit,
    /// The files being read, outermost first.
    open: Vec<FileId>,
    /// The files that were loaded, each with the module that it declares.
    loaded: FxHashMap<FileId, Option<Name>>,
    exports: FxHashMap<Name, modules::Exports>,
    /// The `op/3` terms that each module exports.
    exported_operators: FxHashMap<Name, Vec<Term>>,
    /// The bundled files that have been asked for.
    bundled: FxHashMap<&'static str, FileId>,
    tabled: FxHashMap<Key, tabling::Tabled>,
    test_units: units::TestUnits,
    /// What `arithmetic_function` has declared.
    functions: Vec<Key>,
    lambdas: lambdas::Lambdas,
}

/// The state of one loaded file, which the files that it includes share.
struct Unit {
    file: FileId,
    module: Name,
    is_bundled: bool,
    /// Whether a clause or a directive has been seen.
    has_begun: bool,
    /// The definition that the last clause was added to.
    previous: Option<usize>,
    initializations: Vec<Goal>,
    /// The open `if` directives, outermost first.
    conditions: Vec<expand::Condition>,
    warns_of_singletons: bool,
    warns_of_discontiguous: bool,
}

impl Unit {
    fn new(file: FileId, module: Name) -> Unit {
        Unit {
            file,
            module,
            is_bundled: false,
            has_begun: false,
            previous: None,
            initializations: Vec::new(),
            conditions: Vec::new(),
            warns_of_singletons: true,
            warns_of_discontiguous: true,
        }
    }
}

impl<'a> Loader<'a> {
    fn new(
        dialect: Dialect,
        runtime: &Runtime,
        evaluator: &'a mut dyn Evaluator,
        sources: &'a mut Sources,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Loader<'a> {
        let mut builder = Builder::default();
        Loader {
            source: Source { dialect, ..library::load(runtime, sources, &mut builder) },
            sources,
            diagnostics,
            evaluator,
            evaluated: 0,
            rehearsals: Default::default(),
            hook_reach: None,
            has_asserted_hooks: false,
            lent: Vec::new(),
            autoloadable: None,
            leaves_names: false,
            rules: Default::default(),
            transparent: Vec::new(),
            program_goals: Vec::new(),
            literals: Default::default(),
            asks_for_names: false,
            syntax: Syntax::of(dialect),
            builder,
            unit: Unit::new(FileId::default(), "user".into()),
            open: Vec::new(),
            loaded: FxHashMap::default(),
            exports: FxHashMap::default(),
            exported_operators: FxHashMap::default(),
            bundled: FxHashMap::default(),
            tabled: FxHashMap::default(),
            test_units: Default::default(),
            functions: Vec::new(),
            lambdas: Default::default(),
        }
    }

    /// Loads a file named on the command line, unless another has loaded it already.
    fn consult(&mut self, file: FileId) {
        if let Some(module) = self.load(file) {
            _ = self.import_all(&module, None, Span::new(file, 0, 0));
        }
    }

    /// Loads a file once, and gives the module that it declares.
    fn load(&mut self, file: FileId) -> Option<Name> {
        if let Some(module) = self.loaded.get(&file) {
            return module.clone();
        }
        self.loaded.insert(file, None);
        let mut inner = Unit { is_bundled: self.is_bundled(file), ..Unit::new(file, self.unit.module.clone()) };
        if self.syntax.dialect.has_file_local_flags() {
            inner.warns_of_singletons = self.unit.warns_of_singletons;
            inner.warns_of_discontiguous = self.unit.warns_of_discontiguous;
        }
        let outer_syntax = inner.is_bundled.then(|| std::mem::take(&mut self.syntax));
        let (outer, double_quotes) = (std::mem::replace(&mut self.unit, inner), self.syntax.double_quotes);
        let (entered, back_quotes) = (self.syntax.module().to_owned(), self.syntax.back_quotes);
        if self.syntax.dialect.has_extended_loading() {
            self.expand(Term::atom("begin_of_file"), &[], Span::new(file, 0, 0));
        }
        self.read(file);
        let end = self.sources.text(file).len();
        let end = Span::new(file, end, end);
        self.finish_conditions();
        self.end_open_units();
        self.expand(Term::atom("end_of_file"), &[], end);
        self.check_exports();
        let inner = std::mem::replace(&mut self.unit, outer);
        if let Some(syntax) = outer_syntax {
            self.syntax = syntax;
        } else {
            self.syntax.enter_module(&entered);
            self.source.files.push((file, self.loaded[&file].clone()));
            self.source.initializations.extend(inner.initializations.iter().map(|goal| goal.span));
            inner.initializations.into_iter().for_each(|goal| self.run(goal));
            let (is_module, are_local) = (self.loaded[&file].is_some(), self.syntax.dialect.has_file_local_flags());
            let goes_back = if self.open.is_empty() { is_module && are_local } else { is_module || are_local };
            if goes_back {
                self.set_double_quotes(double_quotes, end);
                self.syntax.back_quotes = back_quotes;
            }
        }
        self.loaded[&file].clone()
    }

    fn read(&mut self, file: FileId) {
        self.open.push(file);
        let text = self.sources.text(file);
        self.asks_for_names |= self.syntax.dialect.has_extended_loading() && text.contains("context(variable_names");
        // SWI-Prolog takes any first line that starts with `#` for a script's.
        let is_script = self.syntax.dialect.has_extended_loading() && text.starts_with('#');
        let mut offset = if is_script { text.find('\n').unwrap_or(text.len()) } else { 0 };
        loop {
            let reading = tercet_reader::read(&text[offset..], &self.syntax);
            if self.rehearsals.may_change_reading && !self.unit.is_bundled && !matches!(reading.result, Ok(None)) {
                self.settle_reading();
                continue;
            }
            let mut names = Vec::new();
            let at = |range: std::ops::Range<usize>| Span::new(file, offset + range.start, offset + range.end);
            let (length, known) = (reading.length, self.diagnostics.len());
            let is_live = self.unit.conditions.iter().all(expand::Condition::is_live);
            let term = match reading.result {
                Ok(None) => break,
                Ok(Some(parsed)) => {
                    let span = at(parsed.span.clone());
                    let term = build(&parsed, span, &mut self.builder).map_err(|error| self.diagnostics.push(error));
                    if is_live && self.unit.warns_of_singletons && term.as_ref().is_ok_and(is_clause) {
                        self.diagnostics.extend(singletons(&parsed, at));
                    }
                    if self.asks_for_names {
                        names.extend(parsed.variables.iter().map(|variable| Name::from(&*variable.name)));
                    }
                    term.ok().map(|term| (term, span))
                }
                Err(_)
                    if let Some((term, range)) =
                        tabling::with_options(&text[offset..], &self.syntax, &mut self.builder) =>
                {
                    Some((term, at(range)))
                }
                Err(error) => {
                    // Text that is left out may be meant for a system with other operators.
                    if is_live {
                        let other = tercet_reader::other_dialect(&text[offset..], &self.syntax);
                        let hint =
                            other.map(|it| format!("SWI-Prolog reads this; build with `--dialect {}`", it.name()));
                        let error = syntax_error(&error, at(error.span.clone()));
                        self.diagnostics.push(hint.into_iter().fold(error, Diagnostic::hint));
                    }
                    None
                }
            };
            offset += length;
            match term {
                Some((term, _)) if term.is("end_of_file") => break,
                Some((term, span)) if !self.condition(&term, span) && is_live => {
                    self.note_literals(&term, span);
                    self.expand(term, &names, span);
                }
                _ => {}
            }
            self.excuse_term(known, Span::new(file, offset - length, offset));
        }
        self.open.pop();
    }

    /// Takes a term that needs no more expanding.
    fn term(&mut self, term: Term, span: Span) {
        let term = self.with_closed_lambdas(term, span);
        match term.parts() {
            _ if self.macro_term(&term, span) || self.test_term(&term, span) => {}
            (":-" | "?-", [goal]) => self.directive(goal, span),
            ("end_of_file", []) => {}
            ("begin_of_file", []) if self.syntax.dialect.has_extended_loading() => {}
            _ => {
                self.clause(&term, span);
                self.unit.has_begun = true;
            }
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }
}

fn build(parsed: &Parsed, span: Span, builder: &mut Builder) -> Result<Term, Diagnostic> {
    // A term has no more levels than its text has characters.
    if parsed.span.len() > MAX_NESTING {
        let (nesting, depth) = parsed.depth();
        let refuse = |message| Err(Diagnostic::error(Span { end: span.start, ..span }, message));
        if nesting > MAX_NESTING {
            return refuse(format!("this term is nested more than {MAX_NESTING} deep"));
        } else if depth > MAX_DEPTH {
            return refuse(format!("this term has a list or a chain of operators longer than {MAX_DEPTH}"));
        }
    }
    builder.variables = 0;
    Ok(parsed.build(builder).0)
}

fn is_clause(term: &Term) -> bool {
    !matches!(term.parts(), (":-" | "?-", [_]))
}

fn singletons(parsed: &Parsed, at: impl Fn(std::ops::Range<usize>) -> Span) -> Option<Diagnostic> {
    let mut lone = parsed.variables.iter().filter(|it| it.occurrences == 1 && !it.name.starts_with('_'));
    let first = lone.next()?;
    let others: Vec<_> = lone.take(8).map(|variable| format!("`{}`", variable.name)).collect();
    let message = match &others[..] {
        [] => format!("the variable `{}` appears only once", first.name),
        others => format!("the variables `{}`, {} appear only once", first.name, others.join(", ")),
    };
    let warning = Diagnostic::warning(at(first.position..first.position + first.name.len()), message);
    Some(warning.hint(format!("if that is meant, write `_{}`", first.name)))
}

fn syntax_error(error: &SyntaxError, span: Span) -> Diagnostic {
    let diagnostic = Diagnostic::error(span, error.to_string());
    error.problem.hint().into_iter().fold(diagnostic, Diagnostic::hint)
}
