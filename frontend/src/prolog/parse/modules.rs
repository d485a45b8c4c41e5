//! Files that ask for other files, and the names that pass between modules.

use super::{
    Loader, bundled,
    directives::{Outcome, indicator, items},
};
use crate::{
    diagnostic::Diagnostic,
    prolog::{
        ast::Step,
        term::{Key, Name, Term},
    },
    source::{FileId, MAX_INCLUDE_DEPTH, Span},
};

/// What a module exports, each with the directive that says so.
pub(super) type Exports = Vec<(Key, Span)>;

impl Loader<'_> {
    pub(super) fn declare_module(&mut self, name: &Term, exports: &Term, span: Span) -> Outcome {
        let Term::Atom(name) = name else { return Err(format!("a module's name must be an atom, not `{name}`")) };
        // A library gives way to a module of the program's.
        let is_taken = self.unit.is_bundled && self.source.names.modules.contains(name);
        let name = &if is_taken { format!("library({name})").into() } else { name.clone() };
        if self.unit.has_begun {
            return Err("`module` must come before the clauses of its file, and only once".into());
        } else if &**name == "system" || !self.source.names.modules.insert(name.clone()) {
            return Err(format!("there is already a module named `{name}`"));
        }
        (self.unit.module, self.unit.has_begun) = (name.clone(), true);
        self.loaded.insert(self.unit.file, Some(name.clone()));
        if self.unit.is_bundled {
            self.source.names.bundled.insert(name.clone());
            self.source.steps.push(Step::Declare(Term::system("$library_module", [Term::Atom(name.clone())])));
        }
        self.set_double_quotes(tercet_reader::Syntax::of(self.syntax.dialect).double_quotes, span);
        self.export(exports, span)
    }

    pub(super) fn export(&mut self, exports: &Term, span: Span) -> Outcome {
        for item in items(exports) {
            if let ("op", [_, _, _]) = item.parts() {
                self.op(item, span)?;
                if self.unit.is_bundled {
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
            if let Some(module) = self.find(name, span)?.and_then(|file| self.load(file)) {
                let chosen = only.map(|only| self.chosen(&module, only)).transpose()?;
                for operator in self.exported_operators.get(&module).cloned().unwrap_or_default() {
                    self.op(&operator, span)?;
                }
                let imported = self.import(&module, chosen, span);
                if reexport {
                    let exports = self.exports.entry(self.unit.module.clone()).or_default();
                    exports.extend(imported.into_iter().map(|key| (key, span)));
                }
            }
        }
        Ok(())
    }

    /// Gives `None` for one of our libraries, and after reporting a file that is not there.
    fn find(&mut self, name: &Term, span: Span) -> Result<Option<FileId>, String> {
        if self.open.len() >= MAX_INCLUDE_DEPTH {
            return Err(format!("files load one another more than {MAX_INCLUDE_DEPTH} deep"));
        }
        let (is_library, written) = match name.parts() {
            ("library", [inner]) => (true, inner),
            _ => (false, name),
        };
        let path = path(written).ok_or_else(|| format!("`{name}` is not the name of a file"))?;
        if is_library && self.source.names.libraries.contains(&*path) {
            return Ok(None);
        }
        let mut found = self.sources.find(&path, &["pl", "pro", "prolog"], span.file);
        // A library that the program brings along comes before ours.
        let is_ours = self.unit.is_bundled || found.is_err() || path == "dcg/basics";
        if let Some(file) = (is_library && is_ours).then(|| self.bundled_file(&path)).flatten() {
            found = Ok(file);
        }
        let found = found.map_err(|error| {
            self.diagnostics.push(if is_library {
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
        let (is_except, list) = match list.parts() {
            ("except", [list]) => (true, list),
            _ => (false, list),
        };
        let items = items(list).into_iter().filter(|item| !matches!(item.parts(), ("op", [_, _, _])));
        let named = items.map(|item| indicator(item, module)).collect::<Result<Vec<_>, _>>()?;
        let exports = self.exported(module);
        let same = |a: &Key, b: &Key| a.name == b.name && a.arity == b.arity;
        if let Some(key) = named.iter().find(|key| !exports.iter().any(|export| same(export, key))) {
            return Err(format!("`{key}` is not exported"));
        }
        Ok(exports.into_iter().filter(|export| named.iter().any(|key| same(export, key)) != is_except).collect())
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
                Some(own) if own.module == into => {
                    let message = format!("`{key}` is not imported, since `{own}` is defined here");
                    self.diagnostics.push(Diagnostic::warning(span, message));
                }
                Some(own) => {
                    let error = Diagnostic::error(span, format!("`{key}` clashes with `{own}`, which was imported"));
                    self.diagnostics.push(error.hint("choose what to import with `use_module/2`"));
                }
                None => {
                    self.source.names.import(into.clone(), key);
                    let goal = Term::system("$import", [Term::Atom(into.clone()), key.indicator()]);
                    self.source.steps.push(Step::Declare(goal));
                }
            }
        }
        keys
    }
}

/// The text of an atom, of `folder/file`, or of a double-quoted name.
fn path(name: &Term) -> Option<String> {
    match name.parts() {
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
