//! Reads a main program and all that it calls, and gives each program that is called its number.

use rustc_hash::FxHashMap;
use tercet_abi::alice::image::Image;
use tercet_abi::alice::memory::NO_LINE;
use tercet_abi::alice_message as message;

use super::ast::{Line, Statement, Text};
use super::check::{Dialect, Program, check};
use super::grammar::ProgramParser;
use super::lexer::Lexer;
use super::name;
use super::problem::Problem;
use super::translate::translate;
use crate::diagnostic::{Diagnostic, has_errors, nearest};
use crate::source::{FileId, LoadError, Sources, Span};

/// The most programs in one executable or one run.
pub const MAX_PROGRAMS: usize = 10_000;
/// The most keywords, letters, numbers, signs and line ends in all of them together.
pub const MAX_SYMBOLS: usize = 3_000_000;

/// Where `EXEQ` finds programs.
pub trait Library {
    /// The file that `name` means in the file `from`, and the number that the library has for it, if any.
    fn find(&mut self, sources: &mut Sources, name: &str, from: FileId) -> Result<(FileId, Option<u32>), LoadError>;

    /// An odd number above all that the library has. Other programs are numbered from it in steps of two, as in the
    /// report, in the order in which they are first named.
    fn first_free_number(&self) -> u32 {
        1
    }
}

/// A whole program that has no errors.
#[derive(Debug)]
pub struct Linked {
    /// In the order of `image.programs`.
    pub programs: Vec<Program>,
    pub image: Image,
}

/// What to start from.
#[derive(Clone, Copy)]
pub struct Roots<'a> {
    pub main: FileId,
    /// Whether `main` is one order with no line number.
    pub unnumbered: bool,
    /// Programs to take in even if no `EXEQ` names them, with their numbers if they have any.
    pub others: &'a [(FileId, Option<u32>)],
}

/// Parses, checks and translates. Gives `None` if it reported an error.
pub fn link(
    sources: &mut Sources,
    roots: Roots,
    dialect: &Dialect,
    library: &mut dyn Library,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Linked> {
    let first = diagnostics.len();
    let next_number = library.first_free_number();
    let (programs, places) = Default::default();
    let mut linker = Linker { sources, dialect, diagnostics, programs, places, next_number, symbols_left: MAX_SYMBOLS };
    linker.read(roots.main, roots.unnumbered);
    let mut others = roots.others.iter();
    let mut done = 0;
    loop {
        if done < linker.programs.len() {
            linker.resolve_calls(done, library);
            done += 1;
        } else if let Some(&(file, number)) = others.next() {
            linker.callable(file, number);
        } else {
            break;
        }
    }
    let programs = in_order_of_number(linker.programs);
    if has_errors(&diagnostics[first..]) {
        return None;
    }
    let image = translate(&programs, dialect).map_err(|diagnostic| diagnostics.push(diagnostic)).ok()?;
    Some(Linked { programs, image })
}

struct Linker<'a> {
    sources: &'a mut Sources,
    dialect: &'a Dialect,
    diagnostics: &'a mut Vec<Diagnostic>,
    programs: Vec<Program>,
    places: FxHashMap<FileId, usize>,
    next_number: u32,
    symbols_left: usize,
}

impl Linker<'_> {
    /// The place of a file's program, which is read if it is new.
    fn read(&mut self, file: FileId, unnumbered: bool) -> usize {
        if let Some(&place) = self.places.get(&file) {
            return place;
        }
        let lines = self.parse(file, unnumbered);
        self.places.insert(file, self.programs.len());
        self.programs.push(check(self.sources, file, lines, self.dialect, self.diagnostics));
        self.programs.len() - 1
    }

    fn parse(&mut self, file: FileId, unnumbered: bool) -> Vec<Line> {
        let text = self.sources.text(file);
        let symbols = || Lexer::new(&text, file, &self.dialect.keywords, unnumbered);
        for (start, _, end) in symbols() {
            if self.symbols_left == 0 {
                let span = Span::new(file, start, end);
                self.diagnostics.push(self.dialect.report(Problem::TooManySymbols(MAX_SYMBOLS), span, NO_LINE));
                return Vec::new();
            }
            self.symbols_left -= 1;
        }
        ProgramParser::new().parse(file, symbols()).expect("the grammar recovers in every line")
    }

    /// As `read`, and gives the program a number if it has none.
    fn callable(&mut self, file: FileId, number: Option<u32>) -> usize {
        let place = self.read(file, false);
        if self.programs[place].number == 0 {
            self.programs[place].number = number.unwrap_or_else(|| {
                self.next_number += 2;
                self.next_number - 2
            });
        }
        place
    }

    fn resolve_calls(&mut self, caller: usize, library: &mut dyn Library) {
        let Program { file, ref lines, .. } = self.programs[caller];
        let calls = lines.iter().enumerate().filter_map(|(place, line)| match &line.statement {
            Statement::Exeq(name) => Some((place, line.number, name.clone())),
            _ => None,
        });
        let mut found = FxHashMap::default();
        for (place, line, name) in calls.collect::<Vec<_>>() {
            if let Some(fault) = name::fault(&name.text, self.dialect.settings.language) {
                self.diagnostics.push(self.dialect.report(Problem::Other(fault), name.span, line));
                continue;
            }
            match found.entry(name::key(&name.text)).or_insert_with(|| library.find(self.sources, &name.text, file)) {
                Ok((callee, _)) if self.programs.len() >= MAX_PROGRAMS && !self.places.contains_key(callee) => {
                    self.diagnostics.push(self.dialect.report(Problem::TooManyPrograms(MAX_PROGRAMS), name.span, line));
                }
                Ok((callee, number)) => self.programs[caller].links[place] = self.callable(*callee, *number),
                Err(error) => self.not_loaded(error, &name, line),
            }
        }
    }

    fn not_loaded(&mut self, error: &LoadError, name: &Text, line: u32) {
        let language = self.dialect.settings.language;
        let LoadError::NotFound { others, .. } = error else {
            return self.diagnostics.push(error.clone().at(name.span));
        };
        let hint = match nearest(&name::key(&name.text), others.iter().map(|other| name::key(other))) {
            Some(meant) => message!(language, "did you mean `{meant}`?", "MENTE DU {meant}?"),
            None => message!(
                language,
                "programs are `.alice` files in this program's folder, or in one named by `-L`",
                "PROGRAMMER ER .alice-FILER I SAMME MAPPE SOM DETTE, ELLER I EN MAPPE EFTER -L"
            ),
        };
        self.diagnostics.push(self.dialect.report(Problem::NoSuchProgram(&name.text), name.span, line).hint(hint));
    }
}

/// Sorts all but the main program, and mends the links of the calls.
fn in_order_of_number(programs: Vec<Program>) -> Vec<Program> {
    let mut sorted: Vec<(usize, Program)> = programs.into_iter().enumerate().collect();
    sorted[1..].sort_by_key(|(_, program)| program.number);
    let mut new_places = vec![0; sorted.len()];
    for (new, (old, _)) in sorted.iter().enumerate() {
        new_places[*old] = new;
    }
    let relink = |(_, mut program): (usize, Program)| {
        for (line, link) in program.lines.iter().zip(&mut program.links) {
            if matches!(line.statement, Statement::Exeq(_)) {
                *link = new_places[*link];
            }
        }
        program
    };
    sorted.into_iter().map(relink).collect()
}
