//! A machine for the compiler, which runs directives and term expansion on it.

use num_bigint::BigInt;
use std::{
    io,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};
use tercet_reader::{Mark, Shape, TermBuilder, TermView};

use crate::{
    cell::{Atom, Cell, Term},
    control::Ending,
    machine::{Machine, Owner, Thrown},
};

/// Terms are made through [`TermBuilder`], and taken apart through [`TermView`].
///
/// ```
/// use tercet_prolog::{Answer, Engine};
/// use tercet_reader::TermBuilder;
///
/// let mut engine = Engine::new().unwrap();
/// let (succ, args) = (engine.name("succ"), [engine.integer(1), engine.variable()]);
/// let goal = engine.compound(&succ, &args);
/// let Answer::Yes(goal) = engine.once(goal) else { panic!() };
/// assert_eq!(engine.text(goal), "succ(1,2)");
/// ```
///
/// # Panics
/// Running a goal may move or free any term and any name. So a [`Handle`] or a [`Name`] is good only with the engine
/// that gave it, and only until the next call of [`Engine::once`]. Any other use is a panic.
pub struct Engine {
    machine: Owner,
    /// What the good handles and names carry. No two engines or runs share one.
    stamp: u64,
    /// Stays set if a run panics, which may leave the machine in any state.
    is_running: bool,
}

/// A term of an [`Engine`]. It cannot be forged:
///
/// ```compile_fail,E0451
/// let forged = tercet_prolog::Handle { cell: tercet_abi::prolog::cell::Cell(8), stamp: 0 };
/// ```
///
/// Nor does a bare cell pass for one:
///
/// ```compile_fail,E0308
/// tercet_prolog::Engine::new().unwrap().text(tercet_abi::prolog::cell::Cell(8));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Handle {
    cell: Cell,
    stamp: u64,
}

/// The name of an atom or a compound term.
#[derive(Clone, Copy, Debug)]
pub struct Name(Handle);

#[derive(Clone, Copy, Debug)]
pub enum Answer {
    /// With the goal as it now is.
    Yes(Handle),
    No,
    Threw(Handle),
    Halted(i32),
}

fn new_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Relaxed)
}

impl Engine {
    pub fn new() -> io::Result<Engine> {
        Ok(Engine { machine: Machine::interpreter()?, stamp: new_stamp(), is_running: false })
    }

    /// Runs a goal in `user` to its first solution.
    pub fn once(&mut self, goal: Handle) -> Answer {
        let goal = self.cell(goal);
        (self.stamp, self.is_running) = (new_stamp(), true);
        // A goal that did not fit in the heap has come out wrong.
        let ending = if self.machine.ensure(1).is_ok() {
            self.machine.solve_once(goal)
        } else {
            self.machine.restore();
            Ending::Threw(Thrown::Exhausted("memory"))
        };
        self.machine.drop_bags(0);
        self.machine.streams.flush_all();
        self.is_running = false;
        match ending {
            Ending::Succeeded(goal) => Answer::Yes(self.make(|_| goal)),
            Ending::Failed => Answer::No,
            Ending::Threw(thrown) => match self.machine.ball_on_heap(&thrown) {
                Ok(ball) => Answer::Threw(self.make(|_| ball)),
                Err(status) => Answer::Halted(status),
            },
        }
    }

    /// A term as `writeq/1` gives it.
    pub fn text(&self, term: Handle) -> String {
        self.machine.describe(self.cell(term))
    }

    fn cell(&self, term: Handle) -> Cell {
        assert!(term.stamp == self.stamp, "a term is used with another engine, or after a goal has run");
        term.cell
    }

    fn atom_of(&self, name: &Name) -> Atom {
        self.cell(name.0).name()
    }

    fn make(&mut self, make: impl FnOnce(&mut Machine) -> Cell) -> Handle {
        assert!(!self.is_running, "an engine is used after it has panicked");
        Handle { cell: make(&mut self.machine), stamp: self.stamp }
    }
}

impl TermBuilder for Engine {
    type Name = Name;
    type Term = Handle;

    fn name(&mut self, text: &str) -> Name {
        Name(self.make(|machine| machine.atom(text)))
    }

    fn variable(&mut self) -> Handle {
        self.make(Machine::variable)
    }

    fn atom(&mut self, name: &Name) -> Handle {
        name.0
    }

    fn integer(&mut self, value: i64) -> Handle {
        self.make(|machine| TermBuilder::integer(machine, value))
    }

    fn big(&mut self, value: BigInt) -> Handle {
        self.make(|machine| machine.big(value))
    }

    fn marked(&mut self, mark: Mark, name: &Name) -> Handle {
        let name = self.atom_of(name);
        self.make(|machine| machine.marked(mark, &name))
    }

    fn rational(&mut self, parts: [BigInt; 2]) -> Handle {
        self.make(|machine| machine.rational(parts))
    }

    fn float(&mut self, value: f64) -> Handle {
        self.make(|machine| TermBuilder::float(machine, value))
    }

    fn compound(&mut self, name: &Name, args: &[Handle]) -> Handle {
        let (name, args) = (self.atom_of(name), args.iter().map(|&arg| self.cell(arg)).collect::<Vec<_>>());
        self.make(|machine| TermBuilder::compound(machine, &name, &args))
    }
}

impl TermView for Engine {
    type Term = Handle;

    fn shape(&self, term: Handle) -> Shape<'_> {
        self.machine.shape(self.cell(term))
    }

    fn argument(&self, term: Handle, index: usize) -> Handle {
        Handle { cell: self.cell(term).deref().arg(index), ..term }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;

    #[test]
    fn every_misuse_is_a_panic() {
        let misuses: [fn(&mut Engine, Name, Handle); 6] = [
            |_, _, term| _ = Engine::new().unwrap().text(term),
            |_, name, term| _ = Engine::new().unwrap().compound(&name, &[term]),
            |engine, _, term| _ = (engine.once(term), engine.text(term)),
            |engine, name, term| _ = (engine.once(term), engine.variable(), engine.compound(&name, &[term])),
            |engine, name, _| _ = engine.compound(&name, &[]),
            |engine, _, term| _ = engine.argument(term, 1),
        ];
        for (number, misuse) in misuses.into_iter().enumerate() {
            let mut engine = Engine::new().unwrap();
            let (name, variable) = (engine.name("var"), engine.variable());
            let term = engine.compound(&name, &[variable]);
            assert!(catch_unwind(AssertUnwindSafe(|| misuse(&mut engine, name, term))).is_err(), "misuse {number}");
        }
    }
}
