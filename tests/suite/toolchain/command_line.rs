//! The options one by one, the exit statuses, and what happens when something outside the program is wrong.

use std::fs;

use serde_json::Value;

use super::{ANSWER, SAMPLES};
use crate::support::{Folder, files_under};

#[test]
fn a_build_is_silent_and_named_after_its_source() {
    for sample in SAMPLES {
        let folder = sample.folder();
        sample.compile(&folder, "").succeeds().prints("").reports_nothing();
        folder.run("./sample").succeeds().shows(ANSWER);
    }
}

#[test]
fn running_interpreting_and_checking_leave_no_file() {
    for sample in SAMPLES {
        let folder = sample.folder();
        sample.compile(&folder, "--run").succeeds().shows(ANSWER);
        sample.compile(&folder, "--interpret").succeeds().shows(ANSWER);
        sample.compile(&folder, "--check").succeeds().prints("");
        assert_eq!(files_under(&folder.path("")), [folder.path(sample.file)]);
    }
}

#[test]
fn every_stage_can_be_looked_at() {
    for sample in SAMPLES {
        let folder = sample.folder();
        assert_ne!(sample.compile(&folder, "--emit=ast").succeeds().stdout, "");
        sample.compile(&folder, "--emit=clif").succeeds().shows("block0");
        sample.compile(&folder, "--emit=asm").succeeds().shows("tercet_");
        sample.compile(&folder, "--emit=ir -o sample.ir").succeeds().prints("");
        let text = String::from_utf8(folder.read("sample.ir")).unwrap();
        assert_eq!(tercet_ir::parse(&text).unwrap().to_string(), text);
    }
}

#[test]
fn one_run_reports_every_error_and_keeps_the_old_output() {
    for sample in SAMPLES {
        let folder = Folder::with(&[(sample.file, sample.broken), ("sample", "old")]);
        let [first, second] = [1, 3].map(|line| format!("--> {}:{line}:", sample.file));
        let plain = sample.compile(&folder, "").exits(1).reports(&first).reports(&second).reports("^");
        assert!(!plain.stderr.contains('\x1b'));
        assert_eq!(folder.read("sample"), b"old");
        sample.compile(&folder, "--color always").exits(1).reports("\x1b[");
    }
}

#[test]
fn json_diagnostics_are_one_object_a_line() {
    for sample in SAMPLES {
        let folder = Folder::with(&[(sample.file, sample.broken)]);
        let report = sample.compile(&folder, "--message-format=json").exits(1).stderr;
        let messages: Vec<Value> = report.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let errors = messages.iter().filter(|it| it["severity"] == "error" && it["file"] == sample.file);
        assert_eq!(errors.map(|error| error["line"].clone()).collect::<Vec<_>>(), [1, 3], "{report}");
    }
}

#[test]
fn misuse_exits_with_2_and_harms_no_source() {
    for sample in SAMPLES {
        let folder = sample.folder();
        for (options, cause) in [
            ("--frobnicate", "--frobnicate"),
            ("--run --check", "cannot be used with"),
            ("--emit=poetry", "poetry"),
            ("-- word", "need `--run`"),
            (&format!("-o ./{}", sample.file), "would overwrite an input"),
            (&format!("--depfile {}", sample.file), "would overwrite an input"),
            ("-o .", "is a folder"),
            ("-o -", "standard output"),
            ("--depfile ./sample", "would overwrite the output"),
            ("-c --depfile sample.o", "would overwrite the output"),
            ("-O7", "invalid value"),
            ("-j 0", "invalid value"),
            ("--target pdp11", "cannot generate code for `pdp11`"),
            ("--cpu cyber73", "not a processor"),
        ] {
            sample.compile(&folder, options).exits(2).reports(cause);
        }
        for action in ["--check", "--interpret"] {
            folder.run(&format!("{} {action}", sample.compiler)).exits(2).reports("no input files");
        }
        assert_eq!(folder.read(sample.file), sample.text.as_bytes());
    }
}

