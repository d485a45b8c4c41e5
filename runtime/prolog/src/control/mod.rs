//! The control loop: it enters compiled code, serves its exits, and runs the runtime's own frames and choice points.

mod cleanup;
mod goals;
pub mod search;
mod tabling;
mod throw;
mod waking;

use tercet_abi::prolog::{machine::Exit, program::HIDDEN_ENTRY};

use crate::{
    cell::{Cell, FAIL, TRUE, Term, names},
    database::{Definition, Id},
    error::{Kind, Result},
    flags::Unknown,
    machine::{
        Machine, Step, Thrown,
        stack::{Choice, Frame, Point, Purpose},
    },
};
use search::Action;

/// How a run of the control loop ended.
pub enum Ending {
    /// With the goal, wherever it now is.
    Succeeded(Cell),
    Failed,
    Threw(Thrown),
}

impl Machine {
    /// Runs a goal of `user` to its first solution. It may collect.
    pub fn solve_once(&mut self, goal: Cell) -> Ending {
        let stop = self.push_choice(Choice::Stop, &[goal]);
        self.push_frame(Frame::Stop, &[stop.to_cell()]);
        let first = self.call(goal, names::USER);
        let succeeded = self.run(first);
        if !succeeded {
            self.restore();
        }
        let [goal] = self.pop_choice();
        match self.thrown.take() {
            Some(thrown) => Ending::Threw(thrown),
            None if succeeded => Ending::Succeeded(goal),
            None => Ending::Failed,
        }
    }

    /// Runs until the newest [`Choice::Stop`] is the newest choice point, and gives whether that was by success.
    fn run(&mut self, mut next: Result<Step>) -> bool {
        loop {
            let step = next.unwrap_or_else(|error| {
                self.raise(error, Some(("call", 1)));
                Step::Throw
            });
            next = match step {
                Step::Call if self.regs.woken != 0 => self.wake_and_call(self.callee),
                Step::Call => self.call_predicate(self.callee),
                Step::Proceed if self.regs.woken != 0 => self.wake(),
                Step::Proceed if self.continuation() != self.native.returned => {
                    self.enter(self.continuation() as usize)
                }
                Step::Proceed if self.wants_collection() && !self.has_just_set_up() => {
                    self.collect(0).and_then(|()| self.proceed())
                }
                Step::Proceed => self.proceed(),
                Step::Fail if self.newest().alternative() != self.native.failed => {
                    self.enter(self.newest().alternative() as usize)
                }
                Step::Fail => self.backtrack(),
                Step::Throw => self.unwind(),
                Step::Solved | Step::Unsolved => return step == Step::Solved,
            };
        }
    }

    /// Jumps to compiled code, and serves its exit.
    #[inline(always)]
    fn enter(&mut self, target: usize) -> Result<Step> {
        let enter = self.native.enter.expect("only a compiled program has compiled code");
        self.regs.target = target;
        loop {
            // SAFETY: `target` is the compiler's, and the machine, which starts with its registers, is as it expects.
            return match unsafe { enter(std::ptr::from_mut(self).cast()) } {
                Exit::Returned => Ok(Step::Proceed),
                Exit::Failed => Ok(Step::Fail),
                Exit::Call => {
                    let callee = self.native.predicates[self.regs.detail];
                    let Some(entry) = self.compiled_closure(callee.call_arity as usize) else {
                        return Ok(self.calling(callee.id));
                    };
                    self.regs.target = entry;
                    continue;
                }
                Exit::Cut => self.cut_and_clean_up(Point::from_cell(self.regs.args[0])),
                Exit::Threw => Ok(Step::Throw),
                Exit::StackFull => Kind::Resource("stack").into(),
                Exit::Collect => {
                    self.collect_for_compiled_code()?;
                    continue;
                }
            };
        }
    }

    #[inline(always)]
    fn call_predicate(&mut self, called: Id) -> Result<Step> {
        if self.wants_collection() {
            self.collect(self.database[called].arity())?;
        }
        self.check_stack()?;
        let mut id = called;
        loop {
            // A meta-predicate may have been declared or replaced after its caller was compiled or translated.
            if self.database[id].meta != 0 && (id != called || self.database[id].module != names::SYSTEM) {
                self.qualify_args(id, self.database[called].module);
            }
            id = match self.database[id].definition {
                Definition::Clauses => return self.search(id, Action::Call),
                Definition::Native(HIDDEN_ENTRY) => return self.call_hidden(id),
                Definition::Native(entry) => return self.enter(entry),
                Definition::Builtin(number) => return self.run_builtin(number),
                Definition::Inherited(next) | Definition::Imported(next) => next,
                Definition::Undecoded | Definition::Unsought => self.resolve(id)?,
                Definition::Undefined => return self.call_undefined(called),
            };
        }
    }

    #[cold]
    fn call_hidden(&mut self, id: Id) -> Result<Step> {
        const DETAIL: &str = "a fault in Tercet, which left this predicate out; please report it with the program";
        let context = [self.qualified_indicator(id), self.atom(DETAIL)];
        let error = [self.atom("system_error"), self.structure("context", &context)];
        Kind::Ball(self.structure("error", &error)).into()
    }

