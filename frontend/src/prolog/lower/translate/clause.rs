//! Translates one clause.
//!
//! ```text
//! keep([X|Xs], R) :- X > 0, !, use([X|Xs], R).      keep(L, R) :- L = [X|Xs], X > 0, cut(Barrier), use(L, R).
//!                                                   indexed as keep([X|Xs], R)
//! ```
//!
//! A cut becomes a goal on a variable, which holds the choice point to go back to. A structure of the head that is
//! written again is passed on and not rebuilt, which is safe because equal terms cannot be told apart. The unifications
//! that open a body count for indexing, as nothing can happen before them.

use rustc_hash::{FxHashMap, FxHashSet};
use tercet_abi::prolog::cell::Cell;

use super::{
    Draft, Translator,
    terms::{self, CUT_TO, Counts},
};
use crate::{
    prolog::{
        lower::{
            constants::{Constant, Stored},
            procedure::{BARRIER, FlatClause, Goal, Op, Template},
        },
        program::Term,
        tuning,
    },
    source::Span,
};

/// The clause being translated.
pub struct Scope<'a> {
    /// The name of its procedure.
    pub name: &'a str,
    pub span: Span,
    /// How often each variable occurs in the clause. A construct that has them all keeps the variable to itself.
    pub counts: Counts,
    pub goals: Vec<Goal>,
    /// For the goals being added.
    pub is_joined: bool,
}

impl Scope<'_> {
    /// Notes that `body` has taken the place of a goal with these arguments.
    pub fn recount(&mut self, args: &[Term], body: &Term) {
        body.for_variables(&mut |variable| _ = self.counts.entry(variable).and_modify(|n| *n += 1).or_insert(1));
        args.iter()
            .for_each(|arg| arg.for_variables(&mut |variable| _ = self.counts.entry(variable).and_modify(|n| *n -= 1)));
    }
}

