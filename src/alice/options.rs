//! ALICE's own options, and the dialect that they ask for.

use std::{ffi::OsStr, path::Path};

use tercet_abi::alice::settings::{MAX_WORD_LENGTH, Settings};
use tercet_frontend::{
    alice::{Dialect, Keywords},
    diagnostic::{Diagnostic, has_errors},
    source::Span,
};

use crate::language::{self, Flag, Job, Takes};

pub const FLAGS: &[Flag] = &[
    Flag { name: "word-length", takes: Takes::Number(1, MAX_WORD_LENGTH as u64), help: "Bits in a word [default: 6]" },
    Flag { name: "bit-true", takes: Takes::Text("CHARACTER"), help: "How a 1 bit is printed [default: 1]" },
    Flag { name: "bit-false", takes: Takes::Text("CHARACTER"), help: "How a 0 bit is printed [default: 0]" },
    Flag { name: "keep-blanks", takes: Takes::Nothing, help: "Print the blanks in PRINT=text=" },
    Flag { name: "keywords", takes: Takes::File, help: "Rename keywords by the OLD,NEW lines of FILE" },
    Flag { name: "messages", takes: Takes::OneOf(&["en", "da"]), help: "English or Danish messages [default: en]" },
    Flag { name: "library", takes: Takes::Folder, help: "Where the prompt keeps saved programs [default: .]" },
];

/// The error is misuse.
pub fn settings(given: &language::Settings) -> Result<Settings, Diagnostic> {
    let mut settings = Settings { keep_blanks: given.flag("keep-blanks").is_some(), ..Settings::default() };
    // The language of messages comes first, for the sake of the others' errors.
    for flag in ["messages", "word-length", "bit-true", "bit-false"] {
        if let Some(value) = given.flag(flag).map(OsStr::to_string_lossy) {
            let set = settings.set(&flag.replace('-', ""), &tercet_text::plain(&value));
            set.map_err(|problem| Diagnostic::general(format!("`--{flag}`: {problem}")))?;
        }
    }
    settings.check().map(|()| settings).map_err(Diagnostic::general)
}

/// Gives `None` if it reported an error.
pub fn dialect(job: &mut Job) -> Option<Dialect> {
    let settings = settings(&job.settings).map_err(|problem| job.diagnostics.push(problem)).ok()?;
    let keywords = keywords(job, &settings);
    (!has_errors(&job.diagnostics)).then_some(Dialect { settings, keywords })
}

/// A line of the file is `OLD,NEW`, as after `CHANGELIBRARY`. A `#` begins a remark.
fn keywords(job: &mut Job, settings: &Settings) -> Keywords {
    let mut keywords = Keywords::default();
    let Some(path) = job.value("keywords").map(|path| Path::new(path).to_owned()) else { return keywords };
    match job.sources.load(&path) {
        Err(error) => job.diagnostics.push(Diagnostic::general(error.to_string())),
        Ok(file) => {
            let mut start = 0;
            for line in job.sources.text(file).split_inclusive('\n') {
                let pair = line.split('#').next().unwrap_or_default().trim_end();
                if !pair.is_empty()
                    && let Err(problem) = keywords.rename(pair, settings.language)
                {
                    job.diagnostics.push(Diagnostic::error(Span::new(file, start, start + pair.len()), problem));
                }
                start += line.len();
            }
        }
    }
    keywords
}
