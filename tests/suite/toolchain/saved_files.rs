//! A source gives the same program however it was saved.

use super::{ANSWER, SAMPLES};
use crate::support::{Folder, finish};

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|latin1| u8::try_from(latin1).unwrap()).collect(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("{text}\x1A").into(),
        text.replace("    ", "\u{A0}   ").into(),
        format!("#!/usr/bin/env -S compiler --run\n{text}").into(),
    ]
}

#[test]
fn every_saved_form_gives_the_same_output() {
    for sample in SAMPLES {
        let folder = sample.folder();
        let clean = sample.compile(&folder, "--interpret").succeeds().shows(ANSWER).stdout;
        for form in saved_forms(sample.text) {
            folder.write(sample.file, form);
            sample.compile(&folder, "--interpret").succeeds().prints(&clean).reports_nothing();
        }
    }
}

#[test]
fn a_path_may_have_blanks_other_letters_and_an_upper_case_extension() {
    for sample in SAMPLES {
        let path = format!("mine øvelser/Første {}", sample.file.to_uppercase());
        let folder = Folder::with(&[(&path, sample.text)]);
        finish(folder.command(sample.compiler).args([&path, "-g", "--run"]), "").succeeds().shows(ANSWER);
    }
}

#[test]
fn an_ambiguous_file_is_refused_with_the_cause() {
    for sample in SAMPLES {
        let folder = Folder::new();
        folder.write(sample.file, [sample.text.as_bytes(), b"\xE5\n"].concat());
        sample.compile(&folder, "").exits(1).reports("mixes UTF-8 with another encoding");
        folder.write(sample.file, b"\x7FELF\x02\x01\x01\0\0");
        sample.compile(&folder, "").exits(1).reports("not plain text");
    }
}

#[test]
fn a_source_with_a_shebang_runs_as_a_script() {
    for sample in SAMPLES {
        let script = format!("#!/usr/bin/env -S {} --run\n{}", sample.compiler, sample.text);
        Folder::with(&[("script", &script)]).shell("chmod +x script && ./script").succeeds().shows(ANSWER);
    }
}
