//! Files that ask for other files, and the names that pass between modules.

use std::path::Path;
use tercet_reader::Mark;

use super::{
    Loader, bundled,
    directives::{Outcome, indicator, items},
    engine::RESULT,
};
use crate::{
    diagnostic::Diagnostic,
    prolog::{
        ast::Step,
        lacking,
        namespace::Meta,
        term::{Key, Name, Term},
    },
    source::{FileId, LoadError, MAX_INCLUDE_DEPTH, Span},
};

const EXTENSIONS: &[&str] = &["pl", "pro", "prolog"];

/// The libraries of module `system` that give way to a program's own, as the bundled ones do.
const MAY_BE_OWN: &[&str] = &["coroutining", "dialect", "dif", "tabling", "when"];

/// What a module exports, each with the directive that says so.
pub(super) type Exports = Vec<(Key, Span)>;

impl Loader<'_> {
    pub(super) fn declare_module(&mut self, name: &Term, exports: &Term, span: Span) -> Outcome {
        let Term::Atom(name) = name else { return Err(format!("a module's name must be an atom, not `{name}`")) };
        // A library gives way to a module of the program's.
        let has_clauses = || self.source.definitions.iter().any(|it| it.key.module == *name);
        let is_taken = self.unit.is_bundled
            && (self.source.names.modules.contains(name)
                || (self.leaves_names || has_clauses()) && !self.needs_name(name));
        let name = &if is_taken { format!("library({name})").into() } else { name.clone() };
        if self.unit.has_begun {
            return Err("`module` must come before the clauses of its file, and only once".into());
        } else if &**name == "system" || !self.source.names.modules.insert(name.clone()) {
            return Err(format!("there is already a module named `{name}`"));
        }
        (self.unit.module, self.unit.has_begun) = (name.clone(), true);
        self.loaded.insert(self.unit.file, Some(name.clone()));
        self.syntax.enter_module(name);
        if self.unit.is_bundled {
            self.source.names.bundled.insert(name.clone());
            self.source.steps.push(Step::Declare(Term::system("$library_module", [Term::Atom(name.clone())])));
        }
        self.set_double_quotes(tercet_reader::Syntax::of(self.syntax.dialect).double_quotes, span);
        self.export(exports, span)
    }

    /// Whether the library that is being read works only in a module of this name: attributes go by it.
    fn needs_name(&self, name: &str) -> bool {
        let text = self.sources.text(self.unit.file);
        matches!(name, "clpfd" | "plunit") || text.contains("put_attr") || text.contains(&format!("{name}:"))
    }

    pub(super) fn export(&mut self, exports: &Term, span: Span) -> Outcome {
        for item in items(exports) {
            if let ("op", [_, _, _]) = item.parts() {
                self.op(item, span)?;
                if self.unit.is_bundled || self.syntax.dialect.has_local_operators() {
                    self.exported_operators.entry(self.unit.module.clone()).or_default().push(item.clone());
                }
            } else {
                let key = indicator(item, &self.unit.module)?;
                self.exports.entry(self.unit.module.clone()).or_default().push((key, span));
            }
        }
        Ok(())
    }

    /// At the end of a module's file.
    pub(super) fn check_exports(&mut self) {
        let Some(module) = &self.loaded[&self.unit.file] else { return };
        if !self.unit.is_bundled {
            let operators = self.exported_operators.get(module).into_iter().flatten().cloned();
            let exports: Vec<_> = self.exported(module).iter().map(Key::pattern).chain(operators).collect();
            let fact = |export| Step::Describe(Term::make("$exported", [Term::Atom(module.clone()), export]));
            self.source.steps.extend(exports.into_iter().map(fact));
        }
        for (key, span) in self.exports.get(module).into_iter().flatten() {
            if self.source.names.own(&key.module, &key.name, key.arity).is_none() {
                self.diagnostics.push(Diagnostic::warning(*span, format!("`{key}` is exported but not defined")));
            }
        }
    }

    pub(super) fn include(&mut self, name: &Term, span: Span) -> Outcome {
        match self.find(name, span)? {
            Some(file) if self.open.contains(&file) => return Err(format!("`{name}` includes itself")),
            Some(file) => self.read(file),
            None => {}
        }
        Ok(())
    }

    pub(super) fn use_files(&mut self, names: &Term, only: Option<&Term>, reexport: bool, span: Span) -> Outcome {
        for name in items(names) {
            if let (":", [Term::Atom(into), name]) = name.parts() {
                self.within(into, |loader| loader.use_files(name, only, reexport, span))?;
                continue;
            }
            self.note_for_lambdas(name, only);
            let is_ours = self.is_built_in_library(name);
            let module = self.find(name, span)?.and_then(|file| self.load(file));
            let (mut keys, operators) = match &module {
                Some(module) => self.import_all(module, only, span)?,
                None => Default::default(),
            };
            for (old, new) in only.into_iter().flat_map(renamings).filter(|_| is_ours || module.is_some()) {
                let old = indicator(old, module.as_deref().unwrap_or("system"))?;
                keys.push(self.import_as(&old, new, span)?);
            }
            if reexport {
                let exports = self.exports.entry(self.unit.module.clone()).or_default();
                exports.extend(keys.into_iter().map(|key| (key, span)));
                self.exported_operators.entry(self.unit.module.clone()).or_default().extend(operators);
            }
        }
        Ok(())
    }

    /// Imports the predicates and the operators that a list asks for, or else all, and gives them.
    pub(super) fn import_all(
        &mut self,
        module: &Name,
        only: Option<&Term>,
        span: Span,
    ) -> Result<(Vec<Key>, Vec<Term>), String> {
        let chosen = only.map(|only| self.chosen(module, only)).transpose()?;
        let mut operators = self.exported_operators.get(module).cloned().unwrap_or_default();
        if let Some((is_except, list)) = only.filter(|_| self.syntax.dialect.has_local_operators()).map(import_list) {
            let fits = |(asked, own): (&Term, &Term)| matches!(asked, Term::Var(_)) || asked == own;
            let names =
                |item: &Term, own: &Term| item.parts().0 == "op" && item.parts().1.iter().zip(own.parts().1).all(fits);
            operators.retain(|own| list.iter().any(|item| names(item, own)) != is_except);
        }
        operators.iter().try_for_each(|operator| self.op(operator, span))?;
        Ok((self.import(module, chosen, span), operators))
    }

    /// Defines a predicate in the current module that calls `old`.
    fn import_as(&mut self, old: &Key, new: &Term, span: Span) -> Result<Key, String> {
        let Term::Atom(name) = new else { return Err(format!("the new name of `{old}` must be an atom, not `{new}`")) };
        let key = Key::new(self.unit.module.clone(), name.clone(), old.arity);
        let old = self.source.names.resolve(&old.module, &old.name, old.arity);
        let kind = |kind: &Meta| match kind {
            Meta::Plain => Term::atom("?"),
            Meta::Module => Term::atom(":"),
            Meta::Closure(more) => Term::Int(*more as i64),
        };
        if let kinds @ [_, ..] = self.source.names.meta(&old) {
            self.meta_predicate(&Term::make(name.clone(), kinds.iter().map(kind).collect::<Vec<_>>()))?;
        }
        if !self.source.places.contains_key(&key) {
            let args: Vec<_> = (0..old.arity as u32).map(Term::Var).collect();
            let body = Term::make(old.name, args.clone()).within(old.module);
            self.clause(&Term::make(":-", [Term::make(name.clone(), args), body]), span);
        }
        Ok(key)
    }

    /// Whether a name is that of a library in module `system`, which is always there.
    fn is_built_in_library(&self, name: &Term) -> bool {
        let ("library", [inner]) = name.parts() else { return false };
        path(inner).is_some_and(|it| self.source.names.libraries.contains(&*it))
    }

    /// The file that `alias(name)` stands for, by the program's `file_search_path/2`.
    fn find_by_alias(&mut self, name: &Term, span: Span) -> Option<FileId> {
        let reach = self.reach(&[], &["file_search_path", "library_directory"]);
        self.prepare(&reach.names, span);
        let each = Term::system("$expand_alias", [name.clone(), Term::Var(u32::MAX - 1)]);
        let solved = self.solve(&Term::system("findall", [Term::Var(u32::MAX - 1), each, RESULT])).ok()??;
        solved[2].elements().0.into_iter().find_map(|path| self.find_file(path.parts().0, span).ok())
    }

    fn find_file(&mut self, path: &str, span: Span) -> Result<FileId, LoadError> {
        self.sources.find(path, EXTENSIONS, span.file).or_else(|error| {
            if !self.syntax.dialect.has_extended_loading() {
                return Err(error);
            }
            let in_current_folder = format!("{}/{path}", self.sources.absolute(Path::new(".")));
            self.sources.find(&in_current_folder, EXTENSIONS, span.file).map_err(|_| error)
        })
    }

    /// Gives `None` for one of our libraries, and after reporting a file that is not there.
    fn find(&mut self, name: &Term, span: Span) -> Result<Option<FileId>, String> {
        if self.open.len() >= MAX_INCLUDE_DEPTH {
            return Err(format!("files load one another more than {MAX_INCLUDE_DEPTH} deep"));
        }
        let is_extended = self.syntax.dialect.has_extended_loading();
        let (is_library, written) = match name.parts() {
            ("library", [inner]) => (true, inner),
            (alias, [_]) if is_extended => {
                let problem = || format!("no `file_search_path` for `{alias}` leads to the file `{name}`");
                return self.find_by_alias(name, span).map(Some).ok_or_else(problem);
            }
            _ => (false, name),
        };
        let path = path(written).ok_or_else(|| format!("`{name}` is not the name of a file"))?;
        if self.is_built_in_library(name) {
            let gives_way = MAY_BE_OWN.contains(&&*path) && !self.unit.is_bundled;
            let own = gives_way.then(|| self.sources.find(&path, EXTENSIONS, span.file).ok()).flatten();
            return Ok(own.filter(|file| !self.open.contains(file)));
        }
        // SWI-Prolog does not take a `clpfd.pl` that lies beside the source for its own library.
        let is_well_known = || bundled::names().any(|own| own == path) || lacking::is_autoloaded_in_swi(&path);
        let mut found = match is_library {
            true if is_extended && is_well_known() => self.sources.find_in_search(&path, EXTENSIONS, span.file),
            true => self.sources.find(&path, EXTENSIONS, span.file),
            false => self.find_file(&path, span),
        };
        // A library that the program brings along comes before ours, but a file does not ask for itself.
        let is_open = found.as_ref().is_ok_and(|file| self.open.contains(file));
        let is_ours = self.unit.is_bundled || found.is_err() || path == "dcg/basics" || is_open;
        // SWI-Prolog keeps its solvers in a folder that it also searches.
        let own_name = path.strip_prefix("clp/").unwrap_or(&path);
        if let Some(file) = (is_library && is_ours).then(|| self.bundled_file(own_name)).flatten() {
            found = Ok(file);
        }
        if let Some(file) =
            (found.is_err() && is_library && is_extended).then(|| self.find_by_alias(name, span)).flatten()
        {
            found = Ok(file);
        }
        // We have some of the predicates of such a library, and a call of any other is named.
        if found.is_err() && is_library && is_extended && lacking::is_autoloaded_in_swi(&path) {
            return Ok(None);
        }
        let found = found.map_err(|error| {
            self.diagnostics.push(if let Some(feature) = lacking::feature_of_library(&path).filter(|_| is_library) {
                Diagnostic::error(span, format!("the library `{path}` is for {feature}, which Tercet does not support"))
            } else if is_library {
                Diagnostic::error(span, format!("the library `{path}` is not supported"))
                    .suggest(
                        &path,
                        self.source
                            .names
                            .libraries
                            .iter()
                            .map(|name| &**name)
                            .chain(bundled::names().map(|name| name as &str)),
                    )
                    .hint("if you have its source, name the folder with `-L`")
            } else {
                error.at(span)
            });
        });
        Ok(found.ok())
    }

    /// The exports of `module` that an import list names.
    fn chosen(&self, module: &Name, list: &Term) -> Result<Vec<Key>, String> {
        let (is_except, list) = import_list(list);
        let items = list.into_iter().filter_map(|item| match item.parts() {
            ("op", [_, _, _]) => None,
            ("as", [old, _]) => is_except.then_some(old),
            _ => Some(item),
        });
        let named = items.map(|item| indicator(item, module)).collect::<Result<Vec<_>, _>>()?;
        let exports = self.exported(module);
        let same = |a: &Key, b: &Key| a.name == b.name && a.arity == b.arity;
        let mut private = named.iter().filter(|key| !exports.iter().any(|export| same(export, key))).cloned();
        if !self.syntax.dialect.loads_past_faults()
            && let Some(key) = private.next()
        {
            return Err(format!("`{key}` is not exported"));
        }
        let private: Vec<_> = private.filter(|key| !is_except && self.source.places.contains_key(key)).collect();
        let chosen = exports.iter().filter(|export| named.iter().any(|key| same(export, key)) != is_except);
        Ok(chosen.cloned().chain(private).collect())
    }

    pub(super) fn exported(&self, module: &Name) -> Vec<Key> {
        let defining = |key: &Key| self.source.names.own(&key.module, &key.name, key.arity).unwrap_or(key).clone();
        self.exports.get(module).into_iter().flatten().map(|(key, _)| defining(key)).collect()
    }

    /// Imports `keys`, or else all the exports of `module`, into the current module, and gives them.
    pub(super) fn import(&mut self, module: &Name, keys: Option<Vec<Key>>, span: Span) -> Vec<Key> {
        let (keys, into) = (keys.unwrap_or_else(|| self.exported(module)), self.unit.module.clone());
        for key in &keys {
            match self.source.names.own(&into, &key.name, key.arity) {
                Some(own) if own == key => {}
                // What one of our libraries exports gives way to the program's own.
                Some(_) if self.source.names.bundled.contains(&key.module) => {}
                Some(own) if own.module == into => {
                    let message = format!("`{key}` is not imported, since `{own}` is defined here");
                    self.diagnostics.push(Diagnostic::warning(span, message));
                }
                Some(own) if !self.source.names.bundled.contains(&own.module) => {
                    let report =
                        if self.syntax.dialect.loads_past_faults() { Diagnostic::warning } else { Diagnostic::error };
                    let error = report(span, format!("`{key}` clashes with `{own}`, which was imported"));
                    self.diagnostics.push(error.hint("choose what to import with `use_module/2`"));
                }
                _ => {
                    self.source.names.import(into.clone(), key);
                    let goal = Term::system("$import", [Term::Atom(into.clone()), key.indicator()]);
                    self.source.steps.push(Step::Declare(goal));
                }
            }
        }
        keys
    }
}

/// Whether an import list says what to leave out, and its items.
fn import_list(list: &Term) -> (bool, Vec<&Term>) {
    if let ("except", [list]) = list.parts() { (true, items(list)) } else { (false, items(list)) }
}

/// The predicates that an import list gives new names, and those names.
fn renamings(list: &Term) -> impl Iterator<Item = (&Term, &Term)> {
    import_list(list)
        .1
        .into_iter()
        .filter_map(|item| if let ("as", [old, new]) = item.parts() { Some((old, new)) } else { None })
}

/// The text of an atom, of `folder/file`, or of a double-quoted name.
fn path(name: &Term) -> Option<String> {
    match name.parts() {
        _ if let Term::Marked(Mark::String, text) = name => Some(text.to_string()),
        ("/", [folder, file]) => Some(format!("{}/{}", path(folder)?, path(file)?)),
        (".", [_, _]) => {
            let character = |element: &Term| match element {
                Term::Int(code) => char::from_u32((*code).try_into().ok()?),
                _ => element.parts().0.parse().ok(),
            };
            name.elements().0.into_iter().map(character).collect()
        }
        (text, args) => (args.is_empty() && !text.is_empty()).then(|| text.to_owned()),
    }
}
