//! The programs in folders, by name.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use tercet_abi::alice::settings::Language;
use tercet_frontend::{
    alice::{EXTENSION, Library, name},
    source::{FileId, Files, LoadError, Sources, has_extension, stem},
};

use crate::disk::Disk;

/// The files that have each [`name::key`].
pub type Programs = BTreeMap<String, Vec<PathBuf>>;

/// Leaves out files that no name can mean.
pub fn programs(folder: &Path) -> Programs {
    let mut programs = Programs::new();
    for path in Disk::default().list(folder) {
        let stem = stem(&path);
        if has_extension(&path, &[EXTENSION]) && name::fault(&stem, Language::English).is_none() {
            programs.entry(name::key(&stem)).or_default().push(path);
        }
    }
    programs
}

/// Two files with one key are an error, unless one is spelled exactly as `name`.
pub fn find(programs: &Programs, name: &str) -> Result<Option<PathBuf>, LoadError> {
    let paths = programs.get(&name::key(name)).map_or(&[][..], Vec::as_slice);
    match (paths.iter().find(|path| stem(path) == name), paths) {
        (None, [a, b, ..]) => Err(LoadError::Ambiguous { name: name.into(), paths: [a.clone(), b.clone()] }),
        (exact, _) => Ok(exact.or(paths.first()).cloned()),
    }
}

/// Where the compiler finds a program: among the files on the command line, then beside its caller, then in each of
/// `search`. A folder is read once, however many programs it has.
pub struct Folders {
    named: HashMap<String, FileId>,
    search: Vec<PathBuf>,
    read: HashMap<PathBuf, Programs>,
}

impl Folders {
    pub fn new(sources: &Sources, files: &[FileId], search: Vec<PathBuf>) -> Folders {
        // Of two files with one key, the first is meant.
        let named = files.iter().rev().map(|&file| (name::key(&sources.stem(file)), file)).collect();
        Folders { named, search, read: HashMap::new() }
    }
}

impl Library for Folders {
    fn find(&mut self, sources: &mut Sources, name: &str, from: FileId) -> Result<(FileId, Option<u32>), LoadError> {
        if let Some(&file) = self.named.get(&name::key(name)) {
            return Ok((file, None));
        }
        let beside = sources.folder(from).to_owned();
        let folders = || [&beside].into_iter().chain(&self.search);
        for folder in folders() {
            if let Some(path) = find(self.read.entry(folder.clone()).or_insert_with(|| programs(folder)), name)? {
                return Ok((sources.load(&path)?, None));
            }
        }
        let others = folders().flat_map(|folder| self.read[folder].keys()).chain(self.named.keys());
        Err(LoadError::NotFound { name: name.to_owned(), others: others.cloned().collect() })
    }
}
