//! The solver as its callers see it.

use crate::model::{Constraint, INF, Linear, Pair, Range, Relation, SUP, Stop, Var};
use crate::network::{Extent, Network};
use crate::propagators::{self, Poster, Tables};
use crate::store::{ANY, Level, Outcome, Store};
use crate::watch::Watch;

/// How many variables that have been dropped may keep their lists, for the next ones to use.
const SPARE_VARIABLES: usize = 1 << 14;

/// Every method that narrows a domain or adds a constraint also draws the consequences.
pub struct Solver {
    pub(crate) store: Store,
    pub(crate) network: Network,
    tables: Tables,
    /// One for each variable. Like the network's lists, they outlive their variables.
    classes: Vec<Class>,
    /// The constraints that may say more when two of their variables are unified.
    simplifiable: Vec<Constraint>,
    history: Vec<Step>,
}

/// Variables that have been unified make a tree, whose root speaks for them all.
#[derive(Default)]
struct Class {
    parent: Option<Var>,
    degree: u32,
    /// Places in `simplifiable`.
    constraints: Vec<u32>,
}

/// What a class was before a change.
struct Step {
    x: Var,
    degree: u32,
    constraints: u32,
}

/// A state to roll back to, any number of times, as long as the solver has not been rolled back past it.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    level: Level,
    extent: Extent,
    variables: u32,
    simplifiable: u32,
    history: u32,
}

impl Solver {
    /// `poll` is called now and then, and interrupts the solver by returning true.
    pub fn new(poll: fn() -> bool) -> Solver {
        let (tables, classes, simplifiable, history) = Default::default();
        Solver { store: Store::new(), network: Network::new(poll), tables, classes, simplifiable, history }
    }

    /// `min` must not be above `max`.
    pub fn variable(&mut self, min: i64, max: i64) -> Var {
        let x = self.store.variable(min, max);
        if x.index() == self.classes.len() {
            self.classes.push(Class::default());
        }
        x
    }

    pub fn constant(&mut self, value: i64) -> Var {
        self.variable(value, value)
    }

    pub fn variable_count(&self) -> usize {
        self.store.variable_count()
    }

    pub fn mark(&mut self) -> Mark {
        Mark {
            level: self.store.open_level(),
            extent: self.network.extent(),
            variables: self.variable_count() as u32,
            simplifiable: self.simplifiable.len() as u32,
            history: self.history.len() as u32,
        }
    }

    /// Restores the domains, and drops the variables and constraints made since the mark.
    pub fn rollback(&mut self, mark: Mark) {
        self.rollback_with(mark, &mark.level);
    }

    /// Rolls back to a level since the mark, which had the same variables and constraints.
    pub(crate) fn rollback_with(&mut self, mark: Mark, level: &Level) {
        self.store.undo(level);
        self.store.drop_variables(mark.variables as usize);
        self.network.cut_back(mark.extent);
        self.simplifiable.truncate(mark.simplifiable as usize);
        for step in self.history.drain(mark.history as usize..).rev() {
            let class = &mut self.classes[step.x.index()];
            (class.parent, class.degree) = (None, step.degree);
            class.constraints.truncate(step.constraints as usize);
        }
        let spare = mark.variables as usize + SPARE_VARIABLES;
        self.classes.truncate(spare);
        self.network.free_lists(spare);
    }

    pub fn post(&mut self, mut constraint: Constraint) -> Result<(), Stop> {
        let id = propagators::is_simplifiable(&constraint).then_some(self.simplifiable.len() as u32);
        propagators::visit_variables(&mut constraint, &mut |x, weight| self.enlist(x, weight, id));
        let outcome = self.poster().post(&constraint);
        if id.is_some() {
            self.simplifiable.push(constraint);
        }
        self.settle(outcome)
    }

    /// Posts a linear constraint, or its truth, as a [`Pair`] if it is one.
    pub fn post_linear(
        &mut self,
        terms: &[(i64, Var)],
        relation: Relation,
        constant: i64,
        truth: Option<Var>,
    ) -> Result<(), Stop> {
        let (plus, minus) = match *terms {
            [(1, x)] => (Some(x), None),
            [(-1, y)] => (None, Some(y)),
            [(1, x), (-1, y)] | [(-1, y), (1, x)] => (Some(x), Some(y)),
            _ => return self.post(Linear { terms: terms.to_vec(), relation, constant }.with_truth(truth)),
        };
        let mut pair = Pair { plus, minus, relation, constant, truth };
        let id = Some(self.simplifiable.len() as u32);
        pair.visit_variables(|x, weight| self.enlist(x, weight, id));
        self.simplifiable.push(Constraint::Pair(pair));
        let outcome = self.poster().pair(&pair);
        self.settle(outcome)
    }

    pub fn restrict(&mut self, x: Var, domain: &[Range]) -> Result<(), Stop> {
        let outcome = self.store.intersect(x, domain);
        self.settle(outcome)
    }

    /// A value beyond `LIMIT` leaves the variable with just `INF` or `SUP`.
    pub fn fix(&mut self, x: Var, value: i64) -> Result<(), Stop> {
        let outcome = self.store.fix(x, value);
        self.settle(outcome)
    }

