//! `-g`, as `gdb` sees it.

use super::{SAMPLES, Sample};
use crate::support::installed;

#[test]
fn gdb_breaks_and_steps_by_source_line() {
    if !installed("gdb") {
        return;
    }
    for sample @ Sample { file, steps: [stop, next], .. } in SAMPLES {
        let folder = sample.folder();
        let listed = |line: u32| format!("\n{line}\t{}\n", sample.text.lines().nth(line as usize - 1).unwrap());
        folder.write("commands", format!("break {file}:{stop}\nrun\nstep\n"));
        for level in ["-O0", "-O2"] {
            sample.compile(&folder, &format!("-g {level}")).succeeds();
            let session = folder.run("gdb -batch -nx -x commands sample");
            session.shows(&format!("at {file}:{stop}\n")).shows(&listed(*stop)).shows(&listed(*next));
        }
    }
}
