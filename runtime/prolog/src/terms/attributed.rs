//! Terms with attributed variables: finding those, and copying their attributes with them.
//!
//! In a stored term an attributed variable is a plain one, and four further roots say what it is to be given when it is
//! loaded: [`ATTRIBUTED`], the variable, its attributes, and the list of the follower's goals for it.

use rustc_hash::FxHashSet;

use crate::{
    cell::{Cell, EQUATION, NEGATION, NIL, Term, items},
    error::{Outcome, Result},
    machine::{
        Machine,
        attributes::{Record, field},
    },
    row::{Cells, Row},
};

/// No number has this header. Loading a term looks for headers anyway, so it finds this at no cost.
pub const ATTRIBUTED: Cell = Cell::box_header(0);

/// The variables that a term leads to, directly or through attributes.
#[derive(Default)]
pub struct Reach {
    pub variables: Vec<Cell>,
    /// Those that have attributes, each with the list of the follower's goals.
    pub attributed: Vec<(Record, Cell)>,
}

impl Machine {
    /// Goes depth first, and into the attributes of a variable as soon as it is met.
    pub fn reach(&mut self, terms: &[Cell]) -> Result<Reach> {
        let (mut reach, mut seen, mut described) = (Reach::default(), FxHashSet::default(), FxHashSet::default());
        let mut waiting: Vec<_> = terms.iter().flat_map(|&term| self.variables_of(term)).collect();
        waiting.reverse();
        while let Some(term) = waiting.pop().map(Term::deref) {
            if term.is_atomic() || !seen.insert(term) {
                continue;
            }
            waiting.extend(term.arguments().each().rev());
            reach.variables.extend(term.is_var().then_some(term));
            if self.is_attributed(term) {
                let mut goals = Vec::new();
                if let Some(number) = self.followed(term) {
                    self.lend_follower(|machine, follower| {
                        follower.goals(machine, number, &mut described, &mut goals)
                    })?;
                }
                let goals = self.list(&goals)?;
                reach.attributed.push((Record(term), goals));
                waiting.extend([goals, Record(term).get(field::ATTRIBUTES)]);
            }
        }
        Ok(reach)
    }

    /// The roots that store some terms with their attributes.
    #[cold]
    pub(super) fn attributed_roots(&mut self, roots: &[Cell]) -> Result<Vec<Cell>> {
        let described = self.reach(roots)?.attributed.into_iter();
        let further =
            described.flat_map(|(record, goals)| [ATTRIBUTED, record.0, record.get(field::ATTRIBUTES), goals]);
        let roots: Vec<_> = roots.iter().copied().chain(further).collect();
        self.ensure(roots.len()).map(|()| roots)
    }

    /// Gives a variable that has just been loaded its attributes. The row starts at its [`ATTRIBUTED`].
    #[cold]
    pub(super) fn give_attributes(&mut self, row: Row) -> Result<()> {
        let [_, variable, attributes, goals] = row.array();
        self.ensure(16)?;
        if attributes != NIL {
            let record = self.new_record(attributes)?;
            self.overwrite(variable.deref(), record.0);
            self.note_change(record);
        }
        items(goals).try_for_each(|goal| self.defer(goal))
    }

    /// `\=`. If only woken goals can tell, this succeeds and leaves the question to a goal.
    #[inline]
    pub fn differ(&mut self, left: Cell, right: Cell) -> Outcome {
        match self.noting_woken(|machine| machine.unifiable(left, right)) {
            (true, true) => self.defer_negated(1, [left, right]),
            (unifies, _) => Ok(!unifies),
        }
    }

    /// Does some work, and says whether it has bound an attributed variable. `woken` alone may be stale.
    #[inline(always)]
    pub fn noting_woken<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> (T, bool) {
        let before = std::mem::take(&mut self.regs.woken);
        let (result, has_woken) = (work(self), self.regs.woken != 0);
        self.regs.woken |= before;
        (result, has_woken)
    }

    /// `subsumes_term/2`, which woken goals may refuse too.
    pub fn subsumes_waking(&mut self, general: Cell, specific: Cell) -> Outcome {
        if !self.on_trial(|machine| machine.subsumes(general, specific)) {
            return Ok(false);
        }
        let wakes = self.has_attributes() && self.noting_woken(|machine| machine.unifiable(general, specific)).1;
        if wakes { self.defer_negated(2, [general, specific]) } else { Ok(true) }
    }

    #[cold]
    fn defer_negated(&mut self, times: usize, sides: [Cell; 2]) -> Outcome {
        let equation = self.compound(EQUATION, &sides);
        let goal = (0..times).fold(equation, |goal, _| self.compound(NEGATION, &[goal]));
        self.defer(goal).map(|()| true)
    }

    /// Adds the bindings that would unify two terms, in order, and gives whether there are such. Nothing stays bound.
    pub fn unifier(&mut self, left: Cell, right: Cell, bindings: &mut Vec<[Cell; 2]>) -> bool {
        let (left, right) = (left.deref(), right.deref());
        if left.is_var() && left != right {
            bindings.push([left, right]);
            return true;
        }
        self.on_trial(|machine| {
            let mark = machine.regs.tr;
            let unifies = machine.unify_below(left, right, machine.regs.h);
            // SAFETY: the trail is written up to its top, with the addresses of variables that are now bound.
            unsafe {
                let variables = Row::new(mark.cast(), machine.regs.tr.offset_from_unsigned(mark));
                bindings.extend(variables.each().map(|variable| [variable, *variable.address()]));
            }
            unifies
        })
    }

    /// Does some work whose bindings, all trailed, are then undone and wake nothing.
    #[inline]
    pub fn on_trial<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let (mark, woken) = (self.regs.tr, self.regs.woken);
        let result = work(self);
        self.undo(mark);
        self.regs.woken = woken;
        result
    }
}
