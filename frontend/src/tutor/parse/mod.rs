//! From text to a tree. [`layout`] finds the statements, [`forms`] says what kind of tag each command has, and [`tags`]
//! parses it.

mod forms;
mod layout;
mod tags;

use self::forms::Form;
use self::layout::{FIELD, Line};
use super::ast::{Name, Statement, is_label};
use super::lexer::Piece;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};

/// Each line of these commands is a statement of its own.
const LINE_BY_LINE: [&str; 4] = ["calc", "put", "putd", "randu"];
/// A line that continues one of these was surely meant to be in its block.
const ONE_LINE: [&str; 4] = ["if", "elseif", "else", "loop"];
/// How much of an unknown command an error quotes.
const MOST_QUOTED: usize = 40;

/// `use` inserts blocks of `used_lesson`, unless it names another.
pub fn parse(sources: &mut Sources, file: FileId, used_lesson: Option<&str>) -> (Vec<Statement>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let lines = layout::read(sources, file, used_lesson, &mut diagnostics);
    let statements = lines.iter().flat_map(|line| statements(sources, line, &mut diagnostics)).collect();
    (statements, diagnostics)
}

/// A label becomes a statement of its own. A command that can have no effect gives none.
fn statements(sources: &Sources, line: &Line, diagnostics: &mut Vec<Diagnostic>) -> Vec<Statement> {
    let (mut command, mut tag) = (line.head.clone(), line.tag.whole());
    let mut statements = Vec::new();
    if is_label(&command.text) {
        statements.push(Statement { command, level: line.level, ..Statement::default() });
        (command, tag) = after_label(tag);
        if command.text == "calc" && tag.is_blank() {
            return statements;
        }
    }
    let Name { text: name, span } = &command;
    match forms::form(name) {
        None => diagnostics.push(unknown_command(&command)),
        Some(Form::Comment) => {}
        Some(Form::Obsolete) => {
            diagnostics.push(Diagnostic::warning(*span, format!("`{name}` does nothing, since what it worked is gone")))
        }
        Some(Form::Unsupported) => diagnostics.push(Diagnostic::error(*span, format!("`{name}` is not supported"))),
        Some(form) => {
            if ONE_LINE.contains(&name.as_str()) {
                tag = first_line(name, tag, diagnostics);
            }
            let mut parser = tags::Parser { sources, level: line.level, diagnostics };
            if LINE_BY_LINE.contains(&name.as_str()) && !tag.is_blank() {
                let lines = tag.lines().filter(|line| !line.is_blank());
                statements.extend(lines.map(|line| parser.statement(command.clone(), form, line)));
            } else {
                statements.push(parser.statement(command, form, tag));
            }
        }
    }
    statements
}

/// What follows a label is a calculation, unless it starts with a command and a blank, and no operator comes next.
fn after_label(tag: Piece) -> (Name, Piece) {
    let length = tag.text.find([' ', '\n']).unwrap_or(tag.text.len());
    let (word, rest) = (tag.text[..length].to_lowercase(), tag.after(length));
    let is_target = ["⇐", "«", ":", "(", "<="].iter().any(|sign| rest.text.trim_start().starts_with(sign));
    if forms::form(&word).is_none() || is_target {
        return (Name { text: "calc".into(), span: tag.span() }, tag);
    }
    let padding = rest.text.bytes().take(FIELD.saturating_sub(length).max(1)).take_while(|&byte| byte == b' ').count();
    (Name { text: word, span: tag.part(0..length).span() }, rest.after(padding))
}

/// Reports any further line.
fn first_line<'p>(command: &str, tag: Piece<'p>, diagnostics: &mut Vec<Diagnostic>) -> Piece<'p> {
    let mut lines = tag.lines();
    let first = lines.next().unwrap_or(tag);
    diagnostics.extend(lines.find(|line| !line.is_blank()).map(|line| {
        Diagnostic::error(line.trim().span(), format!("this line has no command, so it continues the `{command}`"))
            .hint("a statement in a block is indented with a dot in column 1")
    }));
    first
}

fn unknown_command(command: &Name) -> Diagnostic {
    let name: String = command.text.chars().take(MOST_QUOTED).collect();
    let problem = Diagnostic::error(command.span, format!("there is no command named `{}`", name.escape_debug()));
    problem.suggest(&name, forms::commands().map(|(command, _)| command).chain(["use"]))
}
