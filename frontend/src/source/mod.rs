//! The source files of one compilation, and places in them.
//!
//! Front ends do no I/O: they ask [`Sources`] for a file, and it asks the driver's [`Files`]. Every text is already
//! decoded, has `\n` line ends, ends in one unless it is empty, and has its `#!` line emptied.

mod error;
mod files;
mod span;

use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
    sync::Arc,
};

pub use error::LoadError;
pub use files::{Files, MemoryFiles, START_BYTES};
use rustc_hash::FxHashMap;
pub use span::{FileId, Location, Span};
pub use tercet_text::reason;

/// The most bytes in one source file.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// How deep one file may include another. The front ends that include count for themselves.
pub const MAX_INCLUDE_DEPTH: usize = 64;

/// How far a language's text is evened out after decoding.
#[derive(Clone, Copy, Debug, Default)]
pub enum Spelling {
    /// Every character stays.
    #[default]
    Exact,
    /// Accents are composed, and non-breaking blanks become blanks.
    Plain,
    /// As `Plain`, for a language whose files also come in forms that are not its source text.
    Converted(Converter),
}

/// Makes source text of a file, or says what is wrong with it. Gives `None` for a file that is source text already.
pub type Converter = fn(&Path, &[u8]) -> Option<Result<String, String>>;

/// Every text that a compilation has read.
pub struct Sources {
    files: Arc<dyn Files>,
    search: Vec<PathBuf>,
    spelling: Spelling,
    entries: Vec<Entry>,
    by_identity: FxHashMap<PathBuf, FileId>,
}

struct Entry {
    name: String,
    path: Option<PathBuf>,
    text: Arc<str>,
    line_starts: Vec<u32>,
}

impl Default for Sources {
    /// Sources with no files behind them, only what [`Sources::add`] is given.
    fn default() -> Self {
        Sources::new(Arc::new(MemoryFiles::default()), Vec::new(), Spelling::Exact)
    }
}

impl Sources {
    /// `search` holds the `-L` folders.
    pub fn new(files: Arc<dyn Files>, search: Vec<PathBuf>, spelling: Spelling) -> Self {
        Sources { files, search, spelling, entries: Vec::new(), by_identity: FxHashMap::default() }
    }

    /// Adds a text that is in no file: a built-in library, a line typed at a prompt, a test. It is taken as it is.
    pub fn add(&mut self, name: &str, text: &str) -> FileId {
        self.push(name.to_owned(), None, text)
    }

