//! What a name means in each module, and clause bodies with every goal's module made explicit.

use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

use super::term::{Key, Name, Term};

/// What a predicate does with an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meta {
    Plain,
    /// Needs to know its module, but does not call it.
    Module,
    /// Calls it with this many more arguments.
    Closure(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Namespace {
    /// By a predicate's name, each module and arity under which it is known, and the predicate that is meant.
    known: FxHashMap<Name, Vec<(Name, Key)>>,
    meta: FxHashMap<Key, Rc<[Meta]>>,
    /// The modules that the program declares.
    pub modules: FxHashSet<Name>,
    /// The libraries that a program may ask for. All are always there, in module `system`.
    pub libraries: FxHashSet<Name>,
    /// Those of `modules` that are bundled libraries, which do not see what `user` defines.
    pub bundled: FxHashSet<Name>,
    /// Whether the meta-predicates of `user` get a module on their arguments from `user` too.
    pub always_qualifies: bool,
}

/// The arguments of a predicate of `system` that are goals.
pub fn goal_arguments(name: &str, arity: usize) -> &'static [usize] {
    match (name, arity) {
        ("call", 1..) | ("once" | "ignore" | "not" | "\\+", 1) => &[0],
        ("findall", 3 | 4) | ("bagof" | "setof", 3) => &[1],
        ("forall" | "call_cleanup", 2) => &[0, 1],
        ("$table_call", 2) => &[1],
        ("catch", 3) => &[0, 2],
        ("setup_call_cleanup", 3) => &[0, 1, 2],
        _ => &[],
    }
}

/// Whether a term is a control construct whose arguments are bodies.
pub fn is_control(term: &Term) -> bool {
    matches!(term.parts(), ("," | ";" | "|" | "->" | "*->", [_, _]) | ("\\+", [_]))
}

impl Namespace {
    pub fn define(&mut self, key: &Key) {
        self.import(key.module.clone(), key);
    }

    /// Has `key`'s name and arity mean `key` in `module`, whatever they meant before.
    pub fn import(&mut self, module: Name, key: &Key) {
        let meanings = self.known.entry(key.name.clone()).or_default();
        meanings.retain(|(within, other)| *within != module || other.arity != key.arity);
        meanings.push((module, key.clone()));
    }

    pub fn declare_meta(&mut self, key: Key, arguments: Rc<[Meta]>) {
        self.meta.insert(key, arguments);
    }

    /// Empty unless the predicate has a declaration.
    pub fn meta(&self, key: &Key) -> &[Meta] {
        self.meta.get(key).map_or(&[], |arguments| arguments)
    }

