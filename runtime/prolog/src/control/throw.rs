//! Throwing and catching, and the clean-up goals that run when a cut or a throw removes their choice point.

use super::Ending;
use crate::{
    cell::{Cell, INDICATOR, NIL, Term, names},
    error::{Error, Expect, Kind, Result},
    io::{BROKEN_PIPE_STATUS, reason},
    machine::{
        Machine, Step, Thrown,
        stack::{Choice, Frame, Point},
    },
    signals::INTERRUPTED_STATUS,
};

/// How many clean-up goals may run inside each other, since each takes some of the machine stack.
const MOST_NESTED: usize = 100;

/// The cells of a [`Choice::Catch`].
const CATCH_CELLS: usize = 4;

impl Machine {
    /// Makes an error into what is being thrown. `context` is the predicate to blame.
    #[cold]
    pub fn raise(&mut self, error: Error, context: Option<(&str, usize)>) -> Error {
        let top = self.regs.h;
        self.thrown = Some(match *error.0 {
            Kind::Pending => return error,
            Kind::Halt(status) => Thrown::Halt(status),
            Kind::Resource(resource) => Thrown::Exhausted(resource),
            Kind::Interrupt if !self.flags.is_interruptible => Thrown::Halt(INTERRUPTED_STATUS),
            Kind::Io(_, _, cause) if cause.kind() == std::io::ErrorKind::BrokenPipe => Thrown::Halt(BROKEN_PIPE_STATUS),
            kind => {
                let ball = self.ball_of(kind, context);
                self.store(&[ball]).map_or(Thrown::Exhausted("memory"), |stored| Thrown::Ball(stored.to_vec()))
            }
        });
        self.regs.h = top;
        Kind::Pending.error()
    }

    fn ball_of(&mut self, kind: Kind, context: Option<(&str, usize)>) -> Cell {
        let mut detail = self.fresh();
        let (name, words, culprit): (_, &[&str], _) = match &kind {
            &Kind::Ball(ball) => return ball,
            Kind::Interrupt => return self.atom("$interrupt"),
            Kind::Instantiation => ("instantiation_error", &[], None),
            &Kind::Uninstantiation(culprit) => ("uninstantiation_error", &[], Some(culprit)),
            &Kind::Type(expected, culprit) => ("type_error", &[expected], Some(culprit)),
            &Kind::Domain(expected, culprit) => ("domain_error", &[expected], Some(culprit)),
            &Kind::Existence(what, culprit) => ("existence_error", &[what], Some(culprit)),
            &Kind::Permission(action, what, culprit) => ("permission_error", &[action, what], Some(culprit)),
            &Kind::Representation(limit) => ("representation_error", &[limit], None),
            &Kind::Evaluation(fault) => ("evaluation_error", &[fault], None),
            &Kind::Resource(resource) => ("resource_error", &[resource], None),
            Kind::Syntax(problem) => ("syntax_error", &[problem], None),
            Kind::Format(problem) => ("format", &[problem], None),
            &Kind::Io(action, culprit, ref cause) => {
                detail = self.atom(&reason(cause));
                ("io_error", &[action], Some(culprit))
            }
            Kind::Halt(_) | Kind::Pending => unreachable!("these are thrown as they are"),
        };
        let args: Vec<_> = words.iter().map(|word| self.atom(word)).chain(culprit).collect();
        let formal = if args.is_empty() { self.atom(name) } else { self.structure(name, &args) };
        let mut place = self.fresh();
        if let Some((name, arity)) = context {
            let name = self.atom(name);
            let indicator = self.compound(INDICATOR, &[name, Cell::int(arity as i64)]);
            place = self.structure("context", &[indicator, detail]);
        }
        self.structure("error", &[formal, place])
    }

    /// Puts a ball on the heap. The wish to halt is none, and comes back as the exit status.
    pub fn ball_on_heap(&mut self, thrown: &Thrown) -> std::result::Result<Cell, i32> {
        let resource = match thrown {
            &Thrown::Halt(status) => return Err(status),
            Thrown::Ball(stored) => match self.load(stored) {
                Ok(cells) => return Ok(cells[0]),
                Err(_) => "memory",
            },
            Thrown::Exhausted(resource) => resource,
        };
        self.request_full_collection();
        Ok(self.ball_of(Kind::Resource(resource), None))
    }

    pub fn catch(&mut self, goal: Cell, catcher: Cell, recovery: Cell) -> Result<Step> {
        let (left, bags) = (self.fresh(), Cell::int(self.bags.open.len() as i64));
        let point = self.push_choice(Choice::Catch, &[left, catcher, recovery, bags]);
        self.push_frame(Frame::Caught, &[point.to_cell()]);
        self.call(goal, names::USER)
    }

