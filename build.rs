//! Builds each language's runtime and pre-links it to one object, `OUT_DIR/LANGUAGE.o`, for the compiler to embed.
//!
//! Stable Cargo cannot hand a static library to a dependent crate, so a nested Cargo builds one from a generated
//! package. `docs/build-scripts.md` says what that build takes over from the project around it.

#[path = "src/embed"]
mod embed {
    pub mod backtrace;
    pub mod flags;
    pub mod nested;
    pub mod package;
    pub mod prelink;
    pub mod process;
    pub mod project;
}

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use embed::{nested::Nested, package, prelink::prelink, process::Result, project::Project};

/// Each with its runtime calls, and those of them that are optional.
const LANGUAGES: &[(&str, &[tercet_abi::Call], &[tercet_abi::Call])] = &[
    #[cfg(feature = "alice")]
    ("alice", tercet_abi::alice::calls::ALL, &[]),
    #[cfg(feature = "prolog")]
    ("prolog", tercet_abi::prolog::calls::ALL, tercet_abi::prolog::calls::PARTS),
    #[cfg(feature = "tutor")]
    ("tutor", tercet_abi::tutor::calls::ALL, &[]),
];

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
    let object = |language| out.join(format!("{language}.o"));
    if cfg!(clippy) || env::var_os("DOCS_RS").is_some() {
        return LANGUAGES.iter().try_for_each(|(language, ..)| Ok(fs::write(object(language), [])?));
    }
    let work = work_folder(&out);
    fs::create_dir_all(&work)?;
    // One project may build this crate twice at once, as a dependency and as a build dependency.
    let turn = fs::File::create(work.join("turn"))?;
    turn.lock()?;

    let project = Project::find()?;
    let nested = Nested::new(&project, &work)?;
    for (language, calls, optional) in LANGUAGES {
        let package = package::write(language, &project, &work)?;
        let library = nested.build(language, &package)?;
        prelink(&library, calls, optional, &object(language))?;
    }
    Ok(())
}

/// Each set of features has an `OUT_DIR` of its own, `PROFILE/build/tercet-HASH/out`. They share `PROFILE/runtimes`.
fn work_folder(out: &Path) -> PathBuf {
    let scripts = out.ancestors().nth(2).filter(|folder| folder.ends_with("build") && out.ends_with("out"));
    scripts.and_then(Path::parent).unwrap_or(out).join("runtimes")
}
