//! Calls of tabled predicates: SLG resolution, in which a table gives its caller nothing until it is complete.
//!
//! ```text
//! path(X, Y) :- path(X, Z), edge(Z, Y).      path(a, Z) is open, so `edge(Z, Y), add the answer` is put by
//! path(X, Y) :- edge(X, Y).                  this gives the first answers, and each is passed to what was put by
//! ```
//!
//! What is put by is a copy of the frames that are newer than the choice point of the newest evaluation. Frames never
//! change and hold only terms, so they can be pushed again anywhere. The exception is a frame that names a choice point:
//! it stands for a cut, a negation or their like, whose outcome would depend on answers that are not there yet. Such a
//! call is refused.

use rustc_hash::FxHashMap;

use crate::{
    cell::{BAR, CONJUNCTION, CUT, Cell, DISJUNCTION, IF_THEN, QUALIFIED, REF, SOFT_IF_THEN, TAG_BITS, Term, names},
    cycles::Revisits,
    error::{Kind, Outcome, Result},
    machine::{
        Machine, Step,
        stack::{Choice, Frame, Point},
    },
    row::Cells,
    tables::{
        Next, State, no_space,
        store::{is_ground, words},
    },
};

/// Why a call cannot wait for the answers of an open table.
#[derive(Clone, Copy)]
enum Obstacle {
    Cut,
    Gathering,
    Sum,
    Guard,
}

impl Machine {
    #[inline]
    pub fn check_table_space(&self) -> Result<()> {
        if self.tables.used() > self.memory.allowed() { Err(no_space()) } else { Ok(()) }
    }

    /// Gives the answers of a table to `variables`. If the table is fresh, `producer` finds them first.
    pub fn call_table(&mut self, table: usize, variables: Cell, producer: Cell) -> Result<Step> {
        if self.tables.all[table].state != State::Fresh {
            return self.read_table(table, variables);
        }
        let point = self.push_choice(Choice::Evaluation, &[Cell::int(table as i64), variables]);
        self.tables.begin(table, point.0, self.bags.open.len())?;
        self.call(producer, names::USER)
    }

    fn read_table(&mut self, number: usize, variables: Cell) -> Result<Step> {
        let table = &self.tables.all[number];
        match (table.state, table.answers.count()) {
            (State::Open(position), _) if !table.is_settled() => return self.suspend(number, position, variables),
            (_, 0) => return Ok(Step::Fail),
            (_, 1) => {}
            _ => _ = self.push_choice(Choice::Answers, &[Cell::int(number as i64), Cell::int(1), variables]),
        }
        self.unify_answer(number, 0, variables.arguments()).map(Step::from)
    }

    /// Fails to a [`Choice::Answers`].
    #[inline(never)]
    pub(super) fn next_of_table(&mut self) -> Result<Step> {
        let [table, row, variables] = self.newest().get();
        let (table, row) = (table.int_value() as usize, row.int_value() as usize);
        if row + 1 == self.tables.all[table].answers.count() {
            self.close_choice(3);
        } else {
            self.newest().cells(3).set(1, Cell::int(row as i64 + 1));
        }
        self.unify_answer(table, row, variables.arguments()).map(Step::from)
    }

    /// Fails to a [`Choice::Evaluation`].
    #[inline(never)]
    pub(super) fn go_on_evaluating(&mut self) -> Result<Step> {
        match self.tables.next()? {
            Next::Resume(consumer) => self.resume(consumer),
            Next::Return => {
                let [table, variables] = self.pop_choice();
                self.read_table(table.int_value() as usize, variables)
            }
        }
    }

    /// Fails to a [`Choice::Consumer`].
    #[inline(never)]
    pub(super) fn feed_consumer(&mut self) -> Result<Step> {
        let [consumer, variables] = self.newest().get();
        let consumer = consumer.int_value() as usize;
        let Some(row) = self.tables.next_answer(consumer) else {
            self.close_choice(2);
            return Ok(Step::Fail);
        };
        self.unify_answer(self.tables.consumers[consumer].table as usize, row, variables.arguments()).map(Step::from)
    }

    /// A ground call has its answer, so the rest of its clauses need not run.
    pub fn end_clauses_of(&mut self, table: usize) -> Step {
        if let Some(newest) = self.tables.evaluations.last().filter(|it| it.table == table && !it.is_resuming) {
            // With a clean-up in the way they do run, which changes no answer.
            _ = self.try_cut(Point(newest.point));
        }
        Step::Fail
    }

