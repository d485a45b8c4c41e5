//! The models of `benches/constraints`, beside GNU Prolog's solver.
//!
//! A model includes `_clpfd.pl`, and `gplc` gets `_gprolog.pl` in its place, which has the same searches. Both must
//! print the same answer. A ratio is `gplc`'s CPU time over ours, start-up included.

use std::{fs, path::Path, process::Command};

use crate::{
    measure::{measure, median},
    table::{Row, Table},
    tools::{compiler, installed, programs, scratch},
};

/// In kilobytes. GNU Prolog cannot start if they come to more than 2 GB.
const GPLC_STACKS: [(&str, &str); 3] = [("GLOBALSZ", "200000"), ("TRAILSZ", "100000"), ("CSTRSZ", "200000")];

pub fn run(table: &mut Table) {
    let (models, mut ratios) = (programs("constraints", "pl"), Vec::new());
    for (benchmark, model) in &models {
        table.run(benchmark, |table| compare(table, benchmark, model).map(|ratio| ratios.extend(ratio)));
    }
    table.add_mean("constraints", "gplc", &ratios, models.len());
}

/// Adds a row for each system, and gives the ratio if `gplc` is installed.
fn compare(table: &mut Table, benchmark: &str, model: &Path) -> Result<Option<f64>, String> {
    let scratch = scratch()?;
    let executable = scratch.path().join("program");
    let build = measure(compiler("prologc").arg(model).arg("-o").arg(&executable), b"")?;
    let native = median(&mut Command::new(&executable), b"")?;
    table.add(Row { relative: Some(1.0), compile_seconds: Some(build.cpu), ..Row::of(benchmark, "native", &native) });
    if !installed("gplc") {
        return Ok(None);
    }

    let beside = |name| model.with_file_name(name);
    for (from, to) in
        [(model, "model.pl"), (&beside("_gprolog.pl"), "_clpfd.pl"), (&beside("_common.pl"), "_common.pl")]
    {
        fs::copy(from, scratch.path().join(to)).map_err(|error| format!("{}: {error}", from.display()))?;
    }
    let mut gplc = Command::new("gplc");
    let build = measure(gplc.args(["--no-top-level", "model.pl", "-o", "program"]).current_dir(scratch.path()), b"")?;
    let peer = median(Command::new(&executable).envs(GPLC_STACKS), b"")?;
    if native.stdout != peer.stdout || native.stdout.is_empty() {
        return Err(format!("native code answers `{:.100}`, and gplc `{:.100}`", native.stdout, peer.stdout));
    }
    let relative = Some(peer.cpu / native.cpu);
    table.add(Row { relative, compile_seconds: Some(build.cpu), ..Row::of(benchmark, "gplc", &peer) });
    Ok(relative)
}
