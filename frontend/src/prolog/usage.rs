//! What a program mentions, and so what it may need of the libraries.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    ast::{Definition, Source, Step},
    namespace::{Meta, is_control, plain_phrase},
    term::{Key, Name, Term},
};
use crate::source::{FileId, Sources, Span};

/// What the runtime calls in a module without any clause naming it.
const HOOKS: &[&str] = &["attr_unify_hook", "attribute_goals"];

/// Visits the name of every atom and compound term in the program's own bodies, heads' arguments and directives.
pub fn for_names<'a>(source: &'a Source, mut visit: impl FnMut(&'a Name)) {
    own_terms(source).for_each(|term| names_in(term, &mut visit));
}

pub fn own_terms(source: &Source) -> impl Iterator<Item = &Term> {
    let own = source.definitions.iter().filter(|it| it.dynamic || !source.names.bundled.contains(&it.key.module));
    let goals = source.steps.iter().filter_map(|step| match step {
        Step::SetUp(goal) | Step::Run(goal) => Some(goal),
        _ => None,
    });
    let goals = goals.chain(&source.main).map(|goal| &goal.term);
    own.flat_map(terms_of).chain(goals)
}

pub fn terms_of(definition: &Definition) -> impl Iterator<Item = &Term> {
    definition.rules.iter().flat_map(|rule| rule.head.parts().1.iter().chain(&rule.body))
}

/// The names that a predicate's clauses mention.
pub fn names_of(definition: &Definition) -> Vec<&str> {
    let mut names = Vec::new();
    terms_of(definition).for_each(|term| names_in(term, &mut |name| names.push(&**name)));
    names
}

fn names_in<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Name)) {
    term.name().into_iter().for_each(&mut *visit);
    for arg in term.parts().1 {
        names_in(arg, visit);
    }
}

/// The names that the program mentions, and those that the bundled predicates of these names mention in turn. Going by
/// name alone covers closures and goals that are passed around as data.
pub fn reachable_names(source: &Source) -> FxHashSet<&str> {
    let mut bundled: FxHashMap<&str, Vec<&Definition>> = FxHashMap::default();
    let in_use = source.definitions.iter().filter(|it| !source.idle.contains(&it.key.module));
    for definition in in_use.filter(|it| source.names.bundled.contains(&it.key.module)) {
        bundled.entry(&definition.key.name).or_default().push(definition);
    }
    let mut reached: FxHashSet<&str> = HOOKS.iter().copied().collect();
    for_names(source, |name| _ = reached.insert(name));
    let mut waiting: Vec<&str> = bundled.keys().copied().filter(|name| reached.contains(name)).collect();
    while let Some(name) = waiting.pop() {
        let names = bundled.get(name).into_iter().flatten().copied().flat_map(names_of);
        waiting.extend(names.filter(|name| reached.insert(name)));
    }
    reached
}

/// The names that the directives mention, and those that the predicates of these names mention in turn.
pub fn called_names(source: &Source) -> FxHashSet<&str> {
    let (mut reached, mut waiting) = (FxHashSet::default(), Vec::new());
    for step in &source.steps {
        match step {
            Step::Run(goal) => names_in(&goal.term, &mut |name| waiting.push(&**name)),
            Step::Interact => for_names(source, |name| waiting.push(name)),
            _ => {}
        }
    }
    while let Some(name) = waiting.pop() {
        if reached.insert(name) {
            let places = source.names.meanings(name).filter_map(|key| source.places.get(key));
            waiting.extend(places.flat_map(|&place| names_of(&source.definitions[place])));
        }
    }
    reached
}

/// Whether the program may load source files while it runs.
pub fn may_load(source: &Source) -> bool {
    loads_among(&bound_library(source))
}

pub fn loads_among(bound: &[Key]) -> bool {
    bound
        .iter()
        .any(|key| matches!(&*key.name, "consult" | "." | "ensure_loaded" | "use_module" | "load_files" | "prolog"))
}

/// Whether SWI-Prolog has this predicate dynamic and multifile from the start.
pub fn is_shared_hook(key: &Key) -> bool {
    match (&*key.module, &*key.name, key.arity) {
        ("user" | "$system" | "system", "term_expansion" | "goal_expansion", 2 | 4) => true,
        ("user", "file_search_path", 2) | ("user", "library_directory" | "portray", 1) => true,
        ("user", "message_hook" | "exception", 3) => true,
        (module, ..) => module == "prolog",
    }
}

/// The predicate of a clause, if its head is known.
pub fn head_key(module: &str, clause: &Term) -> Option<Key> {
    let (module, clause) = clause.unqualified(module);
    let head = if let (":-", [head, _]) = clause.parts() { head } else { clause };
    let (module, head) = head.unqualified(module);
    Some(Key::new(module, head.name()?.clone(), head.parts().1.len()))
}

/// The absolute name of a file.
pub fn file_atom(sources: &Sources, file: FileId) -> Term {
    Term::atom(&sources.path(file).map_or_else(|| sources.name(file).to_owned(), |path| sources.absolute(path)))
}

/// The goal that has `prolog_load_context/2` answer for a term at `span`, which is read for the file `unit`.
pub fn place_goal(sources: &Sources, unit: FileId, module: &str, span: Span) -> Term {
    let [file, unit] = [span.file, unit].map(|file| file_atom(sources, file));
    let place = Term::make("place", [file, unit, Term::atom(module), Term::Int(sources.line(span).into())]);
    Term::system("$set_place", [place])
}

/// The predicates of the library that static clauses and directives call and that a program could define, each with the
/// module of its caller. Compiled code calls them directly.
pub fn bound_library(source: &Source) -> Vec<Key> {
    let fixed =
        source.definitions.iter().filter(|it| !it.is_dynamic() && !source.names.bundled.contains(&it.key.module));
    let bodies =
        fixed.flat_map(|it| it.rules.iter().filter_map(|rule| Some((&*it.key.module, rule.body.as_ref()?, 0))));
    let mut waiting: Vec<(&str, &Term, usize)> = bodies.collect();
    waiting.extend(source.steps.iter().filter_map(|step| match step {
        Step::Run(goal) => Some(("user", &goal.term, 0)),
        _ => None,
    }));
    waiting.extend(source.main.iter().map(|goal| ("user", &goal.term, 0)));
    let (mut seen, mut bound) = (FxHashSet::default(), Vec::new());
    while let Some((module, goal, more)) = waiting.pop() {
        let (module, goal) = goal.unqualified(module);
        let (name, args) = goal.parts();
        match (name, args) {
            _ if is_control(goal) => waiting.extend(args.iter().map(|part| (module, part, more))),
            ("^", [_, goal]) => waiting.push((module, goal, more)),
            (">>", [parameters, body]) => {
                let parameters = if let ("/", [_, parameters]) = parameters.parts() { parameters } else { parameters };
                waiting.push((module, body, more.saturating_sub(parameters.elements().0.len())));
            }
            _ => {
                let Some(key) = source.names.find(module, name, args.len() + more) else { continue };
                if &*key.module == "system" && !tercet_reader::is_core(name, key.arity) && seen.insert((module, key)) {
                    bound.push(Key::new(module, name, key.arity));
                }
                waiting.extend(plain_phrase(name, args).map(|(nonterminal, _)| (module, nonterminal, 2)));
                waiting.extend(args.iter().zip(source.names.meta(key)).filter_map(|(arg, kind)| match kind {
                    Meta::Closure(more) => Some((module, arg, *more)),
                    _ => None,
                }));
            }
        }
    }
    bound
}
