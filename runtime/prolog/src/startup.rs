//! Makes a machine, and runs a program's image on it from start to end.

use std::io;
use tercet_reader::image::{Decoder, Item};

use crate::{
    atoms::Atoms,
    builtins::Parts,
    cell::{Cell, functor_or_atom, names},
    control::Ending,
    database::Definition,
    error::Result,
    machine::{Machine, Native, Owner, stack::Choice},
    signals,
};

/// An interpreted program that has none of these names is taken not to assign to arguments, until it does.
const LEAD_TO_ASSIGNMENT: [&str; 7] =
    ["setarg", "nb_setarg", "nb_linkarg", "nb_linkval", "consult", "prolog", "$top_level"];

/// Runs an image that holds all of a program's clauses, and gives the exit status. `argv` starts with its name.
pub fn interpret(image: Vec<u8>, argv: Vec<String>) -> i32 {
    run_program(Machine::interpreter(), image.leak(), argv)
}

pub fn run_program(machine: io::Result<Owner>, image: &'static [u8], argv: Vec<String>) -> i32 {
    // The process is about to end, which frees the machine faster than dropping it would.
    let (machine, heap_limit) = match machine {
        Ok(machine) => machine.leak(),
        Err(error) => {
            eprintln!("error: cannot start: {}", crate::io::reason(&error));
            return 1;
        }
    };
    machine.flags.argv = argv;
    signals::watch(heap_limit);
    let status = machine.run_image(image);
    let status = machine.run_last_goals().unwrap_or(status);
    machine.streams.finish(status)
}

impl Machine {
    pub fn start(atoms: Atoms, native: Native) -> io::Result<Owner> {
        let mut machine = Machine::empty(atoms, native)?;
        machine.push_choice(Choice::Disabled, &[]);
        machine.start_generations();
        Ok(machine)
    }

    /// A machine with no compiled code, and every part of the runtime.
    pub fn interpreter() -> io::Result<Owner> {
        let mut machine = Machine::start(Atoms::new(&[]), Native::default())?;
        machine.parts = Parts::all();
        Ok(machine)
    }

    fn run_image(&mut self, image: &'static [u8]) -> i32 {
        let mut decoder = Decoder::new(image, |text| {
            self.may_assign |= self.native.enter.is_none() && LEAD_TO_ASSIGNMENT.contains(&text);
            self.may_link |= matches!(text, "nb_linkarg" | "nb_linkval");
            self.atoms.intern_static(text)
        });
        while let Some(item) = decoder.next_item(self) {
            self.image = Some(decoder);
            let halt = match item {
                Item::Goal(goal) => self.run_directive(goal),
                Item::Clauses(predicate, block) => {
                    self.add_block(predicate, block).expect("an image names its predicates properly");
                    None
                }
            };
            if let Some(status) = halt {
                return status;
            }
            self.restore();
            decoder = self.image.take().expect("the image was put back");
        }
        self.flags.exit_status
    }

    /// Runs the clauses that `at_halt/1` has added. Gives the exit status if one of them halts.
    fn run_last_goals(&mut self) -> Option<i32> {
        let name = self.atoms.intern_static("$at_halt");
        self.database.find(names::SYSTEM, functor_or_atom(name, 0))?;
        self.restore();
        self.run_directive(Cell::atom(name))
    }

    /// Gives the exit status if the goal halts.
    fn run_directive(&mut self, goal: Cell) -> Option<i32> {
        let message = match self.solve_once(goal) {
            Ending::Succeeded(_) => return None,
            Ending::Failed => "error: a start-up goal failed".into(),
            Ending::Threw(thrown) => match self.ball_on_heap(&thrown) {
                Ok(ball) => format!("error: uncaught exception: {}", self.describe(ball)),
                Err(status) => return Some(status),
            },
        };
        self.drop_bags(0);
        self.streams.report(&message);
        self.flags.exit_status = 1;
        None
    }

    fn add_block(&mut self, predicate: Cell, block: tercet_reader::image::Block<'static>) -> Result<()> {
        let id = self.indicated(predicate, names::USER)?;
        self.database[id].definition = Definition::Undecoded;
        self.database[id].undecoded.push(block);
        Ok(())
    }
}