    #[cold]
    fn call_undefined(&mut self, id: Id) -> Result<Step> {
        let indicator = self.qualified_indicator(id);
        match self.flags.unknown {
            Unknown::Error => {
                let procedure = self.atom("procedure");
                let formal = self.structure("existence_error", &[procedure, indicator]);
                let mut context = indicator;
                if !self.syntax.dialect.has_standard_errors() {
                    let unknown = [self.fresh(), self.fresh()];
                    context = self.structure("context", &unknown);
                }
                return Kind::Ball(self.structure("error", &[formal, context])).into();
            }
            Unknown::Warning => {
                let message = format!("warning: unknown procedure {}", self.describe(indicator));
                self.streams.report(&message);
            }
            Unknown::Fail => {}
        }
        Ok(Step::Fail)
    }

    /// Succeeds to one of the runtime's frames.
    #[inline(always)]
    fn proceed(&mut self) -> Result<Step> {
        match self.frame_purpose() {
            Purpose::Code(call) => self.return_to(call),
            Purpose::Own(kind) => self.proceed_to(kind),
        }
    }

    fn proceed_to(&mut self, kind: Frame) -> Result<Step> {
        match kind {
            Frame::Then => {
                let [goal, module, cut] = self.pop_frame();
                self.solve(goal, module.name(), Point::from_cell(cut))
            }
            Frame::Commit | Frame::SoftCommit => {
                let (frame, [goal, module, cut, point]) = (self.regs.e, self.pop_frame());
                if kind == Frame::SoftCommit {
                    self.soft_cut(Point::from_cell(point));
                } else if !self.try_cut(Point::from_cell(point)) {
                    return self.cut_and_return(Point::from_cell(point), frame);
                }
                self.solve(goal, module.name(), Point::from_cell(cut))
            }
            Frame::Gather => {
                let [bag, template] = self.pop_frame();
                self.add_to_bag(bag.int_value() as usize, template)?;
                Ok(Step::Fail)
            }
            Frame::Caught => Ok(self.leave_catch()),
            Frame::SetUp => self.guard_with_cleanup(),
            Frame::CleanUp => {
                let [point] = self.pop_frame();
                if self.newest() != Point::from_cell(point) {
                    return Ok(Step::Proceed);
                }
                let cleanup = self.pop_cleanup_for("exit", None);
                self.if_then_else(cleanup, TRUE, TRUE)
            }
            Frame::Cleaned => {
                self.close_frame(0);
                self.resume_descent()
            }
            Frame::Determinism => {
                let [point, answer] = self.pop_frame();
                let truth = self.truth(self.newest() == Point::from_cell(point));
                Ok(self.unify(answer, truth).into())
            }
            Frame::Stop => {
                let (frame, [stop]) = (self.regs.e, self.pop_frame());
                if !self.try_cut(Point::from_cell(stop)) {
                    return self.cut_and_return(Point::from_cell(stop), frame);
                }
                Ok(Step::Solved)
            }
        }
    }

    /// Fails to one of the runtime's choice points.
    #[inline(always)]
    fn backtrack(&mut self) -> Result<Step> {
        self.restore();
        if self.wants_collection() {
            self.collect(0)?;
        }
        let kind = match self.newest().purpose() {
            Purpose::Code(branch) => return self.retry_at(branch),
            Purpose::Own(kind) => kind,
        };
        match kind {
            Choice::Call => self.resume_search(Action::Call),
            Choice::Clause => self.resume_search(Action::Inspect),
            Choice::Retract => self.resume_search(Action::Retract),
            Choice::Between => {
                let [variable, value, last] = self.newest().get();
                if value == last {
                    self.pop_choice::<3>();
                } else {
                    self.newest().cells(3).set(1, Cell::int(value.int_value() + 1));
                }
                self.bind(variable.deref(), value);
                Ok(Step::Proceed)
            }
            Choice::Else => {
                let [goal, module, cut] = self.pop_choice();
                self.solve(goal, module.name(), Point::from_cell(cut))
            }
            Choice::Disabled | Choice::Catch => {
                self.regs.b = self.newest().contents().1.0;
                Ok(Step::Fail)
            }
            Choice::Gathered => {
                let [bag, list, tail] = self.pop_choice();
                let solutions = self.close_bag(bag.int_value() as usize, tail)?;
                Ok(self.unify(list, solutions).into())
            }
            Choice::CleanUp => {
                let cleanup = self.pop_cleanup_for("fail", None);
                self.if_then_else(cleanup, FAIL, FAIL)
            }
            Choice::Cleaning => unreachable!("the failure of a clean-up goal is ignored"),
            Choice::Redo => self.pop_redo()(self),
            Choice::Evaluation => self.go_on_evaluating(),
            Choice::Consumer => self.feed_consumer(),
            Choice::Answers => self.next_of_table(),
            Choice::Stop => Ok(Step::Unsolved),
        }
    }

    /// Unifies `term` with each of the items of a list in turn.
    pub fn each_of(&mut self, term: Cell, list: Cell) -> Result<Step> {
        self.set_args(&[term, list]);
        next_of(self)
    }
}

/// Leaves no choice point after the last item that unifies.
fn next_of(machine: &mut Machine) -> Result<Step> {
    let [term, list] = machine.args();
    let mut seek = |mut rest: Cell| {
        while rest.is_cons() && !machine.unifiable(term, rest.arg(0)) {
            rest = rest.arg(1);
        }
        rest.is_cons().then_some(rest)
    };
    let Some(found) = seek(list) else { return Ok(Step::Fail) };
    if let Some(rest) = seek(found.arg(1)) {
        machine.push_redo(next_of, &[term, rest]);
    }
    Ok(machine.unify(term, found.arg(0)).into())
}
