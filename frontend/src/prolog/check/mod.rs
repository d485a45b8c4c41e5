//! Looks over a whole program: where it starts, and the predicates that it asserts, hides, or never defines.

mod calls;
mod start;
mod undefined;

use rustc_hash::FxHashSet;

use self::calls::{Call, for_calls};
use super::{
    ast::{Source, Step},
    term::{Key, Term},
};
use crate::{
    diagnostic::{Diagnostic, has_errors},
    source::Sources,
};

/// Completes a program with what only the whole of it shows.
pub fn check(source: &mut Source, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    start::choose_start(source);
    define_asserted(source);
    import_hidden(source);
    // A clause that could not be read may be the missing definition.
    if !source.allows_undefined && !has_errors(diagnostics) {
        undefined::undefined_predicates(source, sources, diagnostics);
    }
}

/// Makes known the predicates that the program asserts without declaring them, so that they hide the library's.
fn define_asserted(source: &mut Source) {
    let mut asserted = Vec::new();
    for_calls(source, &mut |Call { module, goal, .. }, _| {
        if let ("assert" | "asserta" | "assertz" | "retractall", [clause]) = goal.parts() {
            let (module, clause) = clause.unqualified(module);
            let head = if let (":-", [head, _]) = clause.parts() { head } else { clause };
            let (module, head) = head.unqualified(module);
            asserted.extend(head.name().map(|name| Key::new(module, name.clone(), head.parts().1.len())));
        }
    });
    for key in asserted {
        let is_free = source.names.own(&key.module, &key.name, key.arity).is_none() && &*key.module != "system";
        if is_free && !tercet_reader::is_core(&key.name, key.arity) {
            source.names.define(&key);
        }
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
