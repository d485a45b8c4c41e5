//! Building a generated library of lessons of 300 lines each: from nothing, and again after one lesson changes.

use std::{fs, path::Path, process::Command};

use crate::{
    measure::{Run, measure},
    table::{Row, Table},
    tools::{compiler, scratch},
};

/// A unit is 27 lines, and a lesson has three more of its own.
const UNITS: usize = 11;

pub fn run(table: &mut Table) {
    for count in [100, 1000] {
        let name = format!("library/{count} lessons");
        table.run(&name, |table| {
            let scratch = scratch()?;
            let folder = scratch.path();
            fs::create_dir(folder.join("lessons")).map_err(|error| error.to_string())?;
            (0..count).try_for_each(|number| write_lesson(folder, number, count, "first"))?;
            table.add(row(&name, "from nothing", &build(folder, "first")?));
            write_lesson(folder, 0, count, "second")?;
            table.add(row(&name, "after one changed", &build(folder, "second")?));
            Ok(())
        });
    }
}

fn row<'a>(name: &'a str, what: &str, built: &Run) -> Row<'a> {
    let note = format!("{what}; the time is wall time");
    Row { seconds: Some(built.wall), compile_seconds: Some(built.cpu), note, ..Row::of(name, "tutorc", built) }
}

/// Builds the course, and checks that its first lesson is of this `edition` and computes rightly.
fn build(folder: &Path, edition: &str) -> Result<Run, String> {
    let built =
        measure(compiler("tutorc").args(["lessons", "--cache", "cache", "-o", "course"]).current_dir(folder), b"")?;
    let screen = measure(Command::new(folder.join("course")).args(["--lesson", "topic0"]), b"30\n")?.stdout;
    match [&format!("{edition} edition"), "Right, 1 so far"].into_iter().find(|text| !screen.contains(*text)) {
        Some(missing) => Err(format!("the first lesson does not show `{missing}`")),
        None => Ok(built),
    }
}

fn write_lesson(folder: &Path, number: usize, count: usize, edition: &str) -> Result<(), String> {
    let mut text = String::from("define  score=n1,tries=n2,total=n3,i=n4,ratio=v5,table(k)=n(10+k)\n");
    for unit in 0..UNITS {
        let (terms, following) = (4 + (number + unit) % 17, unit + 1);
        text += &format!(
            "unit    page{unit}
next    page{following}
at      305
write   Topic {number}, page {unit}, {edition} edition
        Add the first {terms} squares.
draw    505;560;1560;1505;505
calc    total⇐0
        tries⇐0
doto    1sum,i⇐1,{terms}
calc    table(i)⇐i×i
        total⇐total+table(i)
1sum
if      score>{unit}
.       calc    ratio⇐score/{following}
.       at      705
.       write   Your ratio is «s,ratio».
endif
arrow   1010
specs   okspell
ansv    total
calc    score⇐score+1
write   Right, «s,score» so far.
wrong   <i,do> (not,dont) know
write   Start with 1, 4 and 9.
no
calc    tries⇐tries+1
writec  tries-2,Try again.,Once more.,It is «s,total».
"
        );
    }
    text += &format!("unit    page{UNITS}\njumpout topic{},page0\n", (number + 1) % count);
    fs::write(folder.join(format!("lessons/topic{number}.tutor")), text).map_err(|error| error.to_string())
}
