//! Runs a rule's instructions.
//!
//! Invariant: an instruction pointer leads into a `Code`, which is freed only when no frame or choice point leads into
//! it, and every path through which ends in an instruction that leaves.

use crate::{
    cell::{CONS, Cell, LIST, REF, STRUCT, Term, pointer},
    database::code::{Entries, GREATER, Hideable, Instruction, LESS, Operand, SLOTS, Slot, Test, order_bit},
    error::Result,
    machine::{
        Machine, Step,
        stack::{Point, address_cell},
    },
    row::{Cells, Row, copy_few},
};

/// How the head and the guard of a rule ended.
pub enum Guard {
    Failed,
    Passed,
    /// Goals must be woken first, for which the choice point has to be pushed. [`Machine::pause_guard`] goes on.
    Woke,
}

impl Machine {
    /// Gives a rule its arguments, and the choice point that its cut goes back to.
    #[inline(always)]
    pub fn start_slots(&mut self, arity: usize, cut: Point) {
        // To copy a fixed number is quicker than to count, and a slot is never read before it is set.
        const FEW: usize = 4;
        self.slots[..FEW].copy_from_slice(&self.regs.args[..FEW]);
        if arity > FEW {
            copy_few(&mut self.slots[FEW..], &self.regs.args[FEW..arity]);
        }
        self.slots[arity] = cut.to_cell();
    }

    /// Runs a whole rule, whose slots are set.
    #[inline(always)]
    pub fn run_rule(&mut self, code: Entries) -> Result<Step> {
        self.execute::<false>(code.head)
    }

    /// Runs the head and the guard of a rule as if a choice point had just been pushed.
    #[inline(always)]
    pub fn run_guard(&mut self, code: Entries) -> Result<Guard> {
        Ok(match self.execute::<true>(code.head)? {
            Step::Proceed => Guard::Passed,
            Step::Fail => Guard::Failed,
            _ => Guard::Woke,
        })
    }

    #[cold]
    pub fn pause_guard(&mut self) -> Step {
        self.pause(self.regs.target as *const Instruction)
    }

    /// Pushes the frame of an [`Instruction::Wake`]. The control loop wakes goals before it succeeds to that.
    #[cold]
    fn pause(&mut self, wake: *const Instruction) -> Step {
        // SAFETY: the module's invariant.
        let Instruction::Wake { live, .. } = (unsafe { &*wake }) else { unreachable!("the distance leads to one") };
        let saved = self.open_frame(address_cell(wake), live.len());
        self.save_slots(live, saved);
        Step::Proceed
    }

    #[cold]
    fn leave_to_wake<const GUARD: bool>(&mut self, wake: *const Instruction) -> Result<Step> {
        self.regs.target = wake as usize;
        Ok(if GUARD { Step::Call } else { self.pause(wake) })
    }

    #[inline(always)]
    pub fn run_body(&mut self, code: Entries) -> Result<Step> {
        self.execute::<false>(code.body)
    }

    /// Pops the frame that this instruction pushed, and goes on after it.
    #[inline(always)]
    pub fn return_to(&mut self, call: *const Instruction) -> Result<Step> {
        // SAFETY: the module's invariant.
        let (live, next) = match unsafe { &*call } {
            Instruction::Call { live, .. } | Instruction::Cut { live, .. } => (live, call.wrapping_add(1)),
            Instruction::Builtin { hideable: Some(hideable), .. } => (&hideable.live, call.wrapping_add(1)),
            Instruction::Wake { live, back } => (live, call.wrapping_sub(usize::from(*back))),
            _ => unreachable!("no other instruction pushes a frame"),
        };
        let saved = self.close_frame(live.len());
        self.restore_slots(live, saved);
        self.execute::<false>(next)
    }

    /// Pops the choice point that this instruction pushed, and takes its alternative.
    pub fn retry_at(&mut self, branch: *const Instruction) -> Result<Step> {
        // SAFETY: the module's invariant.
        let Instruction::Try { otherwise, live } = (unsafe { &*branch }) else {
            unreachable!("only a try pushes a choice point")
        };
        let saved = self.close_choice(live.len());
        self.restore_slots(live, saved);
        self.execute::<false>(branch.wrapping_add(usize::from(*otherwise)))
    }

