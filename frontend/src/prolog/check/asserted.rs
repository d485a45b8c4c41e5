//! Finds the predicates that a program asserts without declaring them.
//!
//! Calls of such a predicate go through the runtime, which gives them the library's until the first `assert`.

use rustc_hash::FxHashSet;

use super::{
    calls::{Call, for_calls},
    stand_ins::stands_in,
};
use crate::{
    prolog::{
        ast::{Source, Step},
        namespace::Meta,
        program::Builtin,
        term::{Key, Term},
        usage::{head_key, is_shared_hook},
    },
    source::Span,
};

/// Makes them known, so that they hide the library's.
pub fn define_asserted(source: &mut Source) {
    let (mut asserted, mut unknown) = (Vec::new(), FxHashSet::default());
    for_calls(source, &mut |Call { module, goal, more }, span| {
        let (name, args) = goal.parts();
        if matches!(name, "assert" | "asserta" | "assertz" | "retractall") && matches!(args.len() + more, 1 | 2) {
            if args.len() + more == 2 && source.names.find(module, name, 2).is_none_or(|key| &*key.module != "system") {
                return;
            }
            match args.first().and_then(|clause| head_key(module, clause)) {
                Some(key) => asserted.push(key),
                None => _ = unknown.insert(span),
            }
        }
    });
    source.asserts_unknown = !unknown.is_empty();
    let written = asserted.len();
    if source.asserts_unknown {
        asserted.extend(library_names_in_data(source, &unknown));
    }
    for (index, key) in asserted.into_iter().enumerate() {
        if let Some(&place) = source.places.get(&key).filter(|_| is_shared_hook(&key)) {
            source.definitions[place].dynamic |= source.dialect.has_extended_loading();
        }
        let own = source.names.own(&key.module, &key.name, key.arity);
        // A library that takes a built-in's place gives way as the built-in would.
        let is_replaced = |own: &&Key| {
            source.names.bundled.contains(&own.module) && source.names.own("system", &key.name, key.arity).is_some()
        };
        let replacement = own.filter(|_| &*key.module == "user").filter(is_replaced).map(Key::indicator);
        let is_free = (own.is_none() || replacement.is_some()) && &*key.module != "system";
        if is_free && !source.dialect.protects(&key.name, key.arity) {
            source.names.define(&key);
            if let Some(import) = replacement.map(|it| Term::system("$import", [Term::atom("user"), it])) {
                source.steps.retain(|step| !matches!(step, Step::Declare(goal) if *goal == import));
            }
            if index < written && stands_in(source, &key) {
                source.steps.push(Step::Declare(Term::system("$undefined", [key.indicator()])));
            }
        }
    }
}

/// What these clauses, which assert a variable, are likely to define: in `Fact = last(monday, rain), assertz(Fact)`,
/// `last/2`. Data elsewhere does not count, or a meta-interpreter's table of built-ins would make all their calls slow.
/// Predicates that call goals are left out, since the compiler must see those calls.
fn library_names_in_data(source: &Source, clauses: &FxHashSet<Span>) -> Vec<Key> {
    let mut data: Vec<(&str, &Term)> = Vec::new();
    for_calls(source, &mut |Call { module, goal, more }, span| {
        if !clauses.contains(&span) {
            return;
        }
        let (name, args) = goal.parts();
        let kinds = source.names.find(module, name, args.len() + more).map_or(&[][..], |key| source.names.meta(key));
        let is_data = |(position, _): &(usize, &Term)| !matches!(kinds.get(*position), Some(Meta::Closure(_)));
        data.extend(args.iter().enumerate().filter(is_data).map(|(_, arg)| (module, arg)));
    });
    let calls_no_goal = |key: &Key| match source.builtins.get(&(key.name.clone(), key.arity)) {
        Some(builtin) => matches!(builtin, Builtin::Deterministic(_)),
        None => source.library.iter().any(|predicate| predicate.key == *key),
    };
    let mut found = Vec::new();
    while let Some((module, term)) = data.pop() {
        let (name, args) = term.parts();
        // The body of a rule defines nothing.
        data.extend(args.iter().take(if name == ":-" { 1 } else { args.len() }).map(|arg| (module, arg)));
        if !args.is_empty()
            && let Some(key) = source.names.find(module, name, args.len()).filter(|key| &*key.module == "system")
            && source.names.meta(key).is_empty()
            && calls_no_goal(key)
        {
            found.push(Key::new(module, name, args.len()));
        }
    }
    found
}

/// Keeps as data the static predicates that the program abolishes or makes dynamic while it runs, where it may.
pub fn keep_changeable(source: &mut Source) {
    let mut places = Vec::new();
    for_calls(source, &mut |Call { module, goal, .. }, _| {
        let (name, arity) = match goal.parts() {
            ("abolish", [name, arity]) => (name, arity),
            ("abolish" | "dynamic", [indicator]) => {
                let (module, indicator) = indicator.unqualified(module);
                let ("/", [name, arity]) = indicator.parts() else { return };
                return places.extend(place_of(source, module, name, arity));
            }
            _ => return,
        };
        places.extend(place_of(source, module, name, arity));
    });
    places.into_iter().for_each(|place| source.definitions[place].cold = true);
}

fn place_of(source: &Source, module: &str, name: &Term, arity: &Term) -> Option<usize> {
    let ((module, name), &Term::Int(arity)) = (name.unqualified(module), arity) else { return None };
    source.places.get(source.names.own(module, name.name()?, arity.try_into().ok()?)?).copied()
}
