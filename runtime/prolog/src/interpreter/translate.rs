//! Translates a stored rule to instructions.
//!
//! Each variable keeps one slot from its first occurrence on a path. It is live while any of its occurrences has yet to
//! be translated. Functions here give `None` when the rule needs too many slots.

use rustc_hash::FxHashMap;

use crate::{
    cell::{
        ATOM, Atom, BIG, CALL, CONJUNCTION, CUT, Cell, DISJUNCTION, EQUATION, FAIL, FLOAT, IF_THEN, INT, LIST,
        NEGATION, QUALIFIED, REF, SOFT_IF_THEN, STRUCT, TRUE, Term, for_each_cell, named_atom, names,
    },
    database::code::{Code, Distance, EQUAL, GREATER, Hideable, Instruction, LESS, Operand, SLOTS, Slot, Test},
    evaluable::is_common,
    machine::Machine,
    row::Cells,
};

/// The most subterms in a rule that is translated. It bounds the recursion here, the distances, and the heap that a
/// rule uses between two checks.
const MOST_SUBTERMS: usize = 4000;

const IS: Cell = Cell::functor(names::IS, 2);

impl Machine {
    /// Gives `None` if the rule is too large.
    pub fn translate(&mut self, stored: &[Cell], arity: usize, module: Atom) -> Option<Code> {
        let top = self.regs.h;
        let roots = &self.load(stored).ok()?.split_at(arity + 1).0.to_vec();
        let translated = Translator::new(self, roots).and_then(|translator| translator.rule(roots, module));
        self.regs.h = top;
        let (instructions, body, commits) = translated?;
        let mut atoms = Vec::new();
        for_each_cell(stored, |cell| atoms.extend(named_atom(cell)));
        Some(Code { instructions: instructions.into(), body, commits, atoms: atoms.into() })
    }
}

struct Translator<'a> {
    machine: &'a mut Machine,
    instructions: Vec<Instruction>,
    /// The occurrences of each variable, and of the cut, that have yet to be translated.
    remaining: FxHashMap<Cell, usize>,
    /// The variables that have a slot on this path.
    placed: Vec<(Cell, Slot)>,
    /// The slots of the choice points that enclosing conditions will cut to.
    marks: Vec<Slot>,
    /// The instructions after which goals may have to be woken, with the slots that are live there.
    wakes: Vec<(usize, Box<[Slot]>)>,
    used: usize,
    free: Vec<Slot>,
}

/// Where a goal stands.
#[derive(Clone, Copy)]
struct Place {
    module: Atom,
    /// The slot of the choice point that a cut goes back to.
    cut: Slot,
    is_last: bool,
}

/// Counts the variables and the cuts in some terms, unless they are too large.
fn occurrences(terms: &[Cell]) -> Option<FxHashMap<Cell, usize>> {
    let (mut counts, mut waiting) = (FxHashMap::default(), terms.to_vec());
    for _ in 0..MOST_SUBTERMS {
        let Some(term) = waiting.pop().map(Term::deref) else { return Some(counts) };
        if term.is_var() || term == CUT {
            *counts.entry(term).or_default() += 1;
        }
        waiting.extend(term.arguments().each());
    }
    None
}

/// The goals of a conjunction, each with its module.
fn conjuncts(goal: Cell, module: Atom) -> Vec<(Cell, Atom)> {
    let (mut goals, mut waiting) = (Vec::new(), vec![(goal.deref(), module)]);
    while let Some((goal, module)) = waiting.pop() {
        match goal.principal() {
            CONJUNCTION => waiting.extend([(goal.arg(1), module), (goal.arg(0), module)]),
            QUALIFIED if goal.arg(0).is_atom() => waiting.push((goal.arg(1), goal.arg(0).name())),
            _ => goals.push((goal, module)),
        }
    }
    goals
}

impl<'a> Translator<'a> {
    fn new(machine: &'a mut Machine, roots: &[Cell]) -> Option<Self> {
        let (instructions, placed, marks, wakes, free) = Default::default();
        let remaining = occurrences(roots).filter(|_| roots.len() < SLOTS)?;
        Some(Translator { machine, instructions, remaining, placed, marks, wakes, used: roots.len(), free })
    }

