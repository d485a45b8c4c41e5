//! Reading the real file system, with a record of every answer: depfiles list it, and the cache checks it again.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Mutex,
};

use serde::{Deserialize, Serialize};
use tercet_frontend::source::Files;
use twox_hash::XxHash3_128;

#[derive(Default)]
pub struct Disk {
    seen: Mutex<Vec<Observation>>,
}

/// Something that a compilation learned from the file system.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Observation {
    Read { path: PathBuf, limit: usize, digest: Option<u128> },
    IsFile { path: PathBuf, answer: bool },
    List { path: PathBuf, digest: u128 },
}

impl Disk {
    pub fn observations(&self) -> Vec<Observation> {
        self.seen.lock().expect("no panic holds this lock").clone()
    }

    fn note(&self, observation: Observation) {
        self.seen.lock().expect("no panic holds this lock").push(observation);
    }
}

impl Files for Disk {
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let result = File::open(path).and_then(|file| file.take(limit as u64).read_to_end(&mut bytes));
        self.note(Observation::Read { path: path.to_owned(), limit, digest: result.is_ok().then(|| digest(&bytes)) });
        result.map(|_| bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        let answer = path.is_file();
        self.note(Observation::IsFile { path: path.to_owned(), answer });
        answer
    }

    /// Leaves out hidden files, such as the locks and backups of editors. The result is sorted.
    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries
            .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()) || entry.path().is_file())
            .map(|entry| entry.file_name())
            .filter(|name| !name.as_encoded_bytes().starts_with(b"."))
            .collect();
        names.sort();
        let joined = names.iter().map(|name| name.as_encoded_bytes()).collect::<Vec<_>>().join(&0);
        self.note(Observation::List { path: folder.to_owned(), digest: digest(&joined) });
        names.iter().map(|name| folder.join(name)).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}

impl Observation {
    /// Whether the file system would give the same answer now.
    pub fn still_holds(&self) -> bool {
        let disk = Disk::default();
        match self {
            Observation::Read { path, limit, .. } => _ = disk.read(path, *limit),
            Observation::IsFile { path, .. } => _ = disk.is_file(path),
            Observation::List { path, .. } => _ = disk.list(path),
        }
        disk.observations().first() == Some(self)
    }

    /// The file, if this is an attempt to read one.
    pub fn input(&self) -> Option<&Path> {
        if let Observation::Read { path, .. } = self { Some(path) } else { None }
    }
}

/// Tells contents apart. It guards against accidents, not against an adversary.
pub fn digest(bytes: &[u8]) -> u128 {
    XxHash3_128::oneshot(bytes)
}
