//! Reads an arithmetic constraint, or a formula of them, into a row of nodes in which operands come first:
//!
//! ```text
//! X + 1 #< Y #\/ B      0 X   1 1   2 Add(0, 1)   3 Y   4 Less(2, 3)   5 B   6 Truth(5)   7 Or(4, 6)
//! ```
//!
//! Programs build sums of any length, so nothing that uses a formula recurses, and reading does only near the root.

use tercet_solver::{Connective, Operation};

use super::sets::{Set, plain};
use crate::{
    cell::{Cell, STRUCT, Term},
    error::{Expect, Kind, Result, mismatch},
    machine::Machine,
    terms::inspect::is_cyclic,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// A `usize` is the place of an operand. An operator of one operand has it twice.
#[derive(Clone, Copy)]
pub enum Node {
    Small(i64),
    Big(Cell),
    Variable(Cell),
    Add(usize, usize),
    Subtract(usize, usize),
    Negate(usize),
    Apply(Operation, usize, usize),
    Compare(Comparison, usize, usize),
    /// A variable or an integer that stands for a formula.
    Truth(usize),
    /// The second number is a place in [`Formula::sets`].
    Member(usize, usize),
    Not(usize),
    Connect(Connective, usize, usize),
}

#[derive(Default)]
pub struct Formula {
    pub nodes: Vec<Node>,
    pub sets: Vec<Set>,
    tasks: Vec<Task>,
    operands: Vec<usize>,
    /// The goal that is being read, and how far the reading has recursed.
    goal: Option<Cell>,
    depth: usize,
}

enum Task {
    Formula(Cell),
    Expression(Cell),
    /// Add this node, with the latest operands in place of its own.
    Finish(Node),
}

/// Recursion is the faster way to read, and tasks take over from this depth.
const MOST_DEPTH: usize = 32;
/// Only a formula with this many parts still to read is checked for a cycle.
const SUSPICIOUS_DEPTH: usize = 1 << 16;

/// The name and arity of an atom or a structure, and an empty name for any other term.
#[inline]
pub fn name_of(machine: &Machine, term: Cell) -> (&'static str, usize) {
    match term.tag() == STRUCT || term.is_atom() {
        true => (machine.atoms.text(term.principal().name()), term.argument_count()),
        false => ("", 0),
    }
}

pub fn variable_or_integer(term: Cell) -> Result<Cell> {
    if term.is_var() || term.is_integer() { Ok(term) } else { Err(mismatch("integer", term)) }
}

pub fn variables_or_integers(list: Cell) -> Result<Vec<Cell>> {
    let items = list.expect_list()?;
    items.iter().try_for_each(|&item| variable_or_integer(item).map(drop))?;
    Ok(items)
}

/// A list of lists, each of whose items passes a check.
pub fn matrix(rows: Cell, check: fn(Cell) -> Result<Cell>) -> Result<Vec<Vec<Cell>>> {
    rows.expect_list()?.into_iter().map(|row| row.expect_list()?.into_iter().map(check).collect()).collect()
}

pub fn integer(term: Cell) -> Result<Cell> {
    term.expect_integer().map(|_| term)
}

impl Comparison {
    #[inline]
    pub fn named(name: (&str, usize)) -> Option<Comparison> {
        Some(match name {
            ("#=", 2) => Comparison::Equal,
            ("#\\=", 2) => Comparison::Unequal,
            ("#<", 2) => Comparison::Less,
            ("#=<", 2) => Comparison::AtMost,
            ("#>", 2) => Comparison::Greater,
            ("#>=", 2) => Comparison::AtLeast,
            _ => return None,
        })
    }

    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::Unequal,
            Comparison::Unequal => Comparison::Equal,
            Comparison::Less => Comparison::AtLeast,
            Comparison::AtMost => Comparison::Greater,
            Comparison::Greater => Comparison::AtMost,
            Comparison::AtLeast => Comparison::Less,
        }
    }
}

impl Formula {
    pub fn read(&mut self, machine: &Machine, goal: Cell) -> Result<()> {
        self.nodes.clear();
        self.sets.clear();
        self.operands.clear();
        self.tasks.clear();
        (self.goal, self.depth) = (Some(goal), 0);
        self.read_formula(machine, goal).map(drop)
    }

