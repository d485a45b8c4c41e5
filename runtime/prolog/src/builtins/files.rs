//! Files and folders by name.

use std::{
    borrow::Cow,
    env, fs,
    io::{self, ErrorKind},
    os::unix::fs::{MetadataExt, OpenOptionsExt},
    path::{Component, Path, PathBuf},
};

use crate::{
    cell::{Cell, Term},
    error::{Error, Expect, Kind, Outcome, Result},
    io::may_access_file,
    machine::Machine,
    number::Number,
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
    deterministic "time_file" / 2 => time_file;
    deterministic "$create_private" / 1 => create_private;
    deterministic "$may_access" / 2 => may_access;
    deterministic "directory_files" / 2 => directory_files;
    deterministic "absolute_file_name" / 2 => absolute_file_name;
    deterministic "working_directory" / 2 => working_directory;
}

/// An atom, or double-quoted text.
pub fn file_name<'a>(machine: &Machine, source: Cell) -> Result<Cow<'a, str>> {
    let text = machine.any_text(source.bound()?).ok().filter(|_| !source.is_number());
    let is_lenient = machine.syntax.dialect.has_lenient_streams();
    text.ok_or_else(|| {
        if is_lenient { Kind::Type("text", source) } else { Kind::Domain("source_sink", source) }.error()
    })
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
    work(Path::new(&*file_name(machine, name)?)).map_err(|cause| match cause.kind() {
        _ if !machine.syntax.dialect.has_lenient_streams() => refusal(action, name, cause),
        ErrorKind::NotFound | ErrorKind::AlreadyExists if action == "create" => {
            Kind::Existence("directory", name).error()
        }
        ErrorKind::NotFound => Kind::Existence("file", name).error(),
        _ => refusal(action, name, cause),
    })
}

fn rename_file(machine: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let new = file_name(machine, new)?;
    act(machine, "rename", old, |path| fs::rename(path, &*new).map(|()| true))
}

fn size_file(machine: &mut Machine, [name, size]: [Cell; 2]) -> Outcome {
    let bytes = act(machine, "access", name, Path::metadata)?.len();
    Ok(machine.unify_count(size, bytes as usize))
}

fn time_file(machine: &mut Machine, [name, time]: [Cell; 2]) -> Outcome {
    let status = act(machine, "access", name, Path::metadata)?;
    machine.unify_number(time, Number::Float(status.mtime() as f64 + status.mtime_nsec() as f64 / 1e9))
}

/// Makes a file that only its owner can open. It must be new, so that no link in its place is followed.
fn create_private(machine: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    act(machine, "create", name, |path| {
        fs::File::options().write(true).create_new(true).mode(0o600).open(path).map(|_| true)
    })
}

/// `mode` is as for the system's `access`.
fn may_access(machine: &mut Machine, [name, mode]: [Cell; 2]) -> Outcome {
    Ok(may_access_file(&file_name(machine, name)?, mode.expect_integer()? as i32))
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
    let path = act(machine, "access", name, |path| match machine.syntax.dialect.has_lenient_streams() {
        true => std::path::absolute(path).map(|path| without_dots(&path)),
        false => path.canonicalize().or_else(|_| std::path::absolute(path)),
    })?;
    Ok(machine.unify_atom(absolute, &path.to_string_lossy()))
}

/// Takes `..` out of a path without following links.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir { _ = plain.pop() } else { plain.push(part) }
    }
    plain
}

fn working_directory(machine: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let current = env::current_dir().map_err(|cause| refusal("access", old, cause))?.join("");
    Ok(machine.unify_atom(old, &current.to_string_lossy())
        && act(machine, "access", new.deref(), |path| env::set_current_dir(path).map(|()| true))?)
}
