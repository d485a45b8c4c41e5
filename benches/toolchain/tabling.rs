//! The programs of `benches/tabling`, beside `swipl -O`: CPU time and peak memory. Both must print the same answer.

use std::{path::Path, process::Command};

use crate::{
    measure::{measure, median},
    table::{Row, Table},
    tools::{compiler, installed, programs, scratch},
};

pub fn run(table: &mut Table) {
    let (programs, mut ratios) = (programs("tabling", "pl"), Vec::new());
    for (benchmark, source) in &programs {
        table.run(benchmark, |table| compare(table, benchmark, source).map(|ratio| ratios.extend(ratio)));
    }
    table.add_mean("tabling", "swipl", &ratios, programs.len());
}

/// Adds a row for each system, and gives the ratio of their times if `swipl` is installed.
fn compare(table: &mut Table, benchmark: &str, source: &Path) -> Result<Option<f64>, String> {
    let scratch = scratch()?;
    let executable = scratch.path().join("program");
    let build = measure(compiler("prologc").arg(source).arg("-o").arg(&executable), b"")?;
    let native = median(&mut Command::new(&executable), b"")?;
    table.add(Row { relative: Some(1.0), compile_seconds: Some(build.cpu), ..Row::of(benchmark, "native", &native) });
    if !installed("swipl") {
        return Ok(None);
    }

    let peer =
        median(Command::new("swipl").args(["-O", "--table-space=4g", "-g", "main", "-t", "halt"]).arg(source), b"")?;
    if native.stdout != peer.stdout || native.stdout.is_empty() {
        return Err(format!("native code answers `{:.100}`, and swipl `{:.100}`", native.stdout, peer.stdout));
    }
    let relative = Some(peer.cpu / native.cpu);
    let note = format!("{:.1} times the memory", peer.peak_bytes as f64 / native.peak_bytes as f64);
    table.add(Row { relative, note, ..Row::of(benchmark, "swipl", &peer) });
    Ok(relative)
}
