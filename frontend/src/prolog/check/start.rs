//! Decides what a program does once its directives are done.

use crate::prolog::{
    ast::{Definition, Goal, Rule, Source, Step},
    term::{Key, Term},
};

/// Adds the last step: the goal declared as main, or with no other goal `main` or else the top level.
pub fn choose_start(source: &mut Source) {
    pass_arguments(source);
    if source.main.is_some() || !source.has_goals() {
        let main = source.main.take().or_else(|| main_goal(source));
        source.ends_with_main = main.is_some();
        source.steps.push(main.map_or(Step::Interact, Step::Run));
    }
}

/// Where a module has only `main/1`, adds a `main/0` that calls it with the command line.
fn pass_arguments(source: &mut Source) {
    let is_main = |it: &&Definition| &*it.key.name == "main" && it.key.arity == 1 && !it.rules.is_empty();
    let mains: Vec<_> =
        source.definitions.iter().filter(is_main).map(|it| (it.key.clone(), it.rules[0].span)).collect();
    for (Key { module, .. }, span) in mains {
        if source.names.own(&module, "main", 0).is_none() {
            let body =
                Term::conjunction([Term::system("$arguments", [Term::Var(0)]), Term::make("main", [Term::Var(0)])]);
            source.add(&Key::new(module, "main", 0), Rule { head: Term::atom("main"), body: Some(body), span });
        }
    }
}

/// Calls the `main` that `user` defines or imports.
fn main_goal(source: &Source) -> Option<Goal> {
    [0, 1].into_iter().find_map(|arity| {
        let module = source.names.own("user", "main", arity)?.module.clone();
        let place = *source.places.get(&Key::new(module.clone(), "main", 0))?;
        let span = source.definitions[place].rules.first()?.span;
        Some(Goal { term: Term::atom("main").within(module), span })
    })
}
