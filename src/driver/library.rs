//! Lessons that are compiled apart: finding them all, compiling them in parallel, and checking their links.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    num::NonZeroUsize,
    path::{Path, PathBuf},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use tercet_frontend::{
    diagnostic::{Diagnostic, Message, Severity},
    source::{Files, has_extension, stem},
};

use super::{
    cache::Cache,
    part::{self, Depth, Link, Part, is_object},
    report::{Failure, Report},
};
use crate::{
    disk::Disk,
    language::{Language, Separate},
    settings::Settings,
    threads,
};

/// Hears how many lessons are done, and how many are known of.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

pub struct Library {
    /// By name.
    pub lessons: BTreeMap<String, (PathBuf, Part)>,
    /// `None` is the index.
    pub start: Option<String>,
}

/// Takes the lessons among `inputs`, and those that they lead to, as far as `depth`.
pub fn gather<L: Language>(
    separate: &Separate<L::Program>,
    inputs: &[PathBuf],
    settings: &Settings,
    depth: Depth,
    progress: Progress,
    report: &mut Report,
) -> Result<Library, Failure> {
    let mut finder = Finder { name: separate.name, extensions: L::EXTENSIONS, folders: HashMap::new() };
    let mut wave = expand::<L>(inputs, report)?;
    let mut asked: HashSet<PathBuf> = wave.iter().cloned().collect();
    let mut lessons = BTreeMap::<String, (PathBuf, Part)>::new();
    let mut first = None;
    let cache = (depth == Depth::Object).then(|| Cache::open(settings)).flatten();
    let (done, compiled) = (AtomicUsize::new(0), AtomicUsize::new(0));

    while !wave.is_empty() {
        // With several lessons the threads are busy already.
        let each =
            Settings { jobs: NonZeroUsize::new(1).filter(|_| wave.len() > 1).or(settings.jobs), ..settings.clone() };
        let parts = threads::map(&wave, settings.threads(), |path| {
            let compile = || part::compile::<L>(std::slice::from_ref(path), &each, depth);
            let (part, fresh) = match &cache {
                _ if is_object(path) => (part::read_object::<L>(path, settings), false),
                Some(cache) => cache.get_or_compile(path, compile),
                None => (compile(), true),
            };
            compiled.fetch_add(fresh.into(), Relaxed);
            progress(done.fetch_add(1, Relaxed) + 1, asked.len());
            part
        });

        let mut wanted = Vec::new();
        for (path, mut part) in wave.into_iter().zip(parts) {
            report.add(std::mem::take(&mut part.messages), &part.observations);
            let name = part.lesson.as_ref().map_or_else(|| (separate.name)(&stem(&path)), |lesson| lesson.name.clone());
            if let Some((other, _)) = lessons.get(&name) {
                let (a, b) = (other.display(), path.display());
                report.reject(Diagnostic::general(format!("`{a}` and `{b}` are both the lesson `{name}`")));
                continue;
            }
            // Whoever links objects names them all.
            if !is_object(&path) {
                wanted.extend(links(&part).map(|link| (link.lesson.clone(), path.clone())));
            }
            first.get_or_insert_with(|| name.clone());
            lessons.insert(name, (path, part));
        }
        let mut found = BTreeMap::new();
        for (name, from) in wanted.into_iter().filter(|(name, _)| !lessons.contains_key(name)) {
            if let Some(path) = finder.find(&name, &from, &settings.search) {
                found.entry(name).or_insert(path);
            }
        }
        wave = found.into_values().filter(|path| asked.insert(path.clone())).collect();
    }

    if let Some(cache) = cache.filter(|_| compiled.load(Relaxed) > 0) {
        cache.trim();
    }
    if settings.verbose && depth == Depth::Object {
        eprintln!("compiled {} of {} lessons", compiled.into_inner(), lessons.len());
    }
    let start = match &settings.start {
        Some(start) => Some((separate.name)(start)),
        None => first.filter(|_| !settings.index && !inputs[0].is_dir()),
    };
    let library = Library { lessons, start };
    library.check_links(&finder, report);
    report.stop_at_errors().map(|()| library)
}