    /// Every predicate that is known by this name, once for each module that it is known in.
    pub fn meanings(&self, name: &str) -> impl Iterator<Item = &Key> + use<'_> {
        self.known.get(name).into_iter().flatten().map(|(_, key)| key)
    }

    /// What `module` itself defines or imports under this name.
    pub fn own(&self, module: &str, name: &str, arity: usize) -> Option<&Key> {
        let mut meanings = self.known.get(name)?.iter();
        meanings.find(|(within, key)| key.arity == arity && **within == *module).map(|(_, key)| key)
    }

    /// What a goal means in `module`, which falls back on `user` and then on `system`.
    pub fn find(&self, module: &str, name: &str, arity: usize) -> Option<&Key> {
        let is_library =
            || self.libraries.contains(module) && !self.modules.contains(module) || self.bundled.contains(module);
        self.own(module, name, arity)
            .or_else(|| self.own("user", name, arity).filter(|_| !is_library()))
            .or_else(|| self.own("system", name, arity))
    }

    /// As [`Namespace::find`], and a predicate that nothing defines belongs to `module`.
    pub fn resolve(&self, module: &str, name: &str, arity: usize) -> Key {
        self.find(module, name, arity).cloned().unwrap_or_else(|| Key::new(module, name, arity))
    }

    /// Every known predicate, with the module that it is known in, in no order.
    pub fn iter(&self) -> impl Iterator<Item = &(Name, Key)> {
        self.known.values().flatten()
    }

    /// Puts a term into the form of a clause body of `module`, or gives `None` if some goal in it is not callable.
    /// The terms of `qualified` are known to have their module already. New variables are numbered from `fresh` on.
    pub fn body(&self, module: &str, body: &Term, qualified: &[&Term], fresh: &mut u32) -> Option<Term> {
        let (module, body) = body.unqualified(module);
        let lacks_module = |arg: &Term| !matches!(arg.parts(), (":", [_, _])) && !qualified.contains(&arg);
        let wrapped = |arg: &Term| match context(module) {
            module if module != "user" && lacks_module(arg) => arg.clone().within(module),
            _ => arg.clone(),
        };
        let (name, args) = body.parts();
        match body {
            Term::Var(_) => return Some(Term::system("call", [wrapped(body)])),
            Term::Int(_) | Term::Big(_) | Term::Float(_) => return None,
            _ if body.is("!") => return Some(body.clone()),
            _ if (name, args.len()) == (":", 2) => return Some(Term::system("call", [body.clone()])),
            _ if name == "\\+" && args.len() == 1 => {
                // It is a predicate, so a goal that is not callable is an error only once it is reached.
                let inner = self.body(module, &args[0], qualified, fresh);
                return Some(Term::make(name, [inner.unwrap_or_else(|| Term::system("call", [wrapped(&args[0])]))]));
            }
            _ if is_control(body) => {
                let mut left = self.body(module, &args[0], qualified, fresh)?;
                // `(m:(C -> T) ; E)` is a plain disjunction, and must stay one without the prefix.
                if args[0].parts().0 == ":" && matches!(left.parts(), ("->" | "*->", [_, _])) {
                    left = Term::conjunction([left, Term::system("true", [])]);
                }
                let right = self.body(module, &args[1], qualified, fresh)?;
                return Some(Term::make(if name == "|" { ";" } else { name }, [left, right]));
            }
            _ => {}
        }
        let key = self.resolve(module, name, args.len());
        if self.bundled.contains(&key.module)
            && let Some(body) = super::constraints::as_arithmetic(&key, body)
        {
            return Some(body);
        }
        if &*key.module == "system"
            && let Some((nonterminal, lists)) = plain_phrase(name, args)
        {
            let goal = Term::make(nonterminal.parts().0, [nonterminal.parts().1, &lists].concat());
            let goal = self.body(module, &goal, qualified, fresh)?;
            return Some(Term::conjunction([Term::system("$phrase_lists", lists), goal]));
        }
        if &*key.module == "system" && is_plain_aggregate(name, args) {
            return self.body(module, &Term::make("$aggregate_all", args.to_vec()), qualified, fresh);
        }
        let (mut kinds, mut goals) = (self.meta(&key).iter(), Vec::new());
        let needs_no_mark = &*key.module == "system" || &*key.module == "user" && !self.always_qualifies;
        if kinds.len() == 0 || context(module) == "user" && needs_no_mark {
            return Some(body.clone().within(key.module));
        }
        let goal = body.map_args(|arg| match arg {
            _ if kinds.next() == Some(&Meta::Plain) => arg.clone(),
            _ if !lacks_module(arg) && self.always_qualifies => innermost(arg).clone(),
            _ if !lacks_module(arg) => arg.clone(),
            // The program's own predicate may look at the argument, so one that turns out to have a module gets no other.
            Term::Var(_) if &*key.module != "system" => {
                let [marked, prefix, plain] = [0, 1, 2].map(|offset| Term::Var(*fresh + offset));
                *fresh += 3;
                let is = |value| Term::system("=", [marked.clone(), value]);
                let has_module = [
                    Term::system("nonvar", [arg.clone()]),
                    Term::system("=", [arg.clone(), Term::make(":", [prefix, plain])]),
                ];
                let within = arg.clone().within(context(module));
                goals.push(Term::if_then_else(Term::conjunction(has_module), is(arg.clone()), is(within)));
                marked
            }
            _ => arg.clone().within(context(module)),
        });
        Some(Term::conjunction(goals.into_iter().chain([goal.within(key.module)])))
    }
}

/// `b:g` for `a:b:g`.
fn innermost(term: &Term) -> &Term {
    match term.parts() {
        (":", [Term::Atom(_), inner]) if matches!(inner.parts(), (":", [_, _])) => innermost(inner),
        _ => term,
    }
}

/// The module that the unmarked meta-arguments of a goal in `module` belong to.
pub fn context(module: &str) -> &str {
    if module == "system" { "user" } else { module }
}

/// Whether this is a call of `aggregate_all/3,4` that can have no `Variable^` prefix to take off its goal.
fn is_plain_aggregate(name: &str, args: &[Term]) -> bool {
    let ("aggregate_all", [spec, goal, _] | [spec, _, goal, _]) = (name, args) else { return false };
    let goal = goal.unqualified("user").1;
    args.len() == 3 && matches!(spec.parts(), ("count", []) | ("sum", [_]) | ("max" | "min", [_] | [_, _]))
        || goal.name().is_some() && !matches!(goal.parts(), ("^" | ":", [_, _]))
}

/// For a call of `phrase/2,3` whose grammar body is one nonterminal: that, and the two lists.
pub fn plain_phrase<'a>(name: &str, args: &'a [Term]) -> Option<(&'a Term, [Term; 2])> {
    let (body, lists) = match (name, args) {
        ("phrase", [body, list]) => (body, [list.clone(), Term::atom("[]")]),
        ("phrase", [body, list, rest]) => (body, [list.clone(), rest.clone()]),
        _ => return None,
    };
    // With the lists added, the atoms among these would become control constructs.
    let is_special = matches!(
        body.parts(),
        ("!" | "[]" | "{}" | "," | ";" | "|" | "->" | "*->" | ":", []) | ("{}", [_]) | ("." | ":", [_, _])
    );
    (body.name().is_some() && !is_special && !is_control(body)).then_some((body, lists))
}
