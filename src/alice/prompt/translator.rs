//! Takes what is typed at the prompt through the compiler, and words its diagnostics as the report does.

use std::{fs::File, io::Read, path::PathBuf, sync::Arc};

use tercet_abi::{alice::settings::Language, alice_message as message};
use tercet_alice::tell;
use tercet_frontend::{
    alice::{self, Dialect, Linked, Program, Roots},
    diagnostic::{Diagnostic, Message, Place},
    source::{FileId, Sources, Spelling},
};

use super::{
    library::{Existing, Library},
    refusal::{Outcome, Refusal},
};
use crate::{disk::Disk, link, output::Mode, pipeline, settings::Settings};

pub struct Translator {
    pub library: Library,
    pub settings: Settings,
    pub runtime: &'static [u8],
}

/// The main program of a run.
#[derive(Clone, Copy)]
pub enum Main<'a> {
    /// The text of the program being edited.
    Edited(&'a str),
    Saved(&'a str),
    /// One order with no line number.
    Order(&'a str),
}

pub struct Translated {
    pub sources: Sources,
    pub linked: Linked,
}

/// Sources that have read nothing yet, so that they see each file as it is now.
pub fn fresh_sources() -> Sources {
    Sources::new(Arc::new(Disk::default()), Vec::new(), Spelling::Plain)
}

impl Translator {
    /// Shows every error and warning.
    pub fn translate(&mut self, main: Main, dialect: &Dialect) -> Outcome<Translated> {
        let language = dialect.settings.language;
        let mut sources = fresh_sources();
        let file = match main {
            Main::Edited(text) => sources.add("program", text),
            Main::Saved(name) => self.library.load(&mut sources, name, language)?,
            Main::Order(order) => sources.add("order", &format!("{order}\n")),
        };
        let roots = Roots { main: file, unnumbered: matches!(main, Main::Order(_)), others: &[] };
        let mut diagnostics = Vec::new();
        let mut linked = self.check(&mut sources, roots, dialect, &mut diagnostics);
        if linked.as_ref().is_some_and(|linked| linked.programs.iter().any(Program::finds_orders)) {
            let others = self.sound_programs(&mut sources, dialect);
            let roots = Roots { others: &others, ..roots };
            linked = self.check(&mut sources, roots, dialect, &mut Vec::new()).or(linked);
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        for diagnostic in diagnostics {
            let is_typed = diagnostic.span.is_none_or(|span| sources.path(span.file).is_none());
            tell(&in_words(&diagnostic.resolve(&sources), is_typed, language));
        }
        Ok(Translated { linked: linked.ok_or(Refusal::Rejected)?, sources })
    }

    /// Writes an executable into the library's folder, where it may replace only another executable.
    pub fn compile(&mut self, main: Main, name: &str, dialect: &Dialect) -> Outcome<PathBuf> {
        let language = dialect.settings.language;
        let path = self.library.path(name, "", language)?;
        let mut magic = [0; 4];
        let is_executable = path.is_file()
            && File::open(&path).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
            && magic == *b"\x7fELF";
        if path.symlink_metadata().is_ok() && !is_executable {
            let path = path.display();
            return Err(message!(language, "`{path}` exists and is not an executable", "NAVNET FINDES ALLEREDE").into());
        }
        let Translated { sources, linked } = self.translate(main, dialect)?;
        let build = || {
            let module = alice::lower(&linked, &sources, self.settings.optimize, self.settings.debug);
            let object = pipeline::object(module, &self.settings, Vec::new())?;
            link::link(&[object], self.runtime, &self.settings)?.bytes()
        };
        let bytes = build().map_err(|Diagnostic { message, hints, .. }| [vec![message], hints].concat().join("\n"))?;
        self.library.write(&path, &bytes, Mode::Executable, Existing::Replace, language)?;
        Ok(path)
    }

    fn check(
        &mut self,
        sources: &mut Sources,
        roots: Roots,
        dialect: &Dialect,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Linked> {
        let parsed = alice::parse(sources, roots, dialect, &mut self.library, diagnostics);
        alice::check(sources, parsed, dialect, diagnostics)
    }

    /// The saved programs that have no errors. A `FINDORDER` may call any of them by its number.
    fn sound_programs(&mut self, sources: &mut Sources, dialect: &Dialect) -> Vec<(FileId, Option<u32>)> {
        let load = |(_, number, path)| Some((sources.load(path).ok()?, Some(number)));
        let mut programs: Vec<_> = self.library.programs().filter_map(load).collect();
        programs.retain(|&(main, _)| {
            let roots = Roots { main, unnumbered: false, others: &[] };
            self.check(sources, roots, dialect, &mut Vec::new()).is_some()
        });
        programs
    }
}

/// A typed line has no place in a file, and its number is in the message.
fn in_words(message: &Message, is_typed: bool, language: Language) -> String {
    let mut text =
        language.pick(if message.is_error() { "error: " } else { "warning: " }, "").to_owned() + &message.text;
    if let Some(Place { file, excerpt, marked, .. }) = &message.place {
        if !is_typed {
            text += &message!(language, " of {file}", " I {file}");
        }
        if message.is_error() {
            let [before, width] = [0..marked.start, marked.clone()].map(|part| excerpt[part].chars().count());
            text += &format!("\n    {}\n    {:before$}{}", excerpt.replace('\t', " "), "", "^".repeat(width.max(1)));
        }
    }
    message.hints.iter().fold(text, |text, hint| text + "\n    " + hint)
}
