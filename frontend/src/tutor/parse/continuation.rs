//! What a line with a blank command field means. That depends on the statement above it:
//!
//! ```text
//! doto    1end,i⇐1,4       calcs   k,a⇐10,20       circle  50
//!         sum⇐sum+i                30,40                   sum⇐0
//! ```
//!
//! The first is a calculation of its own, the second goes on with a list, and the third is an error. A command that
//! takes a fixed number of items goes on only across a written separator.

use tercet_abi::tutor::characters::DELIMITER;

use super::forms::{self, Form};
use super::layout::FIELD;
use crate::diagnostic::Diagnostic;
use crate::tutor::ast::Name;
use crate::tutor::lexer::Piece;

const SEPARATORS: [char; 3] = [',', ';', DELIMITER];
const ASSIGNMENTS: [&str; 4] = ["⇐", "«", ":=", "<="];

/// The commands whose lists of expressions or names have no fixed length, so that a line break parts two items.
const LISTS: &str = "calcc calcs set draw rdraw gdraw char tabset sort sorta comload stoload do join goto jump nextnow \
    jumpout from entry next next1 back back1 stop help help1 lab lab1 data data1 helpop help1op labop lab1op dataop \
    data1op nextop next1op backop back1op base imain finish iferror eraseu iarrow iarrowa mode altfont judge lesson \
    specs inhibit force";

enum Meaning {
    /// The tag goes on.
    Joins,
    /// The same command again.
    Repeats,
    Calculation,
    /// An error, with this hint.
    Stray(&'static str),
}

/// Cuts a tag into the statements that its lines stand for: each a command, and its own tag.
pub fn cut<'p>(command: Name, tag: Piece<'p>, diagnostics: &mut Vec<Diagnostic>) -> Vec<(Name, Piece<'p>)> {
    if matches!(forms::form(&command.text), None | Some(Form::Text(_) | Form::Texts(_) | Form::Unsupported)) {
        return vec![(command, tag)];
    }
    // The tag of each statement is a range of the whole one.
    let calculation = |line: Piece, end: usize| {
        let (command, own) = within_calc(line);
        (command, end - own.text.len()..end)
    };
    let mut lines = tag.lines();
    let first = lines.next().unwrap_or(tag);
    let mut end = first.text.len();
    let mut last = if command.text == "calc" && end > 0 { calculation(first, end) } else { (command, 0..end) };
    let mut statements = Vec::new();
    for line in lines {
        end += 1 + line.text.len();
        let (command, range) = &mut last;
        let next = match meaning(&command.text, tag.part(range.clone()), line.trim()) {
            _ if line.is_blank() => continue,
            Meaning::Joins => {
                range.end = end;
                continue;
            }
            Meaning::Repeats if tag.part(range.clone()).is_blank() => {
                *range = end - line.text.len()..end;
                continue;
            }
            Meaning::Repeats => (command.clone(), end - line.text.len()..end),
            Meaning::Calculation => calculation(line, end),
            Meaning::Stray(hint) => {
                let message = format!("this line has no command, and cannot continue the `{}`", command.text);
                diagnostics.push(Diagnostic::error(line.trim().span(), message).hint(hint));
                continue;
            }
        };
        statements.push(std::mem::replace(&mut last, next));
    }
    diagnostics.extend(doubtful_choice(&last.0, tag));
    statements.into_iter().chain([last]).map(|(command, range)| (command, tag.part(range))).collect()
}

/// `above` is the tag so far.
fn meaning(command: &str, above: Piece, line: Piece) -> Meaning {
    let is_tied = above.text.trim_end().ends_with(SEPARATORS) || line.text.starts_with(SEPARATORS);
    let is_apart = command != "calc" && is_calculation(line) && !awaits_assignment(command, above, is_tied);
    match (command, forms::form(command)) {
        ("calc", _) => Meaning::Calculation,
        ("doto", _) if is_tied && !is_apart => Meaning::Joins,
        ("branch", _) if items(line).all(is_target) => Meaning::Joins,
        ("doto" | "branch", _) => Meaning::Calculation,
        ("put" | "putd" | "randu", _) => Meaning::Repeats,
        ("if" | "elseif" | "else" | "loop", _) => {
            Meaning::Stray("a statement in a block is indented with a dot in column 1")
        }
        _ if is_apart => Meaning::Stray("a calculation needs `calc` here"),
        // Blanks mean nothing in a definition, so `write hello` would declare `writehello`.
        ("unit" | "unitop" | "entry", _) if is_statement(line) => Meaning::Stray("a command starts in column 1"),
        ("unit" | "unitop" | "define", _) => Meaning::Joins,
        (_, Some(Form::Keys(_) | Form::Pattern(_) | Form::Patterns | Form::Concept)) => Meaning::Joins,
        (_, Some(Form::KeysAfter(word))) if above.text.contains(word) => Meaning::Joins,
        (_, Some(Form::Literal(_))) => Meaning::Stray("this command takes one line of text"),
        _ if is_tied || LISTS.split_whitespace().any(|list| list == command) => Meaning::Joins,
        _ => Meaning::Stray("a command starts in column 1, and a tag goes on only after a `,` or `;`"),
    }
}

