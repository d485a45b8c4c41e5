//! Wakes the goals that wait on variables which have been bound.
//!
//! ```text
//! freeze(X, a), put_attr(X, m, V), freeze(Y, b), f(X, Y) = f(1, 2), !, c
//! ```
//!
//! The unification only notes `X` and `Y`. Before it next calls or succeeds, the control loop pushes a frame for each
//! of `a`, `m:attr_unify_hook(V, 1)` and `b`, so they run as any goals do, with the cut in their continuation.

use crate::{
    cell::{Atom, CALL, Cell, NIL, Term, names},
    database::{Definition, Id},
    error::{Outcome, Result},
    machine::{
        Machine, Step,
        attributes::{Record, field},
        stack::Frame,
    },
};

/// Goals with their modules, in the order in which they are to run.
type Goals = Vec<(Atom, Cell)>;

impl Machine {
    /// Wakes goals, and then succeeds to the current frame.
    #[cold]
    pub(super) fn wake(&mut self) -> Result<Step> {
        let mut goals = Goals::new();
        if !self.gather_woken(&mut goals)? {
            return Ok(Step::Fail);
        }
        self.push_goals(goals)
    }

    /// Wakes goals, and then calls a predicate on `args`.
    #[cold]
    pub(super) fn wake_and_call(&mut self, id: Id) -> Result<Step> {
        let mut goals = Goals::new();
        if !self.gather_woken(&mut goals)? {
            return Ok(Step::Fail);
        }
        let (module, functor, arity) = (self.database[id].module, self.database[id].functor, self.database[id].arity());
        if functor != self.attributes.names.wake {
            if goals.is_empty() {
                return Ok(self.calling(id));
            }
            let mut goal = functor;
            if arity > 0 {
                let args;
                (goal, args) = self.open_compound(functor);
                args.copy_from(&self.regs.args[..arity]);
            }
            // A control construct that is called as a predicate is opaque to a cut.
            let is_construct = functor.name() <= names::COLON;
            goals.push((module, if is_construct { self.compound(CALL, &[goal]) } else { goal }));
        }
        self.push_goals(goals)
    }

    fn push_goals(&mut self, goals: Goals) -> Result<Step> {
        for (module, goal) in goals.into_iter().rev() {
            self.push_frame(Frame::Then, &[goal, Cell::atom(module), self.newest().to_cell()]);
            self.check_stack()?;
        }
        Ok(Step::Proceed)
    }

    /// Does what needs no goal, which may bind more variables, and gathers the rest.
    fn gather_woken(&mut self, goals: &mut Goals) -> Outcome {
        while std::mem::take(&mut self.regs.woken) != 0 {
            self.attributes.drop_stale_notes();
            let count = self.attributes.bound.len();
            // No goal may see the follower's variables before it does.
            if self.following.follower.is_some() && !self.wake_follower(count)? {
                return Ok(false);
            }
            // Its own bindings go round again, and take those that it was told of along.
            if self.regs.woken != 0 {
                continue;
            }
            let mut bound = std::mem::take(&mut self.attributes.bound);
            for variable in bound.drain(..) {
                if !self.wake_variable(Record(variable), goals)? {
                    return Ok(false);
                }
            }
            if self.regs.woken == 0 {
                self.attributes.bound = bound;
            }
        }
        Ok(true)
    }

    fn wake_follower(&mut self, count: usize) -> Outcome {
        let mut bound = std::mem::take(&mut self.following.bound);
        bound.clear();
        for index in 0..count {
            let record = Record(self.attributes.bound[index]);
            let (number, value) = (record.get(field::NUMBER), record.0.deref());
            if number == NIL {
                continue;
            }
            if value.is_var() && self.followed(value).is_none() {
                self.ensure(16)?;
                self.follow(value, number.int_value() as usize)?;
            } else {
                bound.push((number.int_value() as usize, value));
            }
            // It is told once, however many times this goes round.
            if record.get(field::ATTRIBUTES) == NIL {
                record.cells().set(field::NOTE, NIL);
            } else {
                self.assign(record.cells(), field::NUMBER, NIL);
            }
        }
        let holds = bound.is_empty() || self.lend_follower(|machine, follower| follower.wake(machine, &bound))?;
        self.following.bound = bound;
        Ok(holds)
    }

    fn wake_variable(&mut self, record: Record, goals: &mut Goals) -> Outcome {
        let (names, other) = (self.attributes.names, record.0.deref());
        if record.get(field::ATTRIBUTES) == NIL {
            return Ok(true);
        }
        // A variable that has lost all its attributes takes these, as if it had been the one to be bound.
        if other.is_var() && !self.is_attributed(other) {
            self.ensure(16)?;
            return self.set_attributes(other, record.get(field::ATTRIBUTES)).map(|_| true);
        }
        for (module, value) in record.attributes() {
            self.ensure(16)?;
            if module == names.freeze {
                self.thaw(value, other, goals)?;
            } else if module != names.dif && module != names.when || self.has_own_hook(module) {
                goals.push((module, self.compound(names.hook, &[value, other])));
            } else if module == names.when || !goals.is_empty() {
                let name = if module == names.when { "$when_woken" } else { "$dif_woken" };
                goals.push((names::SYSTEM, self.structure(name, &[value, other])));
            } else if !self.wake_differences(value.deref(), other)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a program has a module of its own by the name of one of the runtime's attributes.
    pub fn has_own_hook(&mut self, module: Atom) -> bool {
        let found = self.database.find(module, self.attributes.names.hook);
        found.is_some_and(|id| !matches!(self.database[id].definition, Definition::Inherited(_)))
    }

    /// `frozen` is a goal, or `'$and'(Earlier, Later)`.
    fn thaw(&mut self, frozen: Cell, other: Cell, goals: &mut Goals) -> Result<()> {
        if other.is_var() {
            return self.freeze(other, frozen);
        }
        let (mut next, mut later) = (Some(frozen), Vec::new());
        while let Some(goal) = next.take().or_else(|| later.pop()).map(Term::deref) {
            self.ensure(2 + later.len())?;
            if goal.principal() == self.attributes.names.and {
                later.push(goal.arg(1));
                next = Some(goal.arg(0));
            } else {
                goals.push((names::USER, self.compound(CALL, &[goal])));
            }
        }
        Ok(())
    }

    /// Has a goal wait until a dereferenced variable is bound.
    pub fn freeze(&mut self, variable: Cell, goal: Cell) -> Result<()> {
        let names = self.attributes.names;
        let all =
            self.attribute(variable, names.freeze).map_or(goal, |earlier| self.compound(names.and, &[earlier, goal]));
        self.put_attribute(variable, names.freeze, Some(all))
    }
}
