//! The words in which a problem is stated.

use std::rc::Rc;

/// A variable can be fixed to any of `-LIMIT..=LIMIT`.
pub const LIMIT: i64 = (1 << 60) - 1;
/// Stands for every integer below `-LIMIT`.
pub const INF: i64 = -LIMIT - 1;
/// Stands for every integer above `LIMIT`.
pub const SUP: i64 = LIMIT + 1;
/// The largest size of a coefficient in a [`Linear`], which keeps its sums within 128 bits.
pub const COEFFICIENT_LIMIT: i64 = 1 << 40;

/// Variables are numbered from 0 as they are made. Rolling back frees the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Both ends belong to it. A set of integers is a list of ranges, as [`normalize`](crate::normalize) leaves it.
pub type Range = (i64, i64);

/// Why there is no result. The solver must be rolled back before it is used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// There is no solution, or no further one.
    Failed,
    /// The solver's `poll` asked for it.
    Interrupted,
    /// A variable to be labelled has no end of values, or labelling leaves the objective open.
    Unbounded,
    /// An optimum may depend on integers beyond [`LIMIT`].
    Overflowed,
}

/// An integer among the arguments is a fixed variable. A `truth` is 0 or 1.
#[derive(Clone, Debug)]
pub enum Constraint {
    Linear(Linear),
    Pair(Pair),
    Reified {
        truth: Var,
        linear: Linear,
    },
    Member {
        truth: Var,
        x: Var,
        domain: Vec<Range>,
    },
    Boolean {
        connective: Connective,
        x: Var,
        y: Var,
        truth: Var,
    },
    /// False where the operation has no value. An operation on one argument ignores `y`.
    Function {
        operation: Operation,
        x: Var,
        y: Var,
        result: Var,
    },
    /// `|x - y| ≠ distance`
    Apart {
        x: Var,
        y: Var,
        distance: i64,
    },
    /// `|x - y| ≥ distance`. Acts when a variable is fixed.
    Distant {
        x: Var,
        y: Var,
        distance: i64,
    },
    /// Acts when a variable is fixed.
    AllDifferent(Vec<Var>),
    /// Removes every value that is in no solution.
    AllDistinct(Vec<Var>),
    /// The index counts from 1.
    Element {
        index: Var,
        items: Vec<Var>,
        value: Var,
    },
    /// The rows lie one after the other. Tables posted in a run with the same `rows` share their index.
    Table {
        variables: Vec<Var>,
        rows: Rc<[i64]>,
    },
    /// Each variable is one of the distinct keys in `counts`, which says how many have each. `by_value` only counts;
    /// otherwise every value goes that is in no assignment within the greatest counts.
    Cardinality {
        variables: Vec<Var>,
        counts: Vec<(i64, Var)>,
        by_value: bool,
    },
    /// The successors, counted from 1, of nodes that make one cycle.
    Circuit(Vec<Var>),
    Cumulative {
        tasks: Vec<Task>,
        limit: i64,
    },
    /// The starts and durations of tasks that do not overlap.
    Serialized(Vec<(Var, i64)>),
    /// The x, width, y and height of rectangles that do not overlap.
    Disjoint(Vec<[Var; 4]>),
    /// `lower` is not after `upper`, which is as long, in dictionary order.
    Lex {
        lower: Vec<Var>,
        upper: Vec<Var>,
    },
}

/// The sum of coefficients times variables, related to a constant.
#[derive(Clone, Debug)]
pub struct Linear {
    pub terms: Vec<(i64, Var)>,
    pub relation: Relation,
    pub constant: i64,
}

impl Linear {
    pub(crate) fn with_truth(self, truth: Option<Var>) -> Constraint {
        match truth {
            Some(truth) => Constraint::Reified { truth, linear: self },
            None => Constraint::Linear(self),
        }
    }
}

/// `plus - minus`, related to a constant: the commonest kind of `Linear`, or with a `truth` of `Reified`, in a form
/// that needs no memory of its own. A variable that is missing counts as 0.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub plus: Option<Var>,
    pub minus: Option<Var>,
    pub relation: Relation,
    pub constant: i64,
    pub truth: Option<Var>,
}

impl Pair {
    /// The same constraint in the general form.
    pub fn spelled_out(&self) -> Constraint {
        let terms = [(1, self.plus), (-1, self.minus)].into_iter().filter_map(|(sign, x)| Some((sign, x?))).collect();
        Linear { terms, relation: self.relation, constant: self.constant }.with_truth(self.truth)
    }

    /// Visits each variable, with what the constraint adds to its degree.
    #[inline(always)]
    pub(crate) fn visit_variables(&mut self, mut visit: impl FnMut(&mut Var, u32)) {
        let weight = u32::from(self.truth.is_some() || self.plus.and(self.minus).is_some());
        self.plus.iter_mut().chain(&mut self.minus).chain(&mut self.truth).for_each(|x| visit(x, weight));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    AtMost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Equivalent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Times,
    /// Division that rounds toward zero.
    Quotient,
    /// Division that rounds down.
    Floor,
    /// Division that leaves nothing over.
    Exact,
    Mod,
    Rem,
    Power,
    Min,
    Max,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Abs,
    Not,
    Msb,
    Lsb,
    Popcount,
}

impl Operation {
    pub(crate) fn is_unary(self) -> bool {
        matches!(self, Operation::Abs | Operation::Not | Operation::Msb | Operation::Lsb | Operation::Popcount)
    }
}

/// Other constraints must see to it that `start + duration = end`, `duration > 0` and `usage ≥ 0`.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub start: Var,
    pub duration: Var,
    pub end: Var,
    pub usage: Var,
}
