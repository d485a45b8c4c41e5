//! Writing results. A file appears whole or not at all.

use std::{
    fs::{self, Permissions},
    io::{self, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;
use tercet_frontend::{diagnostic::Diagnostic, source::reason};

/// How the name of a file that is still being written starts.
pub const UNFINISHED: &str = ".tercet-";

/// The permissions of a new file, before the user's mask.
#[derive(Clone, Copy)]
pub enum Mode {
    Data = 0o666,
    Executable = 0o777,
}

pub fn write(path: &Path, bytes: &[u8], mode: Mode) -> Result<(), Diagnostic> {
    replace(path, bytes, mode)
        .map_err(|error| Diagnostic::general(format!("cannot write `{}`: {}", path.display(), reason(&error))))
}

fn replace(path: &Path, bytes: &[u8], mode: Mode) -> io::Result<()> {
    // A device such as /dev/null must stay what it is, and a link must stay a link.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    Ok(unfinished(path.parent().unwrap_or(&path), bytes, mode)?.into_temp_path().persist(path)?)
}

/// A file in `folder` that holds `bytes`, and goes again unless it is given its name.
pub fn unfinished(folder: &Path, bytes: &[u8], mode: Mode) -> io::Result<NamedTempFile> {
    let permissions = Permissions::from_mode(mode as u32);
    let mut file = tempfile::Builder::new().prefix(UNFINISHED).permissions(permissions).tempfile_in(folder)?;
    file.write_all(bytes)?;
    Ok(file)
}

/// Whether two outputs are one file, which need not exist yet.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        path.canonicalize().ok().or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
    };
    real(one).is_some_and(|one| (one.is_file() || !one.exists()) && Some(one) == real(other))
}

/// Writes a line of `-v` to standard error. If that fails there is nowhere to say so.
pub fn remark(line: &str) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Refuses an `output` that is one of `inputs` under any name.
pub fn check_is_no_input(output: &Path, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let problem = if output.is_dir() {
        "is a folder"
    } else if let Ok(real) = output.canonicalize()
        && real.is_file()
        && inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real))
    {
        "would overwrite an input"
    } else {
        return Ok(());
    };
    Err(Diagnostic::general(format!("the output `{}` {problem}", output.display())).hint("choose another name for it"))
}

/// A rule for Make or Ninja. Each input also gets an empty rule, so that deleting one does not stop the next build.
pub fn depfile(targets: &[PathBuf], inputs: &[PathBuf]) -> Vec<u8> {
    let list = |paths: &[PathBuf]| paths.iter().map(|path| escape(path)).collect::<Vec<_>>();
    let inputs = list(inputs);
    let mut text = [list(targets).join(&b' '), inputs.join(&b' ')].join(&b": "[..]);
    text.extend(b"\n\n");
    for input in inputs {
        text.extend(input);
        text.extend(b":\n");
    }
    text
}

fn escape(path: &Path) -> Vec<u8> {
    let mut escaped = Vec::new();
    for &byte in path.as_os_str().as_encoded_bytes() {
        match byte {
            b' ' | b'\t' | b'#' | b':' => escaped.push(b'\\'),
            b'$' => escaped.push(b'$'),
            _ => {}
        }
        escaped.push(byte);
    }
    escaped
}
