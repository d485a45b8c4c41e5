//! A section for the driver's own use, which the linker leaves out of executables.

use cranelift_object::object::read::elf::ElfFile64;
use cranelift_object::object::{Endianness, Object, ObjectSection, SectionFlags, SectionKind, elf, write};

const SECTION: &str = ".tercet";

pub(crate) fn add_note(object: &mut write::Object, note: &[u8]) {
    let section = object.add_section(Vec::new(), SECTION.into(), SectionKind::Other);
    object.section_mut(section).flags = SectionFlags::Elf { sh_flags: elf::SHF_EXCLUDE.into() };
    object.append_section_data(section, note, 1);
}

/// The [`Options::note`](crate::Options::note) of an object; `None` if it has none, or is no object.
pub fn read_note(object: &[u8]) -> Option<&[u8]> {
    ElfFile64::<Endianness>::parse(object).ok()?.section_by_name(SECTION)?.data().ok()
}
