//! Goals that are terms: `call/N` and the control constructs.

use tercet_abi::prolog::{machine::MAX_ARGS, program::HIDDEN_ENTRY};

use crate::{
    cell::{
        Atom, BAR, CALL, CONJUNCTION, CUT, Cell, DISJUNCTION, FAIL, IF_THEN, NEGATION, QUALIFIED, SOFT_IF_THEN, TRUE,
        Term, functor_or_atom, names,
    },
    cycles::Revisits,
    database::{Definition, Id, Procedure},
    error::{Expect, Kind, Result},
    machine::{
        Machine, Step,
        stack::{Choice, Frame, Point},
    },
    row::{Cells, Row, copy_few},
};

/// The arguments of a dereferenced goal that are goals of the same body.
#[inline(always)]
fn subgoals(goal: Cell) -> Row {
    match goal.principal() {
        CONJUNCTION | DISJUNCTION | BAR | IF_THEN | SOFT_IF_THEN => goal.arguments(),
        QUALIFIED => goal.arguments().after(1),
        _ => Row::EMPTY,
    }
}

/// Whether a dereferenced term is a goal with no others within it.
#[inline(always)]
fn is_plain(goal: Cell) -> bool {
    goal.is_callable() && (goal.principal().name() > names::COLON || subgoals(goal).is_empty())
}

impl Machine {
    /// Does what `call/1` does in a module.
    #[inline]
    pub fn call(&mut self, goal: Cell, module: Atom) -> Result<Step> {
        let (module, goal) = self.strip_module(goal, module)?;
        // The names of all control constructs come no later than this one.
        if goal.is_callable() && goal.principal().name() > names::COLON && goal.argument_count() <= MAX_ARGS {
            self.set_args(goal.arguments());
            return self.call_with_args(module, goal.goal_functor());
        }
        let body = self.as_body(goal.bound()?)?;
        self.solve(body, module, self.newest())
    }

    /// Calls a closure with some arguments added.
    #[inline(always)]
    pub fn call_closure<const N: usize>(&mut self, closure_and_added: [Cell; N]) -> Result<Step> {
        let (module, closure) = self.strip_module(closure_and_added[0], names::USER)?;
        let (own, added) = (closure.expect_callable()?.arguments(), &closure_and_added[1..]);
        let arity = own.count() + added.len();
        if arity > MAX_ARGS {
            return Kind::Representation("max_procedure_arity").into();
        }
        self.set_args(own);
        copy_few(&mut self.regs.args[own.count()..], added);
        self.call_with_args(module, Cell::functor(closure.principal().name(), arity as u32))
    }

    /// The short way for `call/N` from compiled code to compiled code: if the closure in `args` names a plain compiled
    /// predicate of `user`, this puts that one's arguments in `args` and gives its entry.
    #[inline(always)]
    pub(super) fn compiled_closure(&mut self, call_arity: usize) -> Option<usize> {
        const MOST_ADDED: usize = 4;
        let added = call_arity.checked_sub(1).filter(|&added| added <= MOST_ADDED)?;
        let closure = Some(self.regs.args[0].deref()).filter(|closure| closure.is_callable())?;
        let own = Some(closure.arguments()).filter(|own| own.count() + MOST_ADDED <= MAX_ARGS)?;
        let id = self.database.find(names::USER, functor_or_atom(closure.principal().name(), own.count() + added))?;
        let Procedure { definition: Definition::Native(entry), meta: 0, .. } = self.database[id] else { return None };
        if entry == HIDDEN_ENTRY || self.wants_collection() || self.stack_is_full() {
            return None;
        }
        let mut rest = [closure; MOST_ADDED];
        copy_few(&mut rest, &self.regs.args[1..=MOST_ADDED]);
        self.set_args(own);
        copy_few(&mut self.regs.args[own.count()..], &rest);
        Some(entry)
    }

    #[inline(always)]
    fn call_with_args(&mut self, module: Atom, functor: Cell) -> Result<Step> {
        let id = self.lookup(module, functor);
        let definer = self.resolve(id)?;
        if self.database[definer].meta != 0 {
            self.qualify_args(definer, module);
        }
        Ok(self.calling(id))
    }

    /// Marks the meta-arguments in `args` with the caller's module.
    #[inline(never)]
    pub(super) fn qualify_args(&mut self, definer: Id, module: Atom) {
        if let bits @ 1.. = self.qualified_arguments(definer, module) {
            let mut args = self.regs.args[..self.database[definer].arity()].to_vec();
            self.qualify(bits, module, &mut args);
            self.set_args(&args);
        }
    }

