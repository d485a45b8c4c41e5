//! The settings that decide how text is read.

use std::{borrow::Cow, collections::BTreeMap};

use crate::dialect::Dialect;
use crate::operators::{OperatorError, Operators, Specifier};

/// The module whose operators every other has too, unless it says otherwise.
const USER: &str = "user";

#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub dialect: Dialect,
    /// Those of the module that was last entered.
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
    /// What `` `text` `` stands for, if it may be written.
    pub back_quotes: Option<DoubleQuotes>,
    /// The flag `iso`, which turns off the few extensions to the standard's syntax.
    pub strict: bool,
    /// The flag `char_conversion`.
    pub convert_characters: bool,
    /// The table of `char_conversion/2`.
    pub conversions: BTreeMap<char, char>,
    pub scopes: Scopes,
}

/// The operators that each module has declared, where the dialect keeps them apart.
#[derive(Clone, Debug, Default)]
pub struct Scopes {
    /// `None` is `user`.
    current: Option<String>,
    declared: Vec<Declaration>,
}

#[derive(Clone, Debug)]
struct Declaration {
    module: Option<String>,
    priority: u16,
    specifier: Specifier,
    name: String,
}

/// What `"text"` stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    #[default]
    Codes,
    Chars,
    Atom,
    String,
}

fn scope(module: &str) -> Option<&str> {
    (module != USER && module != "system").then_some(module)
}

impl Syntax {
    /// The settings that a program in this dialect starts with.
    pub fn of(dialect: Dialect) -> Syntax {
        Syntax {
            dialect,
            operators: Operators::of(dialect),
            double_quotes: dialect.double_quotes(),
            back_quotes: dialect.back_quotes(),
            ..Syntax::default()
        }
    }

    pub(crate) fn nests_comments(&self) -> bool {
        self.dialect.has_extended_tokens() && !self.strict
    }

    /// The module that was last entered.
    pub fn module(&self) -> &str {
        self.scopes.current.as_deref().unwrap_or(USER)
    }

    /// Makes `operators` those of a module. Nothing changes where all modules share their operators.
    pub fn enter_module(&mut self, module: &str) {
        if self.dialect.has_local_operators() && self.scopes.current.as_deref() != scope(module) {
            self.scopes.current = scope(module).map(str::to_owned);
            self.gather_operators();
        }
    }

    /// These settings as they would be after entering a module.
    pub fn in_module(&self, module: &str) -> Cow<'_, Syntax> {
        let mut syntax = Cow::Borrowed(self);
        let has_own = |scope: Option<&str>| {
            scope.is_some() && self.scopes.declared.iter().any(|declared| declared.module.as_deref() == scope)
        };
        if has_own(scope(module)) || has_own(self.scopes.current.as_deref()) {
            syntax.to_mut().enter_module(module);
        }
        syntax
    }

    /// Does what `op/3` does for one name when it is called in `module`.
    pub fn define_operator(
        &mut self,
        module: &str,
        priority: u16,
        specifier: Specifier,
        name: &str,
    ) -> Result<(), OperatorError> {
        if !self.dialect.has_local_operators() {
            return self.operators.define(priority, specifier, name);
        }
        self.operators.check(priority, specifier, name)?;
        let module = scope(module).map(str::to_owned);
        let is_current = module == self.scopes.current;
        let declared = &mut self.scopes.declared;
        declared.retain(|old| old.name != name || old.module != module || old.specifier.place() != specifier.place());
        declared.push(Declaration { module, priority, specifier, name: name.to_owned() });
        if is_current {
            return self.operators.define(priority, specifier, name);
        }
        self.gather_operators();
        Ok(())
    }

    fn gather_operators(&mut self) {
        self.operators = Operators::of(self.dialect);
        for module in [&None, &self.scopes.current] {
            for declared in self.scopes.declared.iter().filter(|declared| declared.module == *module) {
                _ = self.operators.define(declared.priority, declared.specifier, &declared.name);
            }
        }
    }
}

impl DoubleQuotes {
    /// One of the standard's three.
    pub fn from_name(name: &str) -> Option<DoubleQuotes> {
        Self::named(name, Dialect::Iso)
    }

    pub fn named(name: &str, dialect: Dialect) -> Option<DoubleQuotes> {
        let found = [Self::Codes, Self::Chars, Self::Atom, Self::String].into_iter().find(|value| value.name() == name);
        found.filter(|&value| value != Self::String || dialect.has_marked_terms())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
            Self::String => "string",
        }
    }
}