impl Translator<'_> {
    pub(super) fn clause(&mut self, name: &str, draft: Draft, is_auxiliary: bool) -> FlatClause {
        // As a variable, the barrier is passed to a control construct that cuts like any other that it shares.
        let barrier = self.fresh_variable();
        let body = terms::bind_cuts(&draft.body, &Term::make(CUT_TO, [Term::Var(barrier)]));
        let draft = Draft { body, ..draft };
        // A control construct was made to fit with the clause that it came from.
        let Draft { args, body, span } = if is_auxiliary { draft } else { self.fit(draft) };
        // The barrier is counted once more, as if the head had it, so that no construct takes it for its own.
        let (counts, _) = terms::count_variables(args.iter().chain([&body, &Term::Var(barrier)]));
        let mut scope = Scope { name, span, counts, goals: Vec::new(), is_joined: true };
        let mut head: Vec<Template> = args.iter().map(|arg| self.term(arg)).collect();
        self.make_head_mutable(&mut scope, &mut head);
        scope.is_joined = false;
        self.body(&mut scope, &body);
        let mut body = scope.goals;
        // Assignment tells equal terms apart.
        let namings = if self.unit.abilities.assigns { 0 } else { self.share_patterns(&mut head, &mut body) };
        let uses = renumber(barrier, &mut head, &mut body);
        let size = 1 + head.iter().map(Template::size).sum::<usize>() + body.iter().map(Goal::size).sum::<usize>();
        let (index, wary_index) = (index(&head, &body), self.wary_index(&head, &body));
        FlatClause { index, wary_index, head, body, namings, uses, size, span }
    }

    /// None if it would be the same as the index.
    fn wary_index(&self, head: &[Template], body: &[Goal]) -> Option<Vec<Template>> {
        let is_new =
            |(position, arg): (usize, &Template)| matches!(arg, Template::Var(_)) && !head[..position].contains(arg);
        if !self.unit.abilities.wakes {
            return None;
        }
        // A head that binds nothing wakes nothing, so the first goal is still in time.
        let joined = body.iter().take_while(|goal| goal.is_joined).count();
        let in_time = joined.max(head.iter().enumerate().all(is_new).into());
        body.get(in_time).filter(|goal| goal.op == Op::Unify).map(|_| index(head, &body[..in_time]))
    }

    pub(super) fn emit(&mut self, scope: &mut Scope, op: Op, args: &[Term]) {
        let mut args: Vec<Template> = args.iter().map(|arg| self.term(arg)).collect();
        // These only look at their arguments, which can stay data.
        if !matches!(op, Op::Is | Op::Compare(..) | Op::Test(_) | Op::Type(_)) {
            self.make_mutable(scope, &mut args);
        }
        // No procedure is entered with goals waiting to be woken.
        scope.goals.push(Goal { op, args, is_joined: scope.is_joined && !matches!(op, Op::Call(_)) });
    }

    fn term(&mut self, term: &Term) -> Template {
        let constants = &mut self.constants;
        Template::Constant(match term {
            Term::Var(variable) => return Template::Var(*variable),
            Term::Atom(name) => Constant::Immediate(Cell::atom(constants.atom(name))),
            Term::Int(value) => constants.integer(*value),
            Term::Big(value) => constants.big(value),
            Term::Marked(mark, name) => Constant::Immediate(Cell::marked(mark.byte(), constants.atom(name))),
            Term::Rational(parts) => constants.rational(parts),
            Term::Float(value) => {
                self.unit.has_floats = true;
                constants.store(Stored::Float(value.to_bits()))
            }
            Term::Compound(name, args) => {
                let functor = Cell::functor(constants.atom(name), args.len() as u32);
                let args: Vec<Template> = args.iter().map(|arg| self.term(arg)).collect();
                let constant =
                    |arg: &Template| if let Template::Constant(constant) = arg { Some(*constant) } else { None };
                match args.iter().map(constant).collect() {
                    // A ground structure is a constant, and will be data.
                    Some(ground) => self.constants.store(Stored::Compound(functor, ground)),
                    None => return Template::Compound(functor, args.into()),
                }
            }
        })
    }

    /// Names each structure of the head that is written out again, so that it is passed on and not rebuilt. Gives how
    /// many goals that takes.
    fn share_patterns(&mut self, head: &mut [Template], body: &mut Vec<Goal>) -> usize {
        fn visit<'a>(term: &'a Template, enter: &mut impl FnMut(&'a Template) -> bool) {
            if let Template::Compound(_, args) = term
                && enter(term)
            {
                args.iter().for_each(|arg| visit(arg, enter));
            }
        }
        // Arithmetic and its like take their arguments apart as they are written.
        let passes_terms = |goal: &Goal| matches!(goal.op, Op::Unify | Op::Call(_));
        let (mut seen, mut repeated) = (FxHashSet::default(), Vec::new());
        let passed = body.iter().filter(|goal| passes_terms(goal)).flat_map(|goal| &goal.args);
        for (position, term) in head.iter().chain(passed).enumerate() {
            visit(term, &mut |term| {
                let again = seen.contains(term);
                if again && !repeated.contains(term) {
                    repeated.push(term.clone());
                } else if position < head.len() {
                    // Only a structure of the head is there already, to be passed on.
                    seen.insert(term);
                }
                !again
            });
        }
        // The largest first, since naming a part of one would hide the whole.
        repeated.sort_by_key(|term| std::cmp::Reverse(term.size()));
        let count = repeated.len();
        for (position, pattern) in repeated.into_iter().enumerate() {
            let name = Template::Var(self.fresh_variable());
            let passed = body.iter_mut().filter(|goal| passes_terms(goal)).flat_map(|goal| &mut goal.args);
            for term in head.iter_mut().chain(passed) {
                *term = term.rewritten(&mut |term| (*term == pattern).then(|| name.clone()));
            }
            body.insert(position, Goal { op: Op::Unify, args: vec![name, pattern], is_joined: true });
        }
        count
    }
}

/// Numbers the variables from [`BARRIER`] up, and gives the first and last use of each.
fn renumber(barrier: u32, head: &mut [Template], body: &mut [Goal]) -> Vec<(u32, u32)> {
    let (mut numbers, mut uses) = (FxHashMap::from_iter([(barrier, BARRIER)]), vec![(0, 0)]);
    for (position, terms) in (0..).zip([head].into_iter().chain(body.iter_mut().map(|goal| &mut goal.args[..]))) {
        for term in terms {
            *term = term.rewritten(&mut |term| {
                let Template::Var(variable) = term else { return None };
                let number = *numbers.entry(*variable).or_insert_with(|| {
                    uses.push((position, position));
                    uses.len() as u32 - 1
                });
                uses[number as usize].1 = position;
                Some(Template::Var(number))
            });
        }
    }
    uses
}

fn index(head: &[Template], body: &[Goal]) -> Vec<Template> {
    let mut index = head.to_vec();
    for goal in body.iter().take(tuning::MOST_INDEXED_GOALS).take_while(|goal| goal.op == Op::Unify) {
        if let [Template::Var(variable), value] | [value, Template::Var(variable)] = &goal.args[..]
            && !matches!(value, Template::Var(_))
        {
            // One occurrence is enough to index on, and keeps the head small.
            let mut replaced = false;
            for term in &mut index {
                *term = term.rewritten(&mut |term| {
                    (*term == Template::Var(*variable) && !std::mem::replace(&mut replaced, true))
                        .then(|| value.clone())
                });
            }
        }
    }
    index
}
