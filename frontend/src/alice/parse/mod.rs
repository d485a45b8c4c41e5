//! Reads a main program and all that it calls, and gives each program that is called its number.
//!
//! The grammar gives up on a line at its first fault, which `recovery` keeps in the tree. If no later line has the same
//! number, `faults` words it and `hint` suggests a cure.

mod faults;
mod hint;
mod lines;
mod recovery;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/alice/grammar.rs"
);

use rustc_hash::FxHashMap;
use tercet_abi::alice::memory::NO_LINE;
use tercet_abi::alice_message as message;

use self::grammar::ProgramParser;
use super::ast::{File, Line, Statement, Text};
use super::lexer::{Dialect, Lexer, name};
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::{FileId, LoadError, Sources, Span};

/// The most programs in one executable or one run.
const MAX_PROGRAMS: usize = 10_000;
/// The most keywords, letters, numbers, signs and line ends in all of them together.
const MAX_SYMBOLS: usize = 3_000_000;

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

/// What to start from.
#[derive(Clone, Copy)]
pub struct Roots<'a> {
    pub main: FileId,
    /// Whether `main` is one order with no line number.
    pub unnumbered: bool,
    /// Programs to take in even if no `EXEQ` names them, with their numbers if they have any.
    pub others: &'a [(FileId, Option<u32>)],
}

/// Gives the main program, and then the others in order of number.
pub fn parse(
    sources: &mut Sources,
    roots: Roots,
    dialect: &Dialect,
    library: &mut dyn Library,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<File> {
    let mut reader = Reader {
        sources,
        dialect,
        diagnostics,
        files: Vec::new(),
        places: FxHashMap::default(),
        next_number: library.first_free_number(),
        symbols_left: Some(MAX_SYMBOLS),
    };
    reader.read(roots.main, roots.unnumbered);
    let mut others = roots.others.iter();
    let mut done = 0;
    loop {
        if done < reader.files.len() {
            reader.read_callees(done, library);
            done += 1;
        } else if let Some(&(file, number)) = others.next() {
            reader.read_callee(file, number, Span::new(file, 0, 0), NO_LINE);
        } else {
            break;
        }
    }
    reader.files[1..].sort_by_key(|file| file.number);
    reader.files
}

struct Reader<'a> {
    sources: &'a mut Sources,
    dialect: &'a Dialect,
    diagnostics: &'a mut Vec<Diagnostic>,
    files: Vec<File>,
    /// Where each of `files` is.
    places: FxHashMap<FileId, usize>,
    next_number: u32,
    /// `None` once the limit has been passed and reported.
    symbols_left: Option<usize>,
}

impl Reader<'_> {
    /// The place of a file, which is read if it is new.
    fn read(&mut self, id: FileId, unnumbered: bool) -> usize {
        if let Some(&place) = self.places.get(&id) {
            return place;
        }
        let typed = self.lines(id, unnumbered).unwrap_or_default();
        let lines = lines::in_order(typed, self.sources, self.dialect, self.diagnostics);
        let name = name::key(&self.sources.stem(id));
        self.places.insert(id, self.files.len());
        self.files.push(File { id, name, number: 0, lines, calls: Vec::new() });
        self.files.len() - 1
    }

    /// Symbols are counted first, so that too large a file takes no memory for its tree.
    fn lines(&mut self, file: FileId, unnumbered: bool) -> Option<Vec<Line>> {
        let (text, dialect) = (self.sources.text(file), self.dialect);
        let symbols = || Lexer::new(&text, file, &dialect.keywords, unnumbered);
        for (start, _, end) in symbols() {
            self.symbols_left = self.symbols_left?.checked_sub(1);
            if self.symbols_left.is_none() {
                let problem = message!(
                    dialect.settings.language,
                    "the program passes the limit of {MAX_SYMBOLS} symbols",
                    "FLERE END {MAX_SYMBOLS} SYMBOLER"
                );
                self.diagnostics.push(dialect.error(Span::new(file, start, end), NO_LINE, problem));
                return None;
            }
        }
        Some(ProgramParser::new().parse(file, symbols()).expect("the grammar recovers in every line"))
    }

    /// Reads a file that is asked for at `span`, in `line`, and gives it a number if it has none.
    fn read_callee(&mut self, file: FileId, number: Option<u32>, span: Span, line: u32) {
        if self.files.len() >= MAX_PROGRAMS && !self.places.contains_key(&file) {
            let problem = message!(
                self.dialect.settings.language,
                "the program passes the limit of {MAX_PROGRAMS} files",
                "FLERE END {MAX_PROGRAMS} PROGRAMMER"
            );
            return self.diagnostics.push(self.dialect.error(span, line, problem));
        }
        let place = self.read(file, false);
        if self.files[place].number == 0 {
            self.files[place].number = number.unwrap_or_else(|| {
                self.next_number += 2;
                self.next_number - 2
            });
        }
    }

    fn read_callees(&mut self, caller: usize, library: &mut dyn Library) {
        let File { id, ref lines, .. } = self.files[caller];
        let calls = lines.iter().enumerate().filter_map(|(place, line)| match &line.statement {
            Statement::Exeq(name) => Some((place, line.number, name.clone())),
            _ => None,
        });
        let mut found = FxHashMap::default();
        for (place, line, name) in calls.collect::<Vec<_>>() {
            if let Some(fault) = name::fault(&name.text, self.dialect.settings.language) {
                self.diagnostics.push(self.dialect.error(name.span, line, fault));
                continue;
            }
            match found.entry(name::key(&name.text)).or_insert_with(|| library.find(self.sources, &name.text, id)) {
                Ok((callee, number)) => {
                    self.read_callee(*callee, *number, name.span, line);
                    self.files[caller].calls.push((place, *callee));
                }
                Err(error) => self.diagnostics.push(not_loaded(error, &name, line, self.dialect)),
            }
        }
    }
}

fn not_loaded(error: &LoadError, Text { text: name, span }: &Text, line: u32, dialect: &Dialect) -> Diagnostic {
    let language = dialect.settings.language;
    let LoadError::NotFound { others, .. } = error else { return error.clone().at(*span) };
    let hint = match nearest(&name::key(name), others.iter().map(|other| name::key(other))) {
        Some(meant) => message!(language, "did you mean `{meant}`?", "MENTE DU {meant}?"),
        None => message!(
            language,
            "programs are `.alice` files in this program's folder, or in one named by `-L`",
            "PROGRAMMER ER .alice-FILER I SAMME MAPPE SOM DETTE, ELLER I EN MAPPE EFTER -L"
        ),
    };
    let problem = message!(language, "there is no program named `{name}`", "NAVNET {name} FINDES IKKE");
    dialect.error(*span, line, problem).hint(hint)
}