/// Replaces each folder by the lessons in it: those with the first of the language's extensions that any file has.
pub fn expand<L: Language>(inputs: &[PathBuf], report: &mut Report) -> Result<Vec<PathBuf>, Failure> {
    let disk = Disk::default();
    let mut paths = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            paths.push(input.clone());
            continue;
        }
        report.add_input(input.components().collect());
        let files = disk.list(input);
        let Some(&extension) = L::EXTENSIONS.iter().find(|&&it| files.iter().any(|file| has_extension(file, &[it])))
        else {
            let problem = Diagnostic::general(format!("the folder `{}` holds no lessons", input.display()));
            return Err(report.reject(problem.hint(format!("a lesson's file ends in `.{}`", L::EXTENSIONS[0]))));
        };
        paths.extend(files.into_iter().filter(|file| has_extension(file, &[extension])));
    }
    // A link gives a lesson a second name, so it counts as a file of its own.
    let mut seen = HashSet::new();
    paths.retain(|path| seen.insert((disk.identity(path), stem(path))));
    Ok(paths)
}

fn links(part: &Part) -> impl Iterator<Item = &Link> {
    part.lesson.iter().flat_map(|lesson| &lesson.links)
}

impl Library {
    fn check_links(&self, finder: &Finder, report: &mut Report) {
        if let Some(start) = self.start.as_ref().filter(|start| !self.lessons.contains_key(*start)) {
            let problem = Diagnostic::general(format!("there is no lesson named `{start}` to start with"));
            report.reject(problem.suggest(start, self.lessons.keys()));
        }
        for (path, part) in self.lessons.values() {
            for link in links(part) {
                let Some(problem) = self.fault(link, path, finder) else { continue };
                let severity = if link.required { Severity::Error } else { Severity::Warning };
                report.messages.push(Message { severity, place: Some(link.place.clone()), ..problem.into() });
            }
        }
    }

    fn fault(&self, Link { lesson: name, unit, .. }: &Link, from: &Path, finder: &Finder) -> Option<Diagnostic> {
        let Some((_, target)) = self.lessons.get(name) else {
            let known = self.lessons.keys().chain(finder.folders.values().flat_map(HashMap::keys));
            let hint = if is_object(from) {
                "name its object on the command line too".to_owned()
            } else {
                format!("put `{name}.{}` beside this lesson, or name its folder with `-L`", finder.extensions[0])
            };
            return Some(
                Diagnostic::general(format!("there is no lesson named `{name}`")).suggest(name, known).hint(hint),
            );
        };
        let units = &target.lesson.as_ref()?.units;
        let unit = unit.as_ref().filter(|unit| !units.contains(unit))?;
        Some(Diagnostic::general(format!("the lesson `{name}` has no unit named `{unit}`")).suggest(unit, units))
    }
}

/// Finds a lesson's file from its name, reading each folder once.
struct Finder {
    name: fn(&str) -> String,
    extensions: &'static [&'static str],
    folders: HashMap<PathBuf, HashMap<String, PathBuf>>,
}

impl Finder {
    fn find(&mut self, lesson: &str, from: &Path, search: &[PathBuf]) -> Option<PathBuf> {
        from.parent().into_iter().chain(search.iter().map(PathBuf::as_path)).find_map(|folder| {
            let lessons = self.folders.entry(folder.to_owned()).or_insert_with(|| {
                let files = Disk::default().list(folder);
                // Later entries win, so the first extension comes last.
                let with = |extension| files.iter().filter(move |file| has_extension(file, &[extension]));
                let files = self.extensions.iter().rev().copied().flat_map(with);
                files.map(|file| ((self.name)(&stem(file)), file.clone())).collect()
            });
            lessons.get(lesson).cloned()
        })
    }
}
