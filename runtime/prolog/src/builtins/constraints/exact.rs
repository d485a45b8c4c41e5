//! Propagates one formula over integers of any size, for the constraints that the solver's words cannot decide.
//!
//! A pass from the leaves finds a span for each node, and one from the root, which must be true, narrows them:
//!
//! ```text
//! F #= 25 * G, with G = 10^23        up: 25 * G is 25 * 10^23        down: so is F
//! ```
//!
//! That is weak and slow, but it decides any formula whose variables are all known.

use tercet_solver::{Connective, Operation};

use super::{
    formula::{Comparison, Formula, Node, is_division},
    sets::{
        Bound::{self, Inf, Sup},
        Set, Span,
    },
    spans::{self, ALL, meet, negated, only, sum, value},
};
use crate::{
    cell::{Cell, Term},
    error::Result,
    number::big_value,
};

pub struct Evaluation<'a> {
    formula: &'a Formula,
    /// For each node. A truth value is 0 or 1.
    spans: Vec<Span>,
    /// For each node, whether it is sure to have a value, or sure to have none.
    defined: Vec<Option<bool>>,
    /// For each node of a variable.
    domains: Vec<Option<Set>>,
    is_impossible: bool,
}

fn span_of(truth: Option<bool>) -> Span {
    (Bound::of((truth == Some(true)).into()), Bound::of((truth != Some(false)).into()))
}

fn both(x: Option<bool>, y: Option<bool>) -> Option<bool> {
    if x == Some(false) || y == Some(false) { Some(false) } else { x.and(y) }
}

fn connected(connective: Connective, x: Option<bool>, y: Option<bool>) -> Option<bool> {
    let not = |truth: Option<bool>| truth.map(|truth| !truth);
    match connective {
        Connective::And => both(x, y),
        Connective::Or => not(both(not(x), not(y))),
        Connective::Implies => not(both(x, not(y))),
        Connective::Xor => Some(x? != y?),
        Connective::Equivalent => Some(x? == y?),
    }
}

