//! Takes the printing of backtraces out of a release build's runtime.
//!
//! Rust's standard library can read DWARF and compressed sections, to name the frames of a panic. That is an eighth of a
//! small Prolog executable, and stable Rust has no switch for it. All of it hangs from one function, so that is made to
//! return at once and to refer to nothing, and the linker drops the rest. A panic still prints its message and place.
//!
//! If the function is not found, as under another version of Rust, the object stays as it is.

use std::ops::Range;

const SECTION_HEADER: usize = 64;
/// The type of a section of relocations.
const RELA: usize = 4;

/// By ELF's number for a processor, the code of a function that gives 0, which is `fmt::Result::Ok`.
const RETURN_ZERO: [(usize, &[u8]); 2] =
    [(62, &[0x31, 0xc0, 0xc3]), (183, &[0x00, 0x00, 0x80, 0x52, 0xc0, 0x03, 0x5f, 0xd6])];

/// `object` is 64-bit little-endian ELF, with a section for each function.
pub fn remove_printing(object: &mut [u8]) -> Option<()> {
    let number = |range: Range<usize>| Some(object.get(range)?.iter().rfold(0, |sum, &it| sum << 8 | usize::from(it)));
    let (_, code) = RETURN_ZERO.into_iter().find(|&(machine, _)| number(18..20) == Some(machine))?;
    let (table, count) = (number(40..48)?, number(60..62)?);
    let header = |section: usize| table + section * SECTION_HEADER;
    let field = |section: usize, at: usize, size: usize| number(header(section) + at..header(section) + at + size);
    let names = field(number(62..64)?, 24, 8)?;
    let is_printer = |section: &usize| {
        let name = field(*section, 0, 4).and_then(|name| object.get(names + name..)?.split(|&it| it == 0).next());
        let name = String::from_utf8_lossy(name.unwrap_or_default());
        name.starts_with(".text.") && name.contains("DisplayBacktrace") && name.ends_with("Display3fmt")
    };
    let printer = (0..count).find(is_printer)?;
    let relocations = (0..count).find(|&it| field(it, 4, 4) == Some(RELA) && field(it, 44, 4) == Some(printer))?;
    let (start, size_field) = (field(printer, 24, 8)?, header(relocations) + 32);
    object[start..start + code.len()].copy_from_slice(code);
    object[size_field..size_field + 8].fill(0);
    Some(())
}
