//! Parsed files in; out come programs whose jumps, loops and calls are resolved, with their order code.

use rustc_hash::FxHashMap;
use tercet_abi::alice::characters::{self, describe};
use tercet_abi::alice::memory::{NO_LINE, ROW};
use tercet_abi::alice::order::{FIELD_BITS, ORDER_BITS};
use tercet_abi::alice::settings::{Language, MAX_WORD_LENGTH};
use tercet_abi::alice_message as message;

use super::ast::{Expr, File, Line, Number, Part, Statement, Text};
use super::lexer::{Dialect, Keyword, MAX_LINE_NUMBER};
use super::orders;
use super::program::{Linked, Program};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::source::{FileId, Sources, Span};

/// Gives `None` if `diagnostics` holds an error, whether from parsing or from here.
pub fn check(
    sources: &Sources,
    files: Vec<File>,
    dialect: &Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Linked> {
    let places = files.iter().enumerate().map(|(place, file)| (file.id, place)).collect();
    let mut checker = Checker { sources, dialect, language: dialect.settings.language, places, diagnostics };
    let programs: Vec<Program> = files.into_iter().map(|file| checker.program(file)).collect();
    if has_errors(diagnostics) {
        return None;
    }
    let image = orders::translate(&programs, dialect).map_err(|diagnostic| diagnostics.push(diagnostic)).ok()?;
    Some(Linked { programs, image })
}

struct Checker<'a> {
    sources: &'a Sources,
    dialect: &'a Dialect,
    language: Language,
    /// Where each file that could be read is among the programs.
    places: FxHashMap<FileId, usize>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    fn program(&mut self, File { id, name, number, lines, calls }: File) -> Program {
        let mut links = vec![0; lines.len()];
        for (place, callee) in calls {
            links[place] = self.places.get(&callee).copied().unwrap_or_default();
        }
        self.pair_loops(&lines, &mut links);
        for (line, link) in lines.iter().zip(&mut links) {
            match &line.statement {
                Statement::Goto(target) | Statement::If(_, target) => *link = self.target(&lines, *target, line),
                Statement::PrintText { text, .. } => self.characters(text, line),
                Statement::FindOrder(_) => self.room_for_an_order(line),
                _ => {}
            }
            self.numbers(line);
        }
        self.end(&lines);
        self.emptiness(id);
        Program { name, number, file: id, lines, links }
    }

    /// Links each `WHILE` and its `ENDWHILE` to each other.
    fn pair_loops(&mut self, lines: &[Line], links: &mut [usize]) {
        let dialect = self.dialect;
        let [open, close] = [Keyword::While, Keyword::EndWhile].map(|keyword| dialect.keywords.name(keyword));
        let mut open_loops = Vec::new();
        for (place, line) in lines.iter().enumerate() {
            let (opens, closes) = match &line.statement {
                Statement::While(_) => (true, false),
                Statement::EndWhile => (false, true),
                Statement::Broken(broken) => (broken.opens_loop, broken.closes_loop),
                _ => continue,
            };
            if opens {
                open_loops.push(place);
            } else if closes && let Some(start) = open_loops.pop() {
                (links[start], links[place]) = (place, start);
            } else if closes {
                self.error(
                    line.span,
                    line,
                    message!(self.language, "`{close}` has no `{open}`", "{close} UDEN {open}"),
                );
            }
        }
        for line in open_loops.into_iter().map(|place| &lines[place]) {
            self.error(line.span, line, message!(self.language, "`{open}` has no `{close}`", "{open} UDEN {close}"));
        }
    }

    /// The place of the line that a jump names.
    fn target(&mut self, lines: &[Line], target: Number, from: &Line) -> usize {
        let place = |number| lines.binary_search_by_key(&number, |line| line.number).ok();
        target.up_to(MAX_LINE_NUMBER).and_then(place).unwrap_or_else(|| {
            let number = self.sources.slice(target.span);
            let problem =
                message!(self.language, "there is no line {number} to jump to", "INGEN LINIE {number} AT HOPPE TIL");
            self.error(target.span, from, problem);
            0
        })
    }

    fn characters(&mut self, Text { text, span }: &Text, line: &Line) {
        if let Some((offset, other)) = text.char_indices().find(|&(_, other)| characters::code(other).is_none()) {
            let start = span.start as usize + offset;
            let (span, other) = (Span::new(span.file, start, start + other.len_utf8()), describe(other));
            let problem = message!(self.language, "ALICE has no character {other}", "TEGNET {other} FINDES IKKE");
            self.error(span, line, problem);
        }
    }

    fn numbers(&mut self, line: &Line) {
        line.statement.walk(&mut |part| match part {
            Part::Variable { variable, .. }
                if let Some(Expr::Number(index)) = variable.index.as_deref()
                    && index.up_to(ROW - 1).is_none() =>
            {
                self.error(index.span, line, message!(self.language, "the index is above 25", "INDEKS ER OVER 25"));
            }
            Part::Number(number) if number.huge || number.low > self.dialect.settings.mask() => {
                self.too_wide(number, line)
            }
            _ => {}
        });
    }

    /// Warns of a number that is cut. Since bits are what `INPUTBIT` takes, `A=110101` is a likely slip.
    fn too_wide(&mut self, number: Number, line: &Line) {
        let (language, length) = (self.language, self.dialect.settings.word_length);
        let digits = self.sources.slice(number.span).replace(characters::is_blank, "");
        let shown = if digits.len() > MAX_WORD_LENGTH as usize { format!("{digits:.20}...") } else { digits.clone() };
        let kept = number.low & self.dialect.settings.mask();
        let problem = message!(
            language,
            "{shown} is too wide for a {length}-bit word, and is cut to {kept}",
            "{shown} ER FOR STORT TIL ET ORD PÅ {length} BIT OG AFKORTES TIL {kept}"
        );
        let mut warning = self.dialect.warning(number.span, line.number, problem);
        let as_bits = u64::from_str_radix(&digits, 2).ok();
        if let Some(value) = as_bits {
            warning = warning.hint(message!(
                language,
                "a number is decimal; for the bits {shown}, write {value}",
                "TAL ER DECIMALE; SKRIV {value} FOR BITTENE {shown}"
            ));
        }
        // With fewer digits than a word has bits, as in 100, it may well be meant as decimal.
        let meant = as_bits.filter(|_| digits.len() >= length as usize).or((!number.huge).then_some(number.low));
        if let Some(needed) = meant.map(|value| value.ilog2() + 1).filter(|&needed| needed > length) {
            warning = warning.hint(self.longer_words(needed));
        }
        self.diagnostics.push(warning);
    }

    fn longer_words(&self, length: u32) -> String {
        message!(
            self.language,
            "use `--word-length {length}`, or at the prompt `PARAM wordlength={length}`",
            "BRUG --word-length {length} ELLER PARAM wordlength={length}"
        )
    }

    /// Warns of a `FINDORDER` that must fail, since no word is long enough to have an order number.
    fn room_for_an_order(&mut self, line: &Line) {
        let length = self.dialect.settings.word_length;
        if length <= FIELD_BITS {
            let problem = message!(
                self.language,
                "an order has {ORDER_BITS} bits, and a word only {length}",
                "EN ORDRE HAR {ORDER_BITS} BIT, OG ET ORD KUN {length}"
            );
            let hint = self.longer_words(ORDER_BITS);
            self.diagnostics.push(self.dialect.warning(line.span, line.number, problem).hint(hint));
        }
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
            let end = self.dialect.keywords.name(Keyword::End);
            let problem =
                message!(self.language, "the program is not ended by `{end}`", "PROGRAM IKKE AFSLUTTET AF {end}");
            self.diagnostics.push(self.dialect.warning(last.span, last.number, problem));
        }
    }

    /// Warns of a file with nothing in it, as a failed save may leave.
    fn emptiness(&mut self, file: FileId) {
        if self.sources.path(file).is_some() && self.sources.text(file).trim_start().is_empty() {
            let problem = message!(self.language, "the file is empty", "FILEN ER TOM");
            self.diagnostics.push(self.dialect.warning(Span::new(file, 0, 0), NO_LINE, problem));
        }
    }

    fn error(&mut self, span: Span, line: &Line, text: String) {
        self.diagnostics.push(self.dialect.error(span, line.number, text));
    }
}
