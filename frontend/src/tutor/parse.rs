//! Parses each statement's tag by the form of its command.

use lalrpop_util::ParseError;
use tercet_abi::tutor::characters::DELIMITER;

use super::ast::{Element, Expr, Item, Kind, Name, Part, Separator, Statement};
use super::forms::{self, Form};
use super::grammar::{PatternParser, TagParser};
use super::layout::Line;
use super::lexer::{self, Reading, Spanned, Token};
use super::tag::Piece;
use crate::diagnostic::{Diagnostic, has_errors, syntax_error};
use crate::source::{Sources, Span};

/// The commands that an embed may hold, after their short names.
const EMBEDS: [(&str, &str); 13] = [
    ("s", "show"),
    ("t", "showt"),
    ("a", "showa"),
    ("o", "showo"),
    ("e", "showe"),
    ("z", "showz"),
    ("h", "hidden"),
    ("m", "mode"),
    ("c", "color"),
    ("at", "at"),
    ("atnm", "atnm"),
    ("size", "size"),
    ("rotate", "rotate"),
];

/// A label becomes a statement of its own, as does each line of a command that repeats.
pub fn statements(sources: &Sources, line: &Line, diagnostics: &mut Vec<Diagnostic>) -> Vec<Statement> {
    let mut parser = Parser { sources, level: line.level, diagnostics };
    let (mut command, mut tag) = (line.head.clone(), line.tag.whole());
    let mut statements = Vec::new();
    if command.text.starts_with(|first: char| first.is_ascii_digit()) {
        statements.push(Statement { command: command.clone(), level: line.level, ..Statement::default() });
        (command, tag) = after_label(tag);
        if command.text == "calc" && tag.text.trim().is_empty() {
            return statements;
        }
    }
    if ["calc", "put", "putd", "randu"].contains(&command.text.as_str()) && !tag.text.trim().is_empty() {
        let lines = tag.lines().filter(|line| !line.text.trim().is_empty());
        statements.extend(lines.map(|line| parser.statement(command.clone(), line)));
    } else {
        statements.push(parser.statement(command, tag));
    }
    statements
}

/// What follows a label is a calculation, unless it starts with a command and a blank, and no operator comes next.
fn after_label(tag: Piece) -> (Name, Piece) {
    let length = tag.text.find([' ', '\n']).unwrap_or(tag.text.len());
    let (word, rest) = (tag.text[..length].to_lowercase(), tag.after(length));
    let is_target =
        rest.text.trim_start().starts_with(['⇐', '«', ':', '(']) || rest.text.trim_start().starts_with("<=");
    if forms::form(&word).is_none() || is_target {
        return (Name { text: "calc".into(), span: tag.span() }, tag);
    }
    let padding = rest.text.bytes().take(8 - length.min(7)).take_while(|&byte| byte == b' ').count();
    (Name { text: word, span: tag.part(0..length).span() }, rest.after(padding))
}

