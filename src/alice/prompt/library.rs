//! Named programs: `.alice` files in one folder, and the trie that gives each name its number.
//!
//! Others may change the folder, so the trie is brought up to date before each use. Every file name is made of a checked
//! name, which has no `.` or `/`, and a link is replaced and never followed: nothing outside the folder is written.

use std::{
    collections::BTreeSet,
    fs, io,
    path::{Path, PathBuf},
};

use tercet_abi::{
    alice::{characters::is_blank, settings::Language},
    alice_message as message,
};
use tercet_frontend::{
    alice::{self, EXTENSION, Trie, name},
    source::{FileId, LoadError, Sources},
};

use super::refusal::{Outcome, Refusal};
use crate::{
    alice::folder::{self, Programs},
    output::{self, Mode},
};

pub struct Library {
    folder: PathBuf,
    /// The `-L` folders, which are only read.
    search: Vec<PathBuf>,
    programs: Programs,
    trie: Trie,
}

/// What to do when there is a file of that name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Keep,
    Replace,
}

impl Library {
    pub fn new(folder: PathBuf, search: Vec<PathBuf>) -> Library {
        Library { folder, search, programs: Programs::new(), trie: Trie::default() }
    }

    pub fn trie(&self) -> &Trie {
        &self.trie
    }

    /// Each program's name, number and first file, in order of name.
    pub fn programs(&self) -> impl Iterator<Item = (&str, u32, &Path)> {
        self.programs.iter().filter_map(|(key, paths)| Some((key.as_str(), self.trie.get(key)?, paths[0].as_path())))
    }

    /// Looks at the folder again. As in the report, a new name gets the lowest odd number that is free.
    pub fn refresh(&mut self) {
        let programs = folder::programs(&self.folder);
        self.programs.keys().filter(|key| !programs.contains_key(*key)).for_each(|key| self.trie.set(key, 0));
        let taken: BTreeSet<u32> = programs.keys().filter_map(|key| self.trie.get(key)).collect();
        let new: Vec<&String> = programs.keys().filter(|key| self.trie.get(key).is_none()).collect();
        for (key, number) in new.into_iter().zip((1..).step_by(2).filter(|number| !taken.contains(number))) {
            self.trie.set(key, number);
        }
        self.programs = programs;
    }

    pub fn save(&mut self, name: &str, text: &str, language: Language) -> Outcome {
        let path = self.unused_path(name, language)?;
        self.write(&path, text.as_bytes(), Mode::Data, Existing::Keep, language)
    }

    pub fn remove(&mut self, name: &str, language: Language) -> Outcome {
        let path = self.own_path(name, language)?;
        fs::remove_file(&path).map_err(|error| Refusal::cannot_write(&path, &error, language))
    }

    /// The program keeps its number.
    pub fn rename(&mut self, old: &str, new: &str, language: Language) -> Outcome {
        let (from, to) = (self.own_path(old, language)?, self.unused_path(new, language)?);
        fs::rename(&from, &to).map_err(|error| Refusal::cannot_write(&to, &error, language))?;
        if self.programs[&name::key(old)].len() == 1 {
            self.trie.set(new, self.trie.get(old).unwrap_or(0));
        }
        Ok(())
    }

    /// Reads a program from the folder or from a `-L` folder.
    pub fn load(&mut self, sources: &mut Sources, name: &str, language: Language) -> Outcome<FileId> {
        require_name(name, language)?;
        let found = alice::Library::find(self, sources, name, FileId::default());
        Ok(found.map_err(|error| Refusal::cannot_load(&error, language))?.0)
    }

    /// The file for a name: in lower case, with `-` for blanks.
    pub fn path(&self, name: &str, extension: &str, language: Language) -> Outcome<PathBuf> {
        require_name(name, language)?;
        let words: Vec<&str> = name.split(is_blank).filter(|word| !word.is_empty()).collect();
        // A `-` counts towards the length of a name, and a blank does not.
        let stem = Some(words.join("-")).filter(|stem| name::fault(stem, language).is_none());
        let stem = stem.unwrap_or_else(|| words.concat());
        Ok(self.folder.join(stem.to_lowercase()).with_extension(extension))
    }

    /// The file appears whole or not at all, even if the machine stops.
    pub fn write(&self, path: &Path, bytes: &[u8], mode: Mode, existing: Existing, language: Language) -> Outcome {
        let folder = Path::new(".").join(&self.folder);
        let write = || -> io::Result<()> {
            fs::create_dir_all(&folder)?;
            let file = output::unfinished(&folder, bytes, mode)?;
            file.as_file().sync_all()?;
            if existing == Existing::Keep {
                file.persist_noclobber(path)?
            } else {
                file.persist(path)?
            };
            Ok(())
        };
        write().map_err(|error| Refusal::cannot_write(path, &error, language))
    }

    fn own_path(&self, name: &str, language: Language) -> Outcome<PathBuf> {
        require_name(name, language)?;
        let found = folder::find(&self.programs, name).and_then(|path| path.ok_or_else(|| self.not_found(name)));
        found.map_err(|error| Refusal::cannot_load(&error, language))
    }

    fn unused_path(&self, name: &str, language: Language) -> Outcome<PathBuf> {
        let path = self.path(name, EXTENSION, language)?;
        if self.trie.get(name).is_some() || path.symlink_metadata().is_ok() {
            return Err(message!(language, "the name `{name}` already exists", "NAVNET FINDES ALLEREDE").into());
        }
        Ok(path)
    }

    fn not_found(&self, name: &str) -> LoadError {
        LoadError::NotFound { name: name.to_owned(), others: self.programs.keys().cloned().collect() }
    }
}

impl alice::Library for Library {
    fn find(&mut self, sources: &mut Sources, name: &str, _: FileId) -> Result<(FileId, Option<u32>), LoadError> {
        if let Some(path) = folder::find(&self.programs, name)? {
            // Two files with one key cannot share its number.
            let number = self.trie.get(name).filter(|_| self.programs[&name::key(name)][0] == path);
            return Ok((sources.load(&path)?, number));
        }
        for folder in &self.search {
            if let Some(path) = folder::find(&folder::programs(folder), name)? {
                return Ok((sources.load(&path)?, None));
            }
        }
        Err(self.not_found(name))
    }

    fn first_free_number(&self) -> u32 {
        self.programs().map(|(_, number, _)| number + 2).max().unwrap_or(1)
    }
}

fn require_name(name: &str, language: Language) -> Outcome {
    name::fault(name, language).map_or(Ok(()), |fault| Err(fault.into()))
}
