//! The libraries that the compiler carries as modules, from `frontend/library`. A program holds only what it can reach.
//!
//! One is loaded when the program asks for it. If it has the directive `autoloaded`, it is also loaded when the program
//! mentions a name that it exports. A program that loads files as it runs, or opens the top level, gets them all.
//!
//! Each is read in the default dialect, with no operators but its own and those that it imports, and no hook of the
//! program's sees it. It may have declarations, but no directive that calls a goal.

use rustc_hash::{FxHashMap, FxHashSet};
use tercet_reader::Syntax;

use super::{
    Loader,
    directives::{indicator, items},
};
use crate::{
    prolog::{
        ast::Step,
        term::{Key, Name, Term},
        usage::{for_names, may_load},
    },
    source::FileId,
};

/// Each file's name and text.
const BUNDLED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

/// By a predicate's name, each autoloaded library that exports one, and its arity.
pub(super) type Index = FxHashMap<Name, Vec<(&'static str, usize)>>;

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    BUNDLED.iter().map(|(name, _)| *name)
}

fn is_autoloaded(text: &str) -> bool {
    text.contains("\n:- autoloaded.\n")
}

impl Loader<'_> {
    /// The file of a library, or of a part that one includes.
    pub(super) fn bundled_file(&mut self, name: &str) -> Option<FileId> {
        let &(name, text) = BUNDLED.iter().find(|(own, _)| *own == name)?;
        Some(*self.bundled.entry(name).or_insert_with(|| self.sources.add(&format!("library/{name}.pl"), text)))
    }

    pub(super) fn is_bundled(&self, file: FileId) -> bool {
        self.bundled.values().any(|&other| other == file)
    }

    /// Once the program has been read, loads the libraries that it may need without having asked.
    pub(super) fn autoload(&mut self) {
        let wants_all = self.source.opens_top_level() || may_load(&self.source);
        let mut mentioned = FxHashSet::default();
        for_names(&self.source, |name| _ = mentioned.insert(name.clone()));
        self.replace_built_ins(&mentioned, wants_all);
        let wanted: FxHashSet<_> = mentioned.iter().flat_map(|name| self.libraries_with(name)).collect();
        self.leaves_names = wants_all && !self.source.dialect.always_autoloads();
        let (named, others): (Vec<_>, Vec<_>) = BUNDLED.iter().partition(|(name, _)| wanted.contains(name));
        named.into_iter().for_each(|&(name, text)| self.autoload_library(name, text, wants_all));
        let in_use = self.source.names.bundled.clone();
        for &(name, text) in others.into_iter().filter(|(name, _)| wants_all && !name.starts_with("hooks/")) {
            self.autoload_library(name, text, true);
        }
        self.source.idle = self.source.names.bundled.difference(&in_use).cloned().collect();
    }

    fn autoload_library(&mut self, name: &str, text: &str, is_offered: bool) {
        if self.export_list(text).is_some()
            && let Some(module) = self.bundled_file(name).and_then(|file| self.load(file))
        {
            if is_autoloaded(text) {
                self.source.autoloaded.extend(self.exported(&module));
            }
            if is_offered {
                self.offer(name, &module);
            }
        }
    }

    /// Loads the libraries that a goal of this name may need while compiling.
    pub(super) fn lend_library(&mut self, name: &str) {
        for library in self.libraries_with(name) {
            if let Some(module) = self.bundled_file(library).and_then(|file| self.load(file)) {
                self.lent.extend(self.exported(&module).into_iter().filter(|key| *key.name == *name));
            }
        }
    }

    /// The autoloaded libraries that export a predicate of this name which the program lacks.
    fn libraries_with(&mut self, name: &str) -> Vec<&'static str> {
        if self.autoloadable.is_none() {
            let mut index = Index::default();
            for &(library, text) in BUNDLED.iter().filter(|(_, text)| is_autoloaded(text)) {
                let exports = self.export_list(text);
                for key in exports.iter().flat_map(items).filter_map(|item| indicator(item, "user").ok()) {
                    index.entry(key.name).or_default().push((library, key.arity));
                }
            }
            self.autoloadable = Some(index);
        }
        let found = self.autoloadable.iter().filter_map(|index| index.get(name)).flatten();
        found.filter(|(_, arity)| self.source.names.find("user", name, *arity).is_none()).map(|it| it.0).collect()
    }

    pub(super) fn exported_names(&mut self, library: &str) -> Vec<Name> {
        let exports = BUNDLED.iter().find(|(name, _)| *name == library).and_then(|(_, text)| self.export_list(text));
        exports.iter().flat_map(items).filter_map(|item| Some(indicator(item, "user").ok()?.name)).collect()
    }

    /// A library's exports, without reading the rest of it. A file that is only included has none.
    fn export_list(&mut self, text: &str) -> Option<Term> {
        let first = tercet_reader::read(text, &Syntax::default()).result.ok()??.build(&mut self.builder).0;
        let (":-", [directive]) = first.parts() else { return None };
        let ("module", [_, exports]) = directive.parts() else { return None };
        Some(exports.clone())
    }

    /// Lets `use_module` find a library while the program runs.
    fn offer(&mut self, name: &str, module: &Name) {
        let keys: Vec<_> = self.exported(module).iter().map(Key::pattern).collect();
        let operators = self.exported_operators.get(module).cloned().unwrap_or_default();
        let fact = Term::system("$bundled", [Term::atom(name), Term::list(keys), Term::list(operators)]);
        self.source.steps.push(Step::Declare(Term::system("assertz", [fact])));
    }
}