    pub(super) fn leave_catch(&mut self) -> Step {
        let [point] = self.pop_frame().map(Point::from_cell);
        if self.newest() == point {
            self.close_choice(CATCH_CELLS);
        } else {
            self.bind(point.cells(1)[0], NIL);
        }
        Step::Proceed
    }

    /// Goes back to the newest `catch/3` that is running and takes what was thrown, or to the start of this run.
    pub(super) fn unwind(&mut self) -> Result<Step> {
        let thrown = self.thrown.take().expect("something was thrown");
        let is_halting = matches!(thrown, Thrown::Halt(_));
        loop {
            // Undoing bindings can make a catch that has been left look as if it were running, so this comes first.
            let stops_here = |&point: &Point| match self.kind_of(point) {
                Some(Choice::Catch) => !is_halting && Term::deref(point.cells(1)[0]).is_var(),
                kind => kind == Some(Choice::Stop),
            };
            let target = self.choices().find(stops_here).expect("every run starts with a stop");
            while self.regs.cleanup < target.0 {
                self.regs.b = self.regs.cleanup;
                self.restore();
                let cleanup = self.pop_cleanup();
                if !is_halting && let Some(halt @ Thrown::Halt(_)) = self.run_nested(cleanup) {
                    self.thrown = Some(halt);
                    return Ok(Step::Throw);
                }
            }
            self.regs.b = target.0;
            self.restore();
            if self.kind_of(target) == Some(Choice::Stop) {
                self.thrown = Some(thrown);
                return Ok(Step::Unsolved);
            }
            let [_, catcher, recovery, bags] = target.get();
            let is_caught = self.ball_on_heap(&thrown).is_ok_and(|ball| self.unify(catcher, ball));
            if !is_caught {
                self.restore();
            }
            self.close_choice(CATCH_CELLS);
            if is_caught {
                self.drop_bags(bags.int_value() as usize);
                return self.call(recovery, names::USER);
            }
        }
    }

    pub fn setup_call_cleanup(&mut self, setup: Cell, goal: Cell, cleanup: Cell) -> Result<Step> {
        self.push_frame(Frame::SetUp, &[self.newest().to_cell(), goal, cleanup]);
        self.call(setup, names::USER)
    }

    pub(super) fn guard_with_cleanup(&mut self) -> Result<Step> {
        let [before, goal, cleanup] = self.pop_frame();
        self.cut_to(Point::from_cell(before))?;
        self.strip_module(cleanup, names::USER)?.1.expect_callable()?;
        let point = self.push_choice(Choice::CleanUp, &[cleanup, Cell::int(self.regs.cleanup as i64)]);
        self.regs.cleanup = point.0;
        self.push_frame(Frame::CleanUp, &[point.to_cell()]);
        self.call(goal, names::USER)
    }

    /// Pops the newest choice point, and gives its clean-up goal.
    pub(super) fn pop_cleanup(&mut self) -> Cell {
        let [cleanup, previous] = self.pop_choice();
        self.regs.cleanup = previous.int_value() as *mut u64;
        cleanup
    }

    #[inline(always)]
    pub fn cut_to(&mut self, point: Point) -> Result<()> {
        if self.regs.cleanup < point.0 {
            return self.cut_and_clean_up(point);
        }
        self.regs.b = point.0;
        Ok(())
    }

    #[cold]
    fn cut_and_clean_up(&mut self, point: Point) -> Result<()> {
        let mut thrown = None;
        while self.regs.cleanup < point.0 {
            self.regs.b = self.regs.cleanup;
            let cleanup = self.pop_cleanup();
            let latest = self.run_nested(cleanup);
            thrown = thrown.or(latest);
        }
        self.regs.b = point.0;
        self.thrown = thrown;
        if self.thrown.is_some() { Kind::Pending.into() } else { Ok(()) }
    }

    /// Runs a goal once without collecting or changing a register, and gives what it throws.
    fn run_nested(&mut self, goal: Cell) -> Option<Thrown> {
        let saved = Box::new((self.regs.args, self.regs.operands, self.regs.scratch, self.slots));
        let (frame, bags) = (self.regs.e, self.bags.open.len());
        self.nesting += 1;
        let ending =
            if self.nesting > MOST_NESTED { Ending::Threw(Thrown::Exhausted("stack")) } else { self.solve_once(goal) };
        self.nesting -= 1;
        if std::mem::take(&mut self.generations.is_overdue) {
            self.request_collection();
        }
        self.drop_bags(bags);
        self.regs.e = frame;
        (self.regs.args, self.regs.operands, self.regs.scratch, self.slots) = *saved;
        if let Ending::Threw(thrown) = ending { Some(thrown) } else { None }
    }
}
