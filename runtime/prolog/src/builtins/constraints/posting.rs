//! Posts a comparison, or a formula of them, from its root down. A part whose truth is known needs no truth value.

use tercet_solver::{Connective, Constraint, LIMIT, Linear, Operation, Relation, Var};

use super::{
    change::{Attempt, Change, Setback, require},
    exact::Evaluation,
    formula::{Comparison, Formula, Node, name_of, variables_or_integers},
    sets::{Set, clamped, plain},
    spans,
    sums::{Sum, Unknown},
};
use crate::{
    cell::{Cell, Term},
    number::normalized,
};

#[derive(Clone, Copy)]
pub enum Truth {
    Known(bool),
    Open(Var),
}

/// The parts of a formula that are still to be posted.
pub type Parts = Vec<(usize, Truth)>;

impl Change<'_> {
    pub fn post_formula(&mut self, goal: Cell) -> Attempt {
        let mut formula = std::mem::take(&mut self.store.formula);
        let attempt = formula.read(self.machine, goal).map_err(Setback::from).and_then(|()| {
            let narrow = match formula.nodes[formula.root()] {
                Node::Compare(comparison, left, right) => self.post_comparison(&formula, comparison, [left, right]),
                _ => self.post_parts(&formula).map(|()| true),
            };
            match narrow {
                Ok(true) => self.remember(goal, formula.variables()),
                Ok(false) => Ok(()),
                Err(Setback::Wide) => self.post_wide(goal, &formula),
                Err(setback) => Err(setback),
            }
        });
        self.store.formula = formula;
        attempt
    }

    pub fn post_domain(&mut self, list: Cell, domain: Cell) -> Attempt {
        let terms = variables_or_integers(list)?;
        let ends = (name_of(self.machine, domain) == ("..", 2)).then(|| plain(domain.arg(0)).zip(plain(domain.arg(1))));
        let ranges = match ends.flatten() {
            Some((low, high)) if low <= high => vec![(low, high)],
            _ => match Set::parse(self.machine, domain)? {
                set if !set.is_wide() => set.ranges(),
                _ => {
                    return terms.into_iter().try_for_each(|term| {
                        self.machine.ensure(3)?;
                        let goal = self.machine.structure("in", &[term, domain]);
                        self.post_formula(goal)
                    });
                }
            },
        };
        for term in terms.into_iter().map(Term::deref) {
            if term.is_var() {
                let variable = self.variable(term)?;
                self.store.solver.restrict(variable, &ranges)?;
                self.may_have_narrowed(variable);
            } else {
                let value = clamped(term);
                require(ranges.iter().any(|&(low, high)| (low..=high).contains(&value)))?;
            }
        }
        Ok(())
    }

    /// Leaves a goal to the propagation with big integers. One that is plain arithmetic leaves no trace in the store.
    fn post_wide(&mut self, goal: Cell, formula: &Formula) -> Attempt {
        let narrowed = self.evaluate(formula)?.narrowed().ok_or(Setback::Failed)?;
        if narrowed.is_empty() {
            return Ok(());
        }
        if let [(variable, set)] = &narrowed[..]
            && let Some(value) = set.value()
            && !self.has_begun()
            && Evaluation::new(formula, vec![Set(vec![spans::only(value.clone())])])?.is_entailed()
        {
            let value = self.machine.number(normalized(value.clone()))?;
            return require(self.machine.unify(*variable, value));
        }
        self.begin();
        self.store.is_wide = true;
        self.remember(goal, formula.variables())
    }

    /// Posts a comparison that must hold, and says whether there is more to it than the domains now tell.
    fn post_comparison(&mut self, formula: &Formula, comparison: Comparison, sides: [usize; 2]) -> Attempt<bool> {
        if self.post_distance(formula, comparison, sides)? {
            return Ok(true);
        }
        let sum = self.difference(formula, sides, None)?;
        let is_plain = !self.has_begun();
        match (&sum.terms[..], comparison) {
            ([], _) if is_plain => {
                let (sum, relation) = sum.related(comparison);
                let holds = if relation == Relation::AtMost { sum.constant <= 0 } else { sum.constant == 0 };
                require(holds != (relation == Relation::Unequal))?;
            }
            (&[(factor, Unknown::Prolog(variable))], Comparison::Equal) if is_plain && factor != 0 => {
                require(sum.constant % factor == 0 && self.machine.unify(variable, Cell::int(-sum.constant / factor)))?;
            }
            (&[(a, Unknown::Prolog(x)), (b, Unknown::Prolog(y))], Comparison::Equal)
                if is_plain && a == -b && a != 0 && sum.constant == 0 =>
            {
                self.variable(x)?;
                require(self.machine.unify(x, y))?;
            }
            // As a product, a multiple passes on the holes of a domain.
            (&[(1, result), (factor, x)] | &[(factor, x), (-1, result)], Comparison::Equal)
                if sum.constant == 0 && factor != 0 && x != result && is_scaling(formula, sides) =>
            {
                let factor = if sum.terms[0].0 == 1 { -factor } else { factor };
                let (x, result) = (self.solver_variable(x)?, self.solver_variable(result)?);
                let y = self.constant(factor);
                self.post(Constraint::Function { operation: Operation::Times, x, y, result })?;
                return Ok(true);
            }
            // An equation would pass on only the bounds of the function's result.
            (&[(1, x), (-1, y)], Comparison::Equal) if sum.constant == 0 && has_holes_to_pass(formula, sides) => {
                let (x, y) = (self.solver_variable(x)?, self.solver_variable(y)?);
                self.store.solver.unify(x, y)?;
                return Ok(true);
            }
            (terms, _) => {
                let is_unary = is_plain && matches!(terms, [(-1 | 1, _)]);
                let linear = self.linear(sum, comparison)?;
                self.post_linear(linear, None)?;
                return Ok(!is_unary || self.store.needs_checking());
            }
        }
        Ok(false)
    }

    /// Posts a goal such as `abs(X - Y) #\= 2` or `abs(X - Y) #> 1`, and says whether it was one.
    fn post_distance(&mut self, formula: &Formula, comparison: Comparison, [left, right]: [usize; 2]) -> Attempt<bool> {
        let (sides, gap) = match comparison {
            Comparison::Unequal if matches!(formula.nodes[right], Node::Apply(Operation::Abs, ..)) => {
                ([right, left], None)
            }
            Comparison::Unequal => ([left, right], None),
            Comparison::AtLeast | Comparison::Greater => ([left, right], Some(comparison == Comparison::Greater)),
            Comparison::AtMost | Comparison::Less => ([right, left], Some(comparison == Comparison::Less)),
            Comparison::Equal => return Ok(false),
        };
        if let Node::Apply(Operation::Abs, inner, _) = formula.nodes[sides[0]]
            && let Node::Subtract(x, y) = formula.nodes[inner]
            && !formula.nodes[formula.start_of(sides[1])..=sides[1]].iter().any(|it| matches!(it, Node::Variable(_)))
            && let Sum { terms, constant: distance @ 0..LIMIT } = self.sum(formula, sides[1])?
            && terms.is_empty()
        {
            let (x, y) = (self.sum(formula, x)?, self.sum(formula, y)?);
            let (x, y) = (self.value_of(x)?, self.value_of(y)?);
            self.post(match gap {
                Some(is_strict) => Constraint::Distant { x, y, distance: distance + i64::from(is_strict) },
                None => Constraint::Apart { x, y, distance },
            })?;
            return Ok(true);
        }
        Ok(false)
    }

    fn post_parts(&mut self, formula: &Formula) -> Attempt {
        self.begin();
        if formula.sets.iter().any(Set::is_wide) {
            return Err(Setback::Wide);
        }
        let mut parts = std::mem::take(&mut self.store.parts);
        parts.push((formula.root(), Truth::Known(true)));
        while let Some((place, truth)) = parts.pop() {
            let known = if let Truth::Open(truth) = truth { self.store.solver.value(truth) } else { None };
            self.post_part(formula, place, known.map_or(truth, |value| Truth::Known(value == 1)), &mut parts)?;
        }
        self.store.parts = parts;
        Ok(())
    }

    fn post_part(&mut self, formula: &Formula, place: usize, truth: Truth, parts: &mut Parts) -> Attempt {
        match (formula.nodes[place], truth) {
            (Node::Compare(comparison, left, right), Truth::Known(true)) => {
                self.post_comparison(formula, comparison, [left, right])?;
            }
            (Node::Compare(comparison, left, right), _) => {
                let mut faults = Vec::new();
                let sum = self.difference(formula, [left, right], Some(&mut faults))?;
                let (linear, truth) = (self.linear(sum, comparison)?, self.truth_variable(truth));
                if faults.is_empty() {
                    return self.post_linear(linear, Some(truth));
                }
                let terms = faults.into_iter().map(|fault| (1, fault)).collect();
                let x = self.truth_of(Linear { terms, relation: Relation::Equal, constant: 0 })?;
                let y = self.truth_of(linear)?;
                self.post(Constraint::Boolean { connective: Connective::And, x, y, truth })?;
            }
            (Node::Member(leaf, set), _) => {
                let (x, truth) = (self.leaf(formula, leaf)?, self.truth_variable(truth));
                self.post(Constraint::Member { truth, x, domain: formula.sets[set].ranges() })?;
            }
            (Node::Not(x), Truth::Known(truth)) => parts.push((x, Truth::Known(!truth))),
            (Node::Not(x), Truth::Open(truth)) => {
                let terms = vec![(1, self.operand(formula, x, parts)?), (1, truth)];
                self.post(Constraint::Linear(Linear { terms, relation: Relation::Equal, constant: 1 }))?;
            }
            (Node::Connect(Connective::And, x, y), Truth::Known(true))
            | (Node::Connect(Connective::Or, x, y), Truth::Known(false)) => parts.extend([(y, truth), (x, truth)]),
            (Node::Connect(Connective::Equivalent, x, y), Truth::Known(true)) => {
                let (x, y) = if matches!(formula.nodes[y], Node::Truth(_)) { (y, x) } else { (x, y) };
                let shared = self.operand(formula, x, parts)?;
                parts.push((y, Truth::Open(shared)));
            }
            (Node::Connect(Connective::Or, ..), Truth::Known(true)) if let Some((x, set)) = choices(formula, place) => {
                let x = self.variable(x)?;
                self.store.solver.restrict(x, &set.ranges())?;
            }
            (Node::Connect(connective, x, y), _) => {
                let (x, y) = (self.operand(formula, x, parts)?, self.operand(formula, y, parts)?);
                let truth = self.truth_variable(truth);
                self.post(Constraint::Boolean { connective, x, y, truth })?;
            }
            _ => {
                let (x, truth) = (self.operand(formula, place, parts)?, self.truth_variable(truth));
                self.store.solver.unify(x, truth)?;
            }
        }
        Ok(())
    }

    fn truth_variable(&mut self, truth: Truth) -> Var {
        match truth {
            Truth::Known(truth) => self.constant(truth.into()),
            Truth::Open(variable) => variable,
        }
    }

    /// The truth value of a part, which is left to be posted.
    fn operand(&mut self, formula: &Formula, place: usize, parts: &mut Parts) -> Attempt<Var> {
        if let Node::Truth(leaf) = formula.nodes[place] {
            let truth = self.leaf(formula, leaf)?;
            self.store.solver.restrict(truth, &[(0, 1)])?;
            return Ok(truth);
        }
        let truth = self.auxiliary(0, 1);
        parts.push((place, Truth::Open(truth)));
        Ok(truth)
    }

    fn leaf(&mut self, formula: &Formula, place: usize) -> Attempt<Var> {
        match formula.nodes[place] {
            Node::Variable(variable) => self.variable(variable),
            Node::Small(value) => Ok(self.constant(value)),
            _ => Err(Setback::Wide),
        }
    }
}