struct Parser<'a> {
    sources: &'a Sources,
    level: u32,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Parser<'_> {
    fn statement(&mut self, command: Name, tag: Piece) -> Statement {
        let reported = self.diagnostics.len();
        let mut statement = Statement { command, level: self.level, tag: tag.trim().span(), ..Statement::default() };
        match forms::form(&statement.command.text) {
            Some(form) => self.fill(&mut statement, form, tag),
            None => self.diagnostics.push(unknown_command(&statement.command)),
        }
        statement.faulty = has_errors(&self.diagnostics[reported..]);
        statement
    }

    fn fill(&mut self, statement: &mut Statement, form: &Form, tag: Piece) {
        let items = &mut statement.items;
        match *form {
            Form::List(Reading::Definitions) => *items = self.definitions(tag),
            Form::List(ref reading) => *items = self.list(tag, reading),
            Form::Names => *items = self.words(tag, false),
            Form::Literal(count) => {
                let rest = self.head(tag, count, &[',', ';'], items);
                statement.texts.extend(rest.map(|(_, text)| vec![Part::Text(text.text.trim_end_matches('\n').into())]));
            }
            Form::Text(count) => {
                // `pack` may leave out its count, separator and all.
                let separators = [',', ';', DELIMITER];
                let is_short = tag.cut(&separators).1.is_some_and(|(_, rest)| !rest.text.contains(separators));
                let rest = self.head(tag, if is_short { count.min(1) } else { count }, &separators, items);
                statement.texts = rest.map_or_else(Vec::new, |(_, text)| self.texts(text, None));
            }
            Form::Texts(count) => {
                let rest = self.head(tag, count, &[',', ';', DELIMITER, '\n'], items);
                statement.texts = rest.map_or_else(Vec::new, |(delimiter, text)| self.texts(text, Some(delimiter)));
            }
            Form::Keys(count) => {
                statement.keys = self.head(tag, count, &[',', ';', '\n'], items).map(|(_, keys)| self.words(keys, true))
            }
            Form::KeysAfter(word) => {
                let at = tag.text.find(word);
                *items = self.list(tag.part(0..at.unwrap_or(tag.text.len())), &Reading::Plain);
                items.pop_if(|item| item.expr.is_none());
                statement.keys = at.map(|at| self.words(tag.after(at + word.len()), true));
            }
            Form::Pattern(count) => {
                let rest = self.head(tag, count, &[',', ';', '\n'], items);
                statement.patterns.extend(rest.map(|(_, pattern)| self.pattern(pattern)));
            }
            Form::Patterns => {
                let mut rest = self.head(tag, 1, &[';', DELIMITER, '\n'], items);
                while let Some((delimiter, piece)) = rest.filter(|(_, piece)| !piece.text.trim().is_empty()) {
                    let end = piece.text.find(delimiter);
                    statement.patterns.push(self.pattern(piece.part(0..end.unwrap_or(piece.text.len()))));
                    rest = end.map(|end| (delimiter, piece.after(end + delimiter.len_utf8())));
                }
            }
            Form::Concept => {
                for line in tag.lines().filter(|line| !line.text.trim().is_empty() || tag.text.trim().is_empty()) {
                    let (words, assignments) = line.cut(&[',']);
                    statement.patterns.push(self.pattern(words));
                    items.extend(
                        assignments
                            .into_iter()
                            .flat_map(|(_, rest)| self.list(rest, &Reading::Assignments(0..=usize::MAX))),
                    );
                }
            }
            Form::Unread => {}
        }
    }

    /// Parses up to `count` expressions, and gives the last separator and what follows it.
    fn head<'p>(
        &mut self,
        tag: Piece<'p>,
        count: usize,
        separators: &[char],
        items: &mut Vec<Item>,
    ) -> Option<(char, Piece<'p>)> {
        (0..count).try_fold((',', tag), |(_, rest), _| {
            let (first, rest) = rest.cut(separators);
            items.push(self.list(first, &Reading::Plain).pop().unwrap_or(Item {
                expr: None,
                span: first.span(),
                end: Separator::End,
            }));
            items.last_mut()?.end = Separator::Comma;
            rest
        })
    }

    fn report(&mut self, piece: Piece, error: ParseError<usize, Token, Diagnostic>) {
        let text = self.sources.text(piece.file);
        let end = piece.trim().span().end as usize;
        self.diagnostics.push(match error {
            ParseError::UnrecognizedEof { .. } => {
                Diagnostic::error(Span::new(piece.file, end, end), "the tag ends too early")
            }
            error => syntax_error(piece.file, &text, error),
        });
    }

    fn tokens(&mut self, tokens: Result<Vec<Spanned>, Diagnostic>) -> Vec<Spanned> {
        tokens.unwrap_or_else(|problem| {
            self.diagnostics.push(problem);
            Vec::new()
        })
    }

    /// A blank tag has no items. An item with an error is empty.
    fn list(&mut self, piece: Piece, reading: &Reading) -> Vec<Item> {
        let tokens = lexer::expression_tokens(piece, reading, self.diagnostics);
        let (tokens, mut errors) = (self.tokens(tokens), Vec::new());
        if tokens.is_empty() {
            return Vec::new();
        }
        let items = TagParser::new().parse(piece.file, &mut errors, tokens);
        // Later errors of a list mostly follow from the first.
        let (items, last) = items.map_or_else(|error| (Vec::new(), Some(error)), |items| (items, None));
        if let Some(error) = errors.into_iter().map(|recovery| recovery.error).chain(last).next() {
            self.report(piece, error);
        }
        items
    }

    /// Line by line, so that an error loses no more than one line.
    fn definitions(&mut self, piece: Piece) -> Vec<Item> {
        let mut items: Vec<Item> = Vec::new();
        let mut start = 0;
        let mut depth = 0;
        for (at, character) in piece.text.char_indices().chain([(piece.text.len(), '\n')]) {
            depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
            let goes_on = depth > 0 && at < piece.text.len() && piece.text[..at].trim_end().ends_with([',', ';']);
            if character == '\n' && !goes_on {
                items.extend(self.list(piece.part(start..at), &Reading::Definitions));
                items.pop_if(|item| item.expr.is_none());
                items
                    .last_mut()
                    .filter(|item| item.end != Separator::Colon)
                    .into_iter()
                    .for_each(|item| item.end = Separator::Line);
                (start, depth) = (at + 1, 0);
            }
        }
        items
    }

    /// A list whose items need not be expressions. One that is not becomes a name, as does a key of one character.
    fn words(&mut self, piece: Piece, are_keys: bool) -> Vec<Item> {
        let mut items = Vec::new();
        let mut rest = Some(piece.trim()).filter(|piece| !piece.text.is_empty());
        while let Some(piece) = rest {
            let lone = piece.text.chars().next().filter(|first| {
                are_keys && matches!(piece.text[first.len_utf8()..].chars().next(), None | Some(',' | '\n'))
            });
            let skipped = lone.map_or(0, char::len_utf8);
            let (word, after) = piece.after(skipped).cut(&[',', ';', '\n']);
            let word = piece.part(0..skipped + word.text.len()).trim();
            let listed = word
                .text
                .strip_prefix('<')
                .and_then(|rest| rest.strip_suffix('>'))
                .map(|inner| word.part(1..1 + inner.len()));
            let mut problems = Vec::new();
            let mut parsed =
                Parser { diagnostics: &mut problems, ..*self }.list(listed.unwrap_or(word), &Reading::Plain);
            let kind = match parsed.pop().and_then(|item| item.expr).filter(|_| problems.is_empty() && lone.is_none()) {
                Some(expr) if listed.is_some() => Kind::Listed(Box::new(expr)),
                Some(expr) => expr.kind,
                None => Kind::Name(word.text.into()),
            };
            let end = match after {
                Some((',', _)) => Separator::Comma,
                Some(_) => Separator::Semicolon,
                None => Separator::End,
            };
            items.push(Item {
                expr: (!word.text.is_empty()).then(|| Expr { kind, span: word.span() }),
                span: word.span(),
                end,
            });
            rest = after.map(|(_, after)| after.trim()).filter(|after| !after.text.is_empty());
        }
        items
    }

    fn pattern(&mut self, piece: Piece) -> Vec<Element> {
        let tokens = self.tokens(lexer::pattern_tokens(piece));
        PatternParser::new().parse(piece.file, &mut Vec::new(), tokens).unwrap_or_else(|error| {
            self.report(piece, error);
            Vec::new()
        })
    }

    /// Cuts text at `delimiter`. One at the very end only closes the last text.
    fn texts(&mut self, piece: Piece, delimiter: Option<char>) -> Vec<Vec<Part>> {
        let (mut texts, mut parts, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some(character) = piece.text[at..].chars().next() {
            if let Some((embed, length)) = self.embed(piece.after(at)) {
                parts.push(Part::Embed(embed));
                at += length;
                continue;
            }
            at += character.len_utf8();
            let character = if character == '«' { '⇐' } else { character };
            match parts.last_mut() {
                _ if Some(character) == delimiter => texts.push(std::mem::take(&mut parts)),
                None if character == '\n' && delimiter.is_some() => {}
                Some(Part::Text(text)) => text.push(character),
                _ => parts.push(Part::Text(character.into())),
            }
        }
        texts.extend(Some(parts).filter(|parts| !parts.is_empty() || delimiter.is_none()));
        texts
    }

    /// The embed that `piece` starts with, and its length.
    fn embed(&mut self, piece: Piece) -> Option<(Statement, usize)> {
        let rest = piece.text.strip_prefix('«')?;
        let keyword = &rest[..rest.find(|character: char| !character.is_ascii_lowercase())?];
        let (_, command) = EMBEDS.iter().find(|(short, long)| keyword == *short || keyword == *long)?;
        let start = piece.text.len() - rest[keyword.len()..].strip_prefix(',')?.len();
        let command = Name { text: (*command).into(), span: piece.part(0..start).span() };
        let end = piece.text.find(['»', '\n']).unwrap_or(piece.text.len());
        if !piece.text[end..].starts_with('»') {
            self.diagnostics.push(Diagnostic::error(command.span, "this embed has no closing `»`"));
            return Some((Statement::default(), end));
        }
        Some((self.statement(command, piece.part(start..end)), end + '»'.len_utf8()))
    }
}

fn unknown_command(command: &Name) -> Diagnostic {
    let name: String = command.text.chars().take(40).collect();
    let problem = Diagnostic::error(command.span, format!("there is no command named `{}`", name.escape_debug()));
    problem.suggest(&name, forms::commands().map(|(command, _)| command))
}
