//! Tries the stored clauses of a predicate in turn, for a call, `clause/2` or `retract/1`.
//!
//! A head is tried before any choice point is pushed, and one is pushed only if the head fits and a later clause may.

use tercet_abi::prolog::machine::choice;

use crate::{
    cell::{Cell, TRUE, Term},
    database::{
        Id,
        clause::{ClauseRef, Form},
        code::Code,
        store::Cursor,
    },
    error::{Outcome, Result},
    interpreter::Guard,
    machine::{
        Machine, Step,
        stack::{Choice, Point, address_cell},
    },
    row::Cells,
};

/// What is done with a clause. The head's arguments are in `args`; but for a call, the body follows them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Call,
    Inspect,
    Retract,
}

/// The cells of a choice point before the arguments: the predicate, the generation and two links.
const SEARCH_CELLS: usize = 4;

/// The tops of the heap and the trail before a head was tried.
#[derive(Clone, Copy)]
struct Tops(*mut Cell, *mut *mut Cell);

/// The predicate and the place of the search that a choice point holds.
#[inline(always)]
pub fn saved_search(point: Point) -> (Id, Cursor) {
    let [id, generation, keyed, unkeyed] = point.get();
    let links = [keyed.address().cast(), unkeyed.address().cast()];
    (Id(id.int_value() as u32), Cursor::at(links, generation.int_value() as u64))
}

impl Machine {
    #[inline(always)]
    pub fn search(&mut self, id: Id, action: Action) -> Result<Step> {
        self.tidy(id);
        let generation = self.database.generation;
        let procedure = &mut self.database[id];
        let cursor = procedure.store.search(&self.regs.args[..procedure.arity()], generation);
        self.try_clauses(id, cursor, action)
    }

    /// Pops the newest choice point, and goes on with its search.
    #[inline(always)]
    pub fn resume_search(&mut self, action: Action) -> Result<Step> {
        let (id, mut cursor) = saved_search(self.newest());
        let arity = self.database[id].arity();
        if action == Action::Call
            && cursor.links[1].is_null()
            && cursor.current().is_some_and(|it| it.form == Form::Flat)
        {
            return Ok(self.next_fact(id, cursor, arity).into());
        }
        let saved = self.close_choice(SEARCH_CELLS + arity + usize::from(action != Action::Call)).after(SEARCH_CELLS);
        self.set_args(saved);
        self.database[id].store.aim(&mut cursor, saved.split_at(arity).0);
        self.try_clauses(id, cursor, action)
    }

    /// Tries a fact of atoms and integers, with the newest choice point left in place unless it is the last.
    #[inline(always)]
    fn next_fact(&mut self, id: Id, mut cursor: Cursor, arity: usize) -> bool {
        let (search, args) = self.newest().cells(SEARCH_CELLS + arity).split_at(SEARCH_CELLS);
        self.database[id].store.aim(&mut cursor, args);
        let Some(fact) = cursor.advance() else { unreachable!("the cursor rests on it") };
        if cursor.is_finished() {
            self.close_choice(SEARCH_CELLS + arity);
        } else {
            search.set(2, address_cell(cursor.links[0]));
        }
        let boundary = self.boundary();
        args.each().zip(fact.cells()).all(|(arg, &constant)| self.unify_constant(arg, constant, boundary))
    }

    #[inline(always)]
    fn try_clauses(&mut self, id: Id, mut cursor: Cursor, action: Action) -> Result<Step> {
        let arity = self.database[id].arity();
        let (tops, cut) = (Tops(self.regs.h, self.regs.tr), self.newest());
        while let Some(mut clause) = cursor.advance() {
            let is_last = cursor.is_finished();
            if action == Action::Call && clause.form == Form::Rule && clause.code.is_none() {
                self.prepare_rule(id, &mut clause);
            }
            // The body may erase its own clause, so nothing of that stays borrowed.
            if action == Action::Call
                && let Some(code) = clause.code.as_deref().map(Code::entries)
            {
                self.start_slots(arity, cut);
                if is_last {
                    return self.run_rule(code);
                }
                match self.run_guard(code)? {
                    Guard::Failed => {}
                    Guard::Passed => {
                        if !code.commits {
                            self.push_search(id, &cursor, action, tops);
                        }
                        return self.run_body(code);
                    }
                    Guard::Woke => {
                        self.push_search(id, &cursor, action, tops);
                        return Ok(self.pause_guard());
                    }
                }
            } else {
                let boundary = if is_last { self.boundary() } else { tops.0 };
                if let Some(body) =
                    self.unify_head(clause, arity, |machine, index| machine.regs.args[index], boundary)?
                    && (action == Action::Call || self.unify_below(self.regs.args[arity], body, boundary))
                {
                    if !is_last {
                        self.push_search(id, &cursor, action, tops);
                    }
                    match action {
                        Action::Call if body != TRUE => return self.solve(body, self.database[id].module, cut),
                        Action::Retract => self.erase(id, clause),
                        Action::Inspect => self.note_inspected(id, clause),
                        _ => {}
                    }
                    return Ok(Step::Proceed);
                }
            }
            self.undo(tops.1);
            self.regs.h = tops.0;
        }
        Ok(Step::Fail)
    }

