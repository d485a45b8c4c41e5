//! Rewrites a clause that has a huge term or very many variables, so that the code for it grows in step with its size.
//!
//! ```text
//! p :- q(f(Huge1, Huge2)).           p :- A = Huge1, B = Huge2, q(f(A, B)).
//! p :- a(X1), ..., b(X1), ...        p :- functor(S, variables, 900), arg(1, S, A), a(A), ..., arg(1, S, B), b(B), ...
//! ```
//!
//! A function can be split between the new goals, and each call saves one cell in place of hundreds. Both are safe
//! because unifying a new variable can neither fail nor be seen.

use rustc_hash::FxHashMap;
use tercet_abi::prolog::machine::MAX_ARGS;

use super::{
    Draft, Translator,
    terms::{self, APART, CUT_TO, JOINED},
};
use crate::prolog::{program::Term, tuning};

impl Translator<'_> {
    /// Leaves an ordinary clause as it is.
    pub(super) fn fit(&mut self, draft: Draft) -> Draft {
        if draft.args.iter().chain([&draft.body]).map(terms::size).sum::<usize>() <= tuning::LARGEST_TERM {
            return draft;
        }
        let mut goals = Vec::new();
        let args = self.cut_down_all(&draft.args, &mut goals);
        // A head's term is taken apart from the outside in. A goal's is built from the inside out.
        goals.reverse();
        let mut goals = self.joined(goals);
        goals.push(map_goals(&draft.body, &mut |goal| {
            let (module, goal) = goal.unqualified("user");
            let (name, args) = goal.parts();
            let mut goals = Vec::new();
            let args = self.cut_down_all(args, &mut goals);
            goals.push(Term::make(name, args).within(module));
            Term::conjunction(goals)
        }));
        let draft = Draft { args, body: Term::conjunction(goals), ..draft };
        // A control construct may take all that are live as its arguments.
        if most_live(&draft) > (tuning::MOST_LIVE + draft.args.len()).min(MAX_ARGS - tuning::MOST_LIVE) {
            self.gather_variables(draft)
        } else {
            draft
        }
    }

    fn cut_down_all(&mut self, terms: &[Term], goals: &mut Vec<Term>) -> Vec<Term> {
        let mut room = tuning::LARGEST_TERM;
        let mut within_room = |term| match self.cut_down(term, goals) {
            (term, cells) if cells > room.max(1) => self.named(term, goals),
            (term, cells) => {
                room = room.saturating_sub(cells);
                term
            }
        };
        terms.iter().map(&mut within_room).collect()
    }

    /// A term of bounded size, and the cells that it takes. `goals` gets what makes it equal to `term`, innermost
    /// first.
    fn cut_down(&mut self, term: &Term, goals: &mut Vec<Term>) -> (Term, usize) {
        let Term::Compound(name, args) = term else { return (term.clone(), usize::from(matches!(term, Term::Var(_)))) };
        let (mut args, cells): (Vec<Term>, Vec<usize>) = args.iter().map(|arg| self.cut_down(arg, goals)).unzip();
        let total = cells.iter().sum::<usize>() + args.len();
        // It is ground, and so will be data.
        if total == args.len() {
            return (term.clone(), 0);
        }
        // It is too wide for one goal even if each argument is a variable.
        if args.len() > tuning::LARGEST_TERM {
            let whole = self.fresh();
            let make = Term::system("functor", [whole.clone(), Term::atom(name), Term::Int(args.len() as i64)]);
            let fill = (1..).zip(args).map(|(place, arg)| Term::system("arg", [Term::Int(place), whole.clone(), arg]));
            goals.push(Term::conjunction([make].into_iter().chain(fill).collect::<Vec<_>>()));
            return (whole, 1);
        }
        if total <= tuning::LARGEST_TERM {
            return (Term::make(name.clone(), args), total);
        }
        for (arg, _) in args.iter_mut().zip(cells).filter(|(_, cells)| *cells > 1) {
            *arg = self.named(arg.clone(), goals);
        }
        let total = 2 * args.len();
        (Term::make(name.clone(), args), total)
    }

    fn named(&mut self, term: Term, goals: &mut Vec<Term>) -> Term {
        let name = self.fresh();
        goals.push(Term::system("=", [name.clone(), term]));
        name
    }

    /// Has each goal fetch its variables from one structure.
    fn gather_variables(&mut self, draft: Draft) -> Draft {
        // A cut's variable is in none of these goals, and stays where it is.
        let mut real_goals = Vec::new();
        map_goals(&draft.body, &mut |goal| {
            real_goals.push(goal.clone());
            goal.clone()
        });
        let counts = terms::count_variables(draft.args.iter().chain(&real_goals)).0;
        // A variable that occurs once is never live.
        let order = terms::count_variables(&real_goals).1.into_iter().filter(|variable| counts[variable] > 1);
        let places: FxHashMap<u32, i64> = order.zip(1..).collect();
        let store = self.fresh();
        let mut goals =
            vec![Term::system("functor", [store.clone(), Term::atom("variables"), Term::Int(places.len() as i64)])];
        let fetch = |place, variable| Term::system("arg", [Term::Int(place), store.clone(), variable]);
        let in_head = terms::count_variables(&draft.args).1;
        goals.extend(in_head.iter().filter_map(|&variable| Some(fetch(*places.get(&variable)?, Term::Var(variable)))));
        goals.push(map_goals(&draft.body, &mut |goal| {
            // Each goal has variables of its own, which are dead after it.
            let (mut renamed, mut goals) = (FxHashMap::default(), Vec::new());
            let goal = goal.substitute(&mut |variable| {
                let Some(&place) = places.get(&variable) else { return Term::Var(variable) };
                let fetched = || {
                    let local = self.fresh();
                    goals.push(fetch(place, local.clone()));
                    local
                };
                renamed.entry(variable).or_insert_with(fetched).clone()
            });
            goals.push(goal);
            Term::conjunction(goals)
        }));
        Draft { body: Term::conjunction(goals), ..draft }
    }
}

/// Changes the real goals of a body, in order.
fn map_goals(body: &Term, change: &mut impl FnMut(&Term) -> Term) -> Term {
    match body.parts() {
        (":", _) => change(body),
        (CUT_TO | "!", _) => body.clone(),
        (name, _) => {
            debug_assert!(terms::is_control(body) || matches!(name, APART | JOINED | "\\+"));
            body.map_args(|part| map_goals(part, change))
        }
    }
}

/// The most variables that lie between their first goal and their last.
fn most_live(draft: &Draft) -> usize {
    let (mut spans, mut position) = (FxHashMap::<u32, (usize, usize)>::default(), 0);
    let mut note = |term: &Term, position| {
        term.for_variables(&mut |variable| spans.entry(variable).or_insert((position, position)).1 = position);
    };
    draft.args.iter().for_each(|arg| note(arg, 0));
    map_goals(&draft.body, &mut |goal| {
        position += 1;
        note(goal, position);
        goal.clone()
    });
    let mut changes = vec![0isize; position + 1];
    for &(first, last) in spans.values() {
        changes[first] += 1;
        changes[last] -= 1;
    }
    let live = changes.into_iter().scan(0, |live, change| {
        *live += change;
        Some(*live)
    });
    live.max().unwrap_or(0) as usize
}
