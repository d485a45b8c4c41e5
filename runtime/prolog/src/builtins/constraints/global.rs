//! The constraints over lists: how each is read, what the solver gets for it, and what it means as a formula.

use std::rc::Rc;
use tercet_solver::{Connective, Constraint, Operation, Task, Var};

use super::{
    change::{Attempt, Change, require},
    formula::{Comparison, Formula, Node, integer, matrix, name_of, variable_or_integer, variables_or_integers},
    sets::{clamped, plain},
};
use crate::{
    cell::{Cell, Term, items},
    error::{Expect, Kind, Result},
    machine::Machine,
};

type Row = Vec<Cell>;

/// Every cell is a variable or an integer.
pub enum Global {
    Different {
        items: Row,
        is_strong: bool,
    },
    Element {
        index: Cell,
        items: Row,
        value: Cell,
    },
    Tuples {
        tuples: Vec<Row>,
        rows: Vec<Row>,
    },
    /// Each count is a key and how often it occurs.
    Cardinality {
        items: Row,
        counts: Vec<Row>,
        by_value: bool,
    },
    Circuit(Row),
    /// Each task is a start, a duration, an end and a usage.
    Cumulative {
        tasks: Vec<Row>,
        limit: Cell,
    },
    Serialized {
        starts: Row,
        durations: Row,
    },
    /// Each rectangle is a left edge, a width, a lower edge and a height. The sizes are above 0.
    Disjoint(Vec<Row>),
    /// The rows are of one length.
    Chain(Vec<Row>),
}

/// The first arguments of each term of a list.
fn records(list: Cell, width: usize) -> Result<Vec<Row>> {
    let record = |term: Cell| match term.argument_count() >= width {
        true => (0..width).map(|at| variable_or_integer(term.arg(at))).collect(),
        false => Kind::Type("compound", term).into(),
    };
    list.expect_list()?.into_iter().map(record).collect()
}

impl Global {
    /// The library has checked the shapes of the goal's terms, and posted what the solver takes for granted.
    pub fn read(machine: &Machine, goal: Cell) -> Result<Option<Global>> {
        let list = |at| variables_or_integers(goal.arg(at));
        let single = |at| variable_or_integer(goal.arg(at));
        Ok(Some(match name_of(machine, goal) {
            ("all_different", 1) => Global::Different { items: list(0)?, is_strong: false },
            ("all_distinct", 1) => Global::Different { items: list(0)?, is_strong: true },
            ("element", 3) => Global::Element { items: list(1)?, index: single(0)?, value: single(2)? },
            ("tuples_in", 2) => Global::Tuples {
                tuples: matrix(goal.arg(0), variable_or_integer)?,
                rows: matrix(goal.arg(1), integer)?,
            },
            ("global_cardinality", arity @ (2 | 3)) => {
                Global::Cardinality { items: list(0)?, counts: records(goal.arg(1), 2)?, by_value: arity == 3 }
            }
            ("circuit", 1) => Global::Circuit(list(0)?),
            ("cumulative", 2) => {
                let limit = items(goal.arg(1)).find(|option| option.is_compound()).map_or(Cell::int(1), |it| it.arg(0));
                Global::Cumulative { tasks: records(goal.arg(0), 4)?, limit: integer(limit)? }
            }
            ("serialized", 2) => Global::Serialized { starts: list(0)?, durations: list(1)? },
            ("disjoint2", 1) => Global::Disjoint(records(goal.arg(0), 4)?),
            ("lex_chain", 1) => Global::Chain(matrix(goal.arg(0), variable_or_integer)?),
            _ => return Ok(None),
        }))
    }

