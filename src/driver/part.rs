//! One object's worth of a build: a whole program, or one lesson.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tercet_frontend::{
    diagnostic::{Diagnostic, Message, Place, has_errors},
    source::{Files, LoadError, has_extension, reason, stem},
};

use crate::{
    disk::{Disk, Observation},
    job::Job,
    language::{Interface, Language},
    pipeline,
    settings::Settings,
};

/// How far to take a part.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Check,
    Lower,
    Object,
}

/// What compiling gave. The cache stores it.
#[derive(Default, Serialize, Deserialize)]
pub struct Part {
    pub messages: Vec<Message>,
    pub observations: Vec<Observation>,
    /// `None` in a language that compiles whole programs, and for a lesson too broken to tell.
    pub lesson: Option<Lesson>,
    /// Empty after an error, and short of [`Depth::Object`].
    #[serde(skip)]
    pub object: Vec<u8>,
}

/// A lesson's [`Interface`] in a form that can be stored.
#[derive(Clone, Serialize, Deserialize)]
pub struct Lesson {
    pub name: String,
    pub units: Vec<String>,
    pub jumpouts: Vec<Jumpout>,
}

/// A [`Reference`](crate::language::Reference) in a form that can be stored.
#[derive(Clone, Serialize, Deserialize)]
pub struct Jumpout {
    pub lesson: String,
    pub unit: Option<String>,
    pub place: Place,
    pub required: bool,
}

/// Of the note in an object.
const NOTE_VERSION: u32 = 1;

/// What an object says of itself, so that it can be linked without its source.
#[derive(Serialize, Deserialize)]
struct Note {
    #[serde(flatten)]
    origin: Origin,
    target: String,
    lesson: Option<Lesson>,
}

/// What a note has in every version, so that any compiler can say what made it.
#[derive(Serialize, Deserialize)]
struct Origin {
    version: u32,
    /// The compiler and its version, which is also that of the runtime's calls.
    compiler: String,
}

pub fn is_object(path: &Path) -> bool {
    has_extension(path, &["o"])
}

/// Reads and checks `paths` as one program. Gives it even if it has errors.
pub fn check<L: Language>(job: &mut Job, paths: &[PathBuf]) -> Option<L::Program> {
    let mut files = Vec::new();
    for path in paths {
        match job.sources.load(path) {
            Ok(file) if files.contains(&file) => {}
            Ok(file) => files.push(file),
            Err(error) => job.diagnostics.push(Diagnostic::general(error.to_string())),
        }
    }
    if has_errors(&job.diagnostics) {
        return None;
    }
    let program = L::check(job, &files);
    assert!(program.is_some() || has_errors(&job.diagnostics), "a program was rejected without a reason");
    program
}

pub fn compile<L: Language>(paths: &[PathBuf], settings: &Settings, depth: Depth) -> Part {
    let mut job = Job::new(settings, L::SPELLING);
    let mut part = Part::default();
    if let Some(program) = check::<L>(&mut job, paths) {
        part.lesson = L::SEPARATE
            .map(|separate| Lesson::new((separate.name)(&stem(&paths[0])), (separate.interface)(&program), &job));
        let module = (depth >= Depth::Lower && !has_errors(&job.diagnostics)).then(|| L::lower(&mut job, &program));
        drop(program);
        if let Some(module) = module.filter(|_| depth == Depth::Object && !has_errors(&job.diagnostics)) {
            match pipeline::object(module, settings, Note::new::<L>(settings, part.lesson.clone()).into_bytes()) {
                Ok(object) => part.object = object,
                Err(problem) => job.diagnostics.push(problem),
            }
        }
    }
    Part { messages: job.take_messages(), observations: job.disk.observations(), ..part }
}

/// Reads an object that `-c` made.
pub fn read_object<L: Language>(path: &Path, settings: &Settings) -> Part {
    let disk = Disk::default();
    let read = || -> Result<Part, String> {
        let object = disk.read(path, u32::MAX as usize).map_err(|error| reason(&error))?;
        let note = Note::read::<L>(&object, settings)?;
        Ok(Part { lesson: note.lesson, object, ..Part::default() })
    };
    let part = read().unwrap_or_else(|reason| {
        let problem = Diagnostic::general(LoadError::Unreadable { path: path.to_owned(), reason }.to_string());
        Part { messages: vec![problem.into()], ..Part::default() }
    });
    Part { observations: disk.observations(), ..part }
}

impl Lesson {
    fn new(name: String, Interface { units, references }: Interface, job: &Job) -> Lesson {
        let jumpouts = references.into_iter().map(|reference| Jumpout {
            lesson: reference.lesson,
            unit: reference.unit,
            place: Place::new(&job.sources, reference.span),
            required: reference.required,
        });
        Lesson { name, units, jumpouts: jumpouts.collect() }
    }
}

impl Note {
    fn new<L: Language>(settings: &Settings, lesson: Option<Lesson>) -> Note {
        let compiler = format!("{} {}", L::COMMAND, env!("CARGO_PKG_VERSION"));
        Note { origin: Origin { version: NOTE_VERSION, compiler }, target: settings.target_name(), lesson }
    }

    /// The error says why the object cannot be linked.
    fn read<L: Language>(object: &[u8], settings: &Settings) -> Result<Note, String> {
        let foreign = || format!("it is not an object that `{} -c` made", L::COMMAND);
        let bytes = tercet_backend::read_note(object).ok_or_else(foreign)?;
        let Origin { version, compiler } = serde_json::from_slice(bytes).map_err(|_| foreign())?;
        let wanted = Note::new::<L>(settings, None);
        let this = wanted.origin.compiler;
        if version != NOTE_VERSION {
            return Err(format!(
                "{compiler} made it in format version {version}, and {this} reads version {NOTE_VERSION}"
            ));
        }
        if compiler != this {
            return Err(format!("it was made by {compiler}, and this is {this}"));
        }
        let note: Note = serde_json::from_slice(bytes).map_err(|_| foreign())?;
        if note.target != wanted.target {
            return Err(format!("it was made for {}, not for {}", note.target, wanted.target));
        }
        Ok(note)
    }

    fn into_bytes(mut self) -> Vec<u8> {
        // An object must not depend on the folder that it was built in.
        for jumpout in self.lesson.iter_mut().flat_map(|lesson| &mut lesson.jumpouts) {
            jumpout.place.file = jumpout.place.file.rsplit('/').next().unwrap_or_default().to_owned();
        }
        serde_json::to_vec(&self).expect("a note holds only text and numbers")
    }
}
