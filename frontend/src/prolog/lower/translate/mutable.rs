//! Where a program can assign to arguments, has each run of a clause make its own compound terms.
//!
//! ```text
//! p :- q(count(0)).                    count(0) is built on the heap, as if it had a variable in it
//! p :- q(row(0, 0, ..., 0)).           p :- duplicate_term(row(0, 0, ..., 0), R), q(R).
//! p(L) :- maplist(add(sum(0)), L).     p(L) :- S = sum(0), maplist(add(S), L).
//! ```
//!
//! Otherwise the first two would be read-only data, and a copy of `maplist/2` would build `sum(0)` for each element.

use super::{Translator, clause::Scope};
use crate::prolog::{
    lower::procedure::{Binds, Builtin, Goal, Grounds, Op, Template, Wakes},
    namespace::is_control,
    program::{self, Term},
    tuning,
};

impl Translator<'_> {
    /// Leaves no compound constant in a goal's arguments. The goals that copy the large ones are added to `scope`.
    pub(super) fn make_mutable(&mut self, scope: &mut Scope, args: &mut [Template]) {
        for (constant, name) in self.without_constants(args) {
            self.duplicate(scope, constant, name);
        }
    }

    pub(super) fn make_head_mutable(&mut self, scope: &mut Scope, head: &mut [Template]) {
        for (constant, name) in self.without_constants(head) {
            // With a new variable for its result, the built-in needs no choice point pushed.
            let copy = Template::Var(self.fresh_variable());
            self.duplicate(scope, constant, copy.clone());
            scope.goals.push(Goal { op: Op::Unify, args: vec![name, copy], is_joined: true });
        }
    }

    /// Gives each constant that is too large to build, and the variable that has taken its place.
    fn without_constants(&mut self, terms: &mut [Template]) -> Vec<(Template, Template)> {
        let mut large = Vec::new();
        if self.unit.abilities.assigns {
            for term in terms {
                *term = self.thawed(term, true, &mut large);
            }
        }
        large
    }

    fn thawed(&mut self, term: &Template, is_outermost: bool, large: &mut Vec<(Template, Template)>) -> Template {
        let (functor, args): (_, Vec<Template>) = match *term {
            Template::Compound(functor, ref args) => (functor, args.to_vec()),
            Template::Constant(constant) if let Some((functor, args)) = self.constants.compound(constant) => {
                // The outermost functor is kept if it can be, to index on.
                let size = if is_outermost { args.len() } else { self.constants.size(constant) };
                if size > tuning::LARGEST_BUILT_CONSTANT {
                    let name = Template::Var(self.fresh_variable());
                    large.push((term.clone(), name.clone()));
                    return name;
                }
                (functor, args.iter().copied().map(Template::Constant).collect())
            }
            _ => return term.clone(),
        };
        Template::Compound(functor, args.iter().map(|arg| self.thawed(arg, false, large)).collect())
    }

    fn duplicate(&mut self, scope: &mut Scope, constant: Template, copy: Template) {
        let Some(&program::Builtin::Deterministic(number)) = self.program.builtins.get(&("duplicate_term".into(), 2))
        else {
            unreachable!("`duplicate_term/2` is a deterministic built-in")
        };
        let op = Op::Builtin(Builtin { number, grounds: Grounds::Last, binds: Binds::Arguments, wakes: Wakes::Never });
        scope.goals.push(Goal { op, args: vec![constant, copy], is_joined: scope.is_joined });
    }

    /// A closure of `module` with variables for the structures that it passes on. Goals that bind them go to `scope`.
    pub(super) fn with_data_named(&mut self, scope: &mut Scope, module: &str, closure: &Term) -> Term {
        let (name, args) = closure.parts();
        if let (":", [Term::Atom(module), inner]) = (name, args) {
            return self.with_data_named(scope, module, inner).within(module.clone());
        }
        let named = |(position, arg): (usize, &Term)| match arg {
            Term::Compound(..) if is_control(closure) || self.program.calls_argument(module, closure, position) => {
                self.with_data_named(scope, module, arg)
            }
            Term::Compound(..) => {
                let variable = self.fresh_variable();
                scope.counts.insert(variable, 2);
                self.emit(scope, Op::Unify, &[Term::Var(variable), arg.clone()]);
                Term::Var(variable)
            }
            _ => arg.clone(),
        };
        if args.is_empty() {
            closure.clone()
        } else {
            Term::make(name, args.iter().enumerate().map(named).collect::<Vec<_>>())
        }
    }
}
