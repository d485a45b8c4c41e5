//! Nilsson's dialect: S-expressions to a [`Program`], and that to standard Prolog for the compiler.

pub mod ast;
mod check;
pub mod lexer;
pub mod parse;
mod translate;

pub use ast::Program;
pub use translate::translate;

use crate::{
    diagnostic::Diagnostic,
    source::{FileId, Sources},
};

/// Parses and checks the forms of `files`. Without the library, the database starts as the paper's does, with `assert`
/// alone.
pub fn load(files: &[FileId], has_library: bool, sources: &mut Sources, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let library = sources.add("library.plg", include_str!("library.plg"));
    let mut library = data(library, sources, diagnostics);
    if !has_library {
        library.truncate(1);
    }
    let mut forms = Vec::new();
    for &file in files {
        forms.extend(data(file, sources, diagnostics).into_iter().filter_map(|datum| check::form(datum, diagnostics)));
    }
    Program { library, has_library, forms }
}

fn data(file: FileId, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Vec<ast::Datum> {
    let text = sources.text(file);
    let mut tokens = lexer::tokens(&text);
    let results = std::iter::from_fn(|| parse::datum(file, &mut tokens));
    results.filter_map(|result| result.map_err(|error| diagnostics.push(error)).ok()).collect()
}
