//! What a build has to tell, whether or not it succeeds.

use std::{collections::HashSet, path::PathBuf};

use tercet_frontend::diagnostic::{Diagnostic, Message};

use crate::disk::Observation;

/// The build stopped, and the [`Report`] says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The program is wrong, or something that the build needs is not there.
    Rejected,
    /// The request makes no sense.
    Misuse,
}

#[derive(Default)]
pub struct Report {
    pub messages: Vec<Message>,
    /// Every file and lesson folder that was read or asked for, each once.
    pub inputs: Vec<PathBuf>,
    known_inputs: HashSet<PathBuf>,
}

impl Report {
    pub fn add(&mut self, messages: Vec<Message>, observations: &[Observation]) {
        self.messages.extend(messages);
        observations.iter().filter_map(Observation::input).for_each(|path| self.add_input(path.to_owned()));
    }

    pub fn add_input(&mut self, path: PathBuf) {
        if self.known_inputs.insert(path.clone()) {
            self.inputs.push(path);
        }
    }

    pub fn stop_at_errors(&self) -> Result<(), Failure> {
        if self.messages.iter().any(Message::is_error) { Err(Failure::Rejected) } else { Ok(()) }
    }

    pub fn reject(&mut self, problem: Diagnostic) -> Failure {
        self.messages.push(problem.into());
        Failure::Rejected
    }

    pub fn misuse(&mut self, problem: Diagnostic) -> Failure {
        self.messages.push(problem.into());
        Failure::Misuse
    }
}