#[test]
fn a_bad_value_for_a_languages_own_option_is_misuse() {
    for sample in SAMPLES {
        for (options, cause) in sample.bad_options {
            sample.compile(&sample.folder(), options).exits(2).reports(cause);
        }
    }
}

#[test]
fn a_source_in_another_language_is_sent_to_its_compiler() {
    for (sample, other) in SAMPLES.iter().zip(SAMPLES.iter().skip(1)) {
        other.folder().run(&format!("{} {}", sample.compiler, other.file)).exits(2).reports(other.compiler);
    }
}

#[test]
fn trouble_outside_the_program_is_named() {
    for sample in SAMPLES {
        let (folder, compile) = (sample.folder(), format!("{} {}", sample.compiler, sample.file));
        sample.compile(&Folder::new(), "").exits(1).reports("no such file");
        folder.shell(&format!("CC=no-such-cc {compile}")).exits(1).reports("`no-such-cc` was not found");
        folder.shell(&format!("CC=false {compile}")).exits(1).reports("the linker `false` failed");
        sample.compile(&folder, "-o missing/sample").exits(1).reports("cannot write `missing/sample`");
        folder.shell(&format!("{compile} --emit=ir >/dev/full")).exits(1).reports("no space left");
        folder.shell(&format!("{} --completions bash >/dev/full", sample.compiler)).exits(1).reports("no space left");
        folder.shell(&format!("ulimit -f 4; TMPDIR=. {compile}")).exits(1).reports("file too large");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}

#[test]
fn verbose_shows_the_linkers_warnings_and_survives_a_full_disk() {
    for sample in SAMPLES {
        let folder = sample.folder();
        folder.write("cc.sh", "echo mind the gap >&2; exec cc \"$@\"");
        let compile = format!("CC='sh cc.sh' {} {} -v", sample.compiler, sample.file);
        folder.shell(&compile).succeeds().reports("mind the gap");
        folder.shell(&format!("{compile} 2>/dev/full")).succeeds();
    }
}

#[test]
fn an_endless_source_is_refused_under_a_memory_cap() {
    for sample in SAMPLES {
        let script = format!("ulimit -v 2000000; {} /dev/zero --check", sample.compiler);
        Folder::new().shell(&script).exits(1).reports("over the limit of 64 MiB");
    }
}

#[test]
fn a_depfile_names_the_output_and_escapes_blanks() {
    for sample in SAMPLES {
        let folder = Folder::with(&[(&format!("my work/{}", sample.file), sample.text)]);
        folder.shell(&format!("{} my*/* -c -o out.o --depfile out.d", sample.compiler)).succeeds();
        let input = format!("my\\ work/{}", sample.file);
        assert_eq!(String::from_utf8(folder.read("out.d")).unwrap(), format!("out.o: {input}\n\n{input}:\n"));
    }
}

#[test]
fn help_version_and_completions() {
    for sample in SAMPLES {
        let ask = |option: &str| Folder::new().run(&format!("{} {option}", sample.compiler)).succeeds();
        ask("--help").shows(&format!("Examples:\n  {} ", sample.compiler));
        ask("--version").prints(&format!("{} {}\n", sample.compiler, env!("CARGO_PKG_VERSION")));
        for shell in ["bash", "zsh", "fish"] {
            ask(&format!("--completions {shell}")).shows(sample.compiler).shows("depfile");
        }
    }
}

#[test]
fn an_abort_is_owned_up_to() {
    for sample in SAMPLES {
        let folder = sample.folder();
        folder.write("abort.sh", "kill -ABRT $PPID");
        let script = format!("CC='sh abort.sh' TMPDIR=. {} {}", sample.compiler, sample.file);
        folder.shell(&script).exits(101).reports("a fault in Tercet").reports("please report it");
    }
}
