//! Which values variables can take when each value must be taken between so many and so many times (Régin).
//!
//! First one such assignment is found. In the graph where a value points to every value that one of its holders could
//! move to, a variable can then move just if a cycle of moves leads back to the value that it left. One more node, the
//! pool, closes the paths that end at a value with room for another holder.
//!
//! The least counts can make it fail, but remove no value unless the greatest ones do, as in SWI-Prolog.

use crate::store::{Fail, Outcome};

const NONE: u32 = u32::MAX;

/// Variables and values are numbered from 0. The vectors are kept from one use to the next, for their memory.
#[derive(Default)]
pub(super) struct Flow {
    values: Vec<Value>,
    variables: Vec<Variable>,
    /// The values of each variable in turn.
    options: Vec<u32>,
    /// The successors of each value in turn, and then of the pool.
    edges: Vec<u32>,
    work: Vec<u32>,
    path: Vec<u32>,
}

#[derive(Clone, Default)]
struct Value {
    least: u32,
    most: u32,
    taken: u32,
    /// The first of its holders.
    holder: u32,
    /// The variable whose move here would continue the path being sought.
    entered_by: u32,
    /// Those of its `edges` that are still to be followed.
    edges: std::ops::Range<u32>,
    order: u32,
    low_link: u32,
    component: u32,
}

struct Variable {
    options: std::ops::Range<usize>,
    value: u32,
    next_holder: u32,
}

impl Flow {
    pub fn clear(&mut self) {
        self.values.clear();
        self.variables.clear();
        self.options.clear();
    }

    /// The values are added before the variables.
    pub fn add_value(&mut self, least: u32, most: u32) {
        self.values.push(Value { least, most, ..Value::default() });
    }

    #[inline]
    pub fn add_option(&mut self, value: usize) {
        self.options.push(value as u32);
    }

    /// Adds a variable that has the options added since the last one. It starts with `hint` if it can.
    pub fn add_variable(&mut self, hint: Option<usize>) {
        let options = self.variables.last().map_or(0, |last| last.options.end)..self.options.len();
        let value = hint.filter(|&value| self.values[value].taken < self.values[value].most);
        if let Some(value) = value {
            self.values[value].taken += 1;
        }
        self.variables.push(Variable { options, value: value.map_or(NONE, |value| value as u32), next_holder: NONE });
    }

    pub fn solve(&mut self) -> Outcome {
        for variable in 0..self.variables.len() {
            if self.variables[variable].value == NONE {
                self.augment(Some(variable as u32))?;
            }
        }
        while self.values.iter().any(|value| value.taken < value.least) {
            self.augment(None)?;
        }
        self.find_components();
        Ok(())
    }

    pub fn value_of(&self, variable: usize) -> usize {
        self.variables[variable].value as usize
    }

    /// The options of a variable that are in no assignment.
    pub fn impossible(&self, variable: usize) -> impl Iterator<Item = usize> {
        let component = self.values[self.value_of(variable)].component;
        let options = self.options[self.variables[variable].options.clone()].iter().map(|&value| value as usize);
        options.filter(move |&value| self.values[value].component != component)
    }

    /// Whether a value that the assignment uses to the full is so used by every assignment.
    pub fn is_needed(&self, value: usize) -> bool {
        self.values[value].component != self.values[self.values.len() - 1].component
    }

    fn link_holders(&mut self) {
        self.values.iter_mut().for_each(|value| (value.holder, value.entered_by) = (NONE, NONE));
        for (number, variable) in (0..).zip(&mut self.variables) {
            if let Some(value) = self.values.get_mut(variable.value as usize) {
                variable.next_holder = std::mem::replace(&mut value.holder, number);
            }
        }
    }

    /// Moves variables along a path: to make room for a `newcomer`, or else from a value that can spare a holder to
    /// one that has too few.
    fn augment(&mut self, newcomer: Option<u32>) -> Outcome {
        self.link_holders();
        self.work.clear();
        self.work.extend(newcomer);
        if newcomer.is_none() {
            for (number, variable) in (0..).zip(&self.variables) {
                let value = &mut self.values[variable.value as usize];
                if value.taken > value.least {
                    value.entered_by = number;
                    self.work.push(number);
                }
            }
        }
        let sources = self.work.len();
        let mut next = 0;
        while let Some(&mover) = self.work.get(next) {
            next += 1;
            for option in self.variables[mover as usize].options.clone() {
                let target = self.options[option];
                let value = &mut self.values[target as usize];
                if value.entered_by != NONE {
                    continue;
                }
                value.entered_by = mover;
                if value.taken < if newcomer.is_some() { value.most } else { value.least } {
                    self.shift(target, sources);
                    return Ok(());
                }
                let mut holder = value.holder;
                while holder != NONE {
                    self.work.push(holder);
                    holder = self.variables[holder as usize].next_holder;
                }
            }
        }
        Err(Fail)
    }

    /// Makes the moves on the path to `target`, which starts at one of the first `sources` variables in `work`.
    fn shift(&mut self, mut target: u32, sources: usize) {
        self.values[target as usize].taken += 1;
        loop {
            let mover = self.values[target as usize].entered_by;
            target = std::mem::replace(&mut self.variables[mover as usize].value, target);
            if self.work[..sources].contains(&mover) {
                break;
            }
        }
        if let Some(left) = self.values.get_mut(target as usize) {
            left.taken -= 1;
        }
    }

    fn build_graph(&mut self) {
        self.link_holders();
        self.edges.clear();
        let pool = self.values.len() as u32;
        for value in &mut self.values {
            let start = self.edges.len() as u32;
            while let Some(holder) = self.variables.get(value.holder as usize) {
                self.edges.extend_from_slice(&self.options[holder.options.clone()]);
                value.holder = holder.next_holder;
            }
            if value.taken < value.most {
                self.edges.push(pool);
            }
            value.edges = start..self.edges.len() as u32;
        }
        let start = self.edges.len() as u32;
        self.edges.extend((0..).zip(&self.values).filter(|(_, value)| value.taken > 0).map(|(number, _)| number));
        self.values.push(Value { edges: start..self.edges.len() as u32, ..Value::default() });
    }

    /// Tarjan's algorithm. An `order` or a `component` of 0 is one that has not been given yet.
    fn find_components(&mut self) {
        self.build_graph();
        let Flow { values, edges, work: stack, path, .. } = self;
        stack.clear();
        let mut count = 0;
        for root in 0..values.len() as u32 {
            if values[root as usize].order == 0 {
                path.push(root);
            }
            'path: while let Some(&number) = path.last() {
                let node = number as usize;
                if values[node].order == 0 {
                    count += 1;
                    (values[node].order, values[node].low_link) = (count, count);
                    stack.push(number);
                }
                let mut low_link = values[node].low_link;
                for edge in values[node].edges.clone() {
                    let next = &values[edges[edge as usize] as usize];
                    if next.order == 0 {
                        // This edge is looked at again on the way back.
                        (values[node].edges.start, values[node].low_link) = (edge, low_link);
                        path.push(edges[edge as usize]);
                        continue 'path;
                    }
                    if next.component == 0 {
                        low_link = low_link.min(next.low_link);
                    }
                }
                path.pop();
                values[node].low_link = low_link;
                if low_link == values[node].order {
                    while values[node].component == 0
                        && let Some(member) = stack.pop()
                    {
                        values[member as usize].component = low_link;
                    }
                }
            }
        }
    }
}