    /// Calls the predicate that has taken the place of a built-in.
    #[cold]
    fn call_own(&mut self, call: *const Instruction, Hideable { id, live, .. }: &Hideable, args: &[Operand]) -> Step {
        self.pass(args);
        let saved = self.open_frame(address_cell(call), live.len());
        self.save_slots(live, saved);
        self.calling(*id)
    }

    #[inline(never)]
    fn execute<const GUARD: bool>(&mut self, mut next: *const Instruction) -> Result<Step> {
        let mut boundary = if GUARD { self.regs.h } else { self.boundary() };
        loop {
            let current = next;
            next = current.wrapping_add(1);
            // SAFETY: the module's invariant.
            match *unsafe { &*current } {
                Instruction::Match { slot, wake, functor, ref args } => {
                    let term = self.slot(slot).deref();
                    // A list cell gets code of its own, with no loops.
                    let matches = match &**args {
                        pair @ [_, _] if functor == CONS => self.match_compound(term, CONS, pair, boundary),
                        args => self.match_compound(term, functor, args, boundary),
                    };
                    if !matches {
                        return Ok(Step::Fail);
                    }
                    if self.regs.woken != 0 && wake != 0 {
                        return self.leave_to_wake::<GUARD>(current.wrapping_add(wake.into()));
                    }
                }
                Instruction::Unify(slot, wake, operand) => {
                    let term = self.operand(operand);
                    if !self.unify_below(self.slot(slot), term, boundary) {
                        return Ok(Step::Fail);
                    }
                    if self.regs.woken != 0 && wake != 0 {
                        return self.leave_to_wake::<GUARD>(current.wrapping_add(wake.into()));
                    }
                }
                Instruction::Set(slot, operand) => self.slots[usize::from(slot)] = self.operand(operand),
                Instruction::Build { slot, functor, ref args } => {
                    self.slots[usize::from(slot)] = self.build(functor, args);
                }
                Instruction::Boxed { slot, tag, ref words } => {
                    self.ensure(words.len())?;
                    let cells = self.allocate(words.len());
                    cells.copy_few(&**words);
                    self.slots[usize::from(slot)] = pointer(cells.start(), tag.into());
                }
                Instruction::Evaluate(slot, operand) => {
                    let expression = self.operand(operand);
                    self.slots[usize::from(slot)] = self.value_of(expression)?;
                }
                Instruction::Apply { slot, function, left, right } => {
                    let (left, right) = (self.operand(left), self.operand(right));
                    self.slots[usize::from(slot)] = self.value_of_binary(function, left, right)?;
                }
                Instruction::Test { test, otherwise, left, right } => {
                    if !self.holds(test, left, right)? {
                        if otherwise == 0 {
                            return Ok(Step::Fail);
                        }
                        next = current.wrapping_add(otherwise.into());
                    }
                }
                Instruction::Neck | Instruction::Cut { .. } if GUARD => return Ok(Step::Proceed),
                Instruction::Neck => {}
                _ if GUARD => unreachable!("a guard ends at the neck"),
                Instruction::Builtin { wake, number, ref args, ref hideable } => {
                    if let Some(hideable) = hideable
                        && self.database.follow(hideable.id) != hideable.definer
                    {
                        return Ok(self.call_own(current, hideable, args));
                    }
                    for (index, &arg) in args.iter().enumerate() {
                        self.regs.operands[index] = self.operand(arg);
                    }
                    if !self.run_deterministic(number)? {
                        return Ok(Step::Fail);
                    }
                    if self.regs.woken != 0 && wake != 0 {
                        return self.leave_to_wake::<GUARD>(current.wrapping_add(wake.into()));
                    }
                    // An assignment may have raised it.
                    boundary = self.boundary();
                }
                Instruction::Call { id, ref args, ref live } => {
                    self.pass(args);
                    let saved = self.open_frame(address_cell(current), live.len());
                    self.save_slots(live, saved);
                    return Ok(self.calling(id));
                }
                Instruction::LastCall { id, ref args } => {
                    self.pass(args);
                    return Ok(self.calling(id));
                }
                Instruction::Try { ref live, .. } => {
                    let saved = self.open_choice(address_cell(current), live.len());
                    self.save_slots(live, saved);
                    self.check_stack()?;
                    boundary = self.regs.h;
                }
                Instruction::Mark(slot) => self.slots[usize::from(slot)] = self.newest().to_cell(),
                Instruction::Cut { slot, ref live } => {
                    let point = Point::from_cell(self.slot(slot));
                    if !self.try_cut(point) {
                        return self.cut_as_call(current, live, point);
                    }
                    boundary = self.boundary();
                }
                Instruction::Disable(slot) => {
                    self.soft_cut(Point::from_cell(self.slot(slot)));
                    boundary = self.boundary();
                }
                Instruction::Jump(distance) => next = current.wrapping_add(distance.into()),
                Instruction::Proceed => return Ok(Step::Proceed),
                Instruction::Fail => return Ok(Step::Fail),
                Instruction::Wake { .. } => unreachable!("no path leads past the rule's own instructions"),
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn cut_as_call(&mut self, cut: *const Instruction, live: &[Slot], point: Point) -> Result<Step> {
        let saved = self.open_frame(address_cell(cut), live.len());
        self.save_slots(live, saved);
        self.cut_and_clean_up(point)
    }

    #[inline(always)]
    fn slot(&self, slot: Slot) -> Cell {
        self.slots[usize::from(slot)]
    }

    /// What a slot passes on. A bound variable may be an argument that is yet to be assigned to, and is left behind.
    #[inline(always)]
    fn passed(&self, slot: Slot) -> Cell {
        if self.may_assign { self.slot(slot).deref() } else { self.slot(slot) }
    }

    #[inline(always)]
    fn operand(&mut self, operand: Operand) -> Cell {
        match operand {
            Operand::Constant(constant) => constant,
            Operand::Slot(slot) => self.passed(slot),
            Operand::Fresh(slot) => {
                self.slots[usize::from(slot)] = self.fresh();
                self.slot(slot)
            }
        }
    }

    #[inline(always)]
    fn pass(&mut self, args: &[Operand]) {
        // There are never more, and saying so saves a check of each index.
        for (index, &arg) in (0..SLOTS).zip(args) {
            self.regs.args[index] = self.operand(arg);
        }
    }

    #[inline(always)]
    fn save_slots(&self, live: &[Slot], saved: Row) {
        saved.fill_with(live.iter(), |&slot, _| self.slot(slot));
    }

    #[inline(always)]
    fn restore_slots(&mut self, live: &[Slot], saved: Row) {
        live.iter().zip(saved.each()).for_each(|(&slot, cell)| self.slots[usize::from(slot)] = cell);
    }

    #[inline(always)]
    fn build(&mut self, functor: Cell, args: &[Operand]) -> Cell {
        let (term, places) = self.open_compound(functor);
        places.fill_with(args.iter(), |&arg, place| match arg {
            Operand::Constant(constant) => constant,
            Operand::Slot(slot) => self.passed(slot),
            Operand::Fresh(slot) => {
                self.slots[usize::from(slot)] = pointer(place, REF);
                self.slot(slot)
            }
        });
        term
    }

    #[inline(always)]
    fn match_compound(&mut self, term: Cell, functor: Cell, args: &[Operand], boundary: *mut Cell) -> bool {
        match term.tag() {
            REF => {
                let built = self.build(functor, args);
                self.bind_below(term, built, boundary);
                true
            }
            LIST | STRUCT if term.principal() == functor => {
                for (cell, &arg) in term.arguments().each().zip(args) {
                    match arg {
                        Operand::Fresh(slot) => self.slots[usize::from(slot)] = cell,
                        Operand::Slot(slot) if self.unify_below(cell, self.slot(slot), boundary) => {}
                        Operand::Constant(constant) if self.unify_constant(cell, constant, boundary) => {}
                        _ => return false,
                    }
                }
                true
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn holds(&mut self, test: Test, left: Operand, right: Operand) -> Result<bool> {
        let (left, right) = (self.operand(left), self.operand(right));
        Ok(match test {
            Test::Values(orders) => match self.partial_order_of_values(left, right)? {
                Some(order) => orders & order_bit(order) != 0,
                None => orders == LESS | GREATER,
            },
            Test::Order(orders) => orders & order_bit(self.order(left, right)) != 0,
            Test::Identical(wanted) => self.are_identical(left, right) == wanted,
            Test::Tags(tags) => left.deref().has_tag_in(tags.into()),
        })
    }
}
