//! The programs in a folder, by name.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use tercet_abi::alice::settings::Language;
use tercet_frontend::{
    alice::{EXTENSION, name},
    source::{Files, LoadError, has_extension, stem},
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
