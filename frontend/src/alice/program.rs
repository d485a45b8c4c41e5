//! Checked programs. In ALICE each file is a program, and those that run together are [`Linked`].

use tercet_abi::alice::image::Image;

use super::ast::{Line, Statement};
use crate::source::FileId;

/// A main program and all that it calls, with no errors.
#[derive(Debug)]
pub struct Linked {
    /// The main program, and then the others in order of number.
    pub programs: Vec<Program>,
    /// Their order code, in the same order.
    pub image: Image,
}

/// One file.
#[derive(Debug)]
pub struct Program {
    pub name: String,
    /// What a call order names it by, or 0 if nothing calls it.
    pub number: u32,
    pub file: FileId,
    /// In order of number.
    pub lines: Vec<Line>,
    /// For each line: the place of the line that its `GOTO` or `IF` names, of the other end of its loop, or of the
    /// program that its `EXEQ` names.
    pub(super) links: Vec<usize>,
}

impl Program {
    /// Whether it has a `FINDORDER`, and so may use any variable, go to any line and call any program.
    pub fn finds_orders(&self) -> bool {
        self.lines.iter().any(|line| matches!(line.statement, Statement::FindOrder(_)))
    }

    pub(super) fn is_called(&self) -> bool {
        self.number != 0
    }
}
