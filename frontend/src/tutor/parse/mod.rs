//! From text to a tree. [`layout`] finds the statements, [`continuation`] says what their further lines mean, [`forms`]
//! what kind of tag each command has, and [`tags`] parses it.

mod continuation;
mod forms;
mod layout;
mod tags;

use self::continuation::Assigners;
use self::forms::Form;
use self::layout::Line;
use super::ast::{Name, Statement, is_label};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};

/// How much of an unknown command an error quotes.
const MOST_QUOTED: usize = 40;

/// `use` inserts blocks of `used_lesson`, unless it names another.
pub fn parse(sources: &mut Sources, file: FileId, used_lesson: Option<&str>) -> (Vec<Statement>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let lines = layout::read(sources, file, used_lesson, &mut diagnostics);
    let mut assigners = Assigners::default();
    let statements =
        lines.iter().flat_map(|line| statements(sources, line, &mut assigners, &mut diagnostics)).collect();
    (statements, diagnostics)
}

/// A label becomes a statement of its own. A command that can have no effect gives none.
fn statements(
    sources: &Sources,
    line: &Line,
    assigners: &mut Assigners,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Statement> {
    let (mut command, mut tag) = (line.head.clone(), line.tag.whole());
    let mut statements = Vec::new();
    if is_label(&command.text) {
        statements.push(Statement { command, level: line.level, ..Statement::default() });
        (command, tag) = continuation::after_label(tag);
        if command.text == "calc" && tag.is_blank() {
            return statements;
        }
    }
    for (command, tag) in continuation::cut(command, tag, assigners, diagnostics) {
        let Name { text: name, span } = &command;
        if ["define", "unit", "unitop", "entry"].contains(&name.as_str()) {
            assigners.learn(tag);
        }
        match forms::form(name) {
            None => diagnostics.push(unknown_command(&command)),
            Some(Form::Comment) => {}
            Some(Form::Obsolete) => diagnostics
                .push(Diagnostic::warning(*span, format!("`{name}` does nothing, since what it worked is gone"))),
            Some(Form::Unsupported) => diagnostics.push(Diagnostic::error(*span, format!("`{name}` is not supported"))),
            Some(form) => {
                statements.push(tags::Parser { sources, level: line.level, diagnostics }.statement(command, form, tag))
            }
        }
    }
    statements
}

fn unknown_command(command: &Name) -> Diagnostic {
    let name: String = command.text.chars().take(MOST_QUOTED).collect();
    let problem = Diagnostic::error(command.span, format!("there is no command named `{}`", name.escape_debug()));
    problem.suggest(&name, forms::commands().map(|(command, _)| command).chain(["use"]))
}
