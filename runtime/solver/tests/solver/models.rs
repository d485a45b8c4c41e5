//! Random models that are small enough to solve by trying everything.

use fastrand::Rng;
use tercet_solver::{
    COEFFICIENT_LIMIT, Connective, Constraint, INF, LIMIT, Linear, Operation, Pair, Relation, SUP, Task, Var, normalize,
};

use crate::meaning::{apply, holds};

pub const KINDS: u32 = 24;

#[derive(Debug, Default)]
pub struct Model {
    /// The values of each variable, in order.
    pub domains: Vec<Vec<i64>>,
    pub constraints: Vec<Constraint>,
    pub unified: Vec<(Var, Var)>,
}

impl Model {
    /// In dictionary order.
    pub fn solutions(&self) -> Vec<Vec<i64>> {
        let mut rows = vec![Vec::new()];
        for domain in &self.domains {
            rows = rows.iter().flat_map(|row| domain.iter().map(|&value| [&row[..], &[value]].concat())).collect();
        }
        rows.retain(|row| {
            self.constraints.iter().all(|constraint| holds(constraint, row))
                && self.unified.iter().all(|(x, y)| row[x.0 as usize] == row[y.0 as usize])
        });
        rows
    }
}

pub struct Maker<'a> {
    rng: &'a mut Rng,
    pub model: Model,
    /// Which numbers are drawn: small ones, some spread over several words, some far apart, or some at the limits.
    spread: u8,
    /// Whether a variable may be used twice.
    repeats: bool,
    /// Whether variables may have values beyond the limits.
    overflows: bool,
}

