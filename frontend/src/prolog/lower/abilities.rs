//! Whether a program needs code that wakes goals, or that bears assignment to arguments. Each costs time, so it is
//! switched on only by use.
//!
//! ```text
//! main :- freeze(X, p(X)), q(X).        the call of `freeze/2` can be reached
//! main :- G = dif(X, a), run(G).        `run/1` may call any goal, and the name is there
//! main :- read(G), call(G).             neither: the runtime refuses `dif/2`, and says why
//! ```

use tercet_abi::prolog::program::{ASSIGNS, LINKS, WAKES};

use crate::prolog::{
    ast::{Source, Step},
    program::{Program, Term},
    term::Key,
    usage::reachable_names,
};

/// The names of the constraint solver's built-ins start with this.
pub const SOLVER_PREFIX: &str = "$fd_";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Abilities {
    /// Variables may have attributes, so a binding may wake goals.
    pub wakes: bool,
    /// The arguments of a structure may change.
    pub assigns: bool,
    /// The program names an assignment that backtracking does not undo.
    pub assigns_for_good: bool,
    /// Or one of those that does not copy its value. Only the collector cares.
    pub links: bool,
    /// A time limit may run out, so even code that makes no terms looks at the heap's limit.
    pub polls: bool,
}

const NONE: Abilities = Abilities { wakes: false, assigns: false, assigns_for_good: false, links: false, polls: false };
const WAKING: Abilities = Abilities { wakes: true, ..NONE };
const ASSIGNING: Abilities = Abilities { assigns: true, ..NONE };
const ASSIGNING_FOR_GOOD: Abilities = Abilities { assigns_for_good: true, ..ASSIGNING };
const LINKING: Abilities = Abilities { links: true, ..ASSIGNING_FOR_GOOD };
/// A query that assigns for good is safe too, though a clause may be passed over for what a term held before.
const FOR_QUERIES: Abilities = WAKING.or(ASSIGNING);

/// The predicates of `system` that need something.
const NEEDS: &[(&str, usize, Abilities)] = &[
    ("put_attr", 3, WAKING),
    ("put_attrs", 2, WAKING),
    ("freeze", 2, WAKING),
    ("when", 2, WAKING),
    ("dif", 2, WAKING),
    ("setarg", 3, ASSIGNING),
    ("nb_setarg", 3, ASSIGNING_FOR_GOOD),
    ("nb_linkarg", 3, LINKING),
    ("nb_linkval", 2, LINKING),
    ("$alarm", 1, Abilities { polls: true, ..NONE }),
    ("prolog", 0, FOR_QUERIES),
];

impl Abilities {
    pub const fn or(self, other: Abilities) -> Abilities {
        Abilities {
            wakes: self.wakes || other.wakes,
            assigns: self.assigns || other.assigns,
            assigns_for_good: self.assigns_for_good || other.assigns_for_good,
            links: self.links || other.links,
            polls: self.polls || other.polls,
        }
    }

    /// For `Descriptor::abilities`.
    pub fn bits(self) -> usize {
        usize::from(self.wakes) * WAKES + usize::from(self.assigns) * ASSIGNS + usize::from(self.links) * LINKS
    }

    /// What a call of a predicate of `system` needs.
    pub fn for_goal(name: &str, arity: usize) -> Abilities {
        let listed = NEEDS.iter().find(|need| (need.0, need.1) == (name, arity)).map(|need| need.2);
        listed.unwrap_or(Abilities { wakes: name.starts_with(SOLVER_PREFIX), ..NONE })
    }

    /// What is needed by goals that are not in the source: those typed at the top level, or loaded from a file.
    pub fn for_input(program: &Program) -> Abilities {
        if program.interactive { FOR_QUERIES } else { Abilities { wakes: program.loads, ..NONE } }
    }

    /// What is needed if any term in the source may be called, perhaps with more arguments.
    pub fn for_mentions(source: &Source) -> Abilities {
        let (reachable, mut found) = (reachable_names(source), Abilities::default());
        for definition in &source.definitions {
            let module = &definition.key.module;
            let is_reached = reachable.contains(&*definition.key.name) && !source.idle.contains(module);
            if !source.names.bundled.contains(module) || is_reached {
                let terms = definition.rules.iter().flat_map(|rule| rule.head.parts().1.iter().chain(&rule.body));
                found = found.or(mentioned(source, terms.map(|term| (&**module, term)).collect()));
            }
        }
        let goals = source.steps.iter().filter_map(|step| match step {
            Step::SetUp(goal) | Step::Run(goal) => Some(goal),
            _ => None,
        });
        found.or(mentioned(source, goals.chain(&source.main).map(|goal| ("user", &goal.term)).collect()))
    }
}

/// Each term comes with the module in which its names are looked up.
fn mentioned<'a>(source: &Source, mut terms: Vec<(&'a str, &'a Term)>) -> Abilities {
    let mut found = Abilities::default();
    while let Some((module, term)) = terms.pop() {
        let (module, term) = term.unqualified(module);
        let (name, args) = term.parts();
        // `prolog` is as likely to be the name of a module, or of the language.
        let may_be_called = |arity: usize| arity > 0 && args.len() <= arity;
        for &(_, arity, needs) in NEEDS.iter().filter(|need| need.0 == name && may_be_called(need.1)) {
            let may_be_ours =
                |key: &Key| &*key.module == "system" || source.defers_to_runtime && !source.places.contains_key(key);
            if source.names.find(module, name, arity).is_some_and(may_be_ours) {
                found = found.or(needs);
            }
        }
        found.wakes |= name.starts_with(SOLVER_PREFIX);
        terms.extend(args.iter().map(|arg| (module, arg)));
    }
    found
}
