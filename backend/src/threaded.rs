//! Trims threaded functions on x86-64, which Cranelift cannot be asked to do.
//!
//! Cranelift gives every function a frame and saves the callee-saved registers that it uses, only to undo both before
//! each tail call. Threaded functions are a few dozen instructions each, so that is much of their work. Here they
//! all come to live in the frame of the gate that they were entered through, whose caller expects no register back:
//!
//! - the prologue of each, but not the gate's, is cut off;
//! - a tail call's jump moves up over the epilogue;
//! - a return is left alone, and so leaves the gate's frame.
//!
//! Every change is made on an exact match of bytes that Cranelift says belong to the instruction. If any function's
//! frame is not as expected, no frame is touched, and the code is merely slower.

use std::ops::Range;

use tercet_ir::{Convention, Module};

use crate::code::{MachineCode, Role};

/// The bytes that a gate's frame has for the functions behind it.
pub const SHARED_FRAME: u32 = 2048;

/// `push rbp; mov rbp, rsp`, and `mov rsp, rbp; pop rbp`.
const ENTER: &[u8] = &[0x55, 0x48, 0x89, 0xe5];
const LEAVE: &[u8] = &[0x48, 0x89, 0xec, 0x5d];
const RETURN: u8 = 0xc3;
const TRAP: u8 = 0xcc;
const LOAD: u8 = 0x8b;
const STORE: u8 = 0x89;

struct Frame {
    prologue: usize,
    epilogue: usize,
    /// The jump of each tail call.
    jumps: Vec<Range<usize>>,
}

pub fn trim(module: &Module, functions: &mut [MachineCode]) {
    let convention = |code: &MachineCode| module.function(code.function).signature.convention;
    let mut threaded: Vec<&mut MachineCode> =
        functions.iter_mut().filter(|code| convention(code).is_threaded()).collect();
    threaded.iter_mut().for_each(|code| address_state_directly(code));
    let frames = threaded.iter().map(|code| frame(code, convention(code) == Convention::Gate));
    let Some(frames) = frames.collect::<Option<Vec<Frame>>>() else { return };
    for (code, frame) in threaded.into_iter().zip(frames) {
        for jump in frame.jumps {
            let start = jump.start - frame.epilogue;
            code.bytes.copy_within(jump.clone(), start);
            code.bytes[start + jump.len()..jump.end].fill(TRAP);
            let moved = code.relocations.iter_mut().filter(|relocation| jump.contains(&(relocation.offset as usize)));
            moved.for_each(|relocation| relocation.offset -= frame.epilogue as u32);
        }
        if convention(code) == Convention::Threaded {
            // The constants after the code must stay aligned, so some bytes may be left, as no-ops.
            let kept = frame.prologue % code.alignment as usize;
            code.cut_off_start(frame.prologue - kept);
            fill_with_no_ops(&mut code.bytes[..kept]);
        }
    }
}

fn frame(code: &MachineCode, is_gate: bool) -> Option<Frame> {
    let mut rest = code.bytes.strip_prefix(ENTER)?;
    // `sub rsp, size` is undone by `add rsp, size`.
    let (size, release) = match *rest {
        [0x48, 0x83, 0xec, size, ..] => (size.into(), vec![0x48, 0x83, 0xc4, size]),
        [0x48, 0x81, 0xec, a, b, c, d, ..] => (u32::from_le_bytes([a, b, c, d]), vec![0x48, 0x81, 0xc4, a, b, c, d]),
        _ => (0, Vec::new()),
    };
    if if is_gate { size < SHARED_FRAME } else { size > SHARED_FRAME } {
        return None;
    }
    rest = &rest[release.len()..];
    let mut epilogue = Vec::new();
    while let Some(length) = save_length(rest) {
        epilogue.extend([rest[0], LOAD].iter().chain(&rest[2..length]));
        rest = &rest[length..];
    }
    epilogue.extend(release.iter().chain(LEAVE));

    let jump = |range: Range<usize>| {
        // `jmp rel32`, `jmp r8..r15` and `jmp rax..rdi`.
        let is_jump =
            |bytes: &[u8]| matches!(bytes, [0xe9, _, _, _, _] | [0x41, 0xff, 0xe0..=0xe7] | [0xff, 0xe0..=0xe7]);
        let is_start = |&start: &usize| {
            is_jump(&code.bytes[start..range.end]) && code.bytes[range.start..start].ends_with(&epilogue)
        };
        Some(range.clone().find(is_start)?..range.end)
    };
    let jumps = code.ranges(Role::TailCall).map(jump).collect::<Option<Vec<_>>>()?;
    let exits =
        code.bytes.windows(LEAVE.len() + 1).filter(|bytes| bytes.starts_with(LEAVE) && bytes[LEAVE.len()] != RETURN);
    (exits.count() == jumps.len()).then_some(Frame {
        prologue: code.bytes.len() - rest.len(),
        epilogue: epilogue.len(),
        jumps,
    })
}