    #[cold]
    fn prepare_rule(&mut self, id: Id, clause: &mut ClauseRef) {
        match self.translate(clause.cells(), self.database[id].arity(), self.database[id].module) {
            Some(code) => clause.code = Some(Box::new(code)),
            None => clause.form = Form::Bulky,
        }
    }

    #[inline(always)]
    fn push_search(&mut self, id: Id, cursor: &Cursor, action: Action, tops: Tops) {
        let kind = [Choice::Call, Choice::Clause, Choice::Retract][action as usize];
        let count = self.database[id].arity() + usize::from(action != Action::Call);
        let cells = self.open_choice(kind.into(), SEARCH_CELLS + count);
        let [keyed, unkeyed] = cursor.links.map(|link| address_cell(link));
        cells.copy_from(&[Cell::int(id.0.into()), Cell::int(cursor.generation as i64), keyed, unkeyed]);
        cells.after(SEARCH_CELLS).copy_few(&self.regs.args[..count]);
        let point = self.newest();
        point.set_word(choice::HEAP, tops.0 as u64);
        point.set_word(choice::TRAIL, tops.1 as u64);
        let store = &mut self.database[id].store;
        store.oldest_choice = store.oldest_choice.max(point.0 as usize);
    }

    /// Unifies arguments with a copy of a clause's head, and gives its body.
    #[inline(always)]
    fn unify_head(
        &mut self,
        clause: ClauseRef,
        arity: usize,
        arg: impl Fn(&Machine, usize) -> Cell,
        boundary: *mut Cell,
    ) -> Result<Option<Cell>> {
        if clause.form == Form::Flat {
            for (index, &constant) in (0..arity).zip(clause.cells()) {
                if !self.unify_constant(arg(self, index), constant, boundary) {
                    return Ok(None);
                }
            }
            return Ok(Some(TRUE));
        }
        let head = self.load(clause.cells())?;
        for (index, part) in (0..arity).zip(head.each()) {
            if !self.unify_below(arg(self, index), part, boundary) {
                return Ok(None);
            }
        }
        Ok(Some(head.at(arity)))
    }

    /// Unifies a head and a body with the first clause that fits, and gives that. It touches no register.
    #[inline]
    pub fn first_clause(&mut self, id: Id, head: Cell, body: Cell) -> Result<Option<ClauseRef>> {
        self.tidy(id);
        let (args, generation) = (head.arguments(), self.database.generation);
        let mut cursor = self.database[id].store.search(args, generation);
        let tops = Tops(self.regs.h, self.regs.tr);
        while let Some(clause) = cursor.current() {
            if let Some(found) = self.unify_head(clause, args.count(), |_, index| args.at(index), tops.0)?
                && self.unify_below(body, found, tops.0)
            {
                self.tidy_trail(tops.1);
                return Ok(Some(clause));
            }
            self.undo(tops.1);
            self.regs.h = tops.0;
            cursor.advance();
        }
        Ok(None)
    }

    /// Erases every clause whose head unifies with this one.
    pub fn erase_matching(&mut self, id: Id, head: Cell) -> Outcome {
        let (args, generation) = (head.arguments(), self.database.generation);
        let mut cursor = self.database[id].store.search(args, generation);
        let tops = Tops(self.regs.h, self.regs.tr);
        while let Some(clause) = cursor.advance() {
            let fits = self.unify_head(clause, args.count(), |_, index| args.at(index), tops.0)?.is_some();
            self.undo(tops.1);
            self.regs.h = tops.0;
            if fits {
                self.erase(id, clause);
            }
        }
        Ok(true)
    }
}
