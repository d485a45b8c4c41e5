//! Flattens a body. Each control construct becomes a call of an *auxiliary* procedure, which the generator inlines.
//!
//! ```text
//! p(X) :- ( a(X) -> b, ! ; c ), d.      p(X) :- aux(X, Barrier), d.
//!                                       aux(X, Outer) :- a(X), !, b, cut(Outer).
//!                                       aux(X, Outer) :- c.
//! ```
//!
//! So the generator has only clauses to choose among, and indexing and pending choice points serve both. The meaning of
//! a cut is kept: the clause's own were bound to its barrier beforehand, so the `!` that stands for `->` cuts only the
//! auxiliary's clauses.

use tercet_abi::prolog::machine::MAX_ARGS;

use super::{
    Draft, Translator,
    clause::Scope,
    terms::{self, APART, CUT_TO, GENERAL, JOINED, opaque},
};
use crate::prolog::{
    lower::procedure::{Op, Provenance},
    namespace::is_control,
    program::{Key, Term},
    tuning,
};

impl Translator<'_> {
    pub(super) fn body(&mut self, scope: &mut Scope, body: &Term) {
        let goals = body.conjuncts();
        if goals.len() > tuning::LONGEST_BODY {
            // The cuts are bound to their barrier by now, so they can move to another procedure.
            for group in goals.chunks(goals.len().div_ceil(tuning::LONGEST_BODY).max(tuning::LONGEST_BODY)) {
                let group = Term::conjunction(group.iter().copied().cloned());
                self.auxiliary(scope, &group, vec![group.clone()]);
            }
            return;
        }
        for (position, &goal) in goals.iter().enumerate() {
            let cut_follows = goals.get(position + 1).is_some_and(|next| next.parts().0 == CUT_TO);
            match goal.parts() {
                (CUT_TO, args) => self.emit(scope, Op::Cut, args),
                (APART, [inner]) => self.auxiliary(scope, goal, vec![inner.clone()]),
                ("\\+", [inner]) => {
                    // `\+ G` is `( G, !, fail ; true )`.
                    let refuted = Term::conjunction([opaque(inner), Term::atom("!"), Term::system("fail", [])]);
                    self.auxiliary(scope, goal, vec![refuted, Term::system("true", [])]);
                }
                // With no else, a soft cut has nothing to remove.
                ("*->", [condition, then]) => self.body(scope, &Term::conjunction([opaque(condition), then.clone()])),
                (";", [first, otherwise]) if let ("*->", [condition, then]) = first.parts() => {
                    self.soft_cut(scope, condition, then, otherwise);
                }
                (";" | "->", [_, _]) => self.auxiliary(scope, goal, branches(goal)),
                (JOINED, [inner]) => {
                    let was_joined = std::mem::replace(&mut scope.is_joined, true);
                    self.body(scope, inner);
                    scope.is_joined = was_joined;
                }
                (GENERAL, [inner]) => self.goal(scope, inner, false),
                _ if let Some(bodies) = self.with_shortcuts(goal) => self.auxiliary(scope, goal, bodies),
                _ => self.goal(scope, goal, cut_follows),
            }
        }
    }

    /// The clause bodies that stand for a call of a built-in, if it has shortcuts.
    fn with_shortcuts(&self, goal: &Term) -> Option<Vec<Term>> {
        let ("system", plain) = goal.unqualified("user") else { return None };
        let (name, args) = plain.parts();
        let mut bodies = self.shortcuts(name, args);
        (self.optimise && !bodies.is_empty()).then(|| {
            // The marker keeps the last case from being given shortcuts again.
            bodies.push(Term::make(GENERAL, [goal.clone()]));
            bodies
        })
    }

    /// Calls a new procedure with these clause bodies, in place of `construct`.
    pub(super) fn auxiliary(&mut self, scope: &mut Scope, construct: &Term, bodies: Vec<Term>) {
        // A variable that occurs only within is new in each branch, and needs no passing.
        let args = shared_variables(scope, construct);
        let drafts = bodies.into_iter().map(|body| Draft { args: args.clone(), body, span: scope.span }).collect();
        let id = self.add_procedure(scope.name.to_string(), Provenance::Construct, drafts);
        self.emit(scope, Op::Call(id), &args);
    }

    /// The runtime runs the condition, and says whether it had a solution.
    fn soft_cut(&mut self, scope: &mut Scope, condition: &Term, then: &Term, otherwise: &Term) {
        let solved = self.fresh_variable();
        // Twice in the call, and once in the test after it.
        scope.counts.insert(solved, 3);
        let is = |value| Term::system("=", [Term::Var(solved), Term::atom(value)]);
        let condition = self.helper(scope, shared_variables(scope, condition), condition.clone());
        self.runtime_goal(scope, "call", &[Term::make(";", [Term::make("*->", [condition, is("true")]), is("false")])]);
        self.body(scope, &Term::make(";", [Term::make("->", [is("true"), then.clone()]), otherwise.clone()]));
    }

    /// Compiles a body as a predicate that the runtime can call, and gives the goal that does.
    pub(super) fn helper(&mut self, scope: &Scope, args: Vec<Term>, body: Term) -> Term {
        let name = format!("$goal {}", self.unit.procedures.len());
        let goal = Term::system(&name, args.clone());
        let key = Key::new("system", name, args.len());
        let id = self.add_procedure(
            scope.name.to_string(),
            Provenance::Predicate(key.clone()),
            vec![Draft { args, body, span: scope.span }],
        );
        self.by_key.insert(key.clone(), id);
        self.export(&key);
        goal
    }

    /// The body that `call(Closure, Extra...)` runs, if that is known now. Its cuts are still `!`.
    pub(super) fn known_body(&mut self, closure: &Term, extra: &[Term]) -> Option<Term> {
        /// A variable in the place of a goal may be a cut, or not callable, by the time of the call.
        fn is_settled(goal: &Term) -> bool {
            let goal = goal.unqualified("user").1;
            match goal.parts() {
                (_, args) if is_control(goal) => args.iter().all(is_settled),
                (":", [_, _]) => false,
                (_, args) => matches!(goal, Term::Atom(_) | Term::Compound(..)) && args.len() <= MAX_ARGS,
            }
        }
        let (module, closure) = closure.unqualified("user");
        let (name, args) = closure.parts();
        let goal = Term::make(name, [args, extra].concat());
        (is_settled(closure) && is_settled(&goal)).then(|| self.program.body(module, &goal, &mut self.next_variable))?
    }

    /// As `known_body`, or else a call at run time. Either way its cuts are local.
    pub(super) fn called(&mut self, goal: &Term) -> Term {
        self.known_body(goal, &[]).map_or_else(|| Term::system("call", [goal.clone()]), |body| opaque(&body))
    }
}

/// The variables of `construct` that the rest of the clause has too.
pub fn shared_variables(scope: &Scope, construct: &Term) -> Vec<Term> {
    let (counts, order) = terms::count_variables([construct]);
    let shared = |variable: &u32| {
        let total = scope.counts[variable];
        debug_assert!(counts[variable] <= total, "a goal was rewritten, and its variables were not counted again");
        counts[variable] < total
    };
    order.into_iter().filter(shared).map(Term::Var).collect()
}

/// The clause bodies of a disjunction or an if-then-else.
fn branches(mut construct: &Term) -> Vec<Term> {
    let branch = |body: &Term| match body.parts() {
        ("->", [condition, then]) => Term::conjunction([opaque(condition), Term::atom("!"), then.clone()]),
        _ => body.clone(),
    };
    let mut bodies = Vec::new();
    // A chain of branches is one procedure, so one switch can tell them all apart. A soft cut ends the chain.
    while let (";", [first, rest]) = construct.parts()
        && !matches!(first.parts(), ("*->", [_, _]))
    {
        bodies.push(branch(first));
        construct = rest;
    }
    bodies.push(branch(construct));
    bodies
}
