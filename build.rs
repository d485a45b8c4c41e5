//! Builds each language's runtime and pre-links it to one object, `OUT_DIR/LANGUAGE.o`, for the compiler to embed.
//!
//! Stable Cargo cannot hand a static library to a dependent crate, so a nested Cargo builds one from a generated
//! package. It finds the runtime crates through their `links` metadata, which also works when they come from
//! separate archives. It works in `OUT_DIR`, or in `TERCET_RUNTIME_BUILD_DIR` if that is set.

use std::{
    collections::BTreeMap,
    env,
    error::Error,
    fmt::Write,
    fs,
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const LANGUAGES: &[(&str, &[tercet_abi::Call])] = &[
    #[cfg(feature = "alice")]
    ("alice", tercet_abi::alice::calls::ALL),
    #[cfg(feature = "prolog")]
    ("prolog", tercet_abi::prolog::calls::ALL),
    #[cfg(feature = "tutor")]
    ("tutor", tercet_abi::tutor::calls::ALL),
];

/// The runtime is optimised under both; `quick` leaves out link-time optimisation so that an edit is soon tested.
const PROFILES: &str = r#"
[profile.release]
lto = "fat"
codegen-units = 1
panic = "abort"

[profile.release.package.libsqlite3-sys]
opt-level = "s"

[profile.quick]
inherits = "release"
lto = false
codegen-units = 16
incremental = true
"#;

/// Joins the thousands of sections that Rust makes, one for each item, which would double the time of every link. Keeps
/// the unwinding tables, by which a debugger finds its way out of the runtime.
const LINKER_SCRIPT: &str = "SECTIONS {
    .text 0 : { *(.text .text.*) }
    .rodata 0 : { *(.rodata .rodata..L* .rodata._*) }
    .data.rel.ro 0 : { *(.data.rel.ro .data.rel.ro.*) }
    .gcc_except_table 0 : { *(.gcc_except_table .gcc_except_table.*) }
    .eh_frame 0 : { KEEP(*(.eh_frame)) }
    /DISCARD/ : { *(.llvmbc) *(.llvmcmd) }
}
";

fn main() -> ExitCode {
    match build_runtimes() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn build_runtimes() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let work = env::var_os("TERCET_RUNTIME_BUILD_DIR").map_or_else(|| out.join("runtime"), PathBuf::from);
    for (language, calls) in LANGUAGES {
        let object = out.join(format!("{language}.o"));
        if cfg!(clippy) || env::var_os("DOCS_RS").is_some() {
            fs::write(object, [])?;
            continue;
        }
        let package = write_package(language, &work)?;
        let library = build_library(language, &package, &work)?;
        watch_sources(&library)?;
        prelink(&library, calls, &object)?;
    }
    Ok(())
}

/// Writes a package whose static library holds the runtime of `language`, and gives its folder.
fn write_package(language: &str, work: &Path) -> Result<PathBuf> {
    let folders: BTreeMap<String, String> = env::vars_os()
        .filter_map(|(name, folder)| {
            let name = name.to_str()?.strip_prefix("DEP_TERCET_")?.strip_suffix("_DIR")?;
            Some((name.to_lowercase().replace('_', "-"), folder.into_string().ok()?))
        })
        .collect();
    let mut manifest = format!(
        "[package]\nname = \"{language}\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [lib]\npath = \"lib.rs\"\ncrate-type = [\"staticlib\"]\n\n\
         [dependencies]\ntercet-{language}.path = {}\n{PROFILES}\n[patch.crates-io]\n",
        quoted(&folders[language])
    );
    // A packaged runtime names its siblings by version alone.
    for (name, folder) in &folders {
        writeln!(manifest, "tercet-{name}.path = {}", quoted(folder))?;
        println!("cargo::rerun-if-changed={folder}/Cargo.toml");
    }
    let package = work.join(format!("{language}-package"));
    fs::create_dir_all(&package)?;
    write_if_changed(&package.join("Cargo.toml"), &manifest)?;
    write_if_changed(&package.join("lib.rs"), &format!("extern crate tercet_{language};\n"))?;
    if let Ok(lock) = fs::read_to_string("Cargo.lock") {
        println!("cargo::rerun-if-changed=Cargo.lock");
        write_if_changed(&package.join("Cargo.lock"), &lock)?;
    }
    Ok(package)
}

fn build_library(language: &str, package: &Path, work: &Path) -> Result<PathBuf> {
    let target = env::var("TARGET")?;
    let profile = if env::var("PROFILE")? == "release" { "release" } else { "quick" };
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["build", "--quiet", "--offline", "--profile", profile, "--target", &target, "--manifest-path"]);
    cargo.arg(package.join("Cargo.toml")).arg("--target-dir").arg(work).env("CARGO_BUILD_BUILD_DIR", work);
    // Nothing meant for the compiler may reach the runtime: not its features, profile, wrapper or flags.
    for (name, _) in env::vars_os() {
        let starts = ["CARGO_FEATURE_", "CARGO_CFG_", "CARGO_PROFILE_", "DEP_", "RUSTC_WORKSPACE_WRAPPER"];
        if starts.iter().any(|start| name.to_string_lossy().starts_with(start)) {
            cargo.env_remove(name);
        }
    }
    // Keeps the folders of whoever built the compiler out of its users' executables.
    let folders = [("CARGO_HOME", "cargo"), ("CARGO_MANIFEST_DIR", "tercet")];
    let flags =
        folders.map(|(name, short)| env::var(name).map(|folder| format!("--remap-path-prefix={folder}={short}")));
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.into_iter().flatten().collect::<Vec<_>>().join("\x1f"));

    if let Err(error) = run(&mut cargo) {
        if error.to_string().contains("could not compile") {
            return Err(error);
        }
        // Without `--locked`, `cargo install` may have fetched newer crates than the lock file names.
        _ = fs::remove_file(package.join("Cargo.lock"));
        run(&mut cargo)?;
    }
    Ok(work.join(target).join(profile).join(format!("lib{language}.a")))
}

/// Has this script run again when a source of `library` changes, as listed in the nested Cargo's own depfile.
fn watch_sources(library: &Path) -> Result<()> {
    let rule = fs::read_to_string(library.with_extension("d"))?.replace("\\ ", "\0");
    let work = library.ancestors().nth(3).ok_or("the library is not in a target folder")?;
    for source in rule.split_whitespace().skip(1).map(|word| word.replace('\0', " ")) {
        if !Path::new(&source).starts_with(work) {
            println!("cargo::rerun-if-changed={source}");
        }
    }
    Ok(())
}

/// Keeps what `calls` reach, without debug information or LLVM's bitcode.
fn prelink(library: &Path, calls: &[tercet_abi::Call], object: &Path) -> Result<()> {
    let script = object.with_extension("ld");
    fs::write(&script, LINKER_SCRIPT)?;
    let mut linker = Command::new(env::var_os("RUSTC_LINKER").unwrap_or_else(|| "cc".into()));
    linker.args(["-r", "-nostdlib", "-Wl,--gc-sections", "-Wl,-S,-X", "-T"]).arg(script);
    linker.args(calls.iter().map(|call| format!("-Wl,-u,{}", call.symbol)));
    run(linker.arg(library).arg("-o").arg(object))
}

fn run(command: &mut Command) -> Result<()> {
    let name = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("cannot run `{name}`: {error}"))?;
    if !output.status.success() {
        return Err(format!("`{name}` failed on a runtime:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(())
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