/// Whether one side is a variable, and the other a product or a negation.
fn is_scaling(formula: &Formula, sides: [usize; 2]) -> bool {
    match sides.map(|side| formula.nodes[side]) {
        [Node::Variable(_), other] | [other, Node::Variable(_)] => {
            matches!(other, Node::Apply(Operation::Times, ..) | Node::Negate(_))
        }
        _ => false,
    }
}

/// Whether a side is such as `abs(X)` or `X // 2`.
fn has_holes_to_pass(formula: &Formula, sides: [usize; 2]) -> bool {
    sides.into_iter().any(|side| match formula.nodes[side] {
        Node::Apply(Operation::Abs | Operation::Quotient | Operation::Floor, x, _) => {
            matches!(formula.nodes[x], Node::Variable(_))
        }
        _ => false,
    })
}

/// For a disjunction such as `X #= 1 #\/ X in 3..5`, its one variable and the values that it allows.
fn choices(formula: &Formula, place: usize) -> Option<(Cell, Set)> {
    let (mut only, mut allowed, mut waiting) = (None, Vec::new(), vec![place]);
    while let Some(place) = waiting.pop() {
        let leaf = match formula.nodes[place] {
            Node::Connect(Connective::Or, x, y) => {
                waiting.extend([x, y]);
                continue;
            }
            Node::Member(leaf, set) => {
                allowed.extend_from_slice(&formula.sets[set].0);
                leaf
            }
            Node::Compare(Comparison::Equal, x, y) => match (formula.nodes[x], formula.nodes[y]) {
                (_, Node::Small(value)) | (Node::Small(value), _) => {
                    allowed.push(spans::only(value.into()));
                    if matches!(formula.nodes[y], Node::Small(_)) { x } else { y }
                }
                _ => return None,
            },
            _ => return None,
        };
        let Node::Variable(variable) = formula.nodes[leaf] else { return None };
        if *only.get_or_insert(variable) != variable {
            return None;
        }
    }
    Some((only?, Set::of(allowed)))
}
