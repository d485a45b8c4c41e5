//! `tercet::Build`, and the example project that uses it.

use std::{env, process::Command};

use tercet::Build;

use crate::support::{Folder, finish, project};

/// The example's `build.rs` runs inside this test binary, since Cargo would compile Cranelift a second time for it.
mod example {
    include!("../../../examples/cargo/build.rs");

    #[test]
    #[ignore = "another test runs it, with the folder and the variables that Cargo would give"]
    fn as_build_script() {
        main();
    }
}

#[test]
fn the_cargo_example_builds_runs_and_watches_every_input() {
    let folder = Folder::copy_of(&project("examples/cargo/src"));
    let mut script = Command::new(env::current_exe().unwrap());
    script.args(["--ignored", "--no-capture", "example::as_build_script"]).current_dir(project("examples/cargo"));
    let built = finish(script.env("OUT_DIR", folder.path("")), "").succeeds();
    built.shows("cargo:rerun-if-changed=src/routes.pl\n").shows("cargo:rerun-if-changed=src/roads.pl\n");
    finish(folder.command("rustc --edition 2024 main.rs").env("OUT_DIR", folder.path("")), "").succeeds();
    folder.run("./main herning odense").succeeds().prints("The shortest way is herning - vejle - odense, 145 km.\n");
}

fn build(folder: &Folder, input: &str) -> Build {
    let mut build = Build::new();
    build.file(folder.path(input)).out_dir(folder.path("")).cargo_metadata(false);
    build
}

#[test]
fn each_language_is_told_by_its_extension() {
    for sample in super::SAMPLES {
        let folder = sample.folder();
        let built = build(&folder, sample.file).try_compile("built").unwrap();
        assert_eq!(built.inputs(), [folder.path(sample.file)]);
        finish(&mut Command::new(built.executable()), "").succeeds().shows(super::ANSWER);
    }
}

#[test]
fn diagnostics_come_back_as_values() {
    for sample in super::SAMPLES {
        let folder = Folder::with(&[(sample.file, sample.broken)]);
        let error = build(&folder, sample.file).try_compile("built").unwrap_err();
        let errors = error.diagnostics().iter().filter(|diagnostic| diagnostic.is_error());
        let places: Vec<_> = errors.map(|error| (error.file().unwrap().to_owned(), error.line().unwrap())).collect();
        assert_eq!(places, [1, 3].map(|line| (folder.path(sample.file), line)));
    }
}

#[test]
fn misuse_is_an_error_and_no_panic() {
    let folder = Folder::with(&[("a.pl", "main."), ("a.cobol", "")]);
    let refusal = |build: &Build| build.try_compile("built").unwrap_err().to_string();
    assert!(refusal(&build(&folder, "a.cobol")).contains("none of the languages"));
    assert!(refusal(build(&folder, "a.pl").flag("--words=jones")).contains("not one of prologc's own options"));
    assert!(refusal(Build::new().out_dir(folder.path(""))).contains("nothing to compile"));
    assert!(refusal(build(&folder, "a.pl").start("menu")).contains("compiles no lessons"));
}

#[test]
fn the_output_folder_is_made() {
    let folder = Folder::with(&[("a.pl", "main.")]);
    let built = build(&folder, "a.pl").out_dir(folder.path("new/folder")).try_compile("built").unwrap();
    assert!(built.executable() == folder.path("new/folder/built") && built.executable().is_file());
}

/// A build script may keep these anywhere, and give an error to `Box<dyn Error + Send + Sync>`.
const _: fn() = || {
    fn shareable<T: Send + Sync + Clone + 'static>() {}
    shareable::<(Build, tercet::Output, tercet::Error, tercet::Diagnostic)>();
};
