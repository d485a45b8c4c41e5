//! Checks statements, and turns each into steps.
//!
//! [`checker`] holds the state. The other modules add the commands of one topic each to it.

mod arrays;
mod calculation;
mod checker;
mod control;
mod definitions;
mod expression;
mod figures;
mod judging;
mod keys;
mod lessons;
mod operands;
mod patterns;
mod scope;
mod table;
mod text;
mod typed;
mod units;

use tercet_abi::tutor::expression::{Expr, Shape};
use tercet_abi::tutor::memory::{ARGUMENT_COUNT, Space};
use tercet_abi::tutor::word::Words;

use self::checker::{Checker, Outcome};
use super::ast::{self, Statement};
use super::forms::{OBSOLETE, UNSUPPORTED};
use super::program::{Action, Lesson};
use super::states::{self, Role};
use crate::diagnostic::Diagnostic;
use crate::source::Sources;

pub fn check(sources: &Sources, lesson: &ast::Lesson, words: Words) -> (Lesson, Vec<Diagnostic>) {
    let mut checker = Checker::new(sources, lesson, words);
    for statements in checker.declare_units(&lesson.statements) {
        checker.begin_unit(statements);
        for statement in statements {
            checker.begin_statement(statement);
            let outcome = checker.statement(statement);
            checker.end_statement(outcome);
        }
        checker.end_unit();
    }
    let Checker { drafts, mut tables, spans, jumpouts, diagnostics, .. } = checker;
    let joins_iarrow = lesson.statements.iter().any(|statement| statement.command.text.starts_with("iarrow"));
    let units = states::expand(drafts, &mut tables, joins_iarrow);
    let mut lesson = Lesson { name: lesson.name.clone(), tables, units, spans, jumpouts };
    survey(&mut lesson);
    (lesson, diagnostics)
}

impl<'a> Checker<'a> {
    fn statement(&mut self, statement: &'a Statement) -> Outcome<Role> {
        let command = statement.command.text.as_str();
        if let Some(outcome) = self.structure(statement) {
            return outcome.map(|()| Role::Regular);
        }
        if statement.faulty || self.is_exhausted() {
            return Ok(Role::Regular);
        }
        if let Some(outcome) = self.judging_command(statement) {
            return outcome;
        }
        let topics = [
            Self::control,
            Self::calculation,
            Self::text_command,
            Self::figure,
            Self::key_command,
            Self::lesson_command,
            Self::tabled,
        ];
        let outcome = topics.iter().find_map(|topic| topic(self, statement));
        let is_among = |commands: &str| commands.split(' ').any(|other| other == command);
        match outcome {
            Some(outcome) => outcome?,
            None if is_among(OBSOLETE) => {
                let message = format!("`{command}` does nothing, since what it worked is gone");
                self.diagnostics.push(Diagnostic::warning(statement.command.span, message));
            }
            None if is_among(UNSUPPORTED) || command == "use" => {
                return Err(
                    Diagnostic::error(statement.command.span, format!("`{command}` is not supported here")).into()
                );
            }
            None => debug_assert!(is_among("c $"), "`{command}` has a form but no meaning"),
        }
        Ok(if command == "join" { Role::Join } else { Role::Regular })
    }
}

/// Notes which variables the lesson uses and how, and stops counting arguments if nothing asks for `args`.
fn survey(Lesson { tables, units, .. }: &mut Lesson) {
    let (mut floats, mut asks_for_count) = (vec![false; Space::Local.cells().end], false);
    let (mut has_locals, mut uses_window, words) = (false, false, tables.words);
    let mut visit = |expr: &Expr| {
        asks_for_count |= matches!(expr, Expr::Slot(ARGUMENT_COUNT, _));
        if let Some(place) = expr.place() {
            has_locals |= place.space == Space::Local;
            uses_window |= place.space == Space::Window;
            if place.shape == Shape::Float {
                floats[place.reach(words)].fill(true);
            }
        }
    };
    units.iter().flat_map(|unit| &unit.steps).for_each(|step| step.action.walk(&mut visit));
    tables.student_names.iter().for_each(|name| name.body.walk(&mut visit));
    (tables.floats, tables.has_locals, tables.uses_window) = (floats, has_locals, uses_window);
    for unit in units.iter_mut().filter(|_| !asks_for_count) {
        unit.steps.retain(|step| !matches!(step.action, Action::Evaluate(Expr::SetSlot(ARGUMENT_COUNT, _))));
    }
}