    pub fn terms(&self) -> impl Iterator<Item = Cell> + use<> {
        match self {
            Global::Different { items, .. } | Global::Circuit(items) => items.clone(),
            Global::Element { index, items, value } => [&[*index, *value], &items[..]].concat(),
            Global::Tuples { tuples, rows } => [tuples.concat(), rows.concat()].concat(),
            Global::Cardinality { items, counts, .. } => [items.clone(), counts.concat()].concat(),
            Global::Cumulative { tasks, limit } => [tasks.concat(), vec![*limit]].concat(),
            Global::Serialized { starts, durations } => [&starts[..], durations].concat(),
            Global::Disjoint(rows) | Global::Chain(rows) => rows.concat(),
        }
        .into_iter()
    }

    /// Adds a formula that means the same. It is large and propagates little, but holds integers of any size.
    pub fn spell_out(&self, formula: &mut Formula) {
        use Comparison::{AtMost, Equal, Less, Unequal};
        use Connective::{And, Or};
        let pairs = |count| (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        // Whether one stretch ends before another starts.
        let precedes = |formula: &mut Formula, [start, length, other]: [Cell; 3]| {
            let [start, length, other] = [start, length, other].map(|term| formula.leaf(term));
            let end = formula.push(Node::Add(start, length));
            formula.push(Node::Compare(AtMost, end, other))
        };
        let total = |formula: &mut Formula, parts: Vec<usize>, comparison, other| {
            let zero = formula.push(Node::Small(0));
            let sum = parts.into_iter().fold(zero, |sum, part| formula.push(Node::Add(sum, part)));
            let other = formula.leaf(other);
            formula.push(Node::Compare(comparison, sum, other))
        };
        let all = |formula: &mut Formula, comparisons: &[(Comparison, Cell, Cell)]| {
            formula.joined(And, comparisons, |formula, &(comparison, x, y)| formula.compare(comparison, x, y))
        };
        match self {
            Global::Different { items, .. } | Global::Circuit(items) => {
                formula.joined(And, pairs(items.len()), |formula, (x, y)| formula.compare(Unequal, items[x], items[y]))
            }
            Global::Element { index, items, value } => {
                formula.joined(Or, items.iter().zip(1..), |formula, (&item, at)| {
                    all(formula, &[(Equal, *index, Cell::int(at)), (Equal, *value, item)])
                })
            }
            Global::Tuples { tuples, rows } => formula.tuples_in(tuples, rows),
            Global::Cardinality { items, counts, .. } => {
                let keyed = formula.joined(And, items, |formula, &item| {
                    formula.joined(Or, counts, |formula, count| formula.compare(Equal, item, count[0]))
                });
                let counted = formula.joined(And, counts, |formula, count| {
                    let hits = items.iter().map(|&item| formula.compare(Equal, item, count[0])).collect();
                    total(formula, hits, Equal, count[1])
                });
                formula.push(Node::Connect(And, keyed, counted))
            }
            Global::Cumulative { tasks, limit } => formula.joined(And, tasks, |formula, task| {
                let usage = |other: &Row| {
                    let is_running = all(formula, &[(AtMost, other[0], task[0]), (Less, task[0], other[2])]);
                    let usage = formula.leaf(other[3]);
                    formula.push(Node::Apply(Operation::Times, is_running, usage))
                };
                let usages = tasks.iter().map(usage).collect();
                total(formula, usages, AtMost, *limit)
            }),
            Global::Serialized { starts, durations } => formula.joined(And, pairs(starts.len()), |formula, (x, y)| {
                formula.joined(Or, [(x, y), (y, x)].map(|(x, y)| [starts[x], durations[x], starts[y]]), precedes)
            }),
            Global::Disjoint(rectangles) => formula.joined(And, pairs(rectangles.len()), |formula, (x, y)| {
                let side =
                    |(x, y, at): (usize, usize, usize)| [rectangles[x][at], rectangles[x][at + 1], rectangles[y][at]];
                formula.joined(Or, [(x, y, 0), (y, x, 0), (x, y, 2), (y, x, 2)].map(side), precedes)
            }),
            Global::Chain(rows) => formula.joined(And, rows.windows(2), |formula, rows| {
                let equal = all(formula, &[]);
                rows[0].iter().zip(&rows[1]).rfold(equal, |rest, (&x, &y)| {
                    let (less, at_most) = (formula.compare(Less, x, y), formula.compare(AtMost, x, y));
                    let later = formula.push(Node::Connect(Or, less, rest));
                    formula.push(Node::Connect(And, at_most, later))
                })
            }),
        };
    }
}

impl Change<'_> {
    pub fn post_global(&mut self, goal: Cell, global: &Global) -> Attempt {
        self.begin();
        let is_wide = |terms: &[Cell]| terms.iter().any(|&term| plain(term).is_none());
        let constraint = match global {
            Global::Different { items, is_strong: false } => Some(Constraint::AllDifferent(self.variables(items)?)),
            Global::Different { items, is_strong: true } => Some(Constraint::AllDistinct(self.variables(items)?)),
            Global::Element { index, items, value } => {
                let (index, items, value) = (self.variable(*index)?, self.variables(items)?, self.variable(*value)?);
                Some(Constraint::Element { index, items, value })
            }
            Global::Tuples { tuples, rows } => {
                let mut table: Option<(usize, Rc<[i64]>)> = None;
                for tuple in tuples {
                    table.take_if(|(width, _)| *width != tuple.len());
                    let fitting = || rows.iter().filter(|row| row.len() == tuple.len());
                    require(fitting().next().is_some())?;
                    let flat = || (tuple.len(), fitting().flatten().map(|&value| clamped(value)).collect());
                    let (variables, rows) = (self.variables(tuple)?, table.get_or_insert_with(flat).1.clone());
                    if !variables.is_empty() {
                        self.post(Constraint::Table { variables, rows })?;
                    }
                }
                self.store.is_wide |= rows.iter().any(|row| is_wide(row));
                None
            }
            Global::Cardinality { counts, .. } if counts.iter().any(|count| is_wide(&count[..1])) => self.widen(),
            Global::Cardinality { items, counts, by_value } => {
                let variables = self.variables(items)?;
                let counts = counts.iter().map(|count| Ok((clamped(count[0]), self.variable(count[1])?)));
                Some(Constraint::Cardinality {
                    variables,
                    counts: counts.collect::<Attempt<_>>()?,
                    by_value: *by_value,
                })
            }
            Global::Circuit(items) => Some(Constraint::Circuit(self.variables(items)?)),
            Global::Cumulative { limit, .. } if is_wide(&[*limit]) => self.widen(),
            Global::Cumulative { tasks, limit } => {
                let task = |[start, duration, end, usage]: [_; 4]| Task { start, duration, end, usage };
                let tasks = self.quadruples(tasks)?.into_iter().map(task).collect();
                Some(Constraint::Cumulative { tasks, limit: clamped(*limit) })
            }
            Global::Serialized { durations, .. } if is_wide(durations) => self.widen(),
            Global::Serialized { starts, durations } => {
                let durations = durations.iter().map(|&duration| clamped(duration));
                Some(Constraint::Serialized(self.variables(starts)?.into_iter().zip(durations).collect()))
            }
            Global::Disjoint(rectangles) => Some(Constraint::Disjoint(self.quadruples(rectangles)?)),
            Global::Chain(rows) => {
                for rows in rows.windows(2) {
                    let (lower, upper) = (self.variables(&rows[0])?, self.variables(&rows[1])?);
                    self.post(Constraint::Lex { lower, upper })?;
                }
                None
            }
        };
        constraint.map_or(Ok(()), |constraint| self.post(constraint))?;
        self.remember(goal, global.terms())
    }

    /// Gives the solver nothing, and leaves the goal to the propagation with big integers.
    fn widen(&mut self) -> Option<Constraint> {
        self.store.is_wide = true;
        None
    }

    fn quadruples(&mut self, rows: &[Row]) -> Attempt<Vec<[Var; 4]>> {
        rows.iter().map(|row| self.variables(row).map(|row| std::array::from_fn(|at| row[at]))).collect()
    }
}
