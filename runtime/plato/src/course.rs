//! A student's way through the lessons of an executable.

use crate::failure::Failure;
use crate::pages::index;
use crate::screen::Screen;
use crate::session::{Console, Session};

/// The lessons in an executable.
#[derive(Clone, Copy, Debug)]
pub struct Course<'a> {
    /// The title of the index and of the browser's page, and the program's name in messages.
    pub name: &'a str,
    /// The lessons' names.
    pub lessons: &'a [&'a str],
    /// The lesson to open on, or `None` for the index.
    pub start: Option<usize>,
}

/// Runs the lesson with that place in the course, and those that it jumps out to. An error is an execution error,
/// worded for the user.
pub type RunLesson<'a> = dyn Fn(&mut Session, usize) -> Result<(), String> + Sync + 'a;

impl Course<'_> {
    /// Takes a student through the opening lesson, or through as many as they choose from the index.
    pub(crate) fn attend(&self, session: &mut Session, run_lesson: &RunLesson) -> Result<(), Failure> {
        loop {
            let Some(lesson) = self.start.or_else(|| index::choose_lesson(session, self.name, self.lessons).ok())
            else {
                return session.conclude_lesson();
            };
            if self.start.is_none() || matches!(session.console, Console::Live(_)) {
                *session.screen() = Screen::default();
            }
            let outcome = run_lesson(session, lesson);
            session.conclude_lesson()?;
            outcome?;
            if self.start.is_some() || !matches!(&session.console, Console::Live(link) if !link.is_hung_up()) {
                return Ok(());
            }
        }
    }
}