impl Maker<'_> {
    pub fn new(rng: &mut Rng, repeats: bool) -> Maker<'_> {
        Maker { spread: rng.u8(..8), rng, model: Model::default(), repeats, overflows: false }
    }

    pub fn overflowing(rng: &mut Rng) -> Maker<'_> {
        Maker { spread: 2, overflows: true, ..Maker::new(rng, true) }
    }

    fn number(&mut self) -> i64 {
        let small = self.rng.i64(-3..=5);
        match self.spread {
            0 => small % 2 + 63 * self.rng.i64(-1..=2),
            1 => small % 2 + 100_000 * self.rng.i64(-1..=1),
            2 if self.rng.bool() => self.pick(&[LIMIT, -LIMIT, LIMIT - 1, 1 - LIMIT, 1 << 30, 1 << 59, 60]),
            _ => small,
        }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn variable_of(&mut self, mut values: Vec<i64>) -> Var {
        let room = self.model.domains.iter().map(Vec::len).product::<usize>() < 300;
        let count = self.model.domains.len() as u32;
        if self.repeats && count > 0 && self.rng.u8(..if room { 5 } else { 2 }) == 0 {
            return Var(self.rng.u32(..count));
        }
        values.truncate(if room { values.len() } else { 1 });
        values.sort_unstable();
        values.dedup();
        self.model.domains.push(values);
        Var(count)
    }

    fn variable(&mut self) -> Var {
        let values = self.several(1, 6, |maker| match maker.number() {
            value if maker.overflows && value.abs() == LIMIT => value.signum() * maker.pick(&[SUP, SUP + 2, 3 * SUP]),
            value => value,
        });
        self.variable_of(values)
    }

    fn within(&mut self, min: i64, max: i64) -> Var {
        let values = (0..self.rng.usize(1..7)).map(|_| self.rng.i64(min..=max)).collect();
        self.variable_of(values)
    }

    fn several<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(least..=most)).map(|_| make(self)).collect()
    }

    fn value_of(&mut self, x: Var) -> i128 {
        self.pick(&self.model.domains[x.0 as usize].clone()).into()
    }

    fn linear(&mut self) -> Linear {
        let factors: &[i64] = if self.rng.bool() { &[1, -1] } else { &[1, -1, 0, 2, -2, 3, -6, COEFFICIENT_LIMIT] };
        let terms = self.several(1, 4, |maker| (maker.pick(factors), maker.variable()));
        let sum: i128 = terms.iter().map(|&(factor, x)| i128::from(factor) * self.value_of(x)).sum();
        let constant = (sum + self.pick(&[0, 0, 0, 1, -1])).clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Linear { terms, relation: self.pick(&[Relation::Equal, Relation::Unequal, Relation::AtMost]), constant }
    }

    fn function(&mut self) -> Constraint {
        use Operation::*;
        let operation = self.pick(&[
            Times, Times, Quotient, Floor, Exact, Mod, Rem, Power, Power, Min, Max, And, Or, Xor, ShiftLeft,
            ShiftRight, Abs, Not, Msb, Lsb, Popcount,
        ]);
        let (x, y) = (self.variable(), self.variable());
        let limit = if self.overflows { 3 * SUP } else { LIMIT };
        let values = self.several(1, 8, |maker| {
            let value = apply(operation, maker.value_of(x), maker.value_of(y));
            value.filter(|value| value.abs() <= limit.into()).map_or_else(|| maker.number(), |value| value as i64)
        });
        Constraint::Function { operation, x, y, result: self.variable_of(values) }
    }

    fn task(&mut self) -> Task {
        let (start, duration, usage) = (self.within(0, 3), self.within(1, 2), self.within(0, 2));
        let end = self.variable_of(vec![3, 2, 1, 4, 5]);
        for (terms, relation, constant) in [
            (vec![(1, start), (1, duration), (-1, end)], Relation::Equal, 0),
            (vec![(-1, duration)], Relation::AtMost, -1),
            (vec![(-1, usage)], Relation::AtMost, 0),
        ] {
            self.model.constraints.push(Constraint::Linear(Linear { terms, relation, constant }));
        }
        Task { start, duration, end, usage }
    }

    pub fn add(&mut self, kind: u32) {
        use Connective::*;
        let constraint = match kind {
            0 => Constraint::AllDistinct(self.several(0, 7, Self::variable)),
            1 => {
                let variables = self.several(1, 3, Self::variable);
                let cells = variables.len() * self.pick(&[0, 3, 20, 150]);
                Constraint::Table { variables, rows: (0..cells).map(|_| self.number()).collect() }
            }
            2 => {
                let items = self.several(0, 5, |maker| maker.number());
                let items = items.into_iter().map(|item| self.variable_of(vec![item])).collect();
                Constraint::Element { index: self.within(0, 6), items, value: self.variable() }
            }
            3 | 4 => {
                let step = self.pick(&[1, 1, 70]);
                let variables = self.several(0, 5, |maker| {
                    let values = maker.several(1, 5, |maker| step * maker.rng.i64(0..3));
                    maker.variable_of(values)
                });
                let counts = [2, 0, 1].map(|key| {
                    let least = if kind == 3 { 0 } else { self.rng.i64(0..=1) };
                    let most = least + self.rng.i64(0..=2);
                    (step * key, self.variable_of((least..=most).collect()))
                });
                Constraint::Cardinality { variables, counts: counts.to_vec(), by_value: kind == 4 && self.rng.bool() }
            }
            5 => Constraint::AllDifferent(self.several(0, 4, Self::variable)),
            6 => {
                let items = self.several(1, 3, Self::variable);
                Constraint::Element { index: self.within(0, 4), items, value: self.variable() }
            }
            7 => {
                let mut domain = self.several(0, 3, |maker| (maker.number(), maker.number()));
                domain.push(self.pick(&[(INF, -1), (3, SUP), (1, 0)]));
                normalize(&mut domain);
                Constraint::Member { truth: self.within(0, 2), x: self.variable(), domain }
            }
            8 => {
                let connective = self.pick(&[And, Or, Xor, Implies, Equivalent]);
                Constraint::Boolean {
                    connective,
                    x: self.within(0, 1),
                    y: self.within(-1, 1),
                    truth: self.within(0, 1),
                }
            }
            9 => Constraint::Apart { x: self.variable(), y: self.variable(), distance: self.number() },
            10 => {
                let count = self.rng.usize(1..=5);
                Constraint::Circuit(self.several(count, count, |maker| maker.within(1, count as i64 + 1)))
            }
            11 => Constraint::Cumulative { tasks: self.several(0, 3, Self::task), limit: self.rng.i64(0..4) },
            12 => Constraint::Serialized(self.several(0, 4, |maker| (maker.variable(), maker.rng.i64(0..4)))),
            13 => {
                Constraint::Disjoint(self.several(0, 3, |maker| {
                    [maker.variable(), maker.within(0, 3), maker.within(0, 1), maker.within(0, 2)]
                }))
            }
            14 => {
                let (lower, upper) =
                    self.several(0, 3, |maker| (maker.within(0, 2), maker.variable())).into_iter().unzip();
                Constraint::Lex { lower, upper }
            }
            15 => Constraint::Linear(self.linear()),
            16 => Constraint::Reified { truth: self.within(0, 1), linear: self.linear() },
            17 => {
                let pair = (self.variable(), self.variable());
                return self.model.unified.push(pair);
            }
            18 => Constraint::Distant { x: self.variable(), y: self.variable(), distance: self.number() },
            19 => {
                let (x, y) = (self.variable(), self.variable());
                for constant in self.several(2, 4, Self::number) {
                    let terms = vec![(1, x), (-1, y)];
                    self.model.constraints.push(Constraint::Linear(Linear {
                        terms,
                        relation: Relation::Unequal,
                        constant,
                    }));
                }
                return;
            }
            20 => {
                let [plus, minus] = [(); 2].map(|()| (self.rng.u32(..5) > 0).then(|| self.variable()));
                let relation = self.pick(&[Relation::Equal, Relation::Unequal, Relation::AtMost]);
                let truth = self.rng.bool().then(|| self.within(0, 1));
                Constraint::Pair(Pair { plus, minus, relation, constant: self.number(), truth })
            }
            _ => self.function(),
        };
        self.model.constraints.push(constraint);
    }
}
