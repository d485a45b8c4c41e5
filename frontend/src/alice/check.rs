//! Parsed lines in; out comes a program whose lines are in order and whose jumps and loops are resolved.

use tercet_abi::alice::characters;
use tercet_abi::alice::memory::{NO_LINE, ROW};
use tercet_abi::alice::settings::Settings;

use super::ast::{Broken, Expr, Fault, Line, Number, Part, Statement};
use super::hint::hint;
use super::keywords::Keywords;
use super::lexer::MAX_LINE_NUMBER;
use super::name;
use super::problem::Problem;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};

/// How source text is to be read.
#[derive(Clone, Debug, Default)]
pub struct Dialect {
    pub settings: Settings,
    pub keywords: Keywords,
}

impl Dialect {
    pub(super) fn report(&self, problem: Problem, span: Span, line: u32) -> Diagnostic {
        problem.at(span, line, self.settings.language, &self.keywords)
    }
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
    pub links: Vec<usize>,
}

impl Program {
    /// Whether it has a `FINDORDER`, and so may use any variable, go to any line and call any program.
    pub fn finds_orders(&self) -> bool {
        self.lines.iter().any(|line| matches!(line.statement, Statement::FindOrder(_)))
    }
}

/// Reports every problem of one file, and leaves the links of `EXEQ` lines for `link` to fill in.
pub fn check(
    sources: &Sources,
    file: FileId,
    lines: Vec<Line>,
    dialect: &Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let first = diagnostics.len();
    let mut checker = Checker { sources, dialect, diagnostics };
    let lines = checker.in_order(lines);
    let links = checker.links(&lines);
    for line in &lines {
        checker.line(line);
    }
    checker.end(&lines);
    diagnostics[first..].sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
    Program { name: name::key(&sources.stem(file)), number: 0, file, lines, links }
}

struct Checker<'a> {
    sources: &'a Sources,
    dialect: &'a Dialect,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    /// Sorts the lines. Of those with one number the last stays, so a mistake that was typed over is no error.
    fn in_order(&mut self, mut lines: Vec<Line>) -> Vec<Line> {
        lines.retain(|line| match &line.statement {
            Statement::Broken(broken) if matches!(broken.fault, Fault::NoLineNumber | Fault::LineNumberTooLarge) => {
                self.report(Problem::Syntax(broken.fault), broken.span, NO_LINE);
                false
            }
            _ => true,
        });
        lines.reverse();
        lines.sort_by_key(|line| line.number);
        lines.dedup_by_key(|line| line.number);
        lines
    }

    fn links(&mut self, lines: &[Line]) -> Vec<usize> {
        let mut links = vec![0; lines.len()];
        let mut open_loops = Vec::new();
        for (place, line) in lines.iter().enumerate() {
            let (opens, closes) = match &line.statement {
                Statement::Goto(target) | Statement::If(_, target) => {
                    links[place] = self.target(lines, *target, line.number);
                    continue;
                }
                Statement::While(_) => (true, false),
                Statement::EndWhile => (false, true),
                Statement::Broken(broken) => (broken.opens_loop, broken.closes_loop),
                _ => continue,
            };
            if opens {
                open_loops.push(place);
            } else if closes {
                match open_loops.pop() {
                    Some(start) => (links[start], links[place]) = (place, start),
                    None => self.report(Problem::StrayEndWhile, line.span, line.number),
                }
            }
        }
        for place in open_loops {
            self.report(Problem::UnclosedWhile, lines[place].span, lines[place].number);
        }
        links
    }

    fn target(&mut self, lines: &[Line], target: Number, from: u32) -> usize {
        let place = |number| lines.binary_search_by_key(&number, |line| line.number).ok();
        target.up_to(MAX_LINE_NUMBER).and_then(place).unwrap_or_else(|| {
            self.report(Problem::NoSuchLine(self.sources.slice(target.span)), target.span, from);
            0
        })
    }

    fn line(&mut self, line: &Line) {
        match &line.statement {
            Statement::Broken(broken) => self.broken(broken, line),
            Statement::PrintText { text, .. } => {
                if let Some((offset, other)) = text.text.char_indices().find(|&(_, c)| characters::code(c).is_none()) {
                    let start = text.span.start as usize + offset;
                    let span = Span::new(text.span.file, start, start + other.len_utf8());
                    self.report(Problem::NoSuchCharacter(other), span, line.number);
                }
            }
            statement => statement.walk(&mut |part| {
                if let Part::Variable { variable, .. } = part
                    && let Some(Expr::Number(index)) = variable.index.as_deref()
                    && index.up_to(ROW - 1).is_none()
                {
                    self.report(Problem::IndexTooLarge, index.span, line.number);
                }
            }),
        }
    }

    fn broken(&mut self, broken: &Broken, line: &Line) {
        let mut diagnostic = self.dialect.report(Problem::Syntax(broken.fault), broken.span, line.number);
        diagnostic.hints.extend(hint(
            broken,
            line,
            self.sources,
            &self.dialect.keywords,
            self.dialect.settings.language,
        ));
        self.diagnostics.push(diagnostic);
    }

    /// Warns if there is no `END`, or if the program can run past its last line.
    fn end(&mut self, lines: &[Line]) {
        let Some(last) = lines.last().filter(|line| line.number != NO_LINE) else { return };
        let ended = match lines.iter().map(|line| &line.statement).rfind(|order| **order != Statement::Nothing) {
            Some(Statement::End | Statement::Broken(_)) => true,
            Some(Statement::Goto(_)) => lines.iter().any(|line| line.statement == Statement::End),
            _ => false,
        };
        if !ended {
            self.report(Problem::NoEnd, last.span, last.number);
        }
    }

    fn report(&mut self, problem: Problem, span: Span, line: u32) {
        self.diagnostics.push(self.dialect.report(problem, span, line));
    }
}