/// The length of the first instruction, if it is `mov [rsp + offset], reg` for `rbx` or one of `r12` to `r14`.
fn save_length(bytes: &[u8]) -> Option<usize> {
    let [prefix, STORE, operands, 0x24, ..] = *bytes else { return None };
    let is_saved = matches!((prefix, operands & 0x3f), (0x48, 0x1c) | (0x4c, 0x24 | 0x2c | 0x34));
    [4, 5, 8].get(usize::from(operands >> 6)).copied().filter(|_| is_saved)
}

/// Turns `mov reg, r15` and a load or store through `reg`, which nothing else reads, into one through `r15`.
fn address_state_directly(code: &mut MachineCode) {
    for range in code.ranges(Role::StateAccess).collect::<Vec<_>>() {
        let bytes = &mut code.bytes[range];
        let [
            copy @ (0x4c | 0x4d),
            STORE,
            copied @ 0xf8..=0xff,
            prefix @ 0x48..=0x4f,
            opcode @ (LOAD | STORE),
            operands,
            ref offset @ ..,
        ] = *bytes
        else {
            continue;
        };
        let offset = match (operands >> 6, offset) {
            (1, &[offset]) => i32::from(offset as i8),
            (2, &[a, b, c, d]) => i32::from_le_bytes([a, b, c, d]),
            _ => continue,
        };
        // Base 4 would mean that an index byte follows.
        if (copy & 1, copied & 7) == (prefix & 1, operands & 7) && operands & 7 != 4 {
            let (padding, access) = bytes.split_at_mut(bytes.len() - 7);
            // A segment prefix that does nothing in 64-bit code.
            padding.fill(0x3e);
            access[..3].copy_from_slice(&[prefix | 1, opcode, 0x87 | operands & 0x38]);
            access[3..].copy_from_slice(&offset.to_le_bytes());
        }
    }
}

fn fill_with_no_ops(bytes: &mut [u8]) {
    for chunk in bytes.chunks_mut(11) {
        let no_op: &[u8] = match chunk.len() {
            1..=3 => &[0x90],
            4..=7 => &[0x0f, 0x1f, 0x40, 0],
            _ => &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
        };
        let (padding, end) = chunk.split_at_mut(chunk.len() - no_op.len());
        // The operand-size prefix.
        padding.fill(0x66);
        end.copy_from_slice(no_op);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, machine_code};

    fn compiled(slot: u32) -> Vec<MachineCode> {
        let text = format!(
            "function export \"in\" gate() -> (word) {{\nb0():\n tail_call \"on\"()\n}}\n\
             function local \"on\" threaded() -> (word) {{\n slot s0: {slot}\nb0():\n v0: word = state\n\
             v1: word = load word v0, 8\n tail_call threaded() -> (word) v1()\n}}\n"
        );
        let options = Options { target: Some("x86_64-unknown-linux-gnu".into()), ..Options::default() };
        machine_code(&tercet_ir::parse(&text).unwrap(), &options).unwrap()
    }

    /// Fails when a new Cranelift changes its prologues, which would otherwise only cost speed.
    #[test]
    fn only_the_gate_makes_a_frame() {
        let [gate, threaded] = &compiled(8)[..] else { panic!("there are two functions") };
        assert!(gate.bytes.starts_with(ENTER));
        // It starts with a load through r15.
        assert_eq!((threaded.bytes[0] & 0x49, threaded.bytes[1], threaded.bytes[2] & 0xc7), (0x49, LOAD, 0x87));
        assert!([gate, threaded].iter().all(|code| code.bytes.windows(LEAVE.len()).all(|bytes| bytes != LEAVE)));
    }

    #[test]
    fn a_frame_too_large_to_share_leaves_all_as_they_are() {
        for code in compiled(SHARED_FRAME + 8) {
            assert!(code.bytes.starts_with(ENTER) && code.bytes.windows(LEAVE.len()).any(|bytes| bytes == LEAVE));
        }
    }
}