    /// Gives the instructions, the place of the body and whether the rule commits there.
    fn rule(mut self, roots: &[Cell], module: Atom) -> Option<(Vec<Instruction>, usize, bool)> {
        let (body, args) = roots.split_last()?;
        let place = Place { module, cut: args.len() as Slot, is_last: true };
        self.placed.push((CUT, place.cut));
        for (slot, arg) in args.iter().enumerate() {
            self.unify_slot(slot as Slot, arg.deref())?;
        }
        self.wake_after(0);
        let goals = conjuncts(*body, module);
        let is_guard = |goal: Cell| matches!(goal.principal(), EQUATION | IS) || self.test_of(goal).is_some();
        let (guard, mut rest) = goals.split_at(goals.iter().take_while(|&&(goal, _)| is_guard(goal)).count());
        self.sequence(guard, Place { is_last: false, ..place })?;
        let commits = rest.first().is_some_and(|&(goal, _)| goal == CUT);
        if commits {
            self.consume(CUT);
            rest = &rest[1..];
        }
        // Woken goals may have left choice points, so the cut is needed even in a last clause.
        let neck = if commits { Instruction::Cut { slot: place.cut, live: self.live() } } else { Instruction::Neck };
        let body = self.emit(neck) + 1;
        self.sequence(rest, place)?;
        self.emit_wakes();
        Some((self.instructions, body, commits))
    }

    /// Ends a head or a goal, whose instructions start at `start`.
    fn wake_after(&mut self, start: usize) {
        if let Some(Instruction::Match { .. } | Instruction::Unify(..) | Instruction::Builtin { .. }) =
            self.instructions[start..].last()
        {
            self.wakes.push((self.instructions.len() - 1, self.live()));
        }
    }

    fn emit_wakes(&mut self) {
        for (place, live) in std::mem::take(&mut self.wakes) {
            let distance = (self.instructions.len() - place) as Distance;
            match &mut self.instructions[place] {
                Instruction::Match { wake, .. }
                | Instruction::Unify(_, wake, _)
                | Instruction::Builtin { wake, .. } => {
                    *wake = distance;
                }
                _ => unreachable!("no other instruction binds"),
            }
            self.emit(Instruction::Wake { back: distance - 1, live });
        }
    }

    fn sequence(&mut self, goals: &[(Cell, Atom)], place: Place) -> Option<()> {
        for (index, &(goal, module)) in goals.iter().enumerate() {
            self.goal(goal, Place { module, is_last: place.is_last && index + 1 == goals.len(), ..place })?;
        }
        if goals.is_empty() && place.is_last {
            self.emit(Instruction::Proceed);
        }
        Some(())
    }

    fn body(&mut self, goal: Cell, place: Place) -> Option<()> {
        self.sequence(&conjuncts(goal, place.module), place)
    }

    fn goal(&mut self, goal: Cell, place: Place) -> Option<()> {
        let start = self.instructions.len();
        match goal.principal() {
            DISJUNCTION | IF_THEN | SOFT_IF_THEN => return self.branches(goal, place),
            NEGATION => {
                let Ok(negated) = self.machine.as_body(goal.arg(0)) else { return self.call(goal, place) };
                let left = self.machine.compound(IF_THEN, &[negated, FAIL]);
                let choice = self.machine.compound(DISJUNCTION, &[left, TRUE]);
                return self.branches(choice, place);
            }
            QUALIFIED => {
                let call = self.machine.compound(CALL, &[goal]);
                return self.call(call, place);
            }
            TRUE => {}
            FAIL => _ = self.emit(Instruction::Fail),
            CUT => {
                self.consume(CUT);
                self.emit(Instruction::Cut { slot: place.cut, live: self.live() });
            }
            EQUATION => self.equation(goal.arg(0), goal.arg(1))?,
            IS => {
                let value = self.value(goal.arg(1))?;
                self.unify_slot(value, goal.arg(0))?;
                self.release(&[Operand::Slot(value)]);
            }
            _ if self.test_of(goal).is_some() => _ = self.test(goal)?,
            _ => return self.call(goal, place),
        }
        if !place.is_last {
            self.wake_after(start);
        }
        self.sequence(&[], place)
    }

