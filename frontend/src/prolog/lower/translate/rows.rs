//! Gives a table of ground facts a loop that goes through them, for calls that no index helps.
//!
//! ```text
//! age(ann, 7).        scan(N, A) :- loop(row(ann, 7, row(bob, 9, row(cy, 4, last(di, 8)))), N, A).
//! age(bob, 9).        loop(row(N, A, _), N, A).
//! age(cy, 4).         loop(row(_, _, Next), N, A) :- loop(Next, N, A).
//! age(di, 8).         loop(last(N, A), N, A).
//! ```
//!
//! One alternative that reads the next row is smaller than one for each fact, and the processor predicts the jump to
//! it. The rows are in the order of the facts, and the last has a functor of its own, so that it leaves no choice
//! point.

use super::{Draft, Translator};
use crate::prolog::{
    lower::{
        constants::{Constant, Stored},
        procedure::{FlatClause, Goal, Op, Procedure, ProcedureId, Provenance, Template},
    },
    program::{Key, Term},
    tuning,
};
use crate::source::Span;
use tercet_abi::prolog::cell::Cell;

impl Translator<'_> {
    /// The facts become `row(Values..., row(Values..., last(Values...)))`.
    pub(super) fn add_rows(&mut self, id: ProcedureId) {
        let procedure = &self.unit.procedures[id];
        let constant = |arg: &Template| if let Template::Constant(constant) = arg { Some(*constant) } else { None };
        let facts = procedure
            .clauses
            .iter()
            .map(|fact| fact.head.iter().map(constant).collect::<Option<Vec<_>>>().filter(|_| fact.body.is_empty()));
        let Some(facts) = facts
            .collect::<Option<Vec<_>>>()
            .filter(|facts| facts.len() >= tuning::FEWEST_ROWS && !facts[0].is_empty())
        else {
            return;
        };
        let (name, span, arity) = (procedure.name.clone(), procedure.clauses[0].span, facts[0].len() as u32);
        let constants = &mut self.constants;
        let first_row = facts.into_iter().rfold(None, |next, mut values| {
            let name = constants.atom(&if next.is_some() { "row" } else { "last" }.into());
            values.extend(next);
            Some(constants.store(Stored::Compound(Cell::functor(name, values.len() as u32), values.into())))
        });

        let loop_name = format!("$rows {id}");
        let variables = |first: u32| (first..first + arity).map(Term::Var).collect::<Vec<_>>();
        let (values, others, next) = (variables(0), variables(arity), Term::Var(2 * arity));
        let row = |values: &[Term]| Term::make("row", [values, std::slice::from_ref(&next)].concat());
        let with_values = |first: Term| [&[first], &values[..]].concat();
        let draft = |first, body| Draft { args: with_values(first), body, span };
        let drafts = vec![
            draft(row(&values), Term::system("true", [])),
            draft(row(&others), Term::system(&loop_name, with_values(next.clone()))),
            draft(Term::make("last", &values[..]), Term::system("true", [])),
        ];
        let looping = self.add_procedure(name.clone(), Provenance::Rows(id), drafts);
        // Its second clause calls it by this name.
        self.by_key.insert(Key::new("system", loop_name, arity as usize + 1), looping);

        let clause = starting_clause(looping, first_row.expect("there are facts"), arity, span);
        self.unit.procedures.push(Procedure {
            size: clause.size,
            clauses: vec![clause],
            ..Procedure::new(name, Provenance::Rows(id))
        });
        // The facts stay, for the calls that an index does help. `select` chooses at each call.
        self.unit.procedures[id].scan = Some(self.unit.procedures.len() - 1);
    }
}

/// `scan(Values...) :- loop(FirstRow, Values...)`.
fn starting_clause(looping: ProcedureId, first_row: Constant, arity: u32, span: Span) -> FlatClause {
    let head: Vec<Template> = (1..=arity).map(Template::Var).collect();
    let call = Goal::new(Op::Call(looping), [&[Template::Constant(first_row)], &head[..]].concat());
    // Variable 0 is the cut barrier, which is not used.
    let uses = (0..=arity).map(|variable| (0, u32::from(variable > 0))).collect();
    FlatClause {
        index: head.clone(),
        wary_index: None,
        namings: 0,
        head,
        size: call.size(),
        body: vec![call],
        uses,
        span,
    }
}
