//! Files and folders by name.

use std::{
    borrow::Cow,
    env, fs,
    io::{self, ErrorKind},
    path::Path,
};

use crate::{
    cell::{Cell, Term},
    error::{Error, Expect, Kind, Outcome, Result},
    machine::Machine,
};

entries! {
    deterministic "exists_file" / 1 => |machine, [name]| act(machine, "access", name, |path| Ok(path.is_file()));
    deterministic "exists_directory" / 1 => |machine, [name]| act(machine, "access", name, |path| Ok(path.is_dir()));
    deterministic "delete_file" / 1 =>
        |machine, [name]| act(machine, "delete", name, |path| fs::remove_file(path).map(|()| true));
    deterministic "make_directory" / 1 =>
        |machine, [name]| act(machine, "create", name, |path| fs::create_dir(path).map(|()| true));
    deterministic "delete_directory" / 1 =>
        |machine, [name]| act(machine, "delete", name, |path| fs::remove_dir(path).map(|()| true));
    deterministic "rename_file" / 2 => rename_file;
    deterministic "size_file" / 2 => size_file;
    deterministic "directory_files" / 2 => directory_files;
    deterministic "absolute_file_name" / 2 => absolute_file_name;
    deterministic "working_directory" / 2 => working_directory;
}

/// An atom, or double-quoted text.
pub fn file_name<'a>(machine: &Machine, source: Cell) -> Result<Cow<'a, str>> {
    let text = machine.any_text(source.bound()?).ok().filter(|_| !source.is_number());
    text.ok_or_else(|| Kind::Domain("source_sink", source).error())
}

/// The error for a file that the operating system will not act on.
pub fn refusal(action: &'static str, source: Cell, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Kind::Existence("source_sink", source),
        ErrorKind::PermissionDenied | ErrorKind::IsADirectory | ErrorKind::ReadOnlyFilesystem => {
            Kind::Permission(action, "source_sink", source)
        }
        _ => Kind::Io(action, source, cause),
    }
    .error()
}

fn act<T>(machine: &Machine, action: &'static str, name: Cell, work: impl FnOnce(&Path) -> io::Result<T>) -> Result<T> {
    work(Path::new(&*file_name(machine, name)?)).map_err(|cause| refusal(action, name, cause))
}

fn rename_file(machine: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let new = file_name(machine, new)?;
    act(machine, "rename", old, |path| fs::rename(path, &*new).map(|()| true))
}

fn size_file(machine: &mut Machine, [name, size]: [Cell; 2]) -> Outcome {
    let bytes = act(machine, "access", name, Path::metadata)?.len();
    Ok(machine.unify_count(size, bytes as usize))
}

/// The names are sorted, and `.` and `..` are among them.
fn directory_files(machine: &mut Machine, [name, list]: [Cell; 2]) -> Outcome {
    let mut names: Vec<_> =
        act(machine, "access", name, |path| path.read_dir()?.map(|it| Ok(it?.file_name())).collect())?;
    names.extend([".".into(), "..".into()]);
    let mut names: Vec<_> = names.iter().map(|name| machine.atom(&name.to_string_lossy())).collect();
    machine.sort_terms(&mut names, false);
    machine.unify_list(list, &names)
}

fn absolute_file_name(machine: &mut Machine, [name, absolute]: [Cell; 2]) -> Outcome {
    let path = act(machine, "access", name, |path| path.canonicalize().or_else(|_| std::path::absolute(path)))?;
    Ok(machine.unify_atom(absolute, &path.to_string_lossy()))
}

fn working_directory(machine: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let current = env::current_dir().map_err(|cause| refusal("access", old, cause))?.join("");
    Ok(machine.unify_atom(old, &current.to_string_lossy())
        && act(machine, "access", new.deref(), |path| env::set_current_dir(path).map(|()| true))?)
}
