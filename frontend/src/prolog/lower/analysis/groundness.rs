//! Which arguments are ground when a call succeeds, given those that are ground when it starts.
//!
//! ```text
//! app([], Ys, Ys).                             given 1 and 2, all three are ground afterwards
//! app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).  given only 1, only 1 is
//! ```
//!
//! An abstract interpretation, run to its greatest fixed point for each question as it comes up. A recursive call is
//! first taken never to succeed, and an answer only shrinks from then on. That is sound by induction on the length of a
//! proof: each success rests on shorter ones, for which the answer holds. A ground term stays so, since terms never
//! change. In a program where they can, the answer is always that nothing is known.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Positions;
use crate::prolog::{
    lower::procedure::{BARRIER, FlatClause, Goal, Grounds, Op, Order, ProcedureId, Tags, Template, Unit},
    tuning,
};

/// In `compare(Order, Left, Right)`, `functor(Term, Name, Arity)` and `arg(Place, Term, Argument)`.
const ORDER_OF_COMPARE: Positions = Positions::of(&[0]);
const NAME_AND_ARITY_OF_FUNCTOR: Positions = Positions::of(&[1, 2]);
const PLACE_OF_ARG: Positions = Positions::of(&[0]);
const TERM_OF_ARG: Positions = Positions::of(&[1]);

type Question = (ProcedureId, Positions);

pub struct Groundness<'a> {
    unit: &'a Unit,
    indexes: FxHashMap<Question, usize>,
    entries: Vec<Entry>,
    asked: Vec<usize>,
    /// The entries to work out again.
    stale: Vec<usize>,
}

struct Entry {
    question: Question,
    /// None until a way to succeed is found.
    answer: Option<Positions>,
    readers: Vec<usize>,
    is_stale: bool,
}

impl<'a> Groundness<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let asked = vec![0; unit.procedures.len()];
        Groundness { unit, indexes: FxHashMap::default(), entries: Vec::new(), asked, stale: Vec::new() }
    }

    pub fn on_success(&mut self, procedure: ProcedureId, ground: Positions) -> Positions {
        if self.unit.abilities.assigns {
            return Positions::NONE;
        }
        let wanted = self.entry((procedure, ground));
        while let Some(index) = self.stale.pop() {
            self.work_out(index);
        }
        // If it never succeeds, anything may be said of what follows.
        self.entries[wanted].answer.unwrap_or(Positions::ALL)
    }

    fn entry(&mut self, mut question: Question) -> usize {
        if self.asked[question.0] >= tuning::MOST_GROUNDNESS_QUESTIONS && !self.indexes.contains_key(&question) {
            question.1 = Positions::NONE;
        }
        *self.indexes.entry(question).or_insert_with(|| {
            self.asked[question.0] += 1;
            self.stale.push(self.entries.len());
            self.entries.push(Entry { question, answer: None, readers: Vec::new(), is_stale: true });
            self.entries.len() - 1
        })
    }

    fn work_out(&mut self, index: usize) {
        self.entries[index].is_stale = false;
        let Entry { question: (procedure, ground), answer: before, .. } = self.entries[index];
        let mut read = FxHashSet::default();
        let clauses = self.unit.procedures[procedure].clauses.iter();
        let answers = clauses.filter_map(|clause| self.clause(clause, ground, &mut read));
        // Ground only if it is so in every clause. Keeping the old answer in makes it shrink, so this ends.
        let answer = answers.chain(before).reduce(Positions::and);
        for callee in read {
            self.entries[callee].readers.push(index);
        }
        if answer != before {
            self.entries[index].answer = answer;
            // What was worked out from the old answer may claim too much.
            for reader in std::mem::take(&mut self.entries[index].readers) {
                if !std::mem::replace(&mut self.entries[reader].is_stale, true) {
                    // Behind what is still unanswered, so that a large caller is not redone for each callee.
                    self.stale.insert(0, reader);
                }
            }
        }
    }

    /// None if it cannot succeed, as far as is known yet.
    fn clause(&mut self, clause: &FlatClause, given: Positions, read: &mut FxHashSet<usize>) -> Option<Positions> {
        let mut ground = Variables(vec![false; clause.uses.len()]);
        ground.0[BARRIER as usize] = true;
        ground.add(&clause.head, given);
        for goal in &clause.body {
            match goal.op {
                Op::Fail => return None,
                Op::Call(callee) => {
                    let entry = self.entry((callee, ground.among(&goal.args)));
                    read.insert(entry);
                    // With no answer yet, this clause waits. It is a reader, and so is done again when there is one.
                    ground.add(&goal.args, self.entries[entry].answer?);
                }
                _ => ground.follow(goal),
            }
        }
        // `X = [Y|Z]` grounds `X` when later goals ground `Y` and `Z`.
        clause.body.iter().rev().filter(|goal| goal.op == Op::Unify).for_each(|goal| ground.follow(goal));
        Some(ground.among(&clause.head))
    }
}

/// Whether each variable of a clause is ground.
struct Variables(Vec<bool>);

impl Variables {
    fn among(&self, terms: &[Template]) -> Positions {
        let is_ground = |term: &Template| {
            let mut all = true;
            term.for_variables(&mut |variable| all &= self.0[variable as usize]);
            all
        };
        terms.iter().map(is_ground).collect()
    }

    fn add(&mut self, terms: &[Template], ground: Positions) {
        for (_, term) in terms.iter().enumerate().filter(|(position, _)| ground.contains(*position)) {
            term.for_variables(&mut |variable| self.0[variable as usize] = true);
        }
    }

    fn follow(&mut self, goal: &Goal) {
        let ground = self.among(&goal.args);
        let last = goal.args.len().saturating_sub(1);
        let gained = match goal.op {
            // Either side grounds the other.
            Op::Unify if ground != Positions::NONE => Positions::ALL,
            // Arithmetic throws on a variable.
            Op::Is | Op::Compare(Order::Arithmetic, _) => Positions::ALL,
            Op::Test(tags) if tags.within(Tags::ATOMIC) => Positions::ALL,
            Op::Type(wanted) if wanted.possible().within(Tags::ATOMIC) => Positions::ALL,
            Op::Order(_) => ORDER_OF_COMPARE,
            Op::Functor(_) => NAME_AND_ARITY_OF_FUNCTOR,
            Op::Arg(_) if ground.includes(TERM_OF_ARG) => Positions::ALL,
            Op::Arg(_) => PLACE_OF_ARG,
            Op::Builtin(builtin) if builtin.grounds == Grounds::All => Positions::ALL,
            Op::Builtin(builtin) if builtin.grounds == Grounds::Last && ground.contains(last - 1) => {
                Positions::of(&[last])
            }
            // Claiming nothing is always safe. Claiming too much gives a version that has no code for a variable.
            _ => return,
        };
        self.add(&goal.args, gained);
    }
}
