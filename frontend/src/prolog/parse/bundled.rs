//! The libraries that the compiler carries as modules, from `frontend/library`. A program holds only what it can reach.
//!
//! One is loaded when the program asks for it. If it has the directive `autoloaded`, it is also loaded when the program
//! mentions a name that it exports. A program that loads files as it runs, or opens the top level, gets them all.
//!
//! Each is read in the default dialect, with no operators but its own and those that it imports, and no hook of the
//! program's sees it. It may have declarations, but no directive that calls a goal.

use rustc_hash::FxHashSet;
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
        for &(name, text) in BUNDLED.iter().filter(|(_, text)| wants_all || is_autoloaded(text)) {
            let Some(exports) = self.export_list(text) else { continue };
            let keys = items(&exports).into_iter().filter_map(|item| indicator(item, "user").ok());
            let is_wanted = |key: Key| {
                mentioned.contains(&key.name) && self.source.names.find("user", &key.name, key.arity).is_none()
            };
            if (wants_all || keys.into_iter().any(is_wanted))
                && let Some(module) = self.bundled_file(name).and_then(|file| self.load(file))
            {
                if is_autoloaded(text) {
                    self.source.autoloaded.extend(self.exported(&module));
                }
                if wants_all {
                    self.offer(name, &module);
                }
            }
        }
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
        let keys: Vec<_> = self.exported(module).iter().map(Key::indicator).collect();
        let operators = self.exported_operators.get(module).cloned().unwrap_or_default();
        let fact = Term::system("$bundled", [Term::atom(name), Term::list(keys), Term::list(operators)]);
        self.source.steps.push(Step::Declare(Term::system("assertz", [fact])));
    }
}
