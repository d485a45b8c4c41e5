//! Writes the package whose static library holds one language's runtime.

use std::{
    collections::BTreeMap,
    env,
    fmt::Write,
    fs,
    path::{Path, PathBuf},
};

use toml::de::DeTable;

use super::{process::Result, project::Project};

/// `shipped` goes into a release build of the compilers. `quick` is soon built and soon rebuilt, and optimises lightly.
/// The tests do wait for Prolog's collector, and one unit for each of its crates keeps programs small.
///
/// A project's configuration may change `release`, which both must inherit from, so all that matters is set again.
const PROFILES: &str = r#"
[profile.shipped]
inherits = "release"
opt-level = 3
lto = "fat"
codegen-units = 1
panic = "abort"
debug = false
debug-assertions = false
overflow-checks = false
package.libsqlite3-sys.opt-level = "s"

[profile.quick]
inherits = "shipped"
opt-level = 1
lto = "off"
codegen-units = 16
incremental = true
package.libsqlite3-sys.opt-level = 0
package.tercet-prolog = { opt-level = 3, codegen-units = 1 }
package.tercet-reader.codegen-units = 1
"#;

/// By the source that is patched and the crate's name, where the crate is instead, as the inside of a TOML table.
type Patches = BTreeMap<(String, String), String>;

/// Gives the package's folder.
pub fn write(language: &str, project: &Project, work: &Path) -> Result<PathBuf> {
    let package = work.join(format!("{language}-package"));
    fs::create_dir_all(&package)?;
    let lock_file = project.root.join("Cargo.lock");
    let lock = fs::read_to_string(&lock_file).unwrap_or_default();
    if !lock.is_empty() {
        println!("cargo::rerun-if-changed={}", lock_file.display());
    }

    let runtime = format!("tercet-{language}");
    let mut patches = patches_of(&project.root)?;
    let source = match repository_of(&runtime, &lock)? {
        // Once vendored, a crate from Git still names its siblings by paths that hold only in the repository.
        Some(repository) => repository,
        None => {
            let folders = runtime_folders();
            // A packaged runtime names its siblings by version alone.
            for (name, folder) in &folders {
                patches.insert(("crates-io".into(), name.clone()), format!("path = {}", quoted(folder)));
                println!("cargo::rerun-if-changed={folder}/Cargo.toml");
            }
            format!("path = {}", quoted(&folders[&runtime]))
        }
    };
    let mut manifest = format!(
        "[package]\nname = \"{language}\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [lib]\npath = \"lib.rs\"\ncrate-type = [\"staticlib\"]\n\n\
         [dependencies]\n{runtime} = {{ {source} }}\n{PROFILES}\n[patch]\n"
    );
    for ((source, name), place) in &patches {
        writeln!(manifest, "{}.{name} = {{ {place} }}", quoted(source))?;
    }
    write_if_changed(&package.join("Cargo.toml"), &manifest)?;
    write_if_changed(&package.join("lib.rs"), &format!("extern crate tercet_{language};\n"))?;
    // The runtimes are dependencies of this crate too, so the project's lock file has all that they need.
    write_if_changed(&package.join("Cargo.lock"), &lock)?;
    Ok(package)
}

/// Where each runtime crate is: in this checkout, or if they come from separate archives, where its `links` metadata says.
/// In a target folder that several checkouts share, Cargo may keep the metadata of another.
fn runtime_folders() -> BTreeMap<String, String> {
    let checkout = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let folders = env::vars_os().filter_map(|(name, folder)| {
        let name = name.to_str()?.strip_prefix("DEP_TERCET_")?.strip_suffix("_DIR")?.to_lowercase().replace('_', "-");
        let own = checkout.join("runtime").join(&name);
        let folder = if own.join("Cargo.toml").is_file() { own.into_os_string() } else { folder };
        Some((format!("tercet-{name}"), folder.into_string().ok()?))
    });
    folders.collect()
}

/// The `[patch]` tables of the workspace in `root`.
fn patches_of(root: &Path) -> Result<Patches> {
    let text = fs::read_to_string(root.join("Cargo.toml"))?;
    let manifest = DeTable::parse(&text)?.into_inner();
    let mut patches = Patches::new();
    for (source, crates) in manifest.get("patch").and_then(|it| it.get_ref().as_table()).into_iter().flatten() {
        for (name, place) in crates.get_ref().as_table().into_iter().flatten() {
            let keys = place.get_ref().as_table().into_iter().flatten().filter_map(|(key, value)| {
                let (key, value) = (key.get_ref(), value.get_ref().as_str()?);
                let value = if key == "path" { root.join(value).display().to_string() } else { value.to_owned() };
                Some(format!("{key} = {}", quoted(&value)))
            });
            patches.insert(
                (source.get_ref().to_string(), name.get_ref().to_string()),
                keys.collect::<Vec<_>>().join(", "),
            );
        }
    }
    Ok(patches)
}

/// How to depend on the crate `name`, if `lock` has it from Git: `git+URL?tag=v1#COMMIT` gives `git = "URL", tag = "v1"`.
fn repository_of(name: &str, lock: &str) -> Result<Option<String>> {
    let lock = DeTable::parse(lock)?.into_inner();
    let packages = lock.get("package").and_then(|it| it.get_ref().as_array()).into_iter().flatten();
    let mut sources = packages.filter_map(|package| {
        let field = |key| package.get_ref().get(key)?.get_ref().as_str();
        let is_ours = field("name")? == name && field("version")? == env!("CARGO_PKG_VERSION");
        field("source").filter(|_| is_ours)?.strip_prefix("git+")?.split('#').next()
    });
    Ok(sources.next().map(|source| {
        match source.split_once('?').and_then(|(url, it)| Some((url, it.split_once('=')?))) {
            Some((url, (kind, reference))) => {
                format!("git = {}, {kind} = {}", quoted(url), quoted(&unescaped(reference)))
            }
            None => format!("git = {}", quoted(source)),
        }
    }))
}

/// A URL's query as it was meant: `fix%2Fone` is `fix/one`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_at_checked(2).and_then(|(code, rest)| Some((u8::from_str_radix(code, 16).ok()?, rest))) {
            Some((byte, rest)) => bytes.extend([byte].into_iter().chain(rest.bytes())),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::write(path, text)?;
    }
    Ok(())
}

/// A TOML string.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
