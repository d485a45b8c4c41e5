//! Links a runtime's static library to one object, which has only what the runtime calls reach.
//!
//! `cc` is not asked to do it, since the linker behind it may be gold, which refuses to drop sections from an object,
//! or mold, which takes no script. Any of them can link the result.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use tercet_abi::Call;

use super::{
    backtrace,
    process::{Result, run},
};

/// Joins the thousands of sections that Rust makes, one for each item, which would double the time of every link. Keeps
/// the unwinding tables, by which a debugger finds its way out of the runtime.
const JOINED: &str = "
    .text 0 : { *(.text .text.*) }
    .rodata 0 : { *(.rodata .rodata..L* .rodata._*) }
    .data.rel.ro 0 : { *(.data.rel.ro .data.rel.ro.*) }
    .gcc_except_table 0 : { *(.gcc_except_table .gcc_except_table.*) }
";
const ALWAYS: &str = "
    .eh_frame 0 : { KEEP(*(.eh_frame)) }
    /DISCARD/ : { *(.llvmbc) *(.llvmcmd) }
";

/// `optional` are those of `calls` that few programs make. The sections that only they reach are not joined, so that the
/// link of a program without them drops those.
pub fn prelink(library: &Path, calls: &[Call], optional: &[Call], object: &Path) -> Result<()> {
    let mut failures = Vec::new();
    for linker in linkers() {
        match prelink_with(&linker, library, calls, optional, object) {
            Ok(()) => return Ok(()),
            Err(error) => failures.push(error.to_string()),
        }
    }
    Err(format!("a runtime needs GNU ld or LLD to be pre-linked\n{}", failures.join("\n")).into())
}

fn prelink_with(linker: &Path, library: &Path, calls: &[Call], optional: &[Call], object: &Path) -> Result<()> {
    let link = |input: &Path, calls: &[Call], sections: &str, output: &Path| -> Result<Command> {
        let script = object.with_extension("ld");
        fs::write(&script, format!("SECTIONS {{{sections}{ALWAYS}}}\n"))?;
        let mut command = Command::new(linker);
        // `mold -run` swaps every linker that is started for mold, by way of this variable.
        if env::var_os("MOLD_PATH").is_some() {
            command.env_remove("LD_PRELOAD");
        }
        command.args(["--relocatable", "--gc-sections", "--strip-debug", "--discard-locals", "-T"]).arg(&script);
        command.args(calls.iter().flat_map(|call| ["-u", call.symbol])).arg(input).arg("-o").arg(output);
        Ok(command)
    };
    if optional.is_empty() {
        return run(&mut link(library, calls, JOINED, object)?).map(drop);
    }
    let (whole, usual) = (object.with_extension("whole.o"), calls.iter().filter(|call| !optional.contains(call)));
    run(&mut link(library, calls, "", &whole)?)?;
    if env::var("PROFILE")? == "release" {
        let mut bytes = fs::read(&whole)?;
        backtrace::remove_printing(&mut bytes);
        fs::write(&whole, bytes)?;
    }
    let dropped = link(&whole, &usual.copied().collect::<Vec<_>>(), "", object)?.arg("--print-gc-sections").output()?;
    let dropped = String::from_utf8_lossy(&[dropped.stdout, dropped.stderr].concat()).into_owned();
    let apart = dropped.lines().filter_map(section_in).map(|name| format!("\n    {name} 0 : {{ *({name}) }}"));
    run(&mut link(&whole, calls, &(apart.collect::<String>() + JOINED), object)?)?;
    Ok(fs::remove_file(whole)?)
}

/// The section that a line of `--print-gc-sections` names: in quotes from GNU ld, and in brackets from LLD.
fn section_in(line: &str) -> Option<&str> {
    let is_plain = |name: &str| name.chars().all(|it| it.is_ascii_alphanumeric() || "._$".contains(it));
    let is_joined = |name: &str| [".text.", ".rodata.", ".data.rel.ro."].iter().any(|start| name.starts_with(start));
    line.split(['\'', '(', ')']).find(|name| is_joined(name) && is_plain(name))
}

/// The target's GNU ld, which leaves the smallest object; then the LLD that comes with Rust, and the system's.
fn linkers() -> [PathBuf; 3] {
    let ask = |variable, usual: &str, question| {
        run(Command::new(env::var_os(variable).unwrap_or_else(|| usual.into())).arg(question)).unwrap_or_default()
    };
    let gnu = Some(ask("RUSTC_LINKER", "cc", "-print-prog-name=ld.bfd")).filter(|path| !path.is_empty());
    let libraries = ask("RUSTC", "rustc", "--print=target-libdir");
    let gnu = gnu.unwrap_or_else(|| "ld.bfd".into());
    [gnu.into(), Path::new(&libraries).join("../bin/gcc-ld/ld.lld"), "ld.lld".into()]
}