    /// Gives the node that the tasks make.
    #[cold]
    fn run_tasks(&mut self, machine: &Machine) -> Result<usize> {
        let mut unchecked = self.goal;
        while let Some(task) = self.tasks.pop() {
            let finished = match task {
                Task::Formula(term) => self.read_formula(machine, term)?,
                Task::Expression(term) => self.read_expression(machine, term)?,
                Task::Finish(node) => Some(self.finish(node)),
            };
            self.operands.extend(finished);
            if self.tasks.len() > SUSPICIOUS_DEPTH
                && let Some(goal) = unchecked.take().filter(|&goal| is_cyclic(goal))
            {
                return Kind::Type("acyclic_term", goal).into();
            }
        }
        Ok(self.operands.pop().expect("the tasks make a node"))
    }

    /// Gives the node for a term, or leaves tasks that will make it.
    fn read_formula(&mut self, machine: &Machine, term: Cell) -> Result<Option<usize>> {
        let connect = |connective| (Node::Connect(connective, 0, 0), true);
        let (node, joins_formulas) = match name_of(machine, term) {
            name if let Some(comparison) = Comparison::named(name) => (Node::Compare(comparison, 0, 0), false),
            ("#/\\", 2) => connect(Connective::And),
            ("#\\/", 2) => connect(Connective::Or),
            ("#\\", 2) => connect(Connective::Xor),
            ("#==>", 2) => connect(Connective::Implies),
            ("#<==>", 2) => connect(Connective::Equivalent),
            ("#\\", 1) => (Node::Not(0), true),
            ("#<==", 2) => {
                let implies = Node::Connect(Connective::Implies, 0, 0);
                return self.read_operands(machine, implies, [Some(term.arg(1)), Some(term.arg(0))], true);
            }
            ("in", 2) => return self.member(term.arg(0), Set::parse(machine, term.arg(1))?).map(Some),
            ("in_set", 2) => return self.member(term.arg(0), Set::from_fdset(machine, term.arg(1))?).map(Some),
            ("tuples_in", 2) => {
                let (tuples, rows) = (matrix(term.arg(0), variable_or_integer)?, matrix(term.arg(1), integer)?);
                return Ok(Some(self.tuples_in(&tuples, &rows)));
            }
            ("?" | "#", 1) => return Ok(Some(self.truth(variable_or_integer(term.arg(0))?))),
            _ if term.is_var() || matches!(plain(term), Some(0 | 1)) => return Ok(Some(self.truth(term))),
            _ => return Kind::Domain("clpfd_reifiable_expression", term).into(),
        };
        self.read_operands(machine, node, operands_of(term), joins_formulas)
    }

    #[inline(always)]
    fn read_expression(&mut self, machine: &Machine, term: Cell) -> Result<Option<usize>> {
        if term.is_var() || term.is_integer() { Ok(Some(self.leaf(term))) } else { self.read_operation(machine, term) }
    }

    fn read_operation(&mut self, machine: &Machine, term: Cell) -> Result<Option<usize>> {
        let apply = |operation| Node::Apply(operation, 0, 0);
        let node = match name_of(machine, term) {
            ("+", 2) => Node::Add(0, 0),
            ("-", 2) => Node::Subtract(0, 0),
            ("-", 1) => Node::Negate(0),
            ("*", 2) => apply(Operation::Times),
            ("//", 2) => apply(Operation::Quotient),
            ("div", 2) => apply(Operation::Floor),
            ("rdiv", 2) => apply(Operation::Exact),
            ("mod", 2) => apply(Operation::Mod),
            ("rem", 2) => apply(Operation::Rem),
            ("^", 2) => apply(Operation::Power),
            ("min", 2) => apply(Operation::Min),
            ("max", 2) => apply(Operation::Max),
            ("/\\", 2) => apply(Operation::And),
            ("\\/", 2) => apply(Operation::Or),
            ("xor", 2) => apply(Operation::Xor),
            ("<<", 2) => apply(Operation::ShiftLeft),
            (">>", 2) => apply(Operation::ShiftRight),
            ("abs", 1) => apply(Operation::Abs),
            ("\\", 1) => apply(Operation::Not),
            ("msb", 1) => apply(Operation::Msb),
            ("lsb", 1) => apply(Operation::Lsb),
            ("popcount", 1) => apply(Operation::Popcount),
            ("?" | "#", 1) => return Ok(Some(self.leaf(variable_or_integer(term.arg(0))?))),
            _ => return Kind::Domain("clpfd_expression", term).into(),
        };
        self.read_operands(machine, node, operands_of(term), false)
    }

