//! A function's machine code.

use std::ops::Range;

use cranelift_module::{ModuleReloc, ModuleRelocTarget};
use tercet_ir::{DataId, FuncId, Position, Symbol};

/// One compiled function, before linking.
#[derive(Clone)]
pub struct MachineCode {
    pub function: FuncId,
    pub bytes: Vec<u8>,
    /// Ranges of `bytes`, in order, and the source line of each.
    pub positions: Vec<(Range<u32>, Position)>,
    pub(crate) alignment: u64,
    /// Symbols are numbered as in the IR.
    pub(crate) relocations: Vec<ModuleReloc>,
    pub(crate) roles: Vec<(Range<u32>, Role)>,
    pub(crate) assembly: Option<String>,
}

/// What some bytes are for, where the code is looked at again after Cranelift.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Other,
    /// Ends with the epilogue and the jump.
    TailCall,
    /// Copies the state pointer to a register for one load or store, and does that.
    StateAccess,
}

impl MachineCode {
    pub(crate) fn ranges(&self, role: Role) -> impl Iterator<Item = Range<usize>> {
        self.roles
            .iter()
            .filter(move |entry| entry.1 == role)
            .map(|(range, _)| range.start as usize..range.end as usize)
    }

    /// Where in `bytes` the linker is to put the address of one of the module's symbols, and of which.
    pub fn references(&self) -> impl Iterator<Item = (u32, Symbol)> {
        self.relocations.iter().filter_map(|relocation| match relocation.name {
            ModuleRelocTarget::User { namespace: 0, index } => {
                Some((relocation.offset, Symbol::Function(FuncId(index))))
            }
            ModuleRelocTarget::User { index, .. } => Some((relocation.offset, Symbol::Data(DataId(index)))),
            _ => None,
        })
    }
}