    /// A value beyond `LIMIT` changes nothing.
    pub fn exclude(&mut self, x: Var, value: i64) -> Result<(), Stop> {
        let outcome = self.store.remove(x, value);
        self.settle(outcome)
    }

    /// Makes two variables one, which either name then stands for. So `x ≠ y` fails at once.
    pub fn unify(&mut self, x: Var, y: Var) -> Result<(), Stop> {
        let (mut root, mut child) = (self.root(x), self.root(y));
        if root == child {
            return Ok(());
        }
        // The older of two equals is the root, so that unifying with one new variable after another makes no chain.
        if (self.classes[root.index()].degree, child) < (self.classes[child.index()].degree, root) {
            (root, child) = (child, root);
        }
        let linked = [(root, child), (child, root)].into_iter().try_for_each(|(x, y)| {
            self.network.watch_and_act(&mut self.store, x, ANY, Watch::Follow { y, negated: false, offset: 0 })
        });
        let moved = self.classes[child.index()].constraints.clone();
        let shared: Vec<u32> = moved.iter().copied().filter(|&id| self.mentions(id, root)).collect();
        let class = self.edit(child);
        class.parent = Some(root);
        let degree = class.degree;
        let class = self.edit(root);
        class.degree += degree;
        class.constraints.extend(moved);
        let outcome = linked.and_then(|()| {
            shared.into_iter().try_for_each(|id| {
                let mut constraint = self.simplifiable[id as usize].clone();
                propagators::visit_variables(&mut constraint, &mut |x, _| *x = self.root(*x));
                self.poster().post(&constraint)
            })
        });
        self.settle(outcome)
    }

    /// The variables that have become fixed, in order. One that was made with a single value is not among them.
    pub fn fixed(&self) -> &[Var] {
        self.store.fixed()
    }

    /// Whether some variable has only integers beyond `LIMIT` left. The solver goes on being right in what it
    /// removes, but can no longer check the constraints on that variable.
    pub fn has_overflowed(&self) -> bool {
        self.store.has_overflowed()
    }

    /// For a caller that has itself checked all the constraints on such variables.
    pub fn forget_overflow(&mut self) {
        self.store.forget_overflow();
    }

    pub fn is_beyond(&self, x: Var) -> bool {
        self.min(x) == SUP || self.max(x) == INF
    }

    pub fn value(&self, x: Var) -> Option<i64> {
        self.store.value(x)
    }

    pub fn min(&self, x: Var) -> i64 {
        self.store.min(x)
    }

    pub fn max(&self, x: Var) -> i64 {
        self.store.max(x)
    }

    /// The number of values, if there is an end to them.
    pub fn size(&self, x: Var) -> Option<u64> {
        self.store.is_finite(x).then(|| self.store.size(x))
    }

    pub fn ranges(&self, x: Var) -> Vec<Range> {
        self.store.ranges(x).collect()
    }

    pub fn contains(&self, x: Var, value: i64) -> bool {
        self.store.contains(x, value.clamp(INF, SUP))
    }

    /// How many constraints have been posted on a variable, counted as SWI-Prolog's `fd_degree/2` does.
    pub fn degree(&self, x: Var) -> usize {
        self.classes[self.root(x).index()].degree as usize
    }

    /// About how many bytes are in use.
    pub fn memory(&self) -> usize {
        // Each class and each constraint has a small vector besides.
        self.store.memory()
            + self.network.memory(self.variable_count())
            + self.variable_count() * (size_of::<Class>() + 32)
            + self.simplifiable.len() * (size_of::<Constraint>() + 80)
            + size_of_val(&self.history[..])
    }

    #[inline]
    pub(crate) fn settle(&mut self, start: Outcome) -> Result<(), Stop> {
        self.network
            .settle(&mut self.store, start)
            .map_err(|_| if std::mem::take(&mut self.network.interrupted) { Stop::Interrupted } else { Stop::Failed })
    }

    fn poster(&mut self) -> Poster<'_> {
        self.store.renew_patience();
        Poster { store: &mut self.store, network: &mut self.network, tables: &mut self.tables }
    }

    fn root(&self, mut x: Var) -> Var {
        while let Some(parent) = self.classes[x.index()].parent {
            x = parent;
        }
        x
    }

    /// Puts its root in the place of a variable of a new constraint, and tells the root's class of the constraint.
    #[inline(always)]
    fn enlist(&mut self, x: &mut Var, weight: u32, id: Option<u32>) {
        *x = self.root(*x);
        if self.value(*x).is_none() {
            let class = self.edit(*x);
            class.degree += weight;
            if let Some(id) = id {
                class.constraints.push(id);
            }
        }
    }

    #[inline]
    fn edit(&mut self, root: Var) -> &mut Class {
        let class = &mut self.classes[root.index()];
        self.history.push(Step { x: root, degree: class.degree, constraints: class.constraints.len() as u32 });
        class
    }

    fn mentions(&self, id: u32, root: Var) -> bool {
        let mut found = false;
        let mut constraint = self.simplifiable[id as usize].clone();
        propagators::visit_variables(&mut constraint, &mut |x, _| found |= self.root(*x) == root);
        found
    }
}