    fn call(&mut self, goal: Cell, place: Place) -> Option<()> {
        let id = self.machine.lookup(place.module, goal.goal_functor());
        let definer = self.machine.resolve(id).ok()?;
        let mut args = goal.arguments().to_vec();
        let number = self.machine.deterministic_number(definer);
        // Other meta-predicates get their modules when they are called, since a program may yet define its own.
        if number.is_some() {
            self.machine.qualify(self.machine.qualified_arguments(definer, place.module), place.module, &mut args);
        }
        let args = self.operands(&args).filter(|args| args.len() < SLOTS)?;
        self.release(&args);
        match number {
            Some(number) => {
                let is_core = |(name, arity)| tercet_reader::is_core(name, arity);
                let is_fixed = id == definer || self.machine.name_and_arity(goal).is_some_and(is_core);
                let hideable = (!is_fixed).then(|| Box::new(Hideable { id, definer, live: self.live() }));
                let start = self.emit(Instruction::Builtin { wake: 0, number, args, hideable });
                if !place.is_last {
                    self.wake_after(start);
                }
                return self.sequence(&[], place);
            }
            None if place.is_last => self.emit(Instruction::LastCall { id, args }),
            None => self.emit(Instruction::Call { id, args, live: self.live() }),
        };
        Some(())
    }

    /// A disjunction, or either kind of if-then with or without an else.
    fn branches(&mut self, goal: Cell, place: Place) -> Option<()> {
        let (left, right) = if goal.principal() == DISJUNCTION { (goal.arg(0), goal.arg(1)) } else { (goal, FAIL) };
        // Both branches must leave a variable that is used after them in the same slot.
        for (variable, count) in occurrences(&[goal])? {
            if self.remaining[&variable] > count && self.slot_of(variable).is_none() {
                let slot = self.new_slot()?;
                self.placed.push((variable, slot));
                self.emit(Instruction::Set(slot, Operand::Fresh(slot)));
            }
        }
        let placed = self.placed.len();
        let to_right = if matches!(left.principal(), IF_THEN | SOFT_IF_THEN) {
            let to_right = self.condition(left.arg(0), left.principal() == SOFT_IF_THEN, place.module)?;
            self.body(left.arg(1), place)?;
            to_right
        } else {
            let branch = self.emit(Instruction::Try { otherwise: 0, live: self.live() });
            self.body(left, place)?;
            vec![branch]
        };
        let to_end = (!place.is_last).then(|| self.emit(Instruction::Jump(0)));
        to_right.into_iter().for_each(|jump| self.land(jump));
        self.placed.truncate(placed);
        self.body(right, place)?;
        self.placed.truncate(placed);
        to_end.into_iter().for_each(|jump| self.land(jump));
        Some(())
    }

    /// Gives the instructions that must jump to the else branch.
    fn condition(&mut self, condition: Cell, is_soft: bool, module: Atom) -> Option<Vec<usize>> {
        let goals = conjuncts(condition, module);
        if goals.iter().all(|&(goal, _)| self.test_of(goal).is_some()) {
            return goals.iter().map(|&(goal, _)| self.test(goal)).collect();
        }
        let (before, inside) = (self.new_slot()?, self.new_slot()?);
        self.emit(Instruction::Mark(before));
        let branch = self.emit(Instruction::Try { otherwise: 0, live: self.live() });
        self.emit(Instruction::Mark(inside));
        self.marks.extend([before, inside]);
        self.sequence(&goals, Place { module, cut: inside, is_last: false })?;
        self.marks.truncate(self.marks.len() - 2);
        self.emit(if is_soft {
            Instruction::Disable(inside)
        } else {
            Instruction::Cut { slot: before, live: self.live() }
        });
        self.free.extend([before, inside]);
        Some(vec![branch])
    }