    #[inline(always)]
    fn read_operands(
        &mut self,
        machine: &Machine,
        node: Node,
        terms: [Option<Cell>; 2],
        are_formulas: bool,
    ) -> Result<Option<usize>> {
        if self.depth == MOST_DEPTH {
            let task = if are_formulas { Task::Formula } else { Task::Expression };
            self.tasks.push(Task::Finish(node));
            self.tasks.extend(terms.iter().rev().flatten().map(|&term| task(term)));
            return Ok(None);
        }
        self.depth += 1;
        for &term in terms.iter().flatten() {
            let read =
                if are_formulas { self.read_formula(machine, term) } else { self.read_expression(machine, term) };
            let place = read?.map_or_else(|| self.run_tasks(machine), Ok)?;
            self.operands.push(place);
        }
        self.depth -= 1;
        Ok(Some(self.finish(node)))
    }

    #[inline(always)]
    fn finish(&mut self, node: Node) -> usize {
        let mut take = || self.operands.pop().expect("each operand has been read");
        let last = take();
        let node = match node {
            Node::Add(..) => Node::Add(take(), last),
            Node::Subtract(..) => Node::Subtract(take(), last),
            Node::Negate(_) => Node::Negate(last),
            Node::Apply(operation, ..) if is_unary(operation) => Node::Apply(operation, last, last),
            Node::Apply(operation, ..) => Node::Apply(operation, take(), last),
            Node::Compare(comparison, ..) => Node::Compare(comparison, take(), last),
            Node::Connect(connective, ..) => Node::Connect(connective, take(), last),
            _ => Node::Not(last),
        };
        self.push(node)
    }

    pub fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// For a variable or an integer.
    pub fn leaf(&mut self, term: Cell) -> usize {
        self.push(if term.is_var() { Node::Variable(term) } else { plain(term).map_or(Node::Big(term), Node::Small) })
    }

    fn truth(&mut self, term: Cell) -> usize {
        let leaf = self.leaf(term);
        self.push(Node::Truth(leaf))
    }

    fn member(&mut self, term: Cell, set: Set) -> Result<usize> {
        let leaf = self.leaf(variable_or_integer(term)?);
        self.sets.push(set);
        Ok(self.push(Node::Member(leaf, self.sets.len() - 1)))
    }

    pub fn compare(&mut self, comparison: Comparison, left: Cell, right: Cell) -> usize {
        let (left, right) = (self.leaf(left), self.leaf(right));
        self.push(Node::Compare(comparison, left, right))
    }

    /// The conjunction or the disjunction of a formula for each item.
    pub fn joined<T>(
        &mut self,
        connective: Connective,
        items: impl IntoIterator<Item = T>,
        mut part: impl FnMut(&mut Formula, T) -> usize,
    ) -> usize {
        let neutral = self.truth(Cell::int((connective == Connective::And).into()));
        items.into_iter().fold(neutral, |before, item| {
            let next = part(self, item);
            self.push(Node::Connect(connective, before, next))
        })
    }

    pub fn tuples_in(&mut self, tuples: &[Vec<Cell>], rows: &[Vec<Cell>]) -> usize {
        self.joined(Connective::And, tuples, |formula, tuple| {
            formula.joined(Connective::Or, rows.iter().filter(|row| row.len() == tuple.len()), |formula, row| {
                let pairs = tuple.iter().zip(row);
                formula.joined(Connective::And, pairs, |formula, (&x, &y)| formula.compare(Comparison::Equal, x, y))
            })
        })
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// Where the nodes of an expression start.
    pub fn start_of(&self, mut place: usize) -> usize {
        while let Node::Add(first, _) | Node::Subtract(first, _) | Node::Negate(first) | Node::Apply(_, first, _) =
            self.nodes[place]
        {
            place = first;
        }
        place
    }

    /// Each occurrence of a variable.
    pub fn variables(&self) -> impl Iterator<Item = Cell> {
        self.nodes.iter().filter_map(|node| if let Node::Variable(variable) = node { Some(*variable) } else { None })
    }
}

fn operands_of(term: Cell) -> [Option<Cell>; 2] {
    [Some(term.arg(0)), (term.argument_count() == 2).then(|| term.arg(1))]
}

pub fn is_unary(operation: Operation) -> bool {
    matches!(operation, Operation::Abs | Operation::Not | Operation::Msb | Operation::Lsb | Operation::Popcount)
}

/// Whether a comparison is false, rather than impossible, where this operation has no value.
pub fn is_division(operation: Operation) -> bool {
    matches!(operation, Operation::Quotient | Operation::Floor | Operation::Exact | Operation::Mod | Operation::Rem)
}
