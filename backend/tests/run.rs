//! Compiles IR text, links it with a C driver that computes the same thing, and runs it.

use std::path::Path;
use std::process::Command;

use tercet_backend::{Options, compile};

#[test]
fn compiled_ir_agrees_with_c() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let module = tercet_ir::parse(&std::fs::read_to_string(tests.join("kernels.ir")).unwrap()).unwrap();
    tercet_ir::verify(&module).unwrap();
    for optimize in [false, true] {
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("kernels-{optimize}"));
        let object = program.with_extension("o");
        std::fs::write(&object, compile(&module, &Options { optimize, verify: true, ..Options::default() }).unwrap())
            .unwrap();
        let linked =
            Command::new("cc").arg(tests.join("kernels.c")).arg(&object).arg("-lm").arg("-o").arg(&program).status();
        assert!(linked.unwrap().success());
        let output = Command::new(&program).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert!(output.status.success());
    }
}