    fn test_of(&self, goal: Cell) -> Option<Test> {
        const NUMBER: u8 = 1 << INT | 1 << BIG | 1 << FLOAT;
        const COMPOUND: u8 = 1 << LIST | 1 << STRUCT;
        Some(match self.machine.name_and_arity(goal)? {
            ("<", 2) => Test::Values(LESS),
            ("=:=", 2) => Test::Values(EQUAL),
            ("=<", 2) => Test::Values(LESS | EQUAL),
            (">", 2) => Test::Values(GREATER),
            ("=\\=", 2) => Test::Values(LESS | GREATER),
            (">=", 2) => Test::Values(GREATER | EQUAL),
            ("@<", 2) => Test::Order(LESS),
            ("@=<", 2) => Test::Order(LESS | EQUAL),
            ("@>", 2) => Test::Order(GREATER),
            ("@>=", 2) => Test::Order(GREATER | EQUAL),
            ("==", 2) => Test::Identical(true),
            ("\\==", 2) => Test::Identical(false),
            ("var", 1) => Test::Tags(1 << REF),
            ("nonvar", 1) => Test::Tags(!(1 << REF)),
            // There a tag does not tell an atom from a string, nor an integer from a rational.
            ("atom" | "integer" | "atomic" | "compound", 1) if self.machine.syntax.dialect.has_marked_terms() => {
                return None;
            }
            ("atom", 1) => Test::Tags(1 << ATOM),
            ("integer", 1) => Test::Tags(1 << INT | 1 << BIG),
            ("number", 1) => Test::Tags(NUMBER),
            ("atomic", 1) => Test::Tags(NUMBER | 1 << ATOM),
            ("compound", 1) => Test::Tags(COMPOUND),
            _ => return None,
        })
    }

    /// Gives the place of the instruction.
    fn test(&mut self, goal: Cell) -> Option<usize> {
        let test = self.test_of(goal)?;
        let [left, right] = match test {
            Test::Values(_) => self.expressions(goal)?,
            Test::Tags(_) => [self.operand(goal.arg(0))?, Operand::Constant(TRUE)],
            _ => *self.operands(goal.arguments())?.first_chunk()?,
        };
        self.release(&[left, right]);
        Some(self.emit(Instruction::Test { test, otherwise: 0, left, right }))
    }

    /// Gives the slot in which an expression's value will be.
    fn value(&mut self, expression: Cell) -> Option<Slot> {
        let function = expression.principal().name();
        let slot = self.new_slot()?;
        if expression.is_compound() && is_common(expression.principal()) {
            let [left, right] = self.expressions(expression)?;
            self.release(&[left, right]);
            self.emit(Instruction::Apply { slot, function, left, right });
        } else {
            let operand = self.operand(expression)?;
            self.release(&[operand]);
            self.emit(Instruction::Evaluate(slot, operand));
        }
        Some(slot)
    }

    /// The two arguments of a term as expressions. An error in the left one must come first.
    fn expressions(&mut self, term: Cell) -> Option<[Operand; 2]> {
        let (left, right) = (term.arg(0), term.arg(1));
        let is_early = left.is_compound() || right.is_compound() && !left.is_number();
        let left = if is_early { Operand::Slot(self.value(left)?) } else { self.operand(left)? };
        Some([left, if right.is_compound() { Operand::Slot(self.value(right)?) } else { self.operand(right)? }])
    }

    fn equation(&mut self, left: Cell, right: Cell) -> Option<()> {
        let is_placed = |term: Cell| term.is_var() && self.slot_of(term).is_some();
        let (source, pattern) =
            if is_placed(left) || !left.is_var() && !is_placed(right) { (left, right) } else { (right, left) };
        let slot = match self.operand(source)? {
            Operand::Slot(slot) => slot,
            operand => {
                let slot = self.new_slot()?;
                self.emit(Instruction::Set(slot, operand));
                slot
            }
        };
        self.unify_slot(slot, pattern)?;
        self.release(&[Operand::Slot(slot)]);
        Some(())
    }

