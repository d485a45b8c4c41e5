//! A short way for the goals of which most models are made, such as `X #\= Y + 3`, `abs(X - Y) #\= 2`,
//! `B #<==> X #< Y` and `X in 1..9`. It posts what `posting` would, but builds no formula on the way.

use tercet_solver::{Constraint, Relation, Var};

use super::{
    change::{Attempt, Change, require},
    formula::{Comparison, name_of},
    sets::plain,
};
use crate::{
    cell::{Cell, NIL, Term},
    machine::Machine,
};

const MOST_VARIABLES: usize = 3;
/// With these two limits no sum leaves the solver's integers, and a cyclic term is not followed.
const MOST_DEPTH: u32 = 4;
const LARGEST_INTEGER: i64 = 1 << 50;

/// A few variables, each times 1 or -1, and a constant.
struct Short {
    terms: [(i64, Cell); MOST_VARIABLES],
    count: usize,
    constant: i64,
}

impl Short {
    const ZERO: Short = Short { terms: [(0, NIL); MOST_VARIABLES], count: 0, constant: 0 };

    /// Becomes a sum that is related to 0 just if a comparison holds.
    #[inline]
    fn read(&mut self, machine: &Machine, goal: Cell, comparison: Comparison) -> Option<Relation> {
        let (sign, gap, relation) = match comparison {
            Comparison::Equal => (1, 0, Relation::Equal),
            Comparison::Unequal => (1, 0, Relation::Unequal),
            Comparison::AtMost => (1, 0, Relation::AtMost),
            Comparison::Less => (1, 1, Relation::AtMost),
            Comparison::AtLeast => (-1, 0, Relation::AtMost),
            Comparison::Greater => (-1, 1, Relation::AtMost),
        };
        self.constant = gap;
        self.add(machine, goal.arg(0), sign, 0)?;
        self.add(machine, goal.arg(1), -sign, 0)?;
        Some(relation)
    }

    #[inline(always)]
    fn add(&mut self, machine: &Machine, term: Cell, sign: i64, depth: u32) -> Option<()> {
        if term.is_var() {
            *self.terms.get_mut(self.count)? = (sign, term);
            self.count += 1;
        } else if term.is_small() && term.int_value().abs() <= LARGEST_INTEGER {
            self.constant += sign * term.int_value();
        } else {
            self.add_operands(machine, term, sign, depth)?;
        }
        Some(())
    }

    fn add_operands(&mut self, machine: &Machine, term: Cell, sign: i64, depth: u32) -> Option<()> {
        let second = match name_of(machine, term) {
            ("+", 2) if depth < MOST_DEPTH => sign,
            ("-", 2) if depth < MOST_DEPTH => -sign,
            _ => return None,
        };
        self.add(machine, term.arg(0), sign, depth + 1)?;
        self.add(machine, term.arg(1), second, depth + 1)
    }

    fn terms(&self) -> &[(i64, Cell)] {
        &self.terms[..self.count]
    }
}

impl Change<'_> {
    /// Must be the first thing that a change does.
    pub fn post_goal(&mut self, goal: Cell) -> Attempt {
        let name = name_of(self.machine, goal);
        let is_posted = match Comparison::named(name) {
            Some(comparison) => self.post_short(goal, comparison)?,
            None => name == ("#<==>", 2) && self.post_short_reified(goal)?,
        };
        if is_posted { Ok(()) } else { self.post_formula(goal) }
    }

    pub fn post_ins(&mut self, list: Cell, domain: Cell) -> Attempt {
        if let Some([term, NIL]) = list.as_cons().map(|parts| parts.map(Term::deref))
            && name_of(self.machine, domain) == ("..", 2)
            && let Some((low, high)) = plain(domain.arg(0)).zip(plain(domain.arg(1)))
        {
            if let Some(value) = plain(term) {
                return require((low..=high).contains(&value));
            } else if term.is_var() && low <= high {
                let variable = self.variable(term)?;
                self.store.solver.restrict(variable, &[(low, high)])?;
                self.may_have_narrowed(variable);
                return Ok(());
            }
        }
        self.post_domain(list, domain)
    }

    /// Says whether the goal was a short one, as do the next two.
    fn post_short(&mut self, goal: Cell, comparison: Comparison) -> Attempt<bool> {
        let mut sum = Short::ZERO;
        let Some(relation) = sum.read(self.machine, goal, comparison) else {
            return Ok(comparison == Comparison::Unequal && self.post_apart(goal)?);
        };
        match (sum.terms(), relation) {
            ([], Relation::Equal) => require(sum.constant == 0)?,
            ([], Relation::Unequal) => require(sum.constant != 0)?,
            ([], Relation::AtMost) => require(sum.constant <= 0)?,
            (&[(sign, x)], Relation::Equal) => require(self.machine.unify(x, Cell::int(-sum.constant * sign)))?,
            (&[(a, x), (b, y)], Relation::Equal) if a != b && sum.constant == 0 => {
                self.variable(x)?;
                require(self.machine.unify(x, y))?;
            }
            _ => self.post_sum(goal, &sum, relation, None)?,
        }
        Ok(true)
    }

    fn post_apart(&mut self, goal: Cell) -> Attempt<bool> {
        let side = usize::from(name_of(self.machine, goal.arg(1)) == ("abs", 1));
        let (size, mut distance) = (goal.arg(side), Short::ZERO);
        if name_of(self.machine, size) == ("abs", 1)
            && name_of(self.machine, size.arg(0)) == ("-", 2)
            && let (x, y) = (size.arg(0).arg(0), size.arg(0).arg(1))
            && x.is_var()
            && y.is_var()
            && distance.add(self.machine, goal.arg(1 - side), 1, 0).is_some()
            && let Short { count: 0, constant: distance @ 0.., .. } = distance
        {
            let (x, y) = (self.variable(x)?, self.variable(y)?);
            self.post(Constraint::Apart { x, y, distance })?;
            self.keep(goal, &[x, y]);
            return Ok(true);
        }
        Ok(false)
    }

    fn post_short_reified(&mut self, goal: Cell) -> Attempt<bool> {
        let side = usize::from(goal.arg(1).is_var());
        let (truth, test, mut sum) = (goal.arg(side), goal.arg(1 - side), Short::ZERO);
        if truth.is_var()
            && let Some(comparison) = Comparison::named(name_of(self.machine, test))
            && let Some(relation) = sum.read(self.machine, test, comparison)
        {
            let truth = self.variable(truth)?;
            self.store.solver.restrict(truth, &[(0, 1)])?;
            if self.store.solver.value(truth).is_none() {
                return self.post_sum(goal, &sum, relation, Some(truth)).map(|()| true);
            }
        }
        Ok(false)
    }

    fn post_sum(&mut self, goal: Cell, sum: &Short, relation: Relation, truth: Option<Var>) -> Attempt {
        let (mut terms, mut variables) = ([(0, Var(0)); MOST_VARIABLES], [Var(0); MOST_VARIABLES + 1]);
        for (place, &(sign, term)) in sum.terms().iter().enumerate() {
            variables[place] = self.variable(term)?;
            terms[place] = (sign, variables[place]);
        }
        self.store.solver.post_linear(&terms[..sum.count], relation, -sum.constant, truth)?;
        variables[sum.count] = truth.unwrap_or(Var(0));
        let variables = &variables[..sum.count + usize::from(truth.is_some())];
        // The domain tells all of a plain comparison with an integer.
        if sum.count > 1 || truth.is_some() || self.store.needs_checking() {
            self.keep(goal, variables);
        }
        Ok(())
    }
}
