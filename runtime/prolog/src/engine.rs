//! A machine for the compiler, which runs directives and term expansion on it.

use num_bigint::BigInt;
use std::io;
use tercet_reader::{Shape, TermBuilder, TermView};

use crate::{
    atoms::Atoms,
    cell::{Cell, Term},
    control::Ending,
    machine::{Machine, Native},
};

/// Its terms are [`Cell`]s. A cell or a name may be given only to the engine that made it, and only until the next
/// call of [`Engine::once`].
pub struct Engine(Box<Machine>);

#[derive(Clone, Copy, Debug)]
pub enum Answer {
    /// With the goal as it now is.
    Yes(Cell),
    No,
    Threw(Cell),
    Halted(i32),
}

impl Engine {
    pub fn new() -> io::Result<Engine> {
        Machine::new(Atoms::new(&[]), Native::default()).map(Engine)
    }

    /// Runs a goal in `user` to its first solution.
    pub fn once(&mut self, goal: Cell) -> Answer {
        let ending = self.0.solve_once(goal);
        self.0.drop_bags(0);
        self.0.streams.flush_all();
        match ending {
            Ending::Succeeded(goal) => Answer::Yes(goal),
            Ending::Failed => Answer::No,
            Ending::Threw(thrown) => self.0.ball_on_heap(&thrown).map_or_else(Answer::Halted, Answer::Threw),
        }
    }

    /// A term as `writeq/1` gives it.
    pub fn text(&self, term: Cell) -> String {
        self.0.describe(term)
    }
}

impl TermBuilder for Engine {
    type Name = u32;
    type Term = Cell;

    fn name(&mut self, text: &str) -> u32 {
        self.0.name(text)
    }

    fn variable(&mut self) -> Cell {
        self.0.variable()
    }

    fn atom(&mut self, name: &u32) -> Cell {
        Cell::atom(*name)
    }

    fn integer(&mut self, value: i64) -> Cell {
        TermBuilder::integer(&mut *self.0, value)
    }

    fn big(&mut self, value: BigInt) -> Cell {
        self.0.big(value)
    }

    fn float(&mut self, value: f64) -> Cell {
        TermBuilder::float(&mut *self.0, value)
    }

    fn compound(&mut self, name: &u32, args: &[Cell]) -> Cell {
        TermBuilder::compound(&mut *self.0, name, args)
    }
}

impl TermView for Engine {
    type Term = Cell;

    fn shape(&self, term: Cell) -> Shape<'_> {
        self.0.shape(term)
    }

    fn argument(&self, term: Cell, index: usize) -> Cell {
        term.deref().arg(index)
    }
}
