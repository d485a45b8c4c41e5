//! Warns of predicates that are called and not defined.

use rustc_hash::FxHashSet;
use tercet_reader::Syntax;

use super::{
    calls::{Call, for_calls},
    stand_ins::may_define_any,
};
use crate::{
    diagnostic::Diagnostic,
    prolog::{ast::Source, lacking, namespace::Namespace, term::Key, usage::called_names},
    source::{Sources, Span},
};

/// After this many warnings no more near names are sought, since each search takes time in step with the program.
const MOST_SUGGESTIONS: usize = 50;

/// Warns once of each.
pub fn undefined_predicates(source: &Source, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    let (mut reported, syntax) = (FxHashSet::default(), Syntax::default());
    let mut reached = None;
    for_calls(source, &mut |Call { module, goal, more }, span| {
        let (name, arity) = (goal.parts().0, goal.parts().1.len() + more);
        if source.names.find(module, name, arity).is_some() || !reported.insert(Key::new(module, name, arity)) {
            return;
        }
        let key = Key::new(module, name, arity);
        let place = tercet_reader::find_name(sources.slice(span), name, &syntax);
        let (start, whole) = (span.start as usize, span);
        let span = place.map_or(span, |place| Span::new(span.file, start + place.start, start + place.end));
        if let Some(feature) = lacking::feature_of_predicate(name, arity) {
            let message = format!("`{key}` is for {feature}, which Tercet does not support");
            // A program may come by its own of that name while it runs, or be ready for the lack.
            let is_sure = (source.dialect.always_autoloads() || name.contains('_') && !may_define_any(source))
                && !["catch(", "current_pr"].iter().any(|test| sources.slice(whole).contains(test))
                && reached.get_or_insert_with(|| called_names(source)).contains(name);
            return diagnostics.push(if is_sure {
                Diagnostic::error(span, message)
            } else {
                Diagnostic::warning(span, message)
            });
        }
        let warning = Diagnostic::warning(span, format!("`{key}` is not defined"));
        diagnostics.push(
            if let Some(home) = lacking::home_in_swi(name, arity).filter(|_| source.dialect.always_autoloads()) {
                warning.hint(format!("SWI-Prolog has it {home}, but Tercet does not"))
            } else if reported.len() > MOST_SUGGESTIONS {
                warning
            } else {
                advise(warning, &key, &source.names)
            },
        );
    });
}

fn advise(warning: Diagnostic, key: &Key, names: &Namespace) -> Diagnostic {
    let is_visible = |other: &Key| names.find(&key.module, &other.name, other.arity) == Some(other);
    let known = || names.iter().map(|(_, other)| other);
    let is_offered = |other: &Key| !names.bundled.contains(&other.module) || is_visible(other);
    let namesakes = known().filter(|other| other.name == key.name && is_offered(other));
    match namesakes.min_by_key(|other| (other.arity.abs_diff(key.arity), other.arity, other.module.clone())) {
        Some(other) if is_visible(other) => warning.hint(format!("there is `{other}`")),
        Some(other) => warning.hint(format!("there is `{other}`, which is not imported here")),
        None => {
            let near = known().filter(|other| other.arity == key.arity && is_visible(other));
            warning.suggest(&key.name, near.map(|other| &*other.name))
        }
    }
}