    /// Reads the file at `path`. A file gets the same id however often, and by whatever path, it is asked for.
    pub fn load(&mut self, path: &Path) -> Result<FileId, LoadError> {
        let identity = self.files.identity(path);
        if let Some(&file) = self.by_identity.get(&identity) {
            return Ok(file);
        }
        let unreadable = |reason: String| LoadError::Unreadable { path: path.to_owned(), reason };
        let bytes = self.files.read(path, MAX_FILE_BYTES + 1).map_err(|error| unreadable(reason(&error)))?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(unreadable(format!("it is over the limit of {} MiB for a source file", MAX_FILE_BYTES >> 20)));
        }
        let converted = if let Spelling::Converted(convert) = self.spelling { convert(path, &bytes) } else { None };
        let decoded = converted.unwrap_or_else(|| tercet_text::decode(&bytes).map_err(|error| error.to_string()));
        let decoded = decoded.map_err(unreadable)?;
        let text = tercet_text::without_shebang(&decoded);
        let text = if matches!(self.spelling, Spelling::Exact) { text.into() } else { tercet_text::plain(text) };
        let file = self.push(path.display().to_string(), Some(path.to_owned()), &text);
        self.by_identity.insert(identity, file);
        Ok(file)
    }

    /// Reads `name`, which may have folders in it, from beside `from` or from a `-L` folder. In each, `name` is tried
    /// with each of `extensions` (written without the dot; upper case is found too), and then as it is.
    pub fn find(&mut self, name: &str, extensions: &[&str], from: FileId) -> Result<FileId, LoadError> {
        let path = self.candidates(name, extensions, from).next();
        self.load_found(path, name, extensions, from)
    }

    /// As [`Sources::find`], passing over the files that `fits` rejects by their paths and their [starts](Files::start).
    pub fn find_if(
        &mut self,
        name: &str,
        extensions: &[&str],
        from: FileId,
        fits: impl Fn(&Path, &[u8]) -> bool,
    ) -> Result<FileId, LoadError> {
        let path = self.candidates(name, extensions, from).find(|path| fits(path, &self.files.start(path)));
        self.load_found(path, name, extensions, from)
    }

    /// As [`Sources::find`], but only in the `-L` folders.
    pub fn find_in_search(&mut self, name: &str, extensions: &[&str], from: FileId) -> Result<FileId, LoadError> {
        let is_searched = |path: &PathBuf| {
            let home = path.ancestors().nth(Path::new(name).components().count());
            self.search.iter().any(|folder| Some(folder.as_ref()) == home)
        };
        let path = self.candidates(name, extensions, from).find(is_searched);
        self.load_found(path, name, extensions, from)
    }

    /// The stems of the files with one of `extensions`, beside `from` and in the `-L` folders.
    pub fn stems_beside(&self, extensions: &[&str], from: FileId) -> Vec<String> {
        let paths = self.folders(from).flat_map(|folder| self.files.list(folder));
        paths.filter(|path| has_extension(path, extensions)).map(|path| stem(&path)).collect()
    }

    fn folders(&self, from: FileId) -> impl Iterator<Item = &Path> {
        [self.folder(from)].into_iter().chain(self.search.iter().map(AsRef::as_ref))
    }

    fn candidates(&self, name: &str, extensions: &[&str], from: FileId) -> impl Iterator<Item = PathBuf> {
        let endings = extensions.iter().flat_map(|extension| [extension.to_string(), extension.to_uppercase()]);
        let names: Vec<String> = endings.map(|ending| format!("{name}.{ending}")).chain([name.to_owned()]).collect();
        let paths = self.folders(from).flat_map(move |folder| names.clone().into_iter().map(|name| folder.join(name)));
        paths.filter(|path| self.files.is_file(path))
    }

    fn load_found(
        &mut self,
        path: Option<PathBuf>,
        name: &str,
        extensions: &[&str],
        from: FileId,
    ) -> Result<FileId, LoadError> {
        let missing = || LoadError::NotFound { name: name.to_owned(), others: self.stems_beside(extensions, from) };
        self.load(&path.ok_or_else(missing)?)
    }

    /// The text, shared, so that a parser can borrow from it while more files are read.
    pub fn text(&self, file: FileId) -> Arc<str> {
        self.entry(file).text.clone()
    }

    /// The text that `span` covers.
    pub fn slice(&self, span: Span) -> &str {
        self.entry(span.file).text.get(span.range()).unwrap_or_default()
    }

    /// The path as the user gave it: for diagnostics, and for the IR's table of files.
    pub fn name(&self, file: FileId) -> &str {
        &self.entry(file).name
    }

    /// The name with no folders. Put only this in an executable's data, which must not depend on where it was built.
    pub fn file_name(&self, file: FileId) -> &str {
        let name = self.name(file);
        Path::new(name).file_name().and_then(OsStr::to_str).unwrap_or(name)
    }

    /// The name with no folders and no extension, with accents composed.
    pub fn stem(&self, file: FileId) -> String {
        stem(Path::new(self.name(file)))
    }

    /// Where the file was read from; `None` for a text that was added.
    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.entry(file).path.as_deref()
    }

    /// The one name of the file at `path`. It says where the build took place, so it is only for a program that asks.
    pub fn absolute(&self, path: &Path) -> String {
        self.files.identity(path).display().to_string()
    }

    /// The folder that the file was read from; the current one for a text that was added.
    pub fn folder(&self, file: FileId) -> &Path {
        self.path(file).and_then(Path::parent).unwrap_or(Path::new(""))
    }

    /// The line in which `span` starts, from 1. Cheaper than [`Sources::location`].
    pub fn line(&self, span: Span) -> u32 {
        self.entry(span.file).line_starts.partition_point(|&start| start <= span.start) as u32
    }

    /// The line and column at which `span` starts. Takes time in step with the column.
    pub fn location(&self, span: Span) -> Location {
        let (line, offset) = self.line_at(span);
        Location { line: self.line(span), column: line[..offset].chars().count() as u32 + 1 }
    }

    /// The line in which `span` starts, without its end, and the offset of `span` in it.
    pub(crate) fn line_at(&self, span: Span) -> (&str, usize) {
        let entry = self.entry(span.file);
        let number = self.line(span) as usize;
        let start = entry.line_starts[number - 1] as usize;
        let end = entry.line_starts.get(number).map_or(entry.text.len(), |&next| next as usize);
        let line = entry.text[start..end].trim_end_matches('\n');
        (line, line.floor_char_boundary(span.start as usize - start))
    }

    fn entry(&self, file: FileId) -> &Entry {
        &self.entries[file.index()]
    }

    fn push(&mut self, name: String, path: Option<PathBuf>, text: &str) -> FileId {
        // The end of the text counts as a place in the last line.
        let starts = text.match_indices('\n').map(|(at, _)| at + 1).filter(|&start| start < text.len());
        let line_starts = [0].into_iter().chain(starts.map(|start| start as u32)).collect();
        self.entries.push(Entry { name, path, text: text.into(), line_starts });
        FileId(self.entries.len() as u32 - 1)
    }
}

/// Whether `path` ends in one of `extensions`, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// The last part of `path` without its extension, with accents composed.
pub fn stem(path: &Path) -> String {
    tercet_text::plain(&path.file_stem().unwrap_or_default().to_string_lossy()).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sources(files: &[(&str, &str)]) -> (Sources, FileId) {
        let first = Path::new(files[0].0);
        let mut sources = Sources::new(Arc::new(MemoryFiles::new(files)), vec!["lib".into()], Spelling::Plain);
        let file = sources.load(first).unwrap();
        (sources, file)
    }

    #[test]
    fn places_count_characters_from_one() {
        let (sources, file) = sources(&[("a.pl", "#!x\r\nblå x")]);
        assert_eq!(&*sources.text(file), "\nblå x\n");
        assert_eq!(sources.location(Span::new(file, 6, 7)), Location { line: 2, column: 5 });
        assert_eq!(sources.location(Span::new(file, 8, 8)), Location { line: 2, column: 6 });
    }

    #[test]
    fn a_file_beside_the_source_comes_before_the_search_folders() {
        let (mut sources, main) = sources(&[("src/a.pl", ""), ("src/b.PL", ""), ("lib/b.pl", ""), ("lib/c.pl", "")]);
        for (name, path) in [("b", "src/b.PL"), ("c", "lib/c.pl"), ("c.pl", "lib/c.pl")] {
            let file = sources.find(name, &["pl"], main).unwrap();
            assert_eq!(sources.name(file), path);
        }
        assert_eq!(sources.find("a", &["pl"], main), Ok(main));
        assert!(matches!(sources.find("d", &["pl"], main), Err(LoadError::NotFound { .. })));
    }
}
