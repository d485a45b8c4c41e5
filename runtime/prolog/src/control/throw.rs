//! Throwing and catching.

use super::cleanup::Descent;
use crate::{
    cell::{Cell, NIL, Term, names},
    error::{Error, Kind, Result},
    io::{BROKEN_PIPE_STATUS, reason},
    machine::{
        Machine, Step, Thrown,
        stack::{Choice, Frame, Point},
    },
    row::Cells,
    signals::INTERRUPTED_STATUS,
    tables::TABLE_SPACE,
};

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
            Kind::Interrupt if crate::signals::take_alarm() => {
                let ball = self.atom("time_limit_exceeded");
                return self.raise(Kind::Ball(ball).error(), context);
            }
            Kind::Interrupt if !self.flags.is_interruptible => Thrown::Halt(INTERRUPTED_STATUS),
            Kind::Io(_, _, cause) if cause.kind() == std::io::ErrorKind::BrokenPipe => Thrown::Halt(BROKEN_PIPE_STATUS),
            kind => {
                let ball = self.ball_of(kind, context);
                self.store_attributed(&[ball], 0)
                    .map_or(Thrown::Exhausted("memory"), |stored| Thrown::Ball(stored.to_vec()))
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
            &Kind::Existence(what, culprit) => {
                if what == "source_sink" && !self.syntax.dialect.has_standard_errors() {
                    detail = self.atom("No such file or directory");
                }
                ("existence_error", &[what], Some(culprit))
            }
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
            let indicator = self.blamed(name, arity);
            place = self.structure("context", &[indicator, detail]);
        }
        self.structure("error", &[formal, place])
    }

    /// Puts a ball on the heap. The wish to halt is none, and comes back as the exit status.
    pub fn ball_on_heap(&mut self, thrown: &Thrown) -> std::result::Result<Cell, i32> {
        let resource = match thrown {
            &Thrown::Halt(status) => return Err(status),
            Thrown::Ball(stored) => match self.load(stored) {
                Ok(cells) => return Ok(cells.at(0)),
                Err(_) => "memory",
            },
            Thrown::Exhausted(resource) => resource,
        };
        Ok(self.ball_of(Kind::Resource(resource), None))
    }

    pub fn catch(&mut self, goal: Cell, catcher: Cell, recovery: Cell) -> Result<Step> {
        let (left, bags) = (self.fresh(), self.bag_count());
        let point = self.push_choice(Choice::Catch, &[left, catcher, recovery, bags]);
        self.push_frame(Frame::Caught, &[point.to_cell()]);
        self.call(goal, names::USER)
    }

    pub(super) fn leave_catch(&mut self) -> Step {
        let [point] = self.pop_frame().map(Point::from_cell);
        if self.newest() == point {
            self.close_choice(CATCH_CELLS);
        } else {
            let [left] = point.get();
            self.bind(left, NIL);
        }
        Step::Proceed
    }

    pub(super) fn throwing(&mut self, thrown: Thrown) -> Step {
        self.thrown = Some(thrown);
        Step::Throw
    }

    /// Goes back to the newest `catch/3` or clean-up goal that is running, or to the start of this run.
    pub(super) fn unwind(&mut self) -> Result<Step> {
        let thrown = self.thrown.take().expect("something was thrown");
        let is_halting = matches!(thrown, Thrown::Halt(_));
        // Undoing bindings can make a catch that has been left look as if it were running, so this comes first.
        let stops_here = |&point: &Point| match self.kind_of(point) {
            Some(Choice::Catch) => !is_halting && point.cells(1).at(0).deref().is_var(),
            Some(Choice::Cleaning) => !is_halting,
            kind => kind == Some(Choice::Stop),
        };
        let target = self.choices().find(stops_here).expect("every run starts with a stop");
        self.tables.abandon(target.0);
        if is_halting {
            self.postponed.clear();
            while self.regs.cleanup < target.0 {
                self.regs.b = self.regs.cleanup;
                self.pop_cleanup();
            }
        }
        self.descend(Descent { target, is_unwinding: true, thrown: Some(thrown) })
    }

    /// Offers what was thrown to the newest choice point, which has been restored: a catch, or the start of this run.
    pub(super) fn offer(&mut self, thrown: Thrown) -> Result<Step> {
        if self.kind_of(self.newest()) == Some(Choice::Stop) {
            self.recover_from(&thrown);
            self.thrown = Some(thrown);
            return Ok(Step::Unsolved);
        }
        let [_, catcher, recovery, bags] = self.newest().get();
        let is_caught = self.ball_on_heap(&thrown).is_ok_and(|ball| self.unify(catcher, ball));
        if !is_caught {
            self.restore();
        }
        self.close_choice(CATCH_CELLS);
        if !is_caught {
            return Ok(self.throwing(thrown));
        }
        self.drop_bags(bags.int_value() as usize);
        self.recover_from(&thrown);
        self.call(recovery, names::USER)
    }

    fn recover_from(&mut self, thrown: &Thrown) {
        // The terms of the tables that were abandoned can only be freed with all the others.
        if matches!(thrown, Thrown::Exhausted(TABLE_SPACE)) && self.tables.evaluations.is_empty() {
            self.abolish_tables();
        }
        if matches!(thrown, Thrown::Exhausted(_)) {
            self.request_full_collection();
        }
        if self.postponed.is_empty() {
            self.set_overdraft(false);
        }
    }
}