    /// Runs a body whose cut goes back to `cut`.
    pub fn solve(&mut self, mut goal: Cell, mut module: Atom, mut cut: Point) -> Result<Step> {
        if self.regs.woken != 0 {
            self.push_frame(Frame::Then, &[goal, Cell::atom(module), cut.to_cell()]);
            return Ok(Step::Proceed);
        }
        loop {
            self.check_stack()?;
            goal = goal.deref();
            let (first, otherwise) = match goal.principal() {
                TRUE => return Ok(Step::Proceed),
                FAIL => return Ok(Step::Fail),
                CUT if self.try_cut(cut) => return Ok(Step::Proceed),
                CUT => return self.cut_and_clean_up(cut),
                CONJUNCTION => {
                    self.push_frame(Frame::Then, &[goal.arg(1), Cell::atom(module), cut.to_cell()]);
                    goal = goal.arg(0);
                    continue;
                }
                QUALIFIED => {
                    (module, goal) = self.strip_module(goal, module)?;
                    continue;
                }
                NEGATION => {
                    let negated = self.as_body(goal.arg(0).bound()?)?;
                    (self.compound(IF_THEN, &[negated, FAIL]), TRUE)
                }
                DISJUNCTION => (goal.arg(0), goal.arg(1)),
                IF_THEN | SOFT_IF_THEN => (goal, FAIL),
                _ if goal.expect_callable()?.argument_count() <= MAX_ARGS => {
                    copy_few(&mut self.regs.args, goal.arguments());
                    return self.call_with_args(module, goal.goal_functor());
                }
                _ => return Kind::Representation("max_procedure_arity").into(),
            };
            let before = self.newest();
            let point = self.push_choice(Choice::Else, &[otherwise, Cell::atom(module), cut.to_cell()]);
            goal = first;
            let (kind, target) = match first.principal() {
                IF_THEN => (Frame::Commit, before),
                SOFT_IF_THEN => (Frame::SoftCommit, point),
                _ => continue,
            };
            self.push_frame(kind, &[first.arg(1), Cell::atom(module), cut.to_cell(), target.to_cell()]);
            (goal, cut) = (first.arg(0), point);
        }
    }

    /// Runs `(call(Condition) -> Then ; Else)`.
    pub fn if_then_else(&mut self, condition: Cell, then: Cell, otherwise: Cell) -> Result<Step> {
        let (before, user) = (self.newest().to_cell(), Cell::atom(names::USER));
        if otherwise != FAIL {
            self.push_choice(Choice::Else, &[otherwise, user, before]);
        }
        self.push_frame(Frame::Commit, &[then, user, before, before]);
        self.call(condition, names::USER)
    }

    /// Takes the alternative from the choice point of a soft cut.
    #[inline]
    pub fn soft_cut(&mut self, point: Point) {
        if self.newest() == point {
            self.regs.b = point.contents().1.0;
        } else {
            point.disable();
        }
    }

    /// Checks that the goals of a dereferenced body are callable. Wraps those that are variables in `call/1`, and turns
    /// `|` into `;`.
    #[inline(always)]
    pub fn as_body(&mut self, body: Cell) -> Result<Cell> {
        if is_plain(body) { Ok(body) } else { self.as_compound_body(body) }
    }

    fn as_compound_body(&mut self, body: Cell) -> Result<Cell> {
        let (mut next, mut waiting, mut revisits) = (Some(body), Vec::new(), Revisits::new());
        let mut is_normal = true;
        while let Some(goal) = next.take().or_else(|| waiting.pop()) {
            let functor = goal.principal();
            match functor {
                CONJUNCTION | DISJUNCTION | BAR | IF_THEN | SOFT_IF_THEN | QUALIFIED if !revisits.seen(goal) => {
                    let [left, right] = goal.arguments().array().map(Term::deref);
                    if functor != QUALIFIED && !is_plain(left) {
                        waiting.push(left);
                    }
                    is_normal &= functor != BAR;
                    next = Some(right).filter(|&right| !is_plain(right));
                }
                _ if goal.is_number() || goal.is_string() => return Kind::Type("callable", body).into(),
                _ => is_normal &= !goal.is_var(),
            }
        }
        if is_normal { Ok(body) } else { self.normalize(body) }
    }

    fn normalize(&mut self, body: Cell) -> Result<Cell> {
        let root = self.allocate(1);
        root.set(0, body);
        let mut waiting = vec![(root, 0)];
        while let Some((row, index)) = waiting.pop() {
            self.ensure(3)?;
            let goal = row.at(index).deref();
            if goal.is_var() {
                row.set(index, self.compound(CALL, &[goal]));
            } else if let count @ 1.. = subgoals(goal).count() {
                let (copy, args) =
                    self.open_compound(if goal.principal() == BAR { DISJUNCTION } else { goal.principal() });
                args.copy_from(goal.arguments());
                row.set(index, copy);
                waiting.extend((2 - count..2).map(|index| (args, index)));
            }
        }
        Ok(root.at(0))
    }
}