impl Evaluation<'_> {
    /// Takes the domain of each variable, in the order of [`Formula::variables`].
    pub fn new(formula: &Formula, domains: Vec<Set>) -> Result<Evaluation<'_>> {
        let mut domains = domains.into_iter();
        let domain = |node: &Node| matches!(node, Node::Variable(_)).then(|| domains.next()).flatten();
        let domains = formula.nodes.iter().map(domain).collect();
        let mut this = Evaluation { formula, spans: Vec::new(), defined: Vec::new(), domains, is_impossible: false };
        for &node in &formula.nodes {
            let (span, defined) = this.up(node)?;
            this.spans.push(span);
            this.defined.push(defined);
        }
        Ok(this)
    }

    pub fn is_entailed(&self) -> bool {
        !self.is_impossible && self.truth(self.formula.root()) == Some(true)
    }

    /// What is left for each occurrence of a variable, unless the formula cannot hold.
    pub fn narrowed(mut self) -> Option<Vec<(Cell, Set)>> {
        self.narrow(self.formula.root(), &span_of(Some(true)));
        let mut narrowed = Vec::new();
        for (place, &node) in self.formula.nodes.iter().enumerate().rev() {
            if self.is_impossible {
                return None;
            }
            self.down(node, place);
            if let Node::Variable(variable) = node {
                narrowed.push((variable, self.set(place)));
            }
        }
        (!self.is_impossible).then_some(narrowed)
    }

    fn truth(&self, place: usize) -> Option<bool> {
        value(&self.spans[place]).map(|value| value.bits() != 0)
    }

    fn set(&self, place: usize) -> Set {
        let span = Set::of(vec![self.spans[place].clone()]);
        self.domains[place].as_ref().map_or_else(|| span.clone(), |domain| domain.intersection(&span))
    }

    fn is_square(&self, operation: Operation, x: usize, y: usize) -> bool {
        let nodes = (operation, self.formula.nodes[x], self.formula.nodes[y]);
        matches!(nodes, (Operation::Times, Node::Variable(x), Node::Variable(y)) if x.deref() == y.deref())
    }

    fn up(&mut self, node: Node) -> Result<(Span, Option<bool>)> {
        let (spans, defined) = (&self.spans, |x: usize, y: usize| both(self.defined[x], self.defined[y]));
        let truth = match node {
            Node::Small(value) => return Ok((only(value.into()), Some(true))),
            Node::Big(integer) => return Ok((only(big_value(integer)), Some(true))),
            Node::Variable(_) => {
                return Ok((self.domains[spans.len()].as_ref().and_then(Set::hull).unwrap_or(ALL), Some(true)));
            }
            Node::Add(x, y) => return Ok((sum(&spans[x], &spans[y]), defined(x, y))),
            Node::Subtract(x, y) => return Ok((sum(&spans[x], &negated(&spans[y])), defined(x, y))),
            Node::Negate(x) => return Ok((negated(&spans[x]), defined(x, x))),
            Node::Apply(operation, x, y) => {
                let (span, has_value) = match value(&spans[x]).zip(value(&spans[y])) {
                    Some((x, y)) => {
                        spans::apply(operation, x, y)?.map_or((ALL, Some(false)), |it| (only(it), Some(true)))
                    }
                    None if self.is_square(operation, x, y) => {
                        let size = spans::magnitude(&spans[x]);
                        (spans::image(operation, &size, &size), Some(true))
                    }
                    None => {
                        let is_doubtful = is_division(operation) && spans::has_zero(&spans[y]);
                        let is_doubtful = is_doubtful || operation == Operation::Exact;
                        (spans::image(operation, &spans[x], &spans[y]), (!is_doubtful).then_some(true))
                    }
                };
                let defined = both(has_value, defined(x, y));
                self.is_impossible |= has_value == Some(false) && !is_division(operation);
                return Ok((span, defined));
            }
            Node::Compare(comparison, x, y) => both(defined(x, y), self.compare(comparison, x, y)),
            Node::Truth(x) => {
                self.narrow(x, &span_of(None));
                self.truth(x)
            }
            Node::Member(x, set) => {
                let own = self.set(x);
                let inside = own.intersection(&self.formula.sets[set]);
                if inside.0.is_empty() { Some(false) } else { (inside == own).then_some(true) }
            }
            Node::Not(x) => self.truth(x).map(|truth| !truth),
            Node::Connect(connective, x, y) => connected(connective, self.truth(x), self.truth(y)),
        };
        Ok((span_of(truth), Some(true)))
    }

    fn compare(&self, comparison: Comparison, x: usize, y: usize) -> Option<bool> {
        let (left, right) = (&self.spans[x], &self.spans[y]);
        match comparison {
            Comparison::Equal if self.set(x).intersection(&self.set(y)).0.is_empty() => Some(false),
            Comparison::Equal => value(left).and(value(right)).map(|_| true),
            Comparison::AtMost if left.1 <= right.0 => Some(true),
            Comparison::AtMost => (left.0 > right.1).then_some(false),
            Comparison::AtLeast => self.compare(Comparison::AtMost, y, x),
            _ => self.compare(comparison.negated(), x, y).map(|truth| !truth),
        }
    }

    fn narrow(&mut self, place: usize, span: &Span) {
        self.spans[place] = meet(&self.spans[place], span);
        self.is_impossible |= self.spans[place].0 > self.spans[place].1;
    }

    fn restrict(&mut self, place: usize, set: &Set) {
        let set = self.set(place).intersection(set);
        self.narrow(place, &set.hull().unwrap_or((Sup, Inf)));
        self.domains[place] = Some(set);
    }

    fn down(&mut self, node: Node, place: usize) {
        if let Node::Add(x, y) | Node::Subtract(x, y) | Node::Apply(_, x, y) = node
            && value(&self.spans[x]).and(value(&self.spans[y])).is_some()
        {
            return;
        }
        let result = self.spans[place].clone();
        match (node, self.truth(place)) {
            (Node::Add(x, y), _) => {
                self.narrow(x, &sum(&result, &negated(&self.spans[y])));
                self.narrow(y, &sum(&result, &negated(&self.spans[x])));
            }
            (Node::Subtract(x, y), _) => {
                self.narrow(x, &sum(&result, &self.spans[y]));
                self.narrow(y, &sum(&self.spans[x], &negated(&result)));
            }
            (Node::Negate(x), _) => self.narrow(x, &negated(&result)),
            (Node::Apply(operation, x, y), _) if self.is_square(operation, x, y) => {
                self.narrow(x, &spans::roots(&result, 2, &self.spans[x]));
            }
            (Node::Apply(operation, x, y), _) if self.defined[place] == Some(true) => {
                let first = spans::first_operands(operation, &result, &self.spans[x], &self.spans[y]);
                self.narrow(y, &spans::second_operands(operation, &result, &self.spans[x], &self.spans[y]));
                self.narrow(x, &first);
            }
            (Node::Compare(comparison, x, y), Some(true)) => self.enforce(comparison, x, y),
            (Node::Compare(comparison, x, y), Some(false)) if both(self.defined[x], self.defined[y]) == Some(true) => {
                self.enforce(comparison.negated(), x, y);
            }
            (Node::Truth(x), _) => self.narrow(x, &result),
            (Node::Member(x, set), Some(true)) => self.restrict(x, &self.formula.sets[set]),
            (Node::Member(x, set), Some(false)) => self.restrict(x, &self.formula.sets[set].complement()),
            (Node::Not(x), Some(truth)) => self.narrow(x, &span_of(Some(!truth))),
            (Node::Connect(connective, x, y), Some(truth)) => {
                for tried in [false, true] {
                    if connected(connective, Some(tried), self.truth(y)) == Some(!truth) {
                        self.narrow(x, &span_of(Some(!tried)));
                    }
                    if connected(connective, self.truth(x), Some(tried)) == Some(!truth) {
                        self.narrow(y, &span_of(Some(!tried)));
                    }
                }
            }
            _ => {}
        }
    }

    fn enforce(&mut self, comparison: Comparison, x: usize, y: usize) {
        match comparison {
            Comparison::Equal => {
                self.restrict(x, &self.set(y));
                self.restrict(y, &self.set(x));
            }
            Comparison::Unequal => {
                for (known, other) in [(x, y), (y, x)] {
                    if let Some(value) = value(&self.spans[known]) {
                        self.restrict(other, &Set::only(value.clone()).complement());
                    }
                }
            }
            Comparison::Less | Comparison::AtMost => {
                let gap = i64::from(comparison == Comparison::Less);
                self.narrow(x, &(Inf, self.spans[y].1.shifted(-gap)));
                self.narrow(y, &(self.spans[x].0.shifted(gap), Sup));
            }
            Comparison::Greater => self.enforce(Comparison::Less, y, x),
            Comparison::AtLeast => self.enforce(Comparison::AtMost, y, x),
        }
    }
}