/// Whether the tag so far lacks an assignment that the command takes.
fn awaits_assignment(command: &str, above: Piece, is_tied: bool) -> bool {
    match command {
        "calcc" => true,
        "set" => above.is_blank(),
        "calcs" => !items(above).skip(1).any(is_calculation),
        "doto" | "do" | "join" | "funct" => is_tied && !items(above).skip(1).any(is_calculation),
        "concept" | "miscon" => false,
        _ => is_tied && !LISTS.split_whitespace().any(|list| list == command),
    }
}

/// A last line under `calcc` is one more choice, though it reads like a calculation of its own.
fn doubtful_choice(command: &Name, tag: Piece) -> Option<Diagnostic> {
    let mut lines = tag.lines().filter(|line| !line.is_blank());
    let (first, second) = (lines.next().filter(|_| command.text == "calcc")?, lines.next()?.trim());
    let is_tied = first.text.trim_end().ends_with(SEPARATORS) || second.text.starts_with(SEPARATORS);
    (!is_tied && items(first).count() > 2).then(|| {
        Diagnostic::warning(second.span(), "this line is one more choice of the `calcc`")
            .hint("end the line above with a comma if it is meant to be, and write `calc` here if not")
    })
}

/// The items of a list, as text.
fn items(list: Piece<'_>) -> impl Iterator<Item = Piece<'_>> {
    let mut rest = Some(list);
    std::iter::from_fn(move || {
        let (item, after) = rest?.cut(&[',', ';', DELIMITER, '\n']);
        rest = after.map(|(_, after)| after);
        Some(item.trim())
    })
}

/// Whether it starts with a variable and an assignment sign.
fn is_calculation(line: Piece) -> bool {
    let target = line.cut(&['⇐', '«', ':', '<', '=', ',', ';', DELIMITER]).0.text;
    target.starts_with(char::is_alphabetic)
        && ASSIGNMENTS.iter().any(|sign| line.text[target.len()..].starts_with(sign))
}

/// Whether it can be in the list of a `branch`.
fn is_target(item: Piece) -> bool {
    let is_label = item.text.starts_with(|first: char| first.is_ascii_digit());
    ["", "x", "X"].contains(&item.text) || is_label && !ASSIGNMENTS.iter().any(|sign| item.text.contains(sign))
}

/// Whether it is a command, a blank and the start of a tag.
fn is_statement(line: Piece) -> bool {
    line.text.split_once(' ').is_some_and(|(word, rest)| {
        word.len() > 1 && forms::form(word).is_some() && rest.trim_start().starts_with(char::is_alphanumeric)
    })
}

/// `doto` and `branch` began as parts of `calc`, so they may stand in its tag field.
fn within_calc(line: Piece) -> (Name, Piece) {
    let (command, tag) = after_label(line.after(line.text.len() - line.text.trim_start().len()));
    let is_part = ["doto", "branch"].contains(&command.text.as_str()) && !tag.is_blank();
    if is_part { (command, tag) } else { (Name { text: "calc".into(), span: line.trim().span() }, line) }
}

/// What follows a label is a calculation, unless it starts with a command and a blank, and no operator comes next.
pub fn after_label(tag: Piece) -> (Name, Piece) {
    let length = tag.text.find([' ', '\n']).unwrap_or(tag.text.len());
    let (word, rest) = (tag.text[..length].to_lowercase(), tag.after(length));
    let next = rest.text.trim_start();
    let is_variable = ASSIGNMENTS.iter().any(|sign| next.starts_with(sign))
        || next.starts_with('(') && (word != "branch" || is_calculation(tag));
    if forms::form(&word).is_none() || is_variable {
        return (Name { text: "calc".into(), span: tag.span() }, tag);
    }
    let padding = rest.text.bytes().take(FIELD.saturating_sub(length).max(1)).take_while(|&byte| byte == b' ').count();
    (Name { text: word, span: tag.part(0..length).span() }, rest.after(padding))
}
