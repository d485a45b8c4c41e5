//! Looks over a whole program: where it starts, and the predicates that it asserts, hides, or never defines.

mod asserted;
mod calls;
mod stand_ins;
mod start;
mod undefined;

use rustc_hash::FxHashSet;

use self::calls::{Call, for_calls};
use super::{
    ast::{Source, Step},
    term::Term,
};
use crate::{
    diagnostic::{Diagnostic, has_errors},
    source::Sources,
};

/// Completes a program with what only the whole of it shows.
pub fn check(source: &mut Source, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    start::choose_start(source);
    asserted::define_asserted(source);
    if source.dialect.changes_static_predicates() {
        asserted::keep_changeable(source);
    }
    stand_ins::bind(source);
    import_hidden(source);
    // A clause that could not be read may be the missing definition.
    if !source.allows_undefined && !has_errors(diagnostics) {
        undefined::undefined_predicates(source, sources, diagnostics);
    }
    if source.tests {
        super::parse::excuse(diagnostics);
    }
}

/// Tells the runtime that a goal such as `lists:append/3` means the library's predicate, where `user` has its own.
fn import_hidden(source: &mut Source) {
    let (mut seen, mut imports) = (FxHashSet::default(), Vec::new());
    for_calls(source, &mut |Call { module, goal, more }, _| {
        let (name, arity) = (goal.parts().0, goal.parts().1.len() + more);
        if !matches!(module, "user" | "system")
            && source.names.own("user", name, arity).is_some()
            && let Some(key) = source.names.find(module, name, arity).filter(|key| &*key.module == "system")
            && seen.insert((module, key))
        {
            imports.push(Step::Declare(Term::system("$import", [Term::atom(module), key.indicator()])));
        }
    });
    source.steps.extend(imports);
}
