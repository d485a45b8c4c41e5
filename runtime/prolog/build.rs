//! Indexes the text of `library/*.pl` by name, so that a program parses only the predicates that it calls. Also tells
//! the root package's build script where Cargo put this crate's source.
//!
//! In the library, a clause or a directive starts in the first column, and a head starts with its name. No quoted
//! text goes on in another line.

use std::{env, error::Error, fmt::Write, fs, ops::Range, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::var("CARGO_MANIFEST_DIR")?;
    println!("cargo::metadata=dir={folder}");
    println!("cargo::rerun-if-changed=library");

    let mut paths = Vec::new();
    for entry in fs::read_dir(Path::new(&folder).join("library"))? {
        paths.push(entry?.path());
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    paths.sort();

    let (mut files, mut texts, mut index) = (String::new(), String::new(), String::new());
    for (file, path) in paths.iter().enumerate() {
        let (name, text) = (path.file_name().unwrap_or_default(), compact(&fs::read_to_string(path)?));
        writeln!(files, "({name:?}, include_str!({path:?})),")?;
        writeln!(texts, "({name:?}, {text:?}),")?;
        for (name, text) in passages(&text) {
            writeln!(index, "Passage {{ file: {file}, name: {name:?}, text: {text:?} }},")?;
        }
    }
    let code = format!(
        "/// The name and the text of each file of the library.\n\
         pub const LIBRARY: &[(&str, &str)] = &[{files}];\n\
         static COMPACT: &[(&str, &str)] = &[{texts}];\nstatic PASSAGES: &[Passage] = &[{index}];\n"
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("library.rs"), code)?)
}

/// The text that executables carry: without its lines of comment, and with one blank for any indentation.
fn compact(text: &str) -> String {
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('%'));
    lines.flat_map(|line| [if line.starts_with(' ') { " " } else { "" }, line.trim_start(), "\n"]).collect()
}

/// Each name's place in the text, with the place of a directive that mentions it or a run of its clauses.
fn passages(text: &str) -> Vec<(Range<usize>, Range<usize>)> {
    let lines = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let starts: Vec<_> = lines.filter(|&at| text[at..].starts_with(|c: char| c != '%' && !c.is_whitespace())).collect();
    let mut passages: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    for (&start, &end) in starts.iter().zip(starts.iter().skip(1).chain([&text.len()])) {
        if text[start..].starts_with(":-") {
            let end = text[start..end].find(".\n").map_or(end, |stop| start + stop + 2);
            let mut at = start;
            while at < end {
                let name = name_at(text, at);
                at = name.end.max(at + 1) + usize::from(text.as_bytes()[at] == b'\'');
                if !name.is_empty() && text[at..].starts_with(['(', '/']) {
                    passages.push((name, start..end));
                }
            }
            continue;
        }
        let name = name_at(text, start);
        match passages.last_mut() {
            Some((last, run)) if text[last.clone()] == text[name.clone()] && run.end == start => run.end = end,
            _ => passages.push((name, start..end)),
        }
    }
    passages
}

/// The name that starts here, without its quotes.
fn name_at(text: &str, at: usize) -> Range<usize> {
    match text[at..].strip_prefix('\'') {
        Some(rest) => at + 1..at + 1 + rest.find('\'').unwrap_or(0),
        None => at..at + text[at..].find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(0),
    }
}