    #[inline(always)]
    pub fn unify_answer(&mut self, table: usize, row: usize, targets: impl Cells) -> Outcome {
        let (boundary, mut targets_left) = (self.boundary(), targets.each());
        let mut unify = |machine: &mut Machine, value| {
            targets_left.next().is_some_and(|target| machine.unify_constant(target, value, boundary))
        };
        Ok(match *self.tables.all[table].answers.row(row) {
            [one] if one.is_immediate() => unify(self, one),
            [one, other] if one.is_immediate() && other.is_immediate() => unify(self, one) && unify(self, other),
            _ => self.unify_any_answer(table, row, targets)?,
        })
    }

    #[inline(never)]
    fn unify_any_answer(&mut self, table: usize, row: usize, targets: impl Cells) -> Outcome {
        self.tables.store.variables.clear();
        for (index, target) in targets.each().enumerate() {
            let (value, target) = (self.instance(self.tables.all[table].answers.row(row)[index])?, target.deref());
            if target.is_var() && !value.is_var() {
                self.bind(target, value);
            } else if !self.unify(target, value) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The term for a cell of the store. Its variables are the store's `variables`, which are made as they are needed.
    #[inline(always)]
    pub fn instance(&mut self, kept: Cell) -> Result<Cell> {
        match kept.tag() {
            _ if is_ground(kept) => self.ground_instance(kept),
            REF => self.numbered_variable(kept),
            _ => self.open_instance(kept),
        }
    }

    /// The store's own term, unless the program could assign to it.
    #[inline(always)]
    pub fn ground_instance(&mut self, kept: Cell) -> Result<Cell> {
        if self.may_assign && kept.is_compound() { self.duplicate(kept) } else { Ok(kept) }
    }

    #[inline]
    fn numbered_variable(&mut self, kept: Cell) -> Result<Cell> {
        let number = (kept.0 >> TAG_BITS) as usize;
        while self.tables.store.variables.len() <= number {
            self.ensure(1)?;
            let variable = self.fresh();
            self.tables.store.variables.push(variable);
        }
        Ok(self.tables.store.variables[number])
    }

    fn open_instance(&mut self, kept: Cell) -> Result<Cell> {
        let root = self.allocate(1);
        let (mut next, mut waiting) = (Some((root, 0, kept)), Vec::new());
        // Once a part comes round again, each is noted and made once. Shared parts could otherwise double at each level.
        let (mut revisits, mut made) = (Revisits::new(), None::<FxHashMap<Cell, Cell>>);
        while let Some((row, index, kept)) = next.take().or_else(|| waiting.pop()) {
            if made.is_none() && revisits.seen(kept) {
                made = Some(FxHashMap::default());
            }
            if let Some(&term) = made.as_ref().and_then(|made| made.get(&kept)) {
                row.set(index, term);
                continue;
            }
            let words = words(kept);
            self.ensure(words.len())?;
            let (term, args) = self.open_compound(words[0]);
            row.set(index, term);
            made.iter_mut().for_each(|made| _ = made.insert(kept, term));
            for (index, &arg) in words[1..].iter().enumerate() {
                match arg.tag() {
                    _ if is_ground(arg) => args.set(index, self.ground_instance(arg)?),
                    REF => args.set(index, self.numbered_variable(arg)?),
                    _ => waiting.extend(next.replace((args, index, arg))),
                }
            }
        }
        Ok(root.at(0))
    }

    /// Puts the continuation by as a consumer of an open table, and fails.
    fn suspend(&mut self, table: usize, position: u32, variables: Cell) -> Result<Step> {
        let mut cells = std::mem::take(&mut self.roots);
        cells.clear();
        cells.push(variables);
        let gathered = if self.tables.all[table].sums { Err(Obstacle::Sum) } else { self.gather_frames(&mut cells) };
        let kept = match gathered {
            Ok(()) => self.tables.store.keep(cells.iter().copied()),
            Err(obstacle) => self.refuse(table, position as usize, obstacle),
        };
        self.roots = cells;
        kept?;
        self.tables.add_consumer(position as usize)?;
        self.check_table_space().map(|()| Step::Fail)
    }

    fn gather_frames(&self, gathered: &mut Vec<Cell>) -> std::result::Result<(), Obstacle> {
        let newest = self.tables.evaluations.last().expect("a table is open only within an evaluation");
        if self.bags.open.len() != newest.bags {
            return Err(Obstacle::Gathering);
        }
        let is_barrier = |cell: Cell| {
            let point = Point::from_cell(cell);
            cell.is_small() && (self.regs.b..=newest.point).contains(&point.0) && self.choices().any(|it| it == point)
        };
        for (code, kind, cells) in self.frames_newer_than(Point(newest.point)) {
            match kind {
                None if cells.each().any(is_barrier) => return Err(Obstacle::Cut),
                // This frame has a barrier whether its goal cuts or not.
                Some(Frame::Then) if has_cut(cells.at(1)) => return Err(Obstacle::Cut),
                None | Some(Frame::Then) => {}
                Some(Frame::Commit | Frame::SoftCommit) => return Err(Obstacle::Cut),
                Some(_) => return Err(Obstacle::Guard),
            }
            gathered.extend(cells.each());
            gathered.extend([Cell::int(cells.count() as i64), Cell::int(code as i64)]);
        }
        Ok(())
    }

    /// Pushes a consumer's frames, and gives it its next answer.
    fn resume(&mut self, consumer: usize) -> Result<Step> {
        let at = |machine: &Machine, index: usize| machine.tables.consumers[consumer].continuation[index];
        self.tables.store.variables.clear();
        let variables = self.instance(at(self, 0))?;
        let mut end = self.tables.consumers[consumer].continuation.len();
        while end > 1 {
            self.check_stack()?;
            let (count, code) = (at(self, end - 2).int_value() as usize, at(self, end - 1).int_value() as u64);
            end -= 2 + count;
            let cells = self.open_frame_of(code, count);
            for index in 0..count {
                cells.set(index, self.instance(at(self, end + index))?);
            }
        }
        self.push_choice(Choice::Consumer, &[Cell::int(consumer as i64), variables]);
        self.feed_consumer()
    }

    #[cold]
    fn refuse(&mut self, table: usize, position: usize, obstacle: Obstacle) -> Result<()> {
        // A catch within the recursion would let its tables be completed with answers missing.
        let leader = self.tables.evaluations.iter().rfind(|it| it.position <= position).expect("the table is open");
        for point in self.choices().take_while(|point| point.0 < leader.point) {
            if self.kind_of(point) == Some(Choice::Catch) {
                point.disable();
            }
        }
        let (action, detail) = match obstacle {
            Obstacle::Cut => (
                "negate_or_cut",
                "not stratified: it depends on itself through a negation, a condition or a cut, \
                 and the well-founded semantics is not supported",
            ),
            Obstacle::Gathering => ("aggregate", "not stratified: it depends on itself through findall/3 or its like"),
            Obstacle::Sum => ("aggregate", "not stratified: it depends on its own sum"),
            Obstacle::Guard => ("guard", "recursion through catch/3 or a clean-up is not supported in a table"),
        };
        let (module, functor) = self.tables.predicate_of(table);
        let id = self.lookup(module.name(), functor);
        let formal = [self.atom(action), self.atom("incomplete_table"), self.qualified_indicator(id)];
        let context = [self.fresh(), self.atom(detail)];
        let error = [self.structure("permission_error", &formal), self.structure("context", &context)];
        Kind::Ball(self.structure("error", &error)).into()
    }

    /// No table may be open. A call that is going through the answers of a table still gets them all.
    #[cold]
    pub fn abolish_tables(&mut self) {
        if self.tables.all.is_empty() && self.tables.store.bytes == 0 {
            return;
        }
        let (mut read, mut numbers) = (Vec::new(), FxHashMap::default());
        for point in self.choices().filter(|&point| self.kind_of(point) == Some(Choice::Answers)) {
            let [table] = point.get();
            let number = *numbers.entry(table).or_insert_with(|| {
                read.push(table.int_value() as usize);
                read.len() - 1
            });
            point.cells(1).set(0, Cell::int(number as i64));
        }
        // The sweep of atoms is what frees a retired store.
        self.atoms.growth += self.tables.abolish(&read);
        if self.atoms.growth > self.generations.atom_limit {
            self.request_collection();
        }
    }
}

/// Whether a body has a cut that goes back to the body's own barrier.
fn has_cut(body: Cell) -> bool {
    let (mut waiting, mut revisits) = (vec![body], Revisits::new());
    while let Some(goal) = waiting.pop().map(Term::deref) {
        match goal.principal() {
            CUT => return true,
            _ if revisits.seen(goal) => {}
            CONJUNCTION | DISJUNCTION | BAR => waiting.extend(goal.arguments().each()),
            IF_THEN | SOFT_IF_THEN | QUALIFIED => waiting.push(goal.arg(1)),
            _ => {}
        }
    }
    false
}