    /// Unifies the term in a slot with a pattern.
    fn unify_slot(&mut self, slot: Slot, pattern: Cell) -> Option<()> {
        if pattern.is_var() && self.slot_of(pattern).is_none() {
            self.consume(pattern);
            self.placed.push((pattern, slot));
        } else if pattern.is_compound() {
            let (mut args, mut nested) = (Vec::new(), Vec::new());
            for arg in pattern.arguments().each().map(Term::deref) {
                if arg.is_var() || arg.is_immediate() {
                    args.push(self.operand(arg)?);
                } else {
                    let inner = self.new_slot()?;
                    args.push(Operand::Fresh(inner));
                    nested.push((inner, arg));
                }
            }
            self.emit(Instruction::Match { slot, wake: 0, functor: pattern.principal(), args: args.into() });
            for (inner, arg) in nested {
                self.unify_slot(inner, arg)?;
                self.release(&[Operand::Slot(inner)]);
            }
        } else {
            let operand = self.operand(pattern)?;
            self.release(&[operand]);
            self.emit(Instruction::Unify(slot, 0, operand));
        }
        Some(())
    }

    /// The operands of one instruction. Inner terms are built before it runs, so their variables come first.
    fn operands(&mut self, terms: impl Cells) -> Option<Box<[Operand]>> {
        let mut operands: Box<[_]> = terms.each().map(|_| Operand::Constant(TRUE)).collect();
        for (operand, term) in
            operands.iter_mut().zip(terms.each().map(Term::deref)).rev().filter(|(_, term)| !term.is_var())
        {
            *operand = self.operand(term)?;
        }
        for (operand, term) in operands.iter_mut().zip(terms.each().map(Term::deref)).filter(|(_, term)| term.is_var())
        {
            *operand = self.operand(term)?;
        }
        Some(operands)
    }

    fn operand(&mut self, term: Cell) -> Option<Operand> {
        if term.is_immediate() {
            return Some(Operand::Constant(term));
        }
        if term.is_var() {
            self.consume(term);
            if let Some(slot) = self.slot_of(term) {
                return Some(Operand::Slot(slot));
            }
            let slot = self.new_slot()?;
            self.placed.push((term, slot));
            return Some(Operand::Fresh(slot));
        }
        let args = self.operands(term.arguments())?;
        let slot = self.new_slot()?;
        self.release(&args);
        self.emit(if term.is_compound() {
            Instruction::Build { slot, functor: term.principal(), args }
        } else {
            Instruction::Boxed { slot, tag: term.tag() as u8, words: term.boxed().each().collect() }
        });
        Some(Operand::Slot(slot))
    }

    fn consume(&mut self, variable: Cell) {
        self.remaining.entry(variable).and_modify(|count| *count -= 1);
    }

    fn slot_of(&self, variable: Cell) -> Option<Slot> {
        self.placed.iter().find(|&&(placed, _)| placed == variable).map(|&(_, slot)| slot)
    }

    fn live(&self) -> Box<[Slot]> {
        let needed = self.placed.iter().filter(|(variable, _)| self.remaining.get(variable).is_some_and(|&n| n > 0));
        needed.map(|&(_, slot)| slot).chain(self.marks.iter().copied()).collect()
    }

    fn new_slot(&mut self) -> Option<Slot> {
        self.free.pop().or_else(|| {
            self.used += 1;
            Slot::try_from(self.used - 1).ok()
        })
    }

    /// Frees the slots that held only an intermediate term.
    fn release(&mut self, operands: &[Operand]) {
        for operand in operands {
            if let Operand::Slot(slot) = *operand
                && self.placed.iter().all(|&(_, placed)| placed != slot)
            {
                self.free.push(slot);
            }
        }
    }

    fn emit(&mut self, instruction: Instruction) -> usize {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }

    /// Makes an earlier instruction jump to the next one that is emitted.
    fn land(&mut self, jump: usize) {
        let distance = (self.instructions.len() - jump) as Distance;
        match &mut self.instructions[jump] {
            Instruction::Jump(target)
            | Instruction::Try { otherwise: target, .. }
            | Instruction::Test { otherwise: target, .. } => *target = distance,
            _ => unreachable!("no other instruction jumps"),
        }
    }
}
