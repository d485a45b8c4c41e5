//! The predicates that only stand in where a program has none of that name: the autoloaded ones, and the yielding.
//!
//! ```text
//! main :- edges(G, Es), ...                   calls the library's directly
//! main :- consult(data), edges(G, Es), ...    asks the runtime, since `data` may define it
//! ```

use rustc_hash::FxHashSet;

use super::calls::{Call, for_calls};
use crate::prolog::{
    ast::{Source, Step},
    namespace::Meta,
    term::{Key, Name, Term},
    usage::{for_names, may_load, own_terms},
};

const ASSERTING: &[&str] = &["assert", "asserta", "assertz"];
const DEFINING: &[&str] = &["consult", "dynamic", "ensure_loaded", "use_module"];
const READING: &[&str] = &["read", "read_term", "term_to_atom", "atom_to_term"];

/// Whether a program that asserts this predicate has no use for the library's before it does.
pub fn stands_in(source: &Source, key: &Key) -> bool {
    let own = (&*key.name, key.arity);
    !source.dialect.always_autoloads()
        && (source.dialect.yielding().any(|it| it == own)
            || source.autoloaded.iter().any(|it| (&*it.name, it.arity) == own))
}

pub fn bind(source: &mut Source) {
    let mut mentioned = FxHashSet::default();
    for_names(source, |name| _ = mentioned.insert(name.clone()));
    let is_ours = |&(name, arity): &(&str, usize)| {
        mentioned.contains(name) && source.names.find("user", name, arity).is_some_and(|key| &*key.module == "system")
    };
    let mut open: Vec<_> =
        source.dialect.yielding().filter(is_ours).map(|(name, arity)| (Name::from(name), arity)).collect();
    let autoloads = source.dialect.always_autoloads() || !source.allows_undefined;
    for key in std::mem::take(&mut source.autoloaded) {
        if autoloads && source.names.find("user", &key.name, key.arity).is_none() {
            source.steps.push(Step::Declare(Term::system("$autoload", [key.indicator()])));
            source.names.import("system".into(), &key);
            open.extend(mentioned.contains(&key.name).then_some((key.name, key.arity)));
        }
    }
    if open.is_empty() || !may_define_any(source) {
        return;
    }
    // Each module asks for itself, so that a goal among the arguments keeps its module.
    source.defers_to_runtime = true;
    let modules = source.names.modules.difference(&source.names.bundled).cloned();
    for module in modules.chain(["user".into()]).collect::<Vec<Name>>() {
        for (name, arity) in &open {
            if source.names.own(&module, name, *arity).is_none() {
                source.names.define(&Key::new(module.clone(), name.clone(), *arity));
            }
        }
    }
}

/// Whether the program may come by a predicate that its text does not show.
pub fn may_define_any(source: &Source) -> bool {
    let (mut defines, mut reads, mut calls_data) = (false, false, false);
    for_calls(source, &mut |Call { module, goal, more }, _| {
        if source.names.bundled.contains(module) {
            return;
        }
        let (name, args) = goal.parts();
        let kinds = source.names.find(module, name, args.len() + more).map_or(&[][..], |key| source.names.meta(key));
        defines |= DEFINING.contains(&name);
        reads |= READING.contains(&name);
        calls_data |= args.iter().zip(kinds).any(|it| matches!(it, (Term::Var(_), Meta::Closure(_))));
    });
    let makes_goal = reads && calls_data || own_terms(source).any(names_definer);
    source.asserts_unknown || source.opens_top_level() || defines || makes_goal || may_load(source)
}

/// As `Goal =.. [assertz, Fact]` does.
fn names_definer(term: &Term) -> bool {
    match term.parts() {
        (name, []) => ASSERTING.contains(&name) || name == "consult",
        (_, args) => args.iter().any(names_definer),
    }
}
