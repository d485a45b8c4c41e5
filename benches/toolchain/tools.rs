//! Where the benchmarks find their compilers, and put their files.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;

/// GNU Prolog has no collector, and its stacks do not grow. The sizes are in KiB.
pub const GPLC_STACKS: [(&str, &str); 3] = [("GLOBALSZ", "1400000"), ("LOCALSZ", "300000"), ("TRAILSZ", "200000")];

/// One of our compilers, from the same build as the benchmarks, or from the folder that `TERCET_BENCH_BIN` names.
pub fn compiler(name: &str) -> Command {
    let own = || env::current_exe().expect("a running program has a path").with_file_name("..");
    Command::new(env::var_os("TERCET_BENCH_BIN").map_or_else(own, Into::into).join(name))
}

/// The programs in a folder of `benches`, each with its benchmark's name. One that starts with `_` is only a part.
pub fn programs(folder: &str, extension: &str) -> Vec<(String, PathBuf)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(folder));
    let named = |path: PathBuf| {
        let stem = path.file_stem()?.to_str().filter(|stem| !stem.starts_with('_'))?;
        (path.extension()? == extension).then(|| (format!("{folder}/{stem}"), path.clone()))
    };
    let mut programs: Vec<_> =
        entries.into_iter().flatten().flatten().filter_map(|entry| named(entry.path())).collect();
    programs.sort();
    programs
}

pub fn installed(tool: &str) -> bool {
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(tool).is_file())
}

/// A folder that is deleted when the result is dropped.
pub fn scratch() -> Result<TempDir, String> {
    tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).map_err(|error| format!("no scratch folder: {error}"))
}
